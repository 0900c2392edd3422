use super::prelude::*;
use crate::python::text::strip;

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let filters = strip(&token.contents[token.name().len()..]);
    if filters.is_empty() {
        return Err(SyntaxError::usage("filter name|name…"));
    }
    parser.record(Event::Body, &["var"]);
    let chain = parser.expression(&format!("var|{filters}"))?;
    parser.record(Event::EndBody, &[]);
    if let Some(name) =
        chain.filters.iter().map(|used| used.filter.name()).find(|&name| matches!(name, "escape" | "safe"))
    {
        return Err(SyntaxError::new(format!("'{name}' cannot be used in {{% filter %}}. Use {{% autoescape %}}.")));
    }
    let (body, _) = parser.body(&["endfilter"])?;
    compiled(move |c| {
        let text = c.capture(|c| c.body(&body));
        js!(c, "{text}=$safe({text});");
        c.with_names(&[("var", text)], &Effects::default(), |c| {
            let result = c.expression(&chain, Missing::Invalid);
            js!(c, "{text}=$markup({result});");
        });
        c.output_markup(text);
    })
}
