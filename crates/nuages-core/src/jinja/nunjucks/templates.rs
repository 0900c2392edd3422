//! A template's top level and its blocks, and the tags that go into other templates.

use std::{mem, ptr};

use super::{
    Nunjucks, Writer,
    expression::Value,
    frames::{Function, Kind, Parent},
    survey,
};
use crate::{
    compile::{Compiler, Quoted, Sighting, Var, js},
    jinja::syntax::{Block, Expr, Node, Stmt, StmtKind},
};

const MOST_STATEMENTS_INLINED: usize = 400;
const DEEPEST_INLINING: usize = 6;
/// In bytes of source.
const LONGEST_INLINED: usize = 16_000;

/// The `how` of a root reader, as `Lending` in `ts/nunjucks/runtime/frame.ts` has it.
const ISOLATED: u8 = 0;
const SHARED: u8 = 2;

impl<'t> Writer<'t> {
    fn open_borrower(&mut self, c: &mut Compiler<'t>, kind: Kind, body: &'t [Stmt]) {
        js!(c, "var M=G===undefined?0:G.mask;");
        self.function.borrows = true;
        self.open_cell(c);
        self.open_frame(c, kind, survey::set_names(body));
    }

    fn open_cell(&mut self, c: &mut Compiler) {
        self.function.cell = self.template.has_callers.then(|| self.declare(c, "{frame:undefined}"));
    }

    pub fn root_reader(&mut self, c: &mut Compiler<'t>, blocks: Option<&String>) -> String {
        let body = &self.template.tree.body;
        self.reader(c, Function::default(), |this, c| {
            this.open_borrower(c, Kind::Root, body);
            if let Some(blocks) = blocks {
                js!(c, "if(how!=={SHARED})C.addBlocks({blocks});");
            }
            if survey::extends(body) {
                this.child(c, body);
            } else {
                this.body(c, body);
            }
            "r,C,G,how".to_owned()
        })
    }

    /// A template with a parent still runs to its end, but all that it printed is dropped.
    fn child(&mut self, c: &mut Compiler<'t>, body: &'t [Stmt]) {
        let parent = self.declare(c, "undefined");
        self.function.parent = Parent::Maybe(parent);
        if survey::is_plain_child(body) {
            self.function.is_muted = true;
            self.body(c, body);
        } else {
            let text = c.capture(|c| self.body(c, body));
            c.branch(format!("if({parent}===undefined)"), |c| c.output_markup(text));
        }
        let tag = body.iter().find(|stmt| survey::extends(std::slice::from_ref(stmt)));
        tag.iter().for_each(|tag| c.mark(tag.span));
        c.branch(format!("if({parent}!==undefined)"), |c| {
            self.lend(c, Some("how"), |_, c, lent| {
                c.run_reader(format_args!("$enter(r,{parent})(r,C,{lent},{SHARED})"));
                js!(c, "r.depth--;");
            });
        });
    }

    /// For a template of nothing but macros and text: its root reader, and a plain function that only defines the
    /// macros, so that an import needs no reader.
    pub fn macro_library(&mut self, c: &mut Compiler<'t>) -> (String, String) {
        let body = &self.template.tree.body;
        self.function.cell = self.template.has_callers.then(|| self.local());
        let mut code = self.function.cell.map_or(String::new(), |cell| format!("var {cell}={{frame:undefined}};"));
        for stmt in body {
            if let StmtKind::Macro(definition) = &stmt.kind {
                let (name, made) = (&definition.name.text, self.new_macro(c, definition, Kind::Own));
                let bit = c.constant(format!("$nameBit({})", Quoted(name)));
                code += &format!("C.define({},{bit},{made},{});", Quoted(name), !name.starts_with('_'));
            }
        }
        let define = c.constant(format!("(function(r,C){{{code}}})"));
        let root = self.reader(c, Function::default(), |_, c| {
            js!(c, "{define}(r,C);");
            for stmt in body {
                if let StmtKind::Text(text) = &stmt.kind {
                    c.text(text);
                }
            }
            "r,C".to_owned()
        });
        (root, define)
    }

    pub fn block_reader(&mut self, c: &mut Compiler<'t>, block: &'t Block, is_nested: bool) -> String {
        self.reader(c, Function::default(), |this, c| {
            this.open_borrower(c, Kind::Own, &block.body);
            let mut rest = &block.body[..];
            let supers = survey::count(rest, |node| matches!(node, Node::Expr(expr) if survey::is_super(expr)));
            if supers > 0 && is_nested {
                // Nunjucks hands these to the outermost block, which runs its own parent and shows them nothing.
                this.function.inherited = Some(this.declare(c, "undefined"));
            } else if supers > 0 {
                // The parent's block runs first, wherever `super()` stands. After mere text, that need not be captured.
                let at = rest.iter().position(|stmt| !matches!(stmt.kind, StmtKind::Text(_))).unwrap_or(0);
                if supers == 1 && matches!(&rest[at].kind, StmtKind::Output(expr) if survey::is_super(expr)) {
                    this.body(c, &rest[..at]);
                    c.mark(rest[at].span);
                    this.enter_block(c, block, true);
                    rest = &rest[at + 1..];
                } else {
                    c.mark(block.name.span);
                    let text = c.capture(|c| this.enter_block(c, block, true));
                    this.function.inherited = Some(this.declare(c, format_args!("new $SafeString({text})")));
                }
            }
            this.body(c, rest);
            "r,C,G,level".to_owned()
        })
    }

