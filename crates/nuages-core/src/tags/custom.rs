//! Tags that are JS functions.

use std::rc::Rc;

use super::{
    arguments::{Arguments, words_of},
    include::call_template,
    prelude::*,
};
use crate::{
    library::{ScriptTag, ScriptTagKind},
    syntax::CustomUse,
};

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>, declared: Rc<ScriptTag>) -> ParsedTag {
    parser.record(Event::Script, &[itoa::Buffer::new().format(declared.index)]);
    let words = words_of(token);
    let (words, target) = match &declared.kind {
        ScriptTagKind::Custom { middles, end } => {
            return parse_clauses(parser, token, &declared, middles, end.as_deref());
        }
        ScriptTagKind::Inclusion => (&words[..], None),
        _ => split_target(&words),
    };
    let arguments = Arguments::parse(parser, words)?;
    check_arguments(token.name(), &declared, &arguments)?;
    let body = if let ScriptTagKind::Block { end } = &declared.kind { Some(parser.body(&[end])?.0) } else { None };
    let site = matches!(declared.kind, ScriptTagKind::Inclusion).then(|| parser.new_site());
    let target = target.map(|name| parser.target(name));
    parser.effects.exposes_context |= declared.takes_context;
    compiled(move |c| {
        let (tag, holder) = (c.script(declared.index), c.this_template());
        let arguments = arguments.compile(c);
        let content = body.as_ref().map_or("undefined".into(), |body| c.capture(|c| c.body(body)).to_string());
        let value = c.assign(format!("{tag}.call(r,{holder},{arguments},{content})"));
        c.settle(value);
        if let Some(site) = site {
            let finder = c.site(site);
            let template = c.assign(format!("{finder}.find(r,{tag}.template)"));
            c.settle(template);
            let scope = format!("$inclusionScope({value},{})", c.stored("csrf_token"));
            return call_template(c, site, template, Some(&scope), &[]);
        }
        if target.is_none() {
            js!(c, "{value}=$text({value});");
        }
        deliver(c, value, target.as_deref());
    })
}

fn check_arguments(tag: &str, declared: &ScriptTag, arguments: &Arguments) -> Parsed<()> {
    let given = arguments.positional.len();
    let Some(parameters) = &declared.parameters else {
        // The keywords arrive together, as one more argument.
        if given + usize::from(!arguments.keywords.is_empty()) < declared.required {
            return Err(SyntaxError::new(format!("'{tag}' needs {} argument(s), and has {given}.", declared.required)));
        }
        return Ok(());
    };
    let Some(unfilled) = parameters.get(given..) else {
        return Err(SyntaxError::new(format!("'{tag}' takes at most {} argument(s), not {given}.", parameters.len())));
    };
    if let Some((name, _)) = arguments.keywords.iter().find(|(name, _)| !unfilled.contains(name)) {
        if parameters.contains(name) {
            return Err(SyntaxError::new(format!("The argument '{name}' is given twice.")));
        }
        let error = SyntaxError::new(format!("'{tag}' has no argument '{name}'."));
        return Err(error.suggesting(name, unfilled.iter().map(String::as_str)));
    }
    let mut needed = parameters.iter().take(declared.required).skip(given);
    match needed.find(|&parameter| arguments.keywords.iter().all(|(name, _)| name != parameter)) {
        Some(parameter) => Err(SyntaxError::new(format!("'{tag}' needs its argument '{parameter}'."))),
        None => Ok(()),
    }
}

/// Collects a low-level tag's clauses. Its JS function reads them once the whole template is parsed.
fn parse_clauses<'s>(
    parser: &mut Parser<'s>,
    mut token: Token<'s>,
    declared: &ScriptTag,
    middles: &[String],
    end: Option<&str>,
) -> ParsedTag {
    let index = parser.contents.custom_uses.len();
    let loaded = parser.contents.loaded.clone();
    parser.contents.custom_uses.push(CustomUse { tag: declared.index, clauses: Vec::new(), loaded });
    let ends: Vec<&str> = middles.iter().map(String::as_str).chain(end).collect();
    let mut clauses = Vec::new();
    match end {
        None => clauses.push((token.span, None)),
        Some(end) => {
            while clauses.is_empty() || token.name() != end {
                let (body, next) = parser.body(&ends)?;
                clauses.push((token.span, Some(parser.contents.parts.len())));
                parser.contents.parts.push(Rc::new(body));
                token = next;
            }
        }
    }
    parser.contents.custom_uses[index].clauses = clauses;
    parser.effects.exposes_context = true;
    compiled(move |c| {
        let template = c.this_template();
        let text = c.assign(format!("$customTag(r,{template},{index})"));
        c.settle(text);
        c.output_markup(text);
    })
}
