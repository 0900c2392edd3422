//! Splits the contents of a tag into words, keeping quoted text together.

use crate::python::text::{is_space, is_word};

/// The length of the quoted string at the start of `text`, if it is closed.
pub fn quoted_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let quote = *bytes.first().filter(|byte| matches!(byte, b'"' | b'\''))?;
    let mut at = 1;
    while *bytes.get(at)? != quote {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// The text of a quoted string, given with its quotes.
pub fn unquote(quoted: &str) -> String {
    let quote = &quoted[..1];
    quoted[1..quoted.len() - 1].replace(&format!("\\{quote}"), quote).replace("\\\\", "\\")
}

/// The length of the word at the start of `text`. `unclosed` remembers the quotes that nothing closes any more.
fn word_length(text: &str, unclosed: &mut [bool; 2]) -> usize {
    let mut at = 0;
    let mut has_string = false;
    loop {
        at += text[at..].find(|c| is_space(c) || c == '"' || c == '\'').unwrap_or(text.len() - at);
        let Some(quote) = ['"', '\''].iter().position(|&quote| text[at..].starts_with(quote)) else { return at };
        match if unclosed[quote] { None } else { quoted_length(&text[at..]) } {
            Some(length) => at += length,
            None => {
                unclosed[quote] = true;
                return if has_string { at } else { text.find(is_space).unwrap_or(text.len()) };
            }
        }
        has_string = true;
    }
}

/// Django's `Token.split_contents`.
pub fn split_words(contents: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut unclosed = [false; 2];
    let mut rest = contents.trim_start_matches(is_space);
    // Where an open `_("` began, and what closes it.
    let mut translation: Option<(&str, &str)> = None;
    while !rest.is_empty() {
        let length = word_length(rest, &mut unclosed);
        let word = &rest[..length];
        translation = translation.or(match word.get(..3) {
            Some("_(\"") => Some((rest, "\")")),
            Some("_('") => Some((rest, "')")),
            _ => None,
        });
        rest = &rest[length..];
        match translation {
            Some((start, closer)) if word.ends_with(closer) || rest.is_empty() => {
                words.push(&start[..start.len() - rest.len()]);
                translation = None;
            }
            Some(_) => {}
            None => words.push(word),
        }
        rest = rest.trim_start_matches(is_space);
    }
    words
}

/// Splits `name=value`.
pub fn split_keyword(word: &str) -> Option<(&str, &str)> {
    let (name, rest) = word.split_at(word.find(|c| !is_word(c))?);
    let value = rest.strip_prefix('=')?;
    (!name.is_empty() && !value.is_empty()).then_some((name, value))
}

/// Like `split_keyword`, for a name that may be that of an HTML attribute: `hx-get`, `x-on:click.stop`, `@click`.
pub fn split_attribute(word: &str) -> Option<(&str, &str)> {
    let (name, rest) = word.split_at(word.find(|c| !is_word(c) && !matches!(c, '-' | ':' | '.' | '@'))?);
    let value = rest.strip_prefix('=')?;
    (name.contains(is_word) && !value.is_empty()).then_some((name, value))
}

/// Splits off a trailing `as name`.
pub fn split_target<'w, 's>(words: &'w [&'s str]) -> (&'w [&'s str], Option<&'s str>) {
    match words {
        [rest @ .., "as", name] => (rest, Some(name)),
        _ => (words, None),
    }
}
