//! Matches the arguments of a custom tag with the parameters of its function. `ts/libraries/signature.ts` lists those.

use std::ops::Range;

use super::{arguments::Arguments, prelude::*};
use crate::library::ScriptTag;

/// What one parameter is given. The numbers count positional arguments, or keywords.
#[derive(Clone, Debug, PartialEq)]
pub enum Slot {
    Absent,
    Positional(usize),
    Keyword(usize),
    Array(Range<usize>),
    Object(Vec<usize>),
}

pub fn bind(tag: &str, declared: &ScriptTag, arguments: &Arguments) -> Parsed<Vec<Slot>> {
    let (given, keywords) = (arguments.positional.len(), arguments.names().collect::<Vec<_>>());
    if let Some(parameters) = &declared.parameters {
        let parameters: Vec<&str> = parameters.iter().map(String::as_str).collect();
        return bind_by_name(tag, &parameters, declared.required, given, &keywords);
    }
    let inferred: Vec<&str> = declared.inferred.iter().map(|name| name.trim_end_matches('=')).collect();
    if !keywords.is_empty() && inferred.get(given).is_some_and(|name| !name.is_empty()) {
        match keywords.iter().find(|name| !inferred[given..].contains(name)) {
            None => return bind_by_name(tag, &inferred, declared.required, given, &keywords),
            Some(name) if declared.inferred[given].ends_with('=') => {
                let error = SyntaxError::new(format!(
                    "'{tag}' has no free parameter '{name}', and its parameter '{}' takes no object of keywords. \
                     To name the parameters, give the tag the option params.",
                    inferred[given]
                ));
                return Err(error.suggesting(name, inferred[given..].iter().copied()));
            }
            Some(_) => {}
        }
    }
    // The keywords arrive together, as one more argument.
    let together = (!keywords.is_empty()).then(|| Slot::Object((0..keywords.len()).collect()));
    let slots: Vec<Slot> = (0..given).map(Slot::Positional).chain(together).collect();
    if slots.len() < declared.required {
        return Err(SyntaxError::new(format!("'{tag}' needs {} argument(s), and has {given}.", declared.required)));
    }
    Ok(slots)
}

fn is_plain(parameter: &str) -> bool {
    !parameter.starts_with('*') && !parameter.starts_with("...")
}

fn bind_by_name(tag: &str, parameters: &[&str], required: usize, given: usize, keywords: &[&str]) -> Parsed<Vec<Slot>> {
    let mut slots = Vec::new();
    let mut taken = 0;
    for &parameter in parameters {
        if parameter.starts_with("**") {
            let others = (0..keywords.len()).filter(|&at| !parameters.contains(&keywords[at]));
            slots.push(Slot::Object(others.collect()));
        } else if !is_plain(parameter) {
            let rest = std::mem::replace(&mut taken, given)..given;
            if parameter.starts_with('*') {
                slots.push(Slot::Array(rest));
            } else {
                slots.extend(rest.map(Slot::Positional));
            }
        } else {
            let keyword = keywords.iter().position(|&name| name == parameter);
            if taken < given && keyword.is_some() {
                return Err(SyntaxError::new(format!("The argument '{parameter}' is given twice.")));
            }
            slots.push(if taken < given {
                Slot::Positional(taken)
            } else {
                keyword.map_or(Slot::Absent, Slot::Keyword)
            });
            taken = given.min(taken + 1);
        }
    }
    if taken < given {
        return Err(SyntaxError::new(format!("'{tag}' takes at most {taken} argument(s), not {given}.")));
    }
    let mut unfilled = parameters.iter().zip(&slots).enumerate().filter(|(_, (_, slot))| **slot == Slot::Absent);
    if !parameters.iter().any(|parameter| parameter.starts_with("**"))
        && let Some(name) = keywords.iter().find(|name| !is_plain(name) || !parameters.contains(name))
    {
        let error = SyntaxError::new(format!("'{tag}' has no argument '{name}'."));
        return Err(error.suggesting(name, unfilled.map(|(_, (&parameter, _))| parameter)));
    }
    match unfilled.next() {
        Some((at, (&"", _))) if at < required => {
            return Err(SyntaxError::new(format!("'{tag}' needs its argument number {}.", at + 1)));
        }
        Some((at, (name, _))) if at < required => {
            return Err(SyntaxError::new(format!("'{tag}' needs its argument '{name}'.")));
        }
        _ => {}
    }
    while slots.last() == Some(&Slot::Absent) {
        slots.pop();
    }
    Ok(slots)
}
