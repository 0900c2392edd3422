//! The buffer that short pages of bytes are cut from. Making a Buffer of its own takes longer than rendering one.

use std::ptr;

use napi::{Env, Result, Unknown};
use napi_derive::napi;

use crate::handles::{Reference, THREAD};

pub struct Slab {
    memory: *mut [u8],
    /// Keeps `memory` alive.
    buffer: Reference,
}

/// `buffer` is an `ArrayBuffer`. Users can reach it, so JS checks that it is still attached before each `store`.
#[napi(catch_unwind)]
pub fn set_slab(env: &Env, buffer: Unknown) -> Result<()> {
    let (buffer, memory) = Reference::to_buffer(env, buffer)?;
    if let Some(old) = THREAD.with(|thread| thread.slab.replace(Some(Slab { memory, buffer }))) {
        old.buffer.delete();
    }
    Ok(())
}

impl Slab {
    /// Copies `bytes` to the offset `at`, if they fit there.
    #[inline]
    pub fn store(&self, at: i32, bytes: &[u8]) -> bool {
        let Some(at) = usize::try_from(at).ok().filter(|at| at + bytes.len() <= self.memory.len()) else {
            return false;
        };
        // SAFETY: the range was just checked, the reference holds the buffer, and JS has seen it attached.
        unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), self.memory.cast::<u8>().add(at), bytes.len()) };
        true
    }
}
