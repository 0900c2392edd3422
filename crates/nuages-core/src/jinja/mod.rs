//! The Jinja family of languages: Jinja2 and Nunjucks. They share a tree, and each compiles it by its own rules.

pub mod jinja2;
pub mod messages;
pub mod nunjucks;
pub mod outline;
pub mod syntax;
