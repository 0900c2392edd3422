//! Entries to bytes. What did not change is copied, and the rest is laid out as gettext's tools do it.

use foldhash::HashMap;

use super::escape::escape;
use super::{Entry, File, Saved};
use crate::locale::charset::Charset;

/// The longest line, where spaces allow.
pub(super) const WIDTH: usize = 79;

/// `entries` in the charset and with the line ends of `old`, unless that charset cannot hold them.
pub(super) fn write_like(old: &File, entries: &[Entry], wrap: bool) -> Option<Vec<u8>> {
    let Saved { byte_order_mark, bytes, charset, is_utf16 } = &old.saved;
    // gettext cannot read UTF-16.
    if *is_utf16 {
        return None;
    }
    let originals: HashMap<_, _> = old.entries.iter().filter_map(|entry| Some((entry.span?.start, entry))).collect();
    let mut out = Output { bytes: Vec::new(), charset: *charset, line_end: line_end_of(bytes) };
    for entry in entries {
        let Some((span, &original)) = entry.span.and_then(|span| Some((span, originals.get(&span.start)?))) else {
            out.separate();
            out.write(&(comments(entry) + &fields(entry, wrap)))?;
            continue;
        };
        if span.gap == 0 {
            out.separate();
        }
        if entry == original {
            out.copy(&bytes[span.gap..span.end]);
            continue;
        }
        out.copy(&bytes[span.gap..span.start]);
        out.write(&comments(entry))?;
        match span.fields.filter(|_| has_same_fields(entry, original)) {
            Some(start) => out.copy(&bytes[start..span.end]),
            None => out.write(&fields(entry, wrap))?,
        }
    }
    match old.tail.span {
        Some(span) if span.gap > 0 => out.copy(&bytes[span.gap..span.end]),
        _ => out.write(&tail(old))?,
    }
    Some([*byte_order_mark, &out.bytes].concat())
}

/// `entries` laid out anew, in UTF-8 with LF.
pub(super) fn write_afresh(old: &File, entries: &[Entry], wrap: bool) -> Vec<u8> {
    let texts: Vec<_> = entries.iter().map(|entry| comments(entry) + &fields(entry, wrap)).collect();
    (texts.join("\n") + &tail(old)).into_bytes()
}

struct Output {
    bytes: Vec<u8>,
    charset: Charset,
    line_end: &'static str,
}

impl Output {
    fn copy(&mut self, lines: &[u8]) {
        // The last line of a file may have had no end.
        if !lines.is_empty() && self.bytes.last().is_some_and(|last| !b"\r\n".contains(last)) {
            self.bytes.extend(self.line_end.bytes());
        }
        self.bytes.extend(lines);
    }

    fn write(&mut self, lines: &str) -> Option<()> {
        self.copy(&self.charset.encode(&lines.replace('\n', self.line_end))?);
        Some(())
    }

    fn separate(&mut self) {
        if !self.bytes.is_empty() {
            self.copy(self.line_end.as_bytes());
        }
    }
}

fn line_end_of(bytes: &[u8]) -> &'static str {
    match memchr::memchr(b'\n', bytes) {
        Some(at) if bytes[..at].ends_with(b"\r") => "\r\n",
        None if bytes.contains(&b'\r') => "\r",
        _ => "\n",
    }
}

fn has_same_fields(a: &Entry, b: &Entry) -> bool {
    (a.obsolete, &a.context, &a.id, &a.plural, &a.translations)
        == (b.obsolete, &b.context, &b.id, &b.plural, &b.translations)
}

fn tail(file: &File) -> String {
    if file.tail.comments.is_empty() { String::new() } else { format!("\n{}", comments(&file.tail)) }
}

fn comments(entry: &Entry) -> String {
    let mut out = String::new();
    for comment in &entry.comments {
        // A comment has no escapes, and a NUL at the start of a file would make it look like UTF-16.
        let comment = comment.replace('\0', "\u{fffd}").replace('\r', " ");
        // gettext wants the earlier ids of an entry to be as obsolete as the entry is.
        match comment.strip_prefix("#|").or_else(|| comment.strip_prefix("#~|")) {
            Some(earlier) => out.extend([if entry.obsolete { "#~|" } else { "#|" }, earlier]),
            None => out.push_str(&comment),
        }
        // A backslash at the very end would join the next line to the comment.
        out.push_str(if comment.ends_with('\\') { " \n" } else { "\n" });
    }
    out
}

fn fields(entry: &Entry, wrap: bool) -> String {
    if entry.is_domain {
        return format!("domain \"{}\"\n", escape(&entry.id));
    }
    let prefix = if entry.obsolete { "#~ " } else { "" };
    let room = if wrap && !entry.has_flag("no-wrap") { WIDTH - prefix.len() - 2 } else { usize::MAX };
    let mut lines = Vec::new();
    let mut add = |keyword: &str, text| lines.extend(field(keyword, text, room));
    if let Some(context) = &entry.context {
        add("msgctxt", context);
    }
    add("msgid", &entry.id);
    match &entry.plural {
        None => add("msgstr", &entry.translations[0]),
        Some(plural) => {
            add("msgid_plural", plural);
            entry.translations.iter().enumerate().for_each(|(index, text)| add(&format!("msgstr[{index}]"), text));
        }
    }
    lines.iter().flat_map(|line| [prefix, line, "\n"]).collect()
}

/// The lines of one field, each with at most `room` characters between its quotes.
fn field(keyword: &str, text: &str, room: usize) -> Vec<String> {
    let lines: Vec<String> = text.split_inclusive('\n').map(escape).collect();
    match &lines[..] {
        [line] if keyword.len() + 1 + line.chars().count() <= room => vec![format!("{keyword} \"{line}\"")],
        _ => {
            let pieces = lines.iter().flat_map(|line| fill(line.split_inclusive(' '), room));
            [format!("{keyword} \"\"")].into_iter().chain(pieces.map(|piece| format!("\"{piece}\""))).collect()
        }
    }
}

/// Joins words into lines of at most `room` characters. A longer word gets a line of its own.
pub(super) fn fill(words: impl Iterator<Item = impl AsRef<str>>, room: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut width = 0;
    for word in words {
        let word = word.as_ref();
        let length = word.chars().count();
        match lines.last_mut() {
            Some(line) if width + length <= room => line.push_str(word),
            _ => {
                lines.push(word.into());
                width = 0;
            }
        }
        width += length;
    }
    lines
}
