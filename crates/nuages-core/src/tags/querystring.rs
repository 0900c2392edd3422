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
        let (sources, values) = arguments.compile(c);
        let names = c.constant(List::of(arguments.names().map(Quoted)).to_string());
        let query = c.assign(format!("$querystring(r,{},{names},{})", List::of(sources), List::of(values)));
        c.settle(query);
        deliver(c, query, target.as_deref());
    })
}
