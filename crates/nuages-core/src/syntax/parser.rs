//! Turns tokens into nodes. Tags and filters come from libraries.

use std::{
    any::{Any, TypeId},
    collections::HashMap,
    mem,
    rc::Rc,
    vec,
};

use super::{
    Body, Contents, Effects, Expression, Names, Node, NodeKind, Parsed, Question, Span, SyntaxError, Template, Token,
    TokenKind, Write, habits,
    lexer::tokenize,
    outline::{Entry, Event},
    recovery::{Fault, NameKind, Recovery, Unfinished, is_clause, stand_in_filter},
    trimming::explain_dash,
    words::split_keyword,
};
use crate::{
    library::{Environment, FilterRef, ScriptTagKind, TagRef},
    python::text::split,
    tags,
};

/// In bytes. Only this much work on a message or a route goes uncharged in a render that has no answer.
const LONGEST_QUESTION: usize = 1024;

/// A long tag does the work of several, and counts as several.
fn weight(tag: Token) -> usize {
    1 + tag.contents.len() / 32
}

pub struct Parser<'s> {
    environment: &'s Environment,
    source: &'s str,
    pub names: &'s Names,
    tokens: vec::IntoIter<Token<'s>>,
    /// The tags that are being parsed, outermost first.
    open: Vec<Token<'s>>,
    /// The token that is being parsed.
    pub(super) here: Span,
    /// What the body that is being parsed does, so far.
    pub effects: Effects,
    pub contents: Contents,
    memory: HashMap<TypeId, Box<dyn Any>>,
    pub(super) recovery: Option<Recovery<'s>>,
}

pub fn parse(environment: &Rc<Environment>, names: Names, source: &str, with_outline: bool) -> Parsed<Template> {
    let mut parser = Parser::at_start(environment, source, &names);
    parser.contents.outline = with_outline.then(Vec::new);
    let body = Rc::new(parser.rest().map_err(|error| explain_dash(error, source, &environment.options))?);
    let (contents, source) = (parser.contents, source.to_owned());
    Ok(Template { environment: environment.clone(), names, source, body, contents, expressions: Default::default() })
}

/// All that can be learnt of a source that does not parse.
pub struct Survey {
    pub faults: Vec<Fault>,
    /// Nothing, if the last fault leaves the rest of the source without a meaning.
    pub outline: Option<Vec<Entry>>,
}

/// Parses past unknown names, faulty variables and faulty opening tags.
pub fn survey(environment: &Environment, names: &Names, source: &str) -> Survey {
    let mut parser = Parser::at_start(environment, source, names);
    parser.recovery = Some(Recovery::new(parser.tokens.as_slice()));
    parser.contents.outline = Some(Vec::new());
    let last = parser.rest().err().map(|error| Fault { error, missing: None, uses: 1 });
    let outline = parser.contents.outline.filter(|_| last.is_none());
    let faults = parser.recovery.into_iter().flat_map(|recovery| recovery.faults).chain(last).map(|fault| Fault {
        error: explain_dash(fault.error, source, &environment.options),
        // What is missing then is an option, not a tag.
        missing: fault.missing.filter(|(_, name)| !name.starts_with('-')),
        ..fault
    });
    Survey { faults: faults.collect(), outline }
}

impl Template {
    /// Parses an expression for a custom tag, with the libraries that were loaded there. Gives its index.
    pub fn add_expression(&self, custom_use: usize, clause: usize, text: &str) -> Parsed<usize> {
        let found = self.contents.custom_uses.get(custom_use).and_then(|used| Some((used, used.clauses.get(clause)?)));
        let (used, &(span, _)) = found.ok_or_else(|| SyntaxError::new("The template has no such tag."))?;
        let mut parser = Parser::new(&self.environment, &self.source, &self.names);
        parser.contents.loaded = used.loaded.clone();
        parser.here = span;
        let expression = parser.expression(text).map_err(|error| error.at(span))?;
        let mut expressions = self.expressions.borrow_mut();
        expressions.push((expression, span));
        Ok(expressions.len() - 1)
    }
}

impl<'s> Token<'s> {
    /// The first word of a tag.
    pub fn name(&self) -> &'s str {
        split(self.contents).next().unwrap_or("")
    }
}

