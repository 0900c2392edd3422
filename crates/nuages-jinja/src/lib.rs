//! Jinja2 templates over JS data. MiniJinja parses and runs them; this crate closes the gaps between it and Jinja2,
//! and reads the data through a [`Host`].

#![deny(unsafe_code)]

mod environments;
mod fault;
mod foreign;
mod python;
mod session;
mod source;
mod wire;

use std::io;
use std::rc::Rc;

use minijinja::{Error, Value};

use session::Stop;
use wire::Request;

/// The JS side of one call into this crate. `ts/engine/backends/jinja/host.ts` answers the requests.
pub trait Host {
    /// Replaces the request in `message` by its reply. False if JS cannot run: its stack is full, or it is exiting.
    fn exchange(&self, message: &mut Vec<u8>) -> bool;
}

/// Compiles a template. Like the other entry points, it reports a fault to the host and returns `None`.
pub fn compile(host: Rc<dyn Host>, environment: u32, name: &str) -> Option<()> {
    run(host, || environments::open(environment)?.jinja.get_template(name).map(drop))
}

pub fn render(host: Rc<dyn Host>, environment: u32, name: &str) -> Option<String> {
    run(host, || {
        let environment = environments::open(environment)?;
        session::set_limits(environment.limits);
        let mut page = Page { bytes: Vec::new(), limit: environment.limits.output_size };
        environment.jinja.get_template(name)?.render_captured_to(foreign::variables(), &mut page)?;
        String::from_utf8(page.bytes).map_err(fault::invalid)
    })
}

/// Reports a template's translatable strings, and the templates that it names in quotes, to the host.
pub fn analyze(host: Rc<dyn Host>, environment: u32, name: &str) -> Option<()> {
    run(host, || {
        let environment = environments::open(environment)?;
        let (_, text) = environments::source_of(name)?.unwrap_or_default();
        let syntax = environment.jinja.syntax();
        let [messages, references] = [source::messages, source::references].map(|find| find(&text, syntax));
        let found = |values: source::Parsed<Vec<Value>>| values.map(Value::from).map_err(|error| error.within(name));
        session::ask(Request::Analysis, &[found(messages)?, found(references)?]).map(drop)
    })
}

fn run<T>(host: Rc<dyn Host>, work: impl FnOnce() -> Result<T, Error>) -> Option<T> {
    let _session = session::begin(host);
    match (work(), session::take_stop()) {
        (Ok(result), None) => Some(result),
        (result, stop) => {
            fault::report(result.err(), stop);
            None
        }
    }
}

struct Page {
    bytes: Vec<u8>,
    limit: usize,
}

impl io::Write for Page {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        if self.bytes.len() + text.len() > self.limit {
            // MiniJinja gives a failed write no place. The next read of the data fails instead, and has one.
            session::stop(Stop::OutputSize);
        } else {
            self.bytes.extend_from_slice(text);
        }
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
