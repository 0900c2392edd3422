//! The methods of `str` that take no argument, which a template calls as `{{ name.upper }}`.

use super::wrong_arg;
use crate::{
    filters::{Call, FilterResult, Made},
    python::{
        text::{expand_tabs, is_alphanumeric, is_space, strip, write_repr},
        unicode::{Property, case, has},
    },
    value::Value,
};

pub fn repr(text: &str, _: &Call, out: &mut String) -> FilterResult {
    write_repr(text, out);
    Ok(Made::Text)
}

pub fn call_method(text: &str, call: &Call, out: &mut String) -> FilterResult {
    match call.arg.and_then(Value::as_str).unwrap_or_default() {
        "capitalize" => case::capitalize(text, out),
        "casefold" => case::fold(text, out),
        "expandtabs" => expand_tabs(text, out),
        "lower" => case::lower(text, out),
        "lstrip" => out.push_str(text.trim_start_matches(is_space)),
        "rstrip" => out.push_str(text.trim_end_matches(is_space)),
        "strip" => out.push_str(strip(text)),
        "swapcase" => case::swap(text, out),
        "title" => case::title(text, |c| out.push(c)),
        "upper" => case::upper(text, out),
        name => {
            let answer = ask(text, name).ok_or_else(|| wrong_arg(call, "the name of a string method"))?;
            return Ok(Made::Value(Value::Bool(answer)));
        }
    }
    Ok(Made::Text)
}

pub fn ask(text: &str, method: &str) -> Option<bool> {
    let all = |property| !text.is_empty() && text.chars().all(|c| has(c, property));
    Some(match method {
        "isalnum" => !text.is_empty() && text.chars().all(is_alphanumeric),
        "isalpha" => all(Property::Alpha),
        "isascii" => text.is_ascii(),
        "isdecimal" => all(Property::Decimal),
        "isdigit" => all(Property::Digit),
        "isidentifier" => text.starts_with(|c| has(c, Property::IdentifierStart)) && all(Property::IdentifierPart),
        "islower" => is_in_one_case(text, Property::Lower),
        "isnumeric" => all(Property::Numeric),
        "isprintable" => text.is_empty() || all(Property::Printable),
        "isspace" => !text.is_empty() && text.chars().all(is_space),
        "istitle" => is_title(text),
        "isupper" => is_in_one_case(text, Property::Upper),
        _ => return None,
    })
}

fn is_cased(c: char) -> bool {
    has(c, Property::Cased)
}

fn is_in_one_case(text: &str, case: Property) -> bool {
    text.contains(is_cased) && text.chars().all(|c| !is_cased(c) || has(c, case))
}

fn is_title(text: &str) -> bool {
    let is_capitalized = |word: &str| word.char_indices().all(|(at, c)| has(c, Property::Lower) == (at > 0));
    text.contains(is_cased) && text.split(|c| !is_cased(c)).all(is_capitalized)
}
