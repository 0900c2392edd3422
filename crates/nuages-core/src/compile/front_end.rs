//! What the compiler offers to the front end of another language, which keeps its own tree and its own variables.

use std::{any::Any, fmt::Display, mem};

use super::{Compiler, Sighting, Var, js};
use crate::{
    filters::Filter,
    render::{Spelling, program::Argument, tape::kind},
    syntax::{Span, Template},
};

/// A parsed template of another language.
pub trait FrontEnd: Any {
    /// Compiles it, and gives the JS object that holds its readers.
    fn readers(&self, c: &mut Compiler) -> String;

    fn spelling(&self) -> Spelling;
}

/// The state of the compiler outside an inlined template.
pub struct Outside {
    current: usize,
    caller: Option<usize>,
    place: usize,
}

impl<'p> Compiler<'p> {
    /// Starts a reader inside the current one. The function that it gives takes the parameters, and gives the code.
    pub fn open_reader(&mut self) -> impl FnOnce(&mut Self, &str) -> String + use<'p> {
        let (outer, place) = (mem::take(&mut self.reader), mem::take(&mut self.place));
        self.select_program();
        move |c, parameters| {
            c.hand_over();
            let written = mem::replace(&mut c.reader, outer);
            c.place = place;
            c.reader(parameters, |c| c.reader = written)
        }
    }

    /// The length of the current reader's code.
    pub fn reader_length(&self) -> usize {
        self.reader.js.len()
    }

    pub fn has_outgrown_limit(&self) -> bool {
        self.is_too_large()
    }

    /// Marks the start of a statement. The function that it gives ends it, which frees its locals.
    pub fn open_statement(&self) -> impl FnOnce(&mut Self) + use<'p> {
        let live_vars = self.reader.live_vars;
        move |c| {
            c.reader.live_vars = live_vars;
            c.check_room_if_due();
        }
    }

    /// Marks a part of the current tag, and gives the place to go back to.
    pub fn mark_part(&mut self, span: Span) -> usize {
        let whole = self.place;
        self.mark(span);
        whole
    }

    pub fn return_from_part(&mut self, whole: usize) {
        self.return_to(whole);
    }

    /// Runs the JS expression `call`, which calls a reader.
    pub fn run_reader(&mut self, call: impl Display) {
        self.hand_over();
        js!(self, "{}{call};", if self.suspends() { "yield*" } else { "" });
        self.take_back();
    }

    /// Writes a value. `print` is a JS expression that turns any other value than a string or a small integer into a
    /// string, or into a safe one.
    pub fn output_printed(&mut self, value: Var, escapes: bool, print: &str) {
        let op = self.step(Vec::new());
        let text = op | if escapes { kind::STR } else { kind::SAFE };
        if self.expands() {
            js!(self, "if(typeof {value}===\"string\"){{T[p]={text};T[p+1]=(t=\"\"+{value}).length;x+=t}}");
            js!(self, "else if(typeof {value}===\"number\"&&({value}|0)==={value})");
            js!(self, "{{T[p]={};T[p+1]={value}}}else ", op | kind::INT);
        }
        js!(self, "x+=$putText(T,p,{text},{},{print});", op | kind::SAFE);
        self.advance(2);
    }

    /// Writes a value through a Rust filter.
    pub fn output_through(&mut self, value: Var, filter: &'static Filter, argument: Argument) {
        self.output_filtered(value, vec![(filter, argument)], &[]);
    }

    /// The templates that a site has loaded before.
    pub fn seen_at(&self, site: usize) -> impl Iterator<Item = (&'p Sighting, &'p Template)> + use<'p> {
        let plan = self.plan;
        let sightings = plan.sightings.get(&(self.current, site)).into_iter().flatten();
        sightings.filter_map(|sighting| Some((sighting, &**plan.templates.get(sighting.template)?)))
    }

    /// Makes the next places and sites those of a template that is inlined here.
    pub fn enter_inlined(&mut self, sighting: &Sighting) -> Outside {
        let caller = self.caller.replace(self.place);
        Outside { current: mem::replace(&mut self.current, sighting.template), caller, place: self.place }
    }

    pub fn leave_inlined(&mut self, Outside { current, caller, place }: Outside) {
        (self.current, self.caller) = (current, caller);
        self.return_to(place);
    }
}
