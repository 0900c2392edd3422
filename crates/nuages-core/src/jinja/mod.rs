//! The Jinja family of languages: Jinja2 and Nunjucks.

pub mod syntax;
