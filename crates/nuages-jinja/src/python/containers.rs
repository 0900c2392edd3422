//! Lists, dicts and namespaces that a template can change; MiniJinja's are fixed. They can be nested without end and
//! hold themselves, so every way into one is charged to the session, and dropping one never recurses far.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

use indexmap::IndexMap;
use minijinja::value::{Enumerator, Object, ObjectRepr, Tuple, ValueKind};
use minijinja::{Error, State, Value};

use super::arguments::{bind, items_of, pairs_of, split};
use super::{Outcome, lock};
use crate::fault::invalid;
use crate::foreign::Foreign;
use crate::session::{self, Changed, Stop};

const MAX_ITEMS: usize = 1 << 21;
const MAX_TUPLE_DEPTH: usize = 100;

pub type Entries = IndexMap<Value, Value>;

pub trait Contents: Default + Send + 'static {
    fn into_values(self) -> impl Iterator<Item = Value>;
}

impl Contents for Vec<Value> {
    fn into_values(self) -> impl Iterator<Item = Value> {
        self.into_iter()
    }
}

impl Contents for Entries {
    fn into_values(self) -> impl Iterator<Item = Value> {
        IndexMap::into_values(self)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Plain,
    Namespace,
    /// A row of `groupby`, whose two items have names.
    Group,
}

#[derive(Debug)]
pub struct Container<T: Contents> {
    contents: Mutex<T>,
    is_changed: AtomicBool,
    role: Role,
}

pub type List = Container<Vec<Value>>;
pub type Dict = Container<Entries>;

impl<T: Contents> Container<T> {
    fn new(contents: T, role: Role) -> Self {
        Container { contents: Mutex::new(contents), is_changed: AtomicBool::new(false), role }
    }

    fn change(self: &Arc<Self>) -> MutexGuard<'_, T> {
        if !self.is_changed.swap(true, Ordering::Relaxed) {
            session::note_change(Arc::<Self>::downgrade(self));
        }
        lock(&self.contents)
    }
}

impl<T: Contents> Changed for Container<T> {
    fn empty(&self) {
        let contents = std::mem::take(&mut *lock(&self.contents));
        session::dispose(contents.into_values());
    }
}

impl<T: Contents> Drop for Container<T> {
    fn drop(&mut self) {
        self.empty();
    }
}

fn check_length(length: usize) -> Result<(), Error> {
    if length > MAX_ITEMS { Err(invalid(format!("a list cannot have more than {MAX_ITEMS} items"))) } else { Ok(()) }
}

/// `value` as a variable holds it: with its lists and dicts, lazy ones too, copied into changeable ones.
pub fn keep(state: &State, value: &Value) -> Outcome {
    session::check_stack()?;
    if is_loop(value) { Ok(value.clone()) } else { keep_item(state, value, 0) }
}

/// Whatever can hold other values is copied, since MiniJinja's own containers are not guarded.
fn keep_item(state: &State, value: &Value, tuples: usize) -> Outcome {
    if value.as_object().is_none() || is_guarded(value) {
        session::check_size(value.as_str().map_or(0, str::len))?;
        return Ok(value.clone());
    }
    if value.downcast_object_ref::<Entries>().is_some() || is_loop(value) {
        return dict(state, pairs_of(value), Role::Plain);
    }
    if !matches!(value.kind(), ValueKind::Seq | ValueKind::Iterable) {
        return Ok(value.clone());
    }
    session::check_stack()?;
    check_length(value.len().unwrap_or(0))?;
    let tuples = if value.is_tuple() { tuples + 1 } else { 0 };
    if tuples > MAX_TUPLE_DEPTH {
        return Err(session::stop(Stop::Depth));
    }
    let mut items = items_of(state, value)?;
    for item in items.iter_mut().filter(|item| item.as_object().is_some()) {
        *item = keep_item(state, item, tuples)?;
    }
    if value.is_tuple() {
        return Ok(Value::from(Tuple::from(items)));
    }
    Ok(Value::from_object(List::new(items, if has_attribute(value, "list") { Role::Group } else { Role::Plain })))
}

fn is_guarded(value: &Value) -> bool {
    Foreign::of(value).is_some()
        || value.downcast_object_ref::<List>().is_some()
        || value.downcast_object_ref::<Dict>().is_some()
}

fn has_attribute(value: &Value, name: &str) -> bool {
    value.get_attr(name).is_ok_and(|attribute| !attribute.is_undefined())
}

/// MiniJinja does not export the type of `loop`.
fn is_loop(value: &Value) -> bool {
    !is_guarded(value) && value.downcast_object_ref::<Entries>().is_none() && has_attribute(value, "depth0")
}

/// A key is hashed while its dict is locked, so it must not lead back to one.
fn check_key(key: &Value) -> Result<(), Error> {
    if key.is_tuple() {
        session::visit(0)?;
        return key.try_iter()?.try_for_each(|item| check_key(&item));
    }
    match key.kind() {
        ValueKind::Seq | ValueKind::Map | ValueKind::Iterable => Err(invalid("a list or a dict cannot be a key")),
        _ => Ok(()),
    }
}

pub fn dict(state: &State, pairs: impl Iterator<Item = (Value, Value)>, role: Role) -> Outcome {
    session::check_stack()?;
    let entries = pairs.map(|(key, value)| {
        state.consume_fuel(1)?;
        check_key(&key)?;
        Ok((key, keep_item(state, &value, 0)?))
    });
    Ok(Value::from_object(Dict::new(entries.collect::<Result<_, Error>>()?, role)))
}

