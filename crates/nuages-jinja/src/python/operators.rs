//! The filters that `source` writes into templates, in place of syntax that MiniJinja lacks.

use std::sync::Arc;

use minijinja::value::{Kwargs, Object, Tuple, ValueKind};
use minijinja::{Environment, Error, State, Value};

use super::containers::Role;
use super::{Outcome, arguments, containers, markup};
use crate::fault::invalid;

pub fn install(jinja: &mut Environment) {
    jinja.add_filter("__force", markup::force);
    jinja.add_filter("__instead", |_: &Value, replacement: &Value| replacement.clone());
    jinja.add_filter("__keep", containers::keep);
    jinja.add_filter("__modulo", modulo);
    jinja.add_filter("__store", containers::store);
    jinja.add_filter("__variadic", variadic);
}

fn modulo(state: &mut State, left: &Value, right: &Value) -> Outcome {
    if left.kind() == ValueKind::String {
        let mut args = vec![left.clone()];
        if right.is_tuple() {
            args.extend(right.try_iter()?)
        } else {
            args.push(right.clone())
        }
        return state.apply_filter("format", &args);
    }
    let is_whole = |value: &Value| value.is_integer() || value.kind() == ValueKind::Bool;
    if ![left, right].iter().all(|value| value.is_number() || is_whole(value)) {
        return Err(invalid(format!("cannot use % on {} and {}", left.kind(), right.kind())));
    }
    if !right.is_true() {
        return Err(invalid("modulo by zero"));
    }
    // The result takes the sign of the divisor.
    if is_whole(left) && is_whole(right) {
        let (left, right) = (i128::try_from(left.clone())?, i128::try_from(right.clone())?);
        let rest = left.wrapping_rem(right);
        let rest = if rest != 0 && (rest < 0) != (right < 0) { rest + right } else { rest };
        return Ok(i64::try_from(rest).map_or(Value::from(rest), Value::from));
    }
    let (left, right) = (f64::try_from(left.clone())?, f64::try_from(right.clone())?);
    let rest = left % right;
    Ok(Value::from(if rest != 0.0 && (rest < 0.0) != (right < 0.0) { rest + right } else { rest.copysign(right) }))
}

/// A macro that reads `varargs` or `kwargs`, which were added to its parameters.
#[derive(Debug)]
struct Variadic {
    inner: Value,
    parameters: Vec<Value>,
    takes_varargs: bool,
    takes_kwargs: bool,
}

fn variadic(inner: Value, takes_varargs: bool, takes_kwargs: bool) -> Result<Value, Error> {
    let mut parameters: Vec<Value> = inner.get_attr("arguments")?.try_iter()?.collect();
    parameters.truncate(parameters.len().saturating_sub(usize::from(takes_varargs) + usize::from(takes_kwargs)));
    Ok(Value::from_object(Variadic { inner, parameters, takes_varargs, takes_kwargs }))
}

impl Object for Variadic {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        match key.as_str()? {
            "arguments" => Some(Value::from(self.parameters.clone())),
            "catch_varargs" => Some(Value::from(self.takes_varargs)),
            "catch_kwargs" => Some(Value::from(self.takes_kwargs)),
            name => self.inner.get_attr(name).ok(),
        }
    }

    fn is_true(self: &Arc<Self>) -> bool {
        true
    }

    fn call(self: &Arc<Self>, state: &mut State, args: &[Value]) -> Outcome {
        let (mut positional, mut named) = arguments::split(args);
        if self.takes_kwargs {
            let is_extra = |name: &Value| !self.parameters.contains(name) && name.as_str() != Some("caller");
            let extra = containers::dict(state, named.extract_if(.., |(name, _)| is_extra(name)), Role::Plain)?;
            named.push((Value::from("kwargs"), extra));
        }
        if self.takes_varargs && positional.len() > self.parameters.len() {
            let (declared, extra) = positional.split_at(self.parameters.len());
            named.push((Value::from("varargs"), Value::from(Tuple::from(extra.to_vec()))));
            positional = declared;
        }
        let named = Kwargs::from_iter(named.into_iter().map(|(name, value)| (name.to_string(), value)));
        self.inner.call(state, &[positional, &[named.into()]].concat())
    }
}
