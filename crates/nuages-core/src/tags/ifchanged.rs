use super::{arguments::words_of, prelude::*};

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let watched = parser.expressions(&words_of(token))?;
    let (body, end) = parser.body(&["else", "endifchanged"])?;
    let otherwise = if end.contents == "else" { Some(parser.body(&["endifchanged"])?.0) } else { None };
    let state = parser.new_state();
    compiled(move |c| {
        let key = c.state_key(state);
        let changed = c.var();
        let compare = |c: &mut Compiler, value: String| {
            let forloop = c.stored("forloop");
            js!(c, "{changed}=$hasChanged(r,{forloop},{key},{value});");
            c.settle(changed);
        };
        if watched.is_empty() {
            // Django renders the body a second time if it has changed to nothing.
            c.forget_texts();
            let (pass, text) = (c.var(), c.var());
            c.branch(format!("for({pass}=0;;{pass}++)"), |c| {
                let rendered = c.capture(|c| c.body(&body));
                js!(c, "{text}={rendered};if({pass}===1)break;");
                compare(c, text.to_string());
                js!(c, "if(!{changed}||{text}!==\"\")break;r.charge({});", 1 + body.effects.nodes);
            });
            c.branch(format!("if({changed})"), |c| c.output_markup(text));
        } else {
            let values = c.expressions(&watched, Missing::None);
            compare(c, values.to_string());
            c.branch(format!("if({changed})"), |c| c.body(&body));
        }
        if let Some(otherwise) = &otherwise {
            c.branch("else", |c| c.body(otherwise));
        }
    })
}
