use super::{arguments::words_of, prelude::*};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words = words_of(token);
    if words.is_empty() || words.contains(&"as") {
        return Err(SyntaxError::usage("vite \"src/main.ts\" [\"another entry\"…]"));
    }
    let entries = words.iter().map(|word| parser.expression(word)).collect::<Parsed<Vec<_>>>()?;
    compiled(move |c| {
        let entries = List::of(entries.iter().map(|entry| c.plain_expression(entry, Missing::Invalid)));
        let html = c.variable("csp_nonce", false);
        js!(c, "{html}=$viteTags(r,{entries},{html});");
        c.output_markup(html);
    })
}
