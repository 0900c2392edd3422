use std::{collections::HashSet, rc::Rc};

use super::prelude::*;
use crate::syntax::Section;

#[derive(Default)]
struct BlockNames(HashSet<String>);

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let [_, name] = split(token.contents).collect::<Vec<_>>()[..] else {
        return Err(SyntaxError::usage("block name"));
    };
    if !parser.memory::<BlockNames>().0.insert(name.to_owned()) {
        return Err(SyntaxError::new(format!("The template already has a block named '{name}'.")));
    }
    parser.record(Event::DefinesBlock, &[name]);
    let (body, end) = parser.body_binding(&["block"], &["endblock"])?;
    check_end_name(end, name)?;
    parser.effects.inherits = true;
    parser.effects.calls += 1;
    let index = parser.contents.blocks.len();
    parser.contents.blocks.push(Section { name: name.to_owned(), body: Rc::new(body) });
    compiled(move |c| c.block(index))
}

/// An end tag may repeat the name of what it ends.
pub fn check_end_name(end: Token, name: &str) -> Parsed<()> {
    let tag = end.name();
    if end.contents == tag || end.contents == format!("{tag} {name}") {
        return Ok(());
    }
    Err(SyntaxError::new(format!("'{name}' is open here: expected {{% {tag} %}} or {{% {tag} {name} %}}."))
        .at(end.span))
}
