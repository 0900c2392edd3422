//! The values that reach Rust: scalars only. Lists, dicts and objects stay in JS and arrive as their `str()`.

use jiff::{ZonedDateTime, civil};

/// A Python value, borrowed from the tape or from a template's literal.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    None,
    Bool(bool),
    Int(i64),
    /// An `int` outside `i64`: an optional `-`, then digits.
    BigInt(&'a str),
    Float(f64),
    /// A `Decimal`, as its JS `toString()` gave it: `1.50`, `1e+21`, `NaN`, `-Infinity`.
    Decimal(&'a str),
    Str(&'a str),
    /// A `str` that is marked safe.
    Safe(&'a str),
    /// An aware `datetime`, to the microsecond. `pinned` marks the result of a `tz` filter, which keeps its zone.
    Aware {
        moment: ZonedDateTime,
        pinned: bool,
    },
    Naive(civil::DateTime),
    Date(civil::Date),
    Time(civil::Time),
    /// Any other value, known by its `str()` and its truth.
    Object {
        text: &'a str,
        truthy: bool,
        meaning: Meaning<'a>,
    },
}

/// What the object of a library stands for, in the filters on dates and numbers. Elsewhere it is its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning<'a> {
    None,
    /// The decimal that its text spells.
    Number,
    /// In ISO 8601.
    Date(&'a str),
}

impl<'a> Value<'a> {
    /// The text of a `str`, safe or not.
    #[inline]
    pub fn as_str(&self) -> Option<&'a str> {
        match *self {
            Value::Str(text) | Value::Safe(text) => Some(text),
            _ => None,
        }
    }

    #[inline]
    pub fn is_safe(&self) -> bool {
        matches!(self, Value::Safe(_))
    }
}
