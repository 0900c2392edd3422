//! Translated messages with a number in them.

use crate::{python, value::Value};

/// Far more than a message needs, and little enough that a width in a catalog can do no harm.
const MAX_PADDING: usize = 1 << 16;

/// `message % {key: value}`, or `message % value` with no key. A translation that does not fit is written as it is.
pub fn write_message(message: &str, key: Option<&str>, value: &Value, out: &mut String) {
    let Some((literal, rest)) = message.split_once('%') else { return out.push_str(message) };
    let start = out.len();
    out.push_str(literal);
    if python::write_percent(rest, key, value, start + MAX_PADDING, out).is_err() {
        out.truncate(start);
        out.push_str(message);
    }
}

/// Makes the spaces from `start` on non-breaking.
pub fn avoid_wrapping(mut start: usize, out: &mut String) {
    while let Some(index) = out[start..].find(' ') {
        start += index;
        out.replace_range(start..=start, "\u{a0}");
    }
}
