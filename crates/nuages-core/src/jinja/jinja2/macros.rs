//! A macro is a reader that takes the values of its parameters in an array.

use super::{Gen, Position, size_of, symbols};
use crate::{
    compile::{List, Quoted, Var, js},
    jinja::syntax::Macro,
};

/// The names that a macro has besides its parameters. Their values follow those of the parameters, in this order.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    pub caller: bool,
    pub kwargs: bool,
    pub varargs: bool,
}

impl Gen<'_, '_> {
    pub fn macro_value(&mut self, definition: &Macro, is_caller: bool) -> Var {
        let Macro { name, parameters, body } = definition;
        let extras = symbols::extras(definition);
        let Extras { caller, kwargs, varargs } = extras;
        let reader = self.reader("r,a", Position::new(self.state.position.escaping), |g| {
            g.c.mark(name.span);
            js!(g, "r.descend({});", 2 + (parameters.len() + size_of(body)) / 4);
            g.frame(false, |g| g.macro_body(definition, extras));
            js!(g, "r.depth--;");
        });
        let name = if is_caller { "null".into() } else { Quoted(&name.text).to_string() };
        let names = List::of(parameters.iter().map(|parameter| Quoted(&parameter.name.text)));
        let signature = self.c.constant(format!("$signature({name},{names},{caller},{kwargs},{varargs})"));
        self.c.assign(format!("new $Macro({signature},{reader})"))
    }

    fn macro_body(&mut self, Macro { parameters, body, .. }: &Macro, Extras { caller, kwargs, varargs }: Extras) {
        let locals: Vec<_> = (parameters.iter().enumerate())
            .map(|(at, parameter)| self.declare_optional(&parameter.name.text, format!("a.length>{at}?a[{at}]:$UNSET")))
            .collect();
        let extras = [(caller, "caller"), (kwargs, "kwargs"), (varargs, "varargs")];
        for (at, (_, name)) in extras.into_iter().filter(|&(is_taken, _)| is_taken).enumerate() {
            self.declare_parameter(name, format!("a[{}]", parameters.len() + at));
        }
        let defaults: Vec<_> = parameters.iter().filter_map(|parameter| parameter.default.as_ref()).collect();
        self.declare(&defaults, body);
        for (parameter, local) in parameters.iter().zip(locals) {
            let close = self.c.open_statement();
            self.when(format!("if({local}===$UNSET)"), |g| {
                let value = parameter.default.as_ref().map_or("undefined".into(), |default| g.operand(default));
                js!(g, "{local}={value};");
            });
            self.settle_optional(&parameter.name.text, local);
            close(self.c);
        }
        self.body(body);
    }
}
