//! The table of filters and tests, and the filters that are not about text.

use minijinja::value::{Kwargs, ValueKind};
use minijinja::{Environment, State, Value, filters as built_in, tests};
use nuages_core::python::{parse_float, text};

use super::arguments::{Function, bind, callable, is_given, items_of, split};
use super::markup::{self, Text};
use super::{Outcome, json, text_filters, urlize, wordwrap};
use crate::fault::invalid;
use crate::foreign::{Foreign, Kind};

const FILTERS: &[(&str, Function)] = &[
    ("batch", |state, args| {
        by_position(state, Value::from_function(built_in::batch), args, ["linecount", "fill_with"])
    }),
    ("center", text_filters::center),
    ("d", default),
    ("default", default),
    ("dictsort", |state, args| {
        by_name(state, Value::from_function(built_in::dictsort), args, ["", "case_sensitive", "by", "reverse"])
    }),
    ("filesizeformat", filesizeformat),
    ("float", float),
    ("groupby", |state, args| {
        by_name(state, Value::from_function(built_in::groupby), args, ["", "attribute", "default", "case_sensitive"])
    }),
    ("indent", text_filters::indent),
    ("int", int),
    ("map", map),
    ("max", |state, args| by_name(state, Value::from_function(built_in::max), args, BY_ATTRIBUTE)),
    ("min", |state, args| by_name(state, Value::from_function(built_in::min), args, BY_ATTRIBUTE)),
    ("slice", |state, args| by_position(state, Value::from_function(built_in::slice), args, ["slices", "fill_with"])),
    ("sort", |state, args| {
        by_name(state, Value::from_function(built_in::sort), args, ["", "reverse", "case_sensitive", "attribute"])
    }),
    ("tojson", json::tojson),
    ("trim", text_filters::trim),
    ("truncate", text_filters::truncate),
    ("unique", |state, args| by_name(state, Value::from_function(built_in::unique), args, BY_ATTRIBUTE)),
    ("urlize", urlize::urlize),
    ("wordwrap", wordwrap::wordwrap),
    ("xmlattr", text_filters::xmlattr),
];

const BY_ATTRIBUTE: [&str; 3] = ["", "case_sensitive", "attribute"];

pub fn install(jinja: &mut Environment) {
    for &(name, filter) in FILTERS {
        jinja.add_filter(name, callable(filter));
    }
    jinja.add_filter("e", text_filters::escape);
    jinja.add_filter("escape", text_filters::escape);
    jinja.add_filter("forceescape", text_filters::forceescape);
    jinja.add_filter("random", minijinja_contrib::filters::random);
    jinja.add_filter("string", |state: &State, value: &Value| Text::of(state, value).map(|text| text.with(&*text)));
    jinja.add_filter("striptags", text_filters::striptags);
    jinja.add_filter("urlencode", text_filters::urlencode);
    jinja.add_filter("wordcount", text_filters::wordcount);

    jinja.add_test("callable", is_callable);
    jinja.add_test("iterable", |value: &Value| !value.is_none() && tests::is_iterable(value));
    jinja.add_test("number", |value: &Value| matches!(value.kind(), ValueKind::Number | ValueKind::Bool));
    jinja.add_test("sameas", |a: &Value, b: &Value| match (Foreign::of(a), Foreign::of(b)) {
        (Some(a), Some(b)) => a.is(b),
        _ => tests::is_sameas(a, b),
    });
    jinja.add_test("sequence", |value: &Value| value.len().is_some());
}

fn is_callable(value: &Value) -> bool {
    match Foreign::of(value) {
        Some(foreign) => foreign.kind == Kind::Function,
        None => {
            value.kind() == ValueKind::Plain
                || value.get_attr("caller").is_ok_and(|flag| flag.kind() == ValueKind::Bool)
        }
    }
}

/// Calls a MiniJinja filter that takes its arguments only by name. The first parameter is the filtered value.
fn by_name<const N: usize>(state: &mut State, filter: Value, args: &[Value], parameters: [&str; N]) -> Outcome {
    let bound = bind(args, parameters)?;
    state.consume_fuel(bound[0].len().unwrap_or(0) as u64)?;
    let given = parameters.into_iter().zip(&bound).skip(1).filter(|(_, value)| is_given(value));
    let named = given.map(|(name, value)| match name {
        "attribute" => (name, Value::from(value.to_string())),
        "reverse" | "case_sensitive" => (name, Value::from(value.is_true())),
        _ => (name, value.clone()),
    });
    filter.call(state, &[bound[0].clone(), Kwargs::from_iter(named).into()])
}

fn by_position(state: &mut State, filter: Value, args: &[Value], [first, second]: [&str; 2]) -> Outcome {
    filter.call(state, &bind(args, ["", first, second])?)
}

/// MiniJinja's drops the keyword arguments of the filter that it applies.
fn map(state: &mut State, args: &[Value]) -> Outcome {
    let [items, filter, ..] = split(args).0 else { return Value::from_function(built_in::map).call(state, args) };
    let (name, mut filter_args) = (filter.to_string(), args[1..].to_vec());
    let mapped = items_of(state, items)?.into_iter().map(|item| {
        filter_args[0] = item;
        let result = state.apply_filter(&name, &filter_args)?;
        state.consume_fuel(1 + result.as_str().map_or(0, str::len) as u64 / 64)?;
        Ok(result)
    });
    mapped.collect()
}

fn default(_: &mut State, args: &[Value]) -> Outcome {
    let [value, fallback, if_false] = bind(args, ["", "default_value", "boolean"])?;
    if !value.is_undefined() && (!if_false.is_true() || value.is_true()) {
        return Ok(value);
    }
    Ok(if args.len() == 1 { Value::from("") } else { fallback })
}

/// A string without its margins, and likewise the text of a JS object, such as a decimal.
fn as_numeral(value: Value) -> Outcome {
    if !matches!(value.kind(), ValueKind::String | ValueKind::Plain) {
        return Ok(value);
    }
    Ok(Value::from(text::strip(markup::to_text(&value)?.as_str().unwrap_or_default())))
}

fn int(state: &mut State, args: &[Value]) -> Outcome {
    let [value, default, base] = bind(args, ["", "default", "base"])?;
    let default = if default.is_undefined() { Value::from(0) } else { default };
    let base = if is_given(&base) { Some(u32::try_from(base)?) } else { None };
    let mut value = as_numeral(value)?;
    match value.as_str().and_then(|text| Some((text, parse_float(text)?))) {
        Some((_, number)) if !number.is_finite() => return Ok(default),
        Some((text, _)) => value = Value::from(text.replace('_', "")),
        None => {}
    }
    built_in::int(state, &value, Some(default), base, Kwargs::try_from(Value::UNDEFINED)?)
}

fn float(state: &mut State, args: &[Value]) -> Outcome {
    let [value, default] = bind(args, ["", "default"])?;
    let default = if default.is_undefined() { Value::from(0.0) } else { default };
    let value = as_numeral(value)?;
    match value.as_str() {
        Some(text) => Ok(parse_float(text).map_or(default, Value::from)),
        None => built_in::float(state, &value, Some(default), Kwargs::try_from(Value::UNDEFINED)?),
    }
}

fn filesizeformat(state: &mut State, args: &[Value]) -> Outcome {
    let [value, binary] = bind(args, ["", "binary"])?;
    let bytes = float(state, &[value.clone(), Value::from(())])?;
    let bytes = f64::try_from(bytes).map_err(|_| invalid(format!("{value:?} is not a number of bytes")))?;
    Ok(Value::from(minijinja_contrib::filters::filesizeformat(bytes.trunc(), Some(binary.is_true()))))
}
