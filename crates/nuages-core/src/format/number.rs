//! Decimal separators and digit grouping.

use crate::{
    filters::Settings,
    locale::NumberFormat,
    python::{self, Decimal},
    value::Value,
};

/// A language's way with numbers, with grouping switched on or off.
#[derive(Clone, Copy, Debug)]
pub struct NumberStyle(NumberFormat);

impl NumberStyle {
    pub const UNLOCALIZED: Self = Self(NumberFormat::UNLOCALIZED);

    #[inline]
    pub fn of(settings: &Settings, force_grouping: bool) -> Self {
        let format = *settings.locale.numbers();
        let grouped = force_grouping || settings.use_thousand_separator;
        Self(if grouped { format } else { NumberFormat { grouping: &[], ..format } })
    }

    #[inline]
    pub fn groups_digits(&self) -> bool {
        !self.0.grouping.is_empty()
    }

    /// Django's `number_format(value)`, for a value that is a number.
    #[inline]
    pub fn write(&self, value: &Value, out: &mut String) {
        let start = out.len();
        match *value {
            Value::Float(number) => match python::fixed_float(number, &mut zmij::Buffer::new()) {
                Some(text) => out.push_str(text),
                None if number.is_finite() => return self.write_decimal_text(&python::to_str(value), out),
                None => return python::write_float(number, out),
            },
            Value::Int(number) => python::write_int(number, out),
            Value::Decimal(text) => return self.write_decimal_text(text, out),
            _ => python::write_str(value, out),
        }
        self.restyle(start, out);
    }

    fn write_decimal_text(&self, text: &str, out: &mut String) {
        match Decimal::parse(text) {
            Some(number) => self.write_decimal(&number, None, out),
            None => out.push_str(text),
        }
    }

    /// Django's `number_format(number, places)`, which cuts or pads the fraction and never rounds.
    pub fn write_decimal(&self, number: &Decimal, places: Option<usize>, out: &mut String) {
        let Decimal::Finite(number) = number else { return number.write(out) };
        let start = out.len();
        if number.is_unwieldy() {
            number.write_coefficient(out);
        } else {
            number.write_fixed(out);
        }
        if let Some(places) = places {
            if !out[start..].contains('.') {
                out.push('.');
            }
            out.extend(std::iter::repeat_n('0', places));
            out.truncate(out.rfind('.').unwrap_or(start) + usize::from(places > 0) + places);
        }
        self.restyle(start, out);
        if number.is_unwieldy() {
            number.write_exponent('e', out);
        }
    }

    /// Puts the language's separators into the plain ASCII number that runs from `start` to the end of `out`.
    #[inline]
    pub fn restyle(&self, start: usize, out: &mut String) {
        if self.groups_digits() || self.0.decimal_separator != "." {
            self.insert_separators(start, out);
        }
    }

    /// Builds the new text after the old and then drops the old, so as to need no second buffer.
    fn insert_separators(&self, start: usize, out: &mut String) {
        let end = out.len();
        let point = out[start..].find('.').map_or(end, |index| start + index);
        let first_digit = start + usize::from(out[start..].starts_with('-'));
        let mut copied = start;
        for index in (first_digit + 1..point).filter(|index| self.has_separator_before(point - index)) {
            out.extend_from_within(copied..index);
            out.push_str(self.0.thousand_separator);
            copied = index;
        }
        out.extend_from_within(copied..point);
        if point < end {
            out.push_str(self.0.decimal_separator);
            out.extend_from_within(point + 1..end);
        }
        out.drain(start..end);
    }

    /// Whether a separator goes before the last `digits` digits of the whole part.
    fn has_separator_before(&self, mut digits: usize) -> bool {
        let mut size = 0;
        for &next in self.0.grouping {
            // A zero repeats the size before it.
            size = if next == 0 { size } else { usize::from(next) };
            if size == 0 || digits <= size {
                return digits == size;
            }
            digits -= size;
        }
        size != 0 && digits.is_multiple_of(size)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_may_differ_in_size() {
        let format = NumberFormat { decimal_separator: "٫", thousand_separator: "\u{a0}", grouping: &[3, 2, 0] };
        let mut out = String::from("1.5 ");
        NumberStyle(format).write(&Value::Float(-123456789.5), &mut out);
        assert_eq!(out, "1.5 -12\u{a0}34\u{a0}56\u{a0}789٫5");
    }
}
