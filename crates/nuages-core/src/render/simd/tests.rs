//! Each instruction set against a plain loop, on seeded text of every length around the block sizes.

use super::{scalar::Scalar, *};

fn samples() -> impl Iterator<Item = Vec<u16>> {
    // The wide units have a special character in their low or high byte.
    let rare = [0x26, 0x27, 0x3C, 0x3E, 0x22, 0, 0x3D, 0x7F, 0xA6, 0xE9, 0x126, 0x3C00, 0x803C, 0xD83D, 0xDE00, 0xFFFF];
    let mut seed = 0x2545_F491_4F6C_DD1D_u64;
    let mut below = move |bound: usize| {
        seed ^= seed << 13;
        seed ^= seed >> 7;
        seed ^= seed << 17;
        (seed >> 20) as usize % bound
    };
    (0..2400).map(move |round| {
        let sparseness = [1, 3, 40][round % 3];
        (0..round / 12).map(|_| if below(sparseness) == 0 { rare[below(rare.len())] } else { 0x61 }).collect()
    })
}

fn expected<U: Unit>(text: &[U], spelling: Spelling) -> Vec<U> {
    let entity = |text: &str| text.bytes().map(U::from).collect::<Vec<_>>();
    let escape = |&unit: &U| match u8::try_from(unit.into()) {
        Ok(b'&') => entity("&amp;"),
        Ok(b'<') => entity("&lt;"),
        Ok(b'>') => entity("&gt;"),
        Ok(b'"') => entity(if spelling == Spelling::Jinja2 { "&#34;" } else { "&quot;" }),
        Ok(b'\'') => entity(if spelling == Spelling::Django { "&#x27;" } else { "&#39;" }),
        _ => vec![unit],
    };
    text.iter().flat_map(escape).collect()
}

/// Pads with special characters, which must not show.
fn run<U: Unit, Out: Unit>(text: &[U], function: impl Fn(&[U], usize, &mut [Out]) -> usize) -> Vec<Out> {
    let source = [text, &[U::from(b'<'); PAD]].concat();
    let mut destination = vec![Out::default(); text.len() * GROWTH + PAD];
    let length = function(&source, text.len(), &mut destination);
    destination.truncate(length);
    destination
}

struct EscapeShort<'a, U>(&'a [U], usize, &'a mut [U], Spelling);

impl<U: Unit> Job for EscapeShort<'_, U> {
    type Result = usize;

    fn run(self, kernel: impl Kernel) -> usize {
        kernel.escape_short(self.0, self.1, self.2, self.3)
    }
}

fn check_escapers<U: Unit + PartialEq + std::fmt::Debug>(text: &[U], spelling: Spelling) {
    let want = expected(text, spelling);
    assert_eq!(run(text, |from, n, to| escape(from, n, to, spelling)), want);
    assert_eq!(run(text, |from, n, to| escape_long(from, n, to, spelling)), want);
    if text.len() <= SHORT {
        assert_eq!(run(text, |from, n, to| dispatch(EscapeShort(from, n, to, spelling))), want);
        // SAFETY: scalar code runs anywhere.
        assert_eq!(run(text, |from, n, to| unsafe { escape_short_with::<Scalar, U>(from, n, to, spelling) }), want);
    }
    assert_eq!(run(text, |from, n, to| BaselineKernel.escape(from, n, to, spelling)), want);
    // SAFETY: `run` pads both slices.
    assert_eq!(
        run(text, |from, n, to| unsafe { escape_with::<Scalar, U>(from.as_ptr(), n, to.as_mut_ptr(), spelling) }),
        want
    );
}

#[test]
fn every_escaper_agrees_with_a_plain_loop() {
    for (text, spelling) in samples().zip([Spelling::Django, Spelling::Jinja2].into_iter().cycle()) {
        check_escapers(&text, spelling);
        check_escapers(&text.iter().map(|&unit| unit as u8).collect::<Vec<_>>(), spelling);
    }
}

#[test]
fn encoding_agrees_with_the_standard_library() {
    for text in samples() {
        for escaping in [None, Some(Spelling::Django), Some(Spelling::Nunjucks)] {
            let want = String::from_utf16_lossy(&escaping.map_or(text.clone(), |spelling| expected(&text, spelling)))
                .into_bytes();
            assert_eq!(run(&text, |from, n, to| encode_utf8(from, n, to, escaping)), want);
            assert_eq!(run(&text, |from, n, to| encode_narrowing::<Baseline>(from, n, to, escaping)), want);
            assert_eq!(run(&text, |from, n, to| encode_narrowing::<Scalar>(from, n, to, escaping)), want);
        }
    }
}

#[test]
fn every_unit_is_encoded() {
    let text: Vec<u16> = (0..=u16::MAX).flat_map(|unit| [unit, unit.wrapping_mul(31) % 0x900]).collect();
    assert_eq!(run(&text, |from, n, to| encode_utf8(from, n, to, None)), String::from_utf16_lossy(&text).into_bytes());
}

#[test]
#[should_panic(expected = "assertion failed")]
fn an_unpadded_source_is_refused() {
    escape_long(b"a<b", 3, &mut [0; 1024], Spelling::Django);
}

#[test]
#[should_panic(expected = "out of range")]
fn an_unpadded_short_source_is_refused() {
    escape(b"a<b", 3, &mut [0; 1024], Spelling::Django);
}

#[test]
fn one_high_byte_anywhere_is_not_ascii() {
    for length in 0..70 {
        let mut bytes = vec![0x7F; length];
        assert!(ascii_text(&bytes).is_some());
        for at in 0..length {
            bytes[at] = 0x80;
            assert!(ascii_text(&bytes).is_none(), "{at} of {length}");
            bytes[at] = 0x7F;
        }
    }
}
