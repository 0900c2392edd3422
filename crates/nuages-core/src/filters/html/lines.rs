//! `linebreaks`, `linebreaksbr` and `linenumbers`.

use std::fmt::Write;

use super::escape::write_input;
use crate::filters::{Call, FilterResult, Made};

/// Writes the text, calling `write_breaks` with the number of line breaks in each run of them.
fn replace_breaks(text: &str, call: &Call, out: &mut String, write_breaks: impl Fn(usize, &mut String)) {
    let mut rest = text;
    while let Some(at) = memchr::memchr2(b'\n', b'\r', rest.as_bytes()) {
        write_input(&rest[..at], call, out);
        rest = &rest[at..];
        let mut count = 0;
        while let Some(after) = rest.strip_prefix("\r\n").or(rest.strip_prefix(['\n', '\r'])) {
            rest = after;
            count += 1;
        }
        write_breaks(count, out);
    }
    write_input(rest, call, out);
}

pub fn linebreaks(text: &str, call: &Call, out: &mut String) -> FilterResult {
    out.push_str("<p>");
    replace_breaks(text, call, out, |count, out| out.push_str(if count == 1 { "<br>" } else { "</p>\n\n<p>" }));
    out.push_str("</p>");
    Ok(Made::Safe)
}

pub fn linebreaksbr(text: &str, call: &Call, out: &mut String) -> FilterResult {
    replace_breaks(text, call, out, |count, out| (0..count).for_each(|_| out.push_str("<br>")));
    Ok(Made::Safe)
}

pub fn linenumbers(text: &str, call: &Call, out: &mut String) -> FilterResult {
    let count = memchr::memchr_iter(b'\n', text.as_bytes()).count() + 1;
    let width = count.ilog10() as usize + 1;
    call.check_size(count.saturating_mul(width + 2))?;
    for (number, line) in (1_usize..).zip(text.split('\n')) {
        if number > 1 {
            out.push('\n');
        }
        let _ = write!(out, "{number:0width$}. ");
        write_input(line, call, out);
    }
    Ok(Made::Safe)
}
