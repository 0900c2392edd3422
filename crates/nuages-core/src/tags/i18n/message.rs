//! Messages whose translation the engine gives before the render, so that it compiles to text and steps.

use crate::{syntax::Question, tags::prelude::*};

/// A piece of a message in Python's `%(name)s` form.
#[derive(Debug, PartialEq)]
pub enum Piece<'m> {
    Text(&'m str),
    Placeholder(&'m str),
}

/// The pieces of a message, unless it has a conversion that only the runtime knows.
pub fn pieces_of(mut message: &str) -> Option<Vec<Piece<'_>>> {
    let mut pieces = Vec::new();
    while let Some((text, rest)) = message.split_once('%') {
        pieces.push(Piece::Text(text));
        message = match rest.strip_prefix('%') {
            Some(rest) => {
                pieces.push(Piece::Text("%"));
                rest
            }
            None => {
                let (name, rest) = rest.strip_prefix('(')?.split_once(')').filter(|(name, _)| !name.contains('('))?;
                pieces.push(Piece::Placeholder(name));
                rest.strip_prefix('s')?
            }
        };
    }
    pieces.push(Piece::Text(message));
    Some(pieces)
}

/// Asks for a message, or for the forms of a plural one, unless its context is known only in the render.
pub fn ask(parser: &mut Parser, words: &[&str], context: Option<&Expression>) -> Option<Question> {
    let context = context.map_or(Some(""), Expression::as_text)?;
    Some(parser.ask(&[words, &[context]].concat()))
}

pub fn context_of(c: &mut Compiler, context: Option<&Expression>) -> String {
    context.map_or("null".into(), |context| c.plain_expression(context, Missing::Invalid).to_string())
}

#[cfg(test)]
mod tests {
    use super::{Piece::*, pieces_of};

    #[test]
    fn only_plain_placeholders_are_split() {
        assert_eq!(pieces_of("a%(n)s%%").unwrap(), [Text("a"), Placeholder("n"), Text(""), Text("%"), Text("")]);
        for message in ["%s", "%(n)d", "%(n)5s", "%(a(b))s", "%(n", "100%"] {
            assert_eq!(pieces_of(message), None, "{message}");
        }
    }
}
