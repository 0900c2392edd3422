//! `center`, `ljust` and `rjust`.

use std::iter::repeat_n;

use super::required_size_arg;
use crate::filters::{Call, FilterResult, Made};

fn pad(text: &str, call: &Call, out: &mut String, share_on_left: fn(usize) -> usize) -> FilterResult {
    let spaces = required_size_arg(call)?.saturating_sub(text.chars().count());
    if spaces == 0 {
        return Ok(Made::Same);
    }
    call.check_size(spaces.saturating_add(text.len()))?;
    let left = share_on_left(spaces);
    out.extend(repeat_n(' ', left));
    out.push_str(text);
    out.extend(repeat_n(' ', spaces - left));
    Ok(Made::Text)
}

pub fn center(text: &str, call: &Call, out: &mut String) -> FilterResult {
    pad(text, call, out, |spaces| spaces / 2)
}

pub fn ljust(text: &str, call: &Call, out: &mut String) -> FilterResult {
    pad(text, call, out, |_| 0)
}

pub fn rjust(text: &str, call: &Call, out: &mut String) -> FilterResult {
    pad(text, call, out, |spaces| spaces)
}
