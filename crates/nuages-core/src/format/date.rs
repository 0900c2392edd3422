//! Django's date format strings.

use jiff::{
    civil,
    tz::{Offset, TimeZone},
};

use super::names;
use crate::{
    filters::{FilterError, Settings},
    python::{
        self,
        datetime::{self, write_padded, write_two_digits},
        write_int,
    },
    value::Value,
    zone,
};

/// The specifiers that a format may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Specifiers {
    All,
    TimeOnly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateError {
    /// The value lacks what a specifier reads: Python's `AttributeError`, for which the filters give an empty string.
    Missing(u8),
    /// The same, where Python raises `TypeError`.
    Refused(u8),
    TooLong,
}

impl DateError {
    pub fn about(self, value: &Value) -> FilterError {
        let (Self::Missing(specifier) | Self::Refused(specifier)) = self else { return FilterError::TooLarge };
        let needed = if matches!(value, Value::Date(_)) { "a time of day" } else { "a date" };
        let (specifier, found) = (char::from(specifier), python::describe(value));
        FilterError::Invalid(format!("the format character '{specifier}' needs {needed}, which {found} does not have"))
    }
}

/// What a specifier reads.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Field {
    Clock,
    Zone,
    Calendar,
    DaylightSaving,
    Iso,
    Instant,
}

fn field_of(specifier: u8) -> Option<Field> {
    Some(match specifier {
        b'a' | b'A' | b'f' | b'g' | b'G' | b'h' | b'H' | b'i' | b'P' | b's' | b'u' => Field::Clock,
        b'e' | b'O' | b'T' | b'Z' => Field::Zone,
        b'b' | b'd' | b'D' | b'E' | b'F' | b'j' | b'l' | b'L' | b'm' | b'M' | b'n' | b'N' | b'o' | b'S' | b't'
        | b'w' | b'W' | b'y' | b'Y' | b'z' => Field::Calendar,
        b'I' => Field::DaylightSaving,
        b'c' => Field::Iso,
        b'r' | b'U' => Field::Instant,
        _ => return None,
    })
}

/// Django's `dateformat.format`. Any value will do for a format that reads nothing from it.
pub fn write_date(
    value: &Value,
    format: &str,
    specifiers: Specifiers,
    settings: &Settings,
    out: &mut String,
) -> Result<(), DateError> {
    let subject = Subject::new(value, settings);
    let limit = out.len().saturating_add(settings.max_size);
    let mut after_backslash = false;
    let mut characters = format.chars();
    while let Some(mut character) = characters.next() {
        // Django takes a specifier after a backslash as text even when that backslash is itself escaped.
        match u8::try_from(character).ok().and_then(field_of) {
            Some(field) if !after_backslash => subject.write(character as u8, field, specifiers, out)?,
            _ => {
                if character == '\\' && !characters.as_str().starts_with('\n') {
                    character = characters.next().unwrap_or('\\');
                }
                out.push(character);
            }
        }
        if out.len() > limit {
            return Err(DateError::TooLong);
        }
        after_backslash = character == '\\';
    }
    Ok(())
}

struct Subject<'a> {
    value: &'a Value<'a>,
    date: Option<civil::Date>,
    time: Option<civil::Time>,
    settings: &'a Settings<'a>,
}

impl<'a> Subject<'a> {
    fn new(value: &'a Value<'a>, settings: &'a Settings<'a>) -> Self {
        let (date, time) = match value {
            Value::Aware { moment, .. } => (Some(moment.date()), Some(moment.time())),
            Value::Naive(wall) => (Some(wall.date()), Some(wall.time())),
            Value::Date(date) => (Some(*date), None),
            Value::Time(time) => (None, Some(*time)),
            _ => (None, None),
        };
        Self { value, date, time, settings }
    }

    // Inlined in the loop, the arithmetic of every specifier would be hoisted out of it and always done.
    #[inline(never)]
    fn write(&self, specifier: u8, field: Field, specifiers: Specifiers, out: &mut String) -> Result<(), DateError> {
        let (missing, refused) = (DateError::Missing(specifier), DateError::Refused(specifier));
        match field {
            Field::Clock | Field::Zone if matches!(self.value, Value::Date(_)) => return Err(refused),
            Field::Clock => self.write_clock(specifier, self.time.ok_or(missing)?, out),
            Field::Zone => self.write_zone(specifier, out),
            _ if specifiers == Specifiers::TimeOnly => return Err(missing),
            Field::Calendar => self.write_calendar(specifier, self.date.ok_or(missing)?, out),
            Field::DaylightSaving => self.write_zone(specifier, out),
            Field::Iso => match (self.date, self.time) {
                (Some(date), Some(time)) => datetime::write_datetime(date.to_datetime(time), 'T', self.offset(), out),
                (None, None) => return Err(missing),
                _ => python::write_str(self.value, out),
            },
            Field::Instant => {
                let wall = self.date.ok_or(refused)?.to_datetime(self.time.unwrap_or(civil::Time::midnight()));
                if specifier == b'r' { self.write_rfc_5322(wall, out) } else { self.write_epoch_seconds(wall, out) }
            }
        }
        Ok(())
    }

