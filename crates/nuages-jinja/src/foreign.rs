//! JS objects as template values. They stay in JS, and are read when the template reads them.

use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, Mutex};

use foldhash::HashMap;
use minijinja::value::{DynObject, Enumerator, Object, ObjectRepr};
use minijinja::{Error, ErrorKind, State, Value};

use crate::fault::invalid;
use crate::python::lock;
use crate::session::{self, ask_about, ask_by_name};
use crate::wire::Request;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    List,
    Dict,
    Object,
    Function,
    /// A function that stands for its result, so that it runs only if the page uses it.
    Lazy,
}

impl Kind {
    pub const ALL: [Kind; 5] = [Kind::List, Kind::Dict, Kind::Object, Kind::Function, Kind::Lazy];
}

pub struct Foreign {
    handle: u32,
    pub kind: Kind,
}

fn found(reply: Result<Value, Error>) -> Option<Value> {
    reply.map_or_else(session::failed_value, |value| Some(value).filter(|value| !value.is_undefined()))
}

impl Foreign {
    pub fn value(handle: u32, kind: Kind) -> Value {
        Value::from_object(Foreign { handle, kind })
    }

    pub fn of(value: &Value) -> Option<&Foreign> {
        value.downcast_object_ref()
    }

    pub fn handle(&self) -> u32 {
        self.handle
    }

    pub fn ask(&self, request: Request, values: &[Value]) -> Result<Value, Error> {
        ask_about(request, self.handle, values)
    }

    /// How this compares with another JS object; `None` if they are unequal and have no order.
    fn compare(&self, other: &Foreign) -> Option<Ordering> {
        Some(self.ask(Request::Compare, &[Value::from(other.handle)]).ok()?.as_i64()?.cmp(&0))
    }

    pub fn is(&self, other: &Foreign) -> bool {
        self.ask(Request::Compare, &[Value::from(other.handle), Value::from(true)]).is_ok_and(|same| same.is_true())
    }
}

impl Drop for Foreign {
    fn drop(&mut self) {
        session::release(self.handle);
    }
}

impl fmt::Debug for Foreign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A failure has stopped the session; returning it as well would make `to_string` panic.
        write!(f, "{}", self.ask(Request::Text, &[]).unwrap_or_default())
    }
}

impl Object for Foreign {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        match self.kind {
            Kind::List => ObjectRepr::Seq,
            Kind::Dict => ObjectRepr::Map,
            _ => ObjectRepr::Plain,
        }
    }

    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        found(self.ask(Request::Item, std::slice::from_ref(key)))
    }

    fn get_value_by_str(self: &Arc<Self>, name: &str) -> Option<Value> {
        found(ask_by_name(Request::Attribute, self.handle, name))
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        if self.repr() == ObjectRepr::Plain {
            return Enumerator::NonEnumerable;
        }
        match self.ask(Request::Length, &[Value::from(true)]) {
            Ok(length) => {
                let left = length.as_usize().unwrap_or(0);
                Enumerator::Iter(Box::new(Items {
                    owner: self.clone(),
                    fetched: 0,
                    left,
                    batch: Vec::new().into_iter(),
                }))
            }
            Err(error) => Enumerator::Values(Vec::from_iter(session::failed_value(error))),
        }
    }

    fn enumerator_len(self: &Arc<Self>) -> Option<usize> {
        self.ask(Request::Length, &[]).ok()?.as_usize()
    }

    fn is_true(self: &Arc<Self>) -> bool {
        self.enumerator_len() != Some(0)
    }

    fn call(self: &Arc<Self>, _: &mut State, args: &[Value]) -> Result<Value, Error> {
        if self.kind == Kind::Function {
            self.ask(Request::Call, args)
        } else {
            Err(invalid("the value is not callable"))
        }
    }

    fn call_method(self: &Arc<Self>, _: &mut State, name: &str, args: &[Value]) -> Result<Value, Error> {
        match Foreign::of(&ask_by_name(Request::Attribute, self.handle, name)?) {
            Some(method) if method.kind == Kind::Function => method.ask(Request::Call, args),
            _ => Err(ErrorKind::UnknownMethod.into()),
        }
    }

    fn custom_cmp(self: &Arc<Self>, other: &DynObject) -> Option<Ordering> {
        let other = other.downcast_ref::<Foreign>()?;
        let has_contents = |foreign: &Foreign| matches!(foreign.kind, Kind::List | Kind::Dict);
        if has_contents(self) && has_contents(other) {
            return self.is(other).then_some(Ordering::Equal);
        }
        Some(self.compare(other).unwrap_or_else(|| self.handle.cmp(&other.handle)))
    }

    fn render(self: &Arc<Self>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// The items of a list or the keys of a dict, fetched in batches.
struct Items {
    owner: Arc<Foreign>,
    fetched: usize,
    left: usize,
    batch: std::vec::IntoIter<Value>,
}

impl Iterator for Items {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        self.left = self.left.checked_sub(1)?;
        if self.batch.len() == 0 {
            let batch = self.owner.ask(Request::Items, &[Value::from(self.fetched)]);
            match batch.and_then(|batch| batch.try_iter()) {
                Ok(batch) => self.batch = batch.collect::<Vec<_>>().into_iter(),
                Err(error) => {
                    self.left = 0;
                    return session::failed_value(error);
                }
            }
            self.fetched += self.batch.len();
        }
        self.batch.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

/// The data and the globals. As in Jinja2, each name is read once.
#[derive(Debug, Default)]
struct Variables(Mutex<HashMap<Box<str>, Option<Value>>>);

pub fn variables() -> Value {
    Value::from_object(Variables::default())
}

impl Object for Variables {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, name: &str) -> Option<Value> {
        let mut known = lock(&self.0);
        if let Some(value) = known.get(name) {
            return value.clone();
        }
        let value = found(session::ask(Request::Variable, &[Value::from(name)]));
        known.insert(name.into(), value.clone());
        value
    }
}
