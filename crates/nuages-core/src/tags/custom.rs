//! Tags that are JS functions.

use std::rc::Rc;

use super::{
    arguments::{Arguments, words_of},
    include::call_template,
    markup,
    parameters::{self, Slot},
    prelude::*,
};
use crate::{
    compile::{Object, Variables},
    library::{Markup, ScriptTag, ScriptTagKind},
    syntax::{CustomUse, Node, NodeKind, TokenKind},
};

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>, declared: Rc<ScriptTag>) -> ParsedTag {
    let words = words_of(token);
    let (words, target) = match &declared.kind {
        ScriptTagKind::Custom { middles, end } => {
            return parse_clauses(parser, token, &declared, middles, end.as_deref());
        }
        ScriptTagKind::Inclusion => {
            parser.record(Event::RendersForScript, &[itoa::Buffer::new().format(declared.index)]);
            (&words[..], None)
        }
        _ => split_target(&words),
    };
    let arguments = Arguments::parse_attributes(parser, words)?;
    let slots = parameters::bind(token.name(), &declared, &arguments)?;
    let body = match &declared.kind {
        ScriptTagKind::Block { end } if declared.is_raw => {
            let end = skip_to(parser, &[end])?;
            Some(Content::Raw(parser.source()[token.span.end..end.span.start].to_owned()))
        }
        ScriptTagKind::Block { end } => Some(Content::Parsed(parser.body(&[end])?.0)),
        _ => None,
    };
    let site = matches!(declared.kind, ScriptTagKind::Inclusion).then(|| parser.new_site());
    let target = target.map(|name| parser.target(name));
    if declared.takes_context {
        parser.expose_context();
    }
    let call = Call { declared, arguments, slots, body };
    compiled(move |c| {
        // Under `debug`, a breakpoint in the function has to show its true arguments.
        if let (Some(markup), None, false) = (&call.declared.markup, &target, c.options().debug) {
            return call.compile_markup(c, markup);
        }
        let value = call.compile(c, site.is_some());
        match (site, &target) {
            (Some(site), _) => render_inclusion(c, &call.declared, site, value),
            (None, Some(name)) => {
                js!(c, "if(typeof {value}===\"object\")$refusePending({value});");
                c.set(name, value);
            }
            (None, None) => c.output_text(value),
        }
    })
}

/// One use of a tag whose arguments the parser reads.
struct Call {
    declared: Rc<ScriptTag>,
    arguments: Arguments,
    slots: Vec<Slot>,
    body: Option<Content>,
}

enum Content {
    Parsed(Body),
    Raw(String),
}

impl Call {
    /// Calls the tag's function. The result `is_data` if a template is to be rendered with it.
    fn compile(&self, c: &mut Compiler, is_data: bool) -> Var {
        let mut arguments = self.values(c);
        match &self.body {
            Some(Content::Parsed(body)) => {
                // A body of text alone needs no rendering.
                let text = match &body.nodes[..] {
                    [Node { kind: NodeKind::Text, span }] => {
                        Quoted(&c.template().source[span.start..span.end]).to_string()
                    }
                    _ => c.capture(|c| c.body(body)).to_string(),
                };
                arguments.insert(0, format!("new $SafeString({text})"));
            }
            Some(Content::Raw(source)) => arguments.insert(0, Quoted(source).to_string()),
            None => {}
        }
        c.check_deadline();
        let tag = c.script(self.declared.index);
        let (function, arguments, value) = (c.constant(format!("{tag}.run")), arguments.join(","), c.var());
        let finish = |c: &mut Compiler| {
            c.settle(value);
            if is_data && !c.expands() {
                js!(c, "{value}=$ownData({value});");
            } else if is_data {
                js!(c, "if({value}?.constructor!==Object||{value}.then!==undefined){value}=$ownData({value});");
            }
        };
        if self.declared.takes_context {
            let holder = c.this_template();
            // The function may return its context as the data, which is copied while that still holds the locals.
            c.lend_locals(|c| {
                js!(c, "{value}={tag}.callWithContext(r,{holder},[{arguments}]);");
                finish(c);
            });
        } else {
            js!(c, "{value}={function}({arguments});");
            finish(c);
        }
        value
    }

