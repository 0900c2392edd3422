//! The filters that add, drop or swap characters: `addslashes`, `cut`, `phone2numeric` and `slugify`.

use super::wrong_arg;
use crate::{
    filters::{Call, FilterError, FilterResult, Made},
    python::{
        text::is_space,
        unicode::{case, normalize},
    },
    value::Value,
};

pub fn addslashes(text: &str, _: &Call, out: &mut String) -> FilterResult {
    let mut copied = 0;
    for at in memchr::memchr3_iter(b'\\', b'"', b'\'', text.as_bytes()) {
        out.push_str(&text[copied..at]);
        out.push('\\');
        copied = at;
    }
    if out.is_empty() {
        return Ok(Made::Same);
    }
    out.push_str(&text[copied..]);
    Ok(Made::Text)
}

pub fn cut(text: &str, call: &Call, out: &mut String) -> FilterResult {
    let unwanted = call.arg.and_then(Value::as_str).ok_or_else(|| wrong_arg(call, "a string"))?;
    out.extend(text.split(unwanted));
    // Without its semicolons, safe text may have lost the ends of its entities.
    Ok(if call.input_is_safe && unwanted != ";" { Made::Safe } else { Made::Text })
}

pub fn phone2numeric(value: &Value, _: &Call, out: &mut String) -> FilterResult {
    const KEYPAD: &[u8; 26] = b"22233344455566677778889999";
    let phone = value.as_str().ok_or_else(|| FilterError::Invalid("the input must be a string".into()))?;
    let mut lowered = String::new();
    case::lower(phone, &mut lowered);
    out.extend(lowered.chars().map(|c| match c {
        'a'..='z' => char::from(KEYPAD[c as usize - 'a' as usize]),
        _ => c,
    }));
    Ok(Made::Text)
}

pub fn slugify(text: &str, _: &Call, out: &mut String) -> FilterResult {
    out.reserve(text.len());
    let mut add = |c: char| {
        if c.is_ascii_alphanumeric() {
            out.push(c.to_ascii_lowercase());
        } else if c == '_' && !out.is_empty() {
            out.push(c);
        } else if (c == '-' || (c.is_ascii() && is_space(c))) && !out.is_empty() && !out.ends_with('-') {
            out.push('-');
        }
    };
    for c in text.chars() {
        if c.is_ascii() { add(c) } else { normalize::decompose(c, &mut add) }
    }
    out.truncate(out.trim_end_matches(['-', '_']).len());
    Ok(Made::Text)
}
