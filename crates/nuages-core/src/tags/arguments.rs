//! Argument forms that several tags share.

use std::collections::HashSet;

use super::prelude::*;
use crate::syntax::words::{split_attribute, split_keyword};

/// The arguments of a tag that works like a function call.
#[derive(Default)]
pub struct Arguments {
    pub positional: Vec<Expression>,
    pub keywords: Vec<(String, Expression)>,
}

impl Arguments {
    pub fn parse(parser: &mut Parser, words: &[&str]) -> Parsed<Self> {
        Self::parse_with(parser, words, split_keyword)
    }

    /// Like `parse`, but a keyword may be named as an HTML attribute is.
    pub fn parse_attributes(parser: &mut Parser, words: &[&str]) -> Parsed<Self> {
        Self::parse_with(parser, words, split_attribute)
    }

    fn parse_with(parser: &mut Parser, words: &[&str], split: fn(&str) -> Option<(&str, &str)>) -> Parsed<Self> {
        let mut arguments = Self::default();
        let mut names = HashSet::new();
        for word in words {
            match split(word) {
                Some((name, _)) if !names.insert(name) => {
                    return Err(SyntaxError::new(format!("The argument '{name}' is given twice.")));
                }
                Some((name, value)) => arguments.keywords.push((name.to_owned(), parser.expression(value)?)),
                None if names.is_empty() => arguments.positional.push(parser.expression(word)?),
                None => {
                    return Err(SyntaxError::new(format!("'{word}' has no name, so it must come before name=value.")));
                }
            }
        }
        Ok(arguments)
    }

    /// The positional values, and those of the keywords.
    pub fn compile(&self, c: &mut Compiler) -> (Vec<Var>, Vec<Var>) {
        let positional = self.positional.iter().map(|value| c.plain_expression(value, Missing::Invalid)).collect();
        (positional, self.keywords.iter().map(|(_, value)| c.plain_expression(value, Missing::Invalid)).collect())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.keywords.iter().map(|(name, _)| name.as_str())
    }
}

/// The words after a tag's name.
pub fn words_of<'s>(token: Token<'s>) -> Vec<&'s str> {
    split_words(token.contents).split_off(1)
}

/// Parses `{% tag [on|off] %}…{% endtag %}`, for a tag that sets one of the render's flags.
pub fn parse_switch<'s>(parser: &mut Parser<'s>, token: Token<'s>, setter: &'static str) -> ParsedTag {
    let name = token.name();
    let is_on = match words_of(token)[..] {
        [] | ["on"] => true,
        ["off"] => false,
        _ => return Err(SyntaxError::new(format!("'{name}' takes 'on' or 'off'."))),
    };
    let (body, _) = parser.body(&[&format!("end{name}")])?;
    compiled(move |c| c.with_settings(format!("r.settings.{setter}({is_on})"), |c| c.body(&body)))
}

/// Parses `{% tag as name %}`, for a tag that stores the JS expression `value`.
pub fn parse_getter(parser: &mut Parser, token: Token, value: &'static str) -> ParsedTag {
    let [_, "as", name] = split(token.contents).collect::<Vec<_>>()[..] else {
        return Err(SyntaxError::usage(&format!("{} as name", token.name())));
    };
    let name = parser.target(name);
    compiled(move |c| {
        let value = c.assign(value);
        c.set(&name, value);
    })
}

/// Refuses an option that was seen before.
pub fn once<'s>(seen: &mut Vec<&'s str>, option: &'s str) -> Parsed<()> {
    if seen.contains(&option) {
        return Err(SyntaxError::new(format!("The option '{option}' is given twice.")));
    }
    seen.push(option);
    Ok(())
}
