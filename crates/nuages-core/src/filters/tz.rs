//! The filters of the `tz` library.

use jiff::{ZonedDateTime, tz::TimeZone};

use super::{Arity, Call, Filter, FilterError, FilterResult, Made, Reads};
use crate::{python, value::Value, zone};

pub const FILTERS: &[Filter] = &[
    Filter::value("localtime", Arity::None, localtime).of(Reads::Date),
    Filter::value("timezone", Arity::Required, timezone).of(Reads::Date).slow(),
    Filter::value("utc", Arity::None, utc).of(Reads::Date),
];

fn localtime(value: &Value, call: &Call, _: &mut String) -> FilterResult {
    convert(value, call.settings.zone, call)
}

fn utc(value: &Value, call: &Call, _: &mut String) -> FilterResult {
    convert(value, &TimeZone::UTC, call)
}

fn timezone(value: &Value, call: &Call, _: &mut String) -> FilterResult {
    match call.arg.and_then(Value::as_str).and_then(zone::find_named) {
        Some(target) => convert(value, &target, call),
        None => Ok(Made::Text),
    }
}

fn convert(value: &Value, target: &TimeZone, call: &Call) -> FilterResult {
    let default_zone = call.settings.default_zone;
    let out_of_range = |_| FilterError::Invalid(format!("{} is out of range", python::describe(value)));
    let wall = match *value {
        Value::Aware { ref moment, .. } => target.to_datetime(moment.timestamp()),
        Value::Naive(wall) if target == default_zone => wall,
        Value::Naive(wall) => {
            target.to_datetime(zone::first_offset(default_zone, wall).to_timestamp(wall).map_err(out_of_range)?)
        }
        _ => return Ok(Made::Text),
    };
    // Django rebuilds the result from its wall time, so a time that occurs twice becomes the first of the two.
    let instant = zone::first_offset(target, wall).to_timestamp(wall).map_err(out_of_range)?;
    let moment = ZonedDateTime::new(instant, target.clone());
    // No aware value can show a time that its zone skips; a naive one prints the same.
    Ok(if moment.datetime() == wall { Made::Value(Value::Aware { moment, pinned: true }) } else { Made::Same })
}
