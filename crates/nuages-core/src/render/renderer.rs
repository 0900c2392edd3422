//! Runs a tape: the entries that the inner loop leaves, and direct calls of a filter.

use std::rc::Rc;

use jiff::{Timestamp, tz::TimeZone};

use super::{
    Fault, Resources, Spelling,
    decode::{Entry, skip},
    filtering::{TapeCall, apply_and_charge, print},
    joined::{Joined, Width},
    output::{Encoding, Output, Page},
    plain::{self, Style},
    program::{Argument, Program, Step},
    tape::{
        Cursor, FILTERED, KIND_MASK, SHORTEST_CHARGED_SWAP, STEP_SHIFT, SWAP_COST_SHIFT, Tape, ZONE_SHIFT, flag, kind,
    },
};
use crate::{
    filters::{Filter, Scratch, Settings},
    locale::Locale,
    value::Value,
};

/// The last settings entry. Its locale and zones are looked up when a value first needs them.
#[derive(Default)]
struct State {
    flags: i32,
    locale: u32,
    zone: u32,
    default_zone: u32,
    max_size: usize,
    found: Option<(Rc<Locale>, TimeZone, TimeZone)>,
}

impl State {
    fn read(&mut self, tape: &Tape, at: &mut Cursor) -> Result<(), Fault> {
        let Some(&[[op, locale], [zone, max_size]]) = tape.entries.get(at.entry..at.entry + 2) else {
            return Err(Fault::Malformed);
        };
        at.entry += 2;
        (self.flags, self.max_size) = (op >> STEP_SHIFT, max_size.max(0) as usize);
        // A number always names the same locale or zone, so what was found serves the next tape too.
        let named = (locale as u32, zone as u32, op as u32 >> ZONE_SHIFT);
        if named != (self.locale, self.zone, self.default_zone) {
            (self.locale, self.zone, self.default_zone) = named;
            self.found = None;
        }
        Ok(())
    }

    #[inline]
    fn has(&self, flag: i32) -> bool {
        self.flags & flag != 0
    }

    #[inline(always)]
    fn settings(&mut self, resources: &impl Resources) -> Result<Settings<'_>, Fault> {
        if self.found.is_none() {
            let zones = resources.zone(self.zone).zip(resources.zone(self.default_zone));
            self.found = resources.locale(self.locale).zip(zones).map(|(locale, (a, b))| (locale, a, b));
        }
        let (locale, zone, default_zone) = self.found.as_ref().ok_or(Fault::Malformed)?;
        Ok(Settings {
            locale,
            zone,
            default_zone,
            autoescape: self.has(flag::AUTOESCAPE),
            use_l10n: self.has(flag::LOCALIZATION),
            use_tz: self.has(flag::LOCAL_TIME),
            use_thousand_separator: self.has(flag::THOUSAND_SEPARATOR),
            js_values: self.has(flag::JS_VALUES),
            max_size: self.max_size,
        })
    }
}

/// One output, and the state that lasts from one tape to the next.
#[derive(Default)]
pub struct Renderer {
    output: Output,
    state: State,
    program: Option<Rc<Program>>,
    /// The step that is being written.
    step: usize,
    /// Places in the output that a swap is still to use.
    marks: Vec<usize>,
    /// One for each filter of a chain.
    scratch: Vec<Scratch>,
    printed: String,
    /// `scratch` or `printed` may have grown.
    has_filtered: bool,
    /// The steps that filters may still use.
    pub fuel: i64,
}

impl Renderer {
    pub fn start(&mut self, encoding: Encoding) {
        self.output.encoding = encoding;
        self.marks.clear();
        self.output.clear();
    }

