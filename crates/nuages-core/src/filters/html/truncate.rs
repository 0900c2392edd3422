//! `truncatechars_html` and `truncatewords_html`.

use std::borrow::Cow;

use super::{
    entities::unescape,
    escape_html,
    parser::{Mode, Parser, Token},
};
use crate::{
    filters::{
        Call, FilterResult, Made,
        text::truncate::{Ellipsis, with_length},
    },
    python::{
        text::{first_chars, is_space, split},
        unicode::{case, normalize::nfc},
    },
};

const VOID_ELEMENTS: [&str; 16] = [
    "area", "base", "br", "col", "embed", "frame", "hr", "img", "input", "link", "meta", "param", "source", "spacer",
    "track", "wbr",
];

/// Whether there is room for more after a piece of text.
enum Room {
    Left,
    Spent,
}

/// The name in lower case, unless the element is one that has no end tag.
fn closable(name: &str) -> Option<Cow<'_, str>> {
    let mut name = Cow::Borrowed(name);
    if !name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit()) {
        let mut lowered = String::new();
        case::lower(&name, &mut lowered);
        name = Cow::Owned(lowered);
    }
    (!VOID_ELEMENTS.contains(&&*name)).then_some(name)
}

/// Copies tags, and gives the text between them to `write_text` until it has no room. Then closes what is open.
fn truncate(html: &str, out: &mut String, mut write_text: impl FnMut(&str, &mut String) -> Room) -> FilterResult {
    let mut parser = Parser::new(html, Mode::Truncate);
    let mut open = Vec::new();
    while let Some(token) = parser.next_token()? {
        let text = match token {
            Token::Text(text) | Token::Reference(text) => unescape(text),
            Token::Verbatim(text) => Cow::Borrowed(text),
            Token::Start { name, source, closes_itself } => {
                out.push_str(source);
                match closable(name) {
                    Some(name) if closes_itself => out.extend(["</", &name, ">"]),
                    name => open.extend(name),
                }
                continue;
            }
            Token::End { name } => {
                if let Some(name) = closable(name) {
                    out.extend(["</", &name, ">"]);
                    open.pop_if(|innermost| *innermost == name);
                }
                continue;
            }
            Token::Other => continue,
        };
        if let Room::Spent = write_text(&text, out) {
            open.iter().rev().for_each(|name| out.extend(["</", name, ">"]));
            break;
        }
    }
    Ok(Made::Text)
}

/// Puts the mark on what was written from `start` on.
fn mark_from(start: usize, ellipsis: Ellipsis, out: &mut String) -> Room {
    let kept = out.split_off(start);
    ellipsis.mark(&kept, |piece| out.push_str(piece));
    Room::Spent
}

pub fn truncatechars_html(text: &str, call: &Call, out: &mut String) -> FilterResult {
    with_length(call, |length| {
        let html = nfc(text);
        let ellipsis = Ellipsis::translated(call);
        let room = ellipsis.room(length);
        let html_chars = html.chars().count();
        let (mut read, mut counted_bytes, mut written_chars) = (0, 0, 0);
        truncate(&html, out, |text, out| {
            let start = out.len();
            written_chars += out[counted_bytes..].chars().count();
            counted_bytes = start;
            let (before, count) = (read, text.chars().count());
            read += count;
            // Text that ends the input at exactly the length needs no room for a mark.
            if read == length && written_chars + count == html_chars {
                escape_html(text, out);
                return Room::Spent;
            }
            escape_html(first_chars(text, room - before), out);
            if read > room { mark_from(start, ellipsis, out) } else { Room::Left }
        })
    })
}

pub fn truncatewords_html(text: &str, call: &Call, out: &mut String) -> FilterResult {
    with_length(call, |mut room| {
        truncate(text, out, |text, out| {
            let start = out.len();
            if room == 0 {
                return mark_from(start, Ellipsis::AFTER_WORDS, out);
            }
            // Outer spaces belong to the first and last words, and text with no word counts as one.
            let from_first_word = text.trim_start_matches(is_space);
            out.push_str(&text[..text.len() - from_first_word.len()]);
            room -= 1;
            for (index, word) in split(from_first_word).enumerate() {
                if index > 0 {
                    if room == 0 {
                        return mark_from(start, Ellipsis::AFTER_WORDS, out);
                    }
                    room -= 1;
                    out.push(' ');
                }
                escape_html(word, out);
            }
            out.push_str(&from_first_word[from_first_word.trim_end_matches(is_space).len()..]);
            Room::Left
        })
    })
}
