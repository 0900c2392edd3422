//! The filters that map text, numbers and dates to text. Each is one function and one row in its family's table.

mod apply;
mod call;
pub mod dates;
pub mod html;
pub mod humanize;
pub mod l10n;
pub mod numbers;
mod reading;
pub mod text;
pub mod tz;

use std::sync::LazyLock;

pub use apply::{Scratch, apply};
pub use call::{Call, Settings};
pub use reading::{Reads, as_date, as_number};

use crate::value::Value;

/// The families that need no `{% load %}`.
pub const BUILTIN: &[&[Filter]] = &[text::FILTERS, html::FILTERS, numbers::FILTERS, dates::FILTERS];
const OTHERS: &[&[Filter]] = &[humanize::FILTERS, l10n::FILTERS, tz::FILTERS, text::INTERNAL, numbers::INTERNAL];

/// Ends the name of a date filter's strict twin. No template can spell it.
const STRICT_MARK: char = '!';

fn rows() -> impl Iterator<Item = &'static Filter> {
    BUILTIN.iter().chain(OTHERS).copied().flatten()
}

static STRICT: LazyLock<Vec<Filter>> = LazyLock::new(|| {
    let twin =
        |row: &Filter| Filter { name: format!("{}{STRICT_MARK}", row.name).leak(), reads: Reads::DateOnly, ..*row };
    rows().filter(|row| row.reads == Reads::Date).map(twin).collect()
});

static ALL: LazyLock<Vec<&Filter>> = LazyLock::new(|| rows().chain(STRICT.iter()).collect());

/// The number by which JS calls a filter.
pub fn index_of(name: &str) -> Option<usize> {
    ALL.iter().position(|filter| filter.name == name)
}

/// For a tag that names one of the core's own filters.
pub fn by_name(name: &str) -> &'static Filter {
    index_of(name).and_then(by_index).expect("the core has this filter")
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
    pub reads: Reads,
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
            reads: Reads::Anything,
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

    pub const fn of(self, reads: Reads) -> Self {
        Self { reads, ..self }
    }

    /// For a date filter, the twin that refuses anything but a date.
    pub fn strict(&'static self) -> &'static Self {
        if self.reads != Reads::Date {
            return self;
        }
        STRICT.iter().find(|twin| twin.written_name() == self.name).unwrap_or(self)
    }

    /// The name that templates use.
    pub fn written_name(&self) -> &'static str {
        self.name.trim_end_matches(STRICT_MARK)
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
