//! Where variables live.
//!
//! Django's scope is dynamic: an include or a block sees its caller's variables. Yet every name that a tag binds or
//! sets is a JS local. A layer exists in the render's scope only if code that the compiler cannot see may set names in
//! it, and then a name that was set there hides the local.

use super::{Compiler, Quoted, Var, components::Call, js};
use crate::syntax::{Effects, Template};

/// Past this many, names go to the render's scope, which bounds the code that lends them.
const MOST_LOCALS: usize = 48;
/// A body that sets more names than this is taken to set any.
const MOST_WRITES_SEARCHED: usize = 1000;

/// The locals of a `for` loop, from which `forloop` is made if anything asks for it.
#[derive(Clone, Copy)]
pub struct Loop {
    pub index: Var,
    pub length: Var,
    /// In an async render: the iterator that is read as the loop goes, or null.
    pub feed: Option<Var>,
    pub object: Var,
}

#[derive(Clone, Copy)]
pub(super) enum Home {
    Local(Var),
    /// Holds `$UNSET` until a tag sets it.
    Settable(Var),
    Loop(Loop),
    /// The variable `block`, of this entry in `Names::blocks`.
    Block(usize),
    /// It is made when it is read, by this entry in `Names::made`.
    Made(usize),
    /// The render's scope, or its data.
    Scope,
    /// The data of an inlined template that sees none of its caller's variables. `include … only` has none.
    Own(Option<Var>),
}

pub(super) struct Binding {
    /// A binding with no name hides all that come before it.
    pub name: Option<String>,
    pub home: Home,
    /// How many pushed layers lie outside its own.
    pub outer_pushes: usize,
    /// The quoted string that it is known to hold.
    pub text: Option<String>,
}

/// One place where a name may be.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub home: Home,
    /// Its index among the bindings.
    pub index: usize,
    /// If not zero, this many layers of the render's scope have to be searched first.
    pub hidden_within: usize,
}

/// What the compiler knows of the variables at one place.
#[derive(Default)]
pub(super) struct Names {
    pub bindings: Vec<Binding>,
    /// For each open layer, its first binding.
    pub layer_starts: Vec<usize>,
    /// How many of the open layers are also in the render's scope.
    pub pushes: usize,
    /// The `Settable` locals that the code so far is sure to have set.
    pub assigned: Vec<Var>,
    /// For each inlined block: its name, how many frames are open around it, and whether its template has a parent.
    pub blocks: Vec<(String, usize, bool)>,
    /// JS expressions.
    pub made: Vec<String>,
    /// The components that are being inlined.
    pub calls: Vec<Call>,
    /// The local that holds the render's scope, in code that is written for another place than this.
    pub scope: Option<Var>,
}

/// One of Django's context layers.
pub struct Layer {
    /// Its names have no room among the locals.
    is_crowded: bool,
    is_pushed: bool,
    /// It had to make the scope of an inlined template real. This holds the scope before that one.
    outer_scope: Option<Var>,
}

/// Whether code may set names that the compiler cannot list.
fn sets_unknown_names(template: &Template, effects: &Effects) -> bool {
    effects.exposes_context || (effects.calls_partial && template.contents.partials_write)
}

/// The names that a body sets in its own layer, unless they are too many to list.
fn own_writes<'t>(template: &'t Template, effects: &Effects) -> Option<Vec<&'t str>> {
    let written = &template.contents.written[effects.written.clone()];
    let own = written.iter().filter(|write| write.layer == effects.layer).map(|write| write.name.as_str());
    let mut names: Vec<_> = (written.len() <= MOST_WRITES_SEARCHED).then(|| own.collect())?;
    names.sort_unstable();
    names.dedup();
    Some(names)
}