    fn write_clock(&self, specifier: u8, time: civil::Time, out: &mut String) {
        let translate = |message| self.settings.locale.translate(None, message);
        let (hour, minute) = (time.hour(), time.minute());
        let dial_hour = (hour + 11) % 12 + 1;
        match specifier {
            b'a' => out.push_str(translate(if hour < 12 { "a.m." } else { "p.m." })),
            b'A' => out.push_str(translate(if hour < 12 { "AM" } else { "PM" })),
            b'f' => {
                write_int(dial_hour.into(), out);
                if minute != 0 {
                    out.push(':');
                    write_two_digits(minute, out);
                }
            }
            b'g' => write_int(dial_hour.into(), out),
            b'G' => write_int(hour.into(), out),
            b'h' => write_two_digits(dial_hour, out),
            b'H' => write_two_digits(hour, out),
            b'i' => write_two_digits(minute, out),
            b's' => write_two_digits(time.second(), out),
            b'u' => write_padded(datetime::microsecond(time), 6, out),
            _ if minute == 0 && dial_hour == 12 => out.push_str(translate(if hour == 0 { "midnight" } else { "noon" })),
            _ => {
                self.write_clock(b'f', time, out);
                out.push(' ');
                self.write_clock(b'a', time, out);
            }
        }
    }

    fn write_calendar(&self, specifier: u8, date: civil::Date, out: &mut String) {
        let translate = |context, message| self.settings.locale.translate(context, message);
        let month = month_index(date);
        match specifier {
            b'b' => out.push_str(translate(None, names::LOWERCASE_MONTHS[month])),
            b'd' => write_two_digits(date.day(), out),
            b'D' => out.push_str(translate(None, names::SHORT_WEEKDAYS[weekday_index(date)])),
            b'E' => out.push_str(translate(Some("alt. month"), names::MONTHS[month])),
            b'F' => out.push_str(translate(None, names::MONTHS[month])),
            b'j' => write_int(date.day().into(), out),
            b'l' => out.push_str(translate(None, names::WEEKDAYS[weekday_index(date)])),
            b'L' => python::write_str(&Value::Bool(date.in_leap_year()), out),
            b'm' => write_two_digits(date.month(), out),
            b'M' => match translate(None, names::LOWERCASE_MONTHS[month]) {
                name if name == names::LOWERCASE_MONTHS[month] => out.push_str(names::SHORT_MONTHS[month]),
                name => python::unicode::case::title(name, |c| out.push(c)),
            },
            b'n' => write_int(date.month().into(), out),
            b'N' => out.push_str(translate(Some("abbrev. month"), names::PRESS_MONTHS[month])),
            b'o' => write_int(date.iso_week_date().year().into(), out),
            b'S' => out.push_str(match date.day() {
                1 | 21 | 31 => "st",
                2 | 22 => "nd",
                3 | 23 => "rd",
                _ => "th",
            }),
            b't' => write_int(date.days_in_month().into(), out),
            b'w' => write_int(date.weekday().to_sunday_zero_offset().into(), out),
            b'W' => write_int(date.iso_week_date().week().into(), out),
            b'y' => write_two_digits(date.year().rem_euclid(100) as i8, out),
            b'Y' => write_padded(date.year().into(), 4, out),
            _ => write_int(date.day_of_year().into(), out),
        }
    }

    fn zone(&self) -> &TimeZone {
        match self.value {
            Value::Aware { moment, .. } => moment.time_zone(),
            _ => self.settings.default_zone,
        }
    }

    /// The offset of an aware value.
    fn offset(&self) -> Option<Offset> {
        match self.value {
            Value::Aware { moment, .. } => Some(moment.offset()),
            _ => None,
        }
    }

    /// Writes nothing for a wall time that the zone skips or repeats.
    fn write_zone(&self, specifier: u8, out: &mut String) {
        let (Some(date), Some(time)) = (self.date, self.time) else { return };
        let (wall, zone) = (date.to_datetime(time), self.zone());
        let Some(offset) = zone::only_offset(zone, wall) else { return };
        let info = zone.to_offset_info(zone::nearest_instant(wall, offset));
        match specifier {
            b'I' => out.push(if info.dst().is_dst() { '1' } else { '0' }),
            b'O' => datetime::write_short_offset(offset, "", out),
            b'Z' => write_int(offset.seconds().into(), out),
            b'e' if self.offset().is_none() => {}
            _ if zone.iana_name().is_some() => out.push_str(info.abbreviation()),
            _ => {
                out.push_str("UTC");
                datetime::write_offset(offset, ":", out);
            }
        }
    }

    fn write_rfc_5322(&self, wall: civil::DateTime, out: &mut String) {
        let offset = self.offset().unwrap_or_else(|| {
            // Django falls back on the current zone for a time that is ambiguous in the default one.
            let fallback = if self.time.is_some() { self.settings.zone } else { self.zone() };
            zone::only_offset(self.zone(), wall).unwrap_or_else(|| zone::first_offset(fallback, wall))
        });
        out.extend([names::SHORT_WEEKDAYS[weekday_index(wall.date())], ", "]);
        write_two_digits(wall.day(), out);
        out.extend([" ", names::SHORT_MONTHS[month_index(wall.date())], " "]);
        write_padded(wall.year().into(), 4, out);
        out.push(' ');
        datetime::write_clock(wall.time(), out);
        out.push(' ');
        datetime::write_offset(offset, "", out);
    }

    fn write_epoch_seconds(&self, wall: civil::DateTime, out: &mut String) {
        let offset = self.offset().unwrap_or_else(|| zone::first_offset(self.zone(), wall));
        let whole = wall.date().duration_since(civil::date(1970, 1, 1)).as_secs()
            + wall.time().duration_since(civil::Time::midnight()).as_secs()
            - i64::from(offset.seconds());
        // Python truncates a float, which rounds the last microseconds of a distant second up.
        write_int((whole as f64 + f64::from(datetime::microsecond(wall.time())) / 1e6) as i64, out);
    }
}

fn month_index(date: civil::Date) -> usize {
    date.month() as usize - 1
}

fn weekday_index(date: civil::Date) -> usize {
    date.weekday().to_monday_zero_offset() as usize
}
