//! Literals, and the way from each kind of expression to its code.

pub mod filters;
pub mod lookup;
mod operators;
pub mod output;
mod parts;
mod riding;

use crate::{
    compile::{List, Quoted, Var},
    jinja::{
        jinja2::Gen,
        syntax::{Expr, ExprKind, Literal, Unary},
    },
};

/// The value of an integer literal that JS holds exactly, with any minus sign.
pub fn small_integer(expr: &Expr) -> Option<i64> {
    match &expr.kind {
        ExprKind::Literal(Literal::Int(number)) => i64::try_from(number).ok().filter(|n| n.unsigned_abs() < 1 << 53),
        ExprKind::Unary(Unary::Minus, operand) => small_integer(operand).map(|number| -number),
        _ => None,
    }
}

pub fn constant(g: &mut Gen, expr: &Expr) -> Option<String> {
    if let Some(number) = small_integer(expr) {
        return Some(if number < 0 { format!("({number})") } else { number.to_string() });
    }
    let ExprKind::Literal(literal) = &expr.kind else { return None };
    Some(match literal {
        Literal::None | Literal::Regex { .. } => "null".into(),
        Literal::Bool(value) => value.to_string(),
        Literal::Int(number) => g.c.constant(format!("{number}n")),
        Literal::Float(number) => g.c.constant(format!("$float({})", format!("{number:e}").replace("inf", "Infinity"))),
        Literal::Text(text) => Quoted(text).to_string(),
    })
}

pub fn expression(g: &mut Gen, expr: &Expr) -> Var {
    if let Some(constant) = constant(g, expr) {
        return g.c.assign(constant);
    }
    let made = |g: &mut Gen, maker: &str, items: String| g.c.assign(format!("{maker}({items})"));
    match &expr.kind {
        ExprKind::Literal(_) => g.c.assign("null"),
        ExprKind::Name(name) => g.variable(name, false),
        ExprKind::List(items) => {
            let items = g.array(items);
            made(g, "$own", items)
        }
        ExprKind::Tuple(items) => {
            let items = g.array(items);
            made(g, "$tupleOf", items)
        }
        ExprKind::Dict(pairs) => {
            let items = g.array(pairs.iter().flat_map(|(key, value)| [key, value]));
            made(g, "$dictOf", items)
        }
        ExprKind::Attribute(..) | ExprKind::Item(..) => lookup::member(g, expr, false),
        ExprKind::Slice(parts) => {
            let parts = List::of(parts.iter().map(|part| part.as_ref().map_or("null".into(), |part| g.operand(part))));
            made(g, "$tupleOf", parts.to_string())
        }
        ExprKind::Call(callee, arguments) => g.call(callee, arguments),
        ExprKind::Filter(input, filter) => filters::filter(g, input, filter),
        ExprKind::Test(input, test) => filters::test(g, input, test),
        ExprKind::Unary(Unary::Not, _) | ExprKind::Compare(..) => {
            let test = operators::condition(g, expr);
            g.c.assign(test)
        }
        ExprKind::Unary(operator, operand) => operators::unary(g, *operator, operand),
        ExprKind::Binary(operator, left, right) => operators::binary(g, expr, *operator, left, right),
        ExprKind::Concat(parts) => operators::concat(g, parts),
        ExprKind::Conditional { test, then, otherwise } => {
            let absent = if g.has_blanks() { "$BLANK" } else { "undefined" };
            g.conditional(test, then, otherwise.as_deref(), absent)
        }
    }
}
