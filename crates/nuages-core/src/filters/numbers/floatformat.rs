//! `floatformat`: rounds the decimal text of a number, half away from zero.

use std::iter::repeat_n;

use crate::{
    filters::{Call, FilterError, FilterResult, Made},
    format::NumberStyle,
    python::{self, Decimal, Integer, NumberError},
    value::Value,
};

pub(super) fn floatformat(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    if let (&Value::Float(number), Some(&Value::Int(places @ 1..=4))) = (value, call.arg)
        && write_clear_of_ties(number, places as usize, out)
    {
        NumberStyle::of(call.settings, false).restyle(0, out);
        return Ok(Made::Safe);
    }
    let (places, style) = match call.arg {
        None => (Ok(Integer::Small(-1)), NumberStyle::of(call.settings, false)),
        Some(Value::Str(text) | Value::Safe(text)) => parse_options(text, call)?,
        Some(arg) => (python::to_int(arg), NumberStyle::of(call.settings, false)),
    };
    let places = match places {
        Ok(places) => Ok(Some(places.saturated())),
        Err(NumberError::Value) => Ok(None),
        Err(error) => Err(error.about("argument", call.arg.unwrap_or(&Value::None))),
    };
    let (mut float_buffer, mut int_buffer) = (zmij::Buffer::new(), itoa::Buffer::new());
    let ready = match *value {
        Value::Float(number) => python::fixed_float(number, &mut float_buffer),
        Value::Int(number) => Some(int_buffer.format(number)),
        Value::Bool(flag) => Some(if flag { "1" } else { "0" }),
        Value::Decimal(text) | Value::Str(text) | Value::Safe(text) if is_plain(text) => Some(text),
        _ => None,
    };
    let mut spelled_out = String::new();
    let plain = match ready {
        Some(_) => ready,
        None => {
            let text = python::to_str(value);
            match Decimal::parse(&text) {
                Some(Decimal::Finite(number)) if !number.is_unwieldy() => {
                    number.write_fixed(&mut spelled_out);
                    Some(spelled_out.as_str())
                }
                Some(_) => None,
                // Only an exponent beyond a Decimal's range comes this far, and makes zero or infinity.
                None => match python::to_float(value) {
                    Ok(number) => (number == 0.0).then_some("0"),
                    Err(_) => return Ok(Made::Text),
                },
            }
        }
    };
    let (Some(plain), Some(places)) = (plain, places?) else {
        python::write_str(value, out);
        return Ok(Made::Text);
    };
    let (whole, fraction) = split_at_point(plain);
    let is_whole = places <= 0 && fraction.bytes().all(|digit| digit == b'0');
    let places = if is_whole { 0 } else { usize::try_from(places.unsigned_abs()).unwrap_or(usize::MAX) };
    call.check_size(places.saturating_add(whole.len()))?;
    write_rounded(whole, fraction, places, out);
    style.restyle(0, out);
    Ok(Made::Safe)
}

/// Rounds by arithmetic, which needs no digits. That agrees with rounding the text unless the number is near a tie:
/// within this range, the two scaled values differ by less than 1e-4.
#[inline]
fn write_clear_of_ties(number: f64, places: usize, out: &mut String) -> bool {
    let unit: i64 = [1, 10, 100, 1000, 10_000][places];
    let scaled = number.abs() * unit as f64;
    let excess = scaled - (scaled as i64) as f64;
    if !(1.0..1e11).contains(&scaled) || (excess - 0.5).abs() < 1e-3 {
        return false;
    }
    let rounded = scaled as i64 + i64::from(excess > 0.5);
    if number < 0.0 {
        out.push('-');
    }
    // Dividing by a constant is several times quicker.
    let whole = if places == 2 { rounded / 100 } else { rounded / unit };
    python::write_int(whole, out);
    out.push('.');
    python::write_last_digits((rounded - whole * unit) as u32, places, out);
    true
}

/// `number|floatformat:places`, for other filters.
pub fn write_float_rounded(number: f64, places: i64, call: &Call, out: &mut String) -> FilterResult {
    floatformat(&Value::Float(number), &Call { arg: Some(&Value::Int(places)), ..*call }, out)
}

/// The places, then `g` to group digits and `u` to leave the language out.
fn parse_options(text: &str, call: &Call) -> Result<(Result<Integer, NumberError>, NumberStyle), FilterError> {
    let (suffix, style) = match text.as_bytes() {
        [] => return Err(FilterError::Invalid("the argument is empty; give a number of decimal places".into())),
        [.., b'g', b'u'] | [.., b'u', b'g'] => (2, NumberStyle::UNLOCALIZED),
        [.., b'u'] => (1, NumberStyle::UNLOCALIZED),
        [.., b'g'] => (1, NumberStyle::of(call.settings, true)),
        _ => (0, NumberStyle::of(call.settings, false)),
    };
    let places = match &text.as_bytes()[..text.len() - suffix] {
        [] => Some(Integer::Small(-1)),
        [digit @ b'0'..=b'9'] => Some(Integer::Small((digit - b'0').into())),
        digits => python::parse_int(&text[..digits.len()]),
    };
    Ok((places.ok_or(NumberError::Value), style))
}

#[inline]
fn split_at_point(text: &str) -> (&str, &str) {
    text.bytes().position(|byte| byte == b'.').map_or((text, ""), |point| (&text[..point], &text[point + 1..]))
}

/// Whether `text` is a short number such as `-12.50`, which needs no parsing.
fn is_plain(text: &str) -> bool {
    let (whole, fraction) = split_at_point(text.strip_prefix('-').unwrap_or(text));
    text.len() <= 100
        && matches!(whole.as_bytes(), [b'0'] | [b'1'..=b'9', ..])
        && python::all_digits(whole)
        && python::all_digits(fraction)
}

/// Writes into an empty buffer.
fn write_rounded(whole: &str, fraction: &str, places: usize, out: &mut String) {
    let (kept, dropped) = fraction.split_at(places.min(fraction.len()));
    out.push_str(whole);
    if places > 0 {
        out.push('.');
        out.push_str(kept);
        out.extend(repeat_n('0', places - kept.len()));
    }
    if dropped.bytes().next().is_some_and(|digit| digit >= b'5') {
        increment_last_digit(out);
    } else if whole == "-0" && kept.bytes().all(|digit| digit == b'0') {
        out.remove(0);
    }
}

fn increment_last_digit(number: &mut String) {
    let (length, mut point) = (number.len(), None);
    let last = loop {
        match number.pop() {
            Some('9') => {}
            Some('.') => point = Some(number.len()),
            last => break last,
        }
    };
    let grows = !last.is_some_and(|c| c.is_ascii_digit());
    match last {
        Some(digit @ '0'..='8') => number.push(char::from(digit as u8 + 1)),
        sign => number.extend(sign.into_iter().chain(['1'])),
    }
    for index in number.len() - usize::from(grows)..length {
        number.push(if point == Some(index) { '.' } else { '0' });
    }
}
