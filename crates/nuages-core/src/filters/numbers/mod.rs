//! The built-in filters on numbers.

mod filesize;
mod floatformat;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub(super) use floatformat::write_float_rounded;

use super::{Arity, Call, Filter, FilterError, FilterResult, Made, Reads};
use crate::{
    format,
    python::{self, Integer, NumberError, PercentError},
    value::Value,
    zone,
};

pub const FILTERS: &[Filter] = &[
    Filter::value("divisibleby", Arity::Required, divisibleby).of(Reads::Number),
    Filter::value("filesizeformat", Arity::None, filesize::filesizeformat).of(Reads::Number).keeps_safety().slow(),
    Filter::value("floatformat", Arity::Optional, floatformat::floatformat).of(Reads::Number).keeps_safety(),
    Filter::value("get_digit", Arity::Required, get_digit).of(Reads::Number),
    Filter::value("stringformat", Arity::Required, stringformat)
        .keeps_safety()
        .with_shortcut(|arg| (arg?.as_str()? == "s").then_some(super::Shortcut::Unchanged)),
];

/// Conversions that the runtime calls and templates cannot name.
pub const INTERNAL: &[Filter] = &[
    Filter::value("python.str", Arity::None, python_str),
    Filter::value("value.render", Arity::None, render),
    Filter::value("float.pow", Arity::Required, power),
];

/// C's `pow`, which Python uses. V8's can differ from it in the last digit.
fn power(base: &Value, call: &Call, _: &mut String) -> FilterResult {
    let real = |value: Option<&Value>| match value {
        Some(&Value::Int(number)) => number as f64,
        Some(&Value::Float(number)) => number,
        _ => f64::NAN,
    };
    Ok(Made::Value(Value::Float(real(Some(base)).powf(real(call.arg)))))
}

fn python_str(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    call.settings.write_str(value, out);
    Ok(Made::Text)
}

fn render(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    format::localize(zone::to_local_time(value, call.settings).as_ref().unwrap_or(value), call.settings, out)?;
    // Django's short cut for an integer with no separators marks it safe.
    let is_bare = call.settings.use_l10n && !format::NumberStyle::of(call.settings, false).groups_digits();
    Ok(if is_bare && matches!(value, Value::Int(_) | Value::BigInt(_)) { Made::Safe } else { Made::Text })
}

fn stringformat(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    let conversion = python::to_str(call.arg.unwrap_or(&Value::None));
    if matches!((&*conversion, value), ("s", _) | ("d" | "i", Value::Int(_))) {
        return python_str(value, call, out);
    }
    let read = match conversion.chars().last() {
        Some('s') => call.settings.js_word(value).map(Value::Str),
        Some('r' | 'a') => None,
        _ => super::as_number(value),
    };
    match python::write_percent(&conversion, None, read.as_ref().unwrap_or(value), call.settings.max_size, out) {
        Ok(()) => {}
        Err(PercentError::Mismatch) => out.clear(),
        Err(PercentError::TooLong) => return Err(FilterError::TooLarge),
        Err(PercentError::Overflow) => {
            let found = python::describe(value);
            return Err(FilterError::Invalid(format!("the value, {found}, is out of range for this format")));
        }
    }
    Ok(Made::Text)
}

fn get_digit(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    let Some(position) = call.int_arg()? else { return Ok(Made::Same) };
    let number = match python::to_int(value) {
        Ok(number) if position < 1 => return Ok(number.into_made(out)),
        Ok(number) => number,
        Err(NumberError::Value) => return Ok(Made::Same),
        Err(error) => return Err(error.about("value", value)),
    };
    let mut buffer = itoa::Buffer::new();
    let digits = number.digits(&mut buffer).as_bytes();
    match digits.len() as i64 - position {
        -1 if number.is_negative() => {
            Err(FilterError::Invalid(format!("position {position} of {} is its sign", python::describe(value))))
        }
        ..0 => Ok(Made::Value(Value::Int(0))),
        index => Ok(Made::Value(Value::Int((digits[index as usize] - b'0').into()))),
    }
}

fn divisibleby(value: &Value, call: &Call, _: &mut String) -> FilterResult {
    let arg = call.arg.unwrap_or(&Value::None);
    let bad_value = |error: NumberError| error.about("value", value);
    let bad_arg = |error: NumberError| error.about("argument", arg);
    let divisible = match (python::to_int(value).map_err(bad_value)?, python::to_int(arg).map_err(bad_arg)?) {
        (_, Integer::Small(0)) => return Err(FilterError::Invalid("cannot divide by zero".into())),
        (Integer::Small(number), Integer::Small(divisor)) => number.wrapping_rem(divisor) == 0,
        (number, divisor) => {
            (number.magnitude().map_err(bad_value)? % divisor.magnitude().map_err(bad_arg)?).bits() == 0
        }
    };
    Ok(Made::Value(Value::Bool(divisible)))
}
