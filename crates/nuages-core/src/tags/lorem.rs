use super::{arguments::words_of, prelude::*};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let mut words = words_of(token);
    let is_random = words.pop_if(|word| *word == "random").is_some();
    let unit = words.pop_if(|word| matches!(*word, "w" | "p" | "b")).unwrap_or("b");
    let count = parser.expression(words.pop().unwrap_or("1"))?;
    if !words.is_empty() {
        return Err(SyntaxError::usage("lorem [count] [w|p|b] [random]"));
    }
    let method = format!("{unit}{}", if is_random { "r" } else { "" });
    compiled(move |c| {
        let text = c.expression(&count, Missing::Invalid);
        js!(c, "{text}=$lorem(r,{text},{});", Quoted(&method));
        c.output_markup(text);
    })
}
