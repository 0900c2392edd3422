use super::{
    arguments::{Arguments, words_of},
    prelude::*,
};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words = words_of(token);
    let (words, target) = split_target(&words);
    let Arguments { mut positional, mut keywords } = Arguments::parse(parser, words)?;
    if words.len() > 1 || keywords.iter().any(|(name, _)| name != "media") {
        return Err(SyntaxError::usage("csp_nonce_attr [media]"));
    }
    let media = positional.pop().or(keywords.pop().map(|(_, value)| value));
    let target = target.map(|name| parser.target(name));
    compiled(move |c| {
        let media = media.as_ref().map_or("null".into(), |media| c.expression(media, Missing::Invalid).to_string());
        let nonce = c.variable("csp_nonce", false);
        js!(c, "{nonce}=$nonceAttribute({nonce},{media});");
        deliver(c, nonce, target.as_deref());
    })
}
