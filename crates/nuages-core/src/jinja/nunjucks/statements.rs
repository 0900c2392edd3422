//! Printing, conditions and assignments.

use super::{Writer, calls::spelling, expression::Value, frames::Kind, survey};
use crate::{
    compile::Var,
    compile::{Compiler, js},
    jinja::syntax::{Branch, Case, Expr, ExprKind, Stmt, StmtKind, Target},
};

impl<'t> Writer<'t> {
    pub fn statement(&mut self, c: &mut Compiler<'t>, stmt: &'t Stmt) {
        if let StmtKind::Text(text) = &stmt.kind {
            return if self.function.is_muted {
            } else {
                c.text(text)
            };
        }
        c.mark(stmt.span);
        match &stmt.kind {
            StmtKind::Output(expr) => self.output(c, expr),
            StmtKind::If { branches, otherwise } => self.if_else(c, branches, otherwise),
            StmtKind::Switch { subject, cases, default } => self.switch(c, subject, cases, default),
            StmtKind::For(each) => self.for_loop(c, stmt, each),
            StmtKind::Set { targets, value } => {
                let value = self.value(c, value);
                self.set_all(c, targets, value);
            }
            StmtKind::SetBlock { targets, body, .. } => {
                let text = self.capture(c, body);
                self.set_all(c, targets, text.into());
            }
            StmtKind::FilterBlock { filters, body } => {
                let text = self.capture(c, body);
                let result = filters.iter().fold(text, |value, filter| self.apply(c, "filter", value.into(), filter));
                self.print(c, result, None);
            }
            StmtKind::Macro(definition) => {
                let (name, made) = (&definition.name.text, self.new_macro(c, definition, Kind::Own));
                self.define(c, name, made, !name.starts_with('_'));
            }
            StmtKind::CallBlock { call, caller } => self.output_call(c, call, Some(caller)),
            StmtKind::Custom { name, arguments, body } => self.shortcode(c, name, arguments, body.as_deref()),
            _ => {
                self.template_tag(c, stmt);
                // What follows such a tag runs in a callback, whose variables are new each time.
                self.function.is_in_loop = false;
            }
        }
    }

    /// `written` is the expression that gave the value.
    pub fn print(&self, c: &mut Compiler, value: Var, written: Option<&Expr>) {
        if self.template.throws_on_undefined {
            let written = written.map_or("undefined".to_owned(), |expr| spelling(c, expr));
            js!(c, "if({value}===undefined||{value}===null)$nothingToPrint({value},{written});");
        }
        c.output_printed(value, true, &value.to_string());
    }

    fn output(&mut self, c: &mut Compiler<'t>, expr: &'t Expr) {
        match &expr.kind {
            ExprKind::Literal(_)
                if expr.as_text().is_some_and(|text| !text.contains(['&', '<', '>', '"', '\'', '\\'])) =>
            {
                c.text(expr.as_text().unwrap_or_default());
            }
            ExprKind::Conditional { test, then, otherwise } => {
                let test = self.value(c, test);
                c.branch(format!("if({test})"), |c| self.output(c, then));
                otherwise.iter().for_each(|otherwise| c.branch("else", |c| self.output(c, otherwise)));
            }
            ExprKind::Call(..) if !survey::is_super(expr) || self.function.inherited.is_none() => {
                self.output_call(c, expr, None)
            }
            _ => {
                let value = self.value(c, expr);
                let value = c.assign(value);
                self.print(c, value, Some(expr));
            }
        }
    }

    pub fn capture(&mut self, c: &mut Compiler<'t>, body: &'t [Stmt]) -> Var {
        if let [Stmt { kind: StmtKind::Text(text), .. }] = body {
            return c.assign(crate::compile::Quoted(text));
        }
        let outer = (std::mem::take(&mut self.function.is_muted), std::mem::take(&mut self.function.is_in_loop));
        let text = c.capture(|c| self.body(c, body));
        (self.function.is_muted, self.function.is_in_loop) = outer;
        text
    }

    fn set_all(&mut self, c: &mut Compiler<'t>, targets: &[Target], value: Value) {
        targets.iter().flat_map(Target::names).for_each(|name| self.set(c, &name.text, &value));
    }

    fn if_else(&mut self, c: &mut Compiler<'t>, branches: &'t [Branch], otherwise: &'t [Stmt]) {
        c.choice(|c, label| {
            for Branch { test, body } in branches {
                let close = c.open_statement();
                c.mark(test.span);
                let test = self.value(c, test);
                c.alternative(label, |_| test.to_string(), |c| self.body(c, body));
                close(c);
            }
            self.body(c, otherwise);
        });
    }

    fn switch(&mut self, c: &mut Compiler<'t>, subject: &'t Expr, cases: &'t [Case], default: &'t [Stmt]) {
        let (subject, is_found) = (self.value(c, subject), c.assign("false"));
        c.choice(|c, label| {
            for Case { value, body, falls_through } in cases {
                let close = c.open_statement();
                self.when(c, format!("if(!{is_found})"), |this, c| {
                    c.mark(value.span);
                    let value = this.value(c, value);
                    js!(c, "{is_found}={subject}==={value};");
                });
                if !falls_through {
                    c.alternative(label, |_| is_found.to_string(), |c| self.body(c, body));
                }
                close(c);
            }
            self.body(c, default);
        });
    }
}
