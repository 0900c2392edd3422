//! The inner loop: entries that hold static text, a string or a small integer, and need no filter.

use super::{
    joined::Joined,
    output::{Buffer, Encoding, Output},
    program::Program,
    simd::{self, GROWTH, Job, Kernel, PAD, SHORT, Spelling, Texts, Unit},
    tape::{Cursor, FILTERED, KIND_MASK, STEP_SHIFT, kind},
};
use crate::python::DIGIT_TRIPLES;

#[derive(Clone, Copy)]
pub struct Style {
    pub autoescape: bool,
    pub spelling: Spelling,
    /// Integers are written with no separators.
    pub plain_integers: bool,
}

/// Writes entries until one needs more than this loop does, or more room than the output has at hand.
#[inline]
pub fn run(
    output: &mut Output,
    program: &Program,
    joined: &Joined,
    entries: &[[i32; 2]],
    at: &mut Cursor,
    style: Style,
) {
    let (length, rest) = (joined.len(), (entries, at, style));
    if output.takes_bytes(joined) {
        let texts = if output.encoding == Encoding::Utf8 { program.utf8() } else { program.latin1() };
        run_in(&mut output.bytes, texts, &joined.bytes()[..length + PAD], rest);
    } else if output.encoding == Encoding::Utf16 {
        run_in(&mut output.units, program.utf16(), &joined.units()[..length + PAD], rest);
    } else {
        run_in(&mut output.bytes, program.utf8(), &joined.units()[..length + PAD], rest);
    }
}

/// How units of the joined values become units of the output.
trait Source<Out>: Unit {
    fn write(
        kernel: impl Kernel,
        source: &[Self],
        length: usize,
        destination: &mut [Out],
        escaping: Option<Spelling>,
    ) -> usize;

    /// Escapes at most `SHORT` units.
    #[inline(always)]
    fn write_short(
        kernel: impl Kernel,
        source: &[Self],
        length: usize,
        destination: &mut [Out],
        spelling: Spelling,
    ) -> usize {
        Self::write(kernel, source, length, destination, Some(spelling))
    }
}

impl<U: Unit> Source<U> for U {
    #[inline(always)]
    fn write(_: impl Kernel, source: &[U], length: usize, destination: &mut [U], escaping: Option<Spelling>) -> usize {
        // Written in place, the loop for long text would take the registers that short values need.
        match escaping {
            Some(spelling) => simd::escape_long(source, length, destination, spelling),
            None => simd::copy(source, length, destination),
        }
    }

    #[inline(always)]
    fn write_short(
        kernel: impl Kernel,
        source: &[U],
        length: usize,
        destination: &mut [U],
        spelling: Spelling,
    ) -> usize {
        kernel.escape_short(source, length, destination, spelling)
    }
}

impl Source<u8> for u16 {
    #[inline(always)]
    fn write(
        kernel: impl Kernel,
        source: &[u16],
        length: usize,
        destination: &mut [u8],
        escaping: Option<Spelling>,
    ) -> usize {
        kernel.encode_utf8(source, length, destination, escaping)
    }
}

/// Each slice holds what is still to be read or written.
struct Run<'a, In, Out> {
    texts: &'a Texts<Out>,
    spare: &'a mut [Out],
    source: &'a [In],
    entries: &'a [[i32; 2]],
    style: Style,
}

#[inline(always)]
fn run_in<In: Source<Out>, Out: Unit>(
    buffer: &mut Buffer<Out>,
    texts: &Texts<Out>,
    joined: &[In],
    (entries, at, style): (&[[i32; 2]], &mut Cursor, Style),
) {
    let spare = buffer.spare(PAD);
    let run = Run { texts, spare, source: &joined[at.text..], entries: &entries[at.entry..], style };
    let [spare_left, source_left, entries_left] = simd::dispatch(run);
    buffer.length = buffer.data.len() - spare_left;
    *at = Cursor { entry: entries.len() - entries_left, text: joined.len() - source_left };
}

impl<In: Source<Out>, Out: Unit> Job for Run<'_, In, Out> {
    type Result = [usize; 3];

    #[inline(always)]
    fn run(self, kernel: impl Kernel) -> [usize; 3] {
        let Self { texts, mut spare, mut source, mut entries, style } = self;
        let integers_below = if style.plain_integers { 100_000_000 } else { 0 };
        let escaped = if style.autoescape { kind::STR } else { -1 };
        while let [[op, payload], later @ ..] = entries {
            let Some(step) = texts.step((*op as u32 >> STEP_SHIFT) as usize) else { break };
            let (value, number) = (op & (KIND_MASK | FILTERED), *payload as u32);
            let length = number as usize;
            // A chain of tests predicts better here than the jump table that a `match` becomes.
            let written = if value == escaped && length <= SHORT && length + PAD <= source.len() {
                let written = step.surround(
                    spare,
                    SHORT * GROWTH,
                    #[inline(always)]
                    |out| In::write_short(kernel, source, length, out, style.spelling),
                );
                written.inspect(|_| source = &source[length..])
            } else if value == kind::INT && number < integers_below {
                step.surround(spare, 8, |out| write_digits(number, out))
            } else if (kind::STR..=kind::SAFE).contains(&value) && length + PAD <= source.len() {
                let escaping = (value == escaped).then_some(style.spelling);
                let written = step.surround(
                    spare,
                    length * GROWTH,
                    #[inline(always)]
                    |out| In::write(kernel, source, length, out, escaping),
                );
                written.inspect(|_| source = &source[length..])
            } else if value == kind::TEXT {
                step.surround(spare, 0, |_| 0)
            } else {
                None
            };
            let Some(written) = written else { break };
            spare = &mut spare[written..];
            entries = later;
        }
        [spare.len(), source.len(), entries.len()]
    }
}

/// Writes a number of up to eight digits.
#[inline(always)]
fn write_digits<U: Unit>(number: u32, destination: &mut [U]) -> usize {
    let triple = |number: u32| {
        let four = DIGIT_TRIPLES.as_bytes()[number as usize * 3..].first_chunk();
        four.map_or(0, |&bytes| u64::from(u32::from_le_bytes(bytes) & 0xFF_FFFF))
    };
    let six = |number: u32| triple(number / 1000) << 16 | triple(number % 1000) << 40;
    let digits =
        if number < 1_000_000 { six(number) } else { triple(number / 1_000_000) >> 8 | six(number % 1_000_000) };
    // The length is found apart from the digits, so that what follows need not wait for them.
    let length = (number | 1).ilog10() + 1;
    destination[..8].copy_from_slice(&(digits >> (64 - length * 8)).to_le_bytes().map(U::from));
    length as usize
}

#[cfg(test)]
mod tests {
    #[test]
    fn digits_match_the_standard_library() {
        let around_powers = (1..=8).flat_map(|power| [10u32.pow(power) - 1, 10u32.pow(power - 1)]);
        for number in (0..20_000).chain((0..100_000_000).step_by(9973)).chain(around_powers) {
            let mut text = [0u8; 8];
            let length = super::write_digits(number, &mut text);
            assert_eq!(&text[..length], number.to_string().as_bytes());
        }
    }
}