    fn compile_markup(&self, c: &mut Compiler, markup: &Markup) {
        let mut used = markup::Use { index: self.declared.index, markup, arguments: self.values(c) };
        match &self.body {
            Some(Content::Parsed(body)) => return used.compile_around(c, body),
            Some(Content::Raw(source)) => used.arguments.insert(0, Quoted(source).to_string()),
            None => {}
        }
        used.compile(c);
    }

    /// Evaluates the arguments in the template's order, and gives them in the function's.
    fn values(&self, c: &mut Compiler) -> Vec<String> {
        let Arguments { positional, keywords } = &self.arguments;
        let positional: Vec<_> = positional.iter().map(|value| value_for_js(c, value, Missing::Invalid)).collect();
        let keyword = |(_, value): &(String, Expression)| {
            let is_attribute = self.declared.takes_attributes && value.as_path().is_some();
            value_for_js(c, value, if is_attribute { Missing::None } else { Missing::Invalid })
        };
        let named: Vec<_> = keywords.iter().map(keyword).collect();
        let fill = |slot: &Slot| match slot {
            Slot::Absent => "undefined".into(),
            Slot::Positional(at) => positional[*at].clone(),
            Slot::Keyword(at) => named[*at].clone(),
            Slot::Array(range) => List::of(&positional[range.clone()]).to_string(),
            Slot::Object(places) => Object::of(places.iter().map(|&at| (&keywords[at].0, &named[at]))).to_string(),
        };
        self.slots.iter().map(fill).collect()
    }
}

/// A JS expression for an argument, as a tag's function gets it.
fn value_for_js(c: &mut Compiler, expression: &Expression, missing: Missing) -> String {
    if let Some(text) = expression.as_text() {
        return Quoted(text).to_string();
    }
    let value = c.examined_expression(expression, missing);
    js!(
        c,
        "if(typeof {value}===\"object\"&&{value}!==null&&({value}.then!==undefined||{value} instanceof $WholeFloat))"
    );
    js!(c, "{value}=$plain({value});");
    value.to_string()
}

/// The template sees the tag's data and the CSRF token, and nothing else.
fn render_inclusion(c: &mut Compiler, declared: &ScriptTag, site: usize, data: Var) {
    const TOKEN: &str = "csrf_token";
    let token = |c: &mut Compiler| {
        let token = c.stored(TOKEN);
        c.assign(format!("{token}??$UNSET"))
    };
    if let Some(sighting) = c.inlinable_at(site).into_iter().find(|sighting| sighting.name.is_empty()) {
        let may_read_token = c
            .sighted_body(sighting)
            .is_some_and(|(template, body)| body.effects.calls > 0 || template.source.contains(TOKEN));
        let optional = may_read_token.then(|| (TOKEN, token(c)));
        return c.inline(sighting, site, &[], Variables::Own(Some(data), optional.as_slice()));
    }
    let (finder, tag) = (c.site(site), c.script(declared.index));
    let template = c.assign(format!("{finder}.findFixed(r,{tag}.template)"));
    c.settle(template);
    let scope = format!("$inclusionScope({data},{})", token(c));
    call_template(c, site, template, Some(&scope), &[]);
}

/// Goes past what stands before the first tag named in `ends`, without parsing it. Gives that tag.
fn skip_to<'s>(parser: &mut Parser<'s>, ends: &[&str]) -> Parsed<Token<'s>> {
    while let Some(token) = parser.next_token() {
        if token.kind == TokenKind::Block && ends.contains(&token.name()) {
            return Ok(token);
        }
    }
    Err(parser.unclosed(ends))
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
        // The end is a clause too, so that JS can tell where the last body stops.
        Some(end) if declared.is_raw => {
            clauses.push((token.span, None));
            while clauses.len() == 1 || token.name() != end {
                token = skip_to(parser, &ends)?;
                clauses.push((token.span, None));
            }
        }
        Some(end) => {
            while clauses.is_empty() || token.name() != end {
                parser.record(Event::MaybeBody, &[]);
                let (body, next) = parser.body(&ends)?;
                clauses.push((token.span, Some(parser.contents.parts.len())));
                parser.contents.parts.push(Rc::new(body));
                token = next;
            }
        }
    }
    parser.contents.custom_uses[index].clauses = clauses;
    parser.expose_context();
    compiled(move |c| {
        let (template, text) = (c.this_template(), c.var());
        c.check_deadline();
        c.lend_locals(|c| {
            js!(c, "{text}={template}.customTags[{index}](r);");
            c.settle(text);
        });
        c.output_markup(text);
    })
}
