//! Going into other readers, or inlining their bodies.

use std::{fmt::Display, mem, ptr};

use super::{Compiler, List, Sighting, Var, inheritance::Heritage, js, scope::Home};
use crate::syntax::{Body, Effects, Template};

const MOST_NODES_INLINED: usize = 6000;
/// In bytes of source, whose text each copy adds to the program.
const MOST_SOURCE_INLINED: usize = 1 << 20;
/// Inlining stops at this many bodies inside one another, which bounds the compiler's stack.
const DEEPEST_NESTING: usize = 64;
/// Of partials that are compiled both in place and as readers of their own.
const MOST_NODES_REPEATED: usize = 400;

/// The templates and blocks that are being inlined at one place.
#[derive(Clone, Default)]
pub(super) struct Inlined {
    /// Outermost first.
    pub bodies: Vec<*const Body>,
    /// The sites of the includes that were inlined since a frame was last entered.
    pub sites: Vec<String>,
    /// How much deeper this place is than the render has been told.
    pub depth: usize,
    /// How much deeper it is than the start of the reader.
    pub levels: usize,
    /// How many includes, partials and components are being inlined.
    pub templates: usize,
    /// How many frames the inlined templates have entered.
    pub frames: usize,
    /// The parents and blocks of the current frame, if they are known.
    pub heritage: Option<Heritage>,
}

/// What one compilation has inlined in all.
#[derive(Default)]
pub(super) struct Totals {
    nodes: usize,
    source: usize,
    pub deepest: usize,
}

/// The variables that an inlined template sees, besides the names that it is given.
#[derive(Clone, Copy)]
pub enum Variables<'n> {
    Callers,
    /// Those of an object from `$ownData`, if there is one, and names whose locals may hold `$UNSET`.
    Own(Option<Var>, &'n [(&'n str, Var)]),
}

fn extent(body: &Body) -> usize {
    body.nodes.first().zip(body.nodes.last()).map_or(0, |(first, last)| last.span.end - first.span.start)
}

impl<'p> Compiler<'p> {
    /// Calls the reader that the JS expression `enter` gives.
    pub fn call(&mut self, enter: impl Display, leave: &str) {
        self.at_real_depth(|c| {
            c.hand_over();
            js!(c, "t={enter};{}t(r);{leave};", if c.suspends() { "yield*" } else { "" });
            c.take_back();
        });
    }

    /// Charges for one run of a template, a block or a partial. It costs the same whether it is called or inlined.
    pub fn charge_entry(&mut self, effects: &Effects) {
        let cost = effects.nodes / 16 + effects.calls;
        if cost > 0 || self.options().has_deadline {
            js!(self, "r.charge({cost});");
        }
    }

    /// Takes steps from the render. The next loop, template or flush finds out if it had too few.
    pub fn charge_later(&mut self, steps: impl Display) {
        js!(self, "r.fuel-={steps};");
    }

    /// The includes that lead from the current frame to a new one at `site`. They tell one `ifchanged` from another.
    pub fn route(&mut self, site: Option<usize>) -> String {
        let site = site.map(|site| self.site(site));
        self.constant(List::of(self.inlined.sites.iter().chain(&site)).to_string())
    }

    /// The template and the body that a sighting names.
    pub fn sighted_body(&self, sighting: &Sighting) -> Option<(&'p Template, &'p Body)> {
        let template = self.plan.templates.get(sighting.template)?;
        match sighting.partial {
            Some(index) => Some((template, &template.contents.partials.get(index)?.body)),
            None => Some((template, &template.body)),
        }
    }

    pub(super) fn can_inline(&self, body: &Body) -> bool {
        self.has_room_for(body) && !self.inlined.bodies.iter().any(|&open| ptr::eq(open, body))
    }

    pub(super) fn has_room_for(&self, body: &Body) -> bool {
        self.inlines()
            && self.nesting < DEEPEST_NESTING
            && self.totals.nodes + body.effects.nodes <= MOST_NODES_INLINED
            && self.totals.source + extent(body) <= MOST_SOURCE_INLINED
    }

