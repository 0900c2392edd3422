//! The `humanize` library.

mod dates;
mod numbers;
#[cfg(test)]
mod tests;

use super::{Arity, Filter};

pub const FILTERS: &[Filter] = &[
    Filter::value("apnumber", Arity::None, numbers::apnumber).keeps_safety(),
    Filter::value("intcomma", Arity::Optional, numbers::intcomma).keeps_safety(),
    Filter::value("intword", Arity::None, numbers::intword).slow(),
    Filter::value("naturalday", Arity::Optional, dates::naturalday).in_local_time().with_clock(),
    Filter::value("naturaltime", Arity::None, dates::naturaltime).with_clock(),
    Filter::value("ordinal", Arity::None, numbers::ordinal).keeps_safety(),
];
