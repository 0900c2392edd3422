//! `timesince` and `timeuntil`. Like Python's subtraction within one zone, they count time on the wall clock.

use jiff::{civil, tz::TimeZone};

use crate::{
    filters::{Call, FilterError, FilterResult, Made, as_date},
    format,
    locale::Locale,
    python,
    value::Value,
};

const UNITS: [(&str, &str); 6] = [
    ("%(num)d year", "%(num)d years"),
    ("%(num)d month", "%(num)d months"),
    ("%(num)d week", "%(num)d weeks"),
    ("%(num)d day", "%(num)d days"),
    ("%(num)d hour", "%(num)d hours"),
    ("%(num)d minute", "%(num)d minutes"),
];

pub(super) fn timesince(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    if let Some((then, now)) = wall_times(value, call)? {
        write_elapsed(then, now, None, call.settings.locale, out);
    }
    Ok(Made::Text)
}

pub(super) fn timeuntil(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    if let Some((then, now)) = wall_times(value, call)? {
        write_elapsed(now, then, None, call.settings.locale, out);
    }
    Ok(Made::Text)
}

/// The value and the time to compare it with, on one clock; `None` for an empty value, or if just one is aware.
fn wall_times(value: &Value, call: &Call) -> Result<Option<(civil::DateTime, civil::DateTime)>, FilterError> {
    if !python::truthy(value) {
        return Ok(None);
    }
    let (then, zone) = wall_time(value, "value")?;
    let converted = call.arg.and_then(|arg| as_date(arg, call.settings));
    let now = match (converted.as_ref().or(call.arg).filter(|arg| python::truthy(arg)), zone) {
        (None, _) => Some(wall_now(zone, call)),
        (Some(Value::Aware { moment, .. }), _) => zone.map(|zone| zone.to_datetime(moment.timestamp())),
        (Some(arg), _) => zone.is_none().then_some(wall_time(arg, "argument")?.0),
    };
    Ok(now.map(|now| (then, now)))
}

/// What the clock shows for a date or datetime, and the zone of an aware one.
pub fn wall_time<'a>(value: &'a Value, role: &str) -> Result<(civil::DateTime, Option<&'a TimeZone>), FilterError> {
    match value {
        Value::Aware { moment, .. } => Ok((moment.datetime(), Some(moment.time_zone()))),
        Value::Naive(wall) => Ok((*wall, None)),
        Value::Date(date) => Ok(((*date).into(), None)),
        _ => Err(FilterError::Invalid(format!("the {role} must be a date, not {}", python::describe(value)))),
    }
}

/// Python's `datetime.now(zone)`.
pub fn wall_now(zone: Option<&TimeZone>, call: &Call) -> civil::DateTime {
    zone.unwrap_or(call.settings.default_zone).to_datetime(call.now)
}

/// Writes the largest unit that is not zero, and the next one down unless that is zero.
pub fn write_elapsed(
    from: civil::DateTime,
    to: civil::DateTime,
    context: Option<&str>,
    locale: &Locale,
    out: &mut String,
) {
    let counts = if from < to { count_units(from, to) } else { [0; UNITS.len()] };
    let largest = counts.iter().position(|&count| count != 0).unwrap_or(UNITS.len() - 1);
    for (index, (count, (one, many))) in counts.into_iter().zip(UNITS).skip(largest).take(2).enumerate() {
        match (index, count) {
            (0, _) => {}
            (_, 0) => break,
            _ => out.push_str(locale.translate(None, ", ")),
        }
        let start = out.len();
        format::write_message(locale.translate_plural(context, one, many, count), Some("num"), &Value::Int(count), out);
        format::avoid_wrapping(start, out);
    }
}

fn count_units(from: civil::DateTime, to: civil::DateTime) -> [i64; UNITS.len()] {
    let month_number = |wall: civil::DateTime| i64::from(wall.year()) * 12 + i64::from(wall.month()) - 1;
    let months = month_number(to) - month_number(from) - i64::from((from.day(), from.time()) > (to.day(), to.time()));
    let mut pivot = from;
    if months > 0 {
        let number = month_number(from) + months;
        let (year, month) = (number.div_euclid(12) as i16, number.rem_euclid(12) as i8 + 1);
        // Django gives February 28 days in every year, and drops the microseconds.
        let day = from.day().min(civil::date(2001, month, 1).days_in_month());
        pivot = civil::datetime(year, month, day, from.hour(), from.minute(), from.second(), 0);
    }
    let minutes = to.duration_since(pivot).as_mins();
    let days = minutes / (24 * 60);
    [months / 12, months % 12, days / 7, days % 7, minutes / 60 % 24, minutes % 60]
}
