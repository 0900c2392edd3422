use super::{arguments::words_of, prelude::*};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words = words_of(token);
    let (numbers, target) = if words.len() == 3 { (&words[..], None) } else { split_target(&words) };
    if numbers.len() != 3 {
        return Err(SyntaxError::usage("widthratio value maximum width [as name]"));
    }
    let numbers = parser.expressions(numbers)?;
    let target = target.map(|name| parser.target(name));
    compiled(move |c| {
        let write = |c: &mut Compiler| {
            let numbers = c.expressions(&numbers, Missing::Invalid);
            let width = c.assign(format!("$widthRatio({numbers})"));
            deliver_markup(c, width, target.as_deref());
        };
        if c.options().strict {
            return write(c);
        }
        c.branch("try", write);
        js!(c, "catch(e){{$passMissing(e)}}");
    })
}
