use std::rc::Rc;

use super::{arguments::words_of, block::check_end_name, prelude::*};
use crate::syntax::Section;

pub fn parse_definition<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let (name, is_inline) = match words_of(token)[..] {
        [name] => (name, false),
        [name, "inline"] => (name, true),
        _ => return Err(SyntaxError::usage("partialdef name [inline]")),
    };
    parser.record(Event::DefinesPartial, &[name]);
    if !is_inline {
        parser.record(Event::SkippedBody, &[]);
    }
    let (body, end) = parser.body(&["endpartialdef"])?;
    check_end_name(end, name)?;
    let contents = &mut parser.contents;
    if contents.partial_indexes.insert(name.to_owned(), contents.partials.len()).is_some() {
        return Err(SyntaxError::new(format!("The template already has a partial named '{name}'.")));
    }
    let index = contents.partials.len();
    contents.partials_write |= body.effects.exposes_context || !body.effects.written.is_empty();
    contents.partials.push(Section { name: name.to_owned(), body: Rc::new(body) });
    if !is_inline {
        return compiled(|_| {});
    }
    parser.effects.calls_partial = true;
    compiled(move |c| c.partial_in_place(index))
}

pub fn parse_call(parser: &mut Parser, token: Token) -> ParsedTag {
    let [name] = words_of(token)[..] else { return Err(SyntaxError::usage("partial name")) };
    parser.record(Event::RendersPartial, &[name]);
    parser.effects.calls_partial = true;
    parser.effects.calls += 1;
    let name = name.to_owned();
    compiled(move |c| match c.template().contents.partial_indexes.get(&name) {
        Some(&index) if c.inline_partial(index) => {}
        // The partial may be defined further down, and a call that never runs is no error.
        found => {
            let template = c.this_template();
            let partial = found.map_or(format!("$noPartial({template},{})", Quoted(&name)), usize::to_string);
            let enter = format!("$enterTemplate(r,{template}.partials[{partial}],r.scope,{})", c.route(None));
            c.lend_locals(|c| c.call(enter, "r.leave()"));
        }
    })
}
