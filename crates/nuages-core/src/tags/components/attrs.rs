use super::arguments::{self, Evaluated, Item};
use crate::{
    compile::Argument,
    tags::{arguments::words_of, prelude::*},
};

/// Whether the template has had an `attrs` outside its partials.
#[derive(Default)]
pub struct AttrsSeen(pub bool);

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let mut items = arguments::parse(parser, &words_of(token))?;
    items.retain(|item| !matches!(item, Item::Attributes));
    items.push(Item::Attributes);
    let is_in_partial = parser.outer_tags().any(|outer| outer == "partialdef");
    parser.memory::<AttrsSeen>().0 |= !is_in_partial;
    parser.record(Event::Tolerates, &[]);
    compiled(move |c| {
        c.charge_later(4);
        match arguments::evaluate(c, &items) {
            Evaluated::Known(attributes) => write_known(c, &attributes),
            unknown => {
                let text = c.assign(format!("$attributesText(r,$componentCall(r,{}))", unknown.code()));
                c.settle(text);
                c.output_markup(text);
            }
        }
    })
}

fn write_known(c: &mut Compiler, attributes: &[Argument]) {
    // Until an attribute is sure to have been written, this says whether one has.
    let mut is_started = Some(c.assign("false"));
    for (index, Argument { name, value, text }) in attributes.iter().enumerate() {
        let separate = |c: &mut Compiler| match is_started {
            None => c.text(" "),
            Some(is_started) => {
                if index > 0 {
                    c.branch(format!("if({is_started})"), |c| c.text(" "));
                }
                js!(c, "{is_started}=true;");
            }
        };
        if let Some(text) = text {
            separate(c);
            c.text(&format!("{name}=\"{}\"", text.replace('"', "&quot;")));
            is_started = None;
            continue;
        }
        let write_string = |c: &mut Compiler| {
            separate(c);
            c.text(&format!("{name}=\""));
            c.output_string(*value);
            c.text("\"");
        };
        c.either(format!("typeof {value}===\"string\"&&r.settings.autoescape"), write_string, |c| {
            let text = c.assign(format!("$attributeText(r,{},{value})", Quoted(name)));
            c.settle(text);
            let is_first = is_started.map_or("false".into(), |is_started| format!("!{is_started}"));
            js!(c, "if({text}!==\"\"){{if(!({is_first})){text}=\" \"+{text};");
            is_started.into_iter().for_each(|is_started| js!(c, "{is_started}=true"));
            js!(c, "}}");
            c.output_markup(text);
        });
        c.check_room_if_due();
    }
}
