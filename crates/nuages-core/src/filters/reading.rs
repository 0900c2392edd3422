//! What the filters on dates and numbers make of an input of another type.

use jiff::{Timestamp, tz::TimeZone};

use super::{FilterError, Settings};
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
pub fn as_date(value: &Value, settings: &Settings) -> Option<Value<'static>> {
    match *value {
        Value::Object { meaning: Meaning::Date(iso), .. } => python::parse_iso(iso),
        Value::Str(text) | Value::Safe(text) if settings.js_values => python::parse_iso(text),
        Value::Int(milliseconds) if settings.js_values => instant(milliseconds),
        Value::Float(milliseconds) if settings.js_values && milliseconds.is_finite() => instant(milliseconds as i64),
        _ => None,
    }
}

fn instant(milliseconds: i64) -> Option<Value<'static>> {
    let moment = Timestamp::from_millisecond(milliseconds).ok()?.to_zoned_datetime(TimeZone::UTC);
    (moment.date().year() >= 1).then_some(Value::Aware { moment, pinned: false })
}

#[inline(never)]
pub(super) fn convert(reads: Reads, value: &mut Value, settings: &Settings) -> Result<(), FilterError> {
    let found = match reads {
        Reads::Anything => None,
        Reads::Number => as_number(value),
        Reads::NumberOrDate => as_number(value).or_else(|| as_date(value, settings)),
        Reads::Date | Reads::DateOnly => as_date(value, settings),
    };
    match found {
        Some(found) => *value = found,
        None if reads == Reads::DateOnly => return Err(no_date(value, settings)),
        None => {}
    }
    Ok(())
}

#[cold]
fn no_date(value: &Value, settings: &Settings) -> FilterError {
    let hint = match value {
        Value::None | Value::Str("") | Value::Safe("") => {
            " Test for it with {% if %}, or follow the filter with 'default'."
        }
        _ if as_date(value, &Settings { js_values: true, ..*settings }).is_some() => {
            " With the engine's jsValues option, date filters read ISO strings and milliseconds."
        }
        _ => "",
    };
    FilterError::Invalid(format!("the value must be a date, not {}.{hint}", python::describe(value)))
}
