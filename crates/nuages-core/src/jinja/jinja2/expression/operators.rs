//! Python's operators and truth. The commonest cases are written out in place.

use super::{
    lookup::{required, required_operand},
    small_integer,
};
use crate::{
    compile::{Var, js},
    jinja::{
        jinja2::{Gen, Undefined},
        syntax::{Binary, Comparison, Expr, ExprKind, Unary},
    },
};

/// More parts than this are joined from an array.
const LONGEST_JOINED: usize = 8;
const READ_THE_CONTEXT: [&str; 6] = ["map", "random", "reject", "rejectattr", "select", "selectattr"];

pub fn truth(g: &Gen, value: Var) -> String {
    match g.c.inlines() {
        // NaN is true in Python.
        true => format!("(typeof {value}===\"object\"?{value}!==null&&$truthy({value}):!!{value}||{value}!=={value})"),
        false => format!("$truthy({value})"),
    }
}

pub fn condition(g: &mut Gen, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Unary(Unary::Not, operand) => format!("!({})", condition(g, operand)),
        ExprKind::Binary(operator @ (Binary::And | Binary::Or), left, right) => {
            let test = condition(g, left);
            let result = g.c.assign(test);
            g.when(format!("if({}{result})", if *operator == Binary::Or { "!" } else { "" }), |g| {
                let test = condition(g, right);
                js!(g, "{result}={test};");
            });
            result.to_string()
        }
        ExprKind::Compare(first, links) => chain(g, first, links),
        _ => {
            let value = required(g, expr, Undefined::Strict);
            truth(g, value)
        }
    }
}

fn chain(g: &mut Gen, first: &Expr, links: &[(Comparison, Expr)]) -> String {
    let needs = |operator: Comparison| match operator {
        Comparison::Less | Comparison::LessOrEqual | Comparison::Greater | Comparison::GreaterOrEqual => {
            Undefined::Chainable
        }
        _ => Undefined::Strict,
    };
    let Some(&(first_operator, _)) = links.first() else { return "true".into() };
    let left = match first_operator {
        // Nothing is asked of a value that is looked for in an empty list.
        Comparison::In | Comparison::NotIn => g.expression(first),
        _ => required(g, first, needs(first_operator)),
    };
    if let [(operator, right)] = links {
        let code = required_operand(g, right, needs(*operator));
        return comparison(g, *operator, left, right, &code);
    }
    let result = g.c.assign("true");
    for (operator, right) in links {
        let close = g.c.open_statement();
        g.when(format!("if({result})"), |g| {
            let code = required_operand(g, right, needs(*operator));
            let test = comparison(g, *operator, left, right, &code);
            js!(g, "{result}={test};{left}={code};");
        });
        close(g.c);
    }
    result.to_string()
}

/// `code` is the value of `right`.
fn comparison(g: &mut Gen, operator: Comparison, left: Var, right: &Expr, code: &str) -> String {
    let (function, sign, is_negated) = match operator {
        Comparison::Equal | Comparison::Same => ("$equal", "===", false),
        Comparison::NotEqual | Comparison::NotSame => ("$equal", "===", true),
        Comparison::Less => ("$less", "<", false),
        Comparison::LessOrEqual => ("$atMost", "<=", false),
        Comparison::Greater => ("$greater", ">", false),
        Comparison::GreaterOrEqual => ("$atLeast", ">=", false),
        Comparison::In => ("$isIn", "", false),
        Comparison::NotIn => ("$isIn", "", true),
    };
    let general = format!("{function}({left},{code})");
    let test = if sign.is_empty() || (g.c.suspends() && !matches!(right.kind, ExprKind::Literal(_))) {
        g.apply(function, &[left.to_string(), code.to_owned()]).to_string()
    } else if !g.c.inlines() {
        general
    } else if right.as_text().is_some() && sign == "===" {
        format!("({left}==={code}||typeof {left}===\"object\"&&{general})")
    } else if small_integer(right).is_some() {
        format!("(typeof {left}===\"number\"?{left}{sign}{code}:{general})")
    } else {
        format!("(typeof {left}===\"number\"&&typeof {code}===\"number\"?{left}{sign}{code}:{general})")
    };
    if is_negated { format!("!{test}") } else { test }
}

pub fn unary(g: &mut Gen, operator: Unary, operand: &Expr) -> Var {
    let value = required(g, operand, Undefined::Chainable);
    js!(g, "{value}={}({value});", if operator == Unary::Minus { "$negate" } else { "$positive" });
    value
}

pub fn binary(g: &mut Gen, whole: &Expr, operator: Binary, left: &Expr, right: &Expr) -> Var {
    let function = match operator {
        Binary::And | Binary::Or => {
            let value = required(g, left, Undefined::Strict);
            let head = format!("if({}{})", if operator == Binary::Or { "!" } else { "" }, truth(g, value));
            g.assign_when(head, value, right);
            return value;
        }
        Binary::Add => "$add",
        Binary::Subtract => "$subtract",
        Binary::Multiply => "$multiply",
        Binary::Divide => "$divide",
        Binary::FloorDivide => "$floorDivide",
        Binary::Remainder => "$remainder",
        Binary::Power => "$power",
    };
    let left = required_operand(g, left, Undefined::Chainable);
    // `"%s" % missing` prints nothing.
    let from = if operator == Binary::Remainder { Undefined::SemiStrict } else { Undefined::Chainable };
    let right = required_operand(g, right, from);
    g.c.mark(whole.span);
    g.apply(function, &[left, right])
}

pub fn is_constant(expr: &Expr) -> bool {
    let mut is_all_constant = true;
    expr.kind.each_child(|child| is_all_constant = is_all_constant && is_constant(child));
    match &expr.kind {
        ExprKind::Name(_) | ExprKind::Call(..) => false,
        ExprKind::Filter(_, filter) if READ_THE_CONTEXT.contains(&&*filter.name.text) => false,
        _ => is_all_constant,
    }
}

pub fn concat(g: &mut Gen, parts: &[Expr]) -> Var {
    // Jinja2 joins constants when it compiles, and then as plain text.
    let is_folded = parts.iter().all(is_constant);
    let escapes = g.by_escaping(|_, escapes| (escapes && !is_folded).to_string());
    if parts.len() > LONGEST_JOINED && g.settings().undefined < Undefined::SemiStrict {
        let parts = g.array(parts);
        return g.apply("$concatAll", &[parts, escapes]);
    }
    let text = g.c.assign("\"\"");
    for (index, part) in parts.iter().enumerate() {
        let close = g.c.open_statement();
        let part = required_operand(g, part, Undefined::SemiStrict);
        let joined = match index {
            0 => part,
            _ => g.apply("$concat", &[text.to_string(), part, escapes.clone()]).to_string(),
        };
        js!(g, "{text}={joined};");
        close(g.c);
    }
    text
}
