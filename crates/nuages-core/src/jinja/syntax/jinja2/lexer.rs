//! Splits a Jinja2 template into tokens, and applies whitespace control to its text.

use super::literals::{number, string, with_line_ends};
use crate::{
    jinja::syntax::{
        Options,
        token::{Kind, Lexed, fault, never_closed},
    },
    python::text::is_space,
    syntax::{Parsed, Span},
};

const OPERATORS: [&str; 26] = [
    "//", "**", "==", "!=", ">=", "<=", "+", "-", "/", "*", "%", "~", "[", "]", "(", ")", "{", "}", ">", "<", "=", ".",
    ":", "|", ",", ";",
];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// Of two openings of one length that start at one place, the later here wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Opening {
    Block,
    Comment,
    LineComment,
    LineStatement,
    Variable,
}

struct Lexer<'s> {
    source: &'s str,
    options: &'s Options,
    at: usize,
    lexed: Lexed<'s>,
}

pub fn lex<'s>(source: &'s str, options: &'s Options) -> Parsed<Lexed<'s>> {
    let shortened = source.strip_suffix("\r\n").or_else(|| source.strip_suffix(LINE_ENDS));
    let source = shortened.filter(|_| !options.keep_trailing_newline).unwrap_or(source);
    let delimiters = &options.delimiters;
    let mut openings: Vec<(&str, Opening)> = [
        (Some(&delimiters.block.0), Opening::Block),
        (Some(&delimiters.variable.0), Opening::Variable),
        (Some(&delimiters.comment.0), Opening::Comment),
        (options.line_statement_prefix.as_ref(), Opening::LineStatement),
        (options.line_comment_prefix.as_ref(), Opening::LineComment),
    ]
    .into_iter()
    .filter_map(|(text, opening)| Some((text.filter(|text| !text.is_empty())?.as_str(), opening)))
    .collect();
    openings.sort_by_key(|&(text, opening)| std::cmp::Reverse((text.chars().count(), opening)));

    let mut lexer = Lexer { source, options, at: 0, lexed: Lexed::default() };
    while let Some((opening, start, end)) = lexer.next_opening(&openings) {
        lexer.tag(opening, start, end)?;
    }
    lexer.text(source.len(), Some('+'), false);
    Ok(lexer.lexed)
}

fn sign_of(text: &str) -> Option<char> {
    text.chars().next().filter(|sign| matches!(sign, '-' | '+'))
}

fn without_line_end(text: &str) -> &str {
    text.strip_prefix("\r\n").or_else(|| text.strip_prefix(LINE_ENDS)).unwrap_or(text)
}

