use std::{collections::HashMap, rc::Rc};

use super::{arguments::words_of, prelude::*};

/// `{% cycle name %}` repeats a cycle's code, so the values that all such repeats add are bounded.
const MOST_REPEATED_BYTES: usize = 4 << 20;

struct Cycle {
    values: Vec<Expression>,
    name: Option<String>,
    silent: bool,
    state: usize,
    source_length: usize,
}

#[derive(Default)]
struct Cycles {
    named: HashMap<String, Rc<Cycle>>,
    last: Option<Rc<Cycle>>,
    repeated_bytes: usize,
}

fn named(parser: &mut Parser, name: &str) -> Parsed<Rc<Cycle>> {
    let known = &parser.memory::<Cycles>().named;
    known.get(name).cloned().ok_or_else(|| {
        SyntaxError::new(format!("No cycle named '{name}' comes before this tag."))
            .suggesting(name, known.keys().map(String::as_str))
    })
}

fn repeat(parser: &mut Parser, name: &str) -> Parsed<Rc<Cycle>> {
    let cycle = named(parser, name)?;
    let repeated = &mut parser.memory::<Cycles>().repeated_bytes;
    *repeated += cycle.source_length;
    if *repeated > MOST_REPEATED_BYTES {
        let message = "The template repeats long cycles too often";
        return Err(SyntaxError { limit: Some("templateSize"), ..SyntaxError::new(message) });
    }
    parser.effects.keeps_state = true;
    parser.target(name);
    Ok(cycle)
}

fn define(parser: &mut Parser, token: Token, words: &[&str]) -> Parsed<Rc<Cycle>> {
    let (values, name, silent) = match *words {
        [_, .., "as", name, "silent"] => (&words[..words.len() - 3], Some(name), true),
        [_, .., "as", _, flag] => {
            return Err(SyntaxError::new(format!("Only 'silent' may follow a cycle's name, not '{flag}'.")));
        }
        [_, _, .., "as", name] => (&words[..words.len() - 2], Some(name), false),
        _ => (words, None, false),
    };
    let values = parser.expressions(values)?;
    let name = name.map(|name| parser.target(name));
    let cycle = Rc::new(Cycle { values, name, silent, state: parser.new_state(), source_length: token.contents.len() });
    let cycles = parser.memory::<Cycles>();
    cycles.named.extend(cycle.name.clone().map(|name| (name, cycle.clone())));
    cycles.last = Some(cycle.clone());
    Ok(cycle)
}

fn quoted(values: &[Expression]) -> Option<Vec<&str>> {
    values.iter().map(Expression::as_text).collect()
}

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let cycle = match &words_of(token)[..] {
        [] => return Err(SyntaxError::usage("cycle value value… [as name [silent]]")),
        [name] => repeat(parser, name)?,
        words => define(parser, token, words)?,
    };
    compiled(move |c| {
        let key = c.state_key(cycle.state);
        if let (None, 2..=4, Some(texts)) = (&cycle.name, cycle.values.len(), quoted(&cycle.values)) {
            let turn = c.assign(format!("$nextTurn(r,{key},{})", texts.len()));
            return c.choice(|c, label| {
                for (index, text) in texts.iter().enumerate().skip(1) {
                    c.alternative(label, |_| format!("{turn}==={index}"), |c| c.text(text));
                }
                c.text(texts[0]);
            });
        }
        let chosen = c.var();
        c.branch(format!("switch($nextTurn(r,{key},{}))", cycle.values.len()), |c| {
            for (index, value) in cycle.values.iter().enumerate() {
                js!(c, "case {index}:");
                let value = c.expression(value, Missing::Invalid);
                js!(c, "{chosen}={value};break;");
            }
        });
        if let Some(name) = &cycle.name {
            c.rebind(name, chosen);
        }
        if !cycle.silent {
            c.output(chosen);
        }
    })
}

pub fn parse_reset(parser: &mut Parser, token: Token) -> ParsedTag {
    let cycle = match words_of(token)[..] {
        [] => {
            parser.memory::<Cycles>().last.clone().ok_or_else(|| SyntaxError::new("No cycle comes before this tag."))?
        }
        [name] => named(parser, name)?,
        _ => return Err(SyntaxError::usage("resetcycle [name]")),
    };
    parser.effects.keeps_state = true;
    compiled(move |c| {
        let key = c.state_key(cycle.state);
        js!(c, "r.frame.state.delete({key});");
    })
}
