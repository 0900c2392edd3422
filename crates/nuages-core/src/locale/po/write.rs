//! Entries to text, laid out as gettext's tools do it.

use std::fmt::{self, Display, Formatter};

use super::{Entry, File};

/// The longest line, where spaces allow.
pub(super) const WIDTH: usize = 79;

impl Display for File {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, entry) in self.entries.iter().enumerate() {
            write!(f, "{}{entry}", if index == 0 { "" } else { "\n" })?;
        }
        if !self.trailing_comments.is_empty() {
            writeln!(f, "\n{}", without_nul(&self.trailing_comments.join("\n")))?;
        }
        Ok(())
    }
}

impl Display for Entry {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for comment in self.comments.iter().map(|comment| without_nul(comment)) {
            // gettext wants the earlier ids of an entry to be as obsolete as the entry is.
            match comment.strip_prefix("#|").or_else(|| comment.strip_prefix("#~|")) {
                Some(earlier) => writeln!(f, "{}{earlier}", if self.obsolete { "#~|" } else { "#|" })?,
                None => writeln!(f, "{comment}")?,
            }
        }
        let mut field = |keyword: &str, text| write_field(f, if self.obsolete { "#~ " } else { "" }, keyword, text);
        if let Some(context) = &self.context {
            field("msgctxt", context)?;
        }
        field("msgid", &self.id)?;
        let Some(plural) = &self.plural else { return field("msgstr", &self.translations[0]) };
        field("msgid_plural", plural)?;
        self.translations.iter().enumerate().try_for_each(|(index, text)| field(&format!("msgstr[{index}]"), text))
    }
}

/// A comment has no escapes, and a NUL at the start of a file would make it look like UTF-16.
fn without_nul(comment: &str) -> String {
    comment.replace('\0', "\u{fffd}")
}

fn write_field(f: &mut Formatter<'_>, prefix: &str, keyword: &str, text: &str) -> fmt::Result {
    let room = WIDTH - prefix.len() - 2;
    let lines: Vec<String> = text.split_inclusive('\n').map(escape).collect();
    match &lines[..] {
        [] => return writeln!(f, "{prefix}{keyword} \"\""),
        [line] if keyword.len() + 1 + line.chars().count() <= room => {
            return writeln!(f, "{prefix}{keyword} \"{line}\"");
        }
        _ => writeln!(f, "{prefix}{keyword} \"\"")?,
    }
    let mut pieces = lines.iter().flat_map(|line| fill(line.split_inclusive(' '), room));
    pieces.try_for_each(|piece| writeln!(f, "{prefix}\"{piece}\""))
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

pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\n' => escaped.push_str("\\n"),
            '\t' => escaped.push_str("\\t"),
            '\r' => escaped.push_str("\\r"),
            '\\' | '"' => escaped.extend(['\\', c]),
            '\0'..' ' => escaped.push_str(&format!("\\{:03o}", u32::from(c))),
            _ => escaped.push(c),
        }
    }
    escaped
}
