//! Reading tapes. These calls are made on every render, so they use Node-API directly.

use std::{
    ffi::c_void,
    panic::{AssertUnwindSafe, catch_unwind},
    ptr,
    rc::Rc,
};

use jiff::tz::TimeZone;
use napi::{Env, Error, Result, Unknown, bindgen_prelude::Object, check_status, sys};
use napi_derive::napi;
use nuages_core::{
    filters,
    locale::Locale,
    render::{
        Encoding, Fault, Joined, Page, Program, Renderer, Resources,
        tape::{Tape, WORDS, encoding, header},
    },
};

use crate::{
    handles::{Reference, THREAD, Thread},
    locale,
    places::{Place, trace},
    results::{create_page, export},
    zones,
};

/// The memory that a reader and the renderer share.
#[repr(C)]
struct Shared {
    words: [i32; WORDS],
    doubles: [f64; WORDS / 2],
}

impl Shared {
    /// Leaves a short page where the doubles were, for JS to copy: it makes a Buffer in half the time of Node-API.
    #[inline]
    fn hand_over(&mut self, page: &[u8]) -> bool {
        let fits = page.len() <= size_of_val(&self.doubles);
        if fits {
            // SAFETY: the length was just checked, the page is the renderer's own memory, and any bytes are a double.
            unsafe { ptr::copy_nonoverlapping(page.as_ptr(), self.doubles.as_mut_ptr().cast(), page.len()) };
        }
        fits
    }
}

pub struct Writer {
    shared: *mut Shared,
    /// Keeps `shared` alive.
    buffer: Reference,
    renderer: Renderer,
    failure: Option<Failure>,
}

impl Writer {
    pub fn dispose(self) {
        self.buffer.delete();
    }
}

impl Resources for Thread {
    #[inline]
    fn program(&self, id: u32) -> Option<Rc<Program>> {
        self.programs.borrow().share(id)
    }

    fn locale(&self, id: u32) -> Option<Rc<Locale>> {
        locale::get(id)
    }

    fn zone(&self, id: u32) -> Option<TimeZone> {
        zones::get(id)
    }
}

/// `buffer` is an `ArrayBuffer` that only the writer's owner can reach, so nothing detaches it.
#[napi(catch_unwind)]
pub fn create_writer(env: &Env, owner: Object, buffer: Unknown) -> Result<u32> {
    let (buffer, memory) = Reference::to_buffer(env, buffer)?;
    let shared = memory.cast::<Shared>();
    if memory.len() != size_of::<Shared>() || !shared.is_aligned() {
        return Err(Error::from_reason("The tape has the wrong size"));
    }
    let writer = Box::new(Writer { shared, buffer, renderer: Renderer::default(), failure: None });
    THREAD.with(|thread| thread.writers.borrow_mut().insert(env, &owner, writer))
}

#[napi(catch_unwind)]
pub fn free_writer(env: &Env, id: u32) {
    THREAD.with(|thread| thread.writers.borrow_mut().remove(env, id).map(|writer| writer.dispose()));
}

#[napi(object, object_from_js = false)]
pub struct Failure {
    pub message: String,
    #[napi(ts_type = "'outputSize' | 'valueSize' | 'steps'")]
    pub limit: Option<&'static str>,
    pub places: Vec<Place>,
}

#[cold]
fn failure(fault: Fault, place: Option<(&Program, usize)>) -> Failure {
    let (message, limit) = match fault {
        Fault::Invalid(message) => (message, None),
        Fault::OutputSize => (String::new(), Some("outputSize")),
        Fault::ValueSize => (String::new(), Some("valueSize")),
        Fault::Steps => (String::new(), Some("steps")),
        Fault::Malformed => ("The tape is malformed. This is a bug in Nuages.".into(), None),
    };
    Failure { message, limit, places: place.map(|(program, at)| trace(program, at)).unwrap_or_default() }
}

/// Why the last call left -1 in the header.
#[napi(catch_unwind)]
pub fn take_failure(id: u32) -> Option<Failure> {
    THREAD.with(|thread| thread.writers.borrow_mut().get_mut(id)?.failure.take())
}

/// Frees the output of a render that will not finish.
#[napi(catch_unwind)]
pub fn discard(id: u32) {
    THREAD.with(|thread| thread.writers.borrow_mut().get_mut(id).map(|writer| writer.renderer.clear()));
}

#[napi(catch_unwind)]
pub fn filter_index(name: String) -> Option<u32> {
    filters::index_of(&name).map(|index| index as u32)
}

/// Adds the tape to the output.
const FLUSH: u8 = 0;
/// Also takes the output: a string, a Buffer, or nothing if its bytes were handed over in the shared memory.
const FINISH: u8 = 1;
/// Calls one filter. The header gets the kind of its result.
const CALL_FILTER: u8 = 2;

/// Sets `flush`, `finish` and `callFilter` on `target`. Each takes a writer's id and the joined values.
#[napi(catch_unwind)]
pub fn add_tape_functions(env: &Env, target: Object) -> Result<()> {
    let functions: [(_, sys::napi_callback); 3] = [
        (c"flush", Some(read_tape::<FLUSH>)),
        (c"finish", Some(read_tape::<FINISH>)),
        (c"callFilter", Some(read_tape::<CALL_FILTER>)),
    ];
    let thread: *mut c_void = THREAD.with(|thread| ptr::from_ref(thread).cast_mut().cast());
    for (name, callback) in functions {
        let (env, length, mut function) = (env.raw(), name.count_bytes() as isize, ptr::null_mut());
        // SAFETY: the name is a C string, and the thread's state outlives every call that JS makes on this thread.
        check_status!(unsafe {
            sys::napi_create_function(env, name.as_ptr(), length, callback, thread, &mut function)
        })?;
        // SAFETY: both values are handles of this call.
        check_status!(unsafe {
            sys::napi_set_named_property(env, napi::JsValue::raw(&target), name.as_ptr(), function)
        })?;
    }
    Ok(())
}

