//! Going into other readers, or inlining their bodies.

use std::{fmt::Display, mem, ptr};

use super::{Compiler, List, Sighting, Var, js, scope};
use crate::syntax::{Body, Template};

const MOST_NODES_INLINED: usize = 400;
const DEEPEST_INLINING: usize = 6;
/// In bytes of source.
const LONGEST_INLINED_BODY: usize = 16_000;

impl<'p> Compiler<'p> {
    /// Calls the reader that the JS expression `enter` gives.
    pub fn call(&mut self, enter: impl Display, leave: &str) {
        self.hand_over();
        js!(self, "t={enter};{}t(r);{leave};", if self.suspends() { "yield*" } else { "" });
        self.take_back();
    }

    /// The includes that lead from the current frame to a new one at `site`. They tell one `ifchanged` from another.
    pub fn route(&mut self, site: Option<usize>) -> String {
        let site = site.map(|site| self.site(site));
        self.constant(List::of(self.reader.inlined_sites.iter().chain(&site)).to_string())
    }

    /// Writes the parent's block straight to the output, if `block` is a block.
    pub(super) fn output_super(&mut self, otherwise: impl FnOnce(&mut Self)) {
        let block = self.stored("block");
        let block = self.assign(block);
        self.branch(format!("if($hasSuper(r,{block}))"), |c| {
            c.lend_locals(|c| c.call(format!("$enterSuper(r,{block})"), "$leaveBlock(r)"));
        });
        self.branch("else", otherwise);
    }

    fn sighted_body(&self, sighting: &Sighting) -> Option<(&'p Template, &'p Body)> {
        let template = self.plan.templates.get(sighting.template)?;
        match sighting.partial {
            Some(index) => Some((template, &template.contents.partials.get(index)?.body)),
            None => Some((template, &template.body)),
        }
    }

    fn can_inline(&self, sighting: &Sighting, names: usize) -> bool {
        let Some((template, body)) = self.sighted_body(sighting) else { return false };
        let extent =
            body.nodes.first().zip(body.nodes.last()).map_or(0, |(first, last)| last.span.end - first.span.start);
        let inlining = &self.reader.inlining;
        self.inlines()
            && !body.effects.inherits
            && !scope::writes(template, &body.effects)
            && template.source.len().min(extent + 64 * body.effects.nodes) <= LONGEST_INLINED_BODY
            && self.reader.inlined_nodes + body.effects.nodes <= MOST_NODES_INLINED
            && inlining.len() <= DEEPEST_INLINING
            && !inlining.iter().any(|&open| ptr::eq(open, body))
            && self.has_room_for_locals(names + 1)
    }

    /// The templates that a site has loaded before, and that can be inlined with `names` more locals.
    pub fn inlinable_at(&self, site: usize, names: usize) -> Vec<&'p Sighting> {
        let sightings = self.plan.sightings.get(&(self.current, site));
        sightings.into_iter().flatten().filter(|sighting| self.can_inline(sighting, names)).collect()
    }

    /// Inlines a partial of the current template, if that can be done.
    pub fn inline_partial(&mut self, index: usize) -> bool {
        let sighting = Sighting { name: String::new(), template: self.current, partial: Some(index) };
        let can_inline = self.can_inline(&sighting, 0);
        if can_inline {
            self.inline(&sighting, None, &[], false);
        }
        can_inline
    }

    /// Renders an inline partial where it is defined. Unlike a call, that shares the state of the code around it.
    pub fn partial_in_place(&mut self, index: usize) {
        let body = &self.template().contents.partials[index].body;
        // Each partial has a reader of its own too, so nested ones would be compiled again and again.
        let is_cheap = self.reader.inlined_nodes + body.effects.nodes <= MOST_NODES_INLINED;
        if is_cheap || self.caller.is_some() {
            self.reader.inlined_nodes += body.effects.nodes;
            return self.body(body);
        }
        let template = self.this_template();
        self.lend_locals(|c| c.call(format!("{template}.readers(r).partials[{index}]"), ""));
    }

    /// Compiles another template's body here, as if it had been included with `names`.
    pub fn inline(&mut self, sighting: &Sighting, site: Option<usize>, names: &[(&str, Var)], only: bool) {
        let Some((_, body)) = self.sighted_body(sighting) else { return };
        self.reader.inlined_nodes += body.effects.nodes + 1;
        self.reader.inlining.push(body);
        let outer_sites = self.reader.inlined_sites.clone();
        if body.effects.keeps_state {
            let route = self.route(site);
            js!(self, "r.enter(1,{route});");
            self.reader.inlined_sites.clear();
        } else {
            let site = site.map(|site| self.site(site));
            self.reader.inlined_sites.extend(site);
        }
        if body.effects.nodes >= 16 {
            js!(self, "r.charge({});", body.effects.nodes / 16);
        }
        let caller = self.caller.replace(self.place);
        let current = mem::replace(&mut self.current, sighting.template);
        let write = |c: &mut Self| c.with_names(names, &body.effects, |c| c.body(body));
        if only {
            self.isolated(write);
        } else {
            write(self);
        }
        if body.effects.keeps_state {
            js!(self, "r.leave();");
        }
        (self.caller, self.current) = (caller, current);
        self.reader.inlined_sites = outer_sites;
        self.reader.inlining.pop();
    }
}
