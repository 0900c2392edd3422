//! The methods of `str` and of `Markup`, where those of `minijinja_contrib` are missing or drop the safe mark.

use minijinja::formatting::{FormatStyle, format};
use minijinja::value::{Kwargs, Tuple, ValueKind};
use minijinja::{Error, ErrorKind, State, Value};
use nuages_core::filters::text::{split_lines, str_predicate};
use nuages_core::python::text::{expand_tabs, is_space};
use nuages_core::python::unicode::case;

use super::Outcome;
use super::arguments::{bind, is_given, items_of, size_or, split, string};
use super::markup::{Text, html_of};
use crate::fault::invalid;
use crate::session;

pub fn call(state: &mut State, value: &Value, name: &str, args: &[Value]) -> Outcome {
    let text = Text::of(state, value)?;
    let mut out = String::new();
    match (name, args) {
        ("capitalize", []) => case::capitalize(&text, &mut out),
        ("casefold", []) => case::fold(&text, &mut out),
        ("expandtabs", []) => expand_tabs(&text, &mut out),
        ("lower", []) => case::lower(&text, &mut out),
        ("swapcase", []) => case::swap(&text, &mut out),
        ("title", []) => case::title(&text, |c| out.push(c)),
        ("upper", []) => case::upper(&text, &mut out),
        ("removeprefix", [prefix]) => out += text.strip_prefix(string(prefix)?).unwrap_or(&text),
        ("removesuffix", [suffix]) => out += text.strip_suffix(string(suffix)?).unwrap_or(&text),
        ("format", _) => out = format_fields(&text, args)?,
        ("join", [items]) => {
            for (index, item) in items_of(state, items)?.iter().enumerate() {
                out.extend([if index == 0 { "" } else { &text }, &text.absorb(item)?]);
                session::check_size(out.len())?;
            }
        }
        ("replace", _) if text.is_safe() => {
            let [old, new, count] = bind(args, ["old", "new", "count"])?;
            out = Value::from(&*text).call_method(state, name, &[old, html_of(&new)?.into(), count])?.to_string();
        }
        ("strip" | "lstrip" | "rstrip", _) => return Ok(strip(&text, name, &bind(args, ["chars"])?[0])),
        ("center" | "ljust" | "rjust" | "zfill", _) => return pad(&text, name, args),
        ("partition" | "rpartition", [separator]) => return Ok(partition(&text, name, string(separator)?)),
        ("split" | "rsplit", _) => return split_text(&text, name == "rsplit", args),
        ("splitlines", []) => return Ok(split_lines(&text).map(|line| text.with(line)).collect()),
        ("find" | "rfind" | "count" | "startswith" | "endswith", [wanted, bounds @ ..]) if !bounds.is_empty() => {
            let [start, end] = bind(bounds, ["start", "end"])?;
            let length = text.chars().count() as i64;
            let place =
                |bound: &Value| bound.as_i64().map(|at| if at < 0 { (at + length).max(0) } else { at } as usize);
            let (start, end) = (place(&start).unwrap_or(0), place(&end).unwrap_or(usize::MAX));
            let part = Value::from(String::from_iter(text.chars().take(end).skip(start)));
            let result = part.call_method(state, name, std::slice::from_ref(wanted))?;
            return Ok(result
                .as_usize()
                .filter(|_| name.ends_with("find"))
                .map_or(result, |at| Value::from(start + at)));
        }
        ("index" | "rindex", _) => {
            let at = value.call_method(state, &name.replace("index", "find"), args)?;
            return if at.as_usize().is_some() { Ok(at) } else { Err(invalid("the substring was not found")) };
        }
        _ => return Ok(Value::from(str_predicate(&text, name).ok_or(ErrorKind::UnknownMethod)?)),
    }
    Ok(text.with(out))
}

