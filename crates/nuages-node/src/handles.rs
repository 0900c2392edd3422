//! Rust values that JS objects own and name by number.
//!
//! Node runs finalizers only between turns of the event loop, so a long synchronous loop would pile values up.
//! These tables watch their owners through weak references, and free values when JS says that it is safe to.

use std::{cell::RefCell, ptr, rc::Rc};

use napi::{Env, Error, JsValue, Result, Unknown, bindgen_prelude::Object, check_status, sys};
use napi_derive::napi;
use nuages_core::{
    library::Environment,
    render::{Joined, Program},
    syntax::Template,
};

use crate::writer::Writer;

/// A reference to a JS object. It is not deleted on drop: when a thread ends, its environment has already gone.
pub struct Reference {
    env: sys::napi_env,
    raw: sys::napi_ref,
}

impl Reference {
    fn new(env: &Env, object: sys::napi_value, is_strong: bool) -> Result<Self> {
        let mut raw = ptr::null_mut();
        // SAFETY: `object` is a handle of the call that is running in `env`.
        check_status!(unsafe { sys::napi_create_reference(env.raw(), object, is_strong.into(), &mut raw) })?;
        Ok(Self { env: env.raw(), raw })
    }

    /// The object, or null once it has been collected.
    fn value(&self) -> Result<sys::napi_value> {
        let mut value = ptr::null_mut();
        // SAFETY: the tables are thread-local, and an environment lasts as long as its thread runs JS.
        check_status!(unsafe { sys::napi_get_reference_value(self.env, self.raw, &mut value) })?;
        Ok(value)
    }

    fn is_collected(&self) -> bool {
        self.value().is_ok_and(|value| value.is_null())
    }

    /// Holds an `ArrayBuffer`, and gives its memory.
    pub fn to_buffer(env: &Env, buffer: Unknown) -> Result<(Self, *mut [u8])> {
        let (mut data, mut length) = (ptr::null_mut(), 0);
        // SAFETY: both pointers are to locals.
        check_status!(unsafe { sys::napi_get_arraybuffer_info(env.raw(), buffer.raw(), &mut data, &mut length) })?;
        Ok((Self::new(env, buffer.raw(), true)?, ptr::slice_from_raw_parts_mut(data.cast(), length)))
    }

    pub fn delete(self) {
        // SAFETY: as in `value`, and taking `self` means that this happens once.
        unsafe { sys::napi_delete_reference(self.env, self.raw) };
    }
}

pub struct Table<T> {
    slots: Vec<Option<(Reference, T)>>,
    free: Vec<u32>,
    added_since_sweep: usize,
}

impl<T> Table<T> {
    const fn new() -> Self {
        Self { slots: Vec::new(), free: Vec::new(), added_since_sweep: 0 }
    }

    pub fn insert(&mut self, env: &Env, owner: &Object, value: T) -> Result<u32> {
        let slot = Some((Reference::new(env, owner.raw(), false)?, value));
        self.added_since_sweep += 1;
        let id = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() as u32 - 1
        });
        self.slots[id as usize] = slot;
        Ok(id)
    }

    pub fn get_mut(&mut self, id: u32) -> Option<&mut T> {
        self.slots.get_mut(id as usize)?.as_mut().map(|(_, value)| value)
    }

    /// Whether there have been enough additions to pay for a sweep.
    fn is_due(&self) -> bool {
        self.added_since_sweep >= 8 + self.slots.len() / 8
    }

    fn sweep(&mut self, mut dispose: impl FnMut(T)) {
        if !self.is_due() {
            return;
        }
        self.added_since_sweep = 0;
        for (id, slot) in self.slots.iter_mut().enumerate() {
            if let Some((owner, value)) = slot.take_if(|(owner, _)| owner.is_collected()) {
                owner.delete();
                dispose(value);
                self.free.push(id as u32);
            }
        }
    }
}

impl<T> Table<Rc<T>> {
    pub fn share(&self, id: u32) -> Option<Rc<T>> {
        self.slots.get(id as usize)?.as_ref().map(|(_, value)| value.clone())
    }

    pub fn require(&self, id: u32) -> Result<Rc<T>> {
        self.share(id).ok_or_else(|| Error::from_reason(format!("Nuages has no native object {id}")))
    }
}

/// One thread's native objects. They are together because each use of a thread-local in a library costs a call.
pub struct Thread {
    pub environments: RefCell<Table<Rc<Environment>>>,
    pub templates: RefCell<Table<Rc<Template>>>,
    pub programs: RefCell<Table<Rc<Program>>>,
    pub writers: RefCell<Table<Box<Writer>>>,
    pub joined: RefCell<Joined>,
    /// The `thread` object of each copy of the JS. Two bundles in one thread share this addon.
    copies: RefCell<Table<()>>,
}

thread_local! {
    pub static THREAD: Thread = Thread {
        environments: Table::new().into(),
        templates: Table::new().into(),
        programs: Table::new().into(),
        writers: Table::new().into(),
        joined: RefCell::default(),
        copies: Table::new().into(),
    };
}

/// `state.running` counts the renders of one copy that are on the JS stack.
#[napi(catch_unwind)]
pub fn add_copy(env: &Env, state: Object) -> Result<()> {
    THREAD.with(|thread| thread.copies.borrow_mut().insert(env, &state, ())).map(drop)
}

fn is_rendering(env: &Env, copies: &Table<()>) -> bool {
    copies.slots.iter().flatten().filter_map(|(state, ())| state.value().ok()).any(|state| {
        !state.is_null() && Object::from_raw(env.raw(), state).get::<u32>("running").is_ok_and(|count| count != Some(0))
    })
}

/// Frees what collected objects owned. Programs stay while any render is running, since its tape may name them.
#[napi(catch_unwind)]
pub fn sweep(env: &Env) {
    THREAD.with(|thread| {
        thread.copies.borrow_mut().sweep(drop);
        thread.environments.borrow_mut().sweep(drop);
        thread.templates.borrow_mut().sweep(drop);
        if thread.programs.borrow().is_due() && !is_rendering(env, &thread.copies.borrow()) {
            thread.programs.borrow_mut().sweep(drop);
        }
        thread.writers.borrow_mut().sweep(|writer| writer.dispose());
    });
}
