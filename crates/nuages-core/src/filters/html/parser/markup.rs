//! Reads whatever starts with `<`.

use super::{
    Token,
    start_tag::{StartTags, is_in_tag_name},
};
use crate::{
    filters::FilterError,
    python::text::{first_chars, is_space, strip},
};

/// A token and the place where it ends, or `None` for markup that is never finished.
pub type Reading<'a> = Option<(Token<'a>, usize)>;

/// What has to come before the `>` that ends a construct.
#[derive(Clone, Copy)]
enum Closer {
    Anything,
    TwoDashes,
    OneBracket,
    TwoBrackets,
}

impl Closer {
    fn ends(self, text: &str) -> bool {
        fn before_bracket(text: &str) -> Option<&str> {
            text.trim_end_matches(is_space).strip_suffix(']')
        }
        match self {
            Closer::Anything => true,
            Closer::TwoDashes => text.trim_end_matches(is_space).ends_with("--"),
            Closer::OneBracket => before_bracket(text).is_some(),
            Closer::TwoBrackets => before_bracket(text).and_then(before_bracket).is_some(),
        }
    }
}

pub struct Markup<'a> {
    html: &'a str,
    /// For each `Closer`, whether a search has shown that none is left. No such search is made twice.
    is_missing: [bool; 4],
    start_tags: StartTags<'a>,
}

impl<'a> Markup<'a> {
    pub fn new(html: &'a str) -> Self {
        Self { html, is_missing: [false; 4], start_tags: StartTags::new(html) }
    }

    pub fn read(&mut self, at: usize) -> Result<Reading<'a>, FilterError> {
        Ok(match &self.html.as_bytes()[at + 1..] {
            [] => None,
            [letter, ..] if letter.is_ascii_alphabetic() => self.start_tags.read(at),
            [b'/', ..] => self.end_tag(at + 2),
            [b'!', b'-', b'-', ..] => self.skip(at + 4, Closer::TwoDashes),
            [b'!', b'[', ..] => self.marked_section(at + 3)?,
            [b'!' | b'?', ..] => self.skip(at + 2, Closer::Anything),
            _ => Some((Token::Verbatim("<"), at + 1)),
        })
    }

    /// Where the unfinished markup at `at` ends, once it is taken for text.
    pub fn give_up(&mut self, at: usize) -> usize {
        self.find_end(at, Closer::Anything).unwrap_or_else(|| at + 1 + self.html[at + 1..].find('<').unwrap_or(0))
    }

    fn find_end(&mut self, from: usize, closer: Closer) -> Option<usize> {
        if self.is_missing[closer as usize] {
            return None;
        }
        let rest = &self.html[from..];
        let found = memchr::memchr_iter(b'>', rest.as_bytes()).find(|&at| closer.ends(&rest[..at]));
        self.is_missing[closer as usize] = found.is_none();
        found.map(|at| from + at + 1)
    }

    fn skip(&mut self, from: usize, closer: Closer) -> Reading<'a> {
        Some((Token::Other, self.find_end(from, closer)?))
    }

    fn end_tag(&mut self, from: usize) -> Reading<'a> {
        let end = self.find_end(from, Closer::Anything)?;
        let inside = &self.html[from..end - 1];
        let plain = strip(inside);
        let token = if starts_with_letter(plain) && plain.chars().all(|c| c == ':' || is_in_keyword(c)) {
            Token::End { name: plain }
        } else if starts_with_letter(inside) {
            Token::End { name: &inside[..inside.find(|c| !is_in_tag_name(c)).unwrap_or(inside.len())] }
        } else {
            Token::Other
        };
        Some((token, end))
    }

    /// `<![CDATA[ … ]]>`, `<![if … ]>` and their like.
    fn marked_section(&mut self, from: usize) -> Result<Reading<'a>, FilterError> {
        let rest = &self.html[from..];
        let after = if starts_with_letter(rest) { rest.trim_start_matches(is_in_keyword) } else { rest };
        let keyword = &rest[..rest.len() - after.len()];
        if rest.is_empty() || (!keyword.is_empty() && after.chars().all(is_space)) {
            return Ok(None);
        }
        match keyword.to_ascii_lowercase().as_str() {
            "cdata" | "ignore" | "include" | "rcdata" | "temp" => Ok(self.skip(from, Closer::TwoBrackets)),
            "else" | "endif" | "if" => Ok(self.skip(from, Closer::OneBracket)),
            _ => Err(FilterError::Invalid(format!(
                "the HTML has a marked section of no known kind: {:?}",
                first_chars(&self.html[from - 3..], 20)
            ))),
        }
    }
}

fn starts_with_letter(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
}

fn is_in_keyword(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.')
}
