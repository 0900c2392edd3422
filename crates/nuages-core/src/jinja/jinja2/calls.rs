//! Calls of macros, functions, filters and tests.
//!
//! The values of a call stand in one array, keywords last. The keywords' names are a constant.

use super::{Gen, expression::lookup};
use crate::{
    compile::{List, Quoted, Var, js},
    jinja::syntax::{Applied, Arguments, Expr, ExprKind, Macro},
};

/// A filter with more arguments than this gets them in an array.
const MOST_DIRECT: usize = 32;

pub struct Callee {
    pub function: Var,
    /// A JS expression for its `this`.
    pub owner: String,
}

/// JS expressions for the arguments of a call.
pub struct Evaluated {
    pub values: String,
    pub names: String,
    /// How many of the first are quoted text.
    pub quoted: usize,
}

impl Gen<'_, '_> {
    fn keyword_names(&mut self, arguments: &Arguments, has_caller: bool) -> String {
        let names = arguments.keywords.iter().map(|(name, _)| name.text.as_str());
        List::of(names.chain(has_caller.then_some("caller")).map(Quoted)).to_string()
    }

    /// `caller` is the body of a call block.
    pub fn arguments(&mut self, arguments: &Arguments, caller: Option<Var>) -> Evaluated {
        let keywords = arguments.keywords.iter().map(|(_, value)| value);
        let mut values = self.array(arguments.positional.iter().chain(keywords));
        if let Some(caller) = caller {
            let array = self.c.assign(values);
            js!(self, "{array}.push({caller});");
            values = array.to_string();
        }
        let names = self.keyword_names(arguments, caller.is_some());
        let names = self.c.constant(names);
        let quoted = arguments.positional.iter().take_while(|value| value.as_text().is_some()).count();
        if arguments.rest.is_none() && arguments.rest_keywords.is_none() {
            return Evaluated { values, names, quoted };
        }
        let [rest, rest_keywords] = [&arguments.rest, &arguments.rest_keywords]
            .map(|rest| rest.as_ref().map_or("$UNSET".into(), |rest| self.operand(rest)));
        let spread = self.apply("$spread", &[values, names, rest, rest_keywords]);
        Evaluated { values: format!("{spread}.values"), names: format!("{spread}.names"), quoted }
    }

    fn call_evaluated(&mut self, Callee { function, owner }: &Callee, arguments: &Evaluated, expr: &Expr) -> Var {
        let (quote, quoted) = (self.quote(expr.span), arguments.quoted);
        let site = self.by_escaping(|g, escapes| g.c.constant(format!("$callSite({quote},{escapes},{quoted})")));
        let Evaluated { values, names, .. } = arguments;
        let value = self.c.assign(format!("$call(r,{site},{function},{owner},{values},{names})"));
        self.c.settle(value);
        value
    }

    /// Calls `callee` for its value.
    pub fn call(&mut self, callee: &Expr, arguments: &Arguments) -> Var {
        let function = lookup::callee(self, callee);
        let arguments = self.arguments(arguments, None);
        self.c.mark(callee.span);
        self.call_evaluated(&function, &arguments, callee)
    }

    /// Prints a call. A macro writes straight to the tape, and any other result goes to `print`.
    pub fn output_call(
        &mut self,
        callee: &Expr,
        arguments: &Arguments,
        caller: Option<Var>,
        print: impl FnOnce(&mut Gen, Var),
    ) {
        let function = lookup::callee(self, callee);
        let arguments = self.arguments(arguments, caller);
        self.c.mark(callee.span);
        let (Callee { function: writing, .. }, Evaluated { values, names, .. }) = (&function, &arguments);
        self.branch(format!("if({writing} instanceof $Writing)"), |g| {
            g.c.run_reader(format!("{writing}.write(r,{values},{names})"));
        });
        self.branch("else", |g| {
            let value = g.call_evaluated(&function, &arguments, callee);
            print(g, value);
        });
    }

    pub(super) fn call_block(&mut self, call: &Expr, caller: &Macro) {
        let ExprKind::Call(callee, arguments) = &call.kind else { return };
        let caller = self.macro_value(caller, true);
        self.output_call(callee, arguments, Some(caller), |g, value| g.print_as(value, false));
    }

    /// Applies a filter or a test to a JS expression. `link` is the helper that gives its function for this place,
    /// from its name, whether values are escaped, and the names of its keywords.
    pub fn apply_linked(&mut self, link: &str, input: String, Applied { name, arguments }: &Applied) -> Var {
        let key = Quoted(&name.text);
        let is_spread = arguments.rest.is_some() || arguments.rest_keywords.is_some();
        if is_spread || arguments.values().count() > MOST_DIRECT {
            let Evaluated { values, names, .. } = self.arguments(arguments, None);
            let escapes = self.by_escaping(|_, escapes| escapes.to_string());
            self.c.mark(name.span);
            return self.apply("$applyTo", &[format!("{link}(L[0],{key},{escapes},{names})"), input, values]);
        }
        let values: Vec<_> = [input].into_iter().chain(arguments.values().map(|value| self.operand(value))).collect();
        let names = self.keyword_names(arguments, false);
        let count = arguments.positional.len();
        let function =
            self.by_escaping(|g, escapes| g.c.constant(format!("{link}(L[0],{key},{escapes},{names},{count})")));
        self.c.mark(name.span);
        self.apply(&function, &values)
    }
}
