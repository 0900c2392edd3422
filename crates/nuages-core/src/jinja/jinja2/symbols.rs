//! Which names a frame reads and sets. The order counts: a name that is set before it is read hides the context's
//! from the frame's start.

use crate::jinja::{
    jinja2::{Gen, macros::Extras},
    syntax::{Expr, Macro, Node, Stmt, StmtKind, Target},
};

pub fn declare_reads(g: &mut Gen, expr: &Expr) {
    match expr.as_name() {
        Some(name) => g.declare_read(name),
        None => expr.kind.each_child(|child| declare_reads(g, child)),
    }
}

fn declare_target(g: &mut Gen, target: &Target, is_conditional: bool) {
    match target {
        Target::Name(name) => g.declare_written(&name.text, is_conditional),
        Target::Tuple(targets) => targets.iter().for_each(|target| declare_target(g, target, is_conditional)),
        Target::Attribute { owner, .. } => g.declare_read(&owner.text),
    }
}

/// It does not go into the bodies that have frames of their own.
pub fn declare(g: &mut Gen, body: &[Stmt], is_conditional: bool) {
    for stmt in body {
        match &stmt.kind {
            StmtKind::Output(expr)
            | StmtKind::Do(expr)
            | StmtKind::Extends(expr)
            | StmtKind::Include { template: expr, .. }
            | StmtKind::CallBlock { call: expr, .. } => declare_reads(g, expr),
            StmtKind::If { branches, otherwise } => {
                for branch in branches {
                    declare_reads(g, &branch.test);
                    declare(g, &branch.body, true);
                }
                declare(g, otherwise, true);
            }
            StmtKind::For(each) => declare_reads(g, &each.items),
            StmtKind::Set { targets, value } => {
                declare_reads(g, value);
                targets.iter().for_each(|target| declare_target(g, target, is_conditional));
            }
            StmtKind::SetBlock { targets, .. } => {
                targets.iter().for_each(|target| declare_target(g, target, is_conditional));
            }
            StmtKind::FilterBlock { filters, .. } => {
                filters.iter().flat_map(|filter| filter.arguments.values()).for_each(|expr| declare_reads(g, expr));
            }
            StmtKind::Import { template, target, .. } => {
                declare_reads(g, template);
                g.declare_written(&target.text, is_conditional);
            }
            StmtKind::FromImport { template, names, .. } => {
                declare_reads(g, template);
                names.iter().for_each(|imported| g.declare_written(&imported.alias.text, is_conditional));
            }
            StmtKind::Macro(definition) => g.declare_written(&definition.name.text, is_conditional),
            StmtKind::With { bindings, .. } => bindings.iter().for_each(|(_, value)| declare_reads(g, value)),
            StmtKind::Trans(trans) => trans.variables.iter().for_each(|(_, value)| declare_reads(g, value)),
            _ => {}
        }
    }
}

/// Whether `body` reads `name` before anything in it binds that name.
pub fn reads_unbound(body: &[Stmt], name: &str) -> bool {
    let mut answer = None;
    let binds = |target: &Target| target.names().iter().any(|bound| bound.text == name);
    let takes = |definition: &Macro| definition.parameters.iter().any(|parameter| parameter.name.text == name);
    Node::walk_body(body, &mut |node| {
        let is_bound = match node {
            _ if answer.is_some() => return false,
            Node::Expr(expr) => {
                answer = (expr.as_name() == Some(name)).then_some(true);
                false
            }
            Node::Stmt(stmt) => match &stmt.kind {
                StmtKind::Block(_) => return false,
                StmtKind::Set { targets, .. } | StmtKind::SetBlock { targets, .. } => targets.iter().any(binds),
                StmtKind::For(each) => binds(&each.target),
                StmtKind::With { bindings, .. } => bindings.iter().any(|(target, _)| binds(target)),
                StmtKind::Macro(definition) => takes(definition),
                StmtKind::CallBlock { caller, .. } => takes(caller),
                _ => false,
            },
        };
        if is_bound {
            answer = Some(false);
        }
        true
    });
    answer == Some(true)
}

/// A macro takes `caller`, `kwargs` and `varargs` if its body reads them.
pub fn extras(Macro { parameters, body, .. }: &Macro) -> Extras {
    let takes = |name| reads_unbound(body, name) && !parameters.iter().any(|parameter| parameter.name.text == name);
    Extras { caller: takes("caller"), kwargs: takes("kwargs"), varargs: takes("varargs") }
}
