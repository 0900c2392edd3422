//! Python's `html.unescape`.

use std::{borrow::Cow, collections::HashMap, sync::LazyLock};

/// By name, with its semicolon if it has one.
static NAMED: LazyLock<HashMap<&str, &str>> =
    LazyLock::new(|| entities::ENTITIES.iter().map(|entity| (&entity.entity[1..], entity.characters)).collect());

const LONGEST_NAME: usize = 32;
const LONGEST_NAME_WITHOUT_SEMICOLON: usize = 6;

/// HTML reads the numbers from 0x80 to 0x9F as Windows-1252.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub fn unescape(text: &str) -> Cow<'_, str> {
    let Some((before, references)) = text.split_once('&') else { return Cow::Borrowed(text) };
    let mut out = String::with_capacity(text.len());
    out.push_str(before);
    for piece in references.split('&') {
        let rest = match piece.strip_prefix('#') {
            Some(number) => write_numeric(number, &mut out),
            None => write_named(piece, &mut out),
        };
        if rest.is_none() {
            out.push('&');
        }
        out.push_str(rest.unwrap_or(piece));
    }
    Cow::Owned(out)
}

/// Splits what follows `&#` after its digits, and gives their radix.
pub fn split_number(text: &str) -> Option<(&str, u32, &str)> {
    let (number, radix) = text.strip_prefix(['x', 'X']).map_or((text, 10), |number| (number, 16));
    let (digits, rest) = number.split_at(number.find(|c: char| !c.is_digit(radix)).unwrap_or(number.len()));
    (!digits.is_empty()).then_some((digits, radix, rest))
}

/// Writes the character whose number starts `text`, and returns the rest.
fn write_numeric<'a>(text: &'a str, out: &mut String) -> Option<&'a str> {
    let (digits, radix, rest) = split_number(text)?;
    out.extend(match u32::from_str_radix(digits, radix).unwrap_or(u32::MAX) {
        0 | 0x11_0000.. => Some(char::REPLACEMENT_CHARACTER),
        code @ 0x80..=0x9f => WINDOWS_1252.chars().nth(code as usize - 0x80),
        0x1..=0x8 | 0xb | 0xe..=0x1f | 0x7f | 0xfdd0..=0xfdef => None,
        code if code & 0xfffe == 0xfffe => None,
        code => Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)),
    });
    Some(rest.strip_prefix(';').unwrap_or(rest))
}

/// Writes the characters of the longest name that starts `text`, and returns the rest.
fn write_named<'a>(text: &'a str, out: &mut String) -> Option<&'a str> {
    let letters = text.bytes().take(LONGEST_NAME).take_while(u8::is_ascii_alphanumeric).count();
    let with_semicolon = text[letters..].starts_with(';').then_some(letters + 1);
    let mut lengths = with_semicolon.into_iter().chain((2..=letters.min(LONGEST_NAME_WITHOUT_SEMICOLON)).rev());
    let (characters, length) = lengths.find_map(|length| Some((NAMED.get(&text[..length])?, length)))?;
    out.push_str(characters);
    Some(&text[length..])
}
