//! What Python does with any value: `str()`, `repr()` and `bool()`.

use std::{borrow::Cow, fmt::Write};

use jiff::{ZonedDateTime, civil};

use super::{Decimal, datetime, text, write_float, write_int};
use crate::{value::Value, zone};

/// Python's `str(value)`.
pub fn write_str(value: &Value, out: &mut String) {
    match *value {
        Value::None => out.push_str("None"),
        Value::Bool(flag) => out.push_str(if flag { "True" } else { "False" }),
        Value::Int(number) => write_int(number, out),
        Value::Float(number) => write_float(number, out),
        Value::Decimal(text) => match Decimal::parse(text) {
            Some(number) => number.write(out),
            None => out.push_str(text),
        },
        Value::BigInt(text) | Value::Str(text) | Value::Safe(text) | Value::Object { text, .. } => out.push_str(text),
        Value::Aware { ref moment, .. } => datetime::write_datetime(moment.datetime(), ' ', Some(moment.offset()), out),
        Value::Naive(wall) => datetime::write_datetime(wall, ' ', None, out),
        Value::Date(date) => datetime::write_date(date, out),
        Value::Time(time) => datetime::write_time(time, out),
    }
}

/// Python's `str(value)`, borrowed where the value holds it.
pub fn to_str<'a>(value: &Value<'a>) -> Cow<'a, str> {
    match *value {
        Value::BigInt(text) | Value::Str(text) | Value::Safe(text) | Value::Object { text, .. } => text.into(),
        _ => {
            let mut text = String::new();
            write_str(value, &mut text);
            text.into()
        }
    }
}

/// Python's `bool(value)`.
pub fn truthy(value: &Value) -> bool {
    match *value {
        Value::None => false,
        Value::Bool(truthy) | Value::Object { truthy, .. } => truthy,
        Value::Int(number) => number != 0,
        Value::Float(number) => number != 0.0,
        Value::Decimal(text) => !matches!(Decimal::parse(text), Some(Decimal::Finite(number)) if number.is_zero()),
        Value::Str(text) | Value::Safe(text) => !text.is_empty(),
        Value::BigInt(_) | Value::Aware { .. } | Value::Naive(_) | Value::Date(_) | Value::Time(_) => true,
    }
}

/// Python's `repr(value)`.
pub fn write_value_repr(value: &Value, out: &mut String) {
    match *value {
        Value::Str(text) | Value::Safe(text) => return text::write_repr(text, out),
        Value::Decimal(_) => out.extend(["Decimal('", &to_str(value), "'"]),
        Value::Date(date) => write_fields("datetime.date(", Some(date), None, out),
        Value::Time(time) => write_fields("datetime.time(", None, Some(time), out),
        Value::Naive(wall) => write_fields("datetime.datetime(", Some(wall.date()), Some(wall.time()), out),
        Value::Aware { ref moment, pinned } => {
            let opening = if pinned { "datetimeobject(" } else { "datetime.datetime(" };
            write_fields(opening, Some(moment.date()), Some(moment.time()), out);
            write_zone_fields(moment, out);
        }
        _ => return write_str(value, out),
    }
    out.push(')');
}

fn write_fields(opening: &str, date: Option<civil::Date>, time: Option<civil::Time>, out: &mut String) {
    let mut fields: Vec<i32> = Vec::new();
    if let Some(date) = date {
        fields.extend([date.year(), date.month().into(), date.day().into()].map(i32::from));
    }
    if let Some(time) = time {
        let all = [time.hour().into(), time.minute().into(), time.second().into(), datetime::microsecond(time)];
        fields.extend(&all[..=all.iter().rposition(|&field| field != 0).unwrap_or(0).max(1)]);
    }
    for (index, field) in fields.into_iter().enumerate() {
        out.push_str(if index == 0 { opening } else { ", " });
        write_int(field.into(), out);
    }
}

fn write_zone_fields(moment: &ZonedDateTime, out: &mut String) {
    if zone::first_offset(moment.time_zone(), moment.datetime()) != moment.offset() {
        out.push_str(", fold=1");
    }
    let _ = match (moment.time_zone().iana_name(), moment.offset().seconds()) {
        (Some("UTC"), _) => write!(out, ", tzinfo=datetime.timezone.utc"),
        (Some(name), _) => write!(out, ", tzinfo=zoneinfo.ZoneInfo(key='{name}')"),
        (None, seconds) => {
            let (days, seconds) = if seconds < 0 { ("days=-1, ", seconds + 86_400) } else { ("", seconds) };
            write!(out, ", tzinfo=datetime.timezone(datetime.timedelta({days}seconds={seconds}))")
        }
    };
}

/// A value, cut short, for an error message.
pub fn describe(value: &Value) -> String {
    let mut text = String::new();
    write_value_repr(value, &mut text);
    if let Some((end, _)) = text.char_indices().nth(60) {
        text.replace_range(end.., "…");
    }
    text
}
