//! Bodies, conditions, assignments and captures.

use super::{Escaping, Gen, Position, any_node, expression::output, loops, tags};
use crate::{
    compile::{Quoted, Var, js},
    jinja::syntax::{Branch, Node, Stmt, StmtKind, Target},
    syntax::Span,
};

/// Past this length of code, the rest of a body goes into further readers, since V8 optimises no long function.
const SPLIT_AT: usize = 16_000;
const FEWEST_STATEMENTS_SPLIT: usize = 16;

fn is_extends(node: Node) -> bool {
    matches!(node, Node::Stmt(Stmt { kind: StmtKind::Extends(_), .. }))
}

impl<'p> Gen<'_, 'p> {
    pub fn body(&mut self, body: &[Stmt]) {
        let scene = self.c.open_scene(self.state.scope.depth()).map(|scene| (scene, self.context_here()));
        self.split_body(body);
        if let Some((scene, context)) = scene {
            self.c.close_scene(scene, &format!("{context}.layers()"));
        }
    }

    fn split_body(&mut self, body: &[Stmt]) {
        let may_split = body.len() >= FEWEST_STATEMENTS_SPLIT && self.state.position.exit.is_none();
        let mut rest = self.statements(body, may_split);
        while !rest.is_empty() {
            let mut position = self.state.position;
            let reader = self.reader("r", position, |g| {
                rest = g.statements(rest, true);
                position = g.state.position;
            });
            self.state.position = position;
            self.unplaced(|g| g.c.run_reader(format!("{reader}(r)")));
        }
    }

    /// Compiles a call of a reader that places its own errors, and is no step on the way to them.
    pub(super) fn unplaced(&mut self, write: impl FnOnce(&mut Self)) {
        js!(self, "at=-1;");
        write(self);
    }

    /// Gives the statements that are left when the reader is full.
    fn statements<'n>(&mut self, mut body: &'n [Stmt], may_split: bool) -> &'n [Stmt] {
        while !(may_split && self.c.reader_length() > SPLIT_AT)
            && let Some(stmt) = body.split_off_first()
        {
            if self.c.has_outgrown_limit() {
                return &[];
            }
            let close = self.c.open_statement();
            self.statement(stmt);
            close(self.c);
        }
        body
    }

    /// Makes a tag, less its delimiters, the place of what follows.
    pub fn mark_tag(&mut self, span: Span) {
        let text = self.c.template().source.get(span.start..span.end).unwrap_or_default();
        let (open, close) = &self.settings().syntax.delimiters.block;
        let inside = text.strip_prefix(open.as_str()).unwrap_or(text).trim_start_matches(['-', '+']).trim_start();
        let start = span.end - inside.len();
        let inside = inside.trim_end();
        let inside = inside.strip_suffix(close.as_str()).unwrap_or(inside).trim_end_matches(['-', '+']).trim_end();
        self.c.mark(Span { start, end: start + inside.len() });
    }

    fn statement(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Text(_) => {}
            StmtKind::Output(expr) => self.c.mark(expr.span),
            _ => self.mark_tag(stmt.span),
        }
        if tags::statement(self, stmt) {
            return;
        }
        match &stmt.kind {
            StmtKind::Text(text) => self.unless_extended(|g| g.c.text(text)),
            StmtKind::Output(expr) => self.unless_extended(|g| output::output(g, expr)),
            StmtKind::If { branches, otherwise } => self.choose(branches, otherwise),
            StmtKind::For(each) => self.for_loop(each, stmt.span),
            StmtKind::Break | StmtKind::Continue => self.leave_pass(matches!(stmt.kind, StmtKind::Break)),
            StmtKind::Set { targets, value } => {
                let value = self.expression(value);
                targets.iter().for_each(|target| self.assign(target, value));
            }
            StmtKind::Do(expr) => _ = self.expression(expr),
            StmtKind::Macro(definition) => {
                let value = self.macro_value(definition, false);
                self.set(&definition.name.text, value);
            }
            StmtKind::CallBlock { call, caller } => self.call_block(call, caller),
            StmtKind::Block(block) => self.block(block),
            StmtKind::Extends(parent) => self.extends(parent, stmt.span),
            StmtKind::Include { template, ignore_missing, with_context } => {
                self.include(template, stmt.span, *ignore_missing, *with_context);
            }
            StmtKind::Import { template, target, with_context } => {
                let module = self.import(template, stmt.span, *with_context, true);
                self.set_as(&target.text, module, "setImported");
            }
            StmtKind::FromImport { template, names, with_context } => {
                let module = self.import(template, stmt.span, *with_context, false);
                for imported in names {
                    let value = format!("$exported({module},{})", Quoted(&imported.name.text));
                    self.set_as(&imported.alias.text, value, "setImported");
                }
            }
            // The rest are in `tags`, or belong to Nunjucks.
            _ => {}
        }
    }

    /// Compiles output, which a template that extends another drops.
    pub fn unless_extended(&mut self, write: impl FnOnce(&mut Gen<'_, 'p>)) {
        match self.state.position {
            Position { has_parent: true, .. } => {}
            Position { parent: Some(parent), .. } => self.branch(format!("if({parent}===undefined)"), write),
            _ => write(self),
        }
    }

    /// Declares what `extends` needs, if `body` has that tag.
    pub(super) fn prepare_for_extends(&mut self, body: &[Stmt]) -> Option<super::Local> {
        any_node(body, is_extends).then(|| {
            let parent = self.local();
            js!(self, "let {parent};");
            parent
        })
    }

    fn choose(&mut self, branches: &[Branch], otherwise: &[Stmt]) {
        let state = &mut *self.state;
        let (assigned, has_parent) = (state.scope.assigned.len(), state.position.has_parent);
        self.c.choice(|c, label| {
            let g = &mut Gen { c, state };
            let forget = |g: &mut Gen| {
                g.state.scope.assigned.truncate(assigned);
                g.state.position.has_parent = has_parent;
            };
            for Branch { test, body } in branches {
                let close = g.c.open_statement();
                g.c.mark(test.span);
                let test = g.condition(test);
                let state = &mut *g.state;
                g.c.alternative(label, |_| test, |c| Gen { c, state }.body(body));
                close(g.c);
                forget(g);
            }
            g.body(otherwise);
            forget(g);
        });
    }

    pub fn assign(&mut self, target: &Target, value: Var) {
        self.destructure(target, value, &mut |g, name, value| g.set(name, value));
    }

    /// Declares the names of `target` in the open frame, with their parts of `value`.
    pub fn bind(&mut self, target: &Target, value: Var) {
        self.destructure(target, value, &mut |g, name, value| _ = g.declare_parameter(name, value));
    }

    fn destructure(&mut self, target: &Target, value: Var, take: &mut dyn FnMut(&mut Self, &str, Var)) {
        match target {
            Target::Name(name) => take(self, &name.text, value),
            Target::Tuple(targets) => {
                let parts = self.c.assign(format!("$unpack({value},{})", targets.len()));
                let part = self.c.var();
                for (index, target) in targets.iter().enumerate() {
                    js!(self, "{part}={parts}[{index}];");
                    self.c.settle(part);
                    self.destructure(target, part, take);
                }
            }
            Target::Attribute { owner, attribute } => {
                let owner = self.variable(&owner.text, false);
                js!(self, "$setAttribute({owner},{},{value});", Quoted(&attribute.text));
            }
        }
    }

    /// Gives what `body` prints as a JS string. Pass it to `finish` and then leave the loop, if the body asked to.
    pub fn capture(&mut self, body: &[Stmt], finish: impl FnOnce(&mut Self, Var)) {
        let exit = self.state.position.exit.filter(|_| loops::has_exit(body));
        let wish = exit.map(|_| self.c.assign("undefined"));
        let label = self.local();
        let state = &mut *self.state;
        let text = self.c.capture(|c| {
            let mut g = Gen { c, state };
            let inner = wish.map(|wish| loops::Exit::Capture { label, wish });
            g.at(Position { exit: inner, ..g.state.position }, |g| g.branch(format!("{label}:"), |g| g.body(body)));
        });
        if let Some(wish) = wish {
            self.branch(format!("if({wish}===true)"), |g| g.leave_pass(true));
            self.branch(format!("if({wish}===false)"), |g| g.leave_pass(false));
        }
        finish(self, text);
    }

    /// Prints a value, and escapes it if that is the rule here.
    pub fn print(&mut self, value: Var) {
        match self.state.position.escaping {
            Escaping::Known(escapes) => self.print_as(value, escapes),
            Escaping::Computed(escapes) => {
                self.branch(format!("if({escapes})"), |g| g.print_as(value, true));
                self.branch("else", |g| g.print_as(value, false));
            }
        }
    }

    pub fn print_as(&mut self, value: Var, escapes: bool) {
        self.c.settle_within(value);
        self.c.output_printed(value, escapes, &format!("$output({value})"));
    }
}
