//! Python's numbers and strings, as a template spells them.

use num_bigint::BigInt;

use crate::{
    jinja::syntax::{
        Literal,
        token::{fault, never_closed},
    },
    syntax::Parsed,
};

/// Python refuses longer decimal integers too.
const MAX_DIGITS: usize = 4300;

pub fn with_line_ends(text: &str, line_end: &str) -> String {
    if line_end == "\n" && !text.contains('\r') {
        return text.to_owned();
    }
    text.replace("\r\n", "\n").replace('\r', "\n").replace('\n', line_end)
}

/// Where a run of digits ends that may have an underscore before each.
fn digits_end(bytes: &[u8], mut at: usize, radix: u32) -> usize {
    loop {
        let digit = at + usize::from(bytes.get(at) == Some(&b'_'));
        if !bytes.get(digit).is_some_and(|&byte| char::from(byte).is_digit(radix)) {
            return at;
        }
        at = digit + 1;
    }
}

fn float_length(bytes: &[u8]) -> Option<usize> {
    let digits_from = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit).then(|| digits_end(bytes, at, 10));
    let whole = digits_from(0)?;
    let fraction = if bytes.get(whole) == Some(&b'.') { digits_from(whole + 1) } else { None };
    let end = fraction.unwrap_or(whole);
    let exponent = match bytes[end..] {
        [b'e' | b'E', b'+' | b'-', ..] => digits_from(end + 2),
        [b'e' | b'E', ..] => digits_from(end + 1),
        _ => None,
    };
    exponent.or(fraction)
}

/// The number that starts at `start`, and its length.
pub fn number(source: &str, start: usize) -> Parsed<(Literal, usize)> {
    let text = &source[start..];
    let bytes = text.as_bytes();
    let radix = match bytes {
        [b'0', b'b' | b'B', ..] => 2,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'x' | b'X', ..] => 16,
        _ => 10,
    };
    // In `row.0.1` the digits are two keys.
    if !source[..start].ends_with('.')
        && let Some(length) = float_length(bytes)
    {
        return Ok((Literal::Float(text[..length].replace('_', "").parse().unwrap_or(f64::NAN)), length));
    }
    let (from, length, radix) = match digits_end(bytes, if radix == 10 { 0 } else { 2 }, radix) {
        end if radix == 10 => (0, end, 10),
        2 => (0, 1, 10),
        end => (2, end, radix),
    };
    let digits = text[from..length].replace('_', "");
    if radix == 10 && digits.starts_with('0') && digits.bytes().any(|digit| digit != b'0') {
        return Err(fault("A whole number cannot start with a zero.", start, start + length));
    }
    if digits.len() > MAX_DIGITS {
        return Err(fault(format!("A number cannot have more than {MAX_DIGITS} digits."), start, start + length));
    }
    Ok((Literal::Int(BigInt::parse_bytes(digits.as_bytes(), radix).unwrap_or_default()), length))
}

/// The string whose quote is at `start`, and its length.
pub fn string(source: &str, start: usize, line_end: &str) -> Parsed<(Literal, usize)> {
    let (quote, inside) = source[start..].split_at(1);
    let mut length = 0;
    loop {
        match inside.as_bytes().get(length) {
            None => return Err(never_closed(quote, quote, start)),
            Some(b'\\') => length += 2,
            Some(byte) if *byte == quote.as_bytes()[0] => break,
            Some(_) => length += 1,
        }
    }
    let text = unescape(&with_line_ends(&inside[..length], line_end));
    Ok((Literal::Text(text.map_err(|message| fault(message, start, start + length + 2))?), length + 2))
}

fn unescape(mut rest: &str) -> Result<String, String> {
    // UTF-16, so that two escaped halves of a pair make one character, as they would in JS.
    let mut units: Vec<u16> = Vec::with_capacity(rest.len());
    while let Some((before, escape)) = rest.split_once('\\') {
        units.extend(before.encode_utf16());
        let Some(letter) = escape.chars().next() else { break };
        rest = &escape[letter.len_utf8()..];
        let code = match letter {
            '\n' => continue,
            '\\' | '\'' | '"' => letter as u32,
            'a' => 7,
            'b' => 8,
            't' => 9,
            'n' => 10,
            'v' => 11,
            'f' => 12,
            'r' => 13,
            '0'..='7' => {
                let length = escape.bytes().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
                rest = &escape[length..];
                u32::from_str_radix(&escape[..length], 8).unwrap_or_default()
            }
            'x' | 'u' | 'U' => {
                let length = match letter {
                    'x' => 2,
                    'u' => 4,
                    _ => 8,
                };
                let digits = rest.get(..length).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
                let code =
                    digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()).filter(|code| *code <= 0x10_ffff);
                let code =
                    code.ok_or_else(|| format!("\\{letter} needs {length} hexadecimal digits that name a character."))?;
                rest = &rest[length..];
                code
            }
            'N' => return Err("\\N{name} is not supported. Write the character, or \\u and its number.".to_owned()),
            _ => {
                // Jinja2 spells other characters as escapes before it reads the string, and this backslash undoes that.
                let kept = match letter as u32 {
                    ..0x80 => format!("\\{letter}"),
                    code @ ..0x100 => format!("\\x{code:02x}"),
                    code @ ..0x1_0000 => format!("\\u{code:04x}"),
                    code => format!("\\U{code:08x}"),
                };
                units.extend(kept.encode_utf16());
                continue;
            }
        };
        match char::from_u32(code) {
            Some(character) => units.extend_from_slice(character.encode_utf16(&mut [0; 2])),
            None => units.push(code as u16),
        }
    }
    units.extend(rest.encode_utf16());
    Ok(String::from_utf16_lossy(&units))
}
