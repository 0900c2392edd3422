use super::prelude::*;

pub fn parse(_: &mut Parser, _: Token) -> ParsedTag {
    compiled(|c| {
        if c.options().debug {
            let text = c.var();
            c.lend_locals(|c| js!(c, "{text}=$describeScope(r);"));
            c.output_markup(text);
        }
    })
}
