//! The page so far, in the encoding in which it leaves.

use super::{
    Fault,
    joined::{Joined, Width},
    program::{Program, Texts, fits_latin1},
    simd::{self, GROWTH, PAD, Unit},
};

/// A buffer larger than this, in bytes, is freed when it is cleared.
const KEPT_SIZE: usize = 2 << 20;
/// Long text is written in pieces of this many units, so that the room reserved for its escaping stays small.
const PIECE: usize = 4096;

/// Initialised beyond its length, so that writers can store whole blocks there.
#[derive(Default)]
pub struct Buffer<U> {
    pub data: Vec<U>,
    pub length: usize,
}

impl<U: Unit> Buffer<U> {
    /// The room after the contents: at least `needed` units.
    #[inline]
    pub fn spare(&mut self, needed: usize) -> &mut [U] {
        if self.data.len() - self.length < needed {
            self.grow(needed);
        }
        &mut self.data[self.length..]
    }

    #[cold]
    fn grow(&mut self, needed: usize) {
        // Only what is about to be used is initialised, and so touched.
        let size = self.length + needed + 4 * PIECE;
        if size > self.data.capacity() {
            self.data.reserve_exact(size + size / 2 - self.data.len());
        }
        self.data.resize(size, U::default());
    }

    #[inline]
    pub fn clear(&mut self) {
        self.length = 0;
        if self.data.len() * size_of::<U>() > KEPT_SIZE {
            self.data = Vec::new();
        }
    }

    pub fn contents(&self) -> &[U] {
        &self.data[..self.length]
    }

    fn extend(&mut self, units: impl Iterator<Item = U>, most: usize) {
        let written = self.spare(most + PAD).iter_mut().zip(units).map(|(slot, unit)| *slot = unit).count();
        self.length += written;
    }

    /// `source` is padded.
    fn push(&mut self, source: &[U], length: usize, escaping: bool) {
        let spare = self.spare(length * GROWTH + PAD);
        self.length += if escaping { simd::escape(source, length, spare) } else { simd::copy(source, length, spare) };
    }
}

/// A string starts as Latin-1 and widens to UTF-16 when it must: V8 takes either with a plain copy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Latin1,
    Utf16,
    Utf8,
}

pub enum Page<'a> {
    Latin1(&'a [u8]),
    Utf16(&'a [u16]),
    Utf8(&'a [u8]),
}

#[derive(Default)]
pub struct Output {
    pub encoding: Encoding,
    pub bytes: Buffer<u8>,
    pub units: Buffer<u16>,
    /// How long the output may grow.
    pub room: usize,
    staged_bytes: Buffer<u8>,
    staged_units: Buffer<u16>,
}

impl Output {
    pub fn len(&self) -> usize {
        self.bytes.length + self.units.length
    }

    pub fn check_room(&self) -> Result<(), Fault> {
        if self.len() > self.room { Err(Fault::OutputSize) } else { Ok(()) }
    }

    pub fn page(&self) -> Page<'_> {
        match self.encoding {
            Encoding::Latin1 => Page::Latin1(self.bytes.contents()),
            Encoding::Utf16 => Page::Utf16(self.units.contents()),
            Encoding::Utf8 => Page::Utf8(self.bytes.contents()),
        }
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.units.clear();
    }

    /// Makes room for characters past U+00FF.
    pub fn widen(&mut self) {
        if self.encoding == Encoding::Latin1 {
            self.encoding = Encoding::Utf16;
            self.units.extend(self.bytes.contents().iter().map(|&byte| u16::from(byte)), self.bytes.length);
            self.bytes.clear();
        }
    }

    /// Whether the bytes of `joined` can be written as they are.
    pub fn takes_bytes(&self, joined: &Joined) -> bool {
        self.encoding == Encoding::Latin1 || (self.encoding == Encoding::Utf8 && joined.width() == Width::Ascii)
    }

    pub fn push_joined(&mut self, joined: &Joined, mut at: usize, end: usize, escaping: bool) -> Result<(), Fault> {
        while at < end {
            let mut length = PIECE.min(end - at);
            let units = &joined.units()[at..];
            if at + length < end && (0xD800..0xDC00).contains(&units[length - 1]) {
                length -= 1;
            }
            if self.takes_bytes(joined) {
                self.bytes.push(&joined.bytes()[at..], length, escaping);
            } else if self.encoding == Encoding::Utf16 {
                self.units.push(units, length, escaping);
            } else {
                let spare = self.bytes.spare(length * GROWTH + PAD);
                self.bytes.length += simd::encode_utf8(units, length, spare, escaping);
            }
            self.check_room()?;
            at += length;
        }
        Ok(())
    }

    pub fn push_str(&mut self, mut text: &str, escaping: bool) -> Result<(), Fault> {
        while !text.is_empty() {
            let piece;
            (piece, text) = text.split_at(text.floor_char_boundary(PIECE));
            self.push_piece(piece, escaping);
            self.check_room()?;
        }
        Ok(())
    }

    fn push_piece(&mut self, text: &str, escaping: bool) {
        let is_ascii = self.encoding != Encoding::Utf8 && text.is_ascii();
        if self.encoding == Encoding::Latin1 && !is_ascii && !fits_latin1(text) {
            self.widen();
        }
        if self.encoding == Encoding::Utf16 {
            let staged = if escaping { &mut self.staged_units } else { &mut self.units };
            if is_ascii {
                staged.extend(text.bytes().map(u16::from), text.len());
            } else {
                staged.extend(text.encode_utf16(), text.len());
            }
            if escaping {
                self.units.push(&self.staged_units.data, self.staged_units.length, true);
                self.staged_units.clear();
            }
        } else {
            let staged = if escaping { &mut self.staged_bytes } else { &mut self.bytes };
            if is_ascii || self.encoding == Encoding::Utf8 {
                staged.spare(text.len() + PAD)[..text.len()].copy_from_slice(text.as_bytes());
                staged.length += text.len();
            } else {
                staged.extend(text.chars().map(|c| c as u8), text.len());
            }
            if escaping {
                self.bytes.push(&self.staged_bytes.data, self.staged_bytes.length, true);
                self.staged_bytes.clear();
            }
        }
    }

    /// Writes the text before or after a step's value.
    pub fn push_static(&mut self, program: &Program, step: usize, after: bool) {
        fn push<U: Unit>(buffer: &mut Buffer<U>, texts: &Texts<U>, step: usize, after: bool) {
            let text = texts.steps[step];
            let (skip, length) = if after { (text.before, text.after) } else { (0, text.before) };
            let spare = buffer.spare(length as usize + PAD);
            buffer.length += simd::copy(&texts.pool[text.start + skip as usize..], length as usize, spare);
        }
        match self.encoding {
            Encoding::Latin1 => push(&mut self.bytes, program.latin1(), step, after),
            Encoding::Utf16 => push(&mut self.units, program.utf16(), step, after),
            Encoding::Utf8 => push(&mut self.bytes, program.utf8(), step, after),
        }
    }
}
