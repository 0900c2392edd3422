//! Printing and escaping as MarkupSafe does them.

use std::borrow::Cow;
use std::fmt::{self, Write};

use minijinja::value::ValueKind;
use minijinja::{AutoEscape, Error, Output, State, UndefinedBehavior, Value};
use nuages_core::python::write_float;

use crate::foreign::{Foreign, Kind};
use crate::session;
use crate::wire::Request;

pub fn escapes(state: &State) -> bool {
    !matches!(state.auto_escape(), AutoEscape::None)
}

fn write_escaped(text: &str, out: &mut impl FnMut(&str) -> fmt::Result) -> fmt::Result {
    let mut copied = 0;
    for (at, byte) in text.bytes().enumerate() {
        let entity = match byte {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&#34;",
            b'\'' => "&#39;",
            _ => continue,
        };
        out(&text[copied..at])?;
        out(entity)?;
        copied = at + 1;
    }
    out(&text[copied..])
}

pub fn escape_text(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    let _ = write_escaped(text, &mut |part| escaped.write_str(part));
    escaped
}

/// Python's `str(value)`, which stays safe if it was, or if a JS object's `toString()` says so.
pub fn to_text(value: &Value) -> Result<Cow<'_, Value>, Error> {
    Ok(Cow::Owned(match (value.kind(), Foreign::of(value)) {
        (ValueKind::String, _) => return Ok(Cow::Borrowed(value)),
        (_, Some(foreign)) => foreign.ask(Request::Text, &[])?,
        (ValueKind::Number, _) if !value.is_integer() => {
            let mut text = String::new();
            write_float(f64::try_from(value.clone())?, &mut text);
            Value::from(text)
        }
        _ => {
            let text = value.to_string();
            session::check_size(text.len())?;
            session::visit(text.len())?;
            Value::from(text)
        }
    }))
}

/// The text that a filter works on.
pub struct Text(Value);

impl Text {
    pub fn of(state: &State, value: &Value) -> Result<Text, Error> {
        let is_strict = matches!(state.undefined_behavior(), UndefinedBehavior::Strict | UndefinedBehavior::SemiStrict);
        // MiniJinja's own filter tells which expression is undefined.
        let checked =
            if is_strict && value.is_undefined() { &minijinja::filters::string(state, value)? } else { value };
        Ok(Text(to_text(checked)?.into_owned()))
    }

    pub fn is_safe(&self) -> bool {
        self.0.is_safe()
    }

    /// `text`, safe if this is.
    pub fn with(&self, text: impl Into<String>) -> Value {
        marked(text.into(), self.is_safe())
    }

    /// `value` as text that may be joined to this.
    pub fn absorb(&self, value: &Value) -> Result<String, Error> {
        if self.is_safe() { html_of(value) } else { Ok(to_text(value)?.to_string()) }
    }
}

impl std::ops::Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        self.0.as_str().unwrap_or_default()
    }
}

pub fn marked(text: String, is_safe: bool) -> Value {
    if is_safe { Value::from_safe_string(text) } else { Value::from(text) }
}

pub fn html_of(value: &Value) -> Result<String, Error> {
    let text = Text(to_text(value)?.into_owned());
    Ok(if text.is_safe() { text.to_string() } else { escape_text(&text) })
}

/// The result of a lazy value; any other value is itself.
pub fn force(value: &Value) -> Result<Value, Error> {
    match Foreign::of(value) {
        Some(lazy) if lazy.kind == Kind::Lazy => lazy.ask(Request::Call, &[]),
        _ => Ok(value.clone()),
    }
}

pub fn print(out: &mut Output, state: &mut State, value: &Value) -> Result<(), Error> {
    if let Some(integer) = value.is_integer().then(|| value.as_i64()).flatten() {
        return Ok(out.write_str(itoa::Buffer::new().format(integer))?);
    }
    let value = to_text(value)?;
    let text = value.as_str().unwrap_or_default();
    if value.is_safe() || !escapes(state) {
        return Ok(out.write_str(text)?);
    }
    Ok(write_escaped(text, &mut |part| out.write_str(part))?)
}
