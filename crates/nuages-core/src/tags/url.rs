use super::{
    arguments::{Arguments, words_of},
    prelude::*,
};
use crate::syntax::words::split_keyword;

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words = words_of(token);
    let [route, rest @ ..] = &words[..] else {
        return Err(SyntaxError::usage("url \"route\" [arguments…] [as name]"));
    };
    let route = parser.expression(route)?;
    let (rest, target) = split_target(rest);
    let mut arguments = Arguments::default();
    for word in rest {
        match split_keyword(word) {
            Some((name, value)) => arguments.keywords.push((name.to_owned(), parser.expression(value)?)),
            None => arguments.positional.push(parser.expression(word)?),
        }
    }
    let target = target.map(|name| parser.target(name));
    compiled(move |c| {
        let arguments = arguments.compile(c);
        let url = c.plain_expression(&route, Missing::Invalid);
        js!(c, "{url}=$url(r,{url},{arguments},{});", target.is_some());
        deliver(c, url, target.as_deref());
    })
}
