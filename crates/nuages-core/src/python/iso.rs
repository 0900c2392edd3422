//! Reads the extended forms of ISO 8601, which JSON, databases and date libraries write.

use jiff::{
    civil,
    fmt::temporal::Pieces,
    tz::{TimeZone, TimeZoneDatabase},
};

use crate::value::Value;

/// A date, a time, or a datetime, which is aware if it has an offset. A zone in brackets may follow the offset.
pub fn parse_iso(text: &str) -> Option<Value<'static>> {
    match text.as_bytes() {
        [_, _, b':', ..] if text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b':' | b'.')) => {
            text.parse().ok().map(to_microsecond).map(Value::Time)
        }
        [_, _, _, _, b'-', _, _, b'-', ..] => parse_dated(text),
        _ => None,
    }
}

fn parse_dated(text: &str) -> Option<Value<'static>> {
    let pieces = Pieces::parse(text).ok().filter(|pieces| pieces.date().year() >= 1)?;
    let Some(time) = pieces.time() else { return Some(Value::Date(pieces.date())) };
    let wall = pieces.date().to_datetime(to_microsecond(time));
    let Some(offset) = pieces.to_numeric_offset() else { return Some(Value::Naive(wall)) };
    // jiff's instants end a day before its calendar does. That day often stands for "never", so it shows as wall time.
    let Ok(instant) = offset.to_timestamp(wall) else { return Some(Value::Naive(wall)) };
    let zone = pieces.to_time_zone_with(&TimeZoneDatabase::bundled()).ok().flatten();
    Some(Value::Aware { moment: instant.to_zoned_datetime(zone.unwrap_or(TimeZone::fixed(offset))), pinned: false })
}

/// Python's times stop at the microsecond.
pub fn to_microsecond(time: civil::Time) -> civil::Time {
    time.with().nanosecond(0).build().unwrap_or(time)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::python::to_str;

    #[test]
    fn reads_the_extended_forms() {
        for (text, expected) in [
            ("2024-02-29", "2024-02-29"),
            ("2024-02-29T23:30", "2024-02-29 23:30:00"),
            ("2024-02-29 23:30:05.123456789", "2024-02-29 23:30:05.123456"),
            ("2024-02-29T23:30:00.000Z", "2024-02-29 23:30:00+00:00"),
            ("2024-02-29 23:30:00-03", "2024-02-29 23:30:00-03:00"),
            ("2024-02-29T23:30:00Z[Asia/Tokyo]", "2024-03-01 08:30:00+09:00"),
            ("2024-02-29T23:30:00+01:00[No/Where]", "2024-02-29 23:30:00+01:00"),
            ("9999-12-31T23:59:59Z", "9999-12-31 23:59:59"),
            ("09:05", "09:05:00"),
        ] {
            assert_eq!(parse_iso(text).as_ref().map(to_str).as_deref(), Some(expected));
        }
        for text in ["", "20240229", "2023-02-29", "2024-02", "0000-01-01", "2024-02-29x", "25:00", "12:30Z", "é: é"]
        {
            assert_eq!(parse_iso(text), None, "{text}");
        }
    }
}
