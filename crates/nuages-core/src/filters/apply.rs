//! The one place where a filter's flags take effect.

use jiff::Timestamp;

use super::{Call, Filter, FilterError, FilterResult, Function, Made, Settings, reading};
use crate::{value::Value, zone};

/// The buffers of one call, kept from call to call.
#[derive(Default)]
pub struct Scratch {
    input: String,
    made: String,
}

impl Scratch {
    pub fn release(&mut self) {
        const KEPT_SIZE: usize = 64 << 10;
        if self.input.capacity() + self.made.capacity() > KEPT_SIZE {
            *self = Self::default();
        }
    }
}

/// Replaces `value` with the filter's result.
#[inline(always)]
pub fn apply<'v>(
    filter: &Filter,
    value: &mut Value<'v>,
    arg: Option<&Value>,
    now: Timestamp,
    settings: &Settings,
    Scratch { input: printed, made: out }: &'v mut Scratch,
) -> Result<(), FilterError> {
    if !filter.reads.takes_as_it_is(value) {
        reading::convert(filter.reads, value, settings)?;
    }
    if filter.expects_localtime
        && let Some(local) = zone::to_local_time(value, settings)
    {
        *value = local;
    }
    let call = Call { arg, input_is_safe: value.is_safe(), now, settings };
    out.clear();
    // Each arm takes its own result apart: merging the two first would copy a large value that is mostly unused.
    match filter.function {
        Function::Value(run) => keep(run(value, &call, out), filter, &call, value, out),
        Function::Text(run) => {
            let text = match *value {
                Value::Safe(text) | Value::Str(text) => text,
                _ => {
                    printed.clear();
                    settings.write_str(value, printed);
                    let text = printed.as_str();
                    *value = Value::Str(text);
                    text
                }
            };
            keep(run(text, &call, out), filter, &call, value, out)
        }
    }
}

#[inline(always)]
fn keep<'v>(
    outcome: FilterResult,
    filter: &Filter,
    call: &Call,
    value: &mut Value<'v>,
    out: &'v mut String,
) -> Result<(), FilterError> {
    let length = out.len();
    let keeps_safety = filter.is_safe && call.input_is_safe;
    match outcome {
        Ok(Made::Same) => {}
        Ok(Made::Text) if !keeps_safety => *value = Value::Str(out),
        Ok(Made::BigInt) if !keeps_safety => *value = Value::BigInt(out),
        Ok(Made::Text | Made::BigInt | Made::Safe) => *value = Value::Safe(out),
        Ok(Made::Value(made)) if !keeps_safety => *value = made,
        Ok(Made::Value(made)) => {
            out.clear();
            call.settings.write_str(&made, out);
            *value = Value::Safe(out);
        }
        Err(error) => return Err(error),
    }
    call.check_size(length)
}