    pub fn page(&self) -> Page<'_> {
        self.output.page()
    }

    pub fn output_length(&self) -> usize {
        self.output.len()
    }

    /// Drops the output, and any buffer that a large page left.
    #[inline]
    pub fn clear(&mut self) {
        self.output.clear();
        if std::mem::take(&mut self.has_filtered) {
            self.scratch.iter_mut().for_each(Scratch::release);
            self.printed.clear();
            self.printed.shrink_to(4096);
        }
    }

    /// Where the last failure of `run` happened.
    pub fn place(&self) -> Option<(&Program, usize)> {
        let program = self.program.as_deref()?;
        Some((program, program.steps.get(self.step)?.place))
    }

    /// Adds a tape to the output, which may grow to `room` units.
    pub fn run(
        &mut self,
        tape: &Tape,
        joined: &mut Joined,
        room: usize,
        resources: &impl Resources,
    ) -> Result<(), Fault> {
        self.output.room = room;
        if joined.width() == Width::Wide {
            self.output.widen();
        }
        let mut at = Cursor::default();
        let mut operands = None;
        let mut has_backslash = None;
        while let Some(&[op, payload]) = tape.entries.get(at.entry) {
            if op & KIND_MASK == kind::SETTINGS {
                self.state.read(tape, &mut at)?;
            } else if op == kind::PROGRAM {
                let program = resources.program(payload as u32).ok_or(Fault::Malformed)?;
                if !program.fits_latin1 {
                    self.output.widen();
                }
                self.program = Some(program);
                at.entry += 1;
            } else if op == kind::MARK {
                self.marks.push(self.output.len());
                at.entry += 1;
            } else if op == kind::SWAP {
                self.swap()?;
                at.entry += 1;
            } else if op & !KIND_MASK == FILTERED {
                operands.get_or_insert(at);
                skip(tape, joined, &mut at)?;
            } else {
                if self.output.encoding == Encoding::Utf16 {
                    joined.widen();
                }
                let start = at.entry;
                // The inner loop does not know that Nunjucks escapes a backslash.
                let is_plain = self.program.as_ref().is_none_or(|program| program.spelling != Spelling::Nunjucks)
                    || !*has_backslash.get_or_insert_with(|| joined.find_backslash(0..joined.len()).is_some());
                if op & FILTERED == 0 && is_plain {
                    self.run_plain(tape, joined, &mut at)?;
                }
                if at.entry == start {
                    self.step = (op as u32 >> STEP_SHIFT) as usize;
                    let operands = operands.take().unwrap_or(at);
                    if op & FILTERED == 0 || !self.write_single(tape, joined, &mut at, resources)? {
                        self.write_step(tape, joined, operands, &mut at, resources)?;
                    }
                } else {
                    self.step = (tape.entries[at.entry - 1][0] as u32 >> STEP_SHIFT) as usize;
                }
                self.output.check_room()?;
            }
        }
        Ok(())
    }

    fn swap(&mut self) -> Result<(), Fault> {
        let marks = self.marks.pop().zip(self.marks.pop());
        let (end, start) =
            marks.filter(|&(end, start)| start <= end && end <= self.output.len()).ok_or(Fault::Malformed)?;
        if end - start >= SHORTEST_CHARGED_SWAP {
            let units = self.output.utf16_length(start..end);
            self.fuel -= if units < SHORTEST_CHARGED_SWAP { 0 } else { (units >> SWAP_COST_SHIFT) as i64 };
            if self.fuel < 0 {
                return Err(Fault::Steps);
            }
        }
        self.output.move_to_end(start..end);
        Ok(())
    }

    #[inline]
    fn run_plain(&mut self, tape: &Tape, joined: &Joined, at: &mut Cursor) -> Result<(), Fault> {
        let plain_integers = !(self.state.has(flag::THOUSAND_SEPARATOR) && self.state.has(flag::LOCALIZATION));
        let program = self.program.as_deref().ok_or(Fault::Malformed)?;
        let style = Style { autoescape: self.state.has(flag::AUTOESCAPE), spelling: program.spelling, plain_integers };
        plain::run(&mut self.output, program, joined, tape.entries, at, style);
        Ok(())
    }

    /// Writes the entry at `at`, whose filters take the entries from `operands` on as their arguments.
    #[inline(never)]
    fn write_step(
        &mut self,
        tape: &Tape,
        joined: &Joined,
        mut operands: Cursor,
        at: &mut Cursor,
        resources: &impl Resources,
    ) -> Result<(), Fault> {
        let program = self.program.as_deref().ok_or(Fault::Malformed)?;
        let Step { filters, .. } = program.steps.get(self.step).ok_or(Fault::Malformed)?;
        let autoescape = self.state.has(flag::AUTOESCAPE);
        match tape.entries[at.entry][0] & KIND_MASK {
            value @ (kind::TEXT | kind::STR | kind::SAFE) if filters.is_empty() => {
                let range = skip(tape, joined, at)?;
                self.output.push_static(program, self.step, false);
                self.output.push_joined(
                    joined,
                    range.start,
                    range.end,
                    (autoescape && value == kind::STR).then_some(program.spelling),
                )?;
                self.output.push_static(program, self.step, true);
                Ok(())
            }
            _ => {
                self.has_filtered = true;
                let settings = self.state.settings(resources)?;
                if self.scratch.len() < filters.len() {
                    self.scratch.resize_with(filters.len(), Scratch::default);
                }
                let entry = Entry::read(tape, joined, at)?;
                let mut value = Value::None;
                entry.decode(&settings, &mut value)?;
                for ((filter, argument), scratch) in filters.iter().zip(&mut self.scratch) {
                    let call = TapeCall { filter, argument, settings: &settings };
                    call.run(&mut value, scratch, tape, joined, &mut operands, &mut self.fuel)?;
                }
                let (text, escaping) = print(&value, &settings, &mut self.printed)?;
                self.output.push_step(program, self.step, text, escaping.then_some(program.spelling))
            }
        }
    }

    /// `write_step` for most filtered values: one filter, whose argument is a literal. Gives false for any other step.
    #[inline(never)]
    fn write_single(
        &mut self,
        tape: &Tape,
        joined: &Joined,
        at: &mut Cursor,
        resources: &impl Resources,
    ) -> Result<bool, Fault> {
        let (Some(program), [scratch, ..]) = (self.program.as_deref(), &mut self.scratch[..]) else { return Ok(false) };
        // Made in place: moving it into an `Option` stalls the processor.
        let constant;
        let (filter, argument) = match program.steps.get(self.step).map(|step| &step.filters[..]) {
            Some([(filter, Argument::None)]) if !filter.reads_clock => (filter, None),
            Some([(filter, Argument::Constant(literal))]) if !filter.reads_clock => {
                constant = literal.value();
                (filter, Some(&constant))
            }
            _ => return Ok(false),
        };
        self.has_filtered = true;
        let settings = self.state.settings(resources)?;
        let entry = Entry::read(tape, joined, at)?;
        let mut value = Value::None;
        entry.decode(&settings, &mut value)?;
        apply_and_charge(filter, &mut value, argument, Timestamp::UNIX_EPOCH, &settings, scratch, &mut self.fuel)?;
        let (text, escaping) = print(&value, &settings, &mut self.printed)?;
        self.output.push_step(program, self.step, text, escaping.then_some(program.spelling)).map(|()| true)
    }

    /// Calls one filter. The tape holds the settings, the input, the argument if there is one, and the clock if the
    /// filter reads it.
    pub fn call<T>(
        &mut self,
        filter: &'static Filter,
        tape: &Tape,
        joined: &Joined,
        resources: &impl Resources,
        finish: impl FnOnce(Value) -> T,
    ) -> Result<T, Fault> {
        let mut at = Cursor::default();
        self.state.read(tape, &mut at)?;
        let entry = Entry::read(tape, joined, &mut at)?;
        let has_argument = tape.entries.len() > at.entry + usize::from(filter.reads_clock);
        let argument = if has_argument { &Argument::Operand } else { &Argument::None };
        let settings = self.state.settings(resources)?;
        self.has_filtered = true;
        if self.scratch.is_empty() {
            self.scratch.push(Scratch::default());
        }
        let call = TapeCall { filter, argument, settings: &settings };
        let mut value = entry.value(&settings)?;
        call.run(&mut value, &mut self.scratch[0], tape, joined, &mut at, &mut self.fuel)?;
        Ok(finish(value))
    }
}
