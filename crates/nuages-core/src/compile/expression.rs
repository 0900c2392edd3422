//! Literals and filter chains.

use std::slice;

use super::{Compiler, List, Quoted, Var, js};
use crate::{
    filters::{self, Filter},
    library::{FilterRef, ScriptFilter},
    render::program::Argument,
    syntax::{Expression, FilterUse, Literal, Operand},
};

/// How many filters may ride one entry, which bounds the room that one node takes on the tape.
const LONGEST_CHAIN: usize = 8;

/// What a missing variable stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Missing {
    /// `stringIfInvalid`.
    Invalid,
    None,
    /// `None`, and no error even in strict mode.
    Tested,
}

/// Whether a Rust filter needs more than its input on the tape.
fn has_operands(used: &FilterUse) -> bool {
    !matches!(used.arg, None | Some(Operand::Literal(_)))
        || matches!(used.filter, FilterRef::Native(filter) if filter.reads_clock)
}

impl<'p> Compiler<'p> {
    pub fn expression(&mut self, expression: &Expression, missing: Missing) -> Var {
        self.expression_with(expression, missing, |_, _| {})
    }

    /// `prepare` may change the value before the filters see it.
    pub fn expression_with(
        &mut self,
        expression: &Expression,
        missing: Missing,
        prepare: impl FnOnce(&mut Self, Var),
    ) -> Var {
        let value = self.input(expression, missing);
        self.hold_operand(&expression.operand, value);
        self.filtered(expression, missing, value, prepare)
    }

    /// Like `expression`, for code that at once looks at the value, and so refuses a promise.
    pub fn examined_expression(&mut self, expression: &Expression, missing: Missing) -> Var {
        let value = self.examined_input(expression, missing);
        self.filtered(expression, missing, value, |_, _| {})
    }

    fn examined_input(&mut self, expression: &Expression, missing: Missing) -> Var {
        let value = self.input(expression, missing);
        if expression.filters.iter().any(has_operands) {
            self.hold_operand(&expression.operand, value);
        }
        value
    }

    fn filtered(
        &mut self,
        expression: &Expression,
        missing: Missing,
        value: Var,
        prepare: impl FnOnce(&mut Self, Var),
    ) -> Var {
        let rest = |c: &mut Self| {
            prepare(c, value);
            c.apply_filters(value, &expression.filters);
        };
        match self.replace_missing(expression, missing, value) {
            Some(invalid) => self.branch(format!("if({value}===undefined){value}={};else", Quoted(&invalid)), rest),
            None => rest(self),
        }
        value
    }

    pub fn expressions(&mut self, expressions: &[Expression], missing: Missing) -> List {
        List::of(expressions.iter().map(|expression| self.expression(expression, missing)))
    }

