use super::prelude::*;

pub fn parse(parser: &mut Parser, _: Token) -> ParsedTag {
    let (body, _) = parser.body(&["endspaceless"])?;
    compiled(move |c| {
        let text = c.capture(|c| c.body(&body));
        js!(c, "{text}=$spaceless(r,{text});");
        c.output_markup(text);
    })
}
