use std::collections::HashSet;

use super::attrs::AttrsSeen;
use crate::{
    python::text::is_word,
    syntax::words::split_keyword,
    tags::{arguments::words_of, prelude::*},
};

struct Prop {
    name: String,
    /// Without one, it is required.
    default: Option<Expression>,
}

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    if let Some(outer) = parser.outer_tags().find(|outer| !matches!(*outer, "partialdef" | "block" | "extends")) {
        return Err(SyntaxError::new(format!("{{% props %}} cannot stand inside {{% {outer} %}}. Put it at the top.")));
    }
    if parser.outer_tags().last() == Some("extends") {
        return Err(SyntaxError::new(
            "Only blocks render after {% extends %}. Put {% props %} in a block, or in the parent.",
        ));
    }
    if parser.memory::<AttrsSeen>().0 && parser.outer_tags().all(|outer| outer != "partialdef") {
        return Err(SyntaxError::new(
            "{% props %} must come before {% attrs %}, which prints what it does not declare.",
        ));
    }
    parser.record(Event::MayLack, &["slot", "slots"]);
    let (mut props, mut names) = (Vec::new(), HashSet::new());
    for word in words_of(token) {
        let (name, default) = split_keyword(word).map_or((word, None), |(name, default)| (name, Some(default)));
        if !name.chars().all(is_word) || matches!(name, "slot" | "slots") {
            return Err(SyntaxError::new(format!("'{word}' cannot declare a prop. Write name or name=default.")));
        }
        if !names.insert(name) {
            return Err(SyntaxError::new(format!("The prop '{name}' is declared twice.")));
        }
        let default = default.map(|default| parser.expression(default)).transpose()?;
        parser.record(if default.is_some() { Event::Defaults } else { Event::Requires }, &[name]);
        if default.is_some() {
            parser.may_set(name);
        }
        props.push(Prop { name: name.to_owned(), default });
    }
    compiled(move |c| if c.own_component().is_some() { compile_inlined(c, &props) } else { compile(c, &props) })
}

fn set_default(c: &mut Compiler, name: &str, default: &Expression) {
    let value = c.expression(default, Missing::Invalid);
    c.set(name, value);
}

fn compile_inlined(c: &mut Compiler, props: &[Prop]) {
    let Some(call) = c.own_component() else { return };
    call.declared.extend(props.iter().map(|prop| prop.name.clone()));
    let (arguments, place) = (call.arguments.clone(), call.place);
    c.publish_component();
    for Prop { name, default } in props {
        match (arguments.iter().find(|argument| argument.name == *name), default) {
            (None, None) => {
                let (template, given) =
                    (c.this_template(), List::of(arguments.iter().map(|given| Quoted(&given.name))));
                js!(c, "at={place};throw $missingProp({template},{},{given});", Quoted(name));
            }
            (None, Some(default)) => {
                let text = c.known_text(default);
                set_default(c, name, default);
                c.note_text(name, text);
            }
            (Some(argument), Some(default)) if argument.text.is_none() => {
                c.branch(format!("if({}===undefined)", argument.value), |c| set_default(c, name, default));
            }
            (Some(_), _) => {}
        }
    }
}

/// A template that is rendered or included, and so is no component, takes its props from the variables.
fn compile(c: &mut Compiler, props: &[Prop]) {
    let names = c.constant(List::of(props.iter().map(|prop| Quoted(&prop.name))).to_string());
    let call = c.assign(if c.is_own_frame() { format!("$declareProps(r,{names})") } else { "undefined".into() });
    for Prop { name, default } in props {
        let (key, variable) = (Quoted(name), c.stored(name));
        let is_absent = |own: String| format!("if({call}===undefined?{variable}===undefined:{own})");
        match default {
            Some(default) => {
                let is_absent = is_absent(format!("{call}.arguments.get({key})===undefined"));
                c.branch(is_absent, |c| set_default(c, name, default));
            }
            None => {
                let (is_absent, template) = (is_absent(format!("!{call}.arguments.has({key})")), c.this_template());
                js!(c, "{is_absent}$refuseCall({template},{key},{call});");
            }
        }
    }
}