/// The pairs that `dict(…)` and `update(…)` are given: a dict or a list of pairs, then keyword arguments.
pub fn given_pairs(state: &State, args: &[Value]) -> Result<Vec<(Value, Value)>, Error> {
    let (positional, named) = split(args);
    let [first] = bind(positional, ["pairs"])?;
    let mut pairs = if first.kind() == ValueKind::Map { pairs_of(&first).collect() } else { Vec::new() };
    if !matches!(first.kind(), ValueKind::Map | ValueKind::Undefined) {
        for pair in items_of(state, &first)? {
            let pair = <[Value; 2]>::try_from(items_of(state, &pair)?).map_err(|_| invalid("expected pairs"))?;
            pairs.push(pair.into());
        }
    }
    pairs.extend(named);
    Ok(pairs)
}

/// `{% set namespace.name = value %}`.
pub fn store(state: &State, value: &Value, namespace: &Value, name: &Value) -> Result<(), Error> {
    match namespace.downcast_object::<Dict>() {
        Some(namespace) if namespace.role == Role::Namespace => namespace.insert(state, name.clone(), value),
        _ => Err(invalid("only a namespace() can have its attributes set")),
    }
}

impl Dict {
    fn insert(self: &Arc<Self>, state: &State, key: Value, value: &Value) -> Result<(), Error> {
        check_key(&key)?;
        let value = keep_item(state, value, 0)?;
        let _replaced = self.change().insert(key, value);
        Ok(())
    }
}

impl Object for Dict {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        check_key(key).ok()?;
        lock(&self.contents).get(key).cloned()
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        let entries = lock(&self.contents);
        match session::visit(entries.len()) {
            Ok(()) => Enumerator::Values(entries.keys().cloned().collect()),
            Err(_) => Enumerator::Empty,
        }
    }

    fn enumerator_len(self: &Arc<Self>) -> Option<usize> {
        Some(lock(&self.contents).len())
    }

    fn is_true(self: &Arc<Self>) -> bool {
        self.role == Role::Namespace || !lock(&self.contents).is_empty()
    }

    fn call_method(self: &Arc<Self>, state: &mut State, name: &str, args: &[Value]) -> Outcome {
        match name {
            "update" => {
                given_pairs(state, args)?.into_iter().try_for_each(|(key, value)| self.insert(state, key, &value))?;
            }
            "setdefault" => {
                let [key, default] = bind(args, ["key", "default"])?;
                if self.get_value(&key).is_none() {
                    self.insert(state, key.clone(), &if default.is_undefined() { Value::from(()) } else { default })?;
                }
                return Ok(self.get_value(&key).unwrap_or_default());
            }
            "pop" => {
                let [key, default] = bind(args, ["key", "default"])?;
                check_key(&key)?;
                session::visit(lock(&self.contents).len())?;
                let value = self.change().shift_remove(&key).unwrap_or(default);
                return if value.is_undefined() {
                    Err(invalid(format!("the dict has no key {key:?}")))
                } else {
                    Ok(value)
                };
            }
            "clear" => self.empty(),
            _ => return Err(minijinja::ErrorKind::UnknownMethod.into()),
        }
        Ok(Value::from(()))
    }
}

/// A Python index, which counts from the end if it is negative.
fn position(index: &Value, length: usize) -> Result<i64, Error> {
    let index = index.as_i64().ok_or_else(|| invalid("an index must be a whole number"))?;
    Ok(if index < 0 { index + length as i64 } else { index })
}

impl List {
    fn splice(self: &Arc<Self>, state: &State, at: usize, new: &[Value]) -> Result<(), Error> {
        let new = new.iter().map(|item| keep_item(state, item, 0)).collect::<Result<Vec<_>, _>>()?;
        let mut items = self.change();
        check_length(items.len() + new.len())?;
        session::visit(items.len() - at)?;
        items.splice(at..at, new);
        Ok(())
    }

    fn remove(self: &Arc<Self>, at: Option<usize>) -> Outcome {
        let mut items = self.change();
        let at = at.filter(|&at| at < items.len()).ok_or_else(|| invalid("the list has no such item"))?;
        session::visit(items.len() - at)?;
        Ok(items.remove(at))
    }
}

impl Object for List {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Seq
    }

    fn get_value(self: &Arc<Self>, index: &Value) -> Option<Value> {
        let named =
            || ["grouper", "list"].iter().position(|&name| self.role == Role::Group && index.as_str() == Some(name));
        lock(&self.contents).get(index.as_usize().or_else(named)?).cloned()
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        let length = lock(&self.contents).len();
        Enumerator::Seq(session::visit(0).map_or(0, |()| length))
    }

    fn call_method(self: &Arc<Self>, state: &mut State, name: &str, args: &[Value]) -> Outcome {
        let (this, length) = (Value::from_dyn_object(self.clone()), lock(&self.contents).len());
        match (name, args) {
            ("append", [_]) => self.splice(state, length, args)?,
            ("extend", [items]) => self.splice(state, length, &items_of(state, items)?)?,
            ("insert", [index, _]) => {
                self.splice(state, position(index, length)?.clamp(0, length as i64) as usize, &args[1..])?;
            }
            ("pop", []) => return self.remove(length.checked_sub(1)),
            ("pop", [index]) => return self.remove(position(index, length)?.try_into().ok()),
            ("remove", [item]) => drop(self.remove(items_of(state, &this)?.iter().position(|other| other == item))?),
            ("reverse", []) => session::visit(length).map(|()| self.change().reverse())?,
            ("sort", _) => {
                let [reverse] = bind(args, ["reverse"])?;
                let sorted = state.apply_filter("sort", &[this, Value::from(reverse.is_true()), Value::from(true)])?;
                *self.change() = sorted.try_iter()?.collect();
            }
            ("clear", []) => self.empty(),
            _ => return Err(minijinja::ErrorKind::UnknownMethod.into()),
        }
        Ok(Value::from(()))
    }
}
