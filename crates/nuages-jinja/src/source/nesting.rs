//! Bounds the depth of the tree. MiniJinja bounds brackets and blocks, but builds a chain of operators or of `elif`s
//! to any depth, and then walks it by recursion.

use std::ops::Range;

use minijinja::machinery::Token;

use super::tokens::{Tag, Tokens};
use super::{Parsed, SyntaxError};

const MAX_OPERATORS: usize = 300;
const MAX_BRANCHES: usize = 300;

const BLOCKS: [&str; 10] = ["autoescape", "block", "call", "filter", "for", "if", "macro", "set", "trans", "with"];
const OTHER_TAGS: [&str; 10] =
    ["break", "continue", "do", "elif", "else", "extends", "from", "import", "include", "raw"];

/// The name and the span of a block's opening tag.
pub type Open<'a> = (&'a str, Range<usize>);

/// Returns the innermost block that is left open, if any.
pub fn check<'a>(tokens: &Tokens<'a>) -> Parsed<Option<Open<'a>>> {
    check_operators(tokens)?;
    let mut open: Vec<(Open, usize)> = Vec::new();
    let mut branches = 0;
    for tag in (0..tokens.list.len()).filter_map(|index| tokens.tag_at(index)) {
        if opens_block(&tag) {
            open.push(((tag.name, tag.range()), branches));
        } else if tag.name == "elif" {
            branches += 1;
            if branches > MAX_BRANCHES {
                return Err(SyntaxError::new(format!("an if has more than {MAX_BRANCHES} branches"), tag.range()));
            }
        } else if let Some(closed) = tag.name.strip_prefix("end") {
            // After a mismatch the parser stops, so what follows does not matter.
            let Some((_, before)) = open.pop_if(|((name, _), _)| *name == closed) else { break };
            branches = before;
        }
    }
    Ok(open.pop().map(|(block, _)| block))
}

fn opens_block(tag: &Tag) -> bool {
    let assigns = || {
        let target = tag.words.iter().take_while(|(token, _)| !matches!(token, Token::Pipe));
        target.into_iter().any(|(token, _)| matches!(token, Token::Assign))
    };
    BLOCKS.contains(&tag.name) && !(tag.name == "set" && assigns())
}

/// The depth of an expression is at most its own operators plus the depth of its deepest bracket.
#[derive(Default)]
struct Level {
    operators: usize,
    deepest_bracket: usize,
    deepest_item: usize,
}

impl Level {
    fn depth(&self) -> usize {
        self.deepest_item.max(self.operators + self.deepest_bracket)
    }
}

fn check_operators(tokens: &Tokens) -> Parsed<()> {
    let (mut level, mut outer) = (Level::default(), Vec::<Level>::new());
    let mut operators_outside = 0;
    for (token, range) in &tokens.list {
        match token {
            Token::BlockStart | Token::VariableStart => (level, outer, operators_outside) = Default::default(),
            Token::ParenOpen | Token::BracketOpen | Token::BraceOpen => {
                level.operators += 1;
                operators_outside += level.operators;
                outer.push(std::mem::take(&mut level));
            }
            Token::ParenClose | Token::BracketClose | Token::BraceClose => {
                let depth = level.depth();
                level = outer.pop().unwrap_or_default();
                operators_outside -= level.operators;
                level.deepest_bracket = level.deepest_bracket.max(depth);
            }
            Token::Comma => level = Level { deepest_item: level.depth(), ..Level::default() },
            Token::Ident("and" | "or" | "not" | "if" | "is") => level.operators += 1,
            Token::Ident(_) | Token::Str(_) | Token::String(_) | Token::Int(_) | Token::Float(_) => {}
            Token::TemplateData(_) | Token::BlockEnd | Token::VariableEnd => {}
            _ => level.operators += 1,
        }
        if operators_outside + level.depth() > MAX_OPERATORS {
            let message = format!("an expression is nested more than {MAX_OPERATORS} deep");
            return Err(SyntaxError::new(message, range.clone()));
        }
    }
    Ok(())
}

/// Improves the parser's messages about tags, which do not say what was left open.
pub fn explain(message: &str, range: Range<usize>, unclosed: Option<Open>) -> Box<SyntaxError> {
    match (message.strip_prefix("unknown statement "), unclosed) {
        (Some(tag), Some((block, _))) if tag.starts_with("end") => {
            SyntaxError::new(format!("unexpected '{tag}'; the open '{block}' needs its 'end{block}'"), range)
        }
        (Some(tag), _) if tag.starts_with("end") || matches!(tag, "else" | "elif" | "pluralize") => {
            SyntaxError::new(format!("unexpected '{tag}': no open block takes it"), range)
        }
        (Some(tag), _) => {
            SyntaxError::unknown("tag", tag, BLOCKS.iter().chain(&OTHER_TAGS).map(ToString::to_string).collect(), range)
        }
        (None, Some((block, opened))) if message == "unexpected end of input, expected end of block" => {
            SyntaxError::new(format!("this '{block}' has no 'end{block}'"), opened)
        }
        _ => SyntaxError::new(message, range),
    }
}
