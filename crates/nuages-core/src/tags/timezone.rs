use super::{
    arguments::{parse_getter, parse_switch, words_of},
    prelude::*,
};

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let [zone] = words_of(token)[..] else { return Err(SyntaxError::usage("timezone \"Area/City\"")) };
    let zone = parser.expression(zone)?;
    let (body, _) = parser.body(&["endtimezone"])?;
    compiled(move |c| {
        let zone = c.plain_expression(&zone, Missing::Invalid);
        c.with_settings(format!("$inZone(r,{zone})"), |c| c.body(&body));
    })
}

pub fn parse_localtime<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    parse_switch(parser, token, "withLocalTime")
}

pub fn parse_current(parser: &mut Parser, token: Token) -> ParsedTag {
    parse_getter(parser, token, "r.settings.zone.name")
}
