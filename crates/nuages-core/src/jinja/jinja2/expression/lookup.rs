//! Attributes, items, and the errors for what is undefined.

use super::small_integer;
use crate::{
    compile::{Quoted, Var, js},
    jinja::{
        jinja2::{Gen, Undefined, calls::Callee, loops::Sequence},
        syntax::{Expr, ExprKind},
    },
};

/// The value of `expr`, for a use that is an error on an undefined value from the mode `from` on.
pub fn required(g: &mut Gen, expr: &Expr, from: Undefined) -> Var {
    if g.settings().undefined < from {
        return g.expression(expr);
    }
    match &expr.kind {
        ExprKind::Attribute(..) | ExprKind::Item(..) => member(g, expr, true),
        ExprKind::Name(name) => {
            let value = g.variable(name, false);
            unblank(g, value, from);
            require_variable(g, value, expr, name);
            value
        }
        ExprKind::Call(..) | ExprKind::Filter(..) | ExprKind::Binary(..) | ExprKind::Conditional { .. } => {
            let value = g.expression(expr);
            unblank(g, value, from);
            refuse(g, value, expr, format!("$undefinedValue({})", g.quote(expr.span)));
            value
        }
        _ => g.expression(expr),
    }
}

/// `Gen::operand`, with the check of `required`.
pub fn required_operand(g: &mut Gen, expr: &Expr, from: Undefined) -> String {
    super::constant(g, expr).unwrap_or_else(|| required(g, expr, from).to_string())
}

/// What every mode refuses of an undefined value, it refuses of a blank too.
fn unblank(g: &mut Gen, value: Var, from: Undefined) {
    if from == Undefined::Chainable && g.has_blanks() {
        js!(g, "if({value}===$BLANK){value}=undefined;");
    }
}

fn refuse(g: &mut Gen, value: Var, expr: &Expr, failure: String) {
    js!(g, "if({value}===undefined){{");
    g.c.mark(expr.span);
    js!(g, "{failure}}}");
}

fn require_variable(g: &mut Gen, value: Var, expr: &Expr, name: &str) {
    let locals = g.suggestions();
    refuse(g, value, expr, format!("$undefinedVariable(C,{},{locals})", Quoted(name)));
}

/// The owner of an attribute or an item. Where undefined values chain, None stands for one.
pub fn owner_of(g: &mut Gen, expr: &Expr) -> Var {
    let owner = required(g, expr, Undefined::Lenient);
    if g.settings().undefined == Undefined::Chainable {
        js!(g, "{owner}??=null;");
    }
    owner
}

/// `owner.name` or `owner[key]`.
pub fn member(g: &mut Gen, expr: &Expr, is_required: bool) -> Var {
    let (owner, key, value) = match &expr.kind {
        ExprKind::Attribute(owner, name) => {
            if let Some(value) = g.loop_field(owner, &name.text) {
                return value;
            }
            let owner = owner_of(g, owner);
            (owner, Quoted(&name.text).to_string(), g.property(owner, &name.text))
        }
        ExprKind::Item(owner, key) => {
            let owner = owner_of(g, owner);
            if let ExprKind::Slice(parts) = &key.kind {
                let parts = parts.iter().map(|part| part.as_ref().map_or("null".into(), |part| g.operand(part)));
                let arguments: Vec<_> = [owner.to_string()].into_iter().chain(parts).collect();
                return g.apply(if g.state.is_folded { "$foldedSlice" } else { "$slice" }, &arguments);
            }
            let code = required_operand(g, key, Undefined::Strict);
            let value = item(g, owner, key, &code);
            (owner, code, value)
        }
        _ => return g.expression(expr),
    };
    if is_required {
        refuse(g, value, expr, format!("$undefinedMember({},{owner},{key})", g.quote(expr.span)));
    }
    value
}

fn item(g: &mut Gen, owner: Var, key: &Expr, code: &str) -> Var {
    if let Some(name) = key.as_text().filter(|name| g.reads_directly(name)) {
        return g.property(owner, name);
    }
    if small_integer(key).is_some_and(|index| index >= 0) && g.c.inlines() {
        let value = g.c.assign(format!("Array.isArray({owner})?{owner}[{code}]:$item({owner},{code})"));
        g.c.settle(value);
        return value;
    }
    g.apply("$item", &[owner.to_string(), code.to_owned()])
}

fn method(g: &mut Gen, owner: Var, name: &str) -> Var {
    let key = Quoted(name);
    let function = match g.reads_directly(name) {
        true => {
            let site = g.c.constant(format!("$methodSite({key})"));
            g.c.assign(format!("(t={owner}?.[{key}])==={site}.known?t:$methodAfterRead({site},{owner},t)"))
        }
        false => g.c.assign(format!("$method({owner},{key})")),
    };
    g.c.settle(function);
    function
}

pub fn method_callee(g: &mut Gen, expr: &Expr, owner: Var, name: &str) -> Callee {
    let function = method(g, owner, name);
    refuse(g, function, expr, format!("$undefinedMember({},{owner},{})", g.quote(expr.span), Quoted(name)));
    Callee { function, owner: owner.to_string() }
}

pub fn callee(g: &mut Gen, expr: &Expr) -> Callee {
    match &expr.kind {
        ExprKind::Attribute(owner, name) => {
            let owner = owner_of(g, owner);
            method_callee(g, expr, owner, &name.text)
        }
        ExprKind::Name(name) => {
            let function = g.variable(name, true);
            require_variable(g, function, expr, name);
            Callee { function, owner: "D".into() }
        }
        _ => Callee { function: g.expression(expr), owner: "undefined".into() },
    }
}

/// `for key, value in dict.items()` needs no pairs if the dict is a plain object.
pub fn sequence(g: &mut Gen, items: &Expr, takes_keys: bool) -> Sequence {
    if let ExprKind::Call(callee, arguments) = &items.kind
        && let ExprKind::Attribute(owner, name) = &callee.kind
        && takes_keys
        && name.text == "items"
        && arguments.values().next().is_none()
    {
        let (dict, value) = (owner_of(g, owner), g.c.var());
        js!(g, "if({dict}?.constructor===Object&&{dict}.items===undefined){value}=Object.keys({dict});");
        g.when("else", |g| {
            let function = method(g, dict, "items");
            let site = g.c.constant(format!("$callSite({},false)", g.quote(callee.span)));
            js!(g, "{value}=$call(r,{site},{function},{dict},[],[]);{dict}=null;");
            g.c.settle(value);
        });
        return Sequence { value, dict: Some(dict) };
    }
    Sequence { value: required(g, items, Undefined::SemiStrict), dict: None }
}
