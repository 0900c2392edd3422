//! The case conversions of `str`.

use super::{
    Property, has,
    tables::{FOLDED_CASE, TITLE_CASE},
};

/// Emits Rust's mapping of `c`, unless it came with a later Unicode than Python's.
fn emit_known(c: char, mapped: impl Iterator<Item = char> + Clone, emit: &mut impl FnMut(char)) {
    let is_known = |c| has(c, Property::Assigned);
    if mapped.clone().next().is_some_and(|first| first != c && is_known(first)) && is_known(c) {
        mapped.for_each(emit);
    } else {
        emit(c);
    }
}

fn look_up(table: &[(char, &'static str)], c: char) -> Option<&'static str> {
    table.binary_search_by_key(&c, |&(key, _)| key).ok().map(|index| table[index].1)
}

#[inline]
pub fn upper_char(c: char, emit: &mut impl FnMut(char)) {
    if c.is_ascii() { emit(c.to_ascii_uppercase()) } else { emit_known(c, c.to_uppercase(), emit) }
}

/// The title case of `c`, if it is not its upper case.
#[inline]
fn special_title_case(c: char) -> Option<&'static str> {
    if c.is_ascii() { None } else { look_up(&TITLE_CASE, c) }
}

#[inline]
fn title_char(c: char, emit: &mut impl FnMut(char)) {
    match special_title_case(c) {
        Some(special) => special.chars().for_each(emit),
        None => upper_char(c, emit),
    }
}

/// Lowers `c`, which is at `at` in `text`: a sigma depends on its neighbours.
#[inline]
fn lower_char(text: &str, at: usize, c: char, emit: &mut impl FnMut(char)) {
    match c {
        _ if c.is_ascii() => emit(c.to_ascii_lowercase()),
        'Σ' if leads_to_cased(text[..at].chars().rev()) && !leads_to_cased(text[at..].chars().skip(1)) => emit('ς'),
        _ => emit_known(c, c.to_lowercase(), emit),
    }
}

fn leads_to_cased(mut chars: impl Iterator<Item = char>) -> bool {
    chars.find(|&c| !has(c, Property::CaseIgnorable)).is_some_and(|c| has(c, Property::Cased))
}

/// Appends `text` and returns the copy.
fn append<'a>(text: &str, out: &'a mut String) -> &'a mut str {
    let start = out.len();
    out.push_str(text);
    &mut out[start..]
}

pub fn upper(text: &str, out: &mut String) {
    if text.is_ascii() {
        return append(text, out).make_ascii_uppercase();
    }
    text.chars().for_each(|c| upper_char(c, &mut |c| out.push(c)));
}

pub fn lower(text: &str, out: &mut String) {
    if text.is_ascii() {
        return append(text, out).make_ascii_lowercase();
    }
    text.char_indices().for_each(|(at, c)| lower_char(text, at, c, &mut |c| out.push(c)));
}

/// Emits the characters of `text.title()`.
#[inline]
pub fn title(text: &str, mut emit: impl FnMut(char)) {
    let mut in_word = false;
    for (at, c) in text.char_indices() {
        if in_word {
            lower_char(text, at, c, &mut emit);
        } else {
            title_char(c, &mut emit);
        }
        in_word = has(c, Property::Cased);
    }
}

pub fn capitalize(text: &str, out: &mut String) {
    let emit = &mut |c| out.push(c);
    for (at, c) in text.char_indices() {
        if at == 0 { title_char(c, emit) } else { lower_char(text, at, c, emit) }
    }
}

pub fn swap(text: &str, out: &mut String) {
    let emit = &mut |c| out.push(c);
    for (at, c) in text.char_indices() {
        if has(c, Property::Upper) {
            lower_char(text, at, c, emit);
        } else if has(c, Property::Lower) {
            upper_char(c, emit);
        } else {
            emit(c);
        }
    }
}

pub fn fold(text: &str, out: &mut String) {
    for c in text.chars() {
        match look_up(&FOLDED_CASE, c) {
            Some(special) => out.push_str(special),
            None => emit_known(c, c.to_lowercase(), &mut |c| out.push(c)),
        }
    }
}

/// The ASCII letter, in lower case, that `c` matches under `re.IGNORECASE`; otherwise `c`.
pub fn ignoring_case(c: char) -> char {
    match c {
        'İ' | 'ı' => 'i',
        'ſ' => 's',
        '\u{212a}' => 'k',
        _ => c.to_ascii_lowercase(),
    }
}

/// What follows `prefix`, which is lower-case ASCII, if `text` starts with it under `re.IGNORECASE`.
pub fn strip_prefix_ignoring_case<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let mut chars = text.chars();
    prefix.chars().all(|expected| chars.next().map(ignoring_case) == Some(expected)).then_some(chars.as_str())
}
