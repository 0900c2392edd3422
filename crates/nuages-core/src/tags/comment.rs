use super::prelude::*;
use crate::syntax::TokenKind;

pub fn parse(parser: &mut Parser, _: Token) -> ParsedTag {
    while let Some(token) = parser.next_token() {
        if token.kind == TokenKind::Block && token.contents == "endcomment" {
            return compiled(|_| {});
        }
    }
    Err(parser.unclosed(&["endcomment"]))
}
