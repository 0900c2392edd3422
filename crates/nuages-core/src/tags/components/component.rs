use super::{
    arguments::{self, Evaluated, Item},
    slot::{OpenComponents, Slot},
};
use crate::{
    compile::{DEFAULT_SLOT, Fill, fills_code},
    tags::{prelude::*, relative_name::template_name},
};

struct Component {
    name: Expression,
    items: Vec<Item>,
    slots: Vec<Slot>,
    site: usize,
}

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let open = token.contents.strip_suffix('/');
    let (words, is_closed) = (split_words(open.unwrap_or(token.contents)), open.is_some());
    let [_, name, rest @ ..] = &words[..] else {
        return Err(SyntaxError::usage("component \"name\" [name=value…] [/]"));
    };
    if let Some(word) = rest.iter().find(|word| matches!(**word, "with" | "only" | "as")) {
        let message = format!("A component takes no '{word}'. Give its arguments as name=value: it sees only those.");
        return Err(SyntaxError::new(message));
    }
    let name = template_name(parser, name, Event::Renders)?;
    let items = arguments::parse(parser, rest)?;
    let mut passed = vec!["slot", "slots", "csrf_token"];
    for item in &items {
        match item {
            Item::Named(name, value) => {
                passed.push(name);
                value.iter().flat_map(Expression::as_path).for_each(|path| parser.record(Event::Alias, &[name, path]));
            }
            _ => parser.record(Event::PassesUnknown, &[]),
        }
    }
    parser.record(Event::Passes, &passed);
    parser.record(Event::Isolates, &[]);
    let site = parser.new_site();
    let slots = if is_closed { Vec::new() } else { parse_slots(parser)? };
    let tag = Component { name, items, slots, site };
    compiled(move |c| tag.compile(c))
}

fn parse_slots(parser: &mut Parser) -> Parsed<Vec<Slot>> {
    parser.memory::<OpenComponents>().0.push(Vec::new());
    parser.record(Event::MaybeBody, &[]);
    let parsed = parser.body(&["endcomponent"]);
    let mut slots = parser.memory::<OpenComponents>().0.pop().unwrap_or_default();
    let (mut body, _) = parsed.map_err(|mut error| {
        if error.span.is_none() && error.message.contains("never closed") {
            error.message += " One with no content ends in a slash: {% component \"name\" / %}.";
        }
        error
    })?;
    body.nodes.retain(|node| slots.binary_search_by_key(&node.span.start, |slot| slot.start).is_err());
    if !Slot::content(parser, &body).is_empty() {
        parser.record(Event::Fills, &["slot"]);
        slots.push(Slot::new(parser, DEFAULT_SLOT, 0, body, None));
    }
    Ok(slots)
}

impl Component {
    fn compile(&self, c: &mut Compiler) {
        let text = c.known_text(&self.name);
        let name = c.plain_expression(&self.name, Missing::Invalid);
        let arguments = arguments::evaluate(c, &self.items);
        let fills: Vec<_> = self.slots.iter().map(|slot| slot.fill(c)).collect();
        let seen = c.inlinable_at(self.site);
        let (Evaluated::Known(known), false) = (&arguments, seen.is_empty()) else {
            return self.call(c, name, &arguments, &fills);
        };
        let inline_or_call = |c: &mut Compiler, sighting| {
            if !c.inline_component(sighting, self.site, known, &fills) {
                self.call(c, name, &arguments, &fills);
            }
        };
        if let Some(sighting) = seen.iter().find(|sighting| Some(&sighting.name) == text.as_ref()) {
            return inline_or_call(c, sighting);
        }
        js!(c, "if(typeof {name}===\"object\"){name}=$plain({name});");
        c.choice(|c, label| {
            for sighting in seen.iter().filter(|_| text.is_none()) {
                c.alternative(
                    label,
                    |_| format!("{name}==={}", Quoted(&sighting.name)),
                    |c| inline_or_call(c, sighting),
                );
            }
            self.call(c, name, &arguments, &fills);
        });
    }

    fn call(&self, c: &mut Compiler, name: Var, arguments: &Evaluated, fills: &[Fill]) {
        let (site, token) = (c.site(self.site), c.stored("csrf_token"));
        let template = c.assign(format!("{site}.find(r,{name})"));
        c.settle(template);
        let (call, token) = (c.assign(format!("$componentCall(r,{})", arguments.code())), c.assign(token));
        let enter = |c: &mut Compiler, slots: String| {
            // A slot that fails inside a condition leaves its layer open.
            let (route, layers) = (c.route(Some(self.site)), c.assign("s.layers"));
            let leave = format!("r.leave();s.popTo({layers})");
            c.branch("try", |c| {
                c.call(format!("$enterComponent(r,{template},{call},{slots},{token},{route})"), &leave);
            });
            js!(c, "catch(e){{throw $atCaller(e,{call})}}");
        };
        if fills.is_empty() {
            return enter(c, "$NO_SLOTS".into());
        }
        let holder = c.this_template();
        c.lend_locals(|c| enter(c, format!("$slotsOf(r,{holder},s,r.frame,r.settings,{})", fills_code(fills))));
    }
}
