//! Rust values that JS objects own and name by number.
//!
//! Node runs finalizers only between turns of the event loop, so a long synchronous loop would pile values up.
//! These tables watch their owners through weak references, and free values when JS says that it is safe to.
//! V8 is told what each value weighs, or it would see only the small owners and have no reason to collect them.

use std::{cell::RefCell, mem, ptr, rc::Rc};

use napi::{Env, Error, JsValue, Result, Unknown, bindgen_prelude::Object, check_status, sys};
use napi_derive::napi;
use nuages_core::{
    library::Environment,
    render::{Joined, Program},
    syntax::Template,
};

use crate::{results::bookend, weight::Weighed, writer::Writer};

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

struct Slot<T> {
    owner: Reference,
    value: T,
    weight: usize,
}

pub struct Table<T> {
    slots: Vec<Option<Slot<T>>>,
    free: Vec<u32>,
    /// The weight that was added since the last sweep.
    added: usize,
    /// What V8 has been told beyond the weights, since it last collected.
    surcharge: usize,
}

/// Looking at one slot takes a small part of the time that filling this many bytes does.
const BYTES_PER_LOOK: usize = 256;
const FEWEST_BYTES_SWEPT: isize = 256 << 10;

/// V8 lets garbage grow to several times what lives. Until a new value has seen a collection, it counts this many
/// times more, so that values that are made and dropped at once bring the next collection forward.
const SURCHARGE: usize = 2;

fn tell_v8(env: &Env, change: i64) {
    // SAFETY: the pointer is to a temporary. V8 may collect during the call, but runs no JS and none of our code.
    unsafe { sys::napi_adjust_external_memory(env.raw(), change, &mut 0) };
}

impl<T> Table<T> {
    const fn new() -> Self {
        Self { slots: Vec::new(), free: Vec::new(), added: 0, surcharge: 0 }
    }

    pub fn insert(&mut self, env: &Env, owner: &Object, value: T) -> Result<u32>
    where
        T: Weighed,
    {
        let weight = value.weight();
        let slot = Some(Slot { owner: Reference::new(env, owner.raw(), false)?, value, weight });
        self.added += weight;
        self.surcharge += SURCHARGE * weight;
        tell_v8(env, ((1 + SURCHARGE) * weight) as i64);
        let id = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() as u32 - 1
        });
        self.slots[id as usize] = slot;
        Ok(id)
    }

    /// Takes out a value whose owner will not name it again.
    pub fn remove(&mut self, env: &Env, id: u32) -> Option<T> {
        let Slot { owner, value, weight } = self.slots.get_mut(id as usize)?.take()?;
        owner.delete();
        self.free.push(id);
        let surcharge = self.surcharge.min(SURCHARGE * weight);
        self.surcharge -= surcharge;
        self.added = self.added.saturating_sub(weight);
        tell_v8(env, -((weight + surcharge) as i64));
        Some(value)
    }

    pub fn get_mut(&mut self, id: u32) -> Option<&mut T> {
        self.slots.get_mut(id as usize)?.as_mut().map(|slot| &mut slot.value)
    }

    /// What has been added, less the cost of a sweep.
    fn debt(&self) -> isize {
        self.added as isize - (self.slots.len() * BYTES_PER_LOOK) as isize
    }

    fn sweep(&mut self, env: &Env, has_collected: bool, mut dispose: impl FnMut(T)) {
        self.added = 0;
        let mut freed = 0;
        for (id, slot) in self.slots.iter_mut().enumerate() {
            if let Some(Slot { owner, value, weight }) = slot.take_if(|slot| slot.owner.is_collected()) {
                owner.delete();
                dispose(value);
                freed += weight;
                self.free.push(id as u32);
            }
        }
        if has_collected || freed > 0 {
            tell_v8(env, -((freed + mem::take(&mut self.surcharge)) as i64));
        }
    }
}

impl<T> Table<Rc<T>> {
    pub fn share(&self, id: u32) -> Option<Rc<T>> {
        self.slots.get(id as usize)?.as_ref().map(|slot| slot.value.clone())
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
    copies.slots.iter().flatten().filter_map(|slot| slot.owner.value().ok()).any(|state| {
        !state.is_null() && Object::from_raw(env.raw(), state).get::<u32>("running").is_ok_and(|count| count != Some(0))
    })
}

/// Frees what collected objects owned, if V8 has just collected or enough has been made since the last time.
/// Nothing is freed while any render is running, since its tape may name a program that has no owner left.
#[napi(catch_unwind)]
pub fn sweep(env: &Env, has_collected: bool) {
    if has_collected {
        bookend::remove();
    }
    THREAD.with(|Thread { environments, templates, programs, writers, copies, .. }| {
        let debt = environments.borrow().debt()
            + templates.borrow().debt()
            + programs.borrow().debt()
            + writers.borrow().debt();
        if (has_collected || debt >= FEWEST_BYTES_SWEPT) && !is_rendering(env, &copies.borrow()) {
            copies.borrow_mut().sweep(env, has_collected, drop);
            environments.borrow_mut().sweep(env, has_collected, drop);
            templates.borrow_mut().sweep(env, has_collected, drop);
            programs.borrow_mut().sweep(env, has_collected, drop);
            writers.borrow_mut().sweep(env, has_collected, |writer| writer.dispose());
        }
    });
}
