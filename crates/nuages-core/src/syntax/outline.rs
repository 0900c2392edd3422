//! What a template reads, binds and refers to, in source order. Static analysis is built on it.

use std::collections::HashMap;

use memchr::{memchr_iter, memmem};

pub use super::event::Event;
use super::{
    Expression, Literal, Operand, Span, Template, Token, TokenKind,
    lexer::{Lexing, tokenize},
    parse,
    trimming::inside,
    words::split_words,
};
use crate::python::text::{is_space, is_word};

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub event: Event,
    pub names: Vec<String>,
    pub span: Span,
}

impl Expression {
    /// A quoted string or a whole number with no filters, as it prints.
    pub fn as_constant(&self) -> Option<String> {
        match &self.operand {
            Operand::Literal(Literal::Int(number)) if self.filters.is_empty() => Some(number.to_string()),
            _ => self.as_text().map(str::to_owned),
        }
    }

    /// Its variables and filters, in order.
    pub(super) fn events(&self) -> impl Iterator<Item = (Event, &str)> {
        fn path(operand: &Operand) -> Option<&str> {
            if let Operand::Path(path) = operand { Some(path) } else { None }
        }
        let event = if self.has_default() { Event::Test } else { Event::Read };
        let filters = self.filters.iter().flat_map(|used| {
            let arg = used.arg.as_ref().and_then(path).map(|path| (Event::Read, path));
            [(Event::Filter, used.filter.name())].into_iter().chain(arg)
        });
        path(&self.operand).map(|path| (event, path)).into_iter().chain(filters)
    }
}

impl Template {
    /// Parses the source again, so that a template that is only rendered pays nothing for this.
    pub fn outline(&self) -> Vec<Entry> {
        if let Some(front_end) = self.contents.front_end.as_deref() {
            return crate::jinja::outline::of(front_end);
        }
        let again = parse(&self.environment, self.names.clone(), &self.source, true);
        let mut of_clauses = self.clause_entries();
        let mut entries = Vec::new();
        for entry in again.ok().and_then(|again| again.contents.outline).unwrap_or_default() {
            if matches!(entry.event, Event::Body | Event::Close) {
                entries.extend(of_clauses.remove(&entry.span.start).unwrap_or_default());
            }
            entries.push(entry);
        }
        entries
    }

    /// What low-level tags read and set, by the start of each clause. Only their code knows for sure, so whatever they
    /// compile may be missing, and a closing `as name` is taken to set that name.
    /// What the lexer gave as the contents of the tag at `span`.
    pub fn tag_contents(&self, span: Span) -> &str {
        inside(&self.source[span.start..span.end], self.environment.options.whitespace_control).contents
    }

    fn clause_entries(&self) -> HashMap<usize, Vec<Entry>> {
        let mut found: HashMap<usize, Vec<Entry>> = HashMap::new();
        let mut add = |event, name: &str, span: Span| {
            found.entry(span.start).or_default().push(Entry { event, names: vec![name.to_owned()], span });
        };
        for (expression, span) in self.expressions.borrow().iter() {
            for (event, name) in expression.events() {
                add(if event == Event::Read { Event::Test } else { event }, name, *span);
            }
        }
        for &(span, _) in self.contents.custom_uses.iter().flat_map(|used| &used.clauses) {
            if let [.., "as", name] = split_words(self.tag_contents(span))[..] {
                add(Event::Write, name, span);
            }
        }
        found
    }
}

/// The starts of what was meant as a tag, but is text since it does not end on its line. Each span ends with that line.
/// `raw_ends` has the end of each custom tag whose body is not parsed.
pub fn broken_tags(source: &str, lexing: Lexing, raw_ends: &HashMap<String, String>) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut hidden_until: Option<String> = None;
    let last_comment_end = memmem::rfind(source.as_bytes(), b"#}");
    for token in tokenize(source, lexing) {
        match (token.kind, &hidden_until) {
            (TokenKind::Block, Some(end)) if token.contents == end => hidden_until = None,
            (TokenKind::Block, None) if token.name() == "comment" => hidden_until = Some("endcomment".into()),
            (TokenKind::Block, None) if token.name() == "verbatim" => {
                hidden_until = Some(format!("end{}", token.contents));
            }
            (TokenKind::Block, None) => hidden_until = raw_ends.get(token.name()).cloned(),
            (TokenKind::Text, None) => spans.extend(broken_in(token, last_comment_end)),
            _ => {}
        }
    }
    spans
}

fn broken_in(text: Token<'_>, last_comment_end: Option<usize>) -> impl Iterator<Item = Span> {
    let mut line_end = 0;
    memchr_iter(b'{', text.contents.as_bytes()).filter_map(move |at| {
        let (start, rest) = (text.span.start + at, &text.contents[at..]);
        let after_dash = || rest[2..].strip_prefix("- ").unwrap_or(&rest[2..]);
        let is_meant = at >= line_end
            && match rest.as_bytes().get(1) {
                Some(b'%') => after_dash().trim_start_matches(is_space).starts_with(char::is_alphabetic),
                Some(b'{') => looks_like_variable(after_dash()),
                Some(b'#') => rest[2..].starts_with(is_space) && last_comment_end.is_some_and(|end| end > start),
                _ => false,
            };
        is_meant.then(|| {
            line_end = at + rest.find('\n').unwrap_or(rest.len());
            Span { start, end: text.span.start + line_end }
        })
    })
}

/// Tells `{{ user.name|title` from the braces of a script, such as `{{ a: 1 }`.
fn looks_like_variable(inside: &str) -> bool {
    let inside = inside.trim_start_matches(is_space);
    let after = inside.trim_start_matches(|c| is_word(c) || c == '.');
    after.len() < inside.len() && after.trim_start_matches(is_space).starts_with(['|', '}'])
}
