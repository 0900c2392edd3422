//! `unicodedata`'s normal forms. Unicode never changes those of a known character, so it is enough to keep the
//! characters that Python does not know away from the newer tables.

use std::borrow::Cow;

use unicode_normalization::{IsNormalized, UnicodeNormalization, char as tables, is_nfc_quick};

use super::{Property, has};

const FIRST_COMBINING: char = '\u{300}';

/// Whether `unicodedata.combining(c)` is not zero.
#[inline]
pub fn is_combining(c: char) -> bool {
    c >= FIRST_COMBINING && tables::canonical_combining_class(c) != 0 && has(c, Property::Assigned)
}

pub fn nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        return Cow::Borrowed(text);
    }
    let mut normal = String::with_capacity(text.len());
    let mut start = 0;
    for (at, unknown) in text.match_indices(|c| !has(c, Property::Assigned)) {
        normal.extend(text[start..at].nfc());
        normal.push_str(unknown);
        start = at + unknown.len();
    }
    normal.extend(text[start..].nfc());
    Cow::Owned(normal)
}

/// Emits the NFKD form of one character.
pub fn decompose(c: char, mut emit: impl FnMut(char)) {
    if has(c, Property::Assigned) { tables::decompose_compatible(c, emit) } else { emit(c) }
}
