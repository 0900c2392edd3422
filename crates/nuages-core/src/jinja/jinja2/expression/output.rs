//! `{{ … }}`. What is only printed need not become a value first.

use super::{filters::built_in, lookup::required, operators::condition, riding};
use crate::{
    compile::{Var, js},
    jinja::{
        jinja2::{Escaping, Gen, Undefined},
        messages::is_gettext,
        syntax::{Expr, ExprKind},
    },
};

fn escaped(text: &str) -> String {
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&#34;"), ("'", "&#39;")];
    entities.iter().fold(text.to_owned(), |text, (special, entity)| text.replace(special, entity))
}

pub fn print(g: &mut Gen, value: Var) {
    if g.settings().finalizes {
        js!(g, "{value}=$finalize(L[0],{value});");
        g.c.settle(value);
    }
    g.print(value);
}

pub fn output(g: &mut Gen, expr: &Expr) {
    // Where printing an undefined constant fails, Jinja2 leaves the expression to the render.
    g.folding(expr, g.settings().undefined < Undefined::SemiStrict, |g| output_value(g, expr));
}

fn print_result(g: &mut Gen, value: Var, call: &Expr) {
    if g.settings().undefined >= Undefined::SemiStrict {
        js!(g, "if({value}===undefined)$undefinedValue({});", g.quote(call.span));
    }
    g.print(value);
}

fn output_value(g: &mut Gen, expr: &Expr) {
    if g.settings().finalizes {
        // `finalize` may give something in place of an undefined value.
        let value = g.expression(expr);
        return print(g, value);
    }
    if !output_directly(g, expr) {
        let value = required(g, expr, Undefined::SemiStrict);
        g.print(value);
    }
}

/// Whether a call may be that of a macro: `name(…)` or `module.name(…)`.
fn may_write(callee: &Expr) -> bool {
    match &callee.kind {
        ExprKind::Attribute(owner, _) => owner.as_name().is_some(),
        _ => callee.as_name().is_some_and(|name| !is_gettext(name)),
    }
}

fn output_directly(g: &mut Gen, expr: &Expr) -> bool {
    if let (Some(text), Escaping::Known(escapes)) = (expr.as_text(), g.state.position.escaping) {
        g.c.text(&if escapes { escaped(text) } else { text.to_owned() });
        return true;
    }
    if riding::ride(g, expr) {
        return true;
    }
    match &expr.kind {
        ExprKind::Conditional { test, then, otherwise } => {
            let test = condition(g, test);
            g.branch(format!("if({test})"), |g| output(g, then));
            if let Some(otherwise) = otherwise {
                g.branch("else", |g| output(g, otherwise));
            }
        }
        ExprKind::Call(callee, arguments) if may_write(callee) => {
            g.output_call(callee, arguments, None, |g, value| print_result(g, value, expr));
        }
        ExprKind::Call(callee, arguments) => {
            return g.output_known_call(callee, arguments, |g, value| print_result(g, value, expr));
        }
        ExprKind::Filter(input, filter) => match built_in(g, filter) {
            Some((name @ ("safe" | "e" | "escape"), [])) => {
                let value = required(g, input, Undefined::SemiStrict);
                g.print_as(value, name != "safe");
            }
            _ => return false,
        },
        _ => return false,
    }
    true
}
