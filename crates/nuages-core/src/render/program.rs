//! The half of a compiled template that stays in Rust: static text and the filters that ride the tape.

use std::{cell::OnceCell, rc::Rc};

use super::simd::{Spelling, Texts, Unit};
use crate::{
    filters::Filter,
    syntax::{Literal, Span, Template},
};

pub enum Argument {
    None,
    Constant(Literal),
    /// The reader puts it on the tape.
    Operand,
}

/// Writes `before`, a value if its entry has one, then `after`.
#[derive(Default)]
pub struct Step {
    pub before: String,
    pub after: String,
    pub filters: Vec<(&'static Filter, Argument)>,
    pub place: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place {
    /// An index into `Program::templates`.
    pub template: usize,
    pub span: Span,
    /// The place of the include or partial call that was inlined here.
    pub caller: Option<usize>,
}

pub struct Program {
    pub steps: Vec<Step>,
    pub places: Vec<Place>,
    pub templates: Vec<Rc<Template>>,
    pub fits_latin1: bool,
    pub spelling: Spelling,
    latin1: OnceCell<Texts<u8>>,
    utf8: OnceCell<Texts<u8>>,
    utf16: OnceCell<Texts<u16>>,
}

impl Program {
    pub fn new(steps: Vec<Step>, places: Vec<Place>, templates: Vec<Rc<Template>>) -> Self {
        let fits_latin1 = steps.iter().all(|step| fits_latin1(&step.before) && fits_latin1(&step.after));
        let (latin1, utf8, utf16) = Default::default();
        Self { steps, places, templates, fits_latin1, spelling: Spelling::Django, latin1, utf8, utf16 }
    }

    fn encode<U: Unit>(&self, encode: impl Fn(&str, &mut Vec<U>)) -> Texts<U> {
        Texts::new(self.steps.iter().map(|step| [&*step.before, &*step.after]), encode)
    }

    #[inline]
    pub fn latin1(&self) -> &Texts<u8> {
        self.latin1.get_or_init(|| self.encode(|text, pool| pool.extend(text.chars().map(|c| c as u8))))
    }

    #[inline]
    pub fn utf8(&self) -> &Texts<u8> {
        self.utf8.get_or_init(|| self.encode(|text, pool| pool.extend(text.as_bytes())))
    }

    #[inline]
    pub fn utf16(&self) -> &Texts<u16> {
        self.utf16.get_or_init(|| self.encode(|text, pool| pool.extend(text.encode_utf16())))
    }

    /// A place, then the places of the inlined calls that lead to it.
    pub fn trace(&self, place: usize) -> impl Iterator<Item = (&Template, Span)> {
        std::iter::successors(self.places.get(place), |place| self.places.get(place.caller?))
            .map(|place| (&*self.templates[place.template], place.span))
    }
}

pub fn fits_latin1(text: &str) -> bool {
    // In UTF-8, only the characters past U+00FF have a byte above 0xC3.
    text.bytes().fold(0, u8::max) <= 0xC3
}
