//! The built-in filters on dates and times.

pub(super) mod elapsed;
#[cfg(test)]
mod tests;

use super::{Arity, Call, Filter, FilterResult, Made, Reads};
use crate::{
    format::{self, DateError, Specifiers},
    python,
    value::Value,
};

pub const FILTERS: &[Filter] = &[
    Filter::value("date", Arity::Optional, date).of(Reads::Date).in_local_time(),
    Filter::value("time", Arity::Optional, time).of(Reads::Date).in_local_time(),
    Filter::value("timesince", Arity::Optional, elapsed::timesince).of(Reads::Date).with_clock(),
    Filter::value("timeuntil", Arity::Optional, elapsed::timeuntil).of(Reads::Date).with_clock(),
];

pub(super) fn date(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    format_value(value, "DATE_FORMAT", Specifiers::All, call, out)
}

fn time(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    format_value(value, "TIME_FORMAT", Specifiers::TimeOnly, call, out)
}

fn format_value(value: &Value, default: &str, specifiers: Specifiers, call: &Call, out: &mut String) -> FilterResult {
    if matches!(value, Value::None | Value::Str("") | Value::Safe("")) {
        return Ok(Made::Text);
    }
    let printed;
    let (given, is_true) = match call.arg {
        None => ("None", false),
        Some(Value::Str(text) | Value::Safe(text)) => (*text, !text.is_empty()),
        Some(other) => {
            printed = python::to_str(other);
            (&*printed, python::truthy(other))
        }
    };
    let name = if is_true { given } else { default };
    // When the named format does not suit the value, Django tries the argument as a format of its own.
    for format in [call.settings.locale.named_format(name, true).unwrap_or(name), given] {
        match format::write_date(value, format, specifiers, call.settings, out) {
            Ok(()) => break,
            Err(DateError::Missing(_)) => out.clear(),
            Err(DateError::Refused(_)) if specifiers == Specifiers::TimeOnly => out.clear(),
            Err(error) => return Err(error.about(value)),
        }
    }
    Ok(Made::Text)
}
