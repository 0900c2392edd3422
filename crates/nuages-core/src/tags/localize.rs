use super::{arguments::parse_switch, prelude::*};

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    parse_switch(parser, token, "withLocalization")
}