impl<'s> Lexer<'s> {
    fn rest(&self) -> &'s str {
        &self.source[self.at..]
    }

    /// Where a tail of the source starts.
    fn offset(&self, tail: &str) -> usize {
        self.source.len() - tail.len()
    }

    fn starts_line(&self, at: usize) -> bool {
        let (before, after) = self.source.split_at(at);
        at == 0 || before.ends_with('\n') || (before.ends_with('\r') && !after.starts_with('\n'))
    }

    fn next_opening(&self, openings: &[(&str, Opening)]) -> Option<(Opening, usize, usize)> {
        let has_line_syntax = openings.len() > 3;
        let may_open = |byte: u8| has_line_syntax || openings.iter().any(|(text, _)| text.as_bytes()[0] == byte);
        let places = (self.at..self.source.len()).filter(|&at| may_open(self.source.as_bytes()[at]));
        places.filter(|&at| self.source.is_char_boundary(at)).find_map(|at| {
            let here = &self.source[at..];
            openings.iter().find_map(|&(text, opening)| {
                let follows_word = || self.source[..at].ends_with(|c| !is_space(c));
                let candidate = match opening {
                    Opening::LineStatement if self.starts_line(at) => here.trim_start_matches([' ', '\t', '\x0b']),
                    Opening::LineComment if self.starts_line(at) || follows_word() => {
                        here.trim_start_matches(|c| is_space(c) && !LINE_ENDS.contains(&c))
                    }
                    Opening::LineStatement | Opening::LineComment => return None,
                    _ => here,
                };
                Some((opening, at, self.offset(candidate.strip_prefix(text)?)))
            })
        })
    }

    /// Takes the text up to `end`, where a tag with this sign starts.
    fn text(&mut self, end: usize, sign: Option<char>, is_variable: bool) {
        let mut text = &self.source[self.at..end];
        if sign == Some('-') {
            text = text.trim_end_matches(is_space);
        } else if sign.is_none() && self.options.lstrip_blocks && !is_variable {
            let line = text.rfind(LINE_ENDS).map_or(0, |at| at + 1);
            if (line > 0 || self.starts_line(self.at)) && text[line..].chars().all(is_space) {
                text = &text[..line];
            }
        }
        if !text.is_empty() {
            let printed = with_line_ends(text, &self.options.newline_sequence);
            self.lexed.push(Kind::Text(printed), self.at, self.at + text.len());
        }
        self.at = end;
    }

    fn tag(&mut self, opening: Opening, start: usize, end: usize) -> Parsed<()> {
        let sign = sign_of(&self.source[end..]);
        self.text(start, sign, opening == Opening::Variable);
        self.at = end + usize::from(sign.is_some());
        match opening {
            Opening::Comment => self.comment(start),
            Opening::LineComment => {
                let end = self.rest().find(LINE_ENDS).map_or(self.source.len(), |length| self.at + length);
                self.lexed.comments.push(Span { start: self.at, end });
                self.at = end;
                Ok(())
            }
            Opening::Block if self.take_raw_opening() => self.raw(start),
            _ => self.code(opening, start),
        }
    }

    /// If `text` starts with the end of a block or a comment: where that ends, and where the next text starts.
    fn closing(&self, text: &str, delimiter: &str) -> Option<(usize, usize)> {
        let signed = |sign: char| text.strip_prefix(sign)?.strip_prefix(delimiter);
        let (after, next) = if let Some(after) = signed('+') {
            (after, after)
        } else if let Some(after) = signed('-') {
            (after, after.trim_start_matches(is_space))
        } else {
            let after = text.strip_prefix(delimiter)?;
            (after, if self.options.trim_blocks { without_line_end(after) } else { after })
        };
        Some((self.offset(after), self.offset(next)))
    }

    fn comment(&mut self, start: usize) -> Parsed<()> {
        let (open, close) = &self.options.delimiters.comment;
        let length = self.rest().find(close.as_str()).ok_or_else(|| never_closed(open, close, start))?;
        let end = self.at + length - usize::from(self.rest()[..length].ends_with(['-', '+']));
        self.lexed.comments.push(Span { start: self.at, end });
        self.at = self.closing(&self.source[end..], close).map_or(self.source.len(), |(_, next)| next);
        Ok(())
    }

    fn take_raw_opening(&mut self) -> bool {
        let close = self.options.delimiters.block.1.as_str();
        let Some(rest) = self.rest().trim_start_matches(is_space).strip_prefix("raw") else { return false };
        let rest = rest.trim_start_matches(is_space);
        let trimmed = rest.strip_prefix('-').and_then(|rest| rest.strip_prefix(close));
        let after = trimmed.map(|after| after.trim_start_matches(is_space)).or_else(|| rest.strip_prefix(close));
        after.inspect(|after| self.at = self.offset(after)).is_some()
    }

    fn raw(&mut self, start: usize) -> Parsed<()> {
        let (open, close) = &self.options.delimiters.block;
        let rest = self.rest();
        let found = rest.char_indices().find_map(|(length, _)| {
            let inside = rest[length..].strip_prefix(open.as_str())?;
            let sign = sign_of(inside);
            let name = inside[usize::from(sign.is_some())..].trim_start_matches(is_space);
            let (_, next) = self.closing(name.strip_prefix("endraw")?.trim_start_matches(is_space), close)?;
            Some((self.at + length, sign, next))
        });
        let unclosed = || fault("{% raw %} is never closed: expected {% endraw %}.", start, self.at);
        let (end, sign, next) = found.ok_or_else(unclosed)?;
        self.text(end, sign, false);
        self.at = next;
        Ok(())
    }

    fn end_of_code(&self, opening: Opening) -> Option<(usize, usize)> {
        let (rest, delimiters) = (self.rest(), &self.options.delimiters);
        match opening {
            Opening::Variable => {
                let close = delimiters.variable.1.as_str();
                match rest.strip_prefix('-').and_then(|rest| rest.strip_prefix(close)) {
                    Some(after) => Some((self.offset(after), self.offset(after.trim_start_matches(is_space)))),
                    None => rest.strip_prefix(close).map(|after| (self.offset(after), self.offset(after))),
                }
            }
            Opening::LineStatement => {
                let after = rest.trim_start_matches(is_space);
                let blank = &rest[..rest.len() - after.len()];
                let length = if after.is_empty() { blank.len() } else { blank.rfind(LINE_ENDS)? + 1 };
                Some((self.at, self.at + length))
            }
            _ => self.closing(rest, &delimiters.block.1),
        }
    }

    fn code(&mut self, opening: Opening, start: usize) -> Parsed<()> {
        let delimiters = &self.options.delimiters;
        let (first, last, (open, close)) = match opening {
            Opening::Variable => (Kind::VariableStart, Kind::VariableEnd, &delimiters.variable),
            _ => (Kind::BlockStart, Kind::BlockEnd, &delimiters.block),
        };
        self.lexed.push(first, start, self.at);
        let mut brackets: Vec<(&str, &str, usize)> = Vec::new();
        loop {
            if brackets.is_empty()
                && let Some((end, next)) = self.end_of_code(opening)
            {
                self.lexed.push(last, self.at, end);
                self.at = next;
                return Ok(());
            }
            if self.rest().starts_with(is_space) {
                self.at = self.offset(self.rest().trim_start_matches(is_space));
                continue;
            }
            if self.rest().is_empty() {
                let (open, close, start) = brackets.pop().unwrap_or((open, close, start));
                return Err(never_closed(open, close, start));
            }
            let (kind, length) = self.token()?;
            match kind {
                Kind::Operator("(") => brackets.push(("(", ")", self.at)),
                Kind::Operator("[") => brackets.push(("[", "]", self.at)),
                Kind::Operator("{") => brackets.push(("{", "}", self.at)),
                Kind::Operator(found @ (")" | "]" | "}")) => match brackets.pop() {
                    Some((_, wanted, _)) if wanted == found => {}
                    Some((open, wanted, start)) => return Err(never_closed(open, wanted, start)),
                    None => {
                        return Err(fault(format!("Expected '{close}', but found '{found}'."), self.at, self.at + 1));
                    }
                },
                _ => {}
            }
            self.lexed.push(kind, self.at, self.at + length);
            self.at += length;
        }
    }

    /// The token that comes next, and its length.
    fn token(&self) -> Parsed<(Kind<'s>, usize)> {
        let rest = self.rest();
        let first = rest.chars().next().unwrap_or_default();
        let literal = match first {
            '0'..='9' => Some(number(self.source, self.at)?),
            '"' | '\'' => Some(string(self.source, self.at, &self.options.newline_sequence)?),
            _ => None,
        };
        if let Some((literal, length)) = literal {
            return Ok((Kind::Literal(literal), length));
        }
        if first.is_alphabetic() || first == '_' {
            let continues = |c: char| {
                c.is_alphanumeric() || matches!(c, '_' | '·') || unicode_normalization::char::is_combining_mark(c)
            };
            let length = rest.find(|c| !continues(c)).unwrap_or(rest.len());
            return Ok((Kind::Name(&rest[..length]), length));
        }
        let operator = OPERATORS.iter().find(|operator| rest.starts_with(**operator));
        operator.map(|operator| (Kind::Operator(operator), operator.len())).ok_or_else(|| {
            let advice = match first {
                '!' => " Negation is written 'not'.",
                '&' => " Write 'and'.",
                '?' => " A choice is written 'a if test else b'.",
                _ => "",
            };
            fault(format!("'{first}' has no meaning in a tag.{advice}"), self.at, self.at + first.len_utf8())
        })
    }
}
