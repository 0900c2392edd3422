//! Dates as people say them.

use crate::{
    filters::{
        Call, FilterError, FilterResult, Made,
        dates::{
            self,
            elapsed::{wall_now, wall_time, write_elapsed},
        },
    },
    format,
    value::Value,
};

/// The messages for one side of the present.
struct Tense {
    context: &'static str,
    days: &'static str,
    /// For seconds, minutes and hours.
    units: [(&'static str, &'static str); 3],
}

const PAST: Tense = Tense {
    context: "naturaltime-past",
    days: "%(delta)s ago",
    units: [
        ("a second ago", "%(count)s\u{a0}seconds ago"),
        ("a minute ago", "%(count)s\u{a0}minutes ago"),
        ("an hour ago", "%(count)s\u{a0}hours ago"),
    ],
};

const FUTURE: Tense = Tense {
    context: "naturaltime-future",
    days: "%(delta)s from now",
    units: [
        ("a second from now", "%(count)s\u{a0}seconds from now"),
        ("a minute from now", "%(count)s\u{a0}minutes from now"),
        ("an hour from now", "%(count)s\u{a0}hours from now"),
    ],
};

pub(super) fn naturalday(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    let Ok((then, zone)) = wall_time(value, "value") else { return Ok(Made::Same) };
    let message = match then.date().duration_since(wall_now(zone, call).date()).as_hours() / 24 {
        -1 => "yesterday",
        0 => "today",
        1 => "tomorrow",
        _ => return dates::date(&Value::Date(then.date()), call, out),
    };
    out.push_str(call.settings.locale.translate(None, message));
    Ok(Made::Text)
}

pub(super) fn naturaltime(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    let Ok((then, zone)) = wall_time(value, "value") else { return Ok(Made::Same) };
    let (now, locale) = (wall_now(zone, call), call.settings.locale);
    let age = match value {
        Value::Aware { moment, .. } => call.now.duration_since(moment.timestamp()),
        Value::Naive(_) => now.duration_since(then),
        _ => return Err(FilterError::Invalid("the value is a date with no time of day; use naturalday".into())),
    };
    let (tense, from, to) = if age.is_positive() { (&PAST, then, now) } else { (&FUTURE, now, then) };
    match age.as_secs().abs() {
        0 => out.push_str(locale.translate(None, "now")),
        seconds @ ..86_400 => {
            let unit = seconds.ilog(60).min(2);
            let (count, (one, many)) = (seconds / 60_i64.pow(unit), tense.units[unit as usize]);
            let message = locale.translate_plural(None, one, many, count);
            format::write_message(message, Some("count"), &Value::Int(count), out);
        }
        _ => {
            let mut delta = String::new();
            write_elapsed(from, to, Some(tense.context), locale, &mut delta);
            format::write_message(locale.translate(None, tense.days), Some("delta"), &Value::Str(&delta), out);
        }
    }
    Ok(Made::Text)
}
