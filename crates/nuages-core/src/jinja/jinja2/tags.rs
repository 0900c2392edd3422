//! `with`, `autoescape`, `trans`, `debug`, and the blocks that go through filters.

use super::expression::{filters::filter_value, lookup::required_operand, output};
use crate::{
    compile::{List, Quoted, Var, js},
    jinja::{
        jinja2::{Escaping, Gen, Position, Undefined},
        syntax::{Applied, Expr, ExprKind, Literal, Stmt, StmtKind, Target, Trans},
    },
};

/// Gives false for any other statement.
pub fn statement(g: &mut Gen, stmt: &Stmt) -> bool {
    match &stmt.kind {
        StmtKind::SetBlock { targets, filters, body } => {
            let value = g.c.var();
            // Its text is kept even after `extends`.
            g.at(Position { parent: None, has_parent: false, ..g.state.position }, |g| {
                filtered(g, filters, body, |g, result| {
                    mark_if_escaping(g, result);
                    js!(g, "{value}={result};");
                });
            });
            targets.iter().for_each(|target| g.assign(target, value));
        }
        StmtKind::FilterBlock { filters, body } => filtered(g, filters, body, |g, result| g.print_as(result, false)),
        StmtKind::With { bindings, body } => with(g, bindings, body),
        StmtKind::Autoescape { enabled, body } => autoescape(g, enabled, body),
        StmtKind::Trans(trans) => g.unless_extended(|g| {
            if !g.output_known_tag(trans) {
                translate(g, trans);
            }
        }),
        StmtKind::Debug => g.unless_extended(|g| {
            let context = g.context_here();
            let text = g.c.assign(format!("$debugText({context})"));
            g.print(text);
        }),
        _ => return false,
    }
    true
}

fn mark_if_escaping(g: &mut Gen, value: Var) {
    let marked = g.by_escaping(|_, escapes| if escapes { format!("$markup({value})") } else { value.to_string() });
    js!(g, "{value}={marked};");
}

fn filtered(g: &mut Gen, filters: &[Applied], body: &[Stmt], finish: impl FnOnce(&mut Gen, Var)) {
    g.frame(false, |g| {
        g.declare(&[], body);
        g.capture(body, |g, text| {
            mark_if_escaping(g, text);
            let result = filters.iter().fold(text, |value, filter| filter_value(g, value, filter));
            finish(g, result);
        });
    });
}

fn with(g: &mut Gen, bindings: &[(Target, Expr)], body: &[Stmt]) {
    let values: Vec<_> = bindings.iter().map(|(_, value)| g.expression(value)).collect();
    g.frame(false, |g| {
        bindings.iter().zip(values).for_each(|((target, _), value)| g.bind(target, value));
        g.frame_body(&[], body);
    });
}

fn autoescape(g: &mut Gen, enabled: &Expr, body: &[Stmt]) {
    g.frame(false, |g| {
        g.declare(&[enabled], body);
        g.state.position.escaping = match enabled.kind {
            ExprKind::Literal(Literal::Bool(escapes)) => Escaping::Known(escapes),
            _ => {
                let (test, local) = (g.condition(enabled), g.local());
                js!(g, "const {local}={test};");
                Escaping::Computed(local)
            }
        };
        g.body(body);
    });
}

fn translate(g: &mut Gen, Trans { context, variables, singular, plural }: &Trans) {
    let text = |text: Option<&String>| text.map_or("undefined".into(), |text| Quoted(text).to_string());
    let names = List::of(variables.iter().map(|(name, _)| Quoted(&name.text)));
    let (many, count) = (text(plural.as_ref().map(|(id, _)| id)), plural.as_ref().map_or(0, |&(_, count)| count));
    let message =
        g.c.constant(format!("$message({},{},{many},{names},{count})", text(context.as_ref()), Quoted(singular)));
    let values = List::of(variables.iter().map(|(_, value)| required_operand(g, value, Undefined::SemiStrict)));
    let escapes = g.by_escaping(|_, escapes| escapes.to_string());
    let text = g.apply("$translate", &["r.settings.language".into(), message, values.to_string(), escapes.clone()]);
    if g.settings().finalizes {
        mark_if_escaping(g, text);
        return output::print(g, text);
    }
    g.print_as(text, false);
}
