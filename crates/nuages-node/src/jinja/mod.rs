//! The Jinja family: parsing, and what the commands read from a tree.

pub mod jinja2;
