//! From a Jinja2 tree to readers.
//!
//! Besides the locals that `crate::compile` names, `C` is the template's context and `D` its data, `a` holds a macro's
//! arguments, and `n0`, `n1`… are the template's variables. A macro is a reader inside the one that defines it.
//! A helper comes from `ts/jinja2/helpers.ts`.

mod calls;
mod check;
mod expression;
mod loops;
mod macros;
mod scope;
mod statements;
mod symbols;
mod tags;
mod templates;
mod translations;
mod unit;

use std::fmt::{self, Display};

use scope::Local;
pub use unit::{Requirement, Settings, Undefined, Unit, parse};

use super::syntax::{Node, Stmt};
use crate::{
    compile::{Compiler, List, Quoted, js},
    syntax::Span,
};

/// The most characters of source that an error quotes.
const LONGEST_QUOTE: usize = 60;

#[derive(Clone, Copy)]
enum Escaping {
    Known(bool),
    /// Inside `{% autoescape expression %}`.
    Computed(Local),
}

/// What holds for the statements of one reader, or of a part of it.
#[derive(Clone, Copy)]
struct Position {
    escaping: Escaping,
    /// Nothing but `if` encloses the statement, so what it sets is exported.
    is_top_level: bool,
    /// `extends` may have run, after which text is dropped. The local is undefined until it has.
    parent: Option<Local>,
    /// `extends` has certainly run.
    has_parent: bool,
    /// The innermost loop of this reader.
    exit: Option<loops::Exit>,
}

impl Position {
    fn new(escaping: Escaping) -> Self {
        Self { escaping, is_top_level: false, parent: None, has_parent: false, exit: None }
    }
}

struct State<'p> {
    /// The template itself, then those that are being inlined in it.
    units: Vec<&'p Unit>,
    inlined_size: usize,
    scope: scope::Scope,
    position: Position,
    /// The local that `extends` sets, if the template has that tag.
    parent: Option<Local>,
    /// The expression is part of a constant one, which Jinja2 works out when it compiles.
    is_folded: bool,
}

/// The compiler, with what it knows of a Jinja2 template.
struct Gen<'a, 'p> {
    c: &'a mut Compiler<'p>,
    state: &'a mut State<'p>,
}

fn any_node(body: &[Stmt], mut test: impl FnMut(Node) -> bool) -> bool {
    let mut is_found = false;
    Node::walk_body(body, &mut |node| {
        is_found = is_found || test(node);
        !is_found
    });
    is_found
}

/// Counts a statement as one node, and the parts of an expression as a quarter each.
fn size_of(body: &[Stmt]) -> usize {
    let mut quarters = 0;
    Node::walk_body(body, &mut |node| {
        quarters += if matches!(node, Node::Stmt(_)) { 4 } else { 1 };
        true
    });
    quarters / 4
}

fn readers(c: &mut Compiler) -> String {
    let Some(unit) = Unit::of(c.template()) else { return "{}".into() };
    let blocks = unit.blocks();
    let mut state = State {
        units: vec![unit],
        inlined_size: 0,
        scope: scope::Scope::default(),
        position: Position::new(Escaping::Known(unit.settings.autoescape)),
        parent: None,
        is_folded: false,
    };
    let mut g = Gen { c, state: &mut state };
    let main = g.main_reader();
    format!("{{main:{main},blocks:{}}}", List::of(blocks.iter().map(|block| g.block_reader(block))))
}

impl<'p> Gen<'_, 'p> {
    fn write(&mut self, code: fmt::Arguments) {
        self.c.write(code);
    }

    fn unit(&self) -> &'p Unit {
        self.state.units[self.state.units.len() - 1]
    }

    fn settings(&self) -> &'p Settings {
        &self.unit().settings
    }

    /// An `if` with no `else` gives a lenient undefined value in every mode. In the other modes, that is `$BLANK`.
    fn has_blanks(&self) -> bool {
        self.settings().undefined != Undefined::Lenient
    }

    fn is_inlined(&self) -> bool {
        self.state.units.len() > 1
    }

    /// The source at `span` as a JS string, for an error.
    fn quote(&self, span: Span) -> String {
        let text = self.c.template().source.get(span.start..span.end).unwrap_or_default();
        match text.char_indices().nth(LONGEST_QUOTE) {
            Some((end, _)) => Quoted(&format!("{}…", &text[..end])).to_string(),
            None => Quoted(text).to_string(),
        }
    }

    /// `Compiler::branch`. What `write` assigns is not taken as assigned afterwards.
    fn branch(&mut self, head: impl Display, write: impl FnOnce(&mut Gen<'_, 'p>)) {
        let state = &mut *self.state;
        let assigned = state.scope.assigned.len();
        self.c.branch(head, |c| write(&mut Gen { c, state }));
        self.state.scope.assigned.truncate(assigned);
    }

    /// `branch`, for code that prints nothing. Only a wait makes the text around it part.
    fn when(&mut self, head: impl Display, write: impl FnOnce(&mut Gen<'_, 'p>)) {
        if self.c.suspends() {
            return self.branch(head, write);
        }
        js!(self, "{head}{{");
        write(self);
        js!(self, "}}");
    }

    /// Compiles a reader that sees the variables around it, and gives its code.
    fn reader(&mut self, parameters: &str, position: Position, write: impl FnOnce(&mut Self)) -> String {
        let close = self.c.open_reader();
        self.at(position, write);
        close(self.c, parameters)
    }

    fn at<T>(&mut self, position: Position, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.state.position, position);
        let result = write(self);
        self.state.position = outer;
        result
    }

    /// A JS expression that depends on whether values are escaped here.
    fn by_escaping(&mut self, mut code: impl FnMut(&mut Self, bool) -> String) -> String {
        match self.state.position.escaping {
            Escaping::Known(escapes) => code(self, escapes),
            Escaping::Computed(escapes) => format!("({escapes}?{}:{})", code(self, true), code(self, false)),
        }
    }
}
