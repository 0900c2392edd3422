use super::prelude::*;

pub fn parse(_: &mut Parser, _: Token) -> ParsedTag {
    compiled(|c| {
        let token = c.variable("csrf_token", false);
        js!(c, "{token}=$csrfInput({token});");
        c.output_markup(token);
    })
}
