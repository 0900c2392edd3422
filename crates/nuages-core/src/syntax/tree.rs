//! A parsed template.

use std::{
    cell::RefCell,
    collections::{HashMap, HashSet},
    ops::Range,
    rc::Rc,
};

use super::{Expression, Span, outline::Entry};
use crate::{
    compile::{Compiler, FrontEnd},
    library::{Environment, Library},
};

/// A parsed tag is the code that compiles it, so the parser and the compiler know no tag.
pub type Tag = dyn Fn(&mut Compiler);

pub enum NodeKind {
    Text,
    Output(Expression),
    Tag(Rc<Tag>),
}

pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

/// What a run of nodes does at any depth. The compiler uses it to keep variables in JS locals.
#[derive(Clone, Debug, Default)]
pub struct Effects {
    /// The names that it sets, as a range of `Contents::written`.
    pub written: Range<usize>,
    /// How many layers of variables are open around its nodes, within the template.
    pub layer: usize,
    /// In its own layer, it hands the context to code that may set any name.
    pub exposes_context: bool,
    /// In its own layer.
    pub calls_partial: bool,
    /// How many of its tags render a template, a block or a partial, or are given the context.
    pub calls: usize,
    /// It holds a block, `block.super` or `extends`.
    pub inherits: bool,
    /// It holds a tag that remembers something between passes, such as `cycle`.
    pub keeps_state: bool,
    pub nodes: usize,
}

impl Effects {
    /// Whether it is sure to leave every variable around it as it is.
    pub fn changes_no_names(&self) -> bool {
        self.written.is_empty() && self.calls == 0 && !self.inherits
    }
}

/// A kind, and then the words that the kind takes.
pub type Question = Vec<String>;

/// A tag's setting of a name.
pub struct Write {
    pub name: String,
    /// As `Effects::layer`.
    pub layer: usize,
}

#[derive(Default)]
pub struct Body {
    pub nodes: Vec<Node>,
    pub effects: Effects,
}

/// A body that is compiled to a reader of its own.
pub struct Section {
    pub name: String,
    pub body: Rc<Body>,
}

#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The origin's name: a path for a file.
    pub origin: String,
    /// The name that the template was asked for by.
    pub template: Option<String>,
}

/// One use of a tag that a JS function compiles.
pub struct CustomUse {
    pub tag: u32,
    /// The opening tag and each middle tag, with the index of the part that follows it.
    pub clauses: Vec<(Span, Option<usize>)>,
    /// What had been loaded at that place.
    pub loaded: Rc<Library>,
}

/// Everything that the parser collects besides the nodes.
#[derive(Default)]
pub struct Contents {
    pub blocks: Vec<Section>,
    pub partials: Vec<Section>,
    pub partial_indexes: HashMap<String, usize>,
    /// Whether any partial sets variables, which it does in its caller's scope.
    pub partials_write: bool,
    /// The bodies of custom tags.
    pub parts: Vec<Rc<Body>>,
    pub custom_uses: Vec<CustomUse>,
    pub written: Vec<Write>,
    /// The names that stand before a dot in some variable.
    pub owners: HashSet<String>,
    /// What the engine may be able to say before a render: see `Parser::ask`.
    pub questions: Vec<Question>,
    /// The tags and filters that `{% load %}` has added so far.
    pub loaded: Rc<Library>,
    /// How many places load another template.
    pub sites: usize,
    /// How many tags keep state.
    pub states: usize,
    pub outline: Option<Vec<Entry>>,
    /// The tree of a template in another language, whose `body` is then empty.
    pub front_end: Option<Box<dyn FrontEnd>>,
}

pub struct Template {
    pub environment: Rc<Environment>,
    pub names: Names,
    pub source: String,
    pub body: Rc<Body>,
    pub contents: Contents,
    /// The expressions that custom tags asked for, while they were compiled.
    pub expressions: RefCell<Vec<(Expression, Span)>>,
}
