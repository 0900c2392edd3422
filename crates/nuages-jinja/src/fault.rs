//! Turns MiniJinja's errors into what JS needs to throw one: a kind, a message and places in the original sources.

use std::error::Error as _;
use std::fmt::Display;
use std::ops::Range;

use minijinja::{Error, ErrorKind, Value};

use crate::environments;
use crate::session::{self, Limits, Stop};
use crate::source::{self, SyntaxError};
use crate::wire::Request;

/// Enough to show how an endless include began.
const MAX_FRAMES: usize = 16;

pub fn invalid(message: impl Display) -> Error {
    Error::new(ErrorKind::InvalidOperation, message.to_string())
}

pub fn report(error: Option<Error>, stop: Option<Stop>) {
    session::set_limits(Limits { steps: u64::MAX, output_size: usize::MAX });
    let mut chain: Vec<&Error> =
        std::iter::successors(error.as_ref(), |&error| error.source()?.downcast_ref()).collect();
    chain.reverse();
    let syntax_error = chain.first().and_then(|error| error.source()?.downcast_ref::<SyntaxError>());
    let kind = match (stop, chain.first()) {
        (Some(Stop::Thrown), _) => "thrown",
        (Some(Stop::Depth), _) | (None, None) => "depth",
        (Some(Stop::Steps), _) => "steps",
        (Some(Stop::OutputSize), _) => "outputSize",
        (None, Some(cause)) => kind_of(cause),
    };
    let frames: Vec<Value> = match syntax_error {
        Some(error) => frame(&error.template, |_| Some(error.range.clone())).into_iter().collect(),
        None => chain.iter().take(MAX_FRAMES).filter_map(|error| adapted_frame(error)).collect(),
    };
    let message = chain.first().map(|cause| message_of(cause)).unwrap_or_default();
    let (unknown, candidates) = syntax_error.and_then(|error| error.unknown.clone()).unwrap_or_default();
    // If even this fails, JS sees a call that ended with no result and no fault.
    let _ =
        session::ask(Request::Fault, &[kind.into(), message.into(), frames.into(), unknown.into(), candidates.into()]);
}

fn kind_of(error: &Error) -> &'static str {
    match error.kind() {
        ErrorKind::SyntaxError | ErrorKind::BadEscape => "syntax",
        ErrorKind::InvalidDelimiter => "delimiters",
        ErrorKind::TemplateNotFound => "missing",
        ErrorKind::UndefinedError | ErrorKind::UnknownFunction => "undefined",
        _ if error.detail().is_some_and(|detail| detail.contains("` is undefined")) => "undefined",
        ErrorKind::OutOfFuel => "steps",
        _ if error.detail() == Some("recursion limit exceeded") => "depth",
        _ => "render",
    }
}

fn message_of(error: &Error) -> String {
    match (error.kind(), error.detail()) {
        (kind @ (ErrorKind::MissingArgument | ErrorKind::TooManyArguments), Some(detail)) => {
            format!("{kind}: {detail}")
        }
        (_, Some(detail)) => detail.to_owned(),
        (kind, None) => kind.to_string(),
    }
}

/// The place of an error that MiniJinja found in the adapted text of a template.
fn adapted_frame(error: &Error) -> Option<Value> {
    let line = error.line()?;
    frame(error.name()?, |text| {
        let adapted = source::adapt(text, &environments::syntax().ok()?, None).ok()?;
        let whole_line = || {
            let start = adapted.text.split_inclusive('\n').take(line - 1).map(str::len).sum();
            start..adapted.text[start..].find('\n').map_or(adapted.text.len(), |length| start + length)
        };
        Some(adapted.original(error.range().unwrap_or_else(whole_line)))
    })
}

/// A template's name, and a span of its source in UTF-16 units.
fn frame(template: &str, locate: impl FnOnce(&str) -> Option<Range<usize>>) -> Option<Value> {
    let (_, text) = environments::source_of(template).ok()??;
    let range = locate(&text)?;
    let units = |offset: usize| Value::from(text[..text.floor_char_boundary(offset)].encode_utf16().count());
    Some(Value::from(vec![Value::from(template), units(range.start), units(range.end)]))
}
