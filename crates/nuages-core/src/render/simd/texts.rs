//! Static text, copied in whole blocks around each value.

use std::slice;

use super::{PAD, Unit};

const BLOCK: usize = 32;

#[derive(Clone, Copy)]
struct Piece {
    start: usize,
    before: u32,
    after: u32,
}

/// The texts before and after each step's value, in one encoding. Every piece lies in `pool`, with `PAD` after it.
pub struct Texts<U> {
    pool: Vec<U>,
    pieces: Vec<Piece>,
}

/// The two texts of one step.
#[derive(Clone, Copy)]
pub struct StepTexts<'a, U> {
    texts: &'a Texts<U>,
    piece: Piece,
}

impl<U: Unit> Texts<U> {
    pub fn new<'a>(steps: impl Iterator<Item = [&'a str; 2]>, encode: impl Fn(&str, &mut Vec<U>)) -> Self {
        let mut pool = Vec::new();
        let mut add = |text| {
            let start = pool.len();
            encode(text, &mut pool);
            (start, u32::try_from(pool.len() - start).expect("a template is far smaller than 4 GB"))
        };
        let pieces =
            steps.map(|texts| texts.map(&mut add)).map(|[(start, before), (_, after)]| Piece { start, before, after });
        let pieces = pieces.collect();
        pool.resize(pool.len() + PAD, U::default());
        Self { pool, pieces }
    }

    #[inline(always)]
    pub fn step(&self, index: usize) -> Option<StepTexts<'_, U>> {
        Some(StepTexts { texts: self, piece: *self.pieces.get(index)? })
    }
}

impl<'a, U: Unit> StepTexts<'a, U> {
    /// The text before the value or after it, padded, and its length.
    #[inline(always)]
    pub fn side(self, is_after: bool) -> (&'a [U], usize) {
        let Piece { start, before, after } = self.piece;
        let (skip, length) = if is_after { (before, after) } else { (0, before) };
        (&self.texts.pool[start + skip as usize..], length as usize)
    }

    /// Writes both texts around a value, and gives the length of all three; `None` if `spare` may be too small.
    /// `write_value` gets `most + PAD` units, and gives the number that it used.
    #[inline(always)]
    pub fn surround(self, spare: &mut [U], most: usize, write_value: impl FnOnce(&mut [U]) -> usize) -> Option<usize> {
        let (before, after) = (self.piece.before as usize, self.piece.after as usize);
        if spare.len() < before + after + most + PAD {
            return None;
        }
        // SAFETY: the pool holds both texts and then PAD. `spare` has room for them, for `most`, and for PAD.
        // Each copy ends within one block of its text's end.
        unsafe {
            let (text, out) = (self.texts.pool.as_ptr().add(self.piece.start), spare.as_mut_ptr());
            copy_blocks(text, out, before);
            let used = write_value(slice::from_raw_parts_mut(out.add(before), most + PAD));
            assert!(used <= most);
            copy_blocks(text.add(before), out.add(before + used), after);
            Some(before + used + after)
        }
    }
}

/// # Safety
/// Both sides must have `length + BLOCK` units, and must not overlap.
#[inline(always)]
unsafe fn copy_blocks<U: Unit>(source: *const U, destination: *mut U, length: usize) {
    // SAFETY: passed on to the caller.
    unsafe {
        // A call of memcpy here would cost the loops around this their registers.
        let mut at = 0;
        loop {
            destination
                .add(at)
                .cast::<[U; BLOCK]>()
                .write_unaligned(source.add(at).cast::<[U; BLOCK]>().read_unaligned());
            at += BLOCK;
            if at >= length {
                break;
            }
        }
    }
}

/// Copies the first `length` units of `source`, and gives `length`.
#[inline(always)]
pub fn copy<U: Unit>(source: &[U], length: usize, destination: &mut [U]) -> usize {
    assert!(source.len().min(destination.len()).checked_sub(length).is_some_and(|spare| spare >= BLOCK));
    // SAFETY: both lengths were just checked, and a shared slice cannot overlap an exclusive one.
    unsafe { copy_blocks(source.as_ptr(), destination.as_mut_ptr(), length) };
    length
}
