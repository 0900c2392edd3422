//! HTML escaping and UTF-8 encoding, a block at a time.
//!
//! The loops read and write whole blocks past the end of the text, which is what makes short values cheap. That needs
//! raw pointers. Each public function first checks that both slices have `PAD` spare units, and is then safe to call.

#![allow(unsafe_code)]

mod entities;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(any(test, not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
mod scalar;
#[cfg(test)]
mod tests;
mod texts;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ptr;

use crate::python::text::is_ascii;

pub use entities::{Spelling, Unit};
pub use texts::{StepTexts, Texts, copy};

#[cfg(target_arch = "aarch64")]
use neon::Neon as Baseline;
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
use scalar::Scalar as Baseline;
#[cfg(target_arch = "x86_64")]
use x86::Sse2 as Baseline;

/// The spare units after a source's text and after a destination's longest result.
pub const PAD: usize = 128;
/// The most units that one unit can become.
pub const GROWTH: usize = 6;
/// The longest value for `Kernel::escape_short`.
pub const SHORT: usize = 32;

#[inline]
fn is_special(unit: u16) -> bool {
    matches!(u8::try_from(unit), Ok(b'&' | b'<' | b'>' | b'"' | b'\''))
}

/// One instruction set's way to look at a block of units.
trait Lanes {
    /// A power of two, and at most `PAD / 2`.
    const COUNT: usize;
    /// The distance between two lanes' bits in a mask.
    const STRIDE: usize;

    /// One bit for each unit that needs escaping.
    ///
    /// # Safety
    /// `COUNT` units must be readable, and the processor must have the instruction set.
    unsafe fn special<U: Unit>(source: *const U) -> u64;
}

trait Narrowing: Lanes {
    /// Writes `COUNT` units as bytes, and gives one bit for each that is not ASCII.
    ///
    /// # Safety
    /// `COUNT` units must be readable, and as many bytes writable.
    unsafe fn narrow(source: *const u16, destination: *mut u8) -> u64;
}

#[inline(always)]
fn check_room(source: usize, length: usize, destination: usize) {
    assert!(length <= source && source - length >= PAD && destination >= length * GROWTH + PAD);
}

/// # Safety
/// `check_room` must hold, and the processor must have `L`'s instruction set.
#[inline(always)]
unsafe fn escape_with<L: Lanes, U: Unit>(
    mut source: *const U,
    mut length: usize,
    start: *mut U,
    spelling: Spelling,
) -> usize {
    let entities = &U::ENTITIES[spelling as usize];
    let mut out = start;
    // SAFETY: reads end within two blocks of the text's end. `out` gains at most GROWTH a unit, and writes end within
    // one block of it. PAD covers both.
    unsafe {
        loop {
            let count = length.min(L::COUNT);
            let mut mask = L::special(source) & !u64::MAX.unbounded_shl((count * L::STRIDE) as u32);
            ptr::copy_nonoverlapping(source, out, L::COUNT);
            let mut done = 0;
            while mask != 0 {
                let lane = mask.trailing_zeros() as usize / L::STRIDE;
                let entity = &entities[usize::from((*source.add(lane)).into() & 31)];
                out = out.add(lane - done);
                ptr::copy_nonoverlapping(entity.as_ptr(), out, 8);
                out = out.add(usize::from(entity[7].into()));
                done = lane + 1;
                ptr::copy_nonoverlapping(source.add(done), out, L::COUNT);
                mask &= mask - 1;
            }
            out = out.add(count - done);
            length -= count;
            if length == 0 {
                return out.offset_from_unsigned(start);
            }
            source = source.add(L::COUNT);
        }
    }
}

/// Copies one block, and escapes only if it has to. Most values take no more than this.
///
/// # Safety
/// The processor must have `L`'s instruction set.
#[inline(always)]
unsafe fn escape_short_with<L: Lanes, U: Unit>(
    source: &[U],
    length: usize,
    destination: &mut [U],
    spelling: Spelling,
) -> usize {
    #[cold]
    #[inline(never)]
    fn escape_found<U: Unit>(source: &[U], length: usize, destination: &mut [U], spelling: Spelling) -> usize {
        BaselineKernel.escape(source, length, destination, spelling)
    }
    const { assert!(SHORT.is_multiple_of(L::COUNT)) };
    assert!(length <= SHORT);
    destination[..SHORT].copy_from_slice(&source[..SHORT]);
    let found = (0..SHORT).step_by(L::COUNT).fold(0, |found, at| {
        // SAFETY: the copy has shown that `SHORT` units are readable, and they are a whole number of blocks.
        let mask = unsafe { L::special(source.as_ptr().add(at)) };
        found | mask & !u64::MAX.unbounded_shl((length.saturating_sub(at) * L::STRIDE) as u32)
    });
    if found == 0 { length } else { escape_found(source, length, destination, spelling) }
}

/// The text functions of one instruction set. Holding a value of such a type proves that the processor has it.
pub trait Kernel: Copy {
    /// Escapes the first `length` units of `source`, and gives the length of the result.
    fn escape<U: Unit>(self, source: &[U], length: usize, destination: &mut [U], spelling: Spelling) -> usize;

    /// `escape`, for at most `SHORT` units.
    fn escape_short<U: Unit>(self, source: &[U], length: usize, destination: &mut [U], spelling: Spelling) -> usize;

    /// Encodes the first `length` units of `source` as UTF-8, and gives the length of the result.
    /// A lone surrogate becomes U+FFFD.
    fn encode_utf8(self, source: &[u16], length: usize, destination: &mut [u8], escaping: Option<Spelling>) -> usize;
}

/// What every processor of the architecture has.
#[derive(Clone, Copy)]
struct BaselineKernel;

impl Kernel for BaselineKernel {
    #[inline(always)]
    fn escape<U: Unit>(self, source: &[U], length: usize, destination: &mut [U], spelling: Spelling) -> usize {
        check_room(source.len(), length, destination.len());
        // SAFETY: the room was just checked.
        unsafe { escape_with::<Baseline, U>(source.as_ptr(), length, destination.as_mut_ptr(), spelling) }
    }

    #[inline(always)]
    fn escape_short<U: Unit>(self, source: &[U], length: usize, destination: &mut [U], spelling: Spelling) -> usize {
        // SAFETY: every processor has the baseline.
        unsafe { escape_short_with::<Baseline, U>(source, length, destination, spelling) }
    }

    #[inline(always)]
    fn encode_utf8(self, source: &[u16], length: usize, destination: &mut [u8], escaping: Option<Spelling>) -> usize {
        encode_narrowing::<Baseline>(source, length, destination, escaping)
    }
}

/// Code that is compiled once for each instruction set. `run` has to be `#[inline(always)]` for that.
pub trait Job {
    type Result;

    fn run(self, kernel: impl Kernel) -> Self::Result;
}

/// Runs a job with the best instructions that the processor has.
#[inline(always)]
pub fn dispatch<J: Job>(job: J) -> J::Result {
    #[cfg(target_arch = "x86_64")]
    if let Some(kernel) = x86::Avx2Kernel::detect() {
        return kernel.run(job);
    }
    run_baseline(job)
}

#[inline(never)]
fn run_baseline<J: Job>(job: J) -> J::Result {
    job.run(BaselineKernel)
}

struct Escape<'a, U>(&'a [U], usize, &'a mut [U], Spelling);

impl<U: Unit> Job for Escape<'_, U> {
    type Result = usize;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> usize {
        kernel.escape(self.0, self.1, self.2, self.3)
    }
}

/// `Kernel::escape`, for one value.
#[inline(always)]
pub fn escape<U: Unit>(source: &[U], length: usize, destination: &mut [U], spelling: Spelling) -> usize {
    if length <= SHORT {
        return BaselineKernel.escape_short(source, length, destination, spelling);
    }
    escape_long(source, length, destination, spelling)
}

#[inline(never)]
pub fn escape_long<U: Unit>(source: &[U], length: usize, destination: &mut [U], spelling: Spelling) -> usize {
    dispatch(Escape(source, length, destination, spelling))
}

struct Encode<'a>(&'a [u16], usize, &'a mut [u8], Option<Spelling>);

impl Job for Encode<'_> {
    type Result = usize;

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> usize {
        kernel.encode_utf8(self.0, self.1, self.2, self.3)
    }
}

