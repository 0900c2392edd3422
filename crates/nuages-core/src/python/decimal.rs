//! Python's `Decimal`, as far as reading and writing one goes.

use std::iter::repeat_n;

use super::{
    Integer, NumberError,
    number::{all_digits, ascii_digits, split_sign},
    text::strip,
    write_int,
};

const MAX_EXPONENT: i64 = 999_999_999_999_999_999;
const MIN_EXPONENT: i64 = -1_999_999_999_999_999_997;
/// A few characters such as `1e999999999` must not turn into a gigabyte of zeros.
const MAX_INT_EXPONENT: i64 = 10_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Decimal {
    Finite(Finite),
    Infinite {
        negative: bool,
    },
    /// Holds its `str()`, which may have a sign and a payload.
    NotANumber(String),
}

/// `digits` × 10^`exponent`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finite {
    negative: bool,
    /// At least one, with no leading zero.
    digits: String,
    exponent: i64,
}

impl Decimal {
    /// `Decimal(text)`; `None` where it raises `InvalidOperation`.
    pub fn parse(text: &str) -> Option<Self> {
        let mut text = ascii_digits(strip(text))?.replace('_', "");
        text.make_ascii_lowercase();
        let (negative, body) = split_sign(&text);
        if matches!(body, "inf" | "infinity") {
            return Some(Self::Infinite { negative });
        }
        if let Some((signal @ ("" | "s"), payload)) = body.split_once("nan") {
            let parts = [if negative { "-" } else { "" }, signal, "NaN", payload.trim_start_matches('0')];
            return all_digits(payload).then(|| Self::NotANumber(parts.concat()));
        }
        Finite::parse(negative, body).map(Self::Finite)
    }

    /// `str(self)`.
    pub fn write(&self, out: &mut String) {
        match self {
            Self::Finite(number) if number.exponent <= 0 && number.adjusted() >= -6 => number.write_fixed(out),
            Self::Finite(number) => {
                number.write_coefficient(out);
                number.write_exponent('E', out);
            }
            Self::Infinite { negative } => out.push_str(if *negative { "-Infinity" } else { "Infinity" }),
            Self::NotANumber(text) => out.push_str(text),
        }
    }

    pub(super) fn to_int(&self) -> Result<Integer, NumberError> {
        match self {
            Self::Finite(number) if number.is_zero() || number.adjusted() < 0 => Ok(Integer::Small(0)),
            Self::Finite(number) if number.exponent <= MAX_INT_EXPONENT => {
                let mut whole = number.digits.clone();
                whole.extend(repeat_n('0', number.exponent.max(0) as usize));
                Ok(Integer::from_digits(number.negative, &whole[..=number.adjusted() as usize]))
            }
            Self::NotANumber(_) => Err(NumberError::Value),
            _ => Err(NumberError::Overflow),
        }
    }
}

impl Finite {
    fn parse(negative: bool, body: &str) -> Option<Self> {
        let (mantissa, exponent) = body.split_once('e').unwrap_or((body, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut digits = [whole, fraction].concat();
        if digits.is_empty() || !all_digits(&digits) {
            return None;
        }
        digits.drain(..digits.find(|digit| digit != '0').unwrap_or(digits.len() - 1));
        let exponent = exponent.parse::<i64>().ok()?.checked_sub(fraction.len() as i64)?;
        let number = Self { negative, digits, exponent };
        ((MIN_EXPONENT..=MAX_EXPONENT).contains(&exponent) && number.adjusted() <= MAX_EXPONENT).then_some(number)
    }

    pub fn is_zero(&self) -> bool {
        self.digits == "0"
    }

    /// Whether Django finds the number too long to write out in full.
    pub fn is_unwieldy(&self) -> bool {
        self.digits.len() as u64 + self.exponent.unsigned_abs() > 200
    }

    /// The exponent of the first digit.
    fn adjusted(&self) -> i64 {
        self.exponent + self.digits.len() as i64 - 1
    }

    /// `format(self, "f")`. Its length grows with the exponent, which the caller must bound.
    pub fn write_fixed(&self, out: &mut String) {
        self.write_with_point(if self.is_zero() { self.adjusted().min(0) } else { self.adjusted() } + 1, out);
    }

    /// The part of scientific notation before the exponent.
    pub fn write_coefficient(&self, out: &mut String) {
        self.write_with_point(1, out);
    }

    pub fn write_exponent(&self, letter: char, out: &mut String) {
        out.push(letter);
        if self.adjusted() >= 0 {
            out.push('+');
        }
        write_int(self.adjusted(), out);
    }

    fn write_with_point(&self, point: i64, out: &mut String) {
        if self.negative {
            out.push('-');
        }
        let distance = point.unsigned_abs() as usize;
        if point <= 0 {
            out.push_str("0.");
            out.extend(repeat_n('0', distance));
            out.push_str(&self.digits);
        } else if distance < self.digits.len() {
            out.extend([&self.digits[..distance], ".", &self.digits[distance..]]);
        } else {
            out.push_str(&self.digits);
            out.extend(repeat_n('0', distance - self.digits.len()));
        }
    }
}
