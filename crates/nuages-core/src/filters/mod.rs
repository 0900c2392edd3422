//! The filters that map text, numbers and dates to text. Each is one function and one row in its family's table.

mod apply;
mod call;
pub mod dates;
pub mod html;
pub mod humanize;
pub mod l10n;
pub mod numbers;
pub mod text;
pub mod tz;

use std::sync::LazyLock;

pub use apply::{Scratch, apply};
pub use call::{Call, Settings};

use crate::value::Value;

/// The families that need no `{% load %}`.
pub const BUILTIN: &[&[Filter]] = &[text::FILTERS, html::FILTERS, numbers::FILTERS, dates::FILTERS];
const OTHERS: &[&[Filter]] = &[humanize::FILTERS, l10n::FILTERS, tz::FILTERS, text::INTERNAL, numbers::INTERNAL];

static ALL: LazyLock<Vec<&Filter>> = LazyLock::new(|| BUILTIN.iter().chain(OTHERS).copied().flatten().collect());

/// The number by which JS calls a filter.
pub fn index_of(name: &str) -> Option<usize> {
    ALL.iter().position(|filter| filter.name == name)
}

pub fn by_index(index: usize) -> Option<&'static Filter> {
    ALL.get(index).copied()
}

/// What a filter made. Text goes into the caller's buffer, which starts empty, so that no filter needs to allocate.
#[derive(Clone, Debug, PartialEq)]
pub enum Made {
    /// The buffer holds a plain `str`.
    Text,
    /// The buffer holds a safe `str`.
    Safe,
    /// The buffer holds the digits of an `int` outside `i64`.
    BigInt,
    /// The input itself (for a text filter, its `str()`), with its safety.
    Same,
    /// A value that is not text.
    Value(Value<'static>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum FilterError {
    /// Python would raise. The message names the cause; the caller adds the filter's name and the place.
    Invalid(String),
    /// The result would be longer than `Settings::max_size`.
    TooLarge,
}

pub type FilterResult = Result<Made, FilterError>;

#[derive(Clone, Copy, Debug)]
pub enum Function {
    /// Django's `stringfilter`: takes the input's `str()`.
    Text(fn(&str, &Call, &mut String) -> FilterResult),
    Value(fn(&Value, &Call, &mut String) -> FilterResult),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    None,
    Optional,
    Required,
}

/// A row of a filter table. The flags are Django's, and are applied by the caller, never by the function.
#[derive(Clone, Copy, Debug)]
pub struct Filter {
    pub name: &'static str,
    pub function: Function,
    pub arity: Arity,
    pub is_safe: bool,
    pub expects_localtime: bool,
    /// The function reads `Call::now`.
    pub reads_clock: bool,
    /// What a call costs, besides the size of its text.
    pub steps: u8,
    /// What the filter comes to with this constant argument, if that is simple enough to skip the call.
    pub shortcut: fn(Option<&Value>) -> Option<Shortcut>,
}

/// A filter's effect on a string or a small integer, where no thousand separator is in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    /// The value prints as it would with no filter.
    Unchanged,
    Unescaped,
}

impl Filter {
    const fn new(name: &'static str, function: Function, arity: Arity) -> Self {
        Self {
            name,
            function,
            arity,
            is_safe: false,
            expects_localtime: false,
            reads_clock: false,
            steps: 1,
            shortcut: |_| None,
        }
    }

    pub const fn text(name: &'static str, arity: Arity, run: fn(&str, &Call, &mut String) -> FilterResult) -> Self {
        Self::new(name, Function::Text(run), arity)
    }

    pub const fn value(name: &'static str, arity: Arity, run: fn(&Value, &Call, &mut String) -> FilterResult) -> Self {
        Self::new(name, Function::Value(run), arity)
    }

    pub const fn keeps_safety(self) -> Self {
        Self { is_safe: true, ..self }
    }

    pub const fn in_local_time(self) -> Self {
        Self { expects_localtime: true, ..self }
    }

    pub const fn with_shortcut(self, shortcut: fn(Option<&Value>) -> Option<Shortcut>) -> Self {
        Self { shortcut, ..self }
    }

    pub const fn with_clock(self) -> Self {
        Self { reads_clock: true, ..self }.slow()
    }

    /// For a filter that takes some hundreds of nanoseconds on the shortest input.
    pub const fn slow(self) -> Self {
        Self { steps: 6, ..self }
    }
}