    fn enter_block(&mut self, c: &mut Compiler<'t>, block: &Block, is_super: bool) {
        let (context, name) = (self.context(), Quoted(&block.name.text));
        let level = c.assign(format_args!("{context}.findBlock({name},{})", if is_super { "level+1" } else { "0" }));
        self.lend(c, None, |_, c, lent| {
            js!(c, "r.descend({});", 2 + survey::size(&block.body) / 4);
            c.run_reader(format_args!("{context}.block({name},{level})(r,{context},{lent},{level})"));
            js!(c, "r.depth--;");
        });
    }

    pub fn template_tag(&mut self, c: &mut Compiler<'t>, stmt: &'t Stmt) {
        let site = stmt.span.start;
        match &stmt.kind {
            StmtKind::Block(block) => match self.function.parent {
                Parent::None => self.enter_block(c, block, false),
                Parent::Maybe(parent) => {
                    c.branch(format!("if({parent}===undefined)"), |c| self.enter_block(c, block, false))
                }
                Parent::Known(_) => {}
            },
            StmtKind::Extends(template) => {
                let name = self.value(c, template);
                let found = Self::load(c, site, &name, false);
                js!(c, "{}.addBlocks($readers(r,{found}).blocks);", self.context());
                if let Parent::Maybe(parent) | Parent::Known(parent) = self.function.parent {
                    js!(c, "{parent}={found};");
                    if self.template.tree.body.iter().any(|top| ptr::eq(top, stmt)) {
                        self.function.parent = Parent::Known(parent);
                    }
                }
            }
            StmtKind::Include { template, ignore_missing, .. } => self.include(c, site, template, *ignore_missing),
            StmtKind::Import { template, target, with_context } => {
                let module = self.import(c, site, template, *with_context);
                self.define(c, &target.text, format_args!("{module}.getExported()"), false);
            }
            StmtKind::FromImport { template, names, with_context } => {
                let module = self.import(c, site, template, *with_context);
                for each in names {
                    c.mark(each.name.span);
                    self.define(
                        c,
                        &each.alias.text,
                        format_args!("{module}.imported({})", Quoted(&each.name.text)),
                        false,
                    );
                }
            }
            // The parser makes the rest only for Jinja2.
            _ => {}
        }
    }

    fn load(c: &mut Compiler, site: usize, name: &Value, ignores_missing: bool) -> Var {
        let site = c.site(site);
        let found = c.assign(format_args!("$load(r,{site},{name},{ignores_missing})"));
        c.settle(found);
        found
    }

    fn import(&mut self, c: &mut Compiler<'t>, site: usize, template: &'t Expr, with_context: bool) -> Var {
        let name = self.value(c, template);
        let module = Self::load(c, site, &name, false);
        let context = self.context();
        if with_context {
            self.lend(c, None, |_, c, lent| {
                js!(c, "{module}=$runModule(r,{module},{context}.child(),{lent});");
                c.settle(module);
            });
        } else {
            js!(c, "{module}=$runModule(r,{module},{context}.blank(),undefined);");
            c.settle(module);
        }
        module
    }

    fn include(&mut self, c: &mut Compiler<'t>, site: usize, template: &'t Expr, ignores_missing: bool) {
        let name = self.value(c, template);
        let mut head = "if";
        for (sighting, seen) in c.seen_at(site) {
            let Some(included) = Nunjucks::of(seen).filter(|included| self.can_inline(c, included, seen.source.len()))
            else {
                continue;
            };
            if template.as_text() == Some(&sighting.name) {
                return self.inline(c, sighting, included);
            }
            c.branch(format!("{head}({name}==={})", Quoted(&sighting.name)), |c| self.inline(c, sighting, included));
            head = "else if";
        }
        c.branch(if head == "if" { "" } else { "else" }, |c| {
            let found = Self::load(c, site, &name, ignores_missing);
            c.branch(format!("if({found}!==undefined)"), |c| {
                self.lend(c, None, |this, c, lent| {
                    c.run_reader(format_args!("$enter(r,{found})(r,{}.child(),{lent},{ISOLATED})", this.context()));
                    js!(c, "r.depth--;");
                });
            });
        });
    }

    fn can_inline(&self, c: &Compiler<'t>, included: &Nunjucks, length: usize) -> bool {
        let body = &included.tree.body;
        c.inlines()
            && length <= LONGEST_INLINED
            && self.inlined.len() < DEEPEST_INLINING
            && !self.inlined.iter().chain([&self.template]).any(|open| ptr::eq(*open, included))
            // It may call `caller`, which would then need the frames as they are at this tag.
            && !(self.function.is_macro && self.function.cell.is_some())
            && self.inlined_size + included.size <= MOST_STATEMENTS_INLINED
            && !survey::any_statement(body, |kind| matches!(kind, StmtKind::Block(_) | StmtKind::Extends(_)))
    }

    fn inline(&mut self, c: &mut Compiler<'t>, sighting: &Sighting, included: &'t Nunjucks) {
        let body = &included.tree.body;
        let (size, names) = (included.size, survey::set_names(body));
        self.inlined_size += size + 1;
        if size >= 4 {
            js!(c, "r.charge({});", size / 4);
        }
        let outside = c.enter_inlined(sighting);
        self.inlined.push(mem::replace(&mut self.template, included));
        let mut function = Function { frames: mem::take(&mut self.function.frames), ..Function::default() };
        (function.borrows, function.context) = (self.function.borrows, self.function.context);
        if !names.is_empty() || !survey::defined_names(body).is_empty() {
            function.context = Some(self.declare(c, format_args!("{}.child()", self.context())));
        }
        let outer = mem::replace(&mut self.function, function);
        self.open_cell(c);
        self.open_frame(c, Kind::Included, names);
        self.body(c, body);
        self.close_frame();
        self.function = Function { frames: mem::take(&mut self.function.frames), ..outer };
        self.template = self.inlined.pop().unwrap_or(self.template);
        c.leave_inlined(outside);
    }
}
