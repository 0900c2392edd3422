//! Nunjucks 3.2's lexer and grammar.

mod expression;
mod lexer;
mod tags;

pub use expression::expression;
pub use lexer::lex;
pub use tags::TAGS;
