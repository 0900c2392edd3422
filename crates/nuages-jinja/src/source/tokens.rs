use std::ops::Range;

use minijinja::machinery::{Span, Token, tokenize};
use minijinja::syntax::SyntaxConfig;

pub type Located<'a> = (Token<'a>, Range<usize>);

pub fn range_of(span: Span) -> Range<usize> {
    span.start_offset as usize..span.end_offset as usize
}

/// The tokens that are in no bracket, with their indexes. The end of a tag closes every bracket.
pub fn unbracketed<'t, 'a>(words: &'t [Located<'a>]) -> impl Iterator<Item = (usize, &'t Token<'a>)> {
    let mut depth = 0;
    words.iter().map(|(token, _)| token).enumerate().filter(move |(_, token)| {
        match token {
            Token::ParenOpen | Token::BracketOpen | Token::BraceOpen => depth += 1,
            Token::ParenClose | Token::BracketClose | Token::BraceClose => depth -= 1,
            Token::VariableEnd | Token::BlockEnd => depth = 0,
            _ => {}
        }
        depth == 0
    })
}

/// The tokens of a source, up to its first lexical error, which is left for the parser to report.
pub struct Tokens<'a> {
    pub source: &'a str,
    pub syntax: &'a SyntaxConfig,
    pub list: Vec<Located<'a>>,
}

/// A `{% name … %}` tag or a line statement.
#[derive(Clone, Copy)]
pub struct Tag<'t, 'a> {
    pub name: &'a str,
    /// From the name to just before the closing delimiter.
    pub words: &'t [Located<'a>],
    /// The index of the closing delimiter.
    pub end: usize,
}

impl Tag<'_, '_> {
    pub fn range(&self) -> Range<usize> {
        self.words[0].1.start..self.words[self.words.len() - 1].1.end
    }
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str, syntax: &'a SyntaxConfig) -> Tokens<'a> {
        let tokens = tokenize(source, false, syntax.clone()).map_while(Result::ok);
        Tokens { source, syntax, list: tokens.map(|(token, span)| (token, range_of(span))).collect() }
    }

    /// The tag that opens at `index`, if one does and it is complete.
    pub fn tag_at(&self, index: usize) -> Option<Tag<'_, 'a>> {
        let [(Token::BlockStart, _), (Token::Ident(name), _), ..] = self.list.get(index..)? else { return None };
        let end = index + self.list[index..].iter().position(|(token, _)| matches!(token, Token::BlockEnd))?;
        Some(Tag { name, words: &self.list[index + 1..end], end })
    }

    /// What lies between the texts and the tags, and after the last: comments, and the spaces that were trimmed.
    pub fn gaps(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = std::iter::once(0).chain(self.list.iter().map(|(_, range)| range.end));
        let ends = self.list.iter().map(|(token, range)| {
            matches!(token, Token::TemplateData(_) | Token::BlockStart | Token::VariableStart).then_some(range.start)
        });
        let gaps = starts.zip(ends.chain([Some(self.source.len())])).filter_map(|(start, end)| Some(start..end?));
        gaps.filter(|gap| !gap.is_empty())
    }

    /// The index of the first token at or after `offset` that is `wanted`. The parser has seen that there is one.
    pub fn find(&self, offset: usize, wanted: impl Fn(&Token) -> bool) -> usize {
        let from = self.list.partition_point(|(_, range)| range.start < offset);
        from + self.list[from..].iter().position(|(token, _)| wanted(token)).unwrap_or(0)
    }

    /// Text that closes a tag and opens another like the one that closes at `end`.
    /// Put inside that tag, it leaves the whitespace control at both its ends alone.
    pub fn tag_break(&self, end: usize) -> String {
        let (open, close) = self.syntax.block_delimiters();
        match self.syntax.line_statement_prefix() {
            Some(prefix) if !self.source[self.list[end].1.clone()].contains(close) => format!("\n{prefix} "),
            _ => format!(" {close}{open} "),
        }
    }
}
