//! The `humanize` library.

mod dates;
mod numbers;
#[cfg(test)]
mod tests;

use super::{Arity, Filter, Reads};

pub const FILTERS: &[Filter] = &[
    Filter::value("apnumber", Arity::None, numbers::apnumber).of(Reads::Number).keeps_safety(),
    Filter::value("intcomma", Arity::Optional, numbers::intcomma).of(Reads::Number).keeps_safety(),
    Filter::value("intword", Arity::None, numbers::intword).of(Reads::Number).slow(),
    Filter::value("naturalday", Arity::Optional, dates::naturalday).of(Reads::Date).in_local_time().with_clock(),
    Filter::value("naturaltime", Arity::None, dates::naturaltime).of(Reads::Date).with_clock(),
    Filter::value("ordinal", Arity::None, numbers::ordinal).of(Reads::Number).keeps_safety(),
];
