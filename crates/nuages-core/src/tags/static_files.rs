use super::{arguments::words_of, prelude::*};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words = words_of(token);
    let usage = || SyntaxError::usage("static \"path\" [as name]");
    let path = parser.expression(words.first().ok_or_else(usage)?)?;
    if let Some(path) = path.as_text() {
        parser.record(Event::StaticFile, &[path]);
    }
    let target = split_target(&words).1.map(|_| words.get(2).ok_or_else(usage)).transpose()?;
    let target = target.map(|name| parser.target(name));
    let question = path.as_text().map(|path| parser.ask(&["static", path]));
    compiled(move |c| {
        c.charge_later(8);
        let url = match question.as_ref().and_then(|question| c.answer(question)) {
            // Whether special characters are escaped is known only in the render.
            Some([url]) if target.is_none() && !url.contains(['&', '\'', '"', '<', '>']) => return c.text(url),
            Some([url]) => c.assign(Quoted(url)),
            _ => {
                let path = c.plain_expression(&path, Missing::Invalid);
                c.assign(format!("$staticUrl(r,{path})"))
            }
        };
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