impl<'s> Parser<'s> {
    fn new(environment: &'s Environment, source: &'s str, names: &'s Names) -> Self {
        Self {
            environment,
            source,
            names,
            tokens: Vec::new().into_iter(),
            open: Vec::new(),
            here: Span::default(),
            effects: Effects::default(),
            contents: Contents::default(),
            memory: HashMap::new(),
            recovery: None,
        }
    }

    fn at_start(environment: &'s Environment, source: &'s str, names: &'s Names) -> Self {
        let tokens = tokenize(source, environment.options.lexing()).into_iter();
        Self { tokens, ..Self::new(environment, source, names) }
    }

    pub fn environment(&self) -> &'s Environment {
        self.environment
    }

    pub fn source(&self) -> &'s str {
        self.source
    }

    pub fn next_token(&mut self) -> Option<Token<'s>> {
        self.tokens.next()
    }

    /// Parses up to the first tag named in `ends`, and gives that tag too.
    pub fn body(&mut self, ends: &[&str]) -> Parsed<(Body, Token<'s>)> {
        self.body_binding(&[], ends)
    }

    /// Like `body`, for a body in which the tag binds `names`.
    pub fn body_binding(&mut self, names: &[&str], ends: &[&str]) -> Parsed<(Body, Token<'s>)> {
        let (body, end) = self.nodes(names, ends)?;
        let end = end.ok_or_else(|| self.unclosed(ends))?;
        self.here = end.span;
        Ok((body, end))
    }

    /// Parses to the end of the template.
    pub fn rest(&mut self) -> Parsed<Body> {
        Ok(self.nodes(&[], &[])?.0)
    }

    /// Whether only text and comments come before the tag that is being parsed.
    pub fn is_first_tag(&self) -> bool {
        self.open.len() == 1 && self.effects.nodes == 0
    }

    fn nodes(&mut self, bound: &[&str], ends: &[&str]) -> Parsed<(Body, Option<Token<'s>>)> {
        self.check_nesting(self.open.len())?;
        self.record(Event::Body, bound);
        let layer = self.effects.layer + usize::from(!bound.is_empty());
        let outer = mem::replace(&mut self.effects, Effects { layer, ..Effects::default() });
        let first_written = self.contents.written.len();
        let mut nodes = Vec::new();
        let mut unfinished = Unfinished::default();
        let end = loop {
            let Some(token) = self.tokens.next() else { break None };
            self.here = token.span;
            let (tokens_left, open) = (self.tokens.len(), self.open.len());
            let entries = self.contents.outline.as_ref().map_or(0, Vec::len);
            let kind = match token.kind {
                TokenKind::Comment => continue,
                TokenKind::Text => Ok(NodeKind::Text),
                TokenKind::Variable if token.contents.is_empty() => Err(SyntaxError::new("This {{ }} is empty.")),
                TokenKind::Variable => self.expression(token.contents).map(NodeKind::Output),
                TokenKind::Block if unfinished.absorbs(token) => continue,
                TokenKind::Block if ends.contains(&token.name()) => {
                    // Such as `elif`.
                    if token.contents != token.name() {
                        self.effects.nodes += weight(token);
                    }
                    break Some(token);
                }
                TokenKind::Block => match self.environment.find_tag(&self.contents.loaded, token.name()) {
                    Some(found) => self.tag(token, found),
                    None => {
                        self.pass_unknown_tag(token, ends)?;
                        self.skip_tag(token, &mut unfinished);
                        continue;
                    }
                },
            };
            match kind {
                Ok(kind) => nodes.push(Node { kind, span: token.span }),
                // A tag that failed in one of its bodies has left the parser at no known place.
                Err(error) if self.tokens.len() != tokens_left => return Err(error.at(token.span)),
                Err(error) => {
                    self.fault(error.at(token.span))?;
                    self.open.truncate(open);
                    self.contents.outline.iter_mut().for_each(|outline| outline.truncate(entries));
                    if token.kind == TokenKind::Block {
                        self.skip_tag(token, &mut unfinished);
                    }
                }
            }
            if token.kind != TokenKind::Text {
                self.effects.nodes += weight(token);
            }
        };
        self.record(Event::EndBody, &[]);
        let inner = mem::replace(&mut self.effects, outer);
        if bound.is_empty() {
            self.effects.exposes_context |= inner.exposes_context;
            self.effects.calls_partial |= inner.calls_partial;
        }
        self.effects.calls += inner.calls;
        self.effects.inherits |= inner.inherits;
        self.effects.keeps_state |= inner.keeps_state;
        self.effects.nodes += inner.nodes;
        let effects = Effects { written: first_written..self.contents.written.len(), ..inner };
        Ok((Body { nodes, effects }, end))
    }

    fn tag(&mut self, token: Token<'s>, found: TagRef) -> Parsed<NodeKind> {
        self.open.push(token);
        self.record(Event::Open, &[]);
        let tag = match found {
            TagRef::Native(parse) => parse(self, token),
            TagRef::Script(declared) => tags::custom::parse(self, token, declared),
        }?;
        self.record(Event::Close, &[]);
        self.open.pop();
        Ok(NodeKind::Tag(tag))
    }

    pub fn check_nesting(&self, depth: usize) -> Parsed<()> {
        let most = self.environment.options.max_nesting;
        if depth <= most {
            return Ok(());
        }
        let message = format!("Tags or operators are nested more than {most} deep");
        Err(SyntaxError { limit: Some("nesting"), ..SyntaxError::new(message) })
    }

    /// The error for an open tag that none of `ends` closes.
    pub fn unclosed(&self, ends: &[&str]) -> SyntaxError {
        let name = self.open.last().map_or("", Token::name);
        SyntaxError::new(format!("{{% {name} %}} is never closed: expected {{% {} %}}.", ends.last().unwrap_or(&"")))
    }

    fn pass_unknown_tag(&mut self, token: Token, ends: &[&str]) -> Parsed<()> {
        let name = token.name();
        if name.is_empty() || is_clause(name) {
            return Err(self.unknown_tag(name, ends).at(token.span));
        }
        let is_missing = self.environment.library_with_tag(name).is_none();
        self.unknown_name(NameKind::Tag, name, is_missing, |parser| parser.unknown_tag(name, ends))
    }

    fn unknown_tag(&self, name: &str, ends: &[&str]) -> SyntaxError {
        if name.is_empty() {
            return SyntaxError::new("This {% %} is empty.");
        }
        if let Some(library) = self.environment.library_with_tag(name) {
            return SyntaxError::new(format!("Unknown tag '{name}'. Add {{% load {library} %}} before it."));
        }
        let is_clause = is_clause(name);
        if !is_clause && let Some(owner) = self.tag_with_middle(name) {
            return SyntaxError::new(format!("'{name}' stands only inside {{% {owner} %}}, with no other tag open."));
        }
        let mut message = format!("{} tag '{name}'.", if is_clause { "Unexpected" } else { "Unknown" });
        match self.open.last() {
            Some(open) if !ends.is_empty() => {
                let line = 1 + self.source[..open.span.start].matches('\n').count();
                let expected = ends.join("' or '");
                message += &format!(" The {{% {} %}} of line {line} is open, and expects '{expected}'.", open.name());
            }
            _ if is_clause => message += " No tag is open here; a tag that is broken across lines is only text.",
            _ => {}
        }
        if let Some(advice) = habits::for_tag(name, self.open.last().map(Token::name)) {
            return SyntaxError::new(format!("{message} {advice}"));
        }
        let known = if is_clause { Vec::new() } else { self.environment.tag_names(&self.contents.loaded) };
        SyntaxError::new(message).suggesting(name, known.into_iter().chain(ends.iter().copied()))
    }

    /// The low-level tag that `middle` belongs to.
    fn tag_with_middle(&self, middle: &str) -> Option<&str> {
        let loaded = &self.contents.loaded;
        let owns = |name: &&str| match self.environment.find_tag(loaded, name) {
            Some(TagRef::Script(tag)) => {
                matches!(&tag.kind, ScriptTagKind::Custom { middles, .. } if middles.iter().any(|own| own == middle))
            }
            _ => false,
        };
        self.environment.tag_names(loaded).into_iter().filter(owns).min()
    }

    pub(super) fn find_filter(&mut self, name: &str) -> Parsed<FilterRef> {
        if let Some(filter) = self.environment.find_filter(&self.contents.loaded, name) {
            return Ok(filter);
        }
        let library = self.environment.library_with_filter(name);
        self.unknown_name(NameKind::Filter, name, library.is_none(), |parser| {
            let message = format!("Unknown filter '{name}'.");
            match (library, habits::for_filter(name)) {
                (Some(library), _) => SyntaxError::new(format!("{message} Add {{% load {library} %}} before it.")),
                (None, Some(advice)) => SyntaxError::new(format!("{message} {advice}")),
                _ => {
                    SyntaxError::new(message).suggesting(name, parser.environment.filter_names(&parser.contents.loaded))
                }
            }
        })?;
        Ok(stand_in_filter(name))
    }

    /// Takes `name=value` words from the front of `words`; with `legacy`, also `value as name and …`.
    pub fn keywords(&mut self, words: &mut &[&str], legacy: bool) -> Parsed<Vec<(String, Expression)>> {
        let modern = words.first().is_some_and(|word| split_keyword(word).is_some());
        let mut found: Vec<(String, Expression)> = Vec::new();
        let mut indexes = HashMap::new();
        loop {
            let ((name, value), rest) = match *words {
                [word, rest @ ..] if modern => match split_keyword(word) {
                    Some(keyword) => (keyword, rest),
                    None => break,
                },
                [value, "as", name, rest @ ..] if legacy => ((*name, *value), rest),
                _ => break,
            };
            *words = rest;
            let keyword = (name.to_owned(), self.expression(value)?);
            if let Some(path) = keyword.1.as_path() {
                self.record(Event::Alias, &[name, path]);
            }
            match *indexes.entry(name).or_insert(found.len()) {
                index if index < found.len() => found[index] = keyword,
                _ => found.push(keyword),
            }
            match *words {
                _ if modern => {}
                ["and", rest @ ..] => *words = rest,
                _ => break,
            }
        }
        Ok(found)
    }

    /// Notes that the tag sets `name` in the current scope.
    pub fn target(&mut self, name: &str) -> String {
        self.record(Event::Write, &[name]);
        self.may_set(name);
        name.to_owned()
    }

    /// Like `target`, for a tag that describes in other words what it does with the name.
    pub fn may_set(&mut self, name: &str) {
        self.contents.written.push(Write { name: name.to_owned(), layer: self.effects.layer });
    }

    /// The names of the tags around the one that is being parsed, outermost first.
    pub fn outer_tags(&self) -> impl Iterator<Item = &'s str> {
        self.open[..self.open.len().saturating_sub(1)].iter().map(Token::name)
    }

    /// A number for a place that loads another template.
    pub fn new_site(&mut self) -> usize {
        self.effects.calls += 1;
        self.record(Event::Site, &[itoa::Buffer::new().format(self.contents.sites)]);
        self.contents.sites += 1;
        self.contents.sites - 1
    }

    /// Notes that the tag hands the context to code that may set any name, or keep state of its own.
    pub fn expose_context(&mut self) {
        self.effects.exposes_context = true;
        self.effects.keeps_state = true;
        self.effects.calls += 1;
    }

    /// Asks the engine for something that is the same in every render, such as a route's pattern. The first word says
    /// what: `ts/runtime/compiled/answers.ts` has the kinds. `Compiler::answer` gives the answer.
    pub fn ask(&mut self, words: &[&str]) -> Question {
        let question: Question = words.iter().map(|&word| word.to_owned()).collect();
        if words.iter().map(|word| word.len()).sum::<usize>() <= LONGEST_QUESTION {
            self.contents.questions.push(question.clone());
        }
        question
    }

    /// A number for a tag that keeps state during a render.
    pub fn new_state(&mut self) -> usize {
        self.effects.keeps_state = true;
        self.contents.states += 1;
        self.contents.states - 1
    }

    /// What a tag remembers between its uses in one template.
    pub fn memory<T: Any + Default>(&mut self) -> &mut T {
        let remembered = self.memory.entry(TypeId::of::<T>()).or_insert_with(|| Box::<T>::default());
        remembered.downcast_mut().expect("memory is keyed by its type")
    }

    /// Says what the open tag binds, renders or needs.
    pub fn record(&mut self, event: Event, names: &[&str]) {
        if let Some(outline) = &mut self.contents.outline {
            outline.push(Entry { event, names: names.iter().map(|&name| name.to_owned()).collect(), span: self.here });
        }
    }
}