impl Compiler<'_> {
    /// Where `name` may be among the first `visible` bindings, nearest first. The last place always answers.
    pub(super) fn candidates_among(&self, name: &str, visible: usize) -> Vec<Candidate> {
        let Names { bindings, pushes, assigned, .. } = &self.names;
        let (mut found, mut searched) = (Vec::new(), 0);
        for (index, binding) in bindings[..visible].iter().enumerate().rev() {
            if binding.name.as_deref().is_some_and(|bound| bound != name) {
                continue;
            }
            let home = match binding.home {
                Home::Settable(local) if assigned.contains(&local) => Home::Local(local),
                home => home,
            };
            let layers = pushes - binding.outer_pushes;
            let is_new = layers > searched || matches!(home, Home::Own(_));
            found.push(Candidate { home, index, hidden_within: if is_new { layers } else { 0 } });
            searched = layers;
            if !matches!(home, Home::Settable(_)) {
                return found;
            }
        }
        found.push(Candidate { home: Home::Scope, index: 0, hidden_within: 0 });
        found
    }

    /// The one place where `name` can be, if that is known.
    pub(super) fn only_home(&self, name: &str, visible: usize) -> Option<Candidate> {
        self.candidates_among(name, visible)
            .first()
            .copied()
            .filter(|first| first.hidden_within == 0 && !matches!(first.home, Home::Settable(_)))
    }

    /// A JS test of whether the render's scope may have `name` in a layer.
    pub(super) fn may_be_bound(&mut self, name: &str) -> String {
        format!("{}.mask&{}", self.scope(), self.constant(format!("$nameBit({})", Quoted(name))))
    }

    pub(super) fn scope(&self) -> String {
        self.names.scope.map_or("s".into(), |scope| scope.to_string())
    }

    pub(super) fn made(&mut self, code: String) -> Home {
        self.names.made.push(code);
        Home::Made(self.names.made.len() - 1)
    }

    /// Joins JS expressions, one for each place where `name` may be, into one that picks among them.
    pub(super) fn at_home(
        &mut self,
        name: &str,
        visible: usize,
        mut reach: impl FnMut(&mut Self, Candidate) -> String,
    ) -> String {
        let mut code = String::new();
        for candidate in self.candidates_among(name, visible) {
            let Candidate { home, hidden_within, .. } = candidate;
            if hidden_within > 0 && !matches!(home, Home::Scope) {
                code += &self.may_be_bound(name);
                if !matches!(home, Home::Own(_)) {
                    code += &format!("&&{}.hasWithin({},{hidden_within})", self.scope(), Quoted(name));
                }
                code += &format!("?{}:", reach(self, Candidate { home: Home::Scope, ..candidate }));
            }
            let here = reach(self, candidate);
            code += &if let Home::Settable(local) = home { format!("{local}!==$UNSET?{here}:") } else { here };
        }
        code
    }

    pub(super) fn has_room_for_locals(&self, count: usize) -> bool {
        let bindings = &self.names.bindings;
        bindings.len() - self.isolation().map_or(0, |(index, _)| index) + count <= MOST_LOCALS
    }

    /// The innermost inlined template that has a scope of its own: the index of its binding, and its data.
    pub(super) fn isolation(&self) -> Option<(usize, Option<Var>)> {
        let own = |(index, binding): (usize, &Binding)| match binding.home {
            Home::Own(data) => Some((index, data)),
            _ => None,
        };
        self.names.bindings.iter().enumerate().rev().find_map(own)
    }

    /// Starts a layer that will bind `count` names, for a body with these effects.
    pub fn open_layer(&mut self, count: usize, effects: &Effects) -> Layer {
        let written = own_writes(self.template(), effects);
        let written = written.filter(|names| self.has_room_for_locals(count + names.len()));
        let is_crowded = written.is_none() && (count > 0 || !effects.written.is_empty());
        let is_pushed = is_crowded || sets_unknown_names(self.template(), effects);
        let outer_scope = if is_pushed { self.enter_own_scope() } else { None };
        self.names.layer_starts.push(self.names.bindings.len());
        if is_pushed {
            js!(self, "s.push();");
            self.names.pushes += 1;
        }
        let layer = Layer { is_crowded, is_pushed, outer_scope };
        for name in written.into_iter().flatten() {
            let local = self.assign("$UNSET");
            self.add_binding(&layer, name, Home::Settable(local));
        }
        layer
    }

    pub fn close_layer(&mut self, layer: Layer) {
        let start = self.names.layer_starts.pop().unwrap_or(0);
        for closed in self.names.bindings.drain(start..) {
            self.names.assigned.retain(|&var| !matches!(closed.home, Home::Settable(local) if local == var));
        }
        if layer.is_pushed {
            js!(self, "s.pop();");
            self.names.pushes -= 1;
        }
        self.leave_own_scope(layer.outer_scope);
    }

    fn add_binding(&mut self, layer: &Layer, name: &str, home: Home) {
        let outer_pushes = self.names.pushes - usize::from(layer.is_pushed);
        self.names.bindings.push(Binding { name: Some(name.to_owned()), home, outer_pushes, text: None });
    }

    /// The index of the innermost layer's binding of `name`.
    fn own_binding(&self, name: &str) -> Option<usize> {
        let start = *self.names.layer_starts.last()?;
        let own = self.names.bindings[start..].iter().rposition(|binding| binding.name.as_deref() == Some(name));
        own.map(|index| start + index)
    }

    /// Makes a binding's new value count, where an earlier one was set in the render's scope.
    fn uncover(&mut self, name: &str, index: usize) {
        if self.names.bindings[index].outer_pushes < self.names.pushes {
            let may_be_bound = self.may_be_bound(name);
            js!(self, "if({may_be_bound})s.unset({});", Quoted(name));
        }
    }

    /// `value` belongs to the layer while that is open.
    pub fn bind(&mut self, layer: &Layer, name: &str, value: Var) {
        if layer.is_crowded {
            if !matches!(self.candidates_among(name, self.names.bindings.len())[0].home, Home::Scope) {
                self.add_binding(layer, name, Home::Scope);
            }
            return js!(self, "s.set({},{value});", Quoted(name));
        }
        self.bind_at(layer, name, Home::Local(value));
        let text = self.quoted_values.remove(&value.0);
        self.names.bindings.last_mut().into_iter().for_each(|binding| binding.text.clone_from(&text));
    }

    pub(super) fn bind_at(&mut self, layer: &Layer, name: &str, home: Home) {
        if !matches!(home, Home::Local(_)) && (layer.is_crowded || self.own_binding(name).is_some()) {
            let value = self.stored_at(name, Candidate { home, index: self.names.bindings.len(), hidden_within: 0 });
            let value = self.assign(value);
            return self.bind(layer, name, value);
        }
        self.add_binding(layer, name, home);
        self.uncover(name, self.names.bindings.len() - 1);
    }

    /// Binds `forloop` for one pass of a loop.
    pub fn bind_loop(&mut self, layer: &Layer, state: Loop) {
        self.bind_at(layer, "forloop", Home::Loop(state));
    }

    /// Runs `write` with names bound, in a layer of their own.
    pub fn with_names(&mut self, names: &[(&str, Var)], effects: &Effects, write: impl FnOnce(&mut Self)) {
        let layer = self.open_layer(names.len(), effects);
        for &(name, value) in names {
            self.bind(&layer, name, value);
        }
        write(self);
        self.close_layer(layer);
    }

    /// Runs `write` where no outer name is visible, but those of `data` are. So are `homes`.
    pub(super) fn isolated(&mut self, data: Option<Var>, homes: &[(&str, Home)], write: impl FnOnce(&mut Self)) {
        let (start, outer_pushes) = (self.names.bindings.len(), self.names.pushes);
        let named = homes.iter().map(|&(name, home)| (Some(name.to_owned()), home));
        let homes = [(None, Home::Own(data))].into_iter().chain(named);
        self.names.bindings.extend(homes.map(|(name, home)| Binding { name, home, outer_pushes, text: None }));
        write(self);
        self.names.bindings.truncate(start);
    }

    /// Sets a name that the parser was told of through `Parser::target`.
    pub fn set(&mut self, name: &str, value: Var) {
        let own = self.own_binding(name).map(|index| (index, self.names.bindings[index].home));
        let Some((index, home @ (Home::Local(local) | Home::Settable(local)))) = own else {
            return js!(self, "s.set({},{value});", Quoted(name));
        };
        js!(self, "{local}={value};");
        self.uncover(name, index);
        self.names.bindings[index].text = None;
        if matches!(home, Home::Settable(_)) {
            self.names.assigned.push(local);
        }
    }

    /// Django's `set_upward`: sets a name in the nearest layer that has it, or else in the innermost.
    pub fn rebind(&mut self, name: &str, value: Var) {
        self.forget_texts();
        let key = Quoted(name);
        let found = self.at_home(name, self.names.bindings.len(), |_, found| match found.home {
            Home::Local(local) | Home::Settable(local) => format!("({local}={value},true)"),
            Home::Loop(_) | Home::Block(_) | Home::Made(_) => "true".into(),
            Home::Scope => format!("s.rebind({key},{value})"),
            Home::Own(_) if found.hidden_within > 0 => format!("s.rebind({key},{value})"),
            Home::Own(None) => "false".into(),
            Home::Own(Some(data)) => format!("(t=$rebindOwn({data},{key},{value}))!==undefined&&({data}=t)"),
        });
        self.branch(format!("if(!({found}))"), |c| c.set(name, value));
    }

    /// The quoted string that `name` is sure to hold.
    pub(super) fn text_of(&self, name: &str) -> Option<&str> {
        let only = self.only_home(name, self.names.bindings.len())?;
        self.names.bindings.get(only.index).filter(|_| matches!(only.home, Home::Local(_)))?.text.as_deref()
    }

    /// Says which quoted string `name` has just been set to, in code that is sure to run.
    pub fn note_text(&mut self, name: &str, text: Option<String>) {
        if let Some(index) = self.own_binding(name) {
            self.names.bindings[index].text = text;
        }
    }

    /// Call this before code that may set a visible name, and before a loop that holds such code.
    pub fn forget_texts(&mut self) {
        // A slot goes back to the names of its caller, which may be set there.
        let start = self.isolation().filter(|_| self.component().is_none()).map_or(0, |(index, _)| index);
        self.names.bindings[start..].iter_mut().for_each(|binding| binding.text = None);
    }

    /// The names that may be in a local.
    pub(super) fn visible_locals(&self, longest: usize) -> Vec<String> {
        let start = self.isolation().map_or(0, |(index, _)| index);
        let mut names: Vec<String> = Vec::new();
        for name in self.names.bindings[start..].iter().filter_map(|binding| binding.name.as_ref()) {
            if name.len() <= longest && !names.contains(name) {
                names.push(name.clone());
            }
        }
        names
    }
}