/// # Safety
/// Only Node calls this, as a function that `add_tape_functions` made.
unsafe extern "C" fn read_tape<const JOB: u8>(env: sys::napi_env, info: sys::napi_callback_info) -> sys::napi_value {
    let (mut arguments, mut count, mut data, mut id) = ([ptr::null_mut(); 2], 2, ptr::null_mut(), u32::MAX);
    // SAFETY: every pointer is to a local, and `data` is the thread's state. A wrong id names no writer.
    let thread = unsafe {
        sys::napi_get_cb_info(env, info, &mut count, arguments.as_mut_ptr(), ptr::null_mut(), &mut data);
        sys::napi_get_value_uint32(env, arguments[0], &mut id);
        data.cast::<Thread>().as_ref()
    };
    let Some((thread, Ok(mut writers))) = thread.map(|thread| (thread, thread.writers.try_borrow_mut())) else {
        return ptr::null_mut();
    };
    let Some(Writer { shared, renderer, failure: slot, .. }) = writers.get_mut(id).map(Box::as_mut) else {
        return ptr::null_mut();
    };
    // SAFETY: `create_writer` checked the size and alignment, and holds the buffer. No JS runs during this call.
    let shared = unsafe { &mut **shared };
    renderer.fuel = shared.words[header::FUEL].into();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        let joined = &mut thread.joined.borrow_mut();
        let length = shared.words[header::TEXT_LENGTH].max(0) as usize;
        if shared.words[header::FITS_LATIN1] == 0 {
            joined.load(length, |room| copy_text(env, arguments[1], room, sys::napi_get_value_string_utf16));
        } else {
            joined.load_latin1(length, |room| copy_text(env, arguments[1], room, sys::napi_get_value_string_latin1));
        }
        let outcome = work::<JOB>(env, thread, renderer, shared, joined);
        joined.clear();
        outcome
    }));
    let words = &mut shared.words;
    words[header::FUEL] = renderer.fuel.max(-1) as i32;
    words[header::REQUEST] = 0;
    let fault = match outcome {
        Ok(Ok((result, returned))) => {
            words[header::RESULT] = result;
            return returned;
        }
        Ok(Err(fault)) => fault,
        Err(panic) => {
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Fault::Invalid(format!(
                "The renderer panicked, which is a bug in Nuages: {}",
                cause.unwrap_or("no message")
            ))
        }
    };
    *slot = Some(failure(fault, renderer.place().filter(|_| JOB != CALL_FILTER)));
    renderer.clear();
    words[header::RESULT] = -1;
    ptr::null_mut()
}

type TextReader<Unit> = unsafe fn(sys::napi_env, sys::napi_value, *mut Unit, usize, *mut usize) -> sys::napi_status;

/// Gives the number of units that `read` put in `room`, before a terminator.
#[inline(always)]
fn copy_text<U, Unit>(env: sys::napi_env, text: sys::napi_value, room: &mut [U], read: TextReader<Unit>) -> usize {
    const { assert!(size_of::<U>() == size_of::<Unit>()) };
    let mut written = 0;
    if room.len() > 1 {
        // SAFETY: Node writes at most `room.len()` units, terminator included. If it fails, none.
        unsafe { read(env, text, room.as_mut_ptr().cast(), room.len(), &mut written) };
    }
    written
}

/// Gives the header's result, and the value to return (null for `undefined`).
#[inline(always)]
fn work<const JOB: u8>(
    env: sys::napi_env,
    thread: &Thread,
    renderer: &mut Renderer,
    shared: &mut Shared,
    joined: &mut Joined,
) -> std::result::Result<(i32, sys::napi_value), Fault> {
    let Shared { words, doubles } = &*shared;
    let entries = header::WORDS / 2..(words[header::END] as usize).clamp(header::WORDS, WORDS) / 2;
    let tape = Tape { entries: &words.as_chunks().0[entries.clone()], doubles: &doubles[entries] };
    if JOB == CALL_FILTER {
        let filter = filters::by_index(words[header::REQUEST] as usize).ok_or(Fault::Malformed)?;
        let result = renderer.call(filter, &tape, joined, thread, |value| export(env, value))?;
        renderer.clear();
        return result;
    }
    match words[header::REQUEST] {
        0 => {}
        encoding::STRING => renderer.start(Encoding::Latin1),
        _ => renderer.start(Encoding::Utf8),
    }
    renderer.run(&tape, joined, words[header::ROOM].max(0) as usize, thread)?;
    let length = renderer.output_length() as i32;
    if JOB == FLUSH {
        return Ok((length, ptr::null_mut()));
    }
    let page = match renderer.page() {
        Page::Utf8(bytes) if shared.hand_over(bytes) => ptr::null_mut(),
        page => create_page(env, page)?,
    };
    renderer.clear();
    Ok((length, page))
}
