//! Whitespace control: a dash just inside a delimiter, as in `{%- tag -%}`, trims the white space on that side.

use super::SyntaxError;
use crate::{
    library::Options,
    python::text::{is_space, strip},
};

/// A tag, without its delimiters and its dashes.
pub struct Inside<'s> {
    pub contents: &'s str,
    pub trims_before: bool,
    pub trims_after: bool,
}

/// `tag` has its delimiters. A dash counts only next to a space, so that `{{-1}}` is a number.
pub fn inside(tag: &str, whitespace_control: bool) -> Inside<'_> {
    let whole = &tag[2..tag.len() - 2];
    let trims_before = whitespace_control && whole.strip_prefix('-').is_some_and(|rest| rest.starts_with(is_space));
    let trims_after = whitespace_control && whole.strip_suffix('-').is_some_and(|rest| rest.ends_with(is_space));
    let contents = strip(&whole[usize::from(trims_before)..whole.len() - usize::from(trims_after)]);
    Inside { contents, trims_before, trims_after }
}

/// Adds the likely cause to the error of a tag whose dash was meant to trim, but did not.
pub fn explain_dash(mut error: SyntaxError, source: &str, options: &Options) -> SyntaxError {
    let whitespace_control = options.whitespace_control;
    let tag = error.span.and_then(|span| source.get(span.start..span.end)).unwrap_or("");
    let Some(whole) = tag.strip_prefix('{').and_then(|rest| rest.get(1..rest.len().checked_sub(2)?)) else {
        return error;
    };
    let Inside { trims_before, trims_after, .. } = inside(tag, whitespace_control);
    let is_number = |rest: &str| tag.starts_with("{{") && rest.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let mark = if !trims_before && whole.strip_prefix('-').is_some_and(|rest| !is_number(rest)) {
        error.unknown = None;
        &tag[..3]
    } else if !trims_after && whole.ends_with('-') {
        &tag[tag.len() - 3..]
    } else {
        return error;
    };
    let needs = if whitespace_control { "" } else { "the engine has the option whitespaceControl: true, and " };
    error.message += &format!(" '{mark}' trims white space only if {needs}a space stands next to the dash.");
    error
}
