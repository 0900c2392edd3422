//! Under `debug`, a failure carries the variables that were in sight, for the debug page. Other code has none of this.

use super::{Compiler, Object, js, scope::Home};

/// A longer name is left out, since each layer repeats the names around it.
const LONGEST_NAME: usize = 100;

impl Compiler<'_> {
    /// Starts code whose failure is to carry variables. If this gives true, call `close_scene` at its end.
    pub fn open_scene(&mut self) -> bool {
        if self.options().debug {
            js!(self, "try{{");
        }
        self.options().debug
    }

    /// `layers` is a JS array of objects or maps of variables, of which an earlier one hides a later one.
    pub fn close_scene(&mut self, layers: &str) {
        js!(self, "}}catch(e){{throw $failedAmong(r,e,()=>{layers})}}");
    }

    /// Runs `write`, which compiles a body. One that binds nothing new shares the scene around it.
    pub(super) fn in_scene(&mut self, write: impl FnOnce(&mut Self)) {
        let (outer, bindings) = (self.reader.scene_bindings, self.names.bindings.len());
        if outer == Some(bindings) || !self.open_scene() {
            return write(self);
        }
        self.reader.scene_bindings = Some(bindings);
        write(self);
        self.reader.scene_bindings = outer;
        let layers = format!("$layersOf({},{})", self.shown_locals(), self.unmade_own_scope().unwrap_or("s".into()));
        self.close_scene(&layers);
    }

    fn shown_locals(&mut self) -> Object {
        let (names, visible) = (self.visible_locals(LONGEST_NAME), self.names.bindings.len());
        Object::of(names.iter().map(|name| {
            let value = self.at_home(name, visible, |c, candidate| match candidate.home {
                Home::Scope | Home::Own(_) | Home::Block(_) | Home::Made(_) => "$UNSET".into(),
                _ => c.stored_at(name, candidate),
            });
            (name, value)
        }))
    }
}
