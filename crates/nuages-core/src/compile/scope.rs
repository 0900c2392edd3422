//! Where variables live.
//!
//! Django's scope is dynamic: an include or a block sees its caller's variables. Yet a name that `for` or `with` binds
//! is a JS local, unless the body may set it. Locals are lent to the render's scope only around a call.

use super::{Compiler, Quoted, Var, js};
use crate::syntax::{Effects, Template};

/// Past this many, names go to the render's scope, which bounds the code that lends them.
const MOST_LOCALS: usize = 32;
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
    Loop(Loop),
    /// The render's scope, or its data.
    Scope,
    /// Hidden by an inlined `include … only`.
    Nowhere,
}

/// A binding with no name hides all that come before it.
pub(super) struct Binding {
    name: Option<String>,
    home: Home,
}

/// One of Django's context layers.
pub struct Layer<'e> {
    effects: &'e Effects,
    /// Every name goes to the render's scope.
    is_dynamic: bool,
    is_pushed: bool,
    outer_bindings: usize,
}

/// Whether code may set names that the compiler cannot list.
fn writes_unknown_names(template: &Template, effects: &Effects) -> bool {
    effects.exposes_context || (effects.calls_partial && template.contents.partials_write)
}

pub(super) fn writes(template: &Template, effects: &Effects) -> bool {
    !effects.written.is_empty() || writes_unknown_names(template, effects)
}

impl Compiler<'_> {
    /// The home of `name` among the first `visible` bindings, and how many bindings come before it.
    pub(super) fn home_among(&self, name: &str, visible: usize) -> (Home, usize) {
        let bindings = &self.reader.bindings[..visible];
        let found = bindings.iter().rposition(|binding| binding.name.as_deref().is_none_or(|bound| bound == name));
        found.map_or((Home::Scope, 0), |index| (bindings[index].home, index))
    }

    pub(super) fn home(&self, name: &str) -> (Home, usize) {
        self.home_among(name, self.reader.bindings.len())
    }

    pub(super) fn has_room_for_locals(&self, count: usize) -> bool {
        self.reader.bindings.len() + count <= MOST_LOCALS
    }

    /// Starts a layer that will bind `count` names, for a body with these effects.
    pub fn open_layer<'e>(&mut self, count: usize, effects: &'e Effects) -> Layer<'e> {
        // Inlined code is small, and has no scope of its own to put names in.
        let is_crowded = !self.has_room_for_locals(count) && self.caller.is_none();
        let is_dynamic = is_crowded || writes_unknown_names(self.template(), effects);
        let is_pushed = is_dynamic || !effects.written.is_empty();
        if is_pushed {
            js!(self, "s.push();");
        }
        Layer { effects, is_dynamic, is_pushed, outer_bindings: self.reader.bindings.len() }
    }

    pub fn close_layer(&mut self, layer: Layer) {
        self.reader.bindings.truncate(layer.outer_bindings);
        if layer.is_pushed {
            js!(self, "s.pop();");
        }
    }

    fn is_local(&self, layer: &Layer, name: &str) -> bool {
        let written = &self.template().contents.written[layer.effects.written.clone()];
        !layer.is_dynamic && written.len() <= MOST_WRITES_SEARCHED && !written.iter().any(|other| other == name)
    }

    fn add_binding(&mut self, name: &str, home: Home) {
        self.reader.bindings.push(Binding { name: Some(name.to_owned()), home });
    }

    /// `value` must stay as it is while the layer is open.
    pub fn bind(&mut self, layer: &Layer, name: &str, value: Var) {
        if self.is_local(layer, name) {
            return self.add_binding(name, Home::Local(value));
        }
        self.set(name, value);
        if !matches!(self.home(name).0, Home::Scope) {
            self.add_binding(name, Home::Scope);
        }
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

    /// Runs `write` where no outer name is visible.
    pub(super) fn isolated(&mut self, write: impl FnOnce(&mut Self)) {
        self.reader.bindings.push(Binding { name: None, home: Home::Nowhere });
        write(self);
        self.reader.bindings.pop();
    }

    /// Binds `forloop` for one pass of a loop.
    pub fn bind_loop(&mut self, layer: &Layer, state: Loop) {
        if self.is_local(layer, "forloop") {
            return self.add_binding("forloop", Home::Loop(state));
        }
        let object = self.loop_object(state, self.reader.bindings.len());
        self.bind(layer, "forloop", object);
    }

    /// Brings a loop's `forloop` up to date. Its parent is among the first `visible` bindings.
    pub(super) fn loop_object(&mut self, state: Loop, visible: usize) -> Var {
        let Loop { index, length, feed, object } = state;
        let parent = self.uncalled("forloop", visible);
        let feed = feed.map_or("null".into(), |feed| feed.to_string());
        js!(self, "{object}=$atPass({object}??$forLoop({parent},{feed}),{index},{length},{feed});");
        object
    }

    fn uncalled(&mut self, name: &str, visible: usize) -> String {
        match self.home_among(name, visible) {
            (Home::Local(value), _) => value.to_string(),
            (Home::Loop(state), outer) => self.loop_object(state, outer).to_string(),
            (Home::Scope, _) => format!("s.get({})", Quoted(name)),
            (Home::Nowhere, _) => "undefined".into(),
        }
    }

    /// A JS expression for a variable as it is stored: a function is not called, nor a promise awaited.
    pub fn stored(&mut self, name: &str) -> String {
        self.uncalled(name, self.reader.bindings.len())
    }

    /// Sets a name that the parser was told of through `Parser::target`.
    pub fn set(&mut self, name: &str, value: Var) {
        js!(self, "s.set({},{value});", Quoted(name));
    }

    pub(super) fn visible_locals(&self, longest: usize) -> Vec<String> {
        let is_visible = |&(index, binding): &(usize, &Binding)| {
            binding.name.as_deref().is_some_and(|name| name.len() <= longest && self.home(name).1 == index)
                && !matches!(binding.home, Home::Scope)
        };
        self.reader
            .bindings
            .iter()
            .enumerate()
            .filter(is_visible)
            .flat_map(|(_, binding)| binding.name.clone())
            .collect()
    }

    /// Runs `write` with the visible locals in the render's scope, where other code can find them.
    pub fn lend_locals(&mut self, write: impl FnOnce(&mut Self)) {
        if self.is_too_large() {
            return;
        }
        let names = self.visible_locals(usize::MAX);
        let is_isolated = self.reader.bindings.iter().any(|binding| binding.name.is_none());
        if names.is_empty() && !is_isolated {
            return write(self);
        }
        let pairs: Vec<_> = names.iter().map(|name| (Quoted(name), self.stored(name))).collect();
        let scope = self.assign(if is_isolated { "r.scope=$emptyScope()" } else { "s" });
        js!(self, "{scope}.push();");
        for (name, value) in &pairs {
            js!(self, "{scope}.bind({name},{value});");
        }
        write(self);
        // `{% cycle … as name %}` sets a name wherever it is bound.
        js!(self, "if({scope}.wasRebound){{");
        for name in &names {
            if let (Home::Local(local), _) = self.home(name) {
                js!(self, "{local}={scope}.get({});", Quoted(name));
            }
        }
        js!(self, "}}{}", if is_isolated { "r.scope=s;" } else { "s.pop();" });
    }
}
