//! gettext's text format, with everything that a rewrite has to keep.

mod merge;
mod read;
mod write;

pub use merge::{MergeOptions, Source, merge};
pub use read::parse;

#[derive(Debug, Default)]
pub struct File {
    pub entries: Vec<Entry>,
    /// Comment lines after the last entry.
    pub trailing_comments: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Entry {
    /// Whole comment lines of every kind, each from its `#`.
    pub comments: Vec<String>,
    pub context: Option<String>,
    pub id: String,
    pub plural: Option<String>,
    /// `msgstr`, or each `msgstr[n]`. Never empty.
    pub translations: Vec<String>,
    pub obsolete: bool,
    /// Where its first keyword is.
    pub line: usize,
}

impl Entry {
    pub fn is_header(&self) -> bool {
        self.id.is_empty() && self.context.is_none() && !self.obsolete
    }

    pub fn is_translated(&self) -> bool {
        self.translations.iter().any(|text| !text.is_empty())
    }

    pub fn flags(&self) -> impl Iterator<Item = &str> {
        let lines = self.comments.iter().filter_map(|comment| comment.strip_prefix("#,"));
        lines.flat_map(|line| line.split(',')).map(str::trim).filter(|flag| !flag.is_empty())
    }

    pub fn has_flag(&self, name: &str) -> bool {
        self.flags().any(|flag| flag == name)
    }
}

/// The value of a `Name: value` line in a catalog's header. The last one counts.
pub fn header_field<'a>(header: &'a str, name: &str) -> Option<&'a str> {
    let mut fields = header.lines().rev().filter_map(|line| line.split_once(':'));
    fields.find(|(key, _)| key.trim().eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
}

/// The value of `nplurals` or `plural` in a header's `Plural-Forms` field.
pub fn plural_setting<'a>(header: &'a str, name: &str) -> Option<&'a str> {
    let mut settings = header_field(header, "Plural-Forms")?.split(';').filter_map(|setting| setting.split_once('='));
    settings.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
}
