//! What the compiler has to know of a body before it writes it.

use crate::jinja::syntax::{Block, Expr, ExprKind, Node, Stmt, StmtKind, Target};

/// Visits the statements of a body, and those in any of them for which `visit` returns true.
pub fn each_statement<'t>(body: &'t [Stmt], mut visit: impl FnMut(&'t Stmt) -> bool) {
    Node::walk_body(body, &mut |node| matches!(node, Node::Stmt(stmt) if visit(stmt)));
}

pub fn any_statement(body: &[Stmt], test: impl Fn(&StmtKind) -> bool) -> bool {
    let mut found = false;
    each_statement(body, |stmt| {
        found |= test(&stmt.kind);
        !found
    });
    found
}

pub fn count(body: &[Stmt], test: impl Fn(Node) -> bool) -> usize {
    let mut count = 0;
    Node::walk_body(body, &mut |node| {
        count += usize::from(test(node));
        true
    });
    count
}

/// The number of statements at any depth.
pub fn size(body: &[Stmt]) -> usize {
    let mut size = 0;
    each_statement(body, |_| {
        size += 1;
        true
    });
    size
}

pub fn has_callers(body: &[Stmt]) -> bool {
    any_statement(body, |kind| matches!(kind, StmtKind::CallBlock { .. }))
}

pub fn extends(body: &[Stmt]) -> bool {
    any_statement(body, |kind| matches!(kind, StmtKind::Extends(_)))
}

pub fn mentions(body: &[Stmt], name: &str) -> usize {
    count(body, |node| matches!(node, Node::Expr(expr) if expr.as_name() == Some(name)))
}

pub fn is_super(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Call(callee, _) if callee.as_name() == Some("super"))
}

/// Every block, and whether it stands in another.
pub fn blocks(body: &[Stmt]) -> Vec<(&Block, bool)> {
    let mut blocks = Vec::new();
    each_statement(body, |stmt| {
        let StmtKind::Block(block) = &stmt.kind else { return true };
        blocks.push((block, false));
        blocks.extend(self::blocks(&block.body).into_iter().map(|(inner, _)| (inner, true)));
        false
    });
    blocks
}

fn opens_frame(kind: &StmtKind) -> bool {
    matches!(kind, StmtKind::For(_) | StmtKind::Block(_) | StmtKind::Macro(_) | StmtKind::CallBlock { .. })
}

/// The names that `set` may put in the frame of this body.
pub fn set_names(body: &[Stmt]) -> Vec<&str> {
    let mut names = Vec::new();
    each_statement(body, |stmt| {
        if let StmtKind::Set { targets, .. } | StmtKind::SetBlock { targets, .. } = &stmt.kind {
            names.extend(targets.iter().flat_map(Target::names).map(|name| name.text.as_str()));
        }
        !opens_frame(&stmt.kind)
    });
    names
}

/// The names of the macros and imports in the frame of this body.
pub fn defined_names(body: &[Stmt]) -> Vec<&str> {
    let mut names = Vec::new();
    each_statement(body, |stmt| {
        match &stmt.kind {
            StmtKind::Macro(definition) => names.push(definition.name.text.as_str()),
            StmtKind::Import { target, .. } => names.push(&target.text),
            StmtKind::FromImport { names: all, .. } => names.extend(all.iter().map(|each| each.alias.text.as_str())),
            _ => {}
        }
        !opens_frame(&stmt.kind)
    });
    names
}

/// Whether a template surely extends another, and prints only text before and after.
pub fn is_plain_child(body: &[Stmt]) -> bool {
    let Some(at) = body.iter().position(|stmt| matches!(stmt.kind, StmtKind::Extends(_))) else { return false };
    is_silent(&body[..at], false) && is_silent(&body[at..], true)
}

fn is_silent(body: &[Stmt], skips_blocks: bool) -> bool {
    body.iter().all(|stmt| match &stmt.kind {
        StmtKind::Text(_)
        | StmtKind::Set { .. }
        | StmtKind::SetBlock { .. }
        | StmtKind::Macro(_)
        | StmtKind::Import { .. }
        | StmtKind::FromImport { .. }
        | StmtKind::Extends(_) => true,
        StmtKind::Block(_) => skips_blocks,
        StmtKind::If { branches, otherwise } => {
            branches.iter().map(|branch| &branch.body).chain([otherwise]).all(|body| is_silent(body, skips_blocks))
        }
        _ => false,
    })
}
