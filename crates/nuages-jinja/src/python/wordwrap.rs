//! `wordwrap`, which breaks lines where Python's `textwrap` does.

use minijinja::{State, Value};
use nuages_core::filters::text::split_lines;
use nuages_core::python::text::{first_chars, is_word};

use super::Outcome;
use super::arguments::{bind, flag_or, is_given, size_or, string};
use super::markup::Text;
use crate::fault::invalid;
use crate::session;

struct Wrapper {
    width: usize,
    breaks_long_words: bool,
    breaks_on_hyphens: bool,
}

pub fn wordwrap(state: &mut State, args: &[Value]) -> Outcome {
    let [value, width, long_words, newline, hyphens] =
        bind(args, ["", "width", "break_long_words", "wrapstring", "break_on_hyphens"])?;
    let wrapper = Wrapper {
        width: size_or(&width, 79)?,
        breaks_long_words: flag_or(&long_words, true),
        breaks_on_hyphens: flag_or(&hyphens, true),
    };
    if wrapper.width == 0 {
        return Err(invalid("wordwrap needs a width above zero"));
    }
    let text = Text::of(state, &value)?;
    let rows: Vec<&str> = split_lines(&text).flat_map(|line| wrapper.wrap(line)).collect();
    let newline = if is_given(&newline) { newline } else { Value::from("\n") };
    session::check_size(string(&newline)?.len().saturating_mul(rows.len()))?;
    newline.call_method(state, "join", &[rows.into_iter().map(Value::from).collect()])
}

fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

/// Whether a word may be broken between `before` and `after`: after a hyphen between letters, or around a dash.
fn breaks_between(before: &str, after: &str) -> bool {
    let is_letter = |c: Option<char>| c.is_some_and(|c| is_word(c) && !c.is_numeric());
    let ends_word = |c: char| is_word(c) || "!\"'&.,?".contains(c);
    let Some(stem) = before.strip_suffix('-') else {
        return before.ends_with(ends_word)
            && after.starts_with("--")
            && after.trim_start_matches('-').starts_with(is_word);
    };
    if stem.ends_with('-') {
        return after.starts_with(is_word) && stem.trim_end_matches('-').ends_with(ends_word);
    }
    let has_two_letters = |side: &mut dyn Iterator<Item = char>| {
        is_letter(side.next()) && is_letter(side.next().and_then(|c| if c == '-' { side.next() } else { Some(c) }))
    };
    has_two_letters(&mut stem.chars().rev()) && has_two_letters(&mut after.chars())
}

impl Wrapper {
    /// The words and the runs of spaces, last first, each with its width.
    fn chunks<'a>(&self, line: &'a str) -> Vec<(&'a str, usize)> {
        let (mut chunks, mut end) = (Vec::new(), line.len());
        for (at, c) in line.char_indices().rev() {
            let (before, after) = line.split_at(at);
            let changes_kind = before.ends_with(is_blank) != is_blank(c);
            if at == 0 || changes_kind || (self.breaks_on_hyphens && breaks_between(before, after)) {
                chunks.push((&line[at..end], line[at..end].chars().count()));
                end = at;
            }
        }
        chunks
    }

    /// The start of a word that is wider than any row, for a row with `room` left.
    fn head<'a>(&self, word: &'a str, room: usize) -> &'a str {
        let head = first_chars(word, room);
        match head.rfind('-') {
            Some(at) if self.breaks_on_hyphens && head[..at].contains(|c| c != '-') => &head[..=at],
            _ => head,
        }
    }

    fn wrap<'a>(&self, line: &'a str) -> Vec<&'a str> {
        let (mut chunks, mut rows, mut end) = (self.chunks(line), Vec::new(), 0);
        while !chunks.is_empty() {
            end += chunks
                .pop_if(|(chunk, _)| !rows.is_empty() && chunk.starts_with(is_blank))
                .map_or(0, |(gap, _)| gap.len());
            let (start, mut room, mut last) = (end, self.width, "");
            while let Some((chunk, width)) = chunks.pop_if(|(_, width)| *width <= room) {
                (end, room, last) = (end + chunk.len(), room - width, chunk);
            }
            if let Some((word, width)) = chunks.pop_if(|(_, width)| *width > self.width) {
                let head = if self.breaks_long_words {
                    self.head(word, room)
                } else if end == start {
                    word
                } else {
                    ""
                };
                if head.len() < word.len() {
                    chunks.push((&word[head.len()..], width - head.chars().count()));
                }
                if self.breaks_long_words || end == start {
                    (end, last) = (end + head.len(), head);
                }
            }
            let row = &line[start..end - if last.starts_with(is_blank) { last.len() } else { 0 }];
            rows.extend(Some(row).filter(|row| !row.is_empty()));
        }
        if rows.is_empty() { vec![""] } else { rows }
    }
}
