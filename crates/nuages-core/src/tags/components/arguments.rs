//! The arguments of `component` and of `attrs`: `name=value`, a bare `name`, `...attrs` and `...object`.

use std::collections::HashSet;

use crate::{
    compile::{Argument, arguments_code},
    syntax::words::split_attribute,
    tags::prelude::*,
};

/// Past this many, the render merges them, which takes linear time.
const MOST_MERGED: usize = 64;

pub enum Item {
    /// With no value, it is `True`.
    Named(String, Option<Expression>),
    /// The undeclared arguments of the component that the tag stands in.
    Attributes,
    Spread(Expression),
}

pub fn parse(parser: &mut Parser, words: &[&str]) -> Parsed<Vec<Item>> {
    let mut names = HashSet::new();
    let mut item = |word: &str| {
        match word.strip_prefix("...") {
            Some("attrs") => return Ok(Item::Attributes),
            Some(object) => return Ok(Item::Spread(parser.expression(object)?)),
            None => {}
        }
        let bare = format!("{word}=_");
        let (name, value) = match (split_attribute(word), split_attribute(&bare)) {
            (Some((name, value)), _) => (name, Some(parser.expression(value)?)),
            (None, Some((name, "_"))) if !name.contains('.') => (name, None),
            _ => return Err(SyntaxError::new(format!("Expected name=value, a bare name or ...object, not '{word}'."))),
        };
        if !names.insert(name.to_owned()) {
            return Err(SyntaxError::new(format!("The argument '{name}' is given twice.")));
        }
        Ok(Item::Named(name.to_owned(), value))
    };
    words.iter().map(|word| item(word)).collect()
}

pub enum Evaluated {
    /// Each name stands once.
    Known(Vec<Argument>),
    /// The arguments of `$componentCall`, which merges them.
    Unknown(String),
}

impl Evaluated {
    pub fn code(&self) -> String {
        match self {
            Evaluated::Known(arguments) => arguments_code(arguments).to_string(),
            Evaluated::Unknown(code) => code.clone(),
        }
    }
}

fn named(c: &mut Compiler, name: &str, expression: Option<&Expression>) -> Argument {
    let text = expression.and_then(Expression::as_text).map(str::to_owned);
    let value = match expression.map(|expression| (expression, expression.as_path())) {
        None => c.assign("true"),
        Some((_, Some(path))) => c.lookup(path, c.options().strict),
        Some((expression, None)) => c.expression(expression, Missing::Invalid),
    };
    let text = text.or_else(|| c.known_text(expression?)).filter(|_| c.inlines());
    Argument { name: name.to_owned(), value, text }
}

/// A later argument takes the place of an earlier one of its name, but a class is added to it.
pub fn merge(c: &mut Compiler, into: &mut Vec<Argument>, later: Argument) {
    let Some(earlier) = into.iter_mut().find(|earlier| earlier.name == later.name) else { return into.push(later) };
    if later.name != "class" {
        return *earlier = later;
    }
    let is_word = |text: &&String| !text.is_empty();
    let plain = earlier.text.clone().filter(|text| is_word(&text) && !text.contains(['"', '&', '\'', '<', '>']));
    earlier.text =
        earlier.text.as_ref().filter(is_word).zip(later.text.as_ref().filter(is_word)).map(|(a, b)| format!("{a} {b}"));
    let (value, call) = (later.value, format!("$joinClasses({},{})", earlier.value, later.value));
    let joined = match (&earlier.text, plain) {
        (Some(text), _) => c.constant(format!("$safe({})", Quoted(text))),
        (None, Some(plain)) => {
            let is_short = format!("typeof {value}===\"string\"&&{value}!==\"\"&&{value}.length<=256");
            format!("{is_short}?{}+{value}:{call}", Quoted(&format!("{plain} ")))
        }
        (None, None) => call,
    };
    earlier.value = c.assign(joined);
}

pub fn evaluate(c: &mut Compiler, items: &[Item]) -> Evaluated {
    let mut pieces = Vec::new();
    let mut known = Some(Vec::new());
    for item in items {
        let arguments = match (item, c.component()) {
            (Item::Named(name, expression), _) => vec![named(c, name, expression.as_ref())],
            (Item::Attributes, Some(call)) => call.attributes().cloned().collect(),
            (Item::Attributes, None) => {
                pieces.push(format!("null,{}", c.component_code()));
                known = None;
                continue;
            }
            (Item::Spread(object), _) => {
                pieces.push(format!("null,{}", c.expression(object, Missing::None)));
                known = None;
                continue;
            }
        };
        pieces.extend(arguments.iter().map(|argument| format!("{},{}", Quoted(&argument.name), argument.value)));
        known.iter_mut().for_each(|known| known.extend(arguments.iter().cloned()));
    }
    match known.filter(|known| known.len() <= MOST_MERGED) {
        Some(known) => {
            let mut merged = Vec::new();
            known.into_iter().for_each(|argument| merge(c, &mut merged, argument));
            Evaluated::Known(merged)
        }
        None => Evaluated::Unknown(List::of(pieces).to_string()),
    }
}
