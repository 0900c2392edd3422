//! The one place where a filter's flags take effect.

use jiff::Timestamp;

use super::{Call, Filter, FilterError, Function, Made, Settings};
use crate::{python::write_str, value::Value, zone};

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

pub fn apply<'v>(
    filter: &Filter,
    mut input: Value<'v>,
    arg: Option<&Value>,
    now: Timestamp,
    settings: &Settings,
    Scratch { input: printed, made: out }: &'v mut Scratch,
) -> Result<Value<'v>, FilterError> {
    if filter.expects_localtime
        && let Some(local) = zone::to_local_time(&input, settings)
    {
        input = local;
    }
    let call = Call { arg, input_is_safe: input.is_safe(), now, settings };
    out.clear();
    let made = match filter.function {
        Function::Value(run) => run(&input, &call, out)?,
        Function::Text(run) => {
            let text = match input {
                Value::Safe(text) | Value::Str(text) | Value::Object { text, .. } => text,
                _ => {
                    printed.clear();
                    write_str(&input, printed);
                    printed
                }
            };
            if !call.input_is_safe {
                input = Value::Str(text);
            }
            run(text, &call, out)?
        }
    };
    call.check_size(out.len())?;
    let keeps_safety = filter.is_safe && call.input_is_safe;
    Ok(match made {
        Made::Same => input,
        Made::Value(value) if !keeps_safety => value,
        Made::Value(value) => {
            out.clear();
            write_str(&value, out);
            Value::Safe(out)
        }
        Made::Text if !keeps_safety => Value::Str(out),
        Made::BigInt if !keeps_safety => Value::BigInt(out),
        Made::Text | Made::BigInt | Made::Safe => Value::Safe(out),
    })
}