pub fn strip(text: &Text, method: &str, characters: &Value) -> Value {
    let is_stripped = |c| characters.as_str().map_or_else(|| is_space(c), |characters| characters.contains(c));
    let rest = if method == "rstrip" { text } else { text.trim_start_matches(is_stripped) };
    text.with(if method == "lstrip" { rest } else { rest.trim_end_matches(is_stripped) })
}

pub fn pad(text: &Text, method: &str, args: &[Value]) -> Outcome {
    let [width, fill] = bind(args, ["width", "fillchar"])?;
    let width = size_or(&width, 0)?;
    let missing = width.saturating_sub(text.chars().count());
    let fill =
        if is_given(&fill) { text.absorb(&fill)? } else { String::from(if method == "zfill" { "0" } else { " " }) };
    session::check_size(missing.saturating_mul(fill.len()))?;
    let left = match method {
        "center" => missing / 2 + (missing & width & 1),
        "ljust" => 0,
        _ => missing,
    };
    let (sign, rest) = text.split_at(usize::from(method == "zfill" && text.starts_with(['+', '-'])));
    Ok(text.with([sign, &fill.repeat(left), rest, &fill.repeat(missing - left)].concat()))
}

fn partition(text: &Text, method: &str, separator: &str) -> Value {
    let parts = match if method == "partition" { text.split_once(separator) } else { text.rsplit_once(separator) } {
        Some((before, after)) => [before, separator, after],
        None if method == "partition" => [text, "", ""],
        None => ["", "", text],
    };
    Value::from(Tuple::from(parts.map(|part| text.with(part)).to_vec()))
}

fn split_text(text: &Text, from_end: bool, args: &[Value]) -> Outcome {
    let [separator, limit] = bind(args, ["sep", "maxsplit"])?;
    let most = limit.as_usize().map_or(usize::MAX, |splits| splits.saturating_add(1));
    let mut parts: Vec<&str> = match separator.as_str() {
        Some("") => return Err(invalid("the separator is empty")),
        Some(separator) if from_end => text.rsplitn(most, separator).collect(),
        Some(separator) => text.splitn(most, separator).collect(),
        None => split_words(text, from_end, most),
    };
    if from_end {
        parts.reverse();
    }
    Ok(parts.into_iter().map(|part| text.with(part)).collect())
}

fn split_words(mut rest: &str, from_end: bool, most: usize) -> Vec<&str> {
    let mut words = Vec::new();
    loop {
        rest = if from_end { rest.trim_end_matches(is_space) } else { rest.trim_start_matches(is_space) };
        let split = if from_end { rest.rsplit_once(is_space).map(|(a, b)| (b, a)) } else { rest.split_once(is_space) };
        let Some((word, others)) = split.filter(|_| words.len() + 1 < most) else {
            words.extend(Some(rest).filter(|last| !last.is_empty()));
            return words;
        };
        words.push(word);
        rest = others;
    }
}

/// `str.format`. A safe string escapes what it is given.
fn format_fields(text: &Text, args: &[Value]) -> Result<String, Error> {
    let fields = text.split('{').skip(1).filter_map(|field| field.split('}').next()?.split_once(':'));
    let widths = fields.flat_map(|(_, format)| format.split(|c: char| !c.is_ascii_digit()));
    session::check_size(widths.filter_map(|digits| digits.parse::<usize>().ok()).fold(0, usize::saturating_add))?;
    if !text.is_safe() {
        return format(FormatStyle::StrFormat, text, args);
    }
    let escaped = |value: &Value| match value.kind() {
        ValueKind::Number | ValueKind::Bool => Ok(value.clone()),
        _ => html_of(value).map(Value::from),
    };
    let (positional, named) = split(args);
    let mut args = positional.iter().map(escaped).collect::<Result<Vec<_>, _>>()?;
    let named = named.iter().map(|(name, value)| Ok((name.to_string(), escaped(value)?)));
    args.push(named.collect::<Result<Kwargs, Error>>()?.into());
    format(FormatStyle::StrFormat, text, &args)
}
