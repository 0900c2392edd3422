//! What the lexers make.

use super::tree::Literal;
use crate::syntax::{Span, SyntaxError};

#[derive(Clone, Debug, PartialEq)]
pub enum Kind<'s> {
    /// Text as it is to be printed.
    Text(String),
    BlockStart,
    BlockEnd,
    VariableStart,
    VariableEnd,
    /// A name or a keyword.
    Name(&'s str),
    Operator(&'s str),
    Literal(Literal),
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'s> {
    pub kind: Kind<'s>,
    pub span: Span,
}

#[derive(Default)]
pub struct Lexed<'s> {
    pub tokens: Vec<Token<'s>>,
    pub comments: Vec<Span>,
}

impl<'s> Lexed<'s> {
    pub fn push(&mut self, kind: Kind<'s>, start: usize, end: usize) {
        self.tokens.push(Token { kind, span: Span { start, end } });
    }
}

pub fn fault(message: impl Into<String>, start: usize, end: usize) -> SyntaxError {
    SyntaxError::new(message).at(Span { start, end })
}

/// The error for a tag, a comment or a string that starts at `start` and runs to the end of the template.
pub fn never_closed(opening: &str, closing: &str, start: usize) -> SyntaxError {
    fault(format!("This {opening} is never closed: expected {closing}."), start, start + opening.len())
}
