//! Reading tapes. These calls are made on every render, so they use Node-API directly.

use std::{cell::RefCell, ptr, rc::Rc, slice};

use jiff::tz::TimeZone;
use napi::{Env, Error, JsValue, Result, Unknown, bindgen_prelude::Object, check_status, sys};
use napi_derive::napi;
use nuages_core::{
    filters,
    locale::Locale,
    render::{
        Encoding, Fault, Joined, Page, Program, Renderer, Resources,
        tape::{Tape, WORDS, header, kind},
    },
    value::Value,
};

use crate::{
    handles::{PROGRAMS, Reference, WRITERS},
    locale,
    places::{Place, trace},
    slab, zones,
};

/// The memory that a reader and the renderer share.
#[repr(C)]
struct Shared {
    words: [i32; WORDS],
    doubles: [f64; WORDS / 2],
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

thread_local! {
    static JOINED: RefCell<Joined> = RefCell::default();
}

struct ThisThread;

impl Resources for ThisThread {
    fn program(&self, id: u32) -> Option<Rc<Program>> {
        PROGRAMS.with_borrow(|table| table.share(id))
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
    let (mut data, mut length) = (ptr::null_mut(), 0);
    // SAFETY: both pointers are to locals.
    check_status!(unsafe { sys::napi_get_arraybuffer_info(env.raw(), buffer.raw(), &mut data, &mut length) })?;
    let shared = data.cast::<Shared>();
    if length != size_of::<Shared>() || !shared.is_aligned() {
        return Err(Error::from_reason("The tape has the wrong size"));
    }
    let buffer = Reference::new(env, buffer.raw(), true)?;
    let writer = Box::new(Writer { shared, buffer, renderer: Renderer::default(), failure: None });
    WRITERS.with_borrow_mut(|table| table.insert(env, &owner, writer))
}

#[napi(object, object_from_js = false)]
pub struct Failure {
    pub message: String,
    pub limit: Option<&'static str>,
    pub places: Vec<Place>,
}

fn failure(fault: Fault, places: Vec<Place>) -> Failure {
    let (message, limit) = match fault {
        Fault::Invalid(message) => (message, None),
        Fault::OutputSize => (String::new(), Some("outputSize")),
        Fault::ValueSize => (String::new(), Some("valueSize")),
        Fault::Steps => (String::new(), Some("steps")),
        Fault::Malformed => ("The tape is malformed. This is a bug in Nuages.".into(), None),
    };
    Failure { message, limit, places }
}

fn with_writer<T>(id: u32, work: impl FnOnce(&mut Writer) -> Result<T>) -> Result<T> {
    WRITERS.with_borrow_mut(|table| work(table.get_mut(id).ok_or_else(|| Error::from_reason("No such writer"))?))
}

/// Why the last call left -1 in the header.
#[napi(catch_unwind)]
pub fn take_failure(id: u32) -> Result<Option<Failure>> {
    with_writer(id, |writer| Ok(writer.failure.take()))
}

/// Frees the output of a render that will not finish.
#[napi(catch_unwind)]
pub fn discard(id: u32) -> Result<()> {
    with_writer(id, |writer| {
        writer.renderer.clear();
        Ok(())
    })
}

/// What a call leaves in the header, and what it returns (null for `undefined`).
type Outcome = std::result::Result<(i32, sys::napi_value), Failure>;

/// Hands `work` the tape, with the joined values read out of the JS string `text`.
fn read_tape(
    env: &Env,
    id: u32,
    text: Unknown,
    work: impl FnOnce(&mut Renderer, &[i32; WORDS], &Tape, &Joined) -> Outcome,
) -> Result<sys::napi_value> {
    with_writer(id, |writer| {
        // SAFETY: `create_writer` checked the size and alignment, and holds the buffer. No JS runs during this call.
        let Shared { words, doubles } = unsafe { &mut *writer.shared };
        let end = (words[header::END] as usize).clamp(header::WORDS, WORDS) / 2;
        let start = header::WORDS / 2;
        let tape = Tape { entries: &words.as_chunks().0[start..end], doubles: &doubles[start..end] };
        let renderer = &mut writer.renderer;
        renderer.fuel = words[header::FUEL].into();
        let outcome = JOINED.with_borrow_mut(|joined| {
            joined.load(words[header::TEXT_LENGTH].max(0) as usize, |units| {
                let mut written = 0;
                if units.len() > 1 {
                    // SAFETY: Node writes at most `units.len()` units, terminator included. If it fails, none.
                    unsafe {
                        sys::napi_get_value_string_utf16(
                            env.raw(),
                            text.raw(),
                            units.as_mut_ptr(),
                            units.len(),
                            &mut written,
                        )
                    };
                }
                written
            });
            let outcome = work(renderer, words, &tape, joined);
            joined.clear();
            outcome
        });
        words[header::FUEL] = renderer.fuel.max(-1) as i32;
        words[header::REQUEST] = 0;
        let returned;
        (words[header::RESULT], returned) = outcome.unwrap_or_else(|failure| {
            renderer.clear();
            writer.failure = Some(failure);
            (-1, ptr::null_mut())
        });
        Ok(returned)
    })
}

fn render(renderer: &mut Renderer, words: &[i32; WORDS], tape: &Tape, joined: &Joined) -> Outcome {
    match words[header::REQUEST] {
        0 => {}
        1 => renderer.start(Encoding::Latin1),
        _ => renderer.start(Encoding::Utf8),
    }
    match renderer.run(tape, joined, words[header::ROOM].max(0) as usize, &ThisThread) {
        Ok(()) => Ok((renderer.output_length() as i32, ptr::null_mut())),
        Err(fault) => Err(failure(fault, renderer.place().map(|(program, at)| trace(program, at)).unwrap_or_default())),
    }
}

/// Adds the tape to the output.
#[napi(catch_unwind)]
pub fn flush(env: &Env, id: u32, text: Unknown) -> Result<sys::napi_value> {
    read_tape(env, id, text, render)
}

/// Adds the tape to the output, and takes that: a string, or a Buffer if it is in UTF-8.
/// Gives nothing if the bytes went into the slab.
#[napi(catch_unwind)]
pub fn finish(env: &Env, id: u32, text: Unknown) -> Result<sys::napi_value> {
    read_tape(env, id, text, |renderer, words, tape, joined| {
        let (length, _) = render(renderer, words, tape, joined)?;
        let page = match renderer.page() {
            Page::Utf8(bytes) if slab::store(words[header::SLAB_AT], bytes) => Ok(ptr::null_mut()),
            page => create_page(env, page),
        };
        renderer.clear();
        Ok((length, page?))
    })
}

fn created(
    create: impl FnOnce(*mut sys::napi_value) -> sys::napi_status,
) -> std::result::Result<sys::napi_value, Failure> {
    let mut value = ptr::null_mut();
    match create(&mut value) {
        sys::Status::napi_ok => Ok(value),
        status => {
            Err(failure(Fault::Invalid(format!("Node could not make the result (status {status}).")), Vec::new()))
        }
    }
}

fn create_page(env: &Env, page: Page) -> std::result::Result<sys::napi_value, Failure> {
    let env = env.raw();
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
                    slice::from_raw_parts_mut(data.cast(), bytes.len()).copy_from_slice(bytes);
                }
                status
            }
        }
    })
}

#[napi(catch_unwind)]
pub fn filter_index(name: String) -> Option<u32> {
    filters::index_of(&name).map(|index| index as u32)
}

/// Calls one filter. The header gets the kind of its result, which comes back as a number or as text.
#[napi(catch_unwind)]
pub fn call_filter(env: &Env, id: u32, text: Unknown) -> Result<sys::napi_value> {
    read_tape(env, id, text, |renderer, words, tape, joined| {
        let outcome = filters::by_index(words[header::REQUEST] as usize)
            .ok_or(Fault::Malformed)
            .and_then(|filter| renderer.call(filter, tape, joined, &ThisThread, |value| export(env, value)));
        renderer.clear();
        outcome.unwrap_or_else(|fault| Err(failure(fault, Vec::new())))
    })
}

fn export(env: &Env, value: Value) -> Outcome {
    let env = env.raw();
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
