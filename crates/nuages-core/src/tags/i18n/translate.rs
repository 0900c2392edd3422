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
    compiled(move |c| {
        let context = message_context(c, context.as_ref());
        if let (Some(text), true, None) = (message.as_text(), translates, &target) {
            let text = c.assign(format!("$translateLiteral(r,{},{context})", Quoted(&text.replace('%', "%%"))));
            return c.output_markup(text);
        }
        let text = c.expression_with(&message, Missing::Invalid, |c, value| {
            if translates {
                js!(c, "{value}=$translate(r,{value},{context});");
            }
        });
        js!(c, "{text}=$renderedMessage(r,{text});");
        deliver(c, text, target.as_deref());
    })
}

pub fn message_context(c: &mut Compiler, context: Option<&Expression>) -> String {
    context.map_or("null".into(), |context| c.plain_expression(context, Missing::Invalid).to_string())
}
