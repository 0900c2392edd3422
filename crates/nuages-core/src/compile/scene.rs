//! Under `debug`, a failure carries the variables that were in sight, for the debug page. Other code has none of this.

use super::{Compiler, Object, js, scope::Home};

/// A longer name is left out, since each layer repeats the names around it.
const LONGEST_NAME: usize = 100;

/// Code whose failure carries variables.
#[must_use]
pub struct Scene {
    outer: Option<usize>,
}

impl Compiler<'_> {
    /// Starts a scene, unless the one around it has the same `depth`, which grows whenever names are bound.
    pub fn open_scene(&mut self, depth: usize) -> Option<Scene> {
        let outer = self.reader.scene_bindings;
        if !self.options().debug || outer == Some(depth) {
            return None;
        }
        self.reader.scene_bindings = Some(depth);
        js!(self, "try{{");
        Some(Scene { outer })
    }

    /// `layers` is a JS array of objects or maps of variables, of which an earlier one hides a later one.
    pub fn close_scene(&mut self, Scene { outer }: Scene, layers: &str) {
        self.reader.scene_bindings = outer;
        js!(self, "}}catch(e){{throw $failedAmong(r,e,()=>{layers})}}");
    }

    /// Runs `write`, which compiles a body of the Django language.
    pub(super) fn in_scene(&mut self, write: impl FnOnce(&mut Self)) {
        let scene = self.open_scene(self.names.bindings.len());
        write(self);
        if let Some(scene) = scene {
            let layers =
                format!("$layersOf({},{})", self.shown_locals(), self.unmade_own_scope().unwrap_or("s".into()));
            self.close_scene(scene, &layers);
        }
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
