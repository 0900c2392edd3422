//! Moving a part of a long reader into a function of its own, since V8 does not optimise a very long one.

use std::{collections::BTreeSet, mem};

use super::{Compiler, List, Reader, Tier, Var, js};

/// Past this length of JS, the rest of a body goes into further functions.
const SPLIT_AT: usize = 8_000;
const MOST_LOCALS_PASSED: u32 = 400;

/// The locals below `count` that `code` names, and those that it may assign. A look-alike in a string does no harm.
fn locals_in(code: &str, count: u32) -> (Vec<Var>, Vec<Var>) {
    let (mut named, mut assigned) = (BTreeSet::new(), BTreeSet::new());
    for piece in code.split('v').skip(1) {
        let (digits, rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_digit()).unwrap_or(piece.len()));
        let Some(index) = digits.parse::<u32>().ok().filter(|&index| index < count) else { continue };
        named.insert(index);
        if ["=", "++", "--", "+=", "-=", "??="].iter().any(|sign| rest.starts_with(sign)) && !rest.starts_with("==") {
            assigned.insert(index);
        }
    }
    (named.into_iter().map(Var).collect(), assigned.into_iter().map(Var).collect())
}

/// A function that takes the locals that it uses, and gives back those that it changes.
pub(super) struct Section {
    /// The name of a constant.
    pub function: String,
    /// Each with a comma before it.
    parameters: String,
    assigned: Vec<Var>,
    unchecked_words: usize,
}

impl Compiler<'_> {
    pub(super) fn can_pass_locals(&self) -> bool {
        self.reader.live_vars <= MOST_LOCALS_PASSED
    }

    pub(super) fn is_due_to_split(&self) -> bool {
        self.plan.tier != Tier::Compact && self.reader.js.len() > SPLIT_AT && self.can_pass_locals()
    }

    pub(super) fn split_off(&mut self, write: impl FnOnce(&mut Self)) {
        self.hand_over();
        let section = self.section(write);
        // It places its own errors.
        js!(self, "at=-1;");
        self.call_section(&section);
    }

    pub(super) fn section(&mut self, write: impl FnOnce(&mut Self)) -> Section {
        let Reader { live_vars, unchecked_words, .. } = self.reader;
        let fresh = Reader { live_vars, most_vars: live_vars, unchecked_words, ..Reader::default() };
        let outer = mem::replace(&mut self.reader, fresh);
        write(self);
        self.hand_over();
        let (named, assigned) = locals_in(&self.reader.js, live_vars);
        if !assigned.is_empty() {
            js!(self, "return{};", List::of(&assigned));
        }
        let inner = mem::replace(&mut self.reader, outer);
        let unchecked_words = inner.unchecked_words;
        let parameters: String = named.iter().map(|local| format!(",{local}")).collect();
        let function = self.function(&format!("r{parameters}"), inner, live_vars);
        Section { function: self.constant(function), parameters, assigned, unchecked_words }
    }

    /// The tape's position has to be handed over first.
    pub(super) fn call_section(&mut self, Section { function, parameters, assigned, unchecked_words }: &Section) {
        js!(self, "t={}{function}(r{parameters});", if self.suspends() { "yield*" } else { "" });
        for (index, local) in assigned.iter().enumerate() {
            js!(self, "{local}=t[{index}];");
        }
        js!(self, "p=w.end;x=\"\"+w.text;");
        self.reader.unchecked_words = *unchecked_words;
    }
}
