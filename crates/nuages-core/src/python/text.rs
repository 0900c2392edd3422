//! Python's rules for the characters of a `str`.

use std::fmt::Write;

use super::unicode::{self, Property, has};

/// `str.isspace`, and `\s` in a regular expression.
#[inline]
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\x1c'..='\x1f')
}

/// `str.isalnum`.
#[inline]
pub fn is_alphanumeric(c: char) -> bool {
    has(c, Property::Alpha) || has(c, Property::Numeric)
}

/// `\w` in a regular expression.
#[inline]
pub fn is_word(c: char) -> bool {
    c == '_' || is_alphanumeric(c)
}

/// The value of a character that `\d` matches and `int()` reads.
#[inline]
pub fn decimal_value(c: char) -> Option<u8> {
    match c {
        '0'..='9' => Some(c as u8 - b'0'),
        _ => has(c, Property::Decimal).then(|| unicode::digit_value(c)),
    }
}

/// `str.strip()`.
pub fn strip(text: &str) -> &str {
    text.trim_matches(is_space)
}

/// `str.split()`.
pub fn split(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|word| !word.is_empty())
}

/// `text[:count]`.
pub fn first_chars(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}

/// `text[-count:]`, for a count above zero.
pub fn last_chars(text: &str, count: usize) -> &str {
    text.char_indices().nth_back(count - 1).map_or(text, |(start, _)| &text[start..])
}

/// Appends `text.expandtabs()`.
pub fn expand_tabs(text: &str, out: &mut String) {
    const TAB: &str = "        ";
    let mut column = 0;
    for c in text.chars() {
        if c == '\t' {
            out.push_str(&TAB[column % TAB.len()..]);
        } else {
            out.push(c);
        }
        column = if matches!(c, '\t' | '\n' | '\r') { 0 } else { column + 1 };
    }
}

/// Appends `repr(text)`.
pub fn write_repr(text: &str, out: &mut String) {
    let quote = if text.contains('\'') && !text.contains('"') { '"' } else { '\'' };
    out.push(quote);
    for c in text.chars() {
        match c {
            '\t' => out.push_str("\\t"),
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            _ if c == quote || c == '\\' => out.extend(['\\', c]),
            _ if has(c, Property::Printable) => out.push(c),
            _ => write_escape(c, out),
        }
    }
    out.push(quote);
}

/// Appends the shortest of `\xhh`, `\uhhhh` and `\Uhhhhhhhh`.
pub fn write_escape(c: char, out: &mut String) {
    let _ = match u32::from(c) {
        code @ ..=0xff => write!(out, "\\x{code:02x}"),
        code @ ..=0xffff => write!(out, "\\u{code:04x}"),
        code => write!(out, "\\U{code:08x}"),
    };
}

/// Quicker than the standard library's on the length of a sentence, since its last block overlaps the one before.
#[inline]
pub fn is_ascii(bytes: &[u8]) -> bool {
    let Some(&last) = bytes.last_chunk::<16>() else { return bytes.is_ascii() };
    let blocks = bytes.as_chunks::<16>().0.iter();
    blocks.fold(u128::from_ne_bytes(last), |all, &block| all | u128::from_ne_bytes(block)) & (u128::MAX / 0xFF * 0x80)
        == 0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_are_pythons() {
        assert!("\x1c\u{85}\u{a0}\u{3000}".chars().all(is_space));
        assert!(!"\u{200b}\u{feff}".chars().any(is_space));
        assert!("_é½一٣".chars().all(is_word));
        assert!(!"\u{301}\u{93e}Ⓐ‿\u{1c89}".chars().any(is_word));
        assert_eq!(['7', '٣', '𝟡', '²', 'a'].map(decimal_value), [Some(7), Some(3), Some(9), None, None]);
    }

    #[test]
    fn splits_and_strips_at_any_space() {
        assert_eq!(split("\x1f a\u{a0}b  c\n").collect::<Vec<_>>(), ["a", "b", "c"]);
        assert_eq!(strip("\x1f a b\u{2028}"), "a b");
    }

    #[test]
    fn repr_chooses_quotes_and_escapes() {
        for (text, expected) in [
            ("it's", r#""it's""#),
            ("'\"\\", r#"'\'"\\'"#),
            ("é\n\0\u{a0}\u{200b}\u{e0001}😀", r"'é\n\x00\xa0\u200b\U000e0001😀'"),
        ] {
            let mut out = String::new();
            write_repr(text, &mut out);
            assert_eq!(out, expected);
        }
    }
}
