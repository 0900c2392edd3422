//! The tape: what a reader hands to the renderer. `ts/runtime/tape.ts` writes this format. The build gives it
//! every constant of this file.
//!
//! After a header come entries of two words: an op and a payload. Text values are joined in one JS string, and an
//! entry's payload is the length of its part. A double stands in a second array, at the entry's index.

/// The length of the tape, header included.
pub const WORDS: usize = 2560;
/// A reader flushes once it is past this word. The rest is room for what it writes between two checks.
pub const FLUSH_AT: usize = 2048;
/// A reader also flushes once the joined values are this long, so that they stay in the processor's cache.
pub const FLUSH_TEXT_AT: usize = 40_000;

/// The words of the header.
pub mod header {
    /// In: the word after the last entry.
    pub const END: usize = 0;
    /// In: the length of the joined values.
    pub const TEXT_LENGTH: usize = 1;
    /// In: how long the output may grow.
    pub const ROOM: usize = 2;
    /// In and out: the steps that filters may still use.
    pub const FUEL: usize = 3;
    /// In: when not zero, a new output starts in this encoding. For a direct call, the filter's index.
    pub const REQUEST: usize = 4;
    /// Out: the output's length; for a direct call, the result's kind; -1 after a failure.
    pub const RESULT: usize = 5;
    /// In: not zero if the joined values are known to fit Latin-1.
    pub const FITS_LATIN1: usize = 6;
    /// Even, so that entries line up with their doubles.
    pub const WORDS: usize = 8;
}

/// What `header::REQUEST` asks for.
pub mod encoding {
    pub const STRING: i32 = 1;
    pub const UTF8: i32 = 2;
}

/// An op is `step << STEP_SHIFT | FILTERED? | kind`.
pub const STEP_SHIFT: u32 = 6;
/// The value goes through the step's filters. With step 0, it is an operand of a later entry.
pub const FILTERED: i32 = 1 << 5;
pub const KIND_MASK: i32 = FILTERED - 1;

/// A swap takes one step for each `1 << SWAP_COST_SHIFT` UTF-16 units of the text that it moves back.
pub const SWAP_COST_SHIFT: u32 = 7;
/// Shorter text costs nothing, and so need not be counted.
pub const SHORTEST_CHARGED_SWAP: usize = 1024;

/// Where the default zone starts in the op of a settings entry. That leaves eight bits for flags.
pub const ZONE_SHIFT: u32 = 14;

pub mod kind {
    /// The step's static text alone.
    pub const TEXT: i32 = 0;
    pub const STR: i32 = 1;
    pub const SAFE: i32 = 2;
    pub const INT: i32 = 3;
    pub const FLOAT: i32 = 4;
    /// An int past 32 bits, as a double.
    pub const WIDE_INT: i32 = 5;
    pub const NONE: i32 = 6;
    pub const BOOL: i32 = 7;
    /// Milliseconds since 1970 in UTC, as a double.
    pub const MOMENT: i32 = 8;
    pub const BIG_INT: i32 = 9;
    pub const DECIMAL: i32 = 10;
    /// The text `microseconds pinned zone`.
    pub const ZONED: i32 = 11;
    pub const NAIVE: i32 = 12;
    pub const DATE: i32 = 13;
    pub const TIME: i32 = 14;
    pub const OBJECT: i32 = 15;
    pub const FALSE_OBJECT: i32 = 16;
    /// A library's number, as its text.
    pub const NUMBER_OBJECT: i32 = 17;
    /// A library's date: the date in ISO 8601, a space, and the object's text.
    pub const DATE_OBJECT: i32 = 18;
    /// The payload names the program that the next steps belong to.
    pub const PROGRAM: i32 = 19;
    /// Two entries: the default zone and the flags in place of a step, the locale, the zone, and the size limit of a value.
    pub const SETTINGS: i32 = 20;
    /// Notes where the output ends now.
    pub const MARK: i32 = 21;
    /// Takes the last two marks, and moves the output after the second to the place of the first.
    pub const SWAP: i32 = 22;
}

pub mod flag {
    pub const AUTOESCAPE: i32 = 1;
    pub const LOCALIZATION: i32 = 2;
    pub const LOCAL_TIME: i32 = 4;
    pub const THOUSAND_SEPARATOR: i32 = 8;
    pub const JS_VALUES: i32 = 16;
}

pub struct Tape<'a> {
    pub entries: &'a [[i32; 2]],
    /// As long as `entries`.
    pub doubles: &'a [f64],
}

/// How far the renderer has read.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub entry: usize,
    pub text: usize,
}
