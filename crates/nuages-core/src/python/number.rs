//! Python's `int()` and `float()`.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::{Decimal, text::decimal_value};
use crate::{
    filters::{Call, FilterError, Made},
    value::Value,
};

/// Python refuses to convert between `int` and decimal text past this many digits.
pub const MAX_INT_DIGITS: usize = 4300;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Integer {
    Small(i64),
    /// Outside `i64`: an optional `-`, then digits with no leading zero.
    Big(String),
}

impl Integer {
    /// From ASCII digits, which may be none.
    pub(super) fn from_digits(negative: bool, digits: &str) -> Self {
        let digits = digits.trim_start_matches('0');
        let magnitude = if digits.is_empty() { Ok(0) } else { digits.parse::<u64>() };
        let small = magnitude.ok().map(i128::from).and_then(|n| i64::try_from(if negative { -n } else { n }).ok());
        small.map_or_else(|| Self::Big([if negative { "-" } else { "" }, digits].concat()), Self::Small)
    }

    pub fn saturated(&self) -> i64 {
        match self {
            Self::Small(number) => *number,
            Self::Big(text) if text.starts_with('-') => i64::MIN,
            Self::Big(_) => i64::MAX,
        }
    }

    pub fn is_negative(&self) -> bool {
        self.saturated() < 0
    }

    /// The digits, with no sign.
    pub fn digits<'a>(&'a self, buffer: &'a mut itoa::Buffer) -> &'a str {
        match self {
            Self::Small(number) => buffer.format(number.unsigned_abs()),
            Self::Big(text) => text.trim_start_matches('-'),
        }
    }

    /// The absolute value, for arithmetic. The conversion is quadratic, hence the limit.
    pub fn magnitude(&self) -> Result<BigUint, NumberError> {
        match self.digits(&mut itoa::Buffer::new()) {
            digits if digits.len() > MAX_INT_DIGITS => Err(NumberError::Overflow),
            digits => digits.parse().map_err(|_| NumberError::Value),
        }
    }

    pub fn write(&self, out: &mut String) {
        match self {
            Self::Small(number) => write_int(*number, out),
            Self::Big(text) => out.push_str(text),
        }
    }

    /// This number as the result of a filter.
    pub fn into_made(self, out: &mut String) -> Made {
        match self {
            Self::Small(number) => Made::Value(Value::Int(number)),
            Self::Big(text) => {
                out.push_str(&text);
                Made::BigInt
            }
        }
    }
}

/// Why a conversion to a number failed. Filters catch some of Python's exceptions and let others through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    /// `ValueError`: malformed text, or NaN.
    Value,
    /// `TypeError`: neither a number nor text.
    Type,
    /// `OverflowError`.
    Overflow,
}

impl NumberError {
    /// The error of a filter that cannot go on. `role` is "value" or "argument".
    pub fn about(self, role: &str, value: &Value) -> FilterError {
        let found = super::describe(value);
        FilterError::Invalid(match self {
            Self::Value => format!("the {role} must be a whole number, not {found}"),
            Self::Type => format!("the {role} must be a number, not {found}"),
            Self::Overflow => format!("the {role}, {found}, is too large"),
        })
    }
}

#[inline]
pub fn write_int(number: i64, out: &mut String) {
    match u32::try_from(number) {
        Ok(small @ ..10_000) => write_last_digits(small, small.checked_ilog10().unwrap_or(0) as usize + 1, out),
        _ => out.push_str(itoa::Buffer::new().format(number)),
    }
}

/// `000` to `999`, and two more digits so that three can be read from anywhere.
pub const DIGIT_TRIPLES: &str = {
    const BYTES: [u8; 3002] = {
        let mut bytes = [b'0'; 3002];
        let mut at = 0;
        while at < 3000 {
            bytes[at] += (at / 3 / [100, 10, 1][at % 3] % 10) as u8;
            at += 1;
        }
        bytes
    };
    let Ok(text) = str::from_utf8(&BYTES) else { unreachable!() };
    text
};

