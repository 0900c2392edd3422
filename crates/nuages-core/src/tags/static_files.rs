use super::{arguments::words_of, prelude::*};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words = words_of(token);
    let usage = || SyntaxError::usage("static \"path\" [as name]");
    let path = parser.expression(words.first().ok_or_else(usage)?)?;
    let target = split_target(&words).1.map(|_| words.get(2).ok_or_else(usage)).transpose()?;
    let target = target.map(|name| parser.target(name));
    compiled(move |c| {
        let url = c.plain_expression(&path, Missing::Invalid);
        js!(c, "{url}=$staticUrl(r,{url});");
        c.settle(url);
        if target.is_some() {
            js!(c, "{url}=$rendered(r,{url});");
        }
        deliver(c, url, target.as_deref());
    })
}

pub fn parse_prefix(parser: &mut Parser, token: Token) -> ParsedTag {
    let target = match split(token.contents).collect::<Vec<_>>()[..] {
        [_] => None,
        [_, "as", name, ..] => Some(parser.target(name)),
        _ => return Err(SyntaxError::usage(&format!("{} [as name]", token.name()))),
    };
    let option = if token.name() == "get_media_prefix" { "mediaUrl" } else { "staticUrl" };
    compiled(move |c| {
        let prefix = c.assign(format!("r.config.{option}"));
        deliver_markup(c, prefix, target.as_deref());
    })
}
