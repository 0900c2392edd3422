//! `{% for %}`.

use super::{Writer, frames::Kind, survey};
use crate::{
    compile::{Compiler, Var, js},
    jinja::syntax::{ExprKind, For, Node, Stmt, StmtKind, Target},
};

/// The locals from which the fields of `loop` are computed.
#[derive(Clone, Copy)]
pub struct Loop {
    index: Var,
    length: Var,
    /// In an async render: null, or the async iterable that gives the items.
    feed: Option<Var>,
}

impl Loop {
    pub fn object(self) -> String {
        let Self { index, length, feed } = self;
        format!("$loop({index},{length}{})", feed.map_or(String::new(), |feed| format!(",{feed}")))
    }

    pub fn field(self, c: &mut Compiler, name: &str) -> Option<Var> {
        let Self { index, length, feed } = self;
        let (from_locals, from_feed) = match name {
            "index" => (format!("{index}+1"), None),
            "index0" => (format!("{index}"), None),
            "first" => (format!("{index}===0"), None),
            "last" => (format!("{index}==={length}-1"), Some("last")),
            "length" => (format!("{length}"), Some("length")),
            "revindex" => (format!("{length}-{index}"), Some("revcounter")),
            "revindex0" => (format!("{length}-{index}-1"), Some("revcounter0")),
            _ => return None,
        };
        let Some((feed, method)) = feed.zip(from_feed) else { return Some(c.assign(from_locals)) };
        let value = c.assign(format_args!("{feed}===null?{from_locals}:{feed}.{method}()"));
        c.settle(value);
        Some(value)
    }
}

/// Whether the body may keep `loop` or replace it, so that it has to be one object for all passes.
fn holds_loop(body: &[Stmt]) -> bool {
    let is_field = |node: Node| matches!(node, Node::Expr(expr) if matches!(&expr.kind, ExprKind::Attribute(owner, _) if owner.as_name() == Some("loop")));
    survey::mentions(body, "loop") > survey::count(body, is_field) || survey::set_names(body).contains(&"loop")
}

impl<'t> Writer<'t> {
    /// The local that decides whether a loop's `else` runs.
    fn length_of(&self, stmt: &Stmt) -> String {
        format!("e{}_{}", self.inlined.len(), stmt.span.start)
    }

    pub fn for_loop(&mut self, c: &mut Compiler<'t>, stmt: &'t Stmt, each: &'t For) {
        let For { target, body, otherwise, .. } = each;
        let was_in_loop = std::mem::replace(&mut self.function.is_in_loop, true);
        if !was_in_loop {
            // Given no list at all, a loop within a loop goes by the length that it had last, as in Nunjucks.
            survey::each_statement(std::slice::from_ref(stmt), |inner| {
                if matches!(&inner.kind, StmtKind::For(inner) if !inner.otherwise.is_empty()) {
                    js!(c, "var {}=0;", self.length_of(inner));
                }
                true
            });
        }
        let sequence = self.value(c, &each.items);
        let sequence = c.assign(sequence);
        let names: Vec<&str> = target.names().into_iter().map(|name| name.text.as_str()).collect();
        let holds_loop = holds_loop(body) || names.contains(&"loop");
        let written = [body, otherwise]
            .into_iter()
            .flat_map(|body| [survey::set_names(body), survey::defined_names(body)].concat());
        self.open_frame(c, Kind::Loop, names.iter().copied().chain(holds_loop.then_some("loop")).chain(written));
        let locals: Vec<_> = names.iter().map(|_| self.local()).collect();
        for (name, local) in names.iter().zip(&locals) {
            js!(c, "var {local};");
            self.function.bound.insert(name, *local);
        }

        c.seal();
        let (items, item, index, length) = (c.var(), c.var(), c.var(), c.var());
        let feed = c.suspends().then(|| c.assign("null"));
        // With several names, the items of anything but a list are its keys.
        let owner = matches!(target, Target::Tuple(_)).then(|| c.assign("null"));
        js!(c, "if(Array.isArray({sequence})){items}={sequence};");
        feed.iter().for_each(|feed| js!(c, "else if(({feed}=$feed(r,{sequence}))!==null){items}=[];"));
        if let Some(owner) = owner {
            let is_plain = format!("{sequence}?.constructor===Object&&{sequence}[Symbol.iterator]===undefined");
            js!(c, "else if({sequence}===undefined){items}=[];");
            js!(
                c,
                "else if(({items}={is_plain}?Object.keys({sequence}):$keys({sequence}))!==undefined){owner}={sequence};"
            );
        }
        js!(c, "else {items}=$items({sequence});{length}={items}.length;");

        let cost = 1 + survey::size(body) / 4;
        let charged = if c.options().has_deadline { "0".to_owned() } else { length.to_string() };
        js!(c, "r.charge({charged}*{cost});");
        let running = Loop { index, length, feed };
        let more = feed.map_or(String::new(), |feed| format!("||{feed}!==null"));
        c.branch(format!("for({index}=0;{index}<{items}.length{more};{index}++)"), |c| {
            c.check_room();
            // The body can add to the list.
            js!(c, "if({index}>={charged})r.charge({cost});");
            if let Some(feed) = feed {
                js!(c, "if({feed}!==null){{{item}={feed}.next({cost});");
                c.settle(item);
                js!(c, "if({item}===$END)break}}else ");
            }
            js!(c, "{item}={items}[{index}];");
            if let Some(owner) = owner {
                let (key, value) = (locals[0], locals[1]);
                js!(c, "if({owner}!==null){{{key}={item};{value}=typeof(t={owner}[{item}])===\"function\"?$held({owner},{item},t):t;");
                names.iter().zip(&locals).take(2).for_each(|(name, local)| self.fill(c, name, local));
                js!(c, "}}else{{");
                c.settle(item);
                js!(c, "if({item}===undefined||{item}===null)$cannotUnpack({item});");
                for (position, (name, local)) in names.iter().zip(&locals).enumerate() {
                    js!(c, "{local}={item}[{position}];");
                    // Only Nunjucks's async loops put these in the frame, where an include can see them.
                    if each.is_async {
                        self.fill(c, name, local);
                    }
                }
                js!(c, "}}");
            } else {
                js!(c, "{}={item};", locals[0]);
                self.fill(c, names[0], item);
            }
            if holds_loop {
                let slot = self.frame().slot("loop");
                js!(c, "{slot}=$advanced({slot},{});", running.object());
            } else {
                self.frame().running = Some(running);
            }
            self.body(c, body);
            self.frame().running = None;
        });
        self.function.is_in_loop = was_in_loop;
        if !otherwise.is_empty() {
            let last_length = self.length_of(stmt);
            js!(c, "if({sequence}){last_length}={index};");
            c.branch(format!("if(!{last_length})"), |c| self.body(c, otherwise));
        }
        self.close_frame();
    }
}
