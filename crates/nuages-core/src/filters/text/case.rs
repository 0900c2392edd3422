//! `capfirst`, `lower`, `title` and `upper`.

use crate::{
    filters::{Call, FilterResult, Made},
    python::{text::decimal_value, unicode::case},
};

pub fn capfirst(text: &str, _: &Call, out: &mut String) -> FilterResult {
    let mut chars = text.chars();
    let Some(first) = chars.next().filter(|first| !first.is_ascii() || first.is_ascii_lowercase()) else {
        return Ok(Made::Same);
    };
    case::upper_char(first, &mut |c| out.push(c));
    out.push_str(chars.as_str());
    Ok(Made::Text)
}

pub fn lower(text: &str, _: &Call, out: &mut String) -> FilterResult {
    case::lower(text, out);
    Ok(Made::Text)
}

pub fn upper(text: &str, _: &Call, out: &mut String) -> FilterResult {
    case::upper(text, out);
    Ok(Made::Text)
}

/// Python's title case, but for the capitals that it would put in "Joe'S" and "1St".
pub fn title(text: &str, _: &Call, out: &mut String) -> FilterResult {
    out.reserve(text.len());
    let (mut second_last, mut last) = (' ', ' ');
    case::title(text, |c| {
        let is_mid_word = || (last == '\'' && second_last.is_ascii_lowercase()) || decimal_value(last).is_some();
        out.push(if c.is_ascii_uppercase() && is_mid_word() { c.to_ascii_lowercase() } else { c });
        (second_last, last) = (last, c);
    });
    Ok(Made::Text)
}
