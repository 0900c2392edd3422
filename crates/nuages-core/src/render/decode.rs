//! From an entry of the tape to a value.

use std::{borrow::Cow, ops::Range};

use jiff::{SignedDuration, Timestamp, civil, tz::TimeZone};

use super::{
    Fault,
    joined::Joined,
    tape::{Cursor, KIND_MASK, Tape, kind},
};
use crate::{
    filters::Settings,
    python::{self, all_digits, to_microsecond},
    value::{Meaning, Value},
    zone,
};

/// From 1970 to the year 9000, which needs no check of its range.
const COMMON_MILLISECONDS: f64 = 2.2e14;

/// An entry with its text cut out of the joined values.
pub struct Entry<'a> {
    kind: i32,
    payload: i32,
    double: f64,
    text: Cow<'a, str>,
}

fn has_text(op: i32) -> bool {
    matches!(op & KIND_MASK, kind::STR | kind::SAFE | kind::BIG_INT..=kind::DATE_OBJECT)
}

/// Moves past one entry, and gives the range of its text.
#[inline(always)]
pub fn skip(tape: &Tape, joined: &Joined, at: &mut Cursor) -> Result<Range<usize>, Fault> {
    let &[op, payload] = tape.entries.get(at.entry).ok_or(Fault::Malformed)?;
    let start = at.text;
    at.entry += 1;
    at.text += if has_text(op) { payload as u32 as usize } else { 0 };
    if at.text > joined.len() { Err(Fault::Malformed) } else { Ok(start..at.text) }
}

impl<'a> Entry<'a> {
    #[inline(always)]
    pub fn read(tape: &Tape, joined: &'a Joined, at: &mut Cursor) -> Result<Self, Fault> {
        let range = skip(tape, joined, at)?;
        let [op, payload] = tape.entries[at.entry - 1];
        let text = if range.is_empty() { Cow::Borrowed("") } else { joined.text(range) };
        Ok(Self { kind: op & KIND_MASK, payload, double: tape.doubles[at.entry - 1], text })
    }

    /// `value`, written in place. A date is large enough for moving it out of a `Result` to show in a profile.
    #[inline(always)]
    pub fn decode<'v>(&'v self, settings: &Settings, value: &mut Value<'v>) -> Result<(), Fault> {
        match self.kind {
            kind::STR => *value = Value::Str(&self.text),
            kind::FLOAT => *value = Value::Float(self.double),
            kind::MOMENT if (0.0..COMMON_MILLISECONDS).contains(&self.double) => {
                let instant = Timestamp::from_millisecond(self.double as i64).unwrap_or_default();
                *value = Value::Aware { moment: instant.to_zoned_datetime(TimeZone::UTC), pinned: false };
            }
            _ => *value = self.value(settings)?,
        }
        Ok(())
    }

    pub fn value(&self, settings: &Settings) -> Result<Value<'_>, Fault> {
        let text = &*self.text;
        Ok(match self.kind {
            kind::STR => Value::Str(text),
            kind::SAFE => Value::Safe(text),
            kind::INT => Value::Int(self.payload.into()),
            kind::FLOAT => Value::Float(self.double),
            kind::WIDE_INT => Value::Int(self.double as i64),
            kind::NONE => Value::None,
            kind::BOOL => Value::Bool(self.payload != 0),
            kind::MOMENT => aware((self.double as i64).saturating_mul(1000), TimeZone::UTC, false, settings)?,
            kind::BIG_INT => match text.parse() {
                Ok(number) => Value::Int(number),
                Err(_) if is_big_integer(text) => Value::BigInt(text),
                Err(_) => return Err(Fault::Malformed),
            },
            kind::DECIMAL => Value::Decimal(text),
            kind::ZONED => {
                let mut parts = text.splitn(3, ' ');
                let microseconds = parts.next().and_then(|part| part.parse().ok()).ok_or_else(out_of_range)?;
                let pinned = parts.next() == Some("1");
                let name = parts.next().unwrap_or_default();
                let zone = zone::find(name).ok_or_else(|| Fault::Invalid(format!("Unknown time zone '{name}'.")))?;
                aware(microseconds, zone, pinned, settings)?
            }
            kind::NAIVE => {
                let naive: civil::DateTime = text.parse().map_err(|_| out_of_range())?;
                Value::Naive(in_range(naive.date())?.to_datetime(to_microsecond(naive.time())))
            }
            kind::DATE => Value::Date(in_range(text.parse().map_err(|_| out_of_range())?)?),
            kind::TIME => Value::Time(to_microsecond(text.parse().map_err(|_| out_of_range())?)),
            kind::OBJECT | kind::FALSE_OBJECT => {
                Value::Object { text, truthy: self.kind == kind::OBJECT, meaning: Meaning::None }
            }
            kind::NUMBER_OBJECT => {
                Value::Object { text, truthy: python::truthy(&Value::Decimal(text)), meaning: Meaning::Number }
            }
            kind::DATE_OBJECT => {
                let (iso, text) = text.split_once(' ').ok_or(Fault::Malformed)?;
                Value::Object { text, truthy: true, meaning: Meaning::Date(iso) }
            }
            _ => return Err(Fault::Malformed),
        })
    }
}

/// What filters take `Value::BigInt` to hold.
fn is_big_integer(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    digits.starts_with(|first| first != '0') && all_digits(digits)
}

fn out_of_range() -> Fault {
    Fault::Invalid("The date is not valid, or lies outside the years 1 to 9999.".into())
}

fn in_range(date: civil::Date) -> Result<civil::Date, Fault> {
    if date.year() < 1 { Err(out_of_range()) } else { Ok(date) }
}

fn aware(microseconds: i64, zone: TimeZone, pinned: bool, settings: &Settings) -> Result<Value<'static>, Fault> {
    let Ok(instant) = Timestamp::from_microsecond(microseconds) else {
        return last_day(microseconds, if pinned || !settings.use_tz { &zone } else { settings.zone });
    };
    let moment = instant.to_zoned_datetime(zone);
    in_range(moment.date())?;
    Ok(Value::Aware { moment, pinned })
}

/// jiff's instants end a day before its calendar does. That day often stands for "never", so it shows as wall time.
#[cold]
fn last_day(microseconds: i64, zone: &TimeZone) -> Result<Value<'static>, Fault> {
    let beyond = SignedDuration::from_micros(microseconds) - Timestamp::MAX.as_duration();
    let wall = zone.to_datetime(Timestamp::MAX).checked_add(beyond).map_err(|_| out_of_range())?;
    in_range(wall.date()).map(|_| Value::Naive(wall))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::locale::Locale;

    #[test]
    fn a_big_integer_has_to_be_digits() {
        let (locale, zone) = (&Locale::english(), &TimeZone::UTC);
        let [autoescape, use_l10n, use_tz, use_thousand_separator, js_values] = [false; 5];
        let settings = Settings {
            locale,
            zone,
            default_zone: zone,
            autoescape,
            use_l10n,
            use_tz,
            use_thousand_separator,
            js_values,
            max_size: 99,
        };
        let is_read = |text: &str| {
            Entry { kind: kind::BIG_INT, payload: 0, double: 0.0, text: text.into() }.value(&settings).is_ok()
        };
        assert!(is_read("-12") && is_read("-123456789012345678901234567890"));
        for text in ["", "-", "1\u{89}", "--1", "1.5", "0123456789012345678901234567890"] {
            assert!(!is_read(text), "{text}");
        }
    }
}
