//! The filters of the `l10n` library.

use super::{Arity, Call, Filter, FilterResult, Made, Reads, Settings};
use crate::{
    format::{self, NumberStyle},
    value::Value,
};

pub const FILTERS: &[Filter] = &[
    Filter::value("localize", Arity::None, localize).of(Reads::NumberOrDate),
    Filter::value("unlocalize", Arity::None, unlocalize).with_shortcut(|_| Some(super::Shortcut::Unchanged)),
];

fn localize(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    let made = write(value, true, call, out)?;
    // Django marks an integer safe when it has no separator to add.
    let is_bare_int =
        matches!(value, Value::Int(_) | Value::BigInt(_)) && !NumberStyle::of(call.settings, false).groups_digits();
    Ok(if is_bare_int { Made::Safe } else { made })
}

fn unlocalize(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    write(value, false, call, out)
}

fn write(value: &Value, use_l10n: bool, call: &Call, out: &mut String) -> FilterResult {
    if value.as_str().is_some() {
        return Ok(Made::Same);
    }
    format::localize(value, &Settings { use_l10n, ..*call.settings }, out)?;
    Ok(Made::Text)
}
