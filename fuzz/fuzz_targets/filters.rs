//! No Rust filter panics or outgrows its size limit, on any value and argument that JS can send.
//!
//! The input is a filter, settings, two kinds, then `value NUL argument` as text.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use nuages_core::{
    filters::{self, Arity, Filter},
    render::{
        Fault, Renderer,
        tape::{STEP_SHIFT, Tape, ZONE_SHIFT, kind},
    },
};
use nuages_fuzz::{Site, joined};

const MAX_SIZE: i32 = 1 << 14;

static FILTERS: LazyLock<Vec<&Filter>> = LazyLock::new(|| (0..).map_while(filters::by_index).collect());

thread_local! {
    static SITE: Site = Site::default();
}

#[derive(Default)]
struct Writer {
    entries: Vec<[i32; 2]>,
    doubles: Vec<f64>,
    units: Vec<u16>,
}

impl Writer {
    fn entry(&mut self, op: i32, payload: i32, double: f64) {
        self.entries.push([op, payload]);
        self.doubles.push(double);
    }

    fn text(&mut self, kind: i32, text: &str) {
        let start = self.units.len();
        self.units.extend(text.encode_utf16());
        self.entry(kind, (self.units.len() - start) as i32, 0.0);
    }

    fn value(&mut self, choice: u8, bytes: &[u8]) {
        let text = &*String::from_utf8_lossy(bytes);
        let bits = bytes.iter().fold(0i64, |bits, &byte| bits << 8 | i64::from(byte));
        let whole = text.parse().unwrap_or(bits);
        match i32::from(choice) % 20 {
            kind @ (kind::INT | kind::NONE | kind::BOOL) => self.entry(kind, whole as i32, 0.0),
            kind::FLOAT => self.entry(kind::FLOAT, 0, text.parse().unwrap_or(f64::from_bits(bits as u64))),
            kind @ (kind::WIDE_INT | kind::MOMENT) => self.entry(kind, 0, (whole % (1 << 53)) as f64),
            kind::BIG_INT => self.text(kind::BIG_INT, &format!("{}{}", whole | 1, "9".repeat(bytes.len()))),
            kind @ (kind::SAFE | kind::DECIMAL..=kind::FALSE_OBJECT) => self.text(kind, text),
            _ => self.text(kind::STR, text),
        }
    }
}

fuzz_target!(|bytes: &[u8]| {
    let Some((&[filter, settings, value_kind, argument_kind], rest)) = bytes.split_first_chunk() else { return };
    let filter = FILTERS[usize::from(filter) % FILTERS.len()];
    let mut parts = rest.splitn(2, |&byte| byte == 0);
    let settings = i32::from(settings);
    let mut writer = Writer::default();
    let zone = settings >> 6;
    writer.entry(zone << ZONE_SHIFT | (settings & 15) << STEP_SHIFT | kind::SETTINGS, settings >> 4 & 3, 0.0);
    writer.entry(zone, MAX_SIZE, 0.0);
    writer.value(value_kind, parts.next().unwrap_or_default());
    match (filter.arity, parts.next()) {
        (Arity::None, _) | (Arity::Optional, None) => {}
        (_, argument) => writer.value(argument_kind, argument.unwrap_or_default()),
    }
    if filter.reads_clock {
        writer.entry(kind::MOMENT, 0, 1_710_504_000_000.0);
    }
    let tape = Tape { entries: &writer.entries, doubles: &writer.doubles };
    let mut renderer = Renderer::default();
    renderer.fuel = i64::MAX;
    let joined = joined(&writer.units);
    match SITE.with(|site| renderer.call(filter, &tape, &joined, site, |made| made.as_str().map_or(0, str::len))) {
        Ok(size) => assert!(size <= (MAX_SIZE as usize).max(3 * rest.len()), "{} made {size} bytes", filter.name),
        Err(fault) => assert_ne!(fault, Fault::Malformed),
    }
});
