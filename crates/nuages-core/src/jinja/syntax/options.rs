//! What an environment decides about the reading of its templates.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Jinja2,
    Nunjucks,
}

/// The opening and the closing text of each kind of tag. None may be empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Delimiters {
    pub block: (String, String),
    pub variable: (String, String),
    pub comment: (String, String),
}

impl Default for Delimiters {
    fn default() -> Self {
        let pair = |open: &str, close: &str| (open.to_owned(), close.to_owned());
        Self { block: pair("{%", "%}"), variable: pair("{{", "}}"), comment: pair("{#", "#}") }
    }
}

/// A tag that the application adds.
#[derive(Clone, Debug, PartialEq)]
pub struct CustomTag {
    pub name: String,
    /// The tag that closes its body, if it has one.
    pub end: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    pub dialect: Dialect,
    pub delimiters: Delimiters,
    pub trim_blocks: bool,
    pub lstrip_blocks: bool,
    /// Jinja2 only, as are the next three.
    pub keep_trailing_newline: bool,
    pub newline_sequence: String,
    pub line_statement_prefix: Option<String>,
    pub line_comment_prefix: Option<String>,
    /// Nunjucks only: `a[1:2]` is a slice, as after `installJinjaCompat()`.
    pub slices: bool,
    pub custom_tags: Vec<CustomTag>,
    /// How deep tags and brackets may nest, together.
    pub max_nesting: usize,
    /// The greatest `Expr::height`.
    pub max_height: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            dialect: Dialect::default(),
            delimiters: Delimiters::default(),
            trim_blocks: false,
            lstrip_blocks: false,
            keep_trailing_newline: false,
            newline_sequence: "\n".to_owned(),
            line_statement_prefix: None,
            line_comment_prefix: None,
            slices: false,
            custom_tags: Vec::new(),
            max_nesting: 150,
            max_height: 300,
        }
    }
}
