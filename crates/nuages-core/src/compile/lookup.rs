//! Variables. Each inlined read falls back to the runtime's one lookup rule.

use super::{Compiler, List, Loop, Quoted, Var, js, scope::Home};

/// The longest name of a local that an error may offer in place of a missing one.
const LONGEST_SUGGESTED: usize = 64;

fn builtin(name: &str) -> Option<&'static str> {
    match name {
        "True" => Some("true"),
        "False" => Some("false"),
        "None" => Some("null"),
        _ => None,
    }
}

impl Compiler<'_> {
    /// Follows a dotted path. A missing value is `undefined`, or an error if it is `required`.
    pub fn lookup(&mut self, path: &str, required: bool) -> Var {
        let names: Vec<&str> = path.split('.').collect();
        let value = self.var();
        if names[1..].contains(&"super") {
            // `block.super` renders, and reads the variables of this place.
            // The loan has to end even if that fails, since `if` goes on after a failure.
            let layers = self.assign("s.layers");
            self.branch("try", |c| c.lend_locals(|c| c.follow(&names, value, required)));
            js!(self, "catch(e){{r.scope=s;s.popTo({layers});throw e}}");
        } else {
            self.follow(&names, value, required);
        }
        value
    }

    /// Reads one name, whatever characters it has.
    pub fn variable(&mut self, name: &str, required: bool) -> Var {
        let value = self.var();
        self.follow(&[name], value, required);
        value
    }

    /// Like `lookup`, but the value may still be a promise.
    pub(super) fn lookup_unsettled(&mut self, path: &str) -> Var {
        let names: Vec<&str> = path.split('.').collect();
        let (last, owner) = (names[names.len() - 1], &names[..names.len() - 1]);
        if names.contains(&"super") || names[0] == "forloop" {
            return self.lookup(path, false);
        }
        let value = self.var();
        if owner.is_empty() {
            self.root(last, value);
        } else {
            self.follow(owner, value, false);
            self.read_attribute(value, last);
        }
        value
    }

    fn follow(&mut self, names: &[&str], value: Var, required: bool) {
        let path = required.then(|| self.constant(List::of(names.iter().map(|name| Quoted(name))).to_string()));
        let taken = self.loop_field(names, value).unwrap_or_else(|| {
            self.root(names[0], value);
            self.settle(value);
            if let Some(path) = &path {
                let locals =
                    List::of(self.visible_locals(LONGEST_SUGGESTED).iter().map(|name| Quoted(name))).to_string();
                let locals = self.constant(locals);
                js!(self, "if({value}===undefined)$missingVariable(r,{path},{locals});");
            }
            1
        });
        for (index, name) in names.iter().enumerate().skip(taken) {
            let owner = path.as_ref().map(|path| (path, self.assign(value)));
            self.attribute(value, name);
            if let Some((path, owner)) = owner {
                js!(self, "if({value}===undefined)$missingAttribute({path},{index},{owner});");
            }
        }
    }

    fn reads_directly(&self, name: &str) -> bool {
        let is_guarded = name.starts_with("__") || self.options().guarded_names.iter().any(|guarded| guarded == name);
        !is_guarded && name.starts_with(|c: char| c.is_alphabetic() || c == '_')
    }

    fn root(&mut self, name: &str, value: Var) {
        let key = Quoted(name);
        match self.home(name) {
            (Home::Local(local), _) => js!(self, "{value}=typeof {local}===\"function\"?$call(r,{local}):{local};"),
            (Home::Loop(state), outer) => {
                let object = self.loop_object(state, outer);
                js!(self, "{value}={object};");
            }
            (Home::Nowhere, _) => js!(self, "{value}={};", builtin(name).unwrap_or("undefined")),
            (Home::Scope, _) if self.reads_directly(name) && !self.inlines() => {
                js!(self, "{value}=$readVariable(r,{key});")
            }
            (Home::Scope, _) if self.reads_directly(name) => {
                let bit = self.constant(format!("$nameBit({key})"));
                let absent = builtin(name).map_or(String::new(), |constant| format!("?{constant}:false"));
                js!(self, "{value}=s.mask&{bit}?$variable(r,{key}):(t=d[{key}])===undefined{absent}");
                js!(self, "||typeof t===\"function\"?$afterData(r,{key},t):t;");
            }
            (Home::Scope, _) => js!(self, "{value}=$variable(r,{key});"),
        }
    }

    /// Replaces `value` with its attribute.
    pub fn attribute(&mut self, value: Var, name: &str) {
        self.read_attribute(value, name);
        self.settle(value);
    }

    fn read_attribute(&mut self, value: Var, name: &str) {
        let key = Quoted(name);
        if self.reads_directly(name) && !self.inlines() {
            js!(self, "{value}=$readAttribute(r,{value},{key});");
        } else if self.reads_directly(name) {
            // With `?.`, V8 would keep a path for a missing owner in the optimised code.
            js!(self, "{value}={value}===undefined||{value}===null||(t={value}[{key}])===undefined");
            js!(self, "||typeof t===\"function\"?$after(r,{value},{key},t):t;");
        } else if let (true, Ok(index)) = (self.inlines(), name.parse::<u16>()) {
            js!(self, "{value}=Array.isArray({value})&&typeof(t={value}[{index}])!==\"function\"?t:");
            js!(self, "$attribute(r,{value},{key});");
        } else {
            js!(self, "{value}=$attribute(r,{value},{key});");
        }
    }

    /// Computes `forloop.counter` and the like from a loop's locals, and gives the number of names that this took.
    fn loop_field(&mut self, names: &[&str], value: Var) -> Option<usize> {
        let mut home = self.home(names[0]);
        let parents = names[1..].iter().take_while(|&&name| name == "parentloop").count();
        for _ in 0..parents {
            let (Home::Loop(_), outer) = home else { return None };
            home = self.home_among("forloop", outer);
        }
        let (Home::Loop(Loop { index, length, feed, .. }), _) = home else { return None };
        let field = *names.get(1 + parents)?;
        let (from_locals, needs_length) = match field {
            "counter" => (format!("{index}+1"), false),
            "counter0" => (format!("{index}"), false),
            "first" => (format!("{index}===0"), false),
            "last" => (format!("{index}==={length}-1"), true),
            "length" => (format!("{length}"), true),
            "revcounter" => (format!("{length}-{index}"), true),
            "revcounter0" => (format!("{length}-{index}-1"), true),
            _ => return None,
        };
        match feed {
            Some(feed) if needs_length => {
                js!(self, "{value}={feed}===null?{from_locals}:{feed}.{field}();");
                self.settle(value);
            }
            _ => js!(self, "{value}={from_locals};"),
        }
        Some(2 + parents)
    }
}
