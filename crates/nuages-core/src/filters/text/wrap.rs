//! `wordcount` and `wordwrap`.

use std::iter;

use super::{required_size_arg, wrong_arg};
use crate::{
    filters::{Call, FilterResult, Made},
    python::text::{expand_tabs, is_space, split},
    value::Value,
};

pub fn wordcount(text: &str, _: &Call, _: &mut String) -> FilterResult {
    Ok(Made::Value(Value::Int(split(text).count() as i64)))
}

pub fn wordwrap(text: &str, call: &Call, out: &mut String) -> FilterResult {
    let width = required_size_arg(call)?;
    if width == 0 && !text.is_empty() {
        return Err(wrong_arg(call, "above zero"));
    }
    let mut expanded = String::new();
    for (index, line) in split_lines(text).enumerate() {
        if index > 0 {
            out.push('\n');
        }
        let start = out.len();
        if line.contains('\t') {
            expanded.clear();
            expand_tabs(line, &mut expanded);
            wrap_line(&expanded, width, out);
        } else {
            wrap_line(line, width, out);
        }
        if out.len() == start {
            out.push_str(line);
        }
    }
    if text.ends_with('\n') {
        out.push('\n');
    }
    Ok(Made::Text)
}

/// `str.splitlines()`.
pub fn split_lines(text: &str) -> impl Iterator<Item = &str> {
    let is_break = |c| matches!(c, '\n'..='\r' | '\x1c'..='\x1e' | '\u{85}' | '\u{2028}' | '\u{2029}');
    let mut rest = text;
    iter::from_fn(move || {
        if rest.is_empty() {
            return None;
        }
        let (line, ending) = rest.split_at(rest.find(is_break).unwrap_or(rest.len()));
        rest = ending.strip_prefix("\r\n").or(ending.strip_prefix(is_break)).unwrap_or(ending);
        Some(line)
    })
}

/// A word, or the spaces between two.
#[derive(Clone, Copy)]
struct Chunk {
    start: usize,
    end: usize,
    width: usize,
    is_blank: bool,
}

fn chunks(line: &str) -> impl Iterator<Item = Chunk> {
    line.as_bytes().chunk_by(|&a, &b| (a == b' ') == (b == b' ')).scan(0, |end, bytes| {
        let start = *end;
        *end += bytes.len();
        let text = &line[start..*end];
        Some(Chunk { start, end: *end, width: text.chars().count(), is_blank: text.chars().all(is_space) })
    })
}

/// Python's `textwrap`, never breaking a word.
fn wrap_line(line: &str, width: usize, out: &mut String) {
    let mut chunks = chunks(line).peekable();
    let mut is_first_row = true;
    loop {
        chunks.next_if(|chunk| chunk.is_blank && !is_first_row);
        let Some(first) = chunks.next() else { return };
        let (mut last, mut used) = (first, first.width);
        while let Some(chunk) = chunks.next_if(|chunk| used + chunk.width <= width) {
            (last, used) = (chunk, used + chunk.width);
        }
        let row = &line[first.start..if last.is_blank { last.start } else { last.end }];
        if !row.is_empty() {
            if !is_first_row {
                out.push('\n');
            }
            out.push_str(row);
            is_first_row = false;
        }
    }
}
