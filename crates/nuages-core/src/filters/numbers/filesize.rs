//! `filesizeformat`.

use crate::{
    filters::{Call, FilterResult, Made},
    format::{self, NumberStyle},
    python::{self, Decimal, Integer, NumberError},
    value::Value,
};

const UNITS: [&str; 5] = ["%s KB", "%s MB", "%s GB", "%s TB", "%s PB"];

pub(super) fn filesizeformat(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    let too_large = || NumberError::Overflow.about("value", value);
    let size = match python::to_int(value) {
        Err(NumberError::Overflow) => return Err(too_large()),
        size => size.unwrap_or(Integer::Small(0)),
    };
    let locale = call.settings.locale;
    if size.is_negative() {
        out.push('-');
    }
    let bytes = size.saturated().saturating_abs();
    if bytes < 1024 {
        let message = locale.translate_plural(None, "%(size)d byte", "%(size)d bytes", bytes);
        format::write_message(message, Some("size"), &Value::Int(bytes), out);
    } else {
        let power = (bytes.ilog2() as usize / 10).min(UNITS.len());
        let amount = one_place(divide(&size, 10 * power).ok_or_else(too_large)?, call);
        format::write_message(locale.translate(None, UNITS[power - 1]), None, &Value::Str(&amount), out);
    }
    format::avoid_wrapping(0, out);
    Ok(Made::Text)
}

/// The magnitude of `size` over 2^`bits`, unless that is beyond a float.
fn divide(size: &Integer, bits: usize) -> Option<f64> {
    let finite = |digits: &str| python::parse_float(digits).filter(|number| number.is_finite());
    match finite(size.digits(&mut itoa::Buffer::new())) {
        Some(bytes) => Some(bytes / (1u64 << bits) as f64),
        None => finite(&(size.magnitude().ok()? >> bits).to_string()),
    }
}

/// Django's `number_format(round(amount, 1), 1)`.
fn one_place(amount: f64, call: &Call) -> String {
    let style = NumberStyle::of(call.settings, false);
    let mut text = format!("{amount:.1}");
    // Past fifteen digits, Python prints fewer than the exact ones.
    let rounded = python::parse_float(&text).filter(|_| amount >= 1e14);
    match rounded.and_then(|rounded| Decimal::parse(&python::to_str(&Value::Float(rounded)))) {
        Some(shortest) => {
            text.clear();
            style.write_decimal(&shortest, Some(1), &mut text);
        }
        None => style.restyle(0, &mut text),
    }
    text
}
