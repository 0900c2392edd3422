//! From the source of a Jinja2 or Nunjucks template to a tree.

mod options;
mod tree;
mod walk;

pub use options::{CustomTag, Delimiters, Dialect, Options};
pub use tree::*;
pub use walk::Node;
