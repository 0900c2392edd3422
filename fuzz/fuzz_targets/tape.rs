//! Any words and any UTF-16 units are written or refused, and the three encodings give the same page.
//!
//! The input is a filter, a count of entries, the entries, then the joined values.

#![no_main]

use std::{collections::HashMap, rc::Rc};

use libfuzzer_sys::fuzz_target;
use nuages_core::{
    compile::{Mode, Plan, Tier, compile},
    filters,
    library::{Environment, Options},
    render::{
        Encoding, Page, Renderer,
        tape::{FILTERED, KIND_MASK, STEP_SHIFT, Tape, flag, kind},
    },
    syntax::{Names, parse},
};
use nuages_fuzz::{Site, joined};

const SOURCES: [&str; 3] = [
    "<p>{{ a }}</p>{% if a %}text{% endif %}{{ a|upper }}{{ a|cut:b|ljust:9 }}{{ a|date:b }}{{ a|timesince }}",
    "\u{e9}{{ a }}{% lorem %} and a text that is longer than one block of the widest copy, \u{e9}{{ a|floatformat:b }}",
    "\u{96f2}{{ a }}\u{1f327}{{ a|escape }}{{ a|stringformat:b }}",
];
const MAX_SIZE: i32 = 1 << 14;

thread_local! {
    static SITE: Site = {
        let environment = Rc::new(Environment::new(Options::default()));
        let mut site = Site::default();
        site.programs.extend(SOURCES.map(|source| {
            let templates = vec![Rc::new(parse(&environment, Names::default(), source, false).expect("it is valid"))];
            let plan = Plan { templates, sightings: HashMap::new(), known: Default::default(), mode: Mode::Sync, tier: Tier::Inlined };
            Rc::new(compile(&plan).expect("it is small").program)
        }));
        site
    };
}

/// Takes entries from `bytes`: mostly of two bytes, which are likely to mean something, and else of eight.
fn read_entries(count: u8, bytes: &mut &[u8], entries: &mut Vec<[i32; 2]>) {
    for _ in 0..count {
        let (mut entry, rest) = match **bytes {
            [0xFF, a, b, c, d, e, f, g, h, ref rest @ ..] => {
                ([[a, b, c, d], [e, f, g, h]].map(i32::from_le_bytes), rest)
            }
            [op, payload, ref rest @ ..] => {
                ([i32::from(op) | i32::from(payload >> 7) << 8, i32::from(payload & 127)], rest)
            }
            _ => return,
        };
        // A tape may allow values of gigabytes, and a filter would then rightly make one.
        if entries.last().is_some_and(|&[op, _]| op & KIND_MASK == kind::SETTINGS) {
            entry[1] = entry[1].min(MAX_SIZE);
        }
        entries.push(entry);
        *bytes = rest;
    }
}

/// Whether operands and steps with filters are flagged as a reader flags them. If not, any page may come out.
fn flags_filters(entries: &[[i32; 2]], site: &Site) -> bool {
    let (mut program, mut after_operand) = (None, false);
    let mut entries = entries.iter();
    while let Some(&[op, payload]) = entries.next() {
        if op & KIND_MASK == kind::SETTINGS {
            entries.next();
        } else if op == kind::PROGRAM {
            program = site.programs.get(payload as usize);
        } else if op & FILTERED != 0 {
            after_operand = op >> STEP_SHIFT == 0;
        } else {
            let step = program.and_then(|program| program.steps.get((op >> STEP_SHIFT) as usize));
            if after_operand || step.is_none_or(|step| !step.filters.is_empty()) {
                return false;
            }
        }
    }
    true
}

fn page(encoding: Encoding, tape: &Tape, units: &[u16], site: &Site) -> Option<String> {
    let joined = &mut joined(units);
    let mut renderer = Renderer::default();
    renderer.fuel = 1 << 16;
    renderer.start(encoding);
    // The second run finds a buffer with room in it, and so takes the inner loop.
    for _ in 0..2 {
        renderer.run(tape, joined, 1 << 24, site).ok()?;
    }
    Some(match renderer.page() {
        Page::Latin1(bytes) => bytes.iter().copied().map(char::from).collect(),
        Page::Utf16(units) => String::from_utf16_lossy(units),
        Page::Utf8(bytes) => String::from_utf8(bytes.to_vec()).expect("the page is UTF-8"),
    })
}

fuzz_target!(|bytes: &[u8]| {
    let Some((&[filter, count], mut rest)) = bytes.split_first_chunk() else { return };
    let mut entries = vec![[flag::AUTOESCAPE << STEP_SHIFT | kind::SETTINGS, 0], [0, MAX_SIZE], [kind::PROGRAM, 0]];
    read_entries(count & 63, &mut rest, &mut entries);
    let doubles: Vec<f64> = entries.iter().map(|&[op, payload]| f64::from(payload) * f64::from(op)).collect();
    let units: Vec<u16> = match count >> 6 {
        0 => rest.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect(),
        1 => String::from_utf8_lossy(rest).encode_utf16().collect(),
        _ => rest.iter().copied().map(u16::from).collect(),
    };
    let joined = joined(&units);
    SITE.with(|site| {
        let tape = Tape { entries: &entries, doubles: &doubles };
        let pages = [Encoding::Latin1, Encoding::Utf16, Encoding::Utf8].map(|each| page(each, &tape, &units, site));
        if flags_filters(&entries, site) {
            assert_eq!(pages[0], pages[1]);
            // Halves of a pair from two values meet in a string, but are encoded apart.
            let has_halves = units.iter().any(|unit| (0xD800..0xE000).contains(unit));
            assert!(has_halves || pages[0] == pages[2]);
        }
        if let Some(filter) = filters::by_index(filter.into()) {
            entries.remove(2);
            let mut renderer = Renderer::default();
            renderer.fuel = 1 << 16;
            let _ = renderer.call(filter, &Tape { entries: &entries, doubles: &doubles[1..] }, &joined, site, |_| ());
        }
    });
});
