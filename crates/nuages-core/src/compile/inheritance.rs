//! Parents and blocks. Where the parents have been seen before, each block is compiled in the place where it shows.

use super::{Compiler, Parent, Quoted, js, scope::Home};
use crate::syntax::Body;

/// What is known of a frame: the template that entered it, its parents so far, and the blocks that are open.
#[derive(Clone)]
pub(super) struct Heritage {
    /// The last child first.
    lineage: Vec<usize>,
    /// The last parent, as an index into `Known::parents`.
    parent: Option<usize>,
    open_blocks: Vec<String>,
    /// The runtime's record of the open blocks.
    activation: String,
}

impl Heritage {
    pub fn of(template: usize) -> Self {
        Self { lineage: vec![template], parent: None, open_blocks: Vec::new(), activation: "undefined".into() }
    }

    /// How many definitions of a block are in use.
    fn level_of(&self, name: &str) -> usize {
        self.open_blocks.iter().filter(|open| *open == name).count()
    }
}

impl<'p> Compiler<'p> {
    /// The parents that `extends` has been seen to load here, and that can be inlined.
    pub fn inlinable_parents(&self) -> Vec<(usize, &'p Parent)> {
        let Some(Heritage { lineage, parent, .. }) = &self.inlined.heritage else { return Vec::new() };
        let fits = |(_, seen): &(usize, &Parent)| {
            (seen.last_child, seen.child) == (lineage[0], *parent)
                && self.plan.templates.get(seen.template).is_some_and(|template| self.can_inline(&template.body))
        };
        self.plan.known.parents.iter().enumerate().filter(fits).collect()
    }

    pub fn inline_parent(&mut self, index: usize) {
        let template = self.plan.known.parents[index].template;
        let body = &*self.plan.templates[template].body;
        let outer = self.inlined.heritage.clone();
        if let Some(heritage) = &mut self.inlined.heritage {
            heritage.lineage.push(template);
            heritage.parent = Some(index);
        }
        self.descend(template, body, |c| c.with_names(&[], &body.effects, |c| c.body(body)));
        self.inlined.heritage = outer;
    }

    /// Tells the render's frame what only the compiler knew so far, before other code looks there.
    pub(super) fn publish_blocks(&mut self) {
        let Some(Heritage { lineage, parent, activation, .. }) = self.inlined.heritage.clone() else { return };
        if let Some(parent) = parent {
            let chain = self.constant(format!("U.chains[{parent}]"));
            js!(self, "r.frame.chain={chain};");
        }
        if lineage.iter().any(|&template| !self.plan.templates[template].contents.blocks.is_empty()) {
            js!(self, "r.frame.activation={activation};");
        }
    }

    /// The first definition of a block that is not in use. A template with no parent has none.
    fn next_definition(&self, heritage: &Heritage, name: &str) -> Option<(usize, &'p Body)> {
        let definition = |&template: &usize| {
            let found = self.plan.templates[template].contents.blocks.iter().find(|block| block.name == name);
            found.map(|block| (template, &*block.body))
        };
        heritage.parent.and_then(|_| heritage.lineage.iter().filter_map(definition).nth(heritage.level_of(name)))
    }

    fn inline_block(&mut self, mut heritage: Heritage, name: &str, (template, body): (usize, &Body)) {
        let (level, has_parent) = (heritage.level_of(name) + 1, heritage.parent.is_some());
        let activation = format!("{{name:{},level:{level},outer:{}}}", Quoted(name), heritage.activation);
        heritage.activation = self.constant(activation);
        heritage.open_blocks.push(name.to_owned());
        let outer = self.inlined.heritage.replace(heritage);
        self.names.blocks.push((name.to_owned(), self.inlined.frames, has_parent));
        self.descend(template, body, |c| {
            let layer = c.open_layer(1, &body.effects);
            c.bind_at(&layer, "block", Home::Block(c.names.blocks.len() - 1));
            c.body(body);
            c.close_layer(layer);
        });
        self.names.blocks.pop();
        self.inlined.heritage = outer;
    }

    /// Renders the current template's block of this index, or what overrides it.
    pub fn block(&mut self, index: usize) {
        let own = &self.template().contents.blocks[index];
        if let Some(heritage) = self.inlined.heritage.clone().filter(|_| self.inlines()) {
            let definition = self.next_definition(&heritage, &own.name).unwrap_or((self.current, &own.body));
            if self.can_inline(definition.1) {
                return self.inline_block(heritage, &own.name, definition);
            }
        }
        let template = self.this_template();
        self.lend_locals(|c| c.call(format!("$enterBlock(r,{template},{index})"), "$leaveBlock(r)"));
    }

    /// Whether `{{ block.super }}` could be compiled in place.
    fn inline_super(&mut self) -> bool {
        let found = self.only_home("block", self.names.bindings.len()).map(|found| found.home);
        let (Some(Home::Block(index)), Some(heritage)) = (found, self.inlined.heritage.clone()) else { return false };
        let (name, frames, has_parent) = self.names.blocks[index].clone();
        if frames != self.inlined.frames || !has_parent {
            return false;
        }
        match self.next_definition(&heritage, &name) {
            Some(definition) if self.can_inline(definition.1) => self.inline_block(heritage, &name, definition),
            Some(_) => return false,
            None => {}
        }
        true
    }

    /// Writes the parent's block straight to the output, if `block` is a block.
    pub(super) fn output_super(&mut self, otherwise: impl FnOnce(&mut Self)) {
        if self.inline_super() {
            return;
        }
        let block = self.stored("block");
        let block = self.assign(block);
        self.publish_blocks();
        self.branch(format!("if($hasSuper(r,{block}))"), |c| {
            c.lend_locals(|c| c.call(format!("$enterSuper(r,{block})"), "$leaveBlock(r)"));
        });
        self.branch("else", otherwise);
    }
}
