//! Bytes to entries.

use std::borrow::Cow;
use std::mem::take;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::escape::{UNCLOSED, unescape};
use super::lines::{Line, LineEnds, lines, obsolete_part};
use super::{Entry, File, Saved, Span, header_field};
use crate::locale::CatalogError;
use crate::locale::charset::Charset;

pub fn parse(bytes: &[u8]) -> Result<File<'_>, CatalogError> {
    parse_with(bytes, LineEnds::Any).or_else(|error| parse_with(bytes, LineEnds::Gettext).map_err(|_| error))
}

fn parse_with(bytes: &[u8], ends: LineEnds) -> Result<File<'_>, CatalogError> {
    let saved = open(bytes, ends)?;
    let mut parser = Parser::new(saved.charset);
    for line in lines(&saved.bytes, saved.charset, ends) {
        parser.read_line(&line)?;
    }
    parser.finish(saved.bytes.len())?;
    Ok(File { entries: parser.entries, tail: parser.entry, saved })
}

/// A byte-order mark outranks the header, which editors do not update.
fn open(bytes: &[u8], ends: LineEnds) -> Result<Saved<'_>, CatalogError> {
    let (encoding, mark) = match (Encoding::for_bom(bytes), bytes) {
        (Some(found), _) => found,
        (None, [0, 1..=127, ..]) => (UTF_16BE, 0),
        (None, [1..=127, 0, ..]) => (UTF_16LE, 0),
        (None, _) => {
            let charset = declared_charset(bytes, ends)?;
            return Ok(Saved { byte_order_mark: &[], bytes: bytes.into(), charset, is_utf16: false });
        }
    };
    let (byte_order_mark, bytes) = bytes.split_at(mark);
    let is_utf16 = encoding != UTF_8;
    let bytes = if is_utf16 { to_utf8(bytes, Charset::Other(encoding))?.into() } else { bytes.into() };
    Ok(Saved { byte_order_mark, bytes, charset: Charset::UTF_8, is_utf16 })
}

fn to_utf8(bytes: &[u8], charset: Charset) -> Result<Vec<u8>, CatalogError> {
    match charset.decode(bytes) {
        Ok(text) => Ok(text.into_owned().into_bytes()),
        Err(misfit) => Err(CatalogError::at(misfit.before.split('\n').count(), not_valid(charset))),
    }
}

fn not_valid(charset: Charset) -> String {
    let advice = "save the file as UTF-8 and say charset=UTF-8 in its Content-Type header";
    format!("the text is not valid {}; {advice}", charset.name())
}

/// Reads as far as the header with a charset that accepts any byte. Faults are left for the real reading to report.
fn declared_charset(bytes: &[u8], ends: LineEnds) -> Result<Charset, CatalogError> {
    let mut parser = Parser::new(Charset::Latin1);
    for line in lines(bytes, Charset::Latin1, ends) {
        let _ = parser.read_line(&line);
        if parser.entries.last().is_some_and(Entry::is_header) {
            break;
        }
    }
    let last = [parser.entries.last(), Some(&parser.entry)];
    let Some(header) = last.into_iter().flatten().find(|entry| entry.is_header()) else { return Ok(Charset::UTF_8) };
    let content_type = header.translations.first().and_then(|text| header_field(text, "Content-Type"));
    Charset::declared_in(content_type.unwrap_or("").as_bytes()).map_err(|why| CatalogError::at(header.line, why))
}

/// The keyword that the next string continues.
#[derive(Clone, Copy, PartialEq)]
enum Field {
    None,
    Domain,
    Context,
    Id,
    Plural,
    Translation,
}

struct Parser {
    charset: Charset,
    entries: Vec<Entry>,
    entry: Entry,
    field: Field,
    /// The latest run of escapes, as bytes in the file's charset. One character's may be split over several strings.
    escaped: Vec<u8>,
    escaped_line: usize,
    /// Where the last line that was not blank ended.
    read_to: usize,
}

impl Parser {
    fn new(charset: Charset) -> Self {
        let (entries, entry, escaped) = Default::default();
        Self { charset, entries, entry, field: Field::None, escaped, escaped_line: 0, read_to: 0 }
    }

    /// Leaves what follows the last entry in `entry`.
    fn finish(&mut self, end: usize) -> Result<(), CatalogError> {
        self.end_entry()?;
        if self.field != Field::None {
            return Err(CatalogError::at(self.entry.line, "the entry has no msgstr"));
        }
        self.extend_span(end, end);
        Ok(())
    }

    fn end_entry(&mut self) -> Result<(), CatalogError> {
        self.end_escapes()?;
        if matches!(self.field, Field::Translation | Field::Domain) {
            self.entries.push(take(&mut self.entry));
            self.field = Field::None;
        }
        Ok(())
    }

    /// Adds a line to the current entry's span. Call it before the entry gets anything from that line.
    fn extend_span(&mut self, start: usize, end: usize) {
        if self.field != Field::None || !self.entry.comments.is_empty() {
            self.entry.span = self.entry.span.map(|span| Span { end, ..span });
        } else if start >= self.read_to {
            self.entry.span = Some(Span { gap: self.read_to, start, fields: None, end });
        } else if let Some(sharer) = self.entries.last_mut() {
            sharer.span = None;
        }
        self.read_to = end;
    }

