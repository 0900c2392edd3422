//! Bytes to entries.

use std::borrow::Cow;
use std::mem::take;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::{Entry, File, header_field};
use crate::locale::CatalogError;
use crate::locale::charset::Charset;

pub fn parse(bytes: &[u8]) -> Result<File, CatalogError> {
    let (charset, bytes) = detect_charset(bytes)?;
    let text = charset.decode(bytes).map_err(|before| {
        let advice = "save the file as UTF-8 and say charset=UTF-8 in its Content-Type header";
        CatalogError::at(lines(&before).count(), format!("the text is not valid {}; {advice}", charset.name()))
    })?;
    let mut parser = Parser::new(charset);
    for line in lines(&text) {
        parser.read_line(line)?;
    }
    parser.finish()
}

/// Splits at LF, CRLF and CR.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

/// A byte-order mark outranks the header, which editors do not update.
fn detect_charset(bytes: &[u8]) -> Result<(Charset, &[u8]), CatalogError> {
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return Ok((Charset::Other(encoding), &bytes[mark..]));
    }
    let charset = match bytes {
        [0, 1..=127, ..] => Charset::Other(UTF_16BE),
        [1..=127, 0, ..] => Charset::Other(UTF_16LE),
        _ => declared_charset(bytes)?,
    };
    Ok((charset, bytes))
}

/// Reads as far as the header with a charset that accepts any byte. Faults are left for the real reading to report.
fn declared_charset(bytes: &[u8]) -> Result<Charset, CatalogError> {
    let text = encoding_rs::mem::decode_latin1(bytes);
    let mut parser = Parser::new(Charset::Latin1);
    for line in lines(&text) {
        let _ = parser.read_line(line);
        if parser.file.entries.last().is_some_and(Entry::is_header) {
            break;
        }
    }
    let last = [parser.file.entries.last(), Some(&parser.entry)];
    let Some(header) = last.into_iter().flatten().find(|entry| entry.is_header()) else { return Ok(Charset::UTF_8) };
    let content_type = header.translations.first().and_then(|text| header_field(text, "Content-Type"));
    Charset::declared_in(content_type.unwrap_or("").as_bytes()).map_err(|why| CatalogError::at(header.line, why))
}

/// The keyword that the next string continues.
#[derive(Clone, Copy, PartialEq)]
enum Field {
    None,
    Context,
    Id,
    Plural,
    Translation,
}

struct Parser {
    charset: Charset,
    file: File,
    entry: Entry,
    field: Field,
    line: usize,
}

impl Parser {
    fn new(charset: Charset) -> Self {
        Self { charset, file: File::default(), entry: Entry::default(), field: Field::None, line: 0 }
    }

    fn finish(mut self) -> Result<File, CatalogError> {
        self.end_entry();
        if self.field != Field::None {
            return Err(CatalogError::at(self.entry.line, "the entry has no msgstr"));
        }
        self.file.trailing_comments = self.entry.comments;
        Ok(self.file)
    }

    fn end_entry(&mut self) {
        if self.field == Field::Translation {
            self.file.entries.push(take(&mut self.entry));
            self.field = Field::None;
        }
    }

    fn read_line(&mut self, line: &str) -> Result<(), CatalogError> {
        self.line += 1;
        // Joined files leave a byte-order mark in the middle, and DOS editors a Ctrl-Z at the end.
        let line = line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\x1a');
        let obsolete = obsolete_part(line);
        self.read_tokens(obsolete.unwrap_or(line), obsolete.is_some()).map_err(|why| CatalogError::at(self.line, why))
    }

    fn read_tokens(&mut self, mut rest: &str, obsolete: bool) -> Result<(), String> {
        while !rest.is_empty() {
            if rest.starts_with('#') {
                self.end_entry();
                // Comments are written on lines of their own, where this one would start an obsolete entry.
                self.entry.comments.push(if obsolete_part(rest).is_some() { format!("# {rest}") } else { rest.into() });
                break;
            }
            rest = match rest.strip_prefix('"') {
                Some(string) => self.read_string(string)?,
                None => self.read_keyword(rest, obsolete)?,
            }
            .trim_start();
        }
        Ok(())
    }

