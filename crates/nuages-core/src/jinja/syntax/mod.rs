//! From the source of a Jinja2 or Nunjucks template to a tree.
//!
//! The dialects share their tokens, their tree and most of their tags. Each has its own lexer and its own grammar of
//! expressions, because the two engines differ in both at nearly every step.

mod jinja2;
mod nunjucks;
mod options;
mod parser;
mod tags;
#[cfg(test)]
mod tests;
mod token;
mod tree;
mod walk;

pub use options::{CustomTag, Delimiters, Dialect, Options};
pub use parser::parse;
pub use tree::*;
pub use walk::Node;
