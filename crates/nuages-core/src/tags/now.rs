use super::{arguments::words_of, prelude::*};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words = words_of(token);
    let ([quoted], target) = split_target(&words) else { return Err(SyntaxError::usage("now \"format\" [as name]")) };
    // Django drops the first and last character, whatever they are, and reads no escapes.
    let mut format = quoted.chars();
    format.next();
    format.next_back();
    let format = format.as_str().to_owned();
    let target = target.map(|name| parser.target(name));
    compiled(move |c| {
        let text = c.assign(format!("$now(r,{})", Quoted(&format)));
        deliver_markup(c, text, target.as_deref());
    })
}
