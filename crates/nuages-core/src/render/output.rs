//! The page so far, in the encoding in which it leaves.

use std::ops::Range;

use super::{
    Fault,
    joined::{Joined, Width},
    program::{Program, fits_latin1},
    simd::{self, GROWTH, PAD, Spelling, StepTexts, Texts, Unit},
};
use crate::python::text::is_ascii;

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

    /// Adds what `write` puts in `most` units. If it is to be escaped, it goes through `staged`, which is padded.
    #[inline(always)]
    fn push_staged(
        &mut self,
        staged: &mut Self,
        escaping: Option<Spelling>,
        most: usize,
        write: impl FnOnce(&mut [U]) -> usize,
    ) {
        if escaping.is_some() {
            let length = write(&mut staged.spare(most + PAD)[..most]);
            self.push(&staged.data, length, escaping);
        } else {
            self.length += write(&mut self.spare(most + PAD)[..most]);
        }
    }

    /// `push_staged`, between a step's texts. Does nothing and gives false if the room at hand may be too small.
    #[inline(always)]
    fn push_between(
        &mut self,
        texts: Option<StepTexts<U>>,
        staged: &mut Self,
        escaping: Option<Spelling>,
        most: usize,
        write: impl FnOnce(&mut [U]) -> usize,
    ) -> bool {
        let Some(texts) = texts else { return false };
        let written = texts.surround(
            &mut self.data[self.length..],
            most * GROWTH,
            #[inline(always)]
            |out| {
                let Some(spelling) = escaping else { return write(out) };
                let length = write(staged.spare(most + PAD));
                simd::escape(&staged.data, length, out, spelling)
            },
        );
        self.length += written.unwrap_or(0);
        written.is_some()
    }

    /// `source` is padded.
    #[inline]
    fn push(&mut self, source: &[U], length: usize, escaping: Option<Spelling>) {
        let spare = self.spare(length * GROWTH + PAD);
        self.length += match escaping {
            Some(spelling) => simd::escape(source, length, spare, spelling),
            None => simd::copy(source, length, spare),
        };
    }
}

fn fill<U>(room: &mut [U], units: impl Iterator<Item = U>) -> usize {
    room.iter_mut().zip(units).map(|(slot, unit)| *slot = unit).count()
}

#[inline(always)]
fn copy_bytes(text: &str, room: &mut [u8]) -> usize {
    room[..text.len()].copy_from_slice(text.as_bytes());
    text.len()
}

