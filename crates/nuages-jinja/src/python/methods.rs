//! Python's methods on values that have none of that name themselves.

use jiff::civil;
use jiff::fmt::strtime::BrokenDownTime;
use jiff::fmt::temporal::Pieces;
use minijinja::value::ValueKind;
use minijinja::{ErrorKind, State, Value};
use minijinja_contrib::pycompat;

use super::arguments::{items_of, pairs_of, string};
use super::containers::Role;
use super::{Outcome, containers, strings};
use crate::fault::invalid;
use crate::foreign::Foreign;

const CHANGING_METHODS: [&str; 10] =
    ["append", "clear", "extend", "insert", "pop", "remove", "reverse", "setdefault", "sort", "update"];

pub fn call(state: &mut State, value: &Value, name: &str, args: &[Value]) -> Outcome {
    let own = match (value.kind(), name, args) {
        (ValueKind::String, ..) => strings::call(state, value, name, args),
        (ValueKind::Seq, "copy", []) => containers::keep(state, &Value::from(items_of(state, value)?)),
        (ValueKind::Map, "copy", []) => containers::dict(state, pairs_of(value), Role::Plain),
        (ValueKind::Seq, "index", [item]) => {
            let at = items_of(state, value)?.iter().position(|other| other == item);
            at.map(Value::from).ok_or_else(|| invalid(format!("{item:?} is not in the list")))
        }
        (ValueKind::Seq | ValueKind::Map, ..) if Foreign::of(value).is_some() && CHANGING_METHODS.contains(&name) => {
            Err(invalid(format!("{name}() would change the caller's data; set a variable to its .copy() first")))
        }
        (ValueKind::Plain, "strftime", [format]) => {
            strftime(string(&value.call_method(state, "isoformat", &[])?)?, string(format)?).map_err(invalid)
        }
        _ => Err(ErrorKind::UnknownMethod.into()),
    };
    match own {
        Err(error) if error.kind() == ErrorKind::UnknownMethod => {
            pycompat::unknown_method_callback(state, value, name, args)
        }
        outcome => outcome,
    }
}

fn strftime(iso: &str, format: &str) -> Result<Value, jiff::Error> {
    let (wall, offset) = match Pieces::parse(iso) {
        Ok(parts) => (parts.date().to_datetime(parts.time().unwrap_or_default()), parts.to_numeric_offset()),
        Err(_) => (civil::date(1900, 1, 1).to_datetime(iso.parse()?), None),
    };
    let mut time = BrokenDownTime::from(wall);
    time.set_offset(offset);
    let zone = match offset {
        Some(offset) if offset.is_zero() => "UTC",
        Some(_) => "UTC%:z",
        None => "",
    };
    let respelled = [
        ("%f", "%6f"),
        ("%c", "%a %b %e %T %Y"),
        ("%x", "%D"),
        ("%X", "%T"),
        ("%z", offset.map_or("", |_| "%z")),
        ("%Z", zone),
    ];
    let respell =
        |part: &str| respelled.iter().fold(part.to_owned(), |part, (python, jiff)| part.replace(python, jiff));
    time.to_string(format.split("%%").map(respell).collect::<Vec<_>>().join("%%")).map(Value::from)
}
