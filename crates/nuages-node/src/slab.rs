//! The buffer that short pages of bytes are cut from. Making a Buffer of its own takes longer than rendering one.

use std::{cell::RefCell, ptr};

use napi::{Env, JsValue, Result, Unknown, check_status, sys};
use napi_derive::napi;

use crate::handles::Reference;

struct Slab {
    data: *mut u8,
    length: usize,
    /// Keeps `data` alive.
    buffer: Reference,
}

thread_local! {
    static SLAB: RefCell<Option<Slab>> = const { RefCell::new(None) };
}

/// `buffer` is an `ArrayBuffer`. Users can reach it, so JS checks that it is still attached before each `store`.
#[napi(catch_unwind)]
pub fn set_slab(env: &Env, buffer: Unknown) -> Result<()> {
    let (mut data, mut length) = (ptr::null_mut(), 0);
    // SAFETY: both pointers are to locals.
    check_status!(unsafe { sys::napi_get_arraybuffer_info(env.raw(), buffer.raw(), &mut data, &mut length) })?;
    let slab = Slab { data: data.cast(), length, buffer: Reference::new(env, buffer.raw(), true)? };
    if let Some(old) = SLAB.replace(Some(slab)) {
        old.buffer.delete();
    }
    Ok(())
}

/// Copies `bytes` to the offset `at`, if they fit there.
#[inline]
pub fn store(at: i32, bytes: &[u8]) -> bool {
    SLAB.with_borrow(|slab| match (slab, usize::try_from(at)) {
        (Some(slab), Ok(at)) if at + bytes.len() <= slab.length => {
            // SAFETY: the range was just checked, the reference holds the buffer, and JS has seen it attached.
            unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), slab.data.add(at), bytes.len()) };
            true
        }
        _ => false,
    })
}
