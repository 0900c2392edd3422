//! The joined text values of one tape.

use std::{borrow::Cow, ops::Range};

use super::{
    output::Buffer,
    simd::{self, PAD},
};
use crate::python::text::is_ascii;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    #[default]
    Ascii,
    Latin1,
    Wide,
}

/// Holds the text as bytes where it fits, since bytes are quicker to escape, and as UTF-16 where that is needed.
#[derive(Default)]
pub struct Joined {
    units: Buffer<u16>,
    bytes: Buffer<u8>,
    length: usize,
    width: Width,
}

impl Joined {
    /// `fill` gets room for `length` units and a terminator, and gives the number that it wrote.
    pub fn load(&mut self, length: usize, fill: impl FnOnce(&mut [u16]) -> usize) {
        self.clear();
        let length = fill(&mut self.units.spare(length + PAD)[..=length]).min(length);
        (self.length, self.units.length) = (length, length);
        // Whole blocks, which the compiler turns into vector code with no tail.
        let blocks = length.next_multiple_of(16);
        self.units.data[length..length + 16].fill(0);
        let bytes = self.bytes.spare(length + PAD)[..blocks].as_chunks_mut::<16>().0;
        let mut seen = [0; 16];
        for (bytes, units) in bytes.iter_mut().zip(self.units.data[..blocks].as_chunks::<16>().0) {
            *bytes = units.map(|unit| unit as u8);
            seen = std::array::from_fn(|lane| seen[lane] | units[lane]);
        }
        self.width = match seen.into_iter().fold(0, |all, unit| all | unit) {
            0..0x80 => Width::Ascii,
            0x80..0x100 => Width::Latin1,
            _ => Width::Wide,
        };
    }

    /// `load`, for text that is known to fit Latin-1.
    pub fn load_latin1(&mut self, length: usize, fill: impl FnOnce(&mut [u8]) -> usize) {
        self.clear();
        self.length = fill(&mut self.bytes.spare(length + PAD)[..=length]).min(length);
        self.width = Width::Ascii;
        if !is_ascii(&self.bytes.data[..self.length]) {
            self.width = Width::Latin1;
            self.widen();
        }
    }

    /// Makes `units` meaningful.
    #[inline]
    pub(super) fn widen(&mut self) {
        if self.units.length < self.length || self.units.data.is_empty() {
            let units = self.units.spare(self.length + PAD);
            units.iter_mut().zip(&self.bytes.data[..self.length]).for_each(|(unit, &byte)| *unit = byte.into());
            self.units.length = self.length;
        }
    }

    pub fn clear(&mut self) {
        self.length = 0;
        self.units.clear();
        self.bytes.clear();
    }

    pub fn width(&self) -> Width {
        self.width
    }

    pub(super) fn len(&self) -> usize {
        self.length
    }

    /// Padded. Meaningful unless the width is `Ascii`, and always after `widen`.
    pub fn units(&self) -> &[u16] {
        &self.units.data
    }

    /// Padded. Meaningful unless the width is `Wide`.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes.data
    }

    pub(super) fn find_backslash(&self, range: Range<usize>) -> Option<usize> {
        // The bytes are the low halves of the units, so they rule most text out quickly.
        if !self.bytes()[range.clone()].contains(&b'\\') {
            return None;
        }
        let is_wide = self.width == Width::Wide;
        range.into_iter().find(|&at| self.bytes()[at] == b'\\' && (!is_wide || self.units()[at] < 0x100))
    }

    #[inline]
    pub fn text(&self, range: Range<usize>) -> Cow<'_, str> {
        let units = || &self.units()[range.clone()];
        let is_ascii = self.width == Width::Ascii || units().iter().fold(0, |all, unit| all | unit) < 0x80;
        match is_ascii.then(|| simd::ascii_text(&self.bytes()[range.clone()])).flatten() {
            Some(text) => Cow::Borrowed(text),
            None => Cow::Owned(String::from_utf16_lossy(units())),
        }
    }
}
