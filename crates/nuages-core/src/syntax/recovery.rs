//! Parsing that goes on past a fault, so that `nuages check` can list all that a template lacks.

use std::{collections::HashMap, rc::Rc};

use super::{Parsed, Parser, SyntaxError, Token, TokenKind};
use crate::{
    filters::Arity,
    library::{FilterRef, ScriptFilter},
};

/// Each holds a message and a list of suggestions.
const MOST_FAULTS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NameKind {
    Library,
    Tag,
    Filter,
}

#[derive(Debug)]
pub struct Fault {
    pub error: SyntaxError,
    /// A name that none of the engine's libraries has.
    pub missing: Option<(NameKind, String)>,
    /// An unknown name is one fault, at its first use.
    pub uses: usize,
}

#[derive(Default)]
pub(super) struct Recovery<'s> {
    pub faults: Vec<Fault>,
    indexes: HashMap<(NameKind, String), usize>,
    /// Where the last end tag of each name starts.
    last_ends: HashMap<&'s str, usize>,
}

/// The tag that an end tag closes.
fn closed_by(name: &str) -> Option<&str> {
    name.strip_prefix("end").map(|rest| rest.trim_start_matches('_'))
}

/// Whether this is the name of a built-in tag's middle or end, or looks like one.
pub(super) fn is_clause(name: &str) -> bool {
    name.starts_with("end") || ["else", "elif", "empty", "plural"].contains(&name)
}

impl<'s> Recovery<'s> {
    pub fn new(tokens: &[Token<'s>]) -> Self {
        let tags = tokens.iter().filter(|token| token.kind == TokenKind::Block);
        let last_ends = tags.filter_map(|token| Some((closed_by(token.name())?, token.span.start))).collect();
        Self { last_ends, ..Self::default() }
    }

    fn add(&mut self, error: SyntaxError, missing: Option<(NameKind, String)>) -> Parsed<()> {
        if error.limit.is_some() || self.faults.len() == MOST_FAULTS {
            return Err(error);
        }
        self.faults.push(Fault { error, missing, uses: 1 });
        Ok(())
    }
}

/// The tags of one body that could not be parsed, and whose end tags are still to come.
#[derive(Default)]
pub(super) struct Unfinished<'s>(Vec<&'s str>);

impl Unfinished<'_> {
    /// Whether `token` is a middle or the end of one of them, and so has no meaning for the tag around them.
    pub fn absorbs(&mut self, token: Token) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let Some(closed) = closed_by(token.name()) else { return is_clause(token.name()) };
        self.0.iter().rposition(|&name| name == closed).map(|index| self.0.truncate(index)).is_some()
    }
}

impl<'s> Parser<'s> {
    /// Fails with `error`, unless the parse goes on past faults.
    pub fn fault(&mut self, error: SyntaxError) -> Parsed<()> {
        let error = error.at(self.here);
        match &mut self.recovery {
            Some(recovery) => recovery.add(error, None),
            None => Err(error),
        }
    }

    /// Like `fault`, for a name that is not known here. `is_missing` says that no `{% load %}` would help.
    pub fn unknown_name(
        &mut self,
        kind: NameKind,
        name: &str,
        is_missing: bool,
        error: impl FnOnce(&Self) -> SyntaxError,
    ) -> Parsed<()> {
        let key = (kind, name.to_owned());
        if let Some(recovery) = &mut self.recovery
            && let Some(&index) = recovery.indexes.get(&key)
        {
            recovery.faults[index].uses += 1;
            return Ok(());
        }
        let error = error(self).at(self.here);
        let Some(recovery) = &mut self.recovery else { return Err(error) };
        recovery.add(error, is_missing.then(|| key.clone()))?;
        recovery.indexes.insert(key, recovery.faults.len() - 1);
        Ok(())
    }

    /// Goes on after a tag that could not be parsed. What stands before its end tag is parsed as if it were not there.
    pub(super) fn skip_tag(&self, token: Token<'s>, unfinished: &mut Unfinished<'s>) {
        let last_end = self.recovery.as_ref().and_then(|recovery| recovery.last_ends.get(token.name()));
        if last_end.is_some_and(|&start| start > token.span.start) && self.check_nesting(unfinished.0.len()).is_ok() {
            unfinished.0.push(token.name());
        }
    }
}

/// Stands for an unknown filter in a template that will never render.
pub(super) fn stand_in_filter(name: &str) -> FilterRef {
    let name = name.to_owned();
    let filter =
        ScriptFilter { name, index: 0, arity: Arity::Optional, is_safe: false, takes_render: false, is_builtin: false };
    FilterRef::Script(Rc::new(filter))
}
