//! Bytes to lines of text.

use std::borrow::Cow;
use std::ops::Range;

use encoding_rs::mem::decode_latin1;

use crate::locale::charset::Charset;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LineEnds {
    /// LF, CRLF and CR.
    Any,
    /// LF and CRLF. To gettext, a CR alone is text.
    Gettext,
}

pub(super) struct Line<'a> {
    pub text: Cow<'a, str>,
    /// Where in `text` the first byte was that the charset does not have. From there, a line is read as Latin-1.
    pub misfit: Option<usize>,
    /// Counted from 1.
    pub number: usize,
    /// Its bytes, with its line end.
    pub span: Range<usize>,
}

/// A line that ends in a backslash is joined to the next.
pub(super) fn lines(bytes: &[u8], charset: Charset, ends: LineEnds) -> impl Iterator<Item = Line<'_>> {
    let decoded = spans(bytes, ends).zip(1..).map(move |(span, number)| {
        let bytes = without_end(&bytes[span.clone()]);
        let (text, misfit) = match charset.decode(bytes) {
            Ok(text) => (text, None),
            Err(misfit) => {
                let text = format!("{}{}", misfit.before, decode_latin1(&bytes[misfit.at..]));
                (text.into(), Some(misfit.before.len()))
            }
        };
        Line { text, misfit, number, span }
    });
    let mut decoded = decoded.peekable();
    std::iter::from_fn(move || {
        let mut line = decoded.next()?;
        while line.text.ends_with('\\') {
            let next = decoded.next_if(|next| !(can_follow_comment(&next.text) && is_comment(&line.text)));
            if next.is_none() && is_comment(&line.text) {
                break;
            }
            let text = line.text.to_mut();
            text.pop();
            let Some(next) = next else { break };
            line.misfit = line.misfit.or(next.misfit.map(|at| text.len() + at));
            text.push_str(&next.text);
            line.span.end = next.span.end;
        }
        Some(line)
    })
}

fn spans(bytes: &[u8], ends: LineEnds) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    let long_ends = memchr::memchr_iter(b'\n', bytes).map(|at| at + 1).chain([bytes.len()]);
    let mut long_start = 0;
    let all_ends = long_ends.flat_map(move |end| {
        let from = std::mem::replace(&mut long_start, end);
        let searched = if ends == LineEnds::Any { without_end(&bytes[from..end]) } else { &[] };
        memchr::memchr_iter(b'\r', searched).map(move |at| from + at + 1).chain([end])
    });
    all_ends.map(move |end| std::mem::replace(&mut start, end)..end).filter(|span| !span.is_empty())
}

fn without_end(line: &[u8]) -> &[u8] {
    &line[..line.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1)]
}

/// The fields on a line that starts with `#~`.
pub(super) fn obsolete_part(line: &str) -> Option<&str> {
    line.strip_prefix("#~").map(str::trim_start).filter(|rest| rest.starts_with(['"', 'm']))
}

fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with('#') && obsolete_part(line).is_none()
}

/// gettext joins any line to a comment that ends in a backslash, but nobody means a path such as `C:\` to hide a field.
fn can_follow_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.is_empty() || ["#", "msgid", "msgctxt", "msgstr"].iter().any(|start| line.starts_with(start))
}
