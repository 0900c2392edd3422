//! Filters and tests. A few are simple enough to write out in place.

use super::{constant, lookup::required};
use crate::{
    compile::{Var, js},
    jinja::{
        jinja2::{Gen, Undefined},
        syntax::{Applied, Expr},
    },
};

/// The name of a built-in filter that the application has not replaced, with its arguments if none is a keyword.
pub fn built_in<'t>(g: &Gen, Applied { name, arguments }: &'t Applied) -> Option<(&'t str, &'t [Expr])> {
    let is_plain = arguments.values().count() == arguments.positional.len();
    (is_plain && !g.settings().own_filters.contains(&name.text)).then_some((&name.text, &arguments.positional))
}

fn is_defined(g: &Gen, value: Var) -> String {
    match g.has_blanks() {
        true => format!("({value}!==undefined&&{value}!==$BLANK)"),
        false => format!("({value}!==undefined)"),
    }
}

/// The mode from which the filter refuses an undefined input.
fn refuses_from(g: &Gen, Applied { name, .. }: &Applied) -> Option<Undefined> {
    let takes_undefined = matches!(&*name.text, "default" | "d" | "items" | "pprint");
    (!takes_undefined && !g.settings().own_filters.contains(&name.text)).then_some(Undefined::Strict)
}

pub fn filter(g: &mut Gen, input: &Expr, filter: &Applied) -> Var {
    let value = match refuses_from(g, filter) {
        Some(from) => required(g, input, from),
        None => g.expression(input),
    };
    filter_value(g, value, filter)
}

pub fn filter_value(g: &mut Gen, value: Var, filter: &Applied) -> Var {
    match built_in(g, filter).filter(|_| g.c.inlines()) {
        Some(("default" | "d", [fallback])) => {
            let fallback = g.operand(fallback);
            js!(g, "if(!{}){value}={fallback};", is_defined(g, value));
        }
        Some(("default" | "d", [fallback, is_for_false])) if constant(g, is_for_false).as_deref() == Some("true") => {
            let fallback = g.operand(fallback);
            js!(g, "if(!{}){value}={fallback};", super::operators::truth(g, value));
        }
        Some(("length" | "count", [])) => {
            g.when(format!("if(Array.isArray({value}))"), |g| js!(g, "{value}={value}.length;"));
            g.when("else", |g| {
                let length = g.apply_linked("$filter", value.to_string(), filter);
                js!(g, "{value}={length};");
            });
        }
        _ => return g.apply_linked("$filter", value.to_string(), filter),
    }
    value
}

pub fn test(g: &mut Gen, input: &Expr, test: &Applied) -> Var {
    let value = g.expression(input);
    let is_simple = test.arguments.values().next().is_none() && !g.settings().own_tests.contains(&test.name.text);
    match &*test.name.text {
        "defined" if is_simple => js!(g, "{value}={};", is_defined(g, value)),
        "undefined" if is_simple => js!(g, "{value}=!{};", is_defined(g, value)),
        "none" if is_simple => js!(g, "{value}={value}===null;"),
        _ => return g.apply_linked("$test", value.to_string(), test),
    }
    value
}
