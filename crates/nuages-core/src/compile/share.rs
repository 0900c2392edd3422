//! One function for a template that is included in many places.
//!
//! V8 optimises code that runs often. Forty copies of a form's field each run once in a render, and stay slow for thousands
//! of renders, where one function is soon fast. A place uses the function only if it would compile to the very same one.

use std::{collections::HashMap, ops::Range};

use super::{Compiler, Sighting, split::Section};
use crate::{render::program::Step, syntax::Body};

const FEWEST_SITES: usize = 4;
/// In nodes, for one copy and for all of them. Less is not worth a call, nor the loss of quoted arguments as static text.
const SMALLEST_SHARED: usize = 12;
const FEWEST_NODES_COPIED: usize = 200;
/// What an include within the template counts for, in nodes.
const CALL_SIZE: usize = 8;
/// After this many places in a row that compile differently, the rest get copies.
const MOST_MISSES: usize = 2;

/// The function that was last made for a body.
struct Shared {
    function: String,
    steps: Range<usize>,
    places: Range<usize>,
    misses: usize,
}

#[derive(Default)]
pub(super) struct Sharing {
    /// By the body, and the number of locals that are in use where it stands.
    functions: HashMap<(*const Body, u32), Shared>,
    is_within: bool,
}

/// A step's filters follow from its place.
fn is_same_step(a: &Step, b: &Step) -> bool {
    (&a.before, &a.after, a.place) == (&b.before, &b.after, b.place)
}

impl Compiler<'_> {
    /// Compiles the body of the template that `sighting` names.
    pub(super) fn included_body(&mut self, sighting: &Sighting, body: &Body) {
        let key = (body as *const Body, self.reader.live_vars);
        let misses = self.sharing.functions.get(&key).map_or(0, |shared| shared.misses);
        if misses == MOST_MISSES || !self.is_worth_sharing(sighting, body) {
            return self.body(body);
        }
        self.forget_texts();
        self.hand_over();
        let earlier = self.sharing.functions.remove(&key);
        let (section, shared) = match earlier.map(|earlier| (self.section_like(&earlier, body), earlier)) {
            Some((Some(section), earlier)) => (section, Shared { misses: 0, ..earlier }),
            missed => {
                let (first_step, first_place) = (self.steps.len(), self.places.len());
                let section = self.shared_section(body);
                let (steps, places) = (first_step..self.steps.len(), first_place..self.places.len());
                let (function, misses) = (section.function.clone(), misses + usize::from(missed.is_some()));
                (section, Shared { function, steps, places, misses })
            }
        };
        self.call_section(&section);
        self.sharing.functions.insert(key, shared);
    }

    fn is_worth_sharing(&self, sighting: &Sighting, body: &Body) -> bool {
        let size = body.effects.nodes + CALL_SIZE * body.effects.calls;
        // What the compiler notes of parents and of components could not be undone after a miss.
        let is_apart = !self.sharing.is_within && !body.effects.inherits && self.names.calls.is_empty();
        is_apart && self.can_pass_locals() && !self.options().debug && self.is_often_included(sighting, size)
    }

    /// Whether a copy of a template of `size` nodes at each place that includes it would be slow to warm up.
    pub fn is_often_included(&self, sighting: &Sighting, size: usize) -> bool {
        let is_same = |other: &&Sighting| (other.template, other.partial) == (sighting.template, sighting.partial);
        let sites = || self.plan.sightings.values().flatten().filter(is_same).take(FEWEST_NODES_COPIED).count();
        size >= SMALLEST_SHARED && sites() >= FEWEST_SITES.max(FEWEST_NODES_COPIED.div_ceil(size))
    }

    /// Its places name no caller: the reader that calls it adds its own place to an error.
    fn shared_section(&mut self, body: &Body) -> Section {
        let (place, caller) = (self.place, self.caller.take());
        self.sharing.is_within = true;
        let section = self.section(|c| {
            c.mark(body.nodes[0].span);
            c.check_room();
            c.body(body);
        });
        self.sharing.is_within = false;
        (self.place, self.caller) = (place, caller);
        section
    }

    /// Compiles `body` with the numbers of an earlier function's steps and places. Gives it if all comes out the same.
    fn section_like(&mut self, earlier: &Shared, body: &Body) -> Option<Section> {
        let (first_step, first_place) = (earlier.steps.start, earlier.places.start);
        let (steps, places) = (self.steps.split_off(first_step), self.places.split_off(first_place));
        let (assigned, inlined) = (self.names.assigned.clone(), self.inlined.clone());
        let section = self.shared_section(body);
        let is_same = section.function == earlier.function
            && self.places[first_place..] == places[..earlier.places.len()]
            && self.steps.len() == earlier.steps.end
            && self.steps[first_step..].iter().zip(&steps).all(|(a, b)| is_same_step(a, b));
        self.steps.splice(first_step.., steps);
        self.places.splice(first_place.., places);
        if !is_same {
            (self.names.assigned, self.inlined) = (assigned, inlined);
        }
        is_same.then_some(section)
    }
}