    fn read_keyword<'a>(&mut self, text: &'a str, obsolete: bool) -> Result<&'a str, String> {
        let (word, rest) = text.split_at(text.find('"').unwrap_or(text.len()));
        let word = word.trim_end();
        if matches!(word, "msgctxt" | "msgid") {
            self.end_entry();
        }
        if self.field == Field::None {
            self.entry.line = self.line;
            self.entry.obsolete = obsolete;
        }
        let entry = &mut self.entry;
        let form = word.strip_prefix("msgstr").and_then(|rest| rest.trim_start().strip_prefix('[')?.strip_suffix(']'));
        let is_next_form = form.is_some_and(|form| form.trim().parse() == Ok(entry.translations.len()));
        self.field = match (word, self.field) {
            ("msgctxt", Field::None) => Field::Context,
            ("msgid", Field::None | Field::Context) => Field::Id,
            ("msgid_plural", Field::Id) => Field::Plural,
            ("msgstr", Field::Id) => Field::Translation,
            _ if is_next_form && entry.plural.is_some() => Field::Translation,
            _ => return Err(self.unexpected(word)),
        };
        match self.field {
            Field::Context => entry.context = Some(String::new()),
            Field::Plural => entry.plural = Some(String::new()),
            Field::Translation => entry.translations.push(String::new()),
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
    fn read_string<'a>(&mut self, mut text: &'a str) -> Result<&'a str, String> {
        let target = match self.field {
            Field::None => None,
            Field::Context => self.entry.context.as_mut(),
            Field::Id => Some(&mut self.entry.id),
            Field::Plural => self.entry.plural.as_mut(),
            Field::Translation => self.entry.translations.last_mut(),
        };
        let target = target.ok_or("this string follows no msgid or msgstr")?;
        loop {
            let stop = memchr::memchr2(b'"', b'\\', text.as_bytes()).ok_or(UNCLOSED)?;
            target.push_str(&text[..stop]);
            text = &text[stop..];
            if let Some(rest) = text.strip_prefix('"') {
                return Ok(rest);
            }
            // Numeric escapes are bytes in the file's charset, so a run of them is decoded as a whole.
            let mut bytes = Vec::new();
            while let Some(escape) = text.strip_prefix('\\') {
                let (byte, length) = unescape(escape)?;
                bytes.push(byte);
                text = &escape[length..];
            }
            let charset = self.charset.of_escapes();
            let misfit = |_| format!("the escaped bytes are not valid {}", charset.name());
            target.push_str(&charset.decode(&bytes).map_err(misfit)?);
        }
    }
}

fn obsolete_part(line: &str) -> Option<&str> {
    line.strip_prefix("#~").map(str::trim_start).filter(|rest| rest.starts_with(['"', 'm']))
}

const UNCLOSED: &str = "the string has no closing quote";

/// The byte that the text after a backslash stands for, and that text's length.
fn unescape(text: &str) -> Result<(u8, usize), String> {
    let number = |skip: usize, most: usize, radix: u32| {
        let length = text[skip..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        u8::from_str_radix(&text[skip..skip + length], radix).ok().map(|byte| (byte, skip + length))
    };
    let first = text.chars().next().ok_or(UNCLOSED)?;
    let escape = match first {
        'n' => Some((b'\n', 1)),
        't' => Some((b'\t', 1)),
        'r' => Some((b'\r', 1)),
        'a' => Some((7, 1)),
        'b' => Some((8, 1)),
        'v' => Some((11, 1)),
        'f' => Some((12, 1)),
        '\\' | '"' | '\'' | '?' => Some((first as u8, 1)),
        'x' => number(1, 2, 16),
        _ => number(0, 3, 8),
    };
    escape.ok_or_else(|| format!("'\\{first}' is not an escape; write a backslash as '\\\\'"))
}
