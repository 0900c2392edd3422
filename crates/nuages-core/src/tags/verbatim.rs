use super::prelude::*;

/// The lexer has already turned what is inside into text.
pub fn parse(parser: &mut Parser, _: Token) -> ParsedTag {
    let (body, _) = parser.body(&["endverbatim"])?;
    compiled(move |c| c.body(&body))
}
