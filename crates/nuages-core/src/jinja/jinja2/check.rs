//! What Jinja2 refuses after it has parsed a template.

use std::collections::HashSet;

use super::symbols::reads_unbound;
use crate::{
    jinja::{
        jinja2::Requirement,
        syntax::{Applied, Expr, ExprKind, Macro, Node, Stmt, StmtKind, Target, Template},
    },
    syntax::{Parsed, SyntaxError},
};

#[derive(Clone, Copy, Default)]
struct Within {
    /// Under a condition, a filter or a test has to exist only if it is reached.
    is_conditional: bool,
    /// Something other than `if` encloses the place.
    is_nested: bool,
    is_in_loop: bool,
    /// No macro or block stands between the place and a loop.
    may_break: bool,
}

#[derive(Default)]
struct Checker<'t> {
    blocks: HashSet<&'t str>,
    requirements: Vec<Requirement>,
}

pub fn check(template: &Template) -> Parsed<Vec<Requirement>> {
    let mut checker = Checker::default();
    checker.body(&template.body, Within::default())?;
    Ok(checker.requirements)
}

fn check_target(target: &Target) -> Parsed<()> {
    match target.names().into_iter().find(|name| name.text == "loop") {
        Some(name) => Err(SyntaxError::new("Inside a loop, 'loop' cannot be assigned to.").at(name.span)),
        None => Ok(()),
    }
}

fn check_macro(Macro { parameters, body, .. }: &Macro) -> Parsed<()> {
    let mut names = HashSet::new();
    for parameter in parameters {
        let name = &parameter.name;
        if !names.insert(&name.text) {
            return Err(SyntaxError::new(format!("The macro already has a parameter '{}'.", name.text)).at(name.span));
        }
        if name.text == "caller" && parameter.default.is_none() && reads_unbound(body, "caller") {
            return Err(SyntaxError::new("A parameter named 'caller' needs a default.").at(name.span));
        }
    }
    Ok(())
}

impl<'t> Checker<'t> {
    fn body(&mut self, body: &'t [Stmt], within: Within) -> Parsed<()> {
        body.iter().try_for_each(|stmt| self.statement(stmt, within))
    }

    fn require(&mut self, Applied { name, .. }: &Applied, is_test: bool, within: Within) {
        if !within.is_conditional {
            self.requirements.push(Requirement { is_test, name: name.text.clone(), span: name.span });
        }
    }

    fn expression(&mut self, expr: &Expr, mut within: Within) {
        match &expr.kind {
            ExprKind::Filter(_, filter) => self.require(filter, false, within),
            ExprKind::Test(_, test) => self.require(test, true, within),
            ExprKind::Conditional { .. } => within.is_conditional = true,
            _ => {}
        }
        expr.kind.each_child(|child| self.expression(child, within));
    }

    fn statement(&mut self, stmt: &'t Stmt, outer: Within) -> Parsed<()> {
        let refuse = |message: &str| Err(SyntaxError::new(message).at(stmt.span));
        let mut inner = Within { is_conditional: false, is_nested: true, ..outer };
        let mut of_expressions = outer;
        match &stmt.kind {
            StmtKind::If { .. } => {
                inner = Within { is_conditional: true, ..outer };
                of_expressions = inner;
            }
            StmtKind::For(each) => {
                check_target(&each.target)?;
                self.expression(&each.items, outer);
                each.condition.iter().for_each(|condition| self.expression(condition, inner));
                self.body(&each.body, Within { is_in_loop: true, may_break: true, ..inner })?;
                let may_break = outer.may_break && !each.is_recursive;
                return self.body(&each.otherwise, Within { is_in_loop: true, may_break, ..inner });
            }
            StmtKind::Set { targets, .. } if outer.is_in_loop => targets.iter().try_for_each(check_target)?,
            StmtKind::SetBlock { filters, .. } | StmtKind::FilterBlock { filters, .. } => {
                filters.iter().for_each(|filter| self.require(filter, false, inner));
            }
            StmtKind::Macro(definition) => {
                check_macro(definition)?;
                inner.may_break = false;
            }
            StmtKind::CallBlock { caller, .. } => {
                check_macro(caller)?;
                inner.may_break = false;
            }
            StmtKind::Block(block) if !self.blocks.insert(&block.name.text) => {
                return refuse(&format!("The template already has a block named '{}'.", block.name.text));
            }
            StmtKind::Block(_) => inner.may_break = false,
            StmtKind::Extends(_) if outer.is_nested => {
                return refuse("{% extends %} can stand only at the top level, or in an {% if %} there.");
            }
            StmtKind::Break | StmtKind::Continue if !outer.may_break => {
                return refuse("{% break %} and {% continue %} can stand only in a loop.");
            }
            _ => {}
        }
        for child in Node::Stmt(stmt).children() {
            match child {
                Node::Expr(expr) => self.expression(expr, of_expressions),
                Node::Stmt(stmt) => self.statement(stmt, inner)?,
            }
        }
        Ok(())
    }
}
