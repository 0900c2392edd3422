//! Numbers as people say them.

use crate::{
    filters::{Call, FilterError, FilterResult, Made, numbers::write_float_rounded},
    format::{self, NumberStyle},
    python::{self, Decimal, Integer, NumberError, text::decimal_value},
    value::Value,
};

const WORDS: [&str; 9] = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];

/// Powers of ten and their names.
const SCALES: [(usize, &str); 11] = [
    (6, "%(value)s million"),
    (9, "%(value)s billion"),
    (12, "%(value)s trillion"),
    (15, "%(value)s quadrillion"),
    (18, "%(value)s quintillion"),
    (21, "%(value)s sextillion"),
    (24, "%(value)s septillion"),
    (27, "%(value)s octillion"),
    (30, "%(value)s nonillion"),
    (33, "%(value)s decillion"),
    (100, "%(value)s googol"),
];

/// The context and message for each last digit.
const ORDINALS: [(&str, &str); 10] = [
    ("ordinal 0", "{}th"),
    ("ordinal 1", "{}st"),
    ("ordinal 2", "{}nd"),
    ("ordinal 3", "{}rd"),
    ("ordinal 4", "{}th"),
    ("ordinal 5", "{}th"),
    ("ordinal 6", "{}th"),
    ("ordinal 7", "{}th"),
    ("ordinal 8", "{}th"),
    ("ordinal 9", "{}th"),
];

/// `int(value)`; `None` for what is no number, which these filters pass through.
fn whole_number(value: &Value) -> Result<Option<Integer>, FilterError> {
    match python::to_int(value) {
        Err(error @ NumberError::Overflow) => Err(error.about("value", value)),
        number => Ok(number.ok()),
    }
}

pub(super) fn apnumber(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    Ok(match whole_number(value)? {
        None => Made::Same,
        Some(Integer::Small(digit @ 1..=9)) => {
            out.push_str(call.settings.locale.translate(None, WORDS[digit as usize - 1]));
            Made::Text
        }
        Some(number) => number.into_made(out),
    })
}

pub(super) fn ordinal(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    let Some(number) = whole_number(value)? else { return Ok(Made::Same) };
    if number.is_negative() {
        number.write(out);
        return Ok(Made::Text);
    }
    let mut buffer = itoa::Buffer::new();
    let digits = number.digits(&mut buffer);
    let (context, message) = match digits.as_bytes() {
        b"1" => ("ordinal is 1", "{}st"),
        [.., b'1', b'1'..=b'3'] => ("ordinal 11, 12, 13", "{}th"),
        digits => ORDINALS[digits.last().map_or(0, |last| usize::from(last - b'0'))],
    };
    let message = call.settings.locale.translate(Some(context), message);
    match message.split_once("{}").or_else(|| message.split_once("{0}")) {
        Some((before, after)) => out.extend([before, digits, after]),
        None => out.push_str(message),
    }
    Ok(Made::Safe)
}

pub(super) fn intword(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    let Some(number) = whole_number(value)? else { return Ok(Made::Same) };
    let length = number.digits(&mut itoa::Buffer::new()).len();
    let Some((exponent, message)) = SCALES.into_iter().find(|(exponent, _)| length > 6 && length <= exponent + 3)
    else {
        return Ok(number.into_made(out));
    };
    // Reading the quotient as text rounds it once, as Python's division of integers does.
    let mut text = String::new();
    number.write(&mut text);
    text.push_str("e-");
    python::write_int(exponent as i64, &mut text);
    let amount = python::parse_float(&text).unwrap_or_default();
    text.clear();
    write_float_rounded(amount, 1, call, &mut text)?;
    // Rounded away from one, so that only one itself is singular.
    let count = ((amount - 1.0).abs().ceil().copysign(amount - 1.0) as i64 + 1).abs();
    let message = call.settings.locale.translate_plural(None, message, message, count);
    format::write_message(message, Some("value"), &Value::Str(&text), out);
    Ok(Made::Text)
}

pub(super) fn intcomma(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    let style = NumberStyle::of(call.settings, true);
    match *value {
        Value::None if call.settings.js_values => {}
        _ if !call.arg.is_none_or(python::truthy) => write_with_commas(&python::to_str(value), out),
        Value::Bool(flag) => python::write_int(flag.into(), out),
        Value::Int(_) | Value::Float(_) => style.write(value, out),
        Value::BigInt(text) | Value::Decimal(text) | Value::Str(text) | Value::Safe(text) => match Decimal::parse(text)
        {
            Some(number) => style.write_decimal(&number, None, out),
            None => write_with_commas(text, out),
        },
        _ => write_with_commas(&python::to_str(value), out),
    }
    Ok(Made::Text)
}

/// Groups the digits that `text` starts with, whatever the language.
fn write_with_commas(text: &str, out: &mut String) {
    let (sign, rest) = text.split_at(usize::from(text.starts_with('-')));
    let length = rest.chars().take_while(|&c| decimal_value(c).is_some()).count();
    out.push_str(sign);
    for (index, c) in rest.chars().enumerate() {
        if (1..length).contains(&index) && (length - index).is_multiple_of(3) {
            out.push(',');
        }
        out.push(c);
    }
}
