//! A parsed template with all that decides how it compiles.

use std::{any::Any, rc::Rc};

use super::check::check;
use crate::{
    compile::{Compiler, FrontEnd},
    jinja::syntax::{self, Block, Node, Stmt, StmtKind},
    library::Environment,
    render::Spelling,
    syntax::{Contents, Names, Parsed, Span, Template},
};

/// What using an undefined value does. Each is stricter than the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Undefined {
    /// Its attributes are undefined too.
    Chainable,
    #[default]
    Lenient,
    /// It may be tested, but not printed or looped over.
    SemiStrict,
    Strict,
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub syntax: syntax::Options,
    pub autoescape: bool,
    pub undefined: Undefined,
    /// Each printed value goes through a function of the application.
    pub finalizes: bool,
    /// The application's filters and tests. A built-in one of the same name must not be written out in place.
    pub own_filters: Vec<String>,
    pub own_tests: Vec<String>,
}

/// A filter or a test that has to exist for the template to load.
pub struct Requirement {
    pub is_test: bool,
    pub name: String,
    pub span: Span,
}

pub struct Unit {
    pub tree: syntax::Template,
    pub settings: Settings,
    /// About the work of one pass through it.
    pub size: usize,
    /// It has a block or `extends`, or names `self`.
    pub inherits: bool,
    pub requirements: Vec<Requirement>,
}

impl Unit {
    pub fn of(template: &Template) -> Option<&Self> {
        (template.contents.front_end.as_deref()? as &dyn Any).downcast_ref()
    }

    /// At any depth, in the order of the source.
    pub fn blocks(&self) -> Vec<&Block> {
        let mut blocks = Vec::new();
        Node::walk_body(&self.tree.body, &mut |node| {
            if let Node::Stmt(Stmt { kind: StmtKind::Block(block), .. }) = node {
                blocks.push(block);
            }
            matches!(node, Node::Stmt(_))
        });
        blocks
    }
}

impl FrontEnd for Unit {
    fn readers(&self, c: &mut Compiler) -> String {
        super::readers(c)
    }

    fn spelling(&self) -> Spelling {
        Spelling::Jinja2
    }
}

/// Of `environment`, only the options that bound and guard generated code count.
pub fn parse(environment: &Rc<Environment>, names: Names, source: &str, settings: Settings) -> Parsed<Template> {
    let tree = syntax::parse(source, &settings.syntax)?;
    let size = super::size_of(&tree.body);
    let inherits = super::any_node(&tree.body, |node| match node {
        Node::Stmt(stmt) => matches!(stmt.kind, StmtKind::Block(_) | StmtKind::Extends(_)),
        Node::Expr(expr) => expr.as_name() == Some("self"),
    });
    let questions = super::translations::questions(&tree.body);
    let unit = Unit { requirements: check(&tree)?, tree, settings, size, inherits };
    Ok(Template {
        environment: environment.clone(),
        names,
        source: source.to_owned(),
        body: Rc::default(),
        contents: Contents { front_end: Some(Box::new(unit)), questions, ..Contents::default() },
        expressions: Default::default(),
    })
}
