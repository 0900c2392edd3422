use std::rc::Rc;

use super::prelude::*;
use crate::{
    library::{Library, TagRef},
    syntax::NameKind,
};

/// The built-in libraries that Django lacks. Their tags give way to a user's of the same name.
const BEYOND_DJANGO: [&str; 2] = ["components", "vite"];

/// Nothing if it is unknown and the parse goes on.
fn library<'s>(parser: &mut Parser<'s>, name: &str) -> Parsed<Option<&'s Library>> {
    let libraries = &parser.environment().libraries;
    if !libraries.contains_key(name) {
        parser.unknown_name(NameKind::Library, name, true, |_| {
            let known: Vec<&str> = libraries.keys().map(String::as_str).collect();
            SyntaxError::new(format!("Unknown library '{name}'. The engine has: {}.", known.join(", ")))
                .suggesting(name, known)
        })?;
    }
    Ok(libraries.get(name).map(Rc::as_ref))
}

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words: Vec<&str> = split(token.contents).skip(1).collect();
    if let [_, .., "from", label] = words[..] {
        let Some(source) = library(parser, label)? else { return compiled(|_| {}) };
        for &name in &words[..words.len() - 2] {
            let (tag, filter) = (source.tags.get(name), source.filters.get(name));
            if tag.is_none() && filter.is_none() {
                let known = source.tags.keys().chain(source.filters.keys()).map(String::as_str);
                let message = format!("The library '{label}' has no tag or filter '{name}'.");
                parser.fault(SyntaxError::new(message).suggesting(name, known))?;
            }
            let loaded = Rc::make_mut(&mut parser.contents.loaded);
            loaded.tags.extend(tag.map(|tag| (name.to_owned(), tag.clone())));
            loaded.filters.extend(filter.map(|filter| (name.to_owned(), filter.clone())));
        }
    } else {
        for label in words {
            let Library { mut tags, filters } = library(parser, label)?.cloned().unwrap_or_default();
            if BEYOND_DJANGO.contains(&label) {
                let (environment, loaded) = (parser.environment(), &parser.contents.loaded);
                let is_users = |tag: Option<&TagRef>| matches!(tag, Some(TagRef::Script(_)));
                tags.retain(|name, tag| is_users(Some(tag)) || !is_users(environment.find_tag(loaded, name).as_ref()));
            }
            let loaded = Rc::make_mut(&mut parser.contents.loaded);
            loaded.tags.extend(tags);
            loaded.filters.extend(filters);
        }
    }
    compiled(|_| {})
}
