//! Going from one template to another: `extends`, blocks, `include` and `import`.

use std::ptr;

use super::{Escaping, Gen, Position, any_node};
use crate::{
    compile::{Quoted, Sighting, Var, js},
    jinja::{
        jinja2::Unit,
        syntax::{Block, Expr, Node, Stmt},
    },
    syntax::Span,
};

const LARGEST_INLINED: usize = 400;
const MOST_INLINED_IN_ALL: usize = 4000;
const DEEPEST_INLINING: usize = 6;
/// In bytes of source.
const LONGEST_INLINED: usize = 16_000;

fn mentions(body: &[Stmt], name: &str) -> bool {
    any_node(body, |node| matches!(node, Node::Expr(expr) if expr.as_name() == Some(name)))
}

impl<'p> Gen<'_, 'p> {
    fn start_position(&self) -> Position {
        Position::new(Escaping::Known(self.settings().autoescape))
    }

    fn declare_self(&mut self, body: &[Stmt]) {
        if self.unit().inherits && mentions(body, "self") {
            self.declare_parameter("self", "$selfOf(C)");
        }
    }

    /// A render calls it with no context.
    pub(super) fn main_reader(&mut self) -> String {
        let unit = self.unit();
        self.reader("r,C", self.start_position(), |g| {
            let delegate = if g.c.suspends() { "yield*" } else { "" };
            js!(g, "if(C===undefined){{if((t=$variantOf(r,L[0]))!==undefined)return {delegate}t.reader(r)(r);");
            js!(g, "C=$rootContext(r,L[0])}}");
            js!(g, "const D=C.data;");
            if unit.inherits {
                let template = g.c.this_template();
                js!(g, "C.chain??={template}.chain;");
            }
            let parent = g.prepare_for_extends(&unit.tree.body);
            g.state.parent = parent;
            g.frame(true, |g| {
                g.declare_self(&unit.tree.body);
                g.frame_body(&[], &unit.tree.body);
            });
            if let Some(parent) = parent {
                g.branch(format!("if({parent}!==undefined)"), |g| {
                    js!(g, "at={parent};");
                    g.c.run_reader("$enterParent(r,C)");
                    js!(g, "r.depth--;");
                });
            }
        })
    }

    /// `level` counts the overrides of the block that lead to this one.
    pub(super) fn block_reader(&mut self, Block { name, body, .. }: &Block) -> String {
        self.reader("r,C,level", self.start_position(), |g| {
            g.c.mark(name.span);
            js!(g, "const D=C.data;r.descend({});", 2 + super::size_of(body) / 4);
            g.frame(true, |g| {
                g.state.position.is_top_level = false;
                g.declare_self(body);
                if mentions(body, "super") {
                    g.declare_parameter("super", format!("$superOf(C,{},level)", Quoted(&name.text)));
                }
                g.frame_body(&[], body);
            });
            js!(g, "r.depth--;");
        })
    }

    pub(super) fn block(&mut self, block: &Block) {
        let write = |g: &mut Gen| {
            let context = if block.is_scoped { g.context_here() } else { "C".into() };
            let name = Quoted(&block.name.text);
            g.c.run_reader(format!("$writeBlock(r,{context},{name},{})", block.is_required));
        };
        if self.state.position.is_top_level { self.unless_extended(write) } else { write(self) }
    }

    pub(super) fn extends(&mut self, parent: &Expr, span: Span) {
        let Some(local) = self.state.parent else { return };
        let name = self.operand(parent);
        self.mark_tag(span);
        let template = self.c.this_template();
        let chain = self.c.assign(format!("$findParent(r,C,{template},{name},{})", self.quote(parent.span)));
        self.c.settle(chain);
        // The local keeps the tag's place, for the errors of the parent.
        js!(self, "C.chain={chain};{local}=at;");
        self.state.position.parent = Some(local);
        self.state.position.has_parent = true;
    }

    fn find_template(&mut self, name: &str, expr: &Expr, span: Span, ignores_missing: bool) -> Var {
        let (site, quote) = (self.c.site(span.start), self.quote(expr.span));
        self.mark_tag(span);
        let template = self.c.assign(format!("$findTemplate(r,{site},{name},{quote},{ignores_missing})"));
        self.c.settle(template);
        template
    }

    pub(super) fn include(&mut self, expr: &Expr, span: Span, ignores_missing: bool, with_context: bool) {
        let known = if with_context { self.inlinable_at(span.start) } else { Vec::new() };
        if let (Some(_), [(sighting, unit)]) = (expr.as_text(), &known[..]) {
            return self.inline(sighting, unit);
        }
        let name = self.operand(expr);
        self.mark_tag(span);
        for (sighting, unit) in known {
            self.branch(format!("if({name}==={})", Quoted(&sighting.name)), |g| g.inline(sighting, unit));
            js!(self, "else ");
        }
        self.branch("", |g| {
            let template = g.find_template(&name, expr, span, ignores_missing);
            g.branch(format!("if({template}!==undefined)"), |g| {
                let context = if with_context { g.context_here() } else { "C.isolated()".into() };
                g.c.run_reader(format!("$include(r,{template},{context})"));
                js!(g, "r.depth--;");
            });
        });
    }

    fn inlinable_at(&self, site: usize) -> Vec<(&'p Sighting, &'p Unit)> {
        let open = &self.state.units;
        let has_room = self.c.inlines() && open.len() <= DEEPEST_INLINING;
        let seen = self.c.seen_at(site).filter(|(_, template)| has_room && template.source.len() <= LONGEST_INLINED);
        seen.filter_map(|(sighting, template)| Some((sighting, Unit::of(template)?)))
            .filter(|(_, unit)| unit.size <= LARGEST_INLINED && self.state.inlined_size <= MOST_INLINED_IN_ALL)
            .filter(|(sighting, unit)| !self.c.is_often_included(sighting, unit.size))
            .filter(|(_, unit)| !unit.inherits && !open.iter().any(|other| ptr::eq(*other, *unit)))
            .collect()
    }

    fn inline(&mut self, sighting: &Sighting, unit: &'p Unit) {
        if unit.size >= 4 {
            js!(self, "r.charge({});", unit.size / 4);
        }
        self.state.inlined_size += 1 + unit.size;
        self.state.units.push(unit);
        let outside = self.c.enter_inlined(sighting);
        self.at(self.start_position(), |g| g.frame(true, |g| g.frame_body(&[], &unit.tree.body)));
        self.c.leave_inlined(outside);
        self.state.units.pop();
    }

    /// Runs a template for what it exports, and gives its module.
    pub(super) fn import(&mut self, expr: &Expr, span: Span, with_context: bool, is_named: bool) -> Var {
        let name = self.operand(expr);
        let template = self.find_template(&name, expr, span, false);
        let context = if with_context { self.context_here() } else { "undefined".into() };
        let module = self.c.assign(format!("$importModule(r,{template},C,{context})"));
        self.c.settle(module);
        if is_named {
            js!(self, "{module}=$moduleValue({module});");
        }
        module
    }
}
