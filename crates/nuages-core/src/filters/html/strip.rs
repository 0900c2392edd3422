//! `striptags`, and the work of the `spaceless` tag.

use std::mem;

use super::parser::{Mode, Parser, Token};
use crate::{
    filters::{Call, FilterError, FilterResult, Made},
    python::text::{is_space, strip},
};

/// Django refuses tags hidden in one another this deep, and long unclosed tags with this many `<`.
const MAX_DEPTH: usize = 50;
const LONG_TAG: usize = 1002;

pub fn striptags(text: &str, _: &Call, out: &mut String) -> FilterResult {
    if !text.contains('<') {
        return Ok(Made::Same);
    }
    if text.split('>').any(holds_long_open_tag) {
        return Err(FilterError::Invalid(format!("the HTML has a long unclosed tag with {MAX_DEPTH} or more '<'")));
    }
    // Removing a tag can join the halves of another, so this goes on until no `<` is removed.
    let mut stripped = String::new();
    let mut depth = 0;
    loop {
        let html = if depth == 0 { text } else { out.as_str() };
        let openings = count_openings(html);
        if openings == 0 || !html.contains('>') {
            break;
        }
        if depth == MAX_DEPTH {
            return Err(FilterError::Invalid(format!("the HTML hides tags in one another {MAX_DEPTH} deep")));
        }
        stripped.clear();
        strip_once(html, &mut stripped)?;
        if count_openings(&stripped) == openings {
            break;
        }
        mem::swap(out, &mut stripped);
        depth += 1;
    }
    Ok(if depth == 0 { Made::Same } else { Made::Text })
}

fn count_openings(html: &str) -> usize {
    memchr::memchr_iter(b'<', html.as_bytes()).count()
}

fn holds_long_open_tag(unclosed: &str) -> bool {
    let starts_tag = |pair: &[u8]| pair[0] == b'<' && pair[1].is_ascii_alphabetic();
    unclosed.len() >= LONG_TAG
        && unclosed.as_bytes().windows(2).position(starts_tag).is_some_and(|start| {
            let tag = &unclosed[start..];
            tag.chars().count() >= LONG_TAG && count_openings(tag) >= MAX_DEPTH
        })
}

fn strip_once(html: &str, out: &mut String) -> Result<(), FilterError> {
    out.reserve(html.len());
    let mut parser = Parser::new(html, Mode::Strip);
    while let Some(token) = parser.next_token()? {
        match token {
            Token::Text(text) | Token::Verbatim(text) => out.push_str(text),
            Token::Reference(reference) => out.extend([reference, ";"]),
            Token::Start { .. } | Token::End { .. } | Token::Other => {}
        }
    }
    Ok(())
}

pub fn spaceless(text: &str, _: &Call, out: &mut String) -> FilterResult {
    for piece in strip(text).split_inclusive('>') {
        let trimmed = piece.trim_start_matches(is_space);
        out.push_str(if trimmed.starts_with('<') { trimmed } else { piece });
    }
    Ok(Made::Safe)
}
