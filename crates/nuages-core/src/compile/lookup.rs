//! Variables. Each inlined read falls back to the runtime's one lookup rule.

use super::{
    Compiler, List, Loop, Quoted, Var, js,
    scope::{Candidate, Home},
};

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

fn is_slot(name: &str) -> bool {
    matches!(name, "slot" | "slots")
}

impl Compiler<'_> {
    /// Follows a dotted path. A missing value is `undefined`, or an error if it is `required`.
    pub fn lookup(&mut self, path: &str, required: bool) -> Var {
        let names: Vec<&str> = path.split('.').collect();
        let value = self.var();
        if names[1..].contains(&"super") {
            // `block.super` renders, and reads the variables of this place.
            self.lend_locals_until_failure(|c| c.follow(&names, value, required));
        } else if is_slot(names[0]) && self.inlined.depth > 0 {
            // A slot renders too, with variables of its own.
            let depth = self.inlined.depth;
            js!(self, "r.depth+={depth};try{{");
            self.follow(&names, value, required);
            js!(self, "}}finally{{r.depth-={depth}}}");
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
        if names.contains(&"super") || names[0] == "forloop" || is_slot(names[0]) {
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
                let scope = self.unmade_own_scope().unwrap_or("s".into());
                js!(self, "if({value}===undefined)$missingVariable({scope},{path},{locals});");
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
        let found = self.at_home(name, self.names.bindings.len(), |c, candidate| c.called_at(name, candidate));
        js!(self, "{value}={found};");
    }

    /// A JS expression for a variable in one of its homes. A function is called.
    fn called_at(&mut self, name: &str, candidate: Candidate) -> String {
        let (key, is_direct) = (Quoted(name), self.reads_directly(name));
        match candidate.home {
            Home::Local(local) | Home::Settable(local) => {
                format!("typeof {local}===\"function\"?$call(r,{local}):{local}")
            }
            Home::Own(Some(data)) if is_direct && !self.expands() => format!("$readOwn(r,{data},{key})"),
            Home::Own(Some(data)) if is_direct => {
                format!("(t={data}[{key}])===undefined||typeof t===\"function\"?$afterOwn(r,{data},{key},t):t")
            }
            Home::Own(Some(data)) => format!("$variable(r,{key},$ownScope({data}))"),
            Home::Scope if !is_direct || candidate.hidden_within > 0 => format!("$variable(r,{key})"),
            Home::Scope if !self.expands() => format!("$readVariable(r,{key})"),
            Home::Scope => {
                let may_be_bound = self.may_be_bound(name);
                let absent = builtin(name).map_or(String::new(), |constant| format!("?{constant}:false"));
                format!(
                    "{may_be_bound}?$variable(r,{key}):(t=d[{key}])===undefined{absent}\
                     ||typeof t===\"function\"?$afterData(r,{key},t):t"
                )
            }
            Home::Made(_) => format!("typeof(t={})===\"function\"?$call(r,t):t", self.stored_at(name, candidate)),
            Home::Loop(_) | Home::Block(_) | Home::Own(None) => self.stored_at(name, candidate),
        }
    }

    /// Like `called_at`, but a function is not called.
    pub(super) fn stored_at(&mut self, name: &str, Candidate { home, index, .. }: Candidate) -> String {
        match home {
            Home::Local(local) | Home::Settable(local) => local.to_string(),
            Home::Loop(Loop { index: pass, length, feed, object }) => {
                let parent = self.at_home("forloop", index, |c, outer| c.stored_at("forloop", outer));
                let feed = feed.map_or("null".into(), |feed| feed.to_string());
                format!("({object}=$atPass({object}??$forLoop({parent},{feed}),{pass},{length},{feed}))")
            }
            Home::Block(block) => {
                let (name, _, has_parent) = &self.names.blocks[block];
                format!("$block(r,{},{has_parent})", Quoted(name))
            }
            Home::Made(code) => self.names.made[code].clone(),
            Home::Scope => format!("{}.get({})", self.scope(), Quoted(name)),
            Home::Own(Some(data)) => format!("$ownScope({data}).get({})", Quoted(name)),
            Home::Own(None) => builtin(name).unwrap_or("undefined").into(),
        }
    }

    /// A JS expression for a variable as it is stored: a function is not called, nor a promise awaited.
    pub fn stored(&mut self, name: &str) -> String {
        format!("({})", self.at_home(name, self.names.bindings.len(), |c, candidate| c.stored_at(name, candidate)))
    }

    /// Replaces `value` with its attribute.
    pub fn attribute(&mut self, value: Var, name: &str) {
        self.read_attribute(value, name);
        self.settle(value);
    }

    fn read_attribute(&mut self, value: Var, name: &str) {
        let key = Quoted(name);
        let is_member = self.options().python_names.iter().any(|member| member == name);
        if self.reads_directly(name) && !self.expands() {
            js!(self, "{value}=$readAttribute(r,{value},{key},{is_member});");
        } else if self.reads_directly(name) {
            // With `?.`, V8 would keep a path for a missing owner in the optimised code.
            js!(self, "{value}={value}===undefined||{value}===null||typeof(t={value}[{key}])===\"function\"");
            js!(self, "||t===undefined");
            if !is_member {
                // Only a Map or its like can still have the name, and only a promise is an error. An object with
                // optional keys has many shapes, so each read is slow: `o` keeps the last that was neither.
                js!(self, "&&{value}!==o&&({value}.get!==undefined||{value}.then!==undefined||(o={value},false))");
            }
            js!(self, "?$after(r,{value},{key},t):t;");
        } else if let Ok(index) = name.parse::<u16>() {
            js!(self, "{value}=Array.isArray({value})&&typeof(t={value}[{index}])!==\"function\"?t:");
            js!(self, "$attribute(r,{value},{key});");
        } else {
            js!(self, "{value}=$attribute(r,{value},{key});");
        }
    }

    /// Computes `forloop.counter` and the like from a loop's locals, and gives the number of names that this took.
    fn loop_field(&mut self, names: &[&str], value: Var) -> Option<usize> {
        let mut found = self.only_home(names[0], self.names.bindings.len())?;
        let parents = names[1..].iter().take_while(|&&name| name == "parentloop").count();
        for _ in 0..parents {
            let Home::Loop(_) = found.home else { return None };
            found = self.only_home("forloop", found.index)?;
        }
        let Home::Loop(Loop { index, length, feed, .. }) = found.home else { return None };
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
