//! Reads HTML as `html.parser` of Python 3.13.0 does, quirks included, but in linear time.

mod markup;
mod start_tag;

use markup::Markup;

use super::entities::split_number;
use crate::{
    filters::FilterError,
    python::{
        text::{is_space, last_chars},
        unicode::case::strip_prefix_ignoring_case,
    },
};

pub enum Token<'a> {
    /// Text whose character references are still to be decoded.
    Text(&'a str),
    /// Text that stands for itself: the content of a script, or what only looked like markup.
    Verbatim(&'a str),
    /// A character reference without its semicolon.
    Reference(&'a str),
    Start {
        name: &'a str,
        source: &'a str,
        closes_itself: bool,
    },
    End {
        name: &'a str,
    },
    /// A comment, a declaration or a processing instruction.
    Other,
}

/// The two ways in which Django drives Python's parser.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// References are tokens, and unfinished markup is text.
    Strip,
    /// References stay in their text, and anything unfinished ends the input.
    Truncate,
}

pub struct Parser<'a> {
    html: &'a str,
    at: usize,
    mode: Mode,
    /// Python reads until it is stuck, then once more when it is closed. This marks the second reading.
    is_closing: bool,
    /// The name of the open `script` or `style` element.
    raw_element: Option<&'static str>,
    markup: Markup<'a>,
}

impl<'a> Parser<'a> {
    pub fn new(html: &'a str, mode: Mode) -> Self {
        Self { html, at: 0, mode, is_closing: false, raw_element: None, markup: Markup::new(html) }
    }

    pub fn next_token(&mut self) -> Result<Option<Token<'a>>, FilterError> {
        let rest = &self.html[self.at..];
        if rest.is_empty() {
            return Ok(None);
        }
        if let Some(element) = self.raw_element {
            return Ok(self.raw_text(rest, element));
        }
        let special = match self.mode {
            Mode::Strip => memchr::memchr2(b'<', b'&', rest.as_bytes()),
            Mode::Truncate => memchr::memchr(b'<', rest.as_bytes()),
        };
        Ok(match special {
            Some(0) if rest.starts_with('<') => self.markup()?,
            Some(0) => Some(self.reference(rest)),
            Some(length) => Some(Token::Text(self.take(length))),
            None if self.mode == Mode::Truncate && may_end_in_reference(rest) => None,
            None => Some(Token::Text(self.take(rest.len()))),
        })
    }

    fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.html[self.at - length..self.at]
    }

    fn markup(&mut self) -> Result<Option<Token<'a>>, FilterError> {
        let Some((token, end)) = self.markup.read(self.at)? else {
            if self.mode == Mode::Truncate {
                return Ok(None);
            }
            self.is_closing = true;
            let end = self.markup.give_up(self.at);
            return Ok(Some(Token::Text(self.take(end - self.at))));
        };
        if let Token::Start { name, closes_itself: false, .. } = token {
            self.raw_element = ["script", "style"].into_iter().find(|raw| name.eq_ignore_ascii_case(raw));
        }
        self.at = end;
        Ok(Some(token))
    }

    /// Reads up to the element's end tag. An element that has none loses its content.
    fn raw_text(&mut self, rest: &'a str, element: &'static str) -> Option<Token<'a>> {
        let (start, end) = rest.match_indices("</").find_map(|(start, _)| {
            let after_name = strip_prefix_ignoring_case(rest[start + 2..].trim_start_matches(is_space), element)?;
            Some((start, rest.len() - after_name.trim_start_matches(is_space).strip_prefix('>')?.len()))
        })?;
        if start > 0 {
            return Some(Token::Verbatim(self.take(start)));
        }
        let tag = self.take(end);
        // `</ſcript>` is found by the search, which ignores case, and then turns out to be no tag.
        if tag.contains(|c: char| !c.is_ascii() && !is_space(c)) {
            return Some(Token::Verbatim(tag));
        }
        self.raw_element = None;
        Some(Token::End { name: element })
    }

    fn reference(&mut self, rest: &'a str) -> Token<'a> {
        if let Some(length) = reference_length(rest) {
            let reference = self.take(length);
            self.at += usize::from(rest[length..].starts_with(';'));
            return Token::Reference(reference);
        }
        match rest.as_bytes() {
            [_, b'#', ..] if !self.is_closing && rest.contains(';') => {
                self.is_closing = true;
                Token::Verbatim(self.take(2))
            }
            // Python loses the ampersand of a final "&T".
            [_, letter] if letter.is_ascii_alphabetic() => Token::Verbatim(&self.take(2)[1..]),
            [_, next, ..] if *next == b'#' || next.is_ascii_alphabetic() => Token::Verbatim(self.take(rest.len())),
            _ => Token::Verbatim(self.take(1)),
        }
    }
}

/// The length of the reference that starts `text`. It needs a character after it.
fn reference_length(text: &str) -> Option<usize> {
    if let Some(number) = text.strip_prefix("&#") {
        let (_, _, rest) = split_number(number)?;
        return rest.starts_with(|c: char| !c.is_ascii_hexdigit()).then_some(text.len() - rest.len());
    }
    let name = Some(&text[1..]).filter(|name| name.starts_with(|c: char| c.is_ascii_alphabetic()))?;
    let end = name.find(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '.');
    Some(1 + end.or_else(|| name.rfind(['-', '.']))?)
}

/// Whether Python would hold the last text back, in case the rest of a reference is still to come.
fn may_end_in_reference(text: &str) -> bool {
    last_chars(text, 34).rsplit_once('&').is_some_and(|(_, after)| !after.contains(|c| c == ';' || is_space(c)))
}