    pub fn keywords<'k>(&mut self, keywords: &'k [(String, Expression)]) -> Vec<(&'k str, Var)> {
        let keyword = |(name, expression): &'k (String, Expression)| {
            let text = self.known_text(expression);
            let value = self.expression(expression, Missing::Invalid);
            self.quoted_values.extend(text.filter(|_| self.inlines()).map(|text| (value.0, text)));
            (name.as_str(), value)
        };
        keywords.iter().map(keyword).collect()
    }

    /// The text of a quoted string, or of a name that is sure to hold one.
    pub fn known_text(&self, expression: &Expression) -> Option<String> {
        expression.as_text().or_else(|| self.text_of(expression.as_path()?)).map(str::to_owned)
    }

    /// Like `expression`, but a quoted string is a plain JS string, for code that does not care for safety.
    pub fn plain_expression(&mut self, expression: &Expression, missing: Missing) -> Var {
        match expression.as_text() {
            Some(text) => self.assign(Quoted(text)),
            None => self.expression(expression, missing),
        }
    }

    /// Compiles `{{ expression }}`. The Rust filters at the end of the chain ride the tape.
    pub(super) fn output_expression(&mut self, expression: &Expression) {
        if let Some(text) = self.known_text(expression) {
            return self.text(&text);
        }
        if let (Operand::Translated(text), []) = (&expression.operand, &expression.filters[..])
            && let Some(text) = self.translated(text)
        {
            return self.text(text);
        }
        if expression.as_path() == Some("block.super") {
            return self.output_super(|c| c.output_chain(expression));
        }
        self.output_slot(expression, |c| c.output_chain(expression));
    }

    fn output_chain(&mut self, expression: &Expression) {
        let filters = &expression.filters;
        let is_native = |used: &&FilterUse| matches!(used.filter, FilterRef::Native(_));
        let riding = filters.iter().rev().take_while(is_native).take(LONGEST_CHAIN).count();
        let (called, riding) = filters.split_at(filters.len() - riding);
        let options = self.options();
        let is_plain = called.is_empty() && !options.strict && options.string_if_invalid.is_empty();
        if let Operand::Path(path) = &expression.operand
            && is_plain
            && self.waits_in_put()
            && !riding.iter().any(has_operands)
        {
            // The tape takes `undefined` as empty text.
            self.check_deadline();
            let value = self.lookup_unsettled(path);
            return self.output_riding(value, riding);
        }
        let value = self.examined_input(expression, Missing::Invalid);
        let rest = |c: &mut Self| match (called.split_last(), riding) {
            (Some((last, earlier)), []) => {
                c.apply_filters(value, earlier);
                c.output_with_shortcut(last, value, |c| {
                    c.apply_filters(value, slice::from_ref(last));
                    c.output(value);
                });
            }
            _ => {
                c.apply_filters(value, called);
                c.output_riding(value, riding);
            }
        };
        if filters.is_empty() && self.options().string_if_invalid.is_empty() {
            return self.output(value);
        }
        match self.replace_missing(expression, Missing::Invalid, value) {
            Some(invalid) if filters.is_empty() => {
                js!(self, "if({value}===undefined){value}={};", Quoted(&invalid));
                self.output(value);
            }
            Some(invalid) => {
                self.branch(format!("if({value}===undefined)"), |c| {
                    js!(c, "{value}={};", Quoted(&invalid));
                    c.output(value);
                });
                self.branch("else", rest);
            }
            None => rest(self),
        }
    }

    fn output_riding(&mut self, value: Var, riding: &[FilterUse]) {
        let mut operands = Vec::new();
        let mut chain = Vec::new();
        for used in riding {
            let FilterRef::Native(filter) = used.filter else { continue };
            let argument = match &used.arg {
                None => Argument::None,
                Some(Operand::Literal(literal)) => Argument::Constant(literal.clone()),
                Some(operand) => {
                    operands.push(self.held_operand(operand));
                    Argument::Operand
                }
            };
            if filter.reads_clock {
                operands.push(self.assign("r.now()"));
            }
            chain.push((filter, argument));
        }
        self.output_filtered(value, chain, &operands);
    }

    fn input(&mut self, expression: &Expression, missing: Missing) -> Var {
        let required = self.options().strict && missing != Missing::Tested && !expression.has_default();
        self.operand(&expression.operand, required)
    }

    /// Gives a missing value its stand-in. Text that is returned is for the caller to use in place of all the filters.
    fn replace_missing(&mut self, expression: &Expression, missing: Missing, value: Var) -> Option<String> {
        let Operand::Path(path) = &expression.operand else { return None };
        if missing == Missing::Invalid && !self.options().string_if_invalid.is_empty() {
            return Some(self.invalid_text(path));
        }
        js!(self, "if({value}===undefined){value}={};", if missing == Missing::Invalid { "\"\"" } else { "null" });
        None
    }

    /// What is printed for the missing variable `name`.
    pub fn invalid_text(&self, name: &str) -> String {
        let pattern = &self.options().string_if_invalid;
        if !pattern.contains("%s") {
            return pattern.clone();
        }
        pattern.split("%%").map(|piece| piece.replace("%s", name)).collect::<Vec<_>>().join("%")
    }

    /// The translation of `_("text")`, if it is known.
    fn translated(&self, text: &str) -> Option<&'p str> {
        Some(self.translation(&["message".into(), text.replace('%', "%%"), String::new()])?.first()?)
    }

    fn operand(&mut self, operand: &Operand, required: bool) -> Var {
        let code = match operand {
            Operand::Path(path) => {
                if self.may_run_getter(operand) {
                    self.check_deadline();
                }
                return self.lookup(path, required);
            }
            Operand::Translated(text) => match self.translated(text) {
                Some(text) => self.constant(format!("$safe({})", Quoted(text))),
                None => format!("$safe($message(r,{},null))", Quoted(&text.replace('%', "%%"))),
            },
            Operand::Literal(Literal::Text(text)) => self.constant(format!("$safe({})", Quoted(text))),
            Operand::Literal(Literal::Int(number)) if number.unsigned_abs() < 1 << 53 => number.to_string(),
            Operand::Literal(Literal::Int(number)) => format!("{number}n"),
            Operand::Literal(Literal::BigInt(digits)) => self.constant(format!("BigInt({})", Quoted(digits))),
            Operand::Literal(Literal::Bool(flag)) => flag.to_string(),
            Operand::Literal(Literal::Null) => "null".into(),
            Operand::Literal(Literal::Float(number)) => {
                self.constant(format!("$float({})", format!("{number:e}").replace("inf", "Infinity")))
            }
        };
        self.assign(code)
    }

    fn apply_filters(&mut self, value: Var, filters: &[FilterUse]) {
        for used in filters {
            let live_vars = self.reader.live_vars;
            match &used.filter {
                FilterRef::Native(filter) => self.call_native(value, filter, used.arg.as_ref()),
                FilterRef::Script(filter) => self.call_script(value, filter, used),
            }
            self.reader.live_vars = live_vars;
        }
    }

    fn argument(&mut self, arg: Option<&Operand>) -> String {
        arg.map_or("undefined".into(), |arg| self.held_operand(arg).to_string())
    }

    fn held_operand(&mut self, operand: &Operand) -> Var {
        let value = self.operand(operand, true);
        self.hold_operand(operand, value);
        value
    }

    fn call_native(&mut self, value: Var, filter: &'static Filter, arg: Option<&Operand>) {
        let (index, arg) = (filters::index_of(filter.name).unwrap_or_default(), self.argument(arg));
        self.print_ahead(value);
        js!(self, "{value}=$native(r,{index},{value},{arg}{});", if filter.reads_clock { ",r.now()" } else { "" });
    }

    fn call_script(&mut self, value: Var, filter: &ScriptFilter, used: &FilterUse) {
        let arg = match &used.arg {
            _ if filter.takes_render => self.argument(used.arg.as_ref()),
            None => String::new(),
            Some(Operand::Literal(Literal::Text(text))) => format!(",{}", Quoted(text)),
            Some(arg) => format!(",$plain({})", self.held_operand(arg)),
        };
        self.with_shortcut(used, value, &arg, |c| {
            let function = c.script(filter.index);
            if !filter.is_builtin {
                c.check_deadline();
            }
            let input = filter.is_safe.then(|| c.assign(value));
            if filter.takes_render {
                js!(c, "{value}=$filter(r,{function},{value},{arg});");
            } else {
                js!(c, "{value}={function}(typeof {value}===\"object\"?$plain({value}):{value}{arg});");
            }
            c.settle(value);
            js!(c, "if({value}===undefined){value}=\"\";");
            if let Some(input) = input {
                js!(c, "if(typeof {input}===\"object\"){value}=$keepSafety({input},{value});");
            }
        });
    }
}
