//! `tojson` as Jinja2 writes it: sorted keys, only ASCII, and nothing that HTML would read.

use minijinja::value::ValueKind;
use minijinja::{Error, State, Value};

use super::Outcome;
use super::arguments::{bind, is_given, pairs_of, size_or};
use super::markup::to_text;
use crate::fault::invalid;
use crate::foreign::Foreign;
use crate::session;
use crate::wire::Request;

struct Writer {
    json: String,
    indent: Option<usize>,
}

pub fn tojson(_: &mut State, args: &[Value]) -> Outcome {
    let [value, indent] = bind(args, ["", "indent"])?;
    let mut writer =
        Writer { json: String::new(), indent: is_given(&indent).then(|| size_or(&indent, 0)).transpose()? };
    writer.value(&value, 0)?;
    session::visit(0)?;
    Ok(Value::from_safe_string(writer.json))
}

/// The JSON of a value that has no parts and is not a string.
fn scalar(value: &Value) -> Result<String, Error> {
    Ok(match value.kind() {
        ValueKind::None => "null".to_owned(),
        ValueKind::Bool => value.is_true().to_string(),
        ValueKind::Number => to_text(value)?.to_string().replace("nan", "NaN").replace("inf", "Infinity"),
        kind => return Err(invalid(format!("a value of type {kind} cannot be written as JSON"))),
    })
}

impl Writer {
    fn value(&mut self, value: &Value, depth: usize) -> Result<(), Error> {
        session::visit(0)?;
        match (value.kind(), Foreign::of(value)) {
            (ValueKind::String, _) => self.string(value.as_str().unwrap_or_default()),
            (ValueKind::Plain, Some(object)) => self.value(&object.ask(Request::Json, &[])?, depth + 1)?,
            (ValueKind::Map, _) => {
                let mut pairs: Vec<_> = pairs_of(value).collect();
                session::visit(0)?;
                pairs.sort_by(|(a, _), (b, _)| a.cmp(b));
                self.members(['{', '}'], pairs.into_iter().map(|(key, item)| (Some(key), item)), depth)?;
            }
            (ValueKind::Seq | ValueKind::Iterable, _) => {
                self.members(['[', ']'], value.try_iter()?.map(|item| (None, item)), depth)?;
            }
            _ => self.json += &scalar(value)?,
        }
        session::check_size(self.json.len())
    }

    fn members(
        &mut self,
        [open, close]: [char; 2],
        members: impl Iterator<Item = (Option<Value>, Value)>,
        depth: usize,
    ) -> Result<(), Error> {
        self.json.push(open);
        let start = self.json.len();
        for (key, item) in members {
            if self.json.len() > start {
                self.json += if self.indent.is_some() { "," } else { ", " };
            }
            self.new_line(depth + 1)?;
            if let Some(key) = key {
                self.string(&key.as_str().map_or_else(|| scalar(&key), |name| Ok(name.to_owned()))?);
                self.json += ": ";
            }
            self.value(&item, depth + 1)?;
        }
        if self.json.len() > start {
            self.new_line(depth)?;
        }
        self.json.push(close);
        Ok(())
    }

    fn new_line(&mut self, depth: usize) -> Result<(), Error> {
        let Some(indent) = self.indent else { return Ok(()) };
        session::check_size(indent.saturating_mul(depth).saturating_add(self.json.len()))?;
        self.json.push('\n');
        self.json.extend(std::iter::repeat_n(' ', indent * depth));
        Ok(())
    }

    fn string(&mut self, text: &str) {
        self.json.push('"');
        for c in text.chars() {
            match "\"\\\n\r\t\x08\x0c".find(c) {
                Some(index) => self.json.extend(['\\', char::from(b"\"\\nrtbf"[index])]),
                None if matches!(c, ' '..='~') && !"<>&'".contains(c) => self.json.push(c),
                None => self.json.extend(c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}"))),
            }
        }
        self.json.push('"');
    }
}
