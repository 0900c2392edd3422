//! What the code of expressions is built from.

use crate::{
    compile::{List, Quoted, Var, js},
    jinja::{
        jinja2::Gen,
        syntax::{Expr, ExprKind},
    },
};

/// Any other name that a plain object lacks is undefined.
const DICT_METHODS: &str = "get items keys values copy update pop popitem setdefault clear";
/// A longer list is built item by item, so that it takes few locals.
const LONGEST_LISTED: usize = 64;

impl<'p> Gen<'_, 'p> {
    /// Gives a local of its own, whose value is no promise.
    pub fn expression(&mut self, expr: &Expr) -> Var {
        // A slice that fails is undefined, which Jinja2 cannot write as a constant. What is made of it, it can.
        self.folding(expr, !matches!(expr.kind, ExprKind::Item(..)), |g| super::expression(g, expr))
    }

    /// Runs `write`, which compiles `expr`, and notes meanwhile whether Jinja2 would fold that.
    pub fn folding<T>(&mut self, expr: &Expr, may_fold: bool, write: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.state.is_folded;
        self.state.is_folded = outer || (may_fold && super::operators::is_constant(expr));
        let result = write(self);
        self.state.is_folded = outer;
        result
    }

    /// Gives a JS expression for the truth of `expr`, to be used at once.
    pub fn condition(&mut self, expr: &Expr) -> String {
        self.folding(expr, !matches!(expr.kind, ExprKind::Item(..)), |g| super::operators::condition(g, expr))
    }

    /// A JS expression that needs no brackets and has no effect.
    pub fn operand(&mut self, expr: &Expr) -> String {
        super::constant(self, expr).unwrap_or_else(|| self.expression(expr).to_string())
    }

    /// A JS expression for a new array of the values.
    pub fn array<'e>(&mut self, items: impl IntoIterator<Item = &'e Expr>) -> String {
        let items: Vec<_> = items.into_iter().collect();
        if items.len() <= LONGEST_LISTED {
            return List::of(items.into_iter().map(|item| self.operand(item))).to_string();
        }
        let array = self.c.assign("[]");
        for run in items.chunks(LONGEST_LISTED) {
            let close = self.c.open_statement();
            let values: Vec<_> = run.iter().map(|item| self.operand(item)).collect();
            js!(self, "{array}.push({});", values.join(","));
            close(self.c);
        }
        array.to_string()
    }

    /// Sets `value` to the value of `expr`, where `head` holds.
    pub fn assign_when(&mut self, head: impl std::fmt::Display, value: Var, expr: &Expr) {
        self.when(head, |g| {
            let result = g.operand(expr);
            js!(g, "{value}={result};");
        });
    }

    /// `then if test else otherwise`. `absent` is the JS value for no `else`.
    pub fn conditional(&mut self, test: &Expr, then: &Expr, otherwise: Option<&Expr>, absent: &str) -> Var {
        let value = self.c.var();
        let test = self.condition(test);
        self.assign_when(format!("if({test})"), value, then);
        match otherwise {
            Some(otherwise) => self.assign_when("else", value, otherwise),
            None => js!(self, "else {value}={absent};"),
        }
        value
    }

    /// Reads an attribute of an owner that is not undefined.
    pub fn property(&mut self, owner: Var, name: &str) -> Var {
        let (value, key) = (self.c.var(), Quoted(name));
        if self.reads_directly(name) {
            js!(self, "{value}={owner}===null?undefined:(t={owner}[{key}])===undefined");
            if !DICT_METHODS.split(' ').any(|method| method == name) {
                // An object with optional keys has many shapes, so each read is slow: `o` keeps the last plain one.
                js!(self, "&&{owner}!==o&&({owner}.constructor!==Object||(o={owner},false))");
            }
            js!(self, "||typeof t===\"function\"?$afterRead({owner},{key},t):t;");
        } else {
            js!(self, "{value}=$attribute({owner},{key});");
        }
        self.c.settle(value);
        value
    }

    /// Calls a JS function that may walk its arguments. An async render awaits the promises that it meets there.
    pub fn apply(&mut self, function: &str, arguments: &[String]) -> Var {
        let arguments = arguments.join(",");
        let value = match self.c.suspends() {
            true => self.c.assign(format!("$patiently(r,{function},[{arguments}])")),
            false => self.c.assign(format!("{function}({arguments})")),
        };
        self.c.settle(value);
        value
    }
}
