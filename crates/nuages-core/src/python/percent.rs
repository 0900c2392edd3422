//! Python's `%` operator on a string, with one operand.

use std::{fmt::Write, iter::repeat_n};

use super::{
    Integer, NumberError, float::write_scientific, number::MAX_INT_DIGITS, text, to_float, to_int, write_str,
    write_value_repr,
};
use crate::value::Value;

/// No float has a digit other than zero this far past its first or past the point.
const MAX_FLOAT_DIGITS: usize = 1100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PercentError {
    /// Python's `ValueError` or `TypeError`: the format is malformed or does not suit the value.
    Mismatch,
    /// Python's `OverflowError`.
    Overflow,
    /// The result would pass the size that the caller allows.
    TooLong,
}

impl From<NumberError> for PercentError {
    fn from(error: NumberError) -> Self {
        if error == NumberError::Overflow { Self::Overflow } else { Self::Mismatch }
    }
}

/// `("%" + rest) % value`, or `% {key: value}` with a key. After an error, `out` holds part of the result.
pub fn write_percent(
    mut rest: &str,
    key: Option<&str>,
    value: &Value,
    max_size: usize,
    out: &mut String,
) -> Result<(), PercentError> {
    let mut used = false;
    loop {
        if take(&mut rest, "%") {
            out.push('%');
        } else {
            let has_operand = match key {
                Some(key) => take(&mut rest, "(") && take(&mut rest, key) && take(&mut rest, ")"),
                None => !used,
            };
            let conversion = Conversion::parse(&mut rest).filter(|_| has_operand).ok_or(PercentError::Mismatch)?;
            conversion.write(value, max_size.saturating_sub(out.len()), out)?;
            used = true;
        }
        out.push_str(take_while(&mut rest, |c| c != '%'));
        if !take(&mut rest, "%") {
            break;
        }
    }
    // Python lets a format ignore an operand that can be indexed.
    let optional = key.is_some() || matches!(value, Value::Object { text, .. } if text.starts_with(['[', '{']));
    if used || optional { Ok(()) } else { Err(PercentError::Mismatch) }
}

fn take(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

fn take_while<'a>(rest: &mut &'a str, accept: impl Fn(char) -> bool) -> &'a str {
    let taken;
    (taken, *rest) = rest.split_at(rest.find(|c| !accept(c)).unwrap_or(rest.len()));
    taken
}

fn take_number(rest: &mut &str, limit: usize) -> Option<usize> {
    match take_while(rest, |c| c.is_ascii_digit()) {
        "" => Some(0),
        digits => digits.parse().ok().filter(|&number| number <= limit),
    }
}

struct Conversion<'a> {
    flags: &'a str,
    width: usize,
    precision: Option<usize>,
    kind: char,
}

impl<'a> Conversion<'a> {
    /// A `*` is left to fail as an unknown kind: it needs a second operand.
    fn parse(rest: &mut &'a str) -> Option<Self> {
        let flags = take_while(rest, |c| matches!(c, '-' | '+' | ' ' | '#' | '0'));
        let width = take_number(rest, isize::MAX as usize)?;
        let precision = if take(rest, ".") { Some(take_number(rest, i32::MAX as usize)?) } else { None };
        let mut characters = rest.strip_prefix(['h', 'l', 'L']).unwrap_or(rest).chars();
        let kind = characters.next()?;
        *rest = characters.as_str();
        Some(Self { flags, width, precision, kind })
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.bytes().any(|byte| byte == flag)
    }

    fn write(&self, value: &Value, room: usize, out: &mut String) -> Result<(), PercentError> {
        let start = out.len();
        let is_int = matches!(value, Value::Int(_) | Value::BigInt(_) | Value::Bool(_));
        let is_number = is_int || matches!(value, Value::Float(_) | Value::Decimal(_));
        let first_digit = match self.kind {
            's' | 'r' | 'a' => {
                self.write_text(value, out);
                None
            }
            'c' => {
                out.push(if is_int { character_at(&to_int(value)?)? } else { only_character(value)? });
                None
            }
            'd' | 'i' | 'u' if is_number => Some(self.write_integer(&to_int(value)?, room, out)?),
            'o' | 'x' | 'X' if is_int => Some(self.write_integer(&to_int(value)?, room, out)?),
            'e' | 'E' | 'f' | 'F' | 'g' | 'G' if is_number => Some(self.write_float(to_float(value)?, room, out)?),
            _ => return Err(PercentError::Mismatch),
        };
        if self.kind.is_ascii_uppercase() {
            out[start..].make_ascii_uppercase();
        }
        let missing = self.width.saturating_sub(out[start..].chars().take(self.width).count());
        match first_digit {
            _ if self.has(b'-') => pad(out.len(), ' ', missing, room, out),
            Some(at) if self.has(b'0') => pad(at, '0', missing, room, out),
            _ => pad(start, ' ', missing, room, out),
        }
    }

