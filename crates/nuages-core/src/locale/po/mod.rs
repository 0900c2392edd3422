//! gettext's text format, with everything that a rewrite has to keep.

mod comments;
mod escape;
mod header;
mod lines;
mod merge;
mod places;
mod read;
mod write;

pub use header::{header_field, plural_setting};
pub use merge::{MergeOptions, Merged, Source, merge};
pub use places::{Locations, Place, Templates};
pub use read::parse;

use std::borrow::Cow;

use super::charset::Charset;

pub struct File<'a> {
    pub entries: Vec<Entry>,
    /// An entry with no fields: the comment lines after the last real one.
    tail: Entry,
    saved: Saved<'a>,
}

/// A file as it was saved.
struct Saved<'a> {
    byte_order_mark: &'a [u8],
    /// What follows the mark.
    bytes: Cow<'a, [u8]>,
    charset: Charset,
    /// If so, `bytes` are its text in UTF-8.
    is_utf16: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    /// Whole comment lines of every kind, each from its `#`.
    pub comments: Vec<String>,
    pub context: Option<String>,
    pub id: String,
    pub plural: Option<String>,
    /// `msgstr`, or each `msgstr[n]`. Never empty.
    pub translations: Vec<String>,
    pub obsolete: bool,
    /// Whether it is only the line `domain "ID"`. That means nothing to Django, which compiles a file to one catalog.
    pub is_domain: bool,
    /// Where its first keyword is.
    pub line: usize,
    /// None for a new entry, and for one that shares a line with another.
    span: Option<Span>,
}

/// Offsets of whole lines in the saved bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Span {
    /// The blank lines before the entry.
    gap: usize,
    start: usize,
    /// What follows the comments, unless comments are mixed into it.
    fields: Option<usize>,
    end: usize,
}

impl Entry {
    pub fn is_header(&self) -> bool {
        self.id.is_empty() && self.context.is_none() && !self.obsolete && !self.is_domain
    }

    /// Whether it is a message, and not obsolete.
    pub fn is_active(&self) -> bool {
        !self.obsolete && !self.is_domain && !self.is_header()
    }

    pub fn is_translated(&self) -> bool {
        self.translations.iter().any(|text| !text.is_empty())
    }

    pub fn has_flag(&self, name: &str) -> bool {
        self.comments.iter().flat_map(|comment| comments::flags(comment)).any(|flag| flag == name)
    }
}
