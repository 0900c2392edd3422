//! About how many bytes each native object keeps. V8 uses the figures only to decide when to collect.

use std::rc::Rc;

use nuages_core::{library::Environment, render::Program, syntax::Template};

use crate::writer::Writer;

pub trait Weighed {
    fn weight(&self) -> usize;
}

impl Weighed for () {
    fn weight(&self) -> usize {
        0
    }
}

impl Weighed for Rc<Environment> {
    fn weight(&self) -> usize {
        const PER_NAME: usize = 160;
        let libraries = self.builtins.iter().chain(self.libraries.values());
        libraries.map(|library| (library.tags.len() + library.filters.len()) * PER_NAME).sum()
    }
}

impl Weighed for Rc<Template> {
    fn weight(&self) -> usize {
        const PER_NODE: usize = 400;
        2048 + self.source.len() + self.body.effects.nodes * PER_NODE
    }
}

impl Weighed for Rc<Program> {
    fn weight(&self) -> usize {
        const PER_STEP: usize = 320;
        // Text is kept as it was written, and again in each encoding that a render asks for.
        let text: usize = self.steps.iter().map(|step| step.before.len() + step.after.len()).sum();
        1024 + 3 * text + self.steps.len() * PER_STEP + size_of_val(&self.places[..])
    }
}

/// The output buffers of a writer that has streamed a chunk.
impl Weighed for Box<Writer> {
    fn weight(&self) -> usize {
        64 << 10
    }
}
