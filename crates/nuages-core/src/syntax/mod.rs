//! From source text to a tree.

pub mod lexer;
pub mod words;
