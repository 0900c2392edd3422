use super::{arguments::words_of, prelude::*};

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let [timeout, name, ref rest @ ..] = words_of(token)[..] else {
        return Err(SyntaxError::usage("cache seconds name [values…] [using=\"store\"]"));
    };
    let store = rest.last().and_then(|word| word.strip_prefix("using="));
    let timeout = parser.expression(timeout)?;
    let name = name.to_owned();
    let vary_on = parser.expressions(&rest[..rest.len() - usize::from(store.is_some())])?;
    let store = store.map(|store| parser.expression(store)).transpose()?;
    let (body, _) = parser.body(&["endcache"])?;
    compiled(move |c| {
        let timeout = c.expression(&timeout, Missing::Invalid);
        let store =
            store.as_ref().map_or("undefined".into(), |store| c.expression(store, Missing::Invalid).to_string());
        let vary_on = c.expressions(&vary_on, Missing::Invalid);
        let fragment = c.assign(format!("$fragment(r,{timeout},{},{vary_on},{store})", Quoted(&name)));
        c.settle(fragment);
        let text = c.assign(format!("{fragment}.get()"));
        c.settle(text);
        c.branch(format!("if({text}===undefined)"), |c| {
            let rendered = c.capture(|c| c.body(&body));
            js!(c, "{text}={fragment}.set({rendered});");
            c.settle(text);
        });
        c.output_markup(text);
    })
}
