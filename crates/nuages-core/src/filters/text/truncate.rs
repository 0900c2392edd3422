//! `truncatechars` and `truncatewords`, and the marks that end truncated text.

use std::borrow::Cow;

use super::size_arg;
use crate::{
    filters::{Call, FilterResult, Made},
    python::{
        text::{is_ascii, split},
        unicode::normalize::{is_combining, nfc},
    },
};

const PLACEHOLDER: &str = "%(truncated_text)s";
const ENGLISH: &str = "%(truncated_text)s…";

/// What shows that text was cut: a format that holds `PLACEHOLDER`, or else a suffix.
#[derive(Clone, Copy)]
pub struct Ellipsis<'a>(&'a str);

impl<'a> Ellipsis<'a> {
    pub const AFTER_WORDS: Self = Self(" …");

    pub fn translated(call: &Call<'a>) -> Self {
        Self(call.settings.locale.translate(Some("String to return when truncating text"), ENGLISH))
    }

    /// Emits the pieces of `kept` with its mark.
    pub fn mark(self, kept: &str, mut emit: impl FnMut(&str)) {
        if let Some(suffix) = self.0.strip_prefix(PLACEHOLDER).filter(|suffix| !suffix.contains('%')) {
            emit(kept);
            emit(suffix);
        } else if self.0.contains(PLACEHOLDER) {
            let mut rest = self.0;
            while let Some(at) = rest.find('%') {
                emit(&rest[..at]);
                let directive = &rest[at..];
                emit(if directive.starts_with(PLACEHOLDER) { kept } else { "%" });
                rest = directive.strip_prefix(PLACEHOLDER).or(directive.strip_prefix("%%")).unwrap_or(&directive[1..]);
            }
            emit(rest);
        } else {
            emit(kept);
            emit(self.suffix_for(kept));
        }
    }

    fn suffix_for(self, kept: &str) -> &'a str {
        if kept.ends_with(self.0) { "" } else { self.0 }
    }

    /// How many of `length` characters the mark leaves for the text.
    pub fn room(self, length: usize) -> usize {
        if self.0 == ENGLISH {
            return length.saturating_sub(1);
        }
        let mut width = 0;
        self.mark("", |piece| width += piece.chars().filter(|&c| !is_combining(c)).count());
        length.saturating_sub(width)
    }
}

/// Runs `truncate` with the length that the argument gives, if that is above zero.
pub fn with_length(call: &Call, truncate: impl FnOnce(usize) -> FilterResult) -> FilterResult {
    match size_arg(call)? {
        None => Ok(Made::Same),
        Some(0) => Ok(Made::Text),
        Some(length) => truncate(length),
    }
}

fn starts_with_more_ascii_than(text: &str, count: usize) -> bool {
    text.as_bytes().get(..=count).is_some_and(is_ascii)
}

/// Where the character after the first `count` starts. Combining characters do not count.
fn cut_point(text: &str, count: usize) -> Option<usize> {
    text.char_indices().filter(|&(_, c)| !is_combining(c)).nth(count).map(|(at, _)| at)
}

pub fn truncatechars(text: &str, call: &Call, out: &mut String) -> FilterResult {
    with_length(call, |length| {
        // Normalising cannot move a cut that falls among ASCII characters, so the rest need not be read.
        if starts_with_more_ascii_than(text, length) {
            let ellipsis = Ellipsis::translated(call);
            ellipsis.mark(&text[..ellipsis.room(length)], |piece| out.push_str(piece));
            return Ok(Made::Text);
        }
        if text.len() <= length && is_ascii(text.as_bytes()) {
            return Ok(Made::Same);
        }
        let text = nfc(text);
        if cut_point(&text, length).is_some() {
            let ellipsis = Ellipsis::translated(call);
            let end = cut_point(&text, ellipsis.room(length)).unwrap_or(0);
            ellipsis.mark(&text[..end], |piece| out.push_str(piece));
        } else if let Cow::Owned(normalized) = &text {
            out.push_str(normalized);
        } else {
            return Ok(Made::Same);
        }
        Ok(Made::Text)
    })
}

pub fn truncatewords(text: &str, call: &Call, out: &mut String) -> FilterResult {
    with_length(call, |length| {
        let mut words = split(text);
        for word in words.by_ref().take(length) {
            if !out.is_empty() {
                out.push(' ');
            }
            out.push_str(word);
        }
        if words.next().is_some() {
            out.push_str(Ellipsis::AFTER_WORDS.suffix_for(out));
        }
        Ok(Made::Text)
    })
}

#[cfg(test)]
mod tests {
    use super::Ellipsis;

    #[test]
    fn a_translation_may_be_a_format_or_a_suffix() {
        for (translation, expected, room) in [
            ("%(truncated_text)s...", "abc...", 7),
            ("«%(truncated_text)s» 5%%", "«abc» 5%", 5),
            (" e\u{301}tc", "abc e\u{301}tc", 6),
            ("bc", "abc", 8),
            ("%(truncated_text)s (and so on)", "abc (and so on)", 0),
        ] {
            let mut out = String::new();
            Ellipsis(translation).mark("abc", |piece| out.push_str(piece));
            assert_eq!((out.as_str(), Ellipsis(translation).room(10)), (expected, room));
        }
    }
}
