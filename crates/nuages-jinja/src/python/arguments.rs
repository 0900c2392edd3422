//! Python's rule that an argument may be given by position or by name.

use minijinja::value::{Rest, ValueOrKwargs};
use minijinja::{Error, ErrorKind, State, Value};

use super::Outcome;
use crate::fault::invalid;

/// A filter, function or method that reads its own arguments.
pub type Function = fn(&mut State, &[Value]) -> Outcome;

pub fn callable(
    function: impl Fn(&mut State, &[Value]) -> Outcome + Send + Sync + 'static,
) -> impl Fn(&mut State, Rest<ValueOrKwargs>) -> Outcome + Send + Sync + 'static {
    move |state: &mut State, args: Rest<ValueOrKwargs>| function(state, &args.into_values())
}

/// The positional arguments, and the named ones.
pub fn split(args: &[Value]) -> (&[Value], Vec<(Value, Value)>) {
    match args.split_last() {
        Some((named, positional)) if named.is_kwargs() => (positional, pairs_of(named).collect()),
        _ => (args, Vec::new()),
    }
}

pub fn pairs_of(dict: &Value) -> impl Iterator<Item = (Value, Value)> + use<> {
    dict.as_object().and_then(|dict| dict.try_iter_pairs()).into_iter().flatten()
}

/// The value of each parameter, which is undefined if it was not given.
pub fn bind<const N: usize>(args: &[Value], parameters: [&str; N]) -> Result<[Value; N], Error> {
    let (positional, named) = split(args);
    if positional.len() > N {
        return Err(ErrorKind::TooManyArguments.into());
    }
    let mut bound = std::array::from_fn(|index| positional.get(index).cloned().unwrap_or_default());
    for (name, value) in named {
        match parameters.iter().position(|parameter| name.as_str() == Some(parameter)) {
            Some(index) if index >= positional.len() => bound[index] = value,
            Some(_) => return Err(invalid(format!("the argument '{name}' is given twice"))),
            None => return Err(invalid(format!("unknown keyword argument '{name}'"))),
        }
    }
    Ok(bound)
}

pub fn is_given(value: &Value) -> bool {
    !value.is_undefined() && !value.is_none()
}

pub fn size_or(value: &Value, default: usize) -> Result<usize, Error> {
    if !is_given(value) {
        return Ok(default);
    }
    let size = value.as_i64().ok_or_else(|| invalid(format!("expected a whole number, not {value:?}")))?;
    Ok(usize::try_from(size).unwrap_or(0))
}

pub fn flag_or(value: &Value, default: bool) -> bool {
    if value.is_undefined() { default } else { value.is_true() }
}

pub fn string(value: &Value) -> Result<&str, Error> {
    value.as_str().ok_or_else(|| invalid(format!("expected a string, not {}", value.kind())))
}

pub fn items_of(state: &State, iterable: &Value) -> Result<Vec<Value>, Error> {
    let charged = iterable.try_iter()?.checked().enumerate().map(|(index, item)| {
        state.consume_fuel(u64::from(index % 4 == 0))?;
        item
    });
    charged.collect()
}
