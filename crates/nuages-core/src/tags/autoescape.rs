use super::{arguments::parse_switch, prelude::*};

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    if split(token.contents).count() != 2 {
        return Err(SyntaxError::new("'autoescape' takes 'on' or 'off'."));
    }
    parse_switch(parser, token, "withAutoescape")
}