    fn write_text(&self, value: &Value, out: &mut String) {
        let start = out.len();
        if self.kind == 's' {
            write_str(value, out)
        } else {
            write_value_repr(value, out)
        }
        if self.kind == 'a' {
            for c in out.split_off(start).chars() {
                if c.is_ascii() { out.push(c) } else { text::write_escape(c, out) }
            }
        }
        if let Some((end, _)) = self.precision.and_then(|length| out[start..].char_indices().nth(length)) {
            out.truncate(start + end);
        }
    }

    fn write_sign(&self, negative: bool, out: &mut String) {
        out.extend(if negative { Some('-') } else { ['+', ' '].into_iter().find(|&sign| self.has(sign as u8)) });
    }

    /// Returns where the digits start.
    fn write_integer(&self, number: &Integer, room: usize, out: &mut String) -> Result<usize, PercentError> {
        self.write_sign(number.is_negative(), out);
        if self.has(b'#') && matches!(self.kind, 'o' | 'x' | 'X') {
            out.extend(['0', self.kind]);
        }
        let start = out.len();
        let mut buffer = itoa::Buffer::new();
        let _ = match (self.kind, number) {
            ('o', Integer::Small(number)) => write!(out, "{:o}", number.unsigned_abs()),
            ('x' | 'X', Integer::Small(number)) => write!(out, "{:x}", number.unsigned_abs()),
            ('o', _) => write!(out, "{:o}", number.magnitude()?),
            ('x' | 'X', _) => write!(out, "{:x}", number.magnitude()?),
            _ => match number.digits(&mut buffer) {
                digits if digits.len() > MAX_INT_DIGITS => return Err(PercentError::Mismatch),
                digits => out.write_str(digits),
            },
        };
        pad(start, '0', self.precision.unwrap_or(0).saturating_sub(out.len() - start), room, out)?;
        Ok(start)
    }

    /// Returns where the digits start.
    fn write_float(&self, number: f64, room: usize, out: &mut String) -> Result<usize, PercentError> {
        self.write_sign(number.is_sign_negative() && !number.is_nan(), out);
        let (start, number) = (out.len(), number.abs());
        if !number.is_finite() {
            super::write_float(number, out);
            return Ok(start);
        }
        let precision = self.precision.unwrap_or(6);
        let (scientific, places) = match self.kind {
            'e' | 'E' => (true, precision),
            'f' | 'F' => (false, precision),
            _ => general_layout(number, precision.max(1)),
        };
        let exact_places = places.min(MAX_FLOAT_DIGITS);
        if scientific {
            write_scientific(&format!("{number:.exact_places$e}"), out);
        } else {
            let _ = write!(out, "{number:.exact_places$}");
        }
        let end = out[start..].find('e').map_or(out.len(), |index| start + index);
        if places == 0 {
            out.insert_str(end, if self.has(b'#') { "." } else { "" });
        } else if matches!(self.kind, 'g' | 'G') && !self.has(b'#') {
            out.drain(out[..end].trim_end_matches('0').trim_end_matches('.').len()..end);
        } else {
            pad(end, '0', places - exact_places, room, out)?;
        }
        Ok(start)
    }
}

/// For `%g`: whether to use an exponent, and how many digits follow the point.
fn general_layout(number: f64, significant: usize) -> (bool, usize) {
    let rounded = format!("{number:.*e}", (significant - 1).min(MAX_FLOAT_DIGITS));
    let exponent: isize = rounded.split_once('e').and_then(|(_, exponent)| exponent.parse().ok()).unwrap_or(0);
    match (significant - 1).checked_add_signed(-exponent) {
        Some(places) if exponent >= -4 => (false, places),
        _ => (true, significant - 1),
    }
}

/// A surrogate has no place in Rust's text, and becomes U+FFFD as it would in any output.
fn character_at(code: &Integer) -> Result<char, PercentError> {
    match code.saturated() {
        code @ 0..=0x10_ffff => Ok(char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER)),
        _ => Err(PercentError::Overflow),
    }
}

fn only_character(value: &Value) -> Result<char, PercentError> {
    value.as_str().and_then(|text| text.parse().ok()).ok_or(PercentError::Mismatch)
}

fn pad(at: usize, fill: char, count: usize, room: usize, out: &mut String) -> Result<(), PercentError> {
    if count > room {
        return Err(PercentError::TooLong);
    }
    if count <= 8 {
        repeat_n(fill, count).for_each(|fill| out.insert(at, fill));
    } else {
        out.insert_str(at, &fill.to_string().repeat(count));
    }
    Ok(())
}
