//! Python's `repr()` of a float.

/// The shortest digits of `number`, if Python writes it with no exponent.
#[inline]
pub fn fixed_float(number: f64, buffer: &mut zmij::Buffer) -> Option<&str> {
    ((1e-4..1e16).contains(&number.abs()) || number == 0.0).then(|| buffer.format_finite(number))
}

#[inline]
pub fn write_float(number: f64, out: &mut String) {
    match fixed_float(number, &mut zmij::Buffer::new()) {
        Some(text) => out.push_str(text),
        None => write_unusual(number, out),
    }
}

#[cold]
fn write_unusual(number: f64, out: &mut String) {
    if !number.is_finite() {
        let infinity = if number < 0.0 { "-inf" } else { "inf" };
        return out.push_str(if number.is_nan() { "nan" } else { infinity });
    }
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(number);
    if text.contains('e') {
        return write_scientific(text, out);
    }
    // zmij keeps to fixed notation for one power of ten more than Python does.
    let (sign, digits) = text.split_once("0.0000").unwrap_or_default();
    let (first, rest) = digits.split_at(digits.len().min(1));
    out.extend([sign, first, if rest.is_empty() { "" } else { "." }, rest, "e-05"]);
}

/// Copies a number in scientific notation, giving its exponent a sign and at least two digits, as C does.
pub(super) fn write_scientific(text: &str, out: &mut String) {
    let (coefficient, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (negative, digits) = super::number::split_sign(exponent);
    out.extend([coefficient, if negative { "e-" } else { "e+" }, if digits.len() < 2 { "0" } else { "" }, digits]);
}
