//! Numbers and dates as a language writes them.

mod date;
mod message;
pub(crate) mod names;
mod number;

pub use date::{DateError, Specifiers, write_date};
pub use message::{avoid_wrapping, write_message};
pub use number::NumberStyle;

use crate::{
    filters::{FilterError, Settings},
    value::Value,
};

/// The unescaped text of Django's `str(localize(value, use_l10n))`.
#[inline]
pub fn localize(value: &Value, settings: &Settings, out: &mut String) -> Result<(), FilterError> {
    match value {
        Value::Int(_) | Value::BigInt(_) | Value::Float(_) | Value::Decimal(_) if settings.use_l10n => {
            NumberStyle::of(settings, false).write(value, out);
        }
        Value::Aware { .. } | Value::Naive(_) => return write_named(value, "DATETIME_FORMAT", settings, out),
        Value::Date(_) => return write_named(value, "DATE_FORMAT", settings, out),
        Value::Time(_) => return write_named(value, "TIME_FORMAT", settings, out),
        _ => settings.write_str(value, out),
    }
    Ok(())
}

fn write_named(value: &Value, name: &str, settings: &Settings, out: &mut String) -> Result<(), FilterError> {
    let format = settings.locale.named_format(name, settings.use_l10n).unwrap_or(name);
    write_date(value, format, Specifiers::All, settings, out).map_err(|error| error.about(value))
}