/// `Kernel::encode_utf8`, for one value.
pub fn encode_utf8(source: &[u16], length: usize, destination: &mut [u8], escaping: Option<Spelling>) -> usize {
    dispatch(Encode(source, length, destination, escaping))
}

#[inline(always)]
fn encode_narrowing<L: Narrowing>(
    source: &[u16],
    length: usize,
    destination: &mut [u8],
    escaping: Option<Spelling>,
) -> usize {
    encode_with(source, length, destination, escaping, |from, length, to| {
        // SAFETY: `encode_with` checks the room for a block, and the instruction set is the architecture's baseline.
        let stops = unsafe { L::narrow(from, to) | if escaping.is_some() { L::special(from) } else { 0 } };
        let plain = (stops.trailing_zeros() as usize / L::STRIDE).min(L::COUNT).min(length);
        (plain, plain)
    })
}

/// `encode_run` takes as much as it can in bulk, and gives the units that it read and the bytes that it wrote.
/// Its pointers have `PAD` after the rest of the text, and after that rest's longest result.
#[inline(always)]
fn encode_with(
    source: &[u16],
    length: usize,
    destination: &mut [u8],
    escaping: Option<Spelling>,
    encode_run: impl Fn(*const u16, usize, *mut u8) -> (usize, usize),
) -> usize {
    check_room(source.len(), length, destination.len());
    let (mut at, mut out) = (0, 0);
    while at < length {
        let (read, written) = encode_run(source[at..].as_ptr(), length - at, destination[out..].as_mut_ptr());
        at += read;
        out += written;
        while let Some(&unit) = source[..length].get(at) {
            let (bytes, count) = match unit {
                0..0x80 if escaping.is_some() && is_special(unit) => {
                    let entity = u8::ENTITIES[escaping.unwrap_or_default() as usize][usize::from(unit & 31)];
                    (u64::from_le_bytes(entity), usize::from(entity[7]))
                }
                0..0x80 => break,
                0x80..0x800 => (0x80C0 | u64::from(unit >> 6) | u64::from(unit & 0x3F) << 8, 2),
                0xD800..0xE000 => match char::decode_utf16(source[at..length].iter().copied()).next() {
                    Some(Ok(pair)) => {
                        let mut bytes = [0; 8];
                        pair.encode_utf8(&mut bytes);
                        at += 1;
                        (u64::from_le_bytes(bytes), 4)
                    }
                    _ => (0xBDBFEF, 3),
                },
                _ => {
                    let unit = u64::from(unit);
                    (0x8080E0 | unit >> 12 | (unit >> 6 & 0x3F) << 8 | (unit & 0x3F) << 16, 3)
                }
            };
            destination[out..out + 8].copy_from_slice(&bytes.to_le_bytes());
            at += 1;
            out += count;
        }
    }
    out
}

/// Quicker for short text than checking it as UTF-8.
#[inline(always)]
pub fn ascii_text(bytes: &[u8]) -> Option<&str> {
    // SAFETY: ASCII is valid UTF-8.
    is_ascii(bytes).then(|| unsafe { str::from_utf8_unchecked(bytes) })
}
