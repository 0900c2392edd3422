//! Jinja2 3.1's lexer and grammar, with the `do`, `loopcontrols`, `debug` and `i18n` extensions.

mod expression;
mod lexer;
mod literals;
mod tags;
mod trans;

pub use expression::{constant, expression, plain_tuple, tuple};
pub use lexer::lex;
pub use tags::TAGS;
