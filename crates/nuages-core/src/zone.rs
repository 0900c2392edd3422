//! Time zones. The data is compiled in, so the host's zone and its tzdata never show.

use jiff::{
    Timestamp, civil,
    tz::{AmbiguousOffset, Offset, TimeZone, TimeZoneDatabase},
};

use crate::{filters::Settings, python::all_digits, value::Value};

/// The zone with an IANA name, or a fixed offset such as `+05:30`.
pub fn find(name: &str) -> Option<TimeZone> {
    parse_offset(name).map(TimeZone::fixed).or_else(|| find_named(name))
}

/// `ZoneInfo(name)`, for which case matters.
pub fn find_named(name: &str) -> Option<TimeZone> {
    TimeZoneDatabase::bundled().get(name).ok().filter(|zone| zone.iana_name() == Some(name))
}

/// `±HH`, `±HH:MM` or `±HH:MM:SS`.
fn parse_offset(text: &str) -> Option<Offset> {
    let mut parts = text.strip_prefix(['+', '-'])?.split(':');
    let mut seconds = 0;
    for ((unit, limit), part) in [(3600, 24), (60, 60), (1, 60)].into_iter().zip(&mut parts) {
        seconds += unit * part.parse::<i32>().ok().filter(|&n| part.len() == 2 && all_digits(part) && n < limit)?;
    }
    let offset = Offset::from_seconds(if text.starts_with('-') { -seconds } else { seconds }).ok();
    offset.filter(|_| parts.next().is_none())
}

/// Django's `template_localtime`; `None` when it leaves the value as it is.
#[inline]
pub fn to_local_time(value: &Value, settings: &Settings) -> Option<Value<'static>> {
    match value {
        Value::Aware { moment, pinned: false } if settings.use_tz && moment.time_zone() != settings.zone => {
            Some(Value::Aware { moment: moment.with_time_zone(settings.zone.clone()), pinned: false })
        }
        _ => None,
    }
}

/// The offset of a wall time with Python's `fold=0`: around a transition, the one that held before it.
pub fn first_offset(zone: &TimeZone, wall: civil::DateTime) -> Offset {
    match zone.to_ambiguous_timestamp(wall).offset() {
        AmbiguousOffset::Unambiguous { offset } => offset,
        AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => before,
    }
}

/// The offset of a wall time, unless the zone skips or repeats that time.
pub fn only_offset(zone: &TimeZone, wall: civil::DateTime) -> Option<Offset> {
    match zone.to_ambiguous_timestamp(wall).offset() {
        AmbiguousOffset::Unambiguous { offset } => Some(offset),
        _ => None,
    }
}

/// The instant of a wall time, or the nearest one that jiff has: its range ends a day short of the calendar's.
pub fn nearest_instant(wall: civil::DateTime, offset: Offset) -> Timestamp {
    offset.to_timestamp(wall).unwrap_or(if wall.year() < 0 { Timestamp::MIN } else { Timestamp::MAX })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_exact_names_and_offsets() {
        assert_eq!(find("UTC"), Some(TimeZone::UTC));
        assert_eq!(find("Asia/Calcutta").unwrap().iana_name(), Some("Asia/Calcutta"));
        for (name, seconds) in [("+05:30", 19_800), ("-03", -10_800), ("-00:44:30", -2670)] {
            assert_eq!(find(name).unwrap().to_fixed_offset().unwrap().seconds(), seconds);
        }
        for name in ["", "utc", "Etc/Unknown", "../UTC", "+5", "+24:00", "+-1", "+01:00:00:00"] {
            assert_eq!(find(name), None, "{name}");
        }
    }
}
