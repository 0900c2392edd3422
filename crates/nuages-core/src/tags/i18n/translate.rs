use super::message::{ask, context_of};
use crate::{
    syntax::{Literal, Operand, words::unquote},
    tags::{
        arguments::{once, words_of},
        prelude::*,
    },
};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let usage = || SyntaxError::usage(&format!("{} \"text\" [noop] [context \"text\"] [as name]", token.name()));
    let mut words = words_of(token).into_iter();
    let mut message = parser.expression(words.next().ok_or_else(usage)?)?;
    if let Operand::Literal(Literal::Text(text)) = &mut message.operand {
        // Django reads this literal's escapes twice.
        *text = unquote(&format!("'{text}'"));
    }
    let (mut seen, mut context, mut target) = (Vec::new(), None, None);
    while let Some(option) = words.next() {
        once(&mut seen, option)?;
        match option {
            "noop" => {}
            "context" => {
                let word = words.next().filter(|word| !matches!(*word, "as" | "noop")).ok_or_else(usage)?;
                context = Some(parser.expression(word)?);
            }
            "as" => target = Some(parser.target(words.next().ok_or_else(usage)?)),
            _ => return Err(usage()),
        }
    }
    let translates = !seen.contains(&"noop") && !matches!(message.operand, Operand::Translated(_));
    let literal = match &message.operand {
        Operand::Literal(Literal::Text(text)) if translates => Some(text.replace('%', "%%")),
        _ => None,
    };
    let question = literal.as_ref().and_then(|text| ask(parser, &["message", text], context.as_ref()));
    compiled(move |c| {
        let known = question.as_ref().and_then(|question| c.translation(question)?.first());
        let is_bare = literal.is_some() && message.filters.is_empty();
        if let (Some(text), true, None) = (known, is_bare, &target) {
            return c.text(&text.replace("%%", "%"));
        }
        let context = context_of(c, context.as_ref());
        if is_bare {
            let text = match (known, &literal) {
                (Some(text), _) => c.constant(format!("$safe({})", Quoted(&text.replace("%%", "%")))),
                (None, text) => format!("$translateLiteral(r,{},{context})", Quoted(text.as_deref().unwrap_or(""))),
            };
            let text = c.assign(text);
            return deliver(c, text, target.as_deref());
        }
        let text = c.expression_with(&message, Missing::Invalid, |c, value| match (known, &literal) {
            (Some(text), _) => {
                let text = c.constant(format!("$safe({})", Quoted(text)));
                js!(c, "{value}={text};");
            }
            (None, Some(text)) => js!(c, "{value}=$safe($message(r,{},{context}));", Quoted(text)),
            (None, None) if translates => js!(c, "{value}=$translate(r,{value},{context});"),
            (None, None) => {}
        });
        js!(c, "{text}=$renderedMessage(r,{text});");
        deliver(c, text, target.as_deref());
    })
}
