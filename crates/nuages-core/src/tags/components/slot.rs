use std::rc::Rc;

use crate::{
    compile::{DEFAULT_SLOT, Fill},
    python::text::{is_word, strip},
    syntax::{Node, NodeKind},
    tags::{arguments::words_of, block::check_end_name, condition::Condition, prelude::*},
};

/// The named slots of each `component` that is being parsed.
#[derive(Default)]
pub struct OpenComponents(pub Vec<Vec<Slot>>);

pub struct Slot {
    name: String,
    /// Where its tag starts.
    pub start: usize,
    part: usize,
    condition: Option<Condition>,
    /// Its only content, which may be a slot that it hands on.
    handed_on: Option<Expression>,
}

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let (name, condition) = match words_of(token)[..] {
        [name] => (name, None),
        [name, "if", ref condition @ ..] => (name, Some(Condition::parse(parser, condition)?)),
        _ => return Err(SyntaxError::usage("slot name [if condition]")),
    };
    if !name.chars().all(is_word) || name.starts_with('_') || name == DEFAULT_SLOT {
        let message = format!("{name} cannot name a slot. Write a word with no quotes, other than '{DEFAULT_SLOT}'.");
        return Err(SyntaxError::new(message));
    }
    let stands_in_component = parser.outer_tags().last() == Some("component");
    let Some(siblings) = parser.memory::<OpenComponents>().0.last().filter(|_| stands_in_component) else {
        let mut message = "{% slot %} must stand directly inside {% component %}. ".to_owned();
        message +=
            &format!("To fill it only sometimes, write {{% slot {name} if … %}}; to print it, {{{{ slots.{name} }}}}.");
        return Err(SyntaxError::new(message));
    };
    if siblings.len() >= 1000 || siblings.iter().any(|sibling| sibling.name == name) {
        return Err(SyntaxError::new(format!("This component already has the slot '{name}', or too many.")));
    }
    parser.record(Event::Fills, &[&format!("slots.{name}")]);
    parser.record(Event::MaybeBody, &[]);
    let (body, end) = parser.body(&["endslot"])?;
    check_end_name(end, name)?;
    let slot = Slot::new(parser, name, token.span.start, body, condition);
    parser.memory::<OpenComponents>().0.last_mut().expect("the component is still open").push(slot);
    compiled(|_| {})
}

impl Slot {
    /// The nodes of a body that are more than white space.
    pub fn content<'b>(parser: &Parser, body: &'b Body) -> Vec<&'b Node> {
        let is_space = |node: &Node| {
            matches!(node.kind, NodeKind::Text) && strip(&parser.source()[node.span.start..node.span.end]).is_empty()
        };
        body.nodes.iter().filter(|node| !is_space(node)).collect()
    }

    pub fn new(parser: &mut Parser, name: &str, start: usize, body: Body, condition: Option<Condition>) -> Self {
        let handed_on = match Self::content(parser, &body)[..] {
            [Node { kind: NodeKind::Output(expression), .. }] => Some(expression.clone()),
            _ => None,
        };
        parser.contents.parts.push(Rc::new(body));
        Self { name: name.to_owned(), start, part: parser.contents.parts.len() - 1, condition, handed_on }
    }

    /// Finds out whether the slot is given. One that only hands another on is given if that one is.
    pub fn fill(&self, c: &mut Compiler) -> Fill {
        let test = match (&self.condition, &self.handed_on) {
            (Some(condition), _) => Some(condition.compile(c)),
            (None, Some(expression)) => c.slot_is_given(expression, |_| "true".into()),
            (None, None) => None,
        };
        let is_given = test.filter(|test| test != "true").map(|test| c.assign(test));
        Fill { name: self.name.clone(), part: self.part, is_given }
    }
}
