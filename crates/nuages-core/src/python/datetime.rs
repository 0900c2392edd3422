//! `isoformat()` of dates and times, and the padded numbers that it is made of.

use jiff::{civil, tz::Offset};

use super::write_int;

#[inline]
pub fn write_two_digits(number: i8, out: &mut String) {
    let number = number.unsigned_abs() % 100;
    out.push(char::from(b'0' + number / 10));
    out.push(char::from(b'0' + number % 10));
}

pub fn write_padded(number: i32, width: usize, out: &mut String) {
    if let (0..10_000, 4) = (number, width) {
        return super::write_last_digits(number.unsigned_abs(), 4, out);
    }
    if number < 0 {
        out.push('-');
    }
    let length = number.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1;
    out.extend(std::iter::repeat_n('0', width.saturating_sub(length)));
    write_int(number.unsigned_abs().into(), out);
}

pub fn microsecond(time: civil::Time) -> i32 {
    time.subsec_nanosecond() / 1000
}

pub fn write_date(date: civil::Date, out: &mut String) {
    write_padded(date.year().into(), 4, out);
    for part in [date.month(), date.day()] {
        out.push('-');
        write_two_digits(part, out);
    }
}

/// `HH:MM:SS`.
pub fn write_clock(time: civil::Time, out: &mut String) {
    write_two_digits(time.hour(), out);
    for part in [time.minute(), time.second()] {
        out.push(':');
        write_two_digits(part, out);
    }
}

pub fn write_time(time: civil::Time, out: &mut String) {
    write_clock(time, out);
    if microsecond(time) != 0 {
        out.push('.');
        write_padded(microsecond(time), 6, out);
    }
}

pub fn write_datetime(wall: civil::DateTime, separator: char, offset: Option<Offset>, out: &mut String) {
    write_date(wall.date(), out);
    out.push(separator);
    write_time(wall.time(), out);
    if let Some(offset) = offset {
        write_offset(offset, ":", out);
    }
}

/// A sign, hours and minutes.
pub fn write_short_offset(offset: Offset, separator: &str, out: &mut String) {
    let minutes = offset.seconds().abs() / 60;
    out.push(if offset.is_negative() { '-' } else { '+' });
    write_two_digits((minutes / 60) as i8, out);
    out.push_str(separator);
    write_two_digits((minutes % 60) as i8, out);
}

/// A sign, hours, minutes, and seconds if there are any.
pub fn write_offset(offset: Offset, separator: &str, out: &mut String) {
    write_short_offset(offset, separator, out);
    let seconds = offset.seconds() % 60;
    if seconds != 0 {
        out.push_str(separator);
        write_two_digits(seconds as i8, out);
    }
}
