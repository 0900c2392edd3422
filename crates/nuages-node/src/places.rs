//! Places in a template's source. Rust counts bytes, and JS counts UTF-16 units.

use napi::Result;
use napi_derive::napi;
use nuages_core::{render::Program, syntax::Span};

use crate::handles::THREAD;

/// Converts offsets. It goes on from the last one, so a series in source order takes linear time.
pub struct Offsets<'s> {
    source: &'s [u8],
    byte: usize,
    unit: usize,
}

impl<'s> Offsets<'s> {
    pub fn new(source: &'s str) -> Self {
        Self { source: source.as_bytes(), byte: 0, unit: 0 }
    }

    pub fn unit(&mut self, byte: usize) -> u32 {
        let units =
            |bytes: &[u8]| bytes.iter().map(|&b| usize::from(b & 0xC0 != 0x80) + usize::from(b >= 0xF0)).sum::<usize>();
        if byte >= self.byte {
            self.unit += units(&self.source[self.byte..byte]);
        } else {
            self.unit -= units(&self.source[byte..self.byte]);
        }
        self.byte = byte;
        self.unit as u32
    }

    pub fn span(&mut self, span: Span) -> (u32, u32) {
        (self.unit(span.start), self.unit(span.end))
    }
}

#[napi(object, object_from_js = false)]
pub struct Place {
    pub name: String,
    pub template_name: String,
    pub source: String,
    pub start: u32,
    pub end: u32,
}

pub fn trace(program: &Program, place: usize) -> Vec<Place> {
    let places = program.trace(place).map(|(template, span)| {
        let (start, end) = Offsets::new(&template.source).span(span);
        let name = template.names.origin.clone();
        let template_name = template.names.template.clone().unwrap_or_else(|| name.clone());
        Place { name, template_name, source: template.source.clone(), start, end }
    });
    places.collect()
}

/// A reader's place, then those of the inlined calls that lead to it.
#[napi(catch_unwind)]
pub fn places(program: u32, place: u32) -> Result<Vec<Place>> {
    Ok(trace(&*THREAD.with(|thread| thread.programs.borrow().require(program))?, place as usize))
}
