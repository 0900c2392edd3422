use super::{arguments::words_of, prelude::*};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words = words_of(token);
    if words.is_empty() {
        return Err(SyntaxError::usage("firstof value… [as name]"));
    }
    let (words, target) = split_target(&words);
    parser.record(Event::Tolerates, &[]);
    let candidates = words.iter().map(|word| parser.tested_expression(word)).collect::<Parsed<Vec<_>>>()?;
    let target = target.map(|name| parser.target(name));
    compiled(move |c| {
        let first = c.assign("\"\"");
        c.choice(|c, label| {
            for candidate in &candidates {
                let value = c.examined_expression(candidate, Missing::Tested);
                c.alternative(label, |c| c.truth(value), |c| js!(c, "{first}={value};"));
            }
        });
        if target.is_some() {
            c.print_ahead(first);
            js!(c, "if({first}!==\"\"){first}=$rendered(r,{first});");
        }
        deliver(c, first, target.as_deref());
    })
}
