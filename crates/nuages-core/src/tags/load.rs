use std::rc::Rc;

use super::prelude::*;
use crate::library::{Environment, Library};

fn library<'e>(environment: &'e Environment, name: &str) -> Parsed<&'e Library> {
    environment.libraries.get(name).map(Rc::as_ref).ok_or_else(|| {
        let known: Vec<&str> = environment.libraries.keys().map(String::as_str).collect();
        SyntaxError::new(format!("Unknown library '{name}'. The engine has: {}.", known.join(", ")))
            .suggesting(name, known)
    })
}

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let environment = parser.environment();
    let loaded = Rc::make_mut(&mut parser.contents.loaded);
    let words: Vec<&str> = split(token.contents).skip(1).collect();
    if let [_, .., "from", label] = words[..] {
        let source = library(environment, label)?;
        for &name in &words[..words.len() - 2] {
            let (tag, filter) = (source.tags.get(name), source.filters.get(name));
            if tag.is_none() && filter.is_none() {
                let known = source.tags.keys().chain(source.filters.keys()).map(String::as_str);
                let message = format!("The library '{label}' has no tag or filter '{name}'.");
                return Err(SyntaxError::new(message).suggesting(name, known));
            }
            loaded.tags.extend(tag.map(|tag| (name.to_owned(), tag.clone())));
            loaded.filters.extend(filter.map(|filter| (name.to_owned(), filter.clone())));
        }
    } else {
        for label in words {
            let Library { tags, filters } = library(environment, label)?.clone();
            loaded.tags.extend(tags);
            loaded.filters.extend(filters);
        }
    }
    compiled(|_| {})
}
