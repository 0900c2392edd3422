//! From source text to a tree.

mod error;
mod event;
mod expression;
mod habits;
pub mod lexer;
pub mod outline;
mod parser;
mod recovery;
mod tree;
pub mod trimming;
pub mod words;

pub use error::{Parsed, SyntaxError, Unknown};
pub use expression::{Expression, FilterUse, Literal, Operand};
pub use lexer::{Span, Token, TokenKind};
pub use parser::{Parser, Survey, parse, survey};
pub use recovery::{Fault, NameKind};
pub use tree::{Body, Contents, CustomUse, Effects, Names, Node, NodeKind, Question, Section, Tag, Template, Write};