/// Writes the last `count` of a number's four digits. A copy of fixed size needs no branch on a count of three or fewer.
#[inline(always)]
pub fn write_last_digits(number: u32, count: usize, out: &mut String) {
    let end = out.len() + count;
    if count > 3 {
        out.push(char::from(b'0' + (number / 1000 % 10) as u8));
    }
    let start = (number % 1000) as usize * 3 + 3 - count.min(3);
    out.push_str(&DIGIT_TRIPLES[start..start + 3]);
    out.truncate(end);
}

/// Python's `int(value)`.
pub fn to_int(value: &Value) -> Result<Integer, NumberError> {
    match *value {
        Value::Int(number) => Ok(Integer::Small(number)),
        Value::Bool(flag) => Ok(Integer::Small(flag.into())),
        Value::BigInt(text) => Ok(Integer::from_digits(text.starts_with('-'), text.trim_start_matches('-'))),
        Value::Float(number) if number.is_nan() => Err(NumberError::Value),
        Value::Float(number) if number.is_infinite() => Err(NumberError::Overflow),
        Value::Float(number) if number.abs() < 9e18 => Ok(Integer::Small(number as i64)),
        Value::Float(number) => Ok(Integer::from_digits(number < 0.0, &format!("{:.0}", number.abs()))),
        Value::Decimal(text) => Decimal::parse(text).ok_or(NumberError::Value)?.to_int(),
        Value::Str(text) | Value::Safe(text) => parse_int(text).ok_or(NumberError::Value),
        _ => Err(NumberError::Type),
    }
}

/// Python's `float(value)`.
pub fn to_float(value: &Value) -> Result<f64, NumberError> {
    match *value {
        Value::Float(number) => Ok(number),
        Value::Int(number) => Ok(number as f64),
        Value::Bool(flag) => Ok(flag.into()),
        Value::BigInt(text) => parse_float(text).filter(|number| number.is_finite()).ok_or(NumberError::Overflow),
        Value::Decimal(text) | Value::Str(text) | Value::Safe(text) => parse_float(text).ok_or(NumberError::Value),
        _ => Err(NumberError::Type),
    }
}

/// Python's `int(text)`; `None` where it raises `ValueError`.
pub fn parse_int(text: &str) -> Option<Integer> {
    let text = plain_literal(text)?;
    let (negative, digits) = split_sign(&text);
    ((1..=MAX_INT_DIGITS).contains(&digits.len()) && all_digits(digits)).then(|| Integer::from_digits(negative, digits))
}

/// Python's `float(text)`; `None` where it raises `ValueError`.
pub fn parse_float(text: &str) -> Option<f64> {
    plain_literal(text)?.parse().ok()
}

/// A literal in ASCII, without the space around it and the underscores between its digits.
fn plain_literal(text: &str) -> Option<Cow<'_, str>> {
    // Unlike `str.strip`, these conversions keep U+001C to U+001F, as Rust does.
    let text = ascii_digits(text.trim())?;
    if !text.contains('_') {
        return Some(text);
    }
    let is_digit_at = |index: usize| text.as_bytes().get(index).is_some_and(u8::is_ascii_digit);
    let between_digits = text.match_indices('_').all(|(at, _)| at > 0 && is_digit_at(at - 1) && is_digit_at(at + 1));
    between_digits.then(|| text.replace('_', "").into())
}

/// Turns the digits of every script into ASCII; `None` if any other character is outside ASCII.
pub(super) fn ascii_digits(text: &str) -> Option<Cow<'_, str>> {
    if text.is_ascii() {
        return Some(text.into());
    }
    text.chars().map(|c| if c.is_ascii() { Some(c) } else { char::from_digit(decimal_value(c)?.into(), 10) }).collect()
}

pub(super) fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

pub fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Call<'_> {
    /// `int(arg)`, saturated. `Ok(None)` where Python raises `ValueError`, or there is no argument.
    #[inline]
    pub fn int_arg(&self) -> Result<Option<i64>, FilterError> {
        let Some(arg) = self.arg else { return Ok(None) };
        if let Value::Int(number) = *arg {
            return Ok(Some(number));
        }
        match to_int(arg) {
            Ok(number) => Ok(Some(number.saturated())),
            Err(NumberError::Value) => Ok(None),
            Err(error) => Err(error.about("argument", arg)),
        }
    }
}
