//! The backslash escapes of strings.

pub(super) const UNCLOSED: &str = "the string has no closing quote";

/// The byte that the text after a backslash stands for, and that text's length.
pub(super) fn unescape(text: &str) -> Result<(u8, usize), String> {
    // As in C, a number that is too large keeps its lowest byte.
    let number = |skip: usize, most: usize, radix: u8| {
        let digits = text[skip..].chars().take(most).map_while(|c| c.to_digit(radix.into()));
        let add = |(byte, length): (u8, usize), digit| (byte.wrapping_mul(radix).wrapping_add(digit as u8), length + 1);
        Some(digits.fold((0, skip), add)).filter(|&(_, length)| length > skip)
    };
    let first = text.chars().next().ok_or(UNCLOSED)?;
    let escape = match first {
        'n' => Some((b'\n', 1)),
        't' => Some((b'\t', 1)),
        'r' => Some((b'\r', 1)),
        'a' => Some((7, 1)),
        'b' => Some((8, 1)),
        'v' => Some((11, 1)),
        'f' => Some((12, 1)),
        '\\' | '"' | '\'' | '?' => Some((first as u8, 1)),
        'x' => number(1, usize::MAX, 16),
        _ => number(0, 3, 8),
    };
    escape.ok_or_else(|| format!("'\\{first}' is not an escape; write a backslash as '\\\\'"))
}

pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' => escaped.push_str("\\n"),
            '\t' => escaped.push_str("\\t"),
            '\r' => escaped.push_str("\\r"),
            '\\' | '"' => escaped.extend(['\\', c]),
            '\0'..' ' => escaped.push_str(&format!("\\{:03o}", u32::from(c))),
            _ => escaped.push(c),
        }
    }
    escaped
}
