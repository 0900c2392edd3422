//! Calls of macros, functions, filters and tests.
//!
//! The values of a call stand in one array, keywords last. The keywords' names are a constant.

use super::{Gen, expression::lookup};
use crate::{
    compile::{List, Quoted, Var, js},
    jinja::messages::is_gettext,
    jinja::syntax::{Applied, Arguments, Expr, ExprKind, Macro},
};

/// More arguments than this are gathered in an array.
const MOST_DIRECT: usize = 32;

fn is_direct(arguments: &Arguments) -> bool {
    arguments.rest.is_none() && arguments.rest_keywords.is_none() && arguments.values().count() <= MOST_DIRECT
}

pub struct Callee {
    pub function: Var,
    /// A JS expression for its `this`.
    pub owner: String,
}

/// JS expressions for the arguments of a call.
struct Evaluated {
    values: String,
    names: String,
    /// The same as a JS function takes them, if they are few and none is spread.
    for_js: Option<String>,
    has_caller: bool,
}

/// The arguments of a JS function: keywords come last, in one object. A constant needs no conversion.
fn js_arguments(arguments: &Arguments, values: &[String]) -> Option<String> {
    let convert = |(expr, value): (&Expr, &String)| match expr.as_text() {
        Some(_) => value.clone(),
        None => format!("typeof {value}===\"object\"?$toJs({value}):{value}"),
    };
    let mut converted: Vec<_> = arguments.values().zip(values).map(convert).collect();
    let keywords = arguments.keywords.iter().zip(converted.split_off(arguments.positional.len()));
    let fields: Vec<_> = keywords.map(|((name, _), value)| format!("{}:{value}", Quoted(&name.text))).collect();
    converted.extend((!fields.is_empty()).then(|| format!("{{{}}}", fields.join(","))));
    arguments.keywords.iter().all(|(name, _)| name.text != "__proto__").then(|| List::of(converted).to_string())
}

impl Gen<'_, '_> {
    fn keyword_names(&mut self, arguments: &Arguments, has_caller: bool) -> String {
        let names = arguments.keywords.iter().map(|(name, _)| name.text.as_str());
        List::of(names.chain(has_caller.then_some("caller")).map(Quoted)).to_string()
    }

    /// `caller` is the body of a call block.
    fn arguments(&mut self, arguments: &Arguments, caller: Option<Var>) -> Evaluated {
        let names = self.keyword_names(arguments, caller.is_some());
        let names = self.c.constant(names);
        if is_direct(arguments) {
            let values: Vec<_> = arguments.values().map(|value| self.operand(value)).collect();
            let for_js = js_arguments(arguments, &values).filter(|_| caller.is_none() && self.c.inlines());
            let values = List::of(values.into_iter().chain(caller.map(|caller| caller.to_string()))).to_string();
            return Evaluated { values, names, for_js, has_caller: caller.is_some() };
        }
        let values = self.array(arguments.positional.iter().chain(arguments.keywords.iter().map(|(_, value)| value)));
        let values = self.c.assign(values);
        if let Some(caller) = caller {
            js!(self, "{values}.push({caller});");
        }
        let [rest, rest_keywords] = [&arguments.rest, &arguments.rest_keywords]
            .map(|rest| rest.as_ref().map_or("$UNSET".into(), |rest| self.operand(rest)));
        let spread = self.apply("$spread", &[values.to_string(), names, rest, rest_keywords]);
        Evaluated {
            values: format!("{spread}.values"),
            names: format!("{spread}.names"),
            for_js: None,
            has_caller: caller.is_some(),
        }
    }

    fn call_evaluated(&mut self, callee: &Callee, arguments: &Arguments, evaluated: &Evaluated, expr: &Expr) -> Var {
        let (Callee { function, owner }, Evaluated { values, names, for_js, .. }) = (callee, evaluated);
        let quote = self.quote(expr.span);
        let quoted = arguments.positional.iter().take_while(|value| value.as_text().is_some()).count();
        let is_constant = (1..=2).contains(&quoted) && quoted == arguments.values().count();
        let is_message = is_constant && expr.as_name().is_some_and(is_gettext) && !evaluated.has_caller;
        // Places that call the same thing share a site, unless it keeps a message.
        let texts = if is_message { format!(",{values}") } else { String::new() };
        let site = self.by_escaping(|g, escapes| g.c.constant(format!("$callSite({quote},{escapes},{quoted}{texts})")));
        let general = format!("$call(r,{site},{function},{owner},{values},{names})");
        let value = self.c.assign(match for_js {
            _ if is_message => format!(
                "{function}==={site}.checked&&r.settings.language==={site}.language?{site}.message:\
                 $callForMessage(r,{site},{function},{owner},{values})"
            ),
            Some(for_js) => format!("{function}==={site}.checked?Reflect.apply({function},{owner},{for_js}):{general}"),
            None => general,
        });
        self.c.settle(value);
        value
    }

    /// Calls `expr` for its value.
    pub fn call(&mut self, expr: &Expr, arguments: &Arguments) -> Var {
        let callee = lookup::callee(self, expr);
        self.call_with(&callee, arguments, expr)
    }

    pub fn call_with(&mut self, callee: &Callee, arguments: &Arguments, expr: &Expr) -> Var {
        let evaluated = self.arguments(arguments, None);
        self.c.mark(expr.span);
        self.call_evaluated(callee, arguments, &evaluated, expr)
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
        let evaluated = self.arguments(arguments, caller);
        self.c.mark(callee.span);
        let (Callee { function: writing, .. }, Evaluated { values, names, .. }) = (&function, &evaluated);
        self.branch(format!("if({writing} instanceof $Writing)"), |g| {
            g.c.run_reader(format!("{writing}.write(r,{values},{names})"));
        });
        self.branch("else", |g| {
            let value = g.call_evaluated(&function, arguments, &evaluated, callee);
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
        if !is_direct(arguments) {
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
