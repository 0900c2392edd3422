//! The filters for plain text.

mod case;
mod edit;
mod methods;
mod pad;
pub(super) mod percent;
pub(super) mod truncate;
mod wrap;

#[cfg(test)]
pub(super) mod testing;
#[cfg(test)]
mod tests;

pub use methods::ask as str_predicate;
pub use percent::{UnquotedSet, quote};
pub use wrap::split_lines;

use super::{Arity, Call, Filter, FilterError, FilterResult, Made, html};
use crate::{lorem, python, value::Value};

pub const FILTERS: &[Filter] = &[
    Filter::text("addslashes", Arity::None, edit::addslashes).keeps_safety(),
    Filter::text("capfirst", Arity::None, case::capfirst).keeps_safety(),
    Filter::text("center", Arity::Required, pad::center).keeps_safety(),
    Filter::text("cut", Arity::Required, edit::cut),
    Filter::text("iriencode", Arity::None, percent::iriencode).keeps_safety(),
    Filter::text("ljust", Arity::Required, pad::ljust).keeps_safety(),
    Filter::text("lower", Arity::None, case::lower).keeps_safety(),
    Filter::value("phone2numeric", Arity::None, edit::phone2numeric).keeps_safety(),
    Filter::text("rjust", Arity::Required, pad::rjust).keeps_safety(),
    Filter::text("slugify", Arity::None, edit::slugify).keeps_safety(),
    Filter::text("title", Arity::None, case::title).keeps_safety(),
    Filter::text("truncatechars", Arity::Required, truncate::truncatechars).keeps_safety(),
    Filter::text("truncatewords", Arity::Required, truncate::truncatewords).keeps_safety(),
    Filter::text("upper", Arity::None, case::upper),
    Filter::text("urlencode", Arity::Optional, percent::urlencode),
    Filter::text("wordcount", Arity::None, wrap::wordcount),
    Filter::text("wordwrap", Arity::Required, wrap::wordwrap).keeps_safety(),
];

/// Rows that the runtime calls and templates cannot name.
pub const INTERNAL: &[Filter] = &[
    Filter::text("html.unescape", Arity::None, html::unescape_text),
    Filter::text("str.method", Arity::Required, methods::call_method),
    Filter::text("str.repr", Arity::None, methods::repr),
    Filter::value("tag.lorem", Arity::Required, lorem::lorem),
    Filter::text("tag.spaceless", Arity::None, html::spaceless),
];

/// Python's `int(arg)` as a size, with zero for a negative one; `None` if the argument spells no integer.
pub(super) fn size_arg(call: &Call) -> Result<Option<usize>, FilterError> {
    Ok(call.int_arg()?.map(|size| usize::try_from(size.max(0)).unwrap_or(usize::MAX)))
}

pub(super) fn required_size_arg(call: &Call) -> Result<usize, FilterError> {
    size_arg(call)?.ok_or_else(|| wrong_arg(call, "a whole number"))
}

fn wrong_arg(call: &Call, expected: &str) -> FilterError {
    let given = python::describe(call.arg.unwrap_or(&Value::None));
    FilterError::Invalid(format!("the argument must be {expected}, not {given}"))
}

/// The input as a plain `str`, for a filter that changed nothing but never keeps safety.
fn same_but_plain(text: &str, call: &Call, out: &mut String) -> FilterResult {
    if !call.input_is_safe {
        return Ok(Made::Same);
    }
    out.push_str(text);
    Ok(Made::Text)
}
