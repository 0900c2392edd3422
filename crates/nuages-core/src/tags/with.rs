use super::{arguments::words_of, prelude::*};

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let words = words_of(token);
    let mut rest = &words[..];
    let values = parser.keywords(&mut rest, true)?;
    if values.is_empty() {
        return Err(SyntaxError::new("This tag is written {% with name=value… %}, with no spaces around '='."));
    }
    if let Some(word) = rest.first() {
        return Err(SyntaxError::new(format!("Expected name=value, not '{word}'.")));
    }
    let names: Vec<&str> = values.iter().map(|(name, _)| name.as_str()).collect();
    let (body, _) = parser.body_binding(&names, &["endwith"])?;
    compiled(move |c| {
        let values = c.keywords(&values);
        c.with_names(&values, &body.effects, |c| c.body(&body));
    })
}
