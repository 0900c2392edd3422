//! The state of the call in progress. MiniJinja's objects must be `Send` and get no context when they are read,
//! so they find it through a thread-local. No value outlives the session that made it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Weak;

use foldhash::HashMap;
use minijinja::{Error, Value};

use crate::Host;
use crate::fault::invalid;
use crate::wire::{self, Reader, Request};

/// Why a render has to end. Many of MiniJinja's hooks cannot fail, so the reason is kept here until one can.
#[derive(Clone, Copy)]
pub enum Stop {
    /// JS threw, and holds the exception.
    Thrown,
    Depth,
    Steps,
    OutputSize,
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub steps: u64,
    pub output_size: usize,
}

/// A container that a template has changed, and that may now hold itself.
pub trait Changed {
    fn empty(&self);
}

struct Session {
    host: Rc<dyn Host>,
    stack_base: usize,
    limits: Cell<Limits>,
    stop: Cell<Option<Stop>>,
    has_failed_value: Cell<bool>,
    message: Cell<Vec<u8>>,
    names: RefCell<HashMap<Box<str>, u32>>,
    released: RefCell<Vec<u32>>,
    changed: RefCell<Vec<Weak<dyn Changed>>>,
    undropped: RefCell<Vec<Value>>,
}

thread_local! {
    static CURRENT: RefCell<Option<Rc<Session>>> = const { RefCell::new(None) };
}

/// Node gives its threads 4 MB or more, of which JS may use one.
const STACK_BUDGET: usize = 1 << 20;
const RELEASE_BATCH: usize = 4096;

fn current() -> Rc<Session> {
    CURRENT.with_borrow(Clone::clone).expect("values are used only within their session")
}

#[inline(always)]
fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

/// Ends the session, and resumes the one that it interrupted.
pub struct Guard(Option<Rc<Session>>);

pub fn begin(host: Rc<dyn Host>) -> Guard {
    Guard(CURRENT.replace(Some(Rc::new(Session {
        host,
        stack_base: stack_position(),
        limits: Cell::new(Limits { steps: u64::MAX, output_size: usize::MAX }),
        stop: Cell::default(),
        has_failed_value: Cell::default(),
        message: Cell::default(),
        names: RefCell::default(),
        released: RefCell::default(),
        changed: RefCell::default(),
        undropped: RefCell::default(),
    }))))
}

impl Drop for Guard {
    fn drop(&mut self) {
        let session = current();
        session.changed.take().iter().filter_map(Weak::upgrade).for_each(|container| container.empty());
        while !session.undropped.take().is_empty() {}
        CURRENT.set(self.0.take());
    }
}

pub fn set_limits(limits: Limits) {
    current().limits.set(limits);
}

/// Ends the render at the next chance. The first reason is the one reported.
pub fn stop(reason: Stop) -> Error {
    let session = current();
    session.stop.set(session.stop.get().or(Some(reason)));
    stopped()
}

fn stopped() -> Error {
    invalid("the render was stopped")
}

/// A value whose error MiniJinja raises, with a place, when it reads it. There is only one to a session, because
/// MiniJinja panics if it has two to put in order.
pub fn failed_value(error: Error) -> Option<Value> {
    (!current().has_failed_value.replace(true)).then(|| Value::from(error))
}

pub fn take_stop() -> Option<Stop> {
    current().stop.take()
}

pub fn check_stack() -> Result<(), Error> {
    if current().is_deep() { Err(stop(Stop::Depth)) } else { Ok(()) }
}

/// Refuses to build a string that no page could hold.
pub fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes > current().limits.get().output_size { Err(stop(Stop::OutputSize)) } else { Ok(()) }
}

/// Charges for entering a container. MiniJinja compares and prints nested ones with no bound of its own.
pub fn visit(items: usize) -> Result<(), Error> {
    current().visit(items)
}

pub fn note_change(container: Weak<dyn Changed>) {
    current().changed.borrow_mut().push(container);
}

/// Drops a container's contents, later if that would recurse too deeply now.
pub fn dispose(contents: impl Iterator<Item = Value>) {
    let session = current();
    if session.is_deep() {
        let contents: Vec<_> = contents.collect();
        session.undropped.borrow_mut().extend(contents);
    }
}

/// Lets JS reuse a handle.
pub fn release(handle: u32) {
    current().released.borrow_mut().push(handle);
}

pub fn ask(request: Request, values: &[Value]) -> Result<Value, Error> {
    current().ask(request, &[], values)
}

pub fn ask_about(request: Request, handle: u32, values: &[Value]) -> Result<Value, Error> {
    current().ask(request, &[handle], values)
}

/// Sends a name as a number: making a JS string of it each time would cost more than the lookup.
pub fn ask_by_name(request: Request, handle: u32, name: &str) -> Result<Value, Error> {
    let session = current();
    let known = session.names.borrow().get(name).copied();
    let number = match known {
        Some(number) => number,
        None => {
            session.ask(Request::Name, &[], &[Value::from(name)])?;
            let mut names = session.names.borrow_mut();
            let number = names.len() as u32;
            names.insert(name.into(), number);
            number
        }
    };
    session.ask(request, &[handle, number], &[])
}

impl Session {
    fn is_deep(&self) -> bool {
        self.stack_base.saturating_sub(stack_position()) > STACK_BUDGET
    }

    fn visit(&self, items: usize) -> Result<(), Error> {
        if self.stop.get().is_some() {
            return Err(stopped());
        }
        if self.is_deep() {
            return Err(stop(Stop::Depth));
        }
        let limits = self.limits.get();
        let steps = limits.steps.checked_sub(1 + items as u64 / 16).ok_or_else(|| stop(Stop::Steps))?;
        self.limits.set(Limits { steps, ..limits });
        Ok(())
    }

    fn ask(&self, request: Request, indexes: &[u32], values: &[Value]) -> Result<Value, Error> {
        if self.released.borrow().len() >= RELEASE_BATCH {
            self.ask(Request::Release, &self.released.take(), &[])?;
        }
        let mut message = self.message.take();
        message.clear();
        message.push(request as u8);
        indexes.iter().for_each(|&index| wire::write_index(index, &mut message));
        values.iter().try_for_each(|value| wire::write(value, &mut message))?;
        // Last, because writing the values may have stopped the render.
        self.visit(0)?;
        if !self.host.exchange(&mut message) {
            return Err(stop(Stop::Depth));
        }
        let reply = Reader(&message).value();
        self.message.set(message);
        reply
    }
}
