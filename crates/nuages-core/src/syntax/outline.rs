//! What a template reads, binds and refers to, in source order. Static analysis is built on it.

use super::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A tag begins: its name.
    Open,
    Close,
    /// One of the open tag's bodies begins: the names that it binds.
    Body,
    EndBody,
    /// A variable is needed: its path.
    Read,
    /// A variable is read, and may be missing: its path.
    Test,
    /// A variable is set in the current scope: its name.
    Write,
    Filter,
    /// The block, partial or quoted template that the open tag names.
    Name,
    /// The names that an include passes on. In a `partialdef`, it says that the partial is inline.
    Pass,
    /// The open tag's template sees only the names passed to it.
    Isolate,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub event: Event,
    pub names: Vec<String>,
    pub span: Span,
}