fn widen_text(text: &str, room: &mut [u16]) -> usize {
    let bytes = text.as_bytes();
    room.iter_mut().zip(bytes).for_each(|(unit, &byte)| *unit = byte.into());
    if is_ascii(bytes) {
        return bytes.len();
    }
    // Most text is ASCII up to a last mark, and that part is already right.
    let ascii: usize = bytes.chunks(8).take_while(|block| block.is_ascii()).map(<[u8]>::len).sum();
    ascii + fill(&mut room[ascii..], text[ascii..].encode_utf16())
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

    #[inline]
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

    /// The length that a part of the output has as a JS string.
    pub fn utf16_length(&self, part: Range<usize>) -> usize {
        if self.encoding != Encoding::Utf8 {
            return part.len();
        }
        let units = |&byte: &u8| u8::from(byte & 0xC0 != 0x80) + u8::from(byte >= 0xF0);
        // A sum of bytes becomes vector code, and 64 of these cannot overflow.
        self.bytes.data[part].chunks(64).map(|block| usize::from(block.iter().map(units).sum::<u8>())).sum()
    }

    pub fn move_to_end(&mut self, part: Range<usize>) {
        if self.encoding == Encoding::Utf16 {
            self.units.data[part.start..self.units.length].rotate_left(part.len());
        } else {
            self.bytes.data[part.start..self.bytes.length].rotate_left(part.len());
        }
    }

    /// Makes room for characters past U+00FF.
    pub fn widen(&mut self) {
        if self.encoding == Encoding::Latin1 {
            self.encoding = Encoding::Utf16;
            let room = self.units.spare(self.bytes.length + PAD);
            room.iter_mut().zip(self.bytes.contents()).for_each(|(unit, &byte)| *unit = byte.into());
            self.units.length = self.bytes.length;
            self.bytes.clear();
        }
    }

    /// Whether the bytes of `joined` can be written as they are.
    pub fn takes_bytes(&self, joined: &Joined) -> bool {
        self.encoding == Encoding::Latin1 || (self.encoding == Encoding::Utf8 && joined.width() == Width::Ascii)
    }

    pub fn push_joined(
        &mut self,
        joined: &Joined,
        mut at: usize,
        end: usize,
        escaping: Option<Spelling>,
    ) -> Result<(), Fault> {
        while escaping == Some(Spelling::Nunjucks)
            && let Some(found) = joined.find_backslash(at..end)
        {
            self.push_range(joined, at, found, escaping)?;
            self.push_piece("&#92;", None);
            at = found + 1;
        }
        self.push_range(joined, at, end, escaping)
    }

    fn push_range(
        &mut self,
        joined: &Joined,
        mut at: usize,
        end: usize,
        escaping: Option<Spelling>,
    ) -> Result<(), Fault> {
        while at < end {
            let mut length = PIECE.min(end - at);
            if self.takes_bytes(joined) {
                self.bytes.push(&joined.bytes()[at..], length, escaping);
            } else if self.encoding == Encoding::Utf16 {
                self.units.push(&joined.units()[at..], length, escaping);
            } else {
                let units = &joined.units()[at..];
                if at + length < end && (0xD800..0xDC00).contains(&units[length - 1]) {
                    length -= 1;
                }
                let spare = self.bytes.spare(length * GROWTH + PAD);
                self.bytes.length += simd::encode_utf8(units, length, spare, escaping);
            }
            self.check_room()?;
            at += length;
        }
        Ok(())
    }

    /// Writes a step whose value is `text`.
    #[inline(always)]
    pub fn push_step(
        &mut self,
        program: &Program,
        step: usize,
        text: &str,
        escaping: Option<Spelling>,
    ) -> Result<(), Fault> {
        let Self { bytes, units, staged_bytes, staged_units, .. } = self;
        let copy = |room: &mut [u8]| copy_bytes(text, room);
        let is_written = text.len() <= PIECE
            && match self.encoding {
                Encoding::Utf16 => {
                    let (texts, widen) = (program.utf16().step(step), |room: &mut [u16]| widen_text(text, room));
                    units.push_between(texts, staged_units, escaping, text.len(), widen)
                }
                Encoding::Latin1 if !is_ascii(text.as_bytes()) => false,
                encoding => {
                    let texts = if encoding == Encoding::Utf8 { program.utf8() } else { program.latin1() };
                    bytes.push_between(texts.step(step), staged_bytes, escaping, text.len(), copy)
                }
            };
        if !is_written {
            self.push_static(program, step, false);
            self.push_str(text, escaping)?;
            self.push_static(program, step, true);
        }
        Ok(())
    }

    fn push_str(&mut self, mut text: &str, escaping: Option<Spelling>) -> Result<(), Fault> {
        while text.len() > PIECE {
            let piece;
            (piece, text) = text.split_at(text.floor_char_boundary(PIECE));
            self.push_piece(piece, escaping);
            self.check_room()?;
        }
        self.push_piece(text, escaping);
        Ok(())
    }

    fn push_piece(&mut self, text: &str, escaping: Option<Spelling>) {
        if self.encoding == Encoding::Utf8 || (self.encoding == Encoding::Latin1 && text.is_ascii()) {
            return self.bytes.push_staged(&mut self.staged_bytes, escaping, text.len(), |room| copy_bytes(text, room));
        }
        if self.encoding == Encoding::Latin1 && fits_latin1(text) {
            let latin1 = text.chars().map(|c| c as u8);
            return self.bytes.push_staged(&mut self.staged_bytes, escaping, text.len(), |room| fill(room, latin1));
        }
        self.widen();
        self.units.push_staged(&mut self.staged_units, escaping, text.len(), |room| widen_text(text, room));
    }

    /// Writes the text before a step's value, or after it.
    #[inline]
    pub fn push_static(&mut self, program: &Program, step: usize, is_after: bool) {
        #[inline(always)]
        fn push<U: Unit>(buffer: &mut Buffer<U>, texts: &Texts<U>, step: usize, is_after: bool) {
            if let Some((text, length @ 1..)) = texts.step(step).map(|step| step.side(is_after)) {
                buffer.length += simd::copy(text, length, buffer.spare(length + PAD));
            }
        }
        match self.encoding {
            Encoding::Latin1 => push(&mut self.bytes, program.latin1(), step, is_after),
            Encoding::Utf16 => push(&mut self.units, program.utf16(), step, is_after),
            Encoding::Utf8 => push(&mut self.bytes, program.utf8(), step, is_after),
        }
    }
}
