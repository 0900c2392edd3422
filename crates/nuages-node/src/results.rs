//! From what the renderer makes to JS values.

pub mod bookend;

use std::{ptr, slice};

use napi::sys;
use nuages_core::{
    render::{Fault, Page, tape::kind},
    value::Value,
};

fn created(create: impl FnOnce(*mut sys::napi_value) -> sys::napi_status) -> Result<sys::napi_value, Fault> {
    let mut value = ptr::null_mut();
    match create(&mut value) {
        sys::Status::napi_ok => Ok(value),
        status => Err(Fault::Invalid(format!("Node could not make the result (status {status})."))),
    }
}

pub fn create_page(env: sys::napi_env, page: Page) -> Result<sys::napi_value, Fault> {
    // SAFETY: each pointer comes with its slice's length, and Node copies the contents. A new Buffer has that length.
    created(|out| unsafe {
        match page {
            Page::Latin1(bytes) => {
                sys::napi_create_string_latin1(env, bytes.as_ptr().cast(), bytes.len() as isize, out)
            }
            Page::Utf16(units) => sys::napi_create_string_utf16(env, units.as_ptr(), units.len() as isize, out),
            Page::Utf8(bytes) => {
                let mut data = ptr::null_mut();
                let status = sys::napi_create_buffer(env, bytes.len(), &mut data, out);
                if status == sys::Status::napi_ok && !bytes.is_empty() {
                    let memory = slice::from_raw_parts_mut(data.cast(), bytes.len());
                    memory.copy_from_slice(bytes);
                    bookend::place_above(memory);
                }
                status
            }
        }
    })
}

/// A filter's result: its kind, and a number or text.
pub fn export(env: sys::napi_env, value: Value) -> Result<(i32, sys::napi_value), Fault> {
    // SAFETY: `out` points to a local of `created`.
    let number = |kind, number| Ok((kind, created(|out| unsafe { sys::napi_create_double(env, number, out) })?));
    let text = |kind, text: &str| {
        let create = if text.is_ascii() { sys::napi_create_string_latin1 } else { sys::napi_create_string_utf8 };
        // SAFETY: the pointer comes with its length, and Node copies the contents.
        Ok((kind, created(|out| unsafe { create(env, text.as_ptr().cast(), text.len() as isize, out) })?))
    };
    match value {
        Value::Str(made) => text(kind::STR, made),
        Value::Safe(made) => text(kind::SAFE, made),
        Value::BigInt(digits) => text(kind::BIG_INT, digits),
        Value::Int(int) if int.unsigned_abs() < 1 << 53 => number(kind::INT, int as f64),
        Value::Int(int) => text(kind::BIG_INT, &int.to_string()),
        Value::Float(float) => number(kind::FLOAT, float),
        Value::Bool(flag) => number(kind::BOOL, u8::from(flag).into()),
        Value::None => number(kind::NONE, 0.0),
        Value::Aware { moment, pinned: true } => {
            let zone = moment.time_zone().iana_name().map_or_else(|| moment.strftime("%:z").to_string(), str::to_owned);
            text(kind::ZONED, &format!("{} {} {zone}", moment.timestamp().as_microsecond(), moment.offset().seconds()))
        }
        // No filter makes one of these, so it is the input.
        _ => number(kind::OBJECT, 0.0),
    }
}
