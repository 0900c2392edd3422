//! The half of a compiled template that stays in Rust: static text and the filters that ride the tape.

use std::{cell::OnceCell, rc::Rc};

use super::simd::PAD;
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

#[derive(Clone, Copy)]
pub struct Place {
    /// An index into `Program::templates`.
    pub template: usize,
    pub span: Span,
    /// The place of the include or partial call that was inlined here.
    pub caller: Option<usize>,
}

/// Where a step's two texts lie, one after the other, in a pool.
#[derive(Clone, Copy)]
pub struct StepText {
    pub start: usize,
    pub before: u32,
    pub after: u32,
}

/// All static text in one encoding, padded so that short pieces can be copied in whole blocks.
pub struct Texts<Unit> {
    pub pool: Vec<Unit>,
    pub steps: Vec<StepText>,
}

impl<Unit: Copy + Default> Texts<Unit> {
    fn new(steps: &[Step], encode: impl Fn(&str, &mut Vec<Unit>)) -> Self {
        let mut pool = Vec::new();
        let mut add = |step: &Step| {
            let start = pool.len();
            encode(&step.before, &mut pool);
            let middle = pool.len();
            encode(&step.after, &mut pool);
            StepText { start, before: (middle - start) as u32, after: (pool.len() - middle) as u32 }
        };
        let steps = steps.iter().map(&mut add).collect();
        pool.resize(pool.len() + PAD, Unit::default());
        Self { pool, steps }
    }
}

pub struct Program {
    pub steps: Vec<Step>,
    pub places: Vec<Place>,
    pub templates: Vec<Rc<Template>>,
    pub fits_latin1: bool,
    latin1: OnceCell<Texts<u8>>,
    utf8: OnceCell<Texts<u8>>,
    utf16: OnceCell<Texts<u16>>,
}

impl Program {
    pub fn new(steps: Vec<Step>, places: Vec<Place>, templates: Vec<Rc<Template>>) -> Self {
        let fits_latin1 = steps.iter().all(|step| fits_latin1(&step.before) && fits_latin1(&step.after));
        let (latin1, utf8, utf16) = Default::default();
        Self { steps, places, templates, fits_latin1, latin1, utf8, utf16 }
    }

    pub fn latin1(&self) -> &Texts<u8> {
        self.latin1.get_or_init(|| Texts::new(&self.steps, |text, pool| pool.extend(text.chars().map(|c| c as u8))))
    }

    pub fn utf8(&self) -> &Texts<u8> {
        self.utf8.get_or_init(|| Texts::new(&self.steps, |text, pool| pool.extend(text.as_bytes())))
    }

    pub fn utf16(&self) -> &Texts<u16> {
        self.utf16.get_or_init(|| Texts::new(&self.steps, |text, pool| pool.extend(text.encode_utf16())))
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
