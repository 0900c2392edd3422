//! Rewrites Jinja2 source into source that does the same in MiniJinja, which has no hooks in its parser.

mod edits;
mod messages;
mod nesting;
mod spellings;
mod statements;
mod tokens;
mod trans;
mod walk;

use std::fmt;
use std::ops::Range;

use minijinja::machinery::{self, ast};
use minijinja::syntax::SyntaxConfig;
use minijinja::{Error, ErrorKind, Value};

use edits::Edited;
pub use messages::messages;
use tokens::Tokens;
use walk::Node;

/// The names of an environment's filters and tests.
pub struct Known {
    pub filters: Vec<String>,
    pub tests: Vec<String>,
}

impl Known {
    pub fn built_in() -> Known {
        let names = |list: &str| list.split_whitespace().map(str::to_owned).collect();
        Known { filters: names(crate::python::FILTER_NAMES), tests: names(crate::python::TEST_NAMES) }
    }
}

#[derive(Debug, Default)]
pub struct SyntaxError {
    pub template: String,
    message: String,
    pub range: Range<usize>,
    /// A name that is not known, and those that are.
    pub unknown: Option<(String, Vec<String>)>,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}

/// Boxed, because results that hold it pass through recursive functions.
pub type Parsed<T> = Result<T, Box<SyntaxError>>;

impl SyntaxError {
    fn new(message: impl Into<String>, range: Range<usize>) -> Box<SyntaxError> {
        Box::new(SyntaxError { message: message.into(), range, ..SyntaxError::default() })
    }

    fn unknown(what: &str, name: &str, known: Vec<String>, range: Range<usize>) -> Box<SyntaxError> {
        let mut error = SyntaxError::new(format!("unknown {what} '{name}'"), range);
        error.unknown = Some((name.to_owned(), known));
        error
    }

    pub fn within(mut self, template: &str) -> Error {
        self.template = template.to_owned();
        Error::new(ErrorKind::SyntaxError, self.message.clone()).with_source(self)
    }
}

pub struct Adapted {
    pub text: String,
    passes: [edits::Positions; 2],
}

impl Adapted {
    /// The span of the source that a span of `text` came from.
    pub fn original(&self, range: Range<usize>) -> Range<usize> {
        self.passes.iter().rev().fold(range, |range, pass| pass.original(range))
    }
}

/// Parses `source` with its `trans` blocks turned into calls, and hands the tree and its text to `then`.
fn with_tree<T>(
    source: &str,
    syntax: &SyntaxConfig,
    then: impl FnOnce(&ast::Stmt, &Edited) -> Parsed<T>,
) -> Parsed<(T, edits::Positions)> {
    let tokens = Tokens::new(source, syntax);
    let unclosed = nesting::check(&tokens)?;
    let mut edits = trans::expand(&tokens)?;
    spellings::respell(&tokens, &mut edits);
    let expanded = edits.apply(source);
    let result = match machinery::parse(&expanded.text, "", syntax.clone()) {
        Ok(tree) => then(&tree, &expanded),
        Err(error) => {
            let (message, range) = (error.detail().unwrap_or("invalid syntax"), error.range().unwrap_or_default());
            return Err(nesting::explain(message, expanded.positions.original(range), unclosed));
        }
    };
    match result {
        Ok(result) => Ok((result, expanded.positions)),
        Err(mut error) => {
            error.range = expanded.positions.original(error.range);
            Err(error)
        }
    }
}

/// With `known`, a filter or test that it lacks is an error.
pub fn adapt(source: &str, syntax: &SyntaxConfig, known: Option<&Known>) -> Parsed<Adapted> {
    let (edited, first_pass) = with_tree(source, syntax, |tree, expanded| {
        Ok(statements::adapt(tree, &Tokens::new(&expanded.text, syntax), known)?.apply(&expanded.text))
    })?;
    Ok(Adapted { text: edited.text, passes: [first_pass, edited.positions] })
}

/// The string literals in the tags that load other templates.
pub fn references(source: &str, syntax: &SyntaxConfig) -> Parsed<Vec<Value>> {
    use ast::Stmt::{Extends, FromImport, Import, Include};
    let loads = |node: &Node| matches!(node, Node::Statement(Extends(_) | Include(_) | Import(_) | FromImport(_)));
    let literal = |node: Node| match node {
        Node::Expression(ast::Expr::Const(constant)) => constant.value.as_str().map(Value::from),
        _ => None,
    };
    let found = with_tree(source, syntax, |tree, _| {
        Ok(Node::Statement(tree).descendants().filter(loads).flat_map(Node::descendants).filter_map(literal).collect())
    });
    Ok(found?.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_survive_both_passes() {
        let source = "{% trans %}é{% endtrans %}{% set a = b % 2 %}{{ missing.name }}";
        let adapted = adapt(source, &SyntaxConfig::default(), None).unwrap();
        assert_ne!(adapted.text, source);
        let start = adapted.text.find("missing").unwrap();
        assert_eq!(&source[adapted.original(start..start + 12)], "missing.name");
    }
}