    fn read_line(&mut self, line: &Line) -> Result<(), CatalogError> {
        // Joined files leave a byte-order mark in the middle, and DOS editors a Ctrl-Z at the end.
        let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}' || c == '\x1a';
        let whole = line.text.trim_end_matches(is_blank);
        let text = whole.trim_start_matches(is_blank);
        let obsolete = obsolete_part(text);
        let mut rest = obsolete.unwrap_or(text);
        let mut was_header = true;
        let mut read = Ok(());
        while read.is_ok() && !rest.is_empty() && !rest.starts_with('#') {
            read = match rest.strip_prefix('"') {
                Some(string) => self.read_string(string, line),
                None => self.read_keyword(rest, obsolete.is_some(), line),
            }
            .map(|after| rest = after.trim_start());
            was_header &= self.entry.is_header();
        }
        // msgfmt does not check the charset of comments, nor of the header that declares it.
        let checked = if read.is_ok() { whole.len() - rest.len() } else { whole.len() };
        if line.misfit.is_some_and(|at| at < checked) && !(was_header && read.is_ok()) {
            return Err(CatalogError::at(line.number, not_valid(self.charset)));
        }
        read?;
        if rest.is_empty() { Ok(()) } else { self.read_comment(rest, line) }
    }

    fn read_comment(&mut self, text: &str, line: &Line) -> Result<(), CatalogError> {
        self.end_entry()?;
        self.extend_span(line.span.start, line.span.end);
        self.entry.span = self.entry.span.map(|span| Span { fields: None, ..span });
        // Comments are written on lines of their own, where this one would start an obsolete entry.
        self.entry.comments.push(if obsolete_part(text).is_some() { format!("# {text}") } else { text.into() });
        Ok(())
    }

    fn read_keyword<'a>(&mut self, text: &'a str, obsolete: bool, line: &Line) -> Result<&'a str, CatalogError> {
        let (word, rest) = text.split_at(text.find('"').unwrap_or(text.len()));
        let word = word.trim_end();
        self.end_escapes()?;
        if matches!(word, "msgctxt" | "msgid" | "domain") {
            self.end_entry()?;
        }
        self.extend_span(line.span.start, line.span.end);
        let entry = &mut self.entry;
        if self.field == Field::None {
            entry.line = line.number;
            entry.obsolete = obsolete;
            entry.span = entry.span.map(|span| Span { fields: Some(line.span.start), ..span });
        }
        let form = word.strip_prefix("msgstr").and_then(|rest| rest.trim_start().strip_prefix('[')?.strip_suffix(']'));
        let is_next_form = form.is_some_and(|form| form.trim().parse() == Ok(entry.translations.len()));
        self.field = match (word, self.field) {
            ("domain", Field::None) => Field::Domain,
            ("msgctxt", Field::None) => Field::Context,
            ("msgid", Field::None | Field::Context) => Field::Id,
            ("msgid_plural", Field::Id) => Field::Plural,
            ("msgstr", Field::Id) => Field::Translation,
            _ if is_next_form && entry.plural.is_some() => Field::Translation,
            _ => return Err(CatalogError::at(line.number, self.unexpected(word))),
        };
        entry.is_domain = self.field == Field::Domain;
        match self.field {
            Field::Context => entry.context = Some(String::new()),
            Field::Plural => entry.plural = Some(String::new()),
            Field::Translation | Field::Domain => entry.translations.push(String::new()),
            Field::None | Field::Id => {}
        }
        Ok(rest)
    }

    fn unexpected(&self, found: &str) -> String {
        let expected: Cow<str> = match self.field {
            _ if self.entry.plural.is_some() => format!("msgstr[{}]", self.entry.translations.len()).into(),
            Field::Id => "msgstr or msgid_plural".into(),
            _ => "msgid".into(),
        };
        let found: String = found.chars().take(40).collect();
        format!("expected {expected} and a string in straight double quotes, but found '{found}'")
    }

    /// Adds the string that `text` starts inside to the current field, and returns what follows it.
    fn read_string<'a>(&mut self, mut text: &'a str, line: &Line) -> Result<&'a str, CatalogError> {
        if self.field == Field::None {
            return Err(CatalogError::at(line.number, "this string follows no msgid or msgstr"));
        }
        self.extend_span(line.span.start, line.span.end);
        loop {
            let stop = memchr::memchr2(b'"', b'\\', text.as_bytes());
            let (plain, rest) = text.split_at(stop.ok_or_else(|| CatalogError::at(line.number, UNCLOSED))?);
            if !plain.is_empty() {
                self.end_escapes()?;
                self.push(plain);
            }
            let Some(escape) = rest.strip_prefix('\\') else { return Ok(&rest[1..]) };
            let (byte, length) = unescape(escape).map_err(|why| CatalogError::at(line.number, why))?;
            if byte.is_ascii() && self.escaped.is_empty() {
                self.push(char::from(byte).encode_utf8(&mut [0]));
            } else {
                self.escaped.push(byte);
                self.escaped_line = line.number;
            }
            text = &escape[length..];
        }
    }

    fn end_escapes(&mut self) -> Result<(), CatalogError> {
        if self.escaped.is_empty() {
            return Ok(());
        }
        let bytes = take(&mut self.escaped);
        match self.charset.decode(&bytes) {
            Ok(text) => self.push(&text),
            // Nothing shows this entry, so its fault need not fail the catalog.
            Err(_) if self.entry.obsolete => self.push(&encoding_rs::mem::decode_latin1(&bytes)),
            Err(_) => {
                let why = format!("the escaped bytes are not valid {}", self.charset.name());
                return Err(CatalogError::at(self.escaped_line, why));
            }
        }
        Ok(())
    }

    fn push(&mut self, text: &str) {
        let target = match self.field {
            Field::None => None,
            Field::Context => self.entry.context.as_mut(),
            Field::Id | Field::Domain => Some(&mut self.entry.id),
            Field::Plural => self.entry.plural.as_mut(),
            Field::Translation => self.entry.translations.last_mut(),
        };
        if let Some(target) = target {
            target.push_str(text);
        }
    }
}
