use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use minijinja::value::{Kwargs, Object, ObjectRepr};
use minijinja::{Environment, ErrorKind, State, Value};
use minijinja_contrib::globals as contrib;

use super::arguments::{Function, bind, callable, flag_or, size_or};
use super::containers::Role;
use super::markup::to_text;
use super::{Outcome, containers};
use crate::fault::invalid;
use crate::session;

const FUNCTIONS: &[(&str, Function)] = &[
    ("cycler", cycler),
    ("dict", |state, args| containers::dict(state, containers::given_pairs(state, args)?.into_iter(), Role::Plain)),
    ("joiner", joiner),
    ("lipsum", lipsum),
    ("namespace", |state, args| {
        containers::dict(state, containers::given_pairs(state, args)?.into_iter(), Role::Namespace)
    }),
    ("range", range),
];

pub fn install(jinja: &mut Environment) {
    // It would print the environment's internals.
    jinja.remove_global("debug");
    for &(name, function) in FUNCTIONS {
        jinja.add_function(name, callable(function));
    }
}

/// MiniJinja's stops at 100,000 items. The limit on steps bounds this one.
fn range(_: &mut State, args: &[Value]) -> Outcome {
    let numbers =
        args.iter().map(|arg| arg.as_i64().map(i128::from).ok_or_else(|| invalid("range takes whole numbers")));
    let (start, stop, step) = match numbers.collect::<Result<Vec<_>, _>>()?[..] {
        [stop] => (0, stop, 1),
        [start, stop] => (start, stop, 1),
        [start, stop, step] if step != 0 => (start, stop, step),
        _ => return Err(invalid("range takes a stop, or a start, a stop and a step that is not zero")),
    };
    let length = usize::try_from(((stop - start + step - step.signum()) / step).max(0)).map_err(invalid)?;
    // Comparing or printing a range walks it, and is not charged for.
    session::visit(length)?;
    Ok(Value::make_iterable(move || (0..length).map(move |index| (start + index as i128 * step) as i64)))
}

fn joiner(_: &mut State, args: &[Value]) -> Outcome {
    let [separator] = bind(args, ["sep"])?;
    Ok(contrib::joiner(if separator.is_undefined() { None } else { Some(to_text(&separator)?.into_owned()) }))
}

fn lipsum(state: &mut State, args: &[Value]) -> Outcome {
    const LONGEST_WORD: usize = 16;
    let [paragraphs, html, min, max] = bind(args, ["n", "html", "min", "max"])?;
    let (paragraphs, min, max) = (size_or(&paragraphs, 5)?, size_or(&min, 20)?, size_or(&max, 100)?);
    if min >= max {
        return Err(invalid("lipsum needs a max above its min"));
    }
    session::check_size(paragraphs.saturating_mul(max).saturating_mul(LONGEST_WORD))?;
    let options = [("html", Value::from(flag_or(&html, true))), ("min", Value::from(min)), ("max", Value::from(max))];
    contrib::lipsum(state, Some(paragraphs), Kwargs::from_iter(options))
}

#[derive(Debug)]
struct Cycler {
    items: Value,
    length: usize,
    position: AtomicUsize,
}

fn cycler(state: &mut State, args: &[Value]) -> Outcome {
    if args.is_empty() {
        return Err(invalid("cycler needs at least one item"));
    }
    let items = containers::keep(state, &Value::from(args.to_vec()))?;
    Ok(Value::from_object(Cycler { items, length: args.len(), position: AtomicUsize::new(0) }))
}

impl Object for Cycler {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Plain
    }

    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        let current = self.position.load(Ordering::Relaxed) % self.length;
        self.items.get_item_by_index(current).ok().filter(|_| key.as_str() == Some("current"))
    }

    fn call_method(self: &Arc<Self>, _: &mut State, name: &str, _: &[Value]) -> Outcome {
        match name {
            "next" => self.items.get_item_by_index(self.position.fetch_add(1, Ordering::Relaxed) % self.length),
            "reset" => {
                self.position.store(0, Ordering::Relaxed);
                Ok(Value::from(()))
            }
            _ => Err(ErrorKind::UnknownMethod.into()),
        }
    }

    fn render(self: &Arc<Self>, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("<cycler>")
    }
}
