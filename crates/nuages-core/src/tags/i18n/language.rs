use crate::tags::{arguments::words_of, prelude::*};

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let [code] = words_of(token)[..] else { return Err(SyntaxError::usage("language \"code\"")) };
    let code = parser.expression(code)?;
    let (body, _) = parser.body(&["endlanguage"])?;
    compiled(move |c| {
        let code = c.plain_expression(&code, Missing::Invalid);
        c.with_language(format!("$inLanguage(r,{code})"), |c| c.body(&body));
    })
}

pub fn parse_info(parser: &mut Parser, token: Token, helper: &'static str) -> ParsedTag {
    let ["for", subject, "as", name] = words_of(token)[..] else {
        return Err(SyntaxError::usage(&format!("{} for value as name", token.name())));
    };
    let subject = parser.expression(subject)?;
    let name = parser.target(name);
    compiled(move |c| {
        let info = c.plain_expression(&subject, Missing::Invalid);
        js!(c, "{info}={helper}(r,{info});");
        c.set(&name, info);
    })
}
