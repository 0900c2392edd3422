//! `escape`, `escapejs`, `force_escape` and `safe`.

use std::fmt::Write;

use crate::filters::{Call, FilterResult, Made};

const fn entity(byte: u8) -> &'static str {
    match byte {
        b'&' => "&amp;",
        b'<' => "&lt;",
        b'>' => "&gt;",
        b'"' => "&quot;",
        b'\'' => "&#x27;",
        _ => "",
    }
}

/// Written without branches, so that the compiler tests a whole block at once.
fn has_markup(block: &[u8; 16]) -> bool {
    block.iter().fold(false, |found, &byte| found | (byte == b'"') | (byte | 1 == b'\'') | (byte | 2 == b'>'))
}

/// Appends Python's `html.escape(text)`.
pub fn escape_html(text: &str, out: &mut String) {
    out.reserve(text.len());
    let mut copied = 0;
    for (index, block) in text.as_bytes().chunks(16).enumerate() {
        if block.try_into().is_ok_and(|block| !has_markup(block)) {
            continue;
        }
        for (at, &byte) in (index * 16..).zip(block) {
            let entity = entity(byte);
            if !entity.is_empty() {
                out.push_str(&text[copied..at]);
                out.push_str(entity);
                copied = at + 1;
            }
        }
    }
    out.push_str(&text[copied..]);
}

/// Appends a part of a filter's input, escaped unless the input is safe or autoescaping is off.
pub fn write_input(part: &str, call: &Call, out: &mut String) {
    if call.settings.autoescape && !call.input_is_safe { escape_html(part, out) } else { out.push_str(part) }
}

pub fn escape(text: &str, call: &Call, out: &mut String) -> FilterResult {
    if call.input_is_safe { Ok(Made::Same) } else { force_escape(text, call, out) }
}

pub fn force_escape(text: &str, _: &Call, out: &mut String) -> FilterResult {
    escape_html(text, out);
    Ok(Made::Safe)
}

pub fn safe(text: &str, call: &Call, out: &mut String) -> FilterResult {
    if call.input_is_safe {
        return Ok(Made::Same);
    }
    out.push_str(text);
    Ok(Made::Safe)
}

pub fn escapejs(text: &str, _: &Call, out: &mut String) -> FilterResult {
    for c in text.chars() {
        if c.is_control()
            || matches!(c, '\\' | '\'' | '"' | '<' | '>' | '&' | '=' | '-' | ';' | '`' | '\u{2028}' | '\u{2029}')
        {
            let _ = write!(out, "\\u{:04X}", u32::from(c));
        } else {
            out.push(c);
        }
    }
    Ok(Made::Safe)
}