    /// The templates that a site has loaded before, and that can be inlined.
    pub fn inlinable_at(&self, site: usize) -> Vec<&'p Sighting> {
        let sightings = self.plan.sightings.get(&(self.current, site)).into_iter().flatten();
        sightings.filter(|seen| self.sighted_body(seen).is_some_and(|(_, body)| self.can_inline(body))).collect()
    }

    /// Inlines a partial of the current template, if that can be done. What it sets goes into its caller's layer.
    pub fn inline_partial(&mut self, index: usize) -> bool {
        let body = &*self.template().contents.partials[index].body;
        let can_inline = self.can_inline(body);
        if can_inline {
            self.in_frame_for(self.current, body, None, |c| c.descend(c.current, body, |c| c.body(body)));
        }
        can_inline
    }

    /// Renders an inline partial where it is defined. Unlike a call, that shares the state of the code around it.
    pub fn partial_in_place(&mut self, index: usize) {
        let body = &self.template().contents.partials[index].body;
        // Each partial has a reader of its own too, so nested ones would be compiled again and again.
        if self.totals.nodes + body.effects.nodes <= MOST_NODES_REPEATED || self.caller.is_some() {
            self.totals.nodes += body.effects.nodes;
            self.charge_entry(&body.effects);
            return self.body(body);
        }
        let template = self.this_template();
        self.lend_locals(|c| c.call(format!("{template}.readers(r).partials[{index}]"), ""));
    }

    /// Compiles another template's body here, as if it had been included with `names`.
    pub fn inline(&mut self, sighting: &Sighting, site: usize, names: &[(&str, Var)], variables: Variables) {
        self.inline_with(sighting, site, |c, body| {
            let write = |c: &mut Self| c.with_names(names, &body.effects, |c| c.included_body(sighting, body));
            let Variables::Own(data, optional) = variables else { return write(c) };
            let homes: Vec<_> = optional.iter().map(|&(name, local)| (name, Home::Settable(local))).collect();
            c.isolated(data, &homes, write);
        });
    }

    /// Enters another template, whose body `write` compiles.
    pub(super) fn inline_with(&mut self, sighting: &Sighting, site: usize, write: impl FnOnce(&mut Self, &'p Body)) {
        let Some((_, body)) = self.sighted_body(sighting) else { return };
        let template = sighting.template;
        self.in_frame_for(template, body, Some(site), |c| c.descend(template, body, |c| write(c, body)));
    }

    /// Gives an inlined template the frame that a call would, if it has any use for one.
    fn in_frame_for(&mut self, template: usize, body: &Body, site: Option<usize>, write: impl FnOnce(&mut Self)) {
        let needs_frame = body.effects.keeps_state || body.effects.inherits;
        let heritage = mem::replace(&mut self.inlined.heritage, needs_frame.then(|| Heritage::of(template)));
        let outer_sites = self.inlined.sites.clone();
        if needs_frame {
            let route = self.route(site);
            js!(self, "r.openFrame({route});");
            self.inlined.sites.clear();
            self.inlined.frames += 1;
        } else {
            let site = site.map(|site| self.site(site));
            self.inlined.sites.extend(site);
        }
        self.inlined.templates += 1;
        write(self);
        self.inlined.templates -= 1;
        if needs_frame {
            js!(self, "r.closeFrame();");
            self.inlined.frames -= 1;
        }
        (self.inlined.heritage, self.inlined.sites) = (heritage, outer_sites);
    }

    /// Runs `write`, which compiles `body` of another template, one level deeper.
    pub(super) fn descend(&mut self, template: usize, body: &Body, write: impl FnOnce(&mut Self)) {
        self.totals.nodes += body.effects.nodes + 1;
        self.totals.source += extent(body);
        self.inlined.bodies.push(body);
        self.inlined.depth += 1;
        self.inlined.levels += 1;
        self.totals.deepest = self.totals.deepest.max(self.inlined.levels);
        self.charge_entry(&body.effects);
        let caller = self.caller.replace(self.place);
        let current = mem::replace(&mut self.current, template);
        write(self);
        (self.caller, self.current) = (caller, current);
        self.inlined.depth -= 1;
        self.inlined.levels -= 1;
        self.inlined.bodies.pop();
    }
}
