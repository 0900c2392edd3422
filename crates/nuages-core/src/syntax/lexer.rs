//! Splits a template into text and tags, in time linear in its length.

use memchr::{memchr, memmem};

use super::trimming::{Inside, inside};
use crate::python::text::is_space;

/// The options that decide where tags and text begin and end. Django has neither.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lexing {
    pub multiline_tags: bool,
    pub whitespace_control: bool,
}

/// A range of bytes in a template's source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Text,
    Variable,
    Block,
    Comment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'s> {
    pub kind: TokenKind,
    /// Text as it stands; for a tag, what is between its delimiters, stripped.
    pub contents: &'s str,
    /// The whole token, with its delimiters.
    pub span: Span,
}

/// Finds the next place of a marker. It remembers its answer, so unclosed tags do not each scan the rest.
struct Lookahead {
    marker: &'static [u8],
    found: Option<usize>,
}

impl Lookahead {
    fn new(marker: &'static str) -> Self {
        Self { marker: marker.as_bytes(), found: None }
    }

    /// The source's length stands for "nowhere".
    fn from(&mut self, source: &[u8], start: usize) -> usize {
        let found = self.found.filter(|&found| found >= start).unwrap_or_else(|| {
            memmem::find(&source[start..], self.marker).map_or(source.len(), |offset| start + offset)
        });
        self.found = Some(found);
        found
    }
}

/// As in Django, a tag ends on its own line, unless `multiline_tags` is set. Trimmed white space is in no token.
pub fn tokenize(source: &str, Lexing { multiline_tags, whitespace_control }: Lexing) -> Vec<Token<'_>> {
    let bytes = source.as_bytes();
    let text = |start, end| Token { kind: TokenKind::Text, contents: &source[start..end], span: Span { start, end } };
    let [mut block_end, mut variable_end, mut comment_end, mut line_end] = ["%}", "}}", "#}", "\n"].map(Lookahead::new);
    let mut tokens = Vec::new();
    let mut verbatim: Option<&str> = None;
    let (mut text_start, mut cursor) = (0, 0);

    while let Some(offset) = memchr(b'{', &bytes[cursor..]) {
        let start = cursor + offset;
        cursor = start + 1;
        let (kind, closer) = match bytes.get(cursor) {
            Some(b'%') => (TokenKind::Block, &mut block_end),
            Some(b'{') => (TokenKind::Variable, &mut variable_end),
            Some(b'#') => (TokenKind::Comment, &mut comment_end),
            _ => continue,
        };
        let close = closer.from(bytes, start + 2);
        if close == bytes.len() || (!multiline_tags && line_end.from(bytes, start) < close) {
            continue;
        }
        cursor = close + 2;
        let Inside { contents, trims_before, trims_after } = inside(&source[start..cursor], whitespace_control);
        match verbatim {
            Some(opener) if kind == TokenKind::Block && contents.strip_prefix("end") == Some(opener) => verbatim = None,
            Some(_) => continue,
            None if kind == TokenKind::Block && (contents == "verbatim" || contents.starts_with("verbatim ")) => {
                verbatim = Some(contents);
            }
            None => {}
        }
        let before = &source[text_start..start];
        let before = if trims_before { before.trim_end_matches(is_space) } else { before };
        if !before.is_empty() {
            tokens.push(text(text_start, text_start + before.len()));
        }
        tokens.push(Token { kind, contents, span: Span { start, end: cursor } });
        text_start =
            if trims_after { source.len() - source[cursor..].trim_start_matches(is_space).len() } else { cursor };
    }
    if text_start < source.len() {
        tokens.push(text(text_start, source.len()));
    }
    tokens
}
