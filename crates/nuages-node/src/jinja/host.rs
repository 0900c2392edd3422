use std::cell::Cell;
use std::ptr::{self, null_mut};

use napi::bindgen_prelude::Unknown;
use napi::{Env, JsValue, Result, check_status, sys};
use nuages_jinja::Host;

/// A buffer starts with the length of the message in it.
const HEADER: usize = 4;
/// Each call leaves its result in the open handle scope. Opening one for every call would cost as much as the call.
const CALLS_PER_SCOPE: u32 = 1024;

/// Lives only as long as the native call that made it, whose arguments keep the buffer and the function alive.
pub struct JsHost {
    env: sys::napi_env,
    wire: *mut [u8],
    answer: sys::napi_value,
    scope: Cell<sys::napi_handle_scope>,
    calls: Cell<u32>,
}

fn bytes_of(env: sys::napi_env, buffer: sys::napi_value) -> Result<*mut [u8]> {
    let (mut data, mut length) = (null_mut(), 0);
    // SAFETY: the handle is live, and Node checks that it is a buffer.
    check_status!(unsafe { sys::napi_get_buffer_info(env, buffer, &mut data, &mut length) })?;
    if length < HEADER {
        return Err(napi::Error::from_reason("The buffer is too short"));
    }
    Ok(ptr::slice_from_raw_parts_mut(data.cast(), length))
}

impl JsHost {
    pub fn new(env: Env, wire: Unknown, answer: Unknown) -> Result<JsHost> {
        let (env, scope, calls) = (env.raw(), Cell::new(null_mut()), Cell::new(0));
        Ok(JsHost { env, wire: bytes_of(env, wire.raw())?, answer: answer.raw(), scope, calls })
    }

    fn close_scope(&self) {
        let scope = self.scope.replace(null_mut());
        if !scope.is_null() {
            // SAFETY: this is the innermost scope, since a nested render closes its own, and no handle of it is kept.
            unsafe { sys::napi_close_handle_scope(self.env, scope) };
        }
    }

    fn renew_scope(&self) -> Result<()> {
        self.close_scope();
        self.calls.set(0);
        // SAFETY: `env` is that of the running call.
        check_status!(unsafe { sys::napi_open_handle_scope(self.env, self.scope.as_ptr()) })
    }

    /// A message that does not fit the shared buffer goes in one of its own, as the argument or as the result.
    fn call(&self, message: &mut Vec<u8>) -> Result<()> {
        let (env, size) = (self.env, HEADER + message.len());
        let (mut argument, mut result, mut request) = (null_mut(), null_mut(), self.wire);
        let is_large = size > self.wire.len();
        if self.calls.replace(self.calls.get() + 1) == CALLS_PER_SCOPE || is_large {
            self.renew_scope()?;
        }
        if is_large {
            // SAFETY: `env` is that of the running call.
            check_status!(unsafe { sys::napi_create_buffer(env, size, &mut null_mut(), &mut argument) })?;
            request = bytes_of(env, argument)?;
        }
        // SAFETY: the buffer is live, JS never detaches it, and no JS runs while the slice is in use.
        let (header, body) = unsafe { &mut *request }.split_at_mut(HEADER);
        header.copy_from_slice(&(message.len() as u32).to_le_bytes());
        body[..message.len()].copy_from_slice(message);

        let (answer, count) = (self.answer, usize::from(is_large));
        // SAFETY: the handles are live, and `argument` is read only if it was made.
        check_status!(unsafe { sys::napi_call_function(env, answer, answer, count, &argument, &mut result) })?;

        // SAFETY: as for the request.
        let size = HEADER + u32::from_le_bytes(unsafe { self.wire.cast::<[u8; HEADER]>().read() }) as usize;
        let is_large = size > self.wire.len();
        let reply = if is_large { bytes_of(env, result)? } else { self.wire };
        message.clear();
        // SAFETY: as for the request.
        message.extend_from_slice(unsafe { &*reply }.get(HEADER..size).unwrap_or_default());
        if is_large { self.renew_scope() } else { Ok(()) }
    }
}

impl Host for JsHost {
    fn exchange(&self, message: &mut Vec<u8>) -> bool {
        let has_answered = self.call(message).is_ok();
        if !has_answered {
            // SAFETY: `env` is that of the running call. `answer` catches all it can, so this is a stack overflow.
            unsafe { sys::napi_get_and_clear_last_exception(self.env, &mut null_mut()) };
        }
        has_answered
    }
}

impl Drop for JsHost {
    fn drop(&mut self) {
        self.close_scope();
    }
}
