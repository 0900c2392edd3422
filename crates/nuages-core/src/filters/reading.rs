//! What the filters on dates and numbers make of an input of another type.

use super::FilterError;
use crate::{
    python,
    value::{Meaning, Value},
};

/// The type that a filter is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    Anything,
    Number,
    NumberOrDate,
    Date,
    /// Anything else is an error.
    DateOnly,
}

impl Reads {
    #[inline(always)]
    pub(super) fn takes_as_it_is(self, value: &Value) -> bool {
        match self {
            Reads::Anything => true,
            Reads::Number | Reads::NumberOrDate => !matches!(value, Value::Object { .. }),
            Reads::Date | Reads::DateOnly => is_date(value),
        }
    }
}

#[inline(always)]
fn is_date(value: &Value) -> bool {
    matches!(value, Value::Aware { .. } | Value::Naive(_) | Value::Date(_) | Value::Time(_))
}

/// The number that a library's object stands for.
pub fn as_number<'v>(value: &Value<'v>) -> Option<Value<'v>> {
    match *value {
        Value::Object { text, meaning: Meaning::Number, .. } => Some(Value::Decimal(text)),
        _ => None,
    }
}

/// The date that a value of another type stands for.
pub fn as_date(value: &Value) -> Option<Value<'static>> {
    match *value {
        Value::Object { meaning: Meaning::Date(iso), .. } => python::parse_iso(iso),
        _ => None,
    }
}

#[inline(never)]
pub(super) fn convert(reads: Reads, value: &mut Value) -> Result<(), FilterError> {
    let found = match reads {
        Reads::Anything => None,
        Reads::Number => as_number(value),
        Reads::NumberOrDate => as_number(value).or_else(|| as_date(value)),
        Reads::Date | Reads::DateOnly => as_date(value),
    };
    match found {
        Some(found) => *value = found,
        None if reads == Reads::DateOnly => return Err(no_date(value)),
        None => {}
    }
    Ok(())
}

#[cold]
fn no_date(value: &Value) -> FilterError {
    let hint = match value {
        Value::None | Value::Str("") | Value::Safe("") => {
            " Test for it with {% if %}, or follow the filter with 'default'."
        }
        _ => "",
    };
    FilterError::Invalid(format!("the value must be a date, not {}.{hint}", python::describe(value)))
}
