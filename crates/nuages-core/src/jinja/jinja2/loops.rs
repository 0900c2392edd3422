//! `for`. The fields of `loop` come from JS locals, and the object is made only if something asks for it as a whole.

use std::slice;

use super::{Gen, Local, Position, any_node, expression::lookup, size_of};
use crate::{
    compile::{Var, js},
    jinja::syntax::{Expr, ExprKind, For, Node, Stmt, StmtKind, Target},
    syntax::Span,
};

/// The methods by which a body may lengthen or shorten the list that it loops over.
const RESIZERS: [&str; 6] = ["append", "extend", "insert", "pop", "remove", "clear"];

pub struct Sequence {
    /// The value that is looped over, or else an array of the keys of `dict`.
    pub value: Var,
    /// The dict whose pairs are looped over, or null.
    pub dict: Option<Var>,
}

/// The locals of a loop.
#[derive(Clone, Copy)]
pub(super) struct Pass {
    items: Local,
    index: Local,
    length: Local,
    object: Local,
    /// In an async render: the iterator that is read as the loop goes, or null.
    feed: Option<Local>,
    /// For a recursive loop, its reader and its depth.
    recursion: Option<(Local, Local)>,
}

impl Pass {
    /// A JS expression for `loop`.
    pub fn object(self) -> String {
        let Self { items, index, object, .. } = self;
        let recursion = self.recursion.map_or(String::new(), |(reader, depth)| format!(",{reader},{depth}"));
        format!("({object}??=new $Loop({items}{recursion})).moveTo({index})")
    }
}

/// How `break` and `continue` get out.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    Loop {
        label: Local,
        feed: Option<Local>,
    },
    /// The capture has to end first. `wish` is then true for `break`, and false for `continue`.
    Capture {
        label: Local,
        wish: Var,
    },
}

/// The most that a body asks of `loop`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Nothing,
    Index,
    Length,
    Object,
}

fn need_for(field: &str) -> Need {
    match field {
        "index" | "index0" | "first" => Need::Index,
        "last" | "length" | "revindex" | "revindex0" => Need::Length,
        _ => Need::Object,
    }
}

fn need_of(body: &[Stmt]) -> Need {
    let (mut need, mut lends) = (Need::Nothing, false);
    Node::walk_body(body, &mut |node| {
        match node {
            Node::Expr(Expr { kind: ExprKind::Attribute(owner, field), .. }) if owner.as_name() == Some("loop") => {
                need = need.max(need_for(&field.text));
                return false;
            }
            Node::Expr(expr) if expr.as_name() == Some("loop") => need = Need::Object,
            Node::Stmt(stmt) => match &stmt.kind {
                StmtKind::Block(block) if block.is_scoped => need = Need::Object,
                StmtKind::Block(_) => return false,
                StmtKind::Include { with_context, .. }
                | StmtKind::Import { with_context, .. }
                | StmtKind::FromImport { with_context, .. } => lends |= with_context,
                _ => {}
            },
            Node::Expr(_) => {}
        }
        true
    });
    if lends && need > Need::Nothing { Need::Object } else { need }
}

pub(super) fn has_exit(body: &[Stmt]) -> bool {
    any_node(body, |node| matches!(node, Node::Stmt(Stmt { kind: StmtKind::Break | StmtKind::Continue, .. })))
}

fn may_resize(body: &[Stmt]) -> bool {
    any_node(body, |node| match node {
        Node::Expr(Expr { kind: ExprKind::Attribute(_, name), .. }) => RESIZERS.contains(&name.text.as_str()),
        _ => false,
    })
}

impl Gen<'_, '_> {
    pub(super) fn for_loop(&mut self, each: &For, span: Span) {
        self.c.seal();
        if !each.is_recursive {
            let need = need_of(&each.body);
            let is_pair = matches!(&each.target, Target::Tuple(names) if names.len() == 2);
            let takes_keys = is_pair && need < Need::Object && each.condition.is_none() && self.c.inlines();
            let sequence = lookup::sequence(self, &each.items, takes_keys);
            return self.passes(each, span, &sequence, need, None);
        }
        let (reader, depth) = (self.local(), self.local());
        let position = Position { exit: None, ..self.state.position };
        let code = self.reader(&format!("r,a,{depth}"), position, |g| {
            g.mark_tag(span);
            js!(g, "r.descend(4);");
            let sequence = Sequence { value: g.c.assign("a"), dict: None };
            g.passes(each, span, &sequence, Need::Object, Some((reader, depth)));
            js!(g, "r.depth--;");
        });
        js!(self, "const {reader}={code};");
        let value = lookup::sequence(self, &each.items, false).value;
        self.unplaced(|g| g.c.run_reader(format!("{reader}(r,{value},0)")));
    }

