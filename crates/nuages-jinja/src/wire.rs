//! The bytes that cross to JS and back: a request and its values, then one value. `wire.ts` is the other half.

use minijinja::Error;
use minijinja::value::{Value, ValueKind};

use crate::fault::invalid;
use crate::foreign::{Foreign, Kind};
use crate::session::{self, Stop};

/// `host.ts` lists what each takes and gives.
#[derive(Clone, Copy)]
pub enum Request {
    Name,
    Variable,
    Attribute,
    Item,
    Items,
    Length,
    Text,
    Json,
    Compare,
    Call,
    Callback,
    Release,
    Translate,
    Options,
    Locate,
    Source,
    Analysis,
    Fault,
}

const UNDEFINED: u8 = 0;
const NONE: u8 = 1;
const FALSE: u8 = 2;
const TRUE: u8 = 3;
const INDEX: u8 = 4;
const INTEGER: u8 = 5;
const FLOAT: u8 = 6;
const BIG_INTEGER: u8 = 7;
const TEXT: u8 = 8;
const SAFE_TEXT: u8 = 9;
const LIST: u8 = 10;
const DICT: u8 = 11;
const HANDLE: u8 = 12;
const THROWN: u8 = 13;

const MAX_SAFE_INTEGER: u64 = (1 << 53) - 1;
const LARGEST_MESSAGE: usize = 1 << 28;

pub fn write_index(index: u32, out: &mut Vec<u8>) {
    write_word(INDEX, index, out);
}

fn write_word(tag: u8, word: u32, out: &mut Vec<u8>) {
    out.push(tag);
    out.extend_from_slice(&word.to_le_bytes());
}

fn write_text(tag: u8, text: &str, out: &mut Vec<u8>) {
    write_word(tag, text.len() as u32, out);
    out.extend_from_slice(text.as_bytes());
}

fn write_number(number: f64, out: &mut Vec<u8>) {
    out.push(FLOAT);
    out.extend_from_slice(&number.to_le_bytes());
}

pub fn write(value: &Value, out: &mut Vec<u8>) -> Result<(), Error> {
    if out.len() + value.as_str().map_or(0, str::len) > LARGEST_MESSAGE {
        return Err(session::stop(Stop::OutputSize));
    }
    if let Some(foreign) = Foreign::of(value) {
        write_word(HANDLE, foreign.handle(), out);
        return Ok(());
    }
    match value.kind() {
        ValueKind::Undefined => out.push(UNDEFINED),
        ValueKind::None => out.push(NONE),
        ValueKind::Bool => out.push(if value.is_true() { TRUE } else { FALSE }),
        ValueKind::Number if !value.is_integer() => write_number(f64::try_from(value.clone())?, out),
        ValueKind::Number => match value.as_i64() {
            Some(integer) if integer.unsigned_abs() <= MAX_SAFE_INTEGER => write_number(integer as f64, out),
            _ => write_text(BIG_INTEGER, &value.to_string(), out),
        },
        ValueKind::Seq | ValueKind::Iterable | ValueKind::Map => write_container(value, out)?,
        _ => match value.as_str() {
            Some(text) => write_text(if value.is_safe() { SAFE_TEXT } else { TEXT }, text, out),
            None => write_text(TEXT, &value.to_string(), out),
        },
    }
    Ok(())
}

fn write_container(container: &Value, out: &mut Vec<u8>) -> Result<(), Error> {
    session::check_stack()?;
    let is_dict = container.kind() == ValueKind::Map;
    let items = container.try_iter()?.checked().collect::<Result<Vec<_>, _>>()?;
    write_word(if is_dict { DICT } else { LIST }, items.len() as u32, out);
    for item in &items {
        write(item, out)?;
        if is_dict {
            write(&container.get_item(item)?, out)?;
        }
    }
    Ok(())
}

pub struct Reader<'a>(pub &'a [u8]);

fn malformed() -> Error {
    invalid("the reply from JavaScript is malformed")
}

impl Reader<'_> {
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let (bytes, rest) = self.0.split_first_chunk().ok_or_else(malformed)?;
        self.0 = rest;
        Ok(*bytes)
    }

    fn word(&mut self) -> Result<u32, Error> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn text(&mut self) -> Result<&str, Error> {
        let length = self.word()? as usize;
        let (text, rest) = self.0.split_at_checked(length).ok_or_else(malformed)?;
        self.0 = rest;
        str::from_utf8(text).map_err(|_| malformed())
    }

    pub fn value(&mut self) -> Result<Value, Error> {
        let [tag] = self.bytes()?;
        Ok(match tag {
            UNDEFINED => Value::UNDEFINED,
            NONE => Value::from(()),
            FALSE | TRUE => Value::from(tag == TRUE),
            INTEGER => Value::from(f64::from_le_bytes(self.bytes()?) as i64),
            FLOAT => Value::from(f64::from_le_bytes(self.bytes()?)),
            BIG_INTEGER => Value::from(self.text()?.parse::<i128>().map_err(|_| malformed())?),
            TEXT => Value::from(self.text()?),
            SAFE_TEXT => Value::from_safe_string(self.text()?.to_owned()),
            LIST => Value::from((0..self.word()?).map(|_| self.value()).collect::<Result<Vec<_>, _>>()?),
            DICT => {
                let pairs = (0..self.word()?).map(|_| Ok((self.value()?, self.value()?)));
                Value::from_pairs(pairs.collect::<Result<Vec<_>, Error>>()?)
            }
            HANDLE => {
                let handle = self.word()?;
                let [kind] = self.bytes()?;
                Foreign::value(handle, *Kind::ALL.get(usize::from(kind)).ok_or_else(malformed)?)
            }
            THROWN => return Err(session::stop(Stop::Thrown)),
            _ => return Err(malformed()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_reply_is_an_error() {
        let mut message = Vec::new();
        write_word(LIST, 2, &mut message);
        write(&Value::from("été"), &mut message).unwrap();
        write(&Value::from(i128::MAX), &mut message).unwrap();
        let expected = Value::from(vec![Value::from("été"), Value::from(i128::MAX)]);
        assert_eq!(Reader(&message).value().unwrap(), expected);
        for length in 0..message.len() {
            assert!(Reader(&message[..length]).value().is_err());
        }
    }
}
