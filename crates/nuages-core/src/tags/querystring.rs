use super::{
    arguments::{Arguments, words_of},
    prelude::*,
};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words = words_of(token);
    let (words, target) = split_target(&words);
    let arguments = Arguments::parse(parser, words)?;
    let target = target.map(|name| parser.target(name));
    compiled(move |c| {
        let arguments = arguments.compile(c);
        let query = c.assign(format!("$querystring(r,{arguments})"));
        c.settle(query);
        deliver(c, query, target.as_deref());
    })
}
