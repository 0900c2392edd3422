//! Percent-encoding as in `urllib.parse`: `iriencode` and `urlencode`.

use std::borrow::Cow;

use super::{same_but_plain, wrong_arg};
use crate::{
    filters::{Call, FilterResult, Made},
    value::Value,
};

/// The ASCII characters that are written as they are.
#[derive(Clone, Copy)]
pub struct UnquotedSet([u64; 4]);

impl UnquotedSet {
    pub const UNRESERVED: Self = Self([0; 4]).and("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.-~");
    /// With the delimiters of RFC 3986.
    pub const URL: Self = Self::UNRESERVED.and(":/?#[]@!$&'()*+,;=");

    const fn and(mut self, more: &str) -> Self {
        let mut rest = more.as_bytes();
        while let [byte, tail @ ..] = rest {
            if byte.is_ascii() {
                self.0[*byte as usize / 64] |= 1 << (*byte % 64);
            }
            rest = tail;
        }
        self
    }

    #[inline]
    fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] & (1 << (byte % 64)) != 0
    }

    fn covers(&self, text: &str) -> bool {
        text.bytes().all(|byte| self.contains(byte))
    }
}

/// The two upper-case hexadecimal digits of a byte.
fn hex_digits(byte: u8) -> [char; 2] {
    [byte >> 4, byte & 15].map(|digit| char::from(b"0123456789ABCDEF"[usize::from(digit)]))
}

pub fn quote(text: &str, kept: &UnquotedSet, out: &mut String) {
    out.reserve(text.len());
    for byte in text.bytes() {
        if kept.contains(byte) {
            out.push(char::from(byte));
        } else {
            out.push('%');
            out.extend(hex_digits(byte));
        }
    }
}

/// Decodes `%hh` as UTF-8, with U+FFFD for what is not.
pub fn unquote(text: &str) -> Cow<'_, str> {
    if !text.contains('%') {
        return Cow::Borrowed(text);
    }
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let mut bytes = Vec::with_capacity(text.len());
    let mut rest = text.as_bytes();
    while let [first, tail @ ..] = rest {
        if let [b'%', high, low, after @ ..] = rest
            && let (Some(high), Some(low)) = (digit(high), digit(low))
        {
            bytes.push((high * 16 + low) as u8);
            rest = after;
        } else {
            bytes.push(*first);
            rest = tail;
        }
    }
    Cow::Owned(String::from_utf8_lossy(&bytes).into_owned())
}

pub fn iriencode(text: &str, _: &Call, out: &mut String) -> FilterResult {
    const KEPT: UnquotedSet = UnquotedSet::URL.and("%");
    if KEPT.covers(text) {
        return Ok(Made::Same);
    }
    quote(text, &KEPT, out);
    Ok(Made::Text)
}

pub fn urlencode(text: &str, call: &Call, out: &mut String) -> FilterResult {
    if text.is_empty() {
        return Ok(Made::Same);
    }
    let kept = match call.arg {
        None | Some(Value::None) => const { UnquotedSet::UNRESERVED.and("/") },
        Some(Value::Str(more) | Value::Safe(more)) => UnquotedSet::UNRESERVED.and(more),
        // Python takes any collection of characters, so an empty one keeps none.
        Some(Value::Object { truthy: false, .. }) => UnquotedSet::UNRESERVED,
        Some(_) => return Err(wrong_arg(call, "a string")),
    };
    if kept.covers(text) {
        return same_but_plain(text, call, out);
    }
    quote(text, &kept, out);
    Ok(Made::Text)
}
