//! From a value of the tape, through a filter, to text.

use jiff::Timestamp;

use super::{
    Fault,
    decode::Entry,
    joined::Joined,
    program::Argument,
    tape::{Cursor, Tape},
};
use crate::{
    filters::{self, Filter, FilterError, Scratch, Settings},
    format,
    value::Value,
    zone,
};

/// How many bytes through a filter count as one step.
const BYTES_PER_STEP: usize = 16;

/// A filter whose argument, or clock, may be on the tape.
pub struct TapeCall<'a> {
    pub filter: &'static Filter,
    pub argument: &'a Argument,
    pub settings: &'a Settings<'a>,
}

impl TapeCall<'_> {
    #[inline(always)]
    pub fn run<'v>(
        &self,
        value: &mut Value<'v>,
        scratch: &'v mut Scratch,
        tape: &Tape,
        joined: &Joined,
        operands: &mut Cursor,
        fuel: &mut i64,
    ) -> Result<(), Fault> {
        let (operand, given);
        let argument = match self.argument {
            Argument::None => None,
            Argument::Constant(literal) => {
                given = literal.value();
                Some(&given)
            }
            Argument::Operand => {
                operand = Entry::read(tape, joined, operands)?;
                let value = operand.value(self.settings)?;
                given = filters::as_number(&value).unwrap_or(value);
                Some(&given)
            }
        };
        let mut now = Timestamp::UNIX_EPOCH;
        if self.filter.reads_clock
            && let Value::Aware { moment, .. } = Entry::read(tape, joined, operands)?.value(self.settings)?
        {
            now = moment.timestamp();
        }
        apply_and_charge(self.filter, value, argument, now, self.settings, scratch, fuel)
    }
}

/// Replaces `value` with the filter's result, and charges for the work.
#[inline(always)]
pub fn apply_and_charge<'v>(
    filter: &Filter,
    value: &mut Value<'v>,
    argument: Option<&Value>,
    now: Timestamp,
    settings: &Settings,
    scratch: &'v mut Scratch,
    fuel: &mut i64,
) -> Result<(), Fault> {
    let size = |value: &Value| match value {
        Value::Object { text, .. } => text.len(),
        _ => value.as_str().map_or(0, str::len),
    };
    let read = size(value) + argument.map_or(0, size);
    filters::apply(filter, value, argument, now, settings, scratch).map_err(|error| failure(filter, error))?;
    *fuel -= i64::from(filter.steps) + ((read + size(value)) / BYTES_PER_STEP) as i64;
    if *fuel < 0 { Err(Fault::Steps) } else { Ok(()) }
}

#[cold]
fn failure(filter: &Filter, error: FilterError) -> Fault {
    match Fault::from(error) {
        Fault::Invalid(cause) if !filter.written_name().contains('.') => {
            Fault::Invalid(format!("The filter '{}' failed: {cause}", filter.written_name()))
        }
        fault => fault,
    }
}

/// The text that a value is written as, and whether that has to be escaped.
#[inline(always)]
pub fn print<'v>(value: &Value<'v>, settings: &Settings, printed: &'v mut String) -> Result<(&'v str, bool), Fault> {
    Ok(match *value {
        Value::Safe(text) => (text, false),
        Value::Str(text) | Value::Object { text, .. } => (text, settings.autoescape),
        _ => {
            let local = zone::to_local_time(value, settings);
            printed.clear();
            format::localize(local.as_ref().unwrap_or(value), settings, printed)?;
            (printed, settings.autoescape)
        }
    })
}
