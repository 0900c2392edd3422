use super::translate::message_context;
use crate::{
    python::text::{is_space, strip},
    syntax::TokenKind,
    tags::{
        arguments::{once, words_of},
        prelude::*,
    },
};

#[derive(Default)]
struct BlockTranslate {
    values: Vec<(String, Expression)>,
    count: Option<(String, Expression)>,
    context: Option<Expression>,
    target: Option<String>,
    singular: String,
    plural: String,
    /// The names in `{{ }}`, which are plain keys of the context.
    placeholders: Vec<String>,
}

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let mut tag = BlockTranslate::default();
    let words = words_of(token);
    let (mut rest, mut seen, mut target) = (&words[..], Vec::new(), None);
    while let Some(&option) = rest.split_off_first() {
        once(&mut seen, option)?;
        let needs = |what: &str| SyntaxError::new(format!("'{option}' needs {what} after it."));
        match option {
            "with" => {
                tag.values = parser.keywords(&mut rest, true)?;
                tag.values.first().ok_or_else(|| needs("at least one name=value"))?;
            }
            "count" => {
                let [count] = parser.keywords(&mut rest, true)?.try_into().map_err(|_| needs("one name=value"))?;
                tag.count = Some(count);
            }
            "context" => tag.context = Some(parser.expression(rest.split_off_first().ok_or_else(|| needs("a text"))?)?),
            "asvar" => target = Some(*rest.split_off_first().ok_or_else(|| needs("a name"))?),
            "trimmed" => {}
            _ => {
                let error = SyntaxError::new(format!("'{}' has no option '{option}'.", token.name()));
                return Err(error.suggesting(option, ["with", "count", "context", "asvar", "trimmed"]));
            }
        }
    }
    let end = format!("end{}", token.name());
    let bound: Vec<&str> = tag.values.iter().chain(&tag.count).map(|(name, _)| name.as_str()).collect();
    parser.record(Event::Body, &bound);
    tag.singular = message(parser, if tag.count.is_some() { "plural" } else { &end }, &mut tag.placeholders)?;
    if tag.count.is_some() {
        tag.plural = message(parser, &end, &mut tag.placeholders)?;
    }
    parser.record(Event::EndBody, &[]);
    if seen.contains(&"trimmed") {
        (tag.singular, tag.plural) = (trim_whitespace(&tag.singular), trim_whitespace(&tag.plural));
    }
    tag.placeholders.sort_unstable();
    tag.placeholders.dedup();
    tag.target = target.map(|name| parser.target(name));
    compiled(move |c| tag.compile(c))
}

/// Reads up to the tag `end`, as a message id in Python's `%(name)s` form.
fn message(parser: &mut Parser, end: &str, placeholders: &mut Vec<String>) -> Parsed<String> {
    let mut message = String::new();
    loop {
        let token = parser.next_token().ok_or_else(|| parser.unclosed(&[end]))?;
        match token.kind {
            TokenKind::Text => message += &token.contents.replace('%', "%%"),
            TokenKind::Variable => {
                message += &format!("%({})s", token.contents);
                parser.record(Event::Read, &[token.contents]);
                placeholders.push(token.contents.to_owned());
            }
            _ if token.contents == end => return Ok(message),
            _ => {
                let message = format!("Only text and variables can stand in a translation: expected {{% {end} %}}.");
                return Err(SyntaxError::new(message).at(token.span));
            }
        }
    }
}

/// Strips a message, and turns each line break, with the space around it, into one space.
pub fn trim_whitespace(message: &str) -> String {
    let lines = strip(message).split('\n').map(|line| line.trim_matches(is_space));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

impl BlockTranslate {
    fn compile(&self, c: &mut Compiler) {
        let context = message_context(c, self.context.as_ref());
        let text = c.var();
        let no_effects = Effects::default();
        let values = c.keywords(&self.values);
        c.with_names(&values, &no_effects, |c| {
            let count = c.keywords(self.count.as_slice());
            c.with_names(&count, &no_effects, |c| {
                let values = List::of(self.placeholders.iter().map(|name| {
                    let value = c.variable(name, c.options().strict);
                    c.settle_within(value);
                    format!("[{},{value}===undefined?{}:{value}]", Quoted(name), Quoted(&c.invalid_text(name)))
                }));
                js!(c, "{text}=$translateBlock(r,{context},{values},{}", Quoted(&self.singular));
                if let [(_, count)] = count[..] {
                    js!(c, ",{},{count}", Quoted(&self.plural));
                }
                js!(c, ");");
            });
        });
        if self.target.is_some() {
            js!(c, "{text}=$safe({text});");
        }
        deliver_markup(c, text, self.target.as_deref());
    }
}