    fn passes(&mut self, each: &For, span: Span, sequence: &Sequence, need: Need, recursion: Option<(Local, Local)>) {
        let filters_first = each.condition.is_some() && need > Need::Index;
        let feed = (self.c.suspends() && need < Need::Object && !filters_first).then(|| self.local());
        let [items, index, length, object, label] = [(); 5].map(|()| self.local());
        let pass = Pass { items, index, length, object, feed, recursion };
        self.c.mark(each.items.span);
        js!(self, "let {items},{index}=0,{length},{object}{};", feed.map_or(String::new(), |f| format!(",{f}=null")));
        self.read_items(sequence.value, pass);
        if let Some(condition) = each.condition.as_ref().filter(|_| filters_first) {
            self.keep_matching(each, condition, items);
        }
        self.mark_tag(span);
        js!(self, "{length}={items}.length;");

        // A long body costs more than one step a pass.
        let cost = 1 + size_of(&each.body) / 4 + usize::from(each.condition.is_some());
        let may_resize = may_resize(&each.body);
        let charges_each_pass = self.c.options().has_deadline || may_resize || has_exit(&each.body);
        if !charges_each_pass {
            js!(self, "r.charge({length}*{cost});");
        }
        let condition = each.condition.as_ref().filter(|_| !filters_first);
        // With a condition, `loop.index` counts only the items that meet it.
        let cursor = if condition.is_some() { self.local() } else { index };
        let start = if condition.is_some() { format!("let {cursor}=({index}=-1,0)") } else { String::new() };
        let end = if may_resize { format!("({length}={items}.length)") } else { length.to_string() };
        let more = feed.map_or(String::new(), |feed| format!("||{feed}!==null"));
        let is_empty = (!each.otherwise.is_empty()).then(|| self.c.assign("true"));
        self.branch(format!("{label}:for({start};{cursor}<{end}{more};{cursor}++)"), |g| {
            g.c.check_room();
            if charges_each_pass {
                js!(g, "r.charge({cost});");
            }
            let item = g.c.var();
            if let Some(feed) = feed {
                js!(g, "if({feed}!==null){{{item}={feed}.next({cost});");
                g.c.settle(item);
                js!(g, "if({item}===$END)break}}else ");
            }
            js!(g, "{item}={items}[{cursor}];");
            g.c.settle(item);
            if let Some(condition) = condition {
                let test = g.test_item(each, condition, item);
                js!(g, "if(!{test})continue;{index}++;");
            }
            let position = Position { exit: Some(Exit::Loop { label, feed }), ..g.state.position };
            g.at(position, |g| {
                g.frame(false, |g| {
                    g.bind_item(&each.target, item, sequence.dict);
                    if need > Need::Nothing {
                        g.declare_loop(pass);
                    }
                    g.frame_body(&[], &each.body);
                });
            });
            if let Some(is_empty) = is_empty {
                js!(g, "{is_empty}=false;");
            }
            g.mark_tag(span);
        });
        if let Some(is_empty) = is_empty {
            self.branch(format!("if({is_empty})"), |g| g.frame(false, |g| g.frame_body(&[], &each.otherwise)));
        }
    }

    fn read_items(&mut self, value: Var, Pass { items, feed, .. }: Pass) {
        js!(self, "if(!Array.isArray({value})){{");
        if let Some(feed) = feed {
            js!(self, "if(({feed}=$feed(r,{value}))!==null){value}=[];else ");
        }
        js!(self, "{value}=$items(r,{value});");
        self.c.settle(value);
        js!(self, "}}{items}={value};");
    }

    fn bind_item(&mut self, target: &Target, item: Var, dict: Option<Var>) {
        let (Some(dict), Target::Tuple(targets)) = (dict, target) else { return self.bind(target, item) };
        let value = self.c.var();
        js!(self, "if({dict}!==null){value}={dict}[{item}];else{{t=$unpack({item},2);{item}=t[0];{value}=t[1]}}");
        for (target, part) in targets.iter().zip([item, value]) {
            self.c.settle(part);
            self.bind(target, part);
        }
    }

    fn test_item(&mut self, each: &For, condition: &Expr, item: Var) -> Var {
        self.frame(false, |g| {
            g.bind(&each.target, item);
            g.declare(slice::from_ref(&condition), &[]);
            g.c.mark(condition.span);
            let test = g.condition(condition);
            g.c.assign(test)
        })
    }

    /// Replaces `items` with those that meet the condition.
    fn keep_matching(&mut self, each: &For, condition: &Expr, items: Local) {
        let (kept, at, item) = (self.c.assign("[]"), self.c.var(), self.c.var());
        self.branch(format!("for({at}=0;{at}<{items}.length;{at}++)"), |g| {
            js!(g, "r.charge(1);{item}={items}[{at}];");
            g.c.settle(item);
            let test = g.test_item(each, condition, item);
            js!(g, "if({test}){kept}.push({item});");
        });
        js!(self, "{items}={kept};");
    }

    /// `break`, or else `continue`.
    pub(super) fn leave_pass(&mut self, ends_loop: bool) {
        self.c.seal();
        self.c.check_room();
        match self.state.position.exit {
            Some(Exit::Loop { label, feed: Some(feed) }) if ends_loop => js!(self, "{feed}?.close();break {label};"),
            Some(Exit::Loop { label, .. }) => js!(self, "{} {label};", if ends_loop { "break" } else { "continue" }),
            Some(Exit::Capture { label, wish }) => js!(self, "{wish}={ends_loop};break {label};"),
            None => {}
        }
    }

    /// Computes `loop.field` from the loop's locals, if `owner` is `loop` and the field is that simple.
    pub fn loop_field(&mut self, owner: &Expr, field: &str) -> Option<Var> {
        let Pass { index, length, feed, .. } = self.current_loop().filter(|_| owner.as_name() == Some("loop"))?;
        let (from_locals, from_feed) = match field {
            "index" => (format!("{index}+1"), ""),
            "index0" => (format!("{index}"), ""),
            "first" => (format!("{index}===0"), ""),
            "last" => (format!("{index}==={length}-1"), "last"),
            "length" => (format!("{length}"), "length"),
            "revindex" => (format!("{length}-{index}"), "revcounter"),
            "revindex0" => (format!("{length}-{index}-1"), "revcounter0"),
            _ => return None,
        };
        let Some(feed) = feed.filter(|_| !from_feed.is_empty()) else { return Some(self.c.assign(from_locals)) };
        let value = self.c.assign(format!("{feed}===null?{from_locals}:{feed}.{from_feed}()"));
        self.c.settle(value);
        Some(value)
    }
}
