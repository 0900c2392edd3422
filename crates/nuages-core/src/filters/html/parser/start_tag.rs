//! Finds the end of a start tag, with the results of Python's tolerant regular expressions.

use super::{Token, markup::Reading};
use crate::python::text::is_space;

/// The parts of a tag that can hold a `<`. What follows any of them is read the same way, whatever came before.
#[derive(Clone, Copy)]
enum Part {
    TagName,
    AttributeName,
    BareValue,
    SingleQuoted,
    DoubleQuoted,
}

pub fn is_in_tag_name(c: char) -> bool {
    !matches!(c, '\t' | '\n' | '\r' | '\x0c' | ' ' | '/' | '>' | '\0')
}

pub struct StartTags<'a> {
    html: &'a str,
    /// For each `<`, a bit for each `Part` in which it was passed; empty until a tag turns out unfinished.
    /// Only an unfinished tag is read over again, so a tag that meets an earlier one's track is unfinished too.
    /// Stopping there keeps thousands of them from each being read to the end of the input.
    tracks: Vec<u8>,
}

impl<'a> StartTags<'a> {
    pub fn new(html: &'a str) -> Self {
        Self { html, tracks: Vec::new() }
    }

    pub fn read(&mut self, start: usize) -> Reading<'a> {
        let reading = self.tag(start);
        if reading.is_none() {
            self.tracks.resize(self.html.len(), 0);
        }
        reading
    }

    fn tag(&mut self, start: usize) -> Reading<'a> {
        let html = self.html;
        let name_end = self.pass(start + 1, Part::TagName, is_in_tag_name)?;
        let mut at = self.pass_separators(name_end);
        while html[..at].ends_with(|c| matches!(c, '\'' | '"' | '/') || is_space(c))
            && html[at..].starts_with(|c| c != '/' && c != '>')
        {
            let first = at + usize::from(html[at..].starts_with('='));
            at = self.pass(first, Part::AttributeName, |c| !matches!(c, '/' | '=' | '>') && !is_space(c))?;
            at = self.pass_value(at)?;
            at = self.pass_separators(at);
        }
        let (end, closes_itself) = match html.as_bytes().get(at)? {
            b'>' => (at + 1, false),
            b'/' => (at + 2, true),
            b'=' => return None,
            _ => return Some((Token::Verbatim(&html[start..at]), at)),
        };
        Some((Token::Start { name: &html[start + 1..name_end], source: &html[start..end], closes_itself }, end))
    }

    /// Passes `= value`, if that follows.
    fn pass_value(&mut self, name_end: usize) -> Option<usize> {
        let signs = self.skip(name_end, is_space);
        let signs_end = self.skip(signs, |c| c == '=');
        if signs_end == signs {
            return Some(name_end);
        }
        let value = self.skip(signs_end, is_space);
        let (quote, part) = match self.html.as_bytes().get(value) {
            Some(b'\'') => ('\'', Part::SingleQuoted),
            Some(b'"') => ('"', Part::DoubleQuoted),
            _ => return self.pass_bare_value(value),
        };
        if self.html[value + 1..].contains(quote) {
            return Some(self.pass(value + 1, part, |c| c != quote)? + 1);
        }
        // The quote is never closed, and the regular expression takes back what it can.
        if value > signs_end {
            Some(value)
        } else if signs_end - signs > 1 {
            self.pass_bare_value(value)
        } else {
            Some(name_end)
        }
    }

    fn pass_bare_value(&mut self, from: usize) -> Option<usize> {
        self.pass(from, Part::BareValue, |c| c != '>' && !is_space(c))
    }

    /// Passes spaces and slashes, but not the slash of `/>`.
    fn pass_separators(&self, from: usize) -> usize {
        let end = self.skip(from, |c| c == '/' || is_space(c));
        end - usize::from(self.html[from..end].ends_with('/') && self.html[end..].starts_with('>'))
    }

    fn skip(&self, from: usize, belongs: impl Fn(char) -> bool) -> usize {
        self.html.len() - self.html[from..].trim_start_matches(belongs).len()
    }

    /// Like `skip`, but leaves a track, and gives `None` on meeting one.
    fn pass(&mut self, mut at: usize, part: Part, belongs: impl Fn(char) -> bool) -> Option<usize> {
        loop {
            at = self.skip(at, |c| c != '<' && belongs(c));
            if !self.html[at..].starts_with('<') {
                return Some(at);
            }
            if let Some(track) = self.tracks.get_mut(at) {
                let bit = 1 << part as u8;
                if *track & bit != 0 {
                    return None;
                }
                *track |= bit;
            }
            at += 1;
        }
    }
}
