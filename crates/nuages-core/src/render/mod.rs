//! The renderer: it reads a tape and writes every byte of the output.

mod decode;
mod filtering;
mod joined;
mod output;
mod plain;
pub mod program;
mod renderer;
mod simd;
pub mod tape;

use std::rc::Rc;

use jiff::tz::TimeZone;
pub use joined::Joined;
pub use output::{Encoding, Page};
pub use program::Program;
pub use renderer::Renderer;
pub use simd::Spelling;

use crate::{filters::FilterError, locale::Locale};

/// The things that a tape names by number.
pub trait Resources {
    fn program(&self, id: u32) -> Option<Rc<Program>>;
    fn locale(&self, id: u32) -> Option<Rc<Locale>>;
    fn zone(&self, id: u32) -> Option<TimeZone>;
}

#[derive(Debug, PartialEq)]
pub enum Fault {
    /// A value that Python would refuse too.
    Invalid(String),
    OutputSize,
    ValueSize,
    Steps,
    /// The tape breaks its format, which is a bug in Nuages.
    Malformed,
}

impl From<FilterError> for Fault {
    fn from(error: FilterError) -> Self {
        match error {
            FilterError::Invalid(message) => Fault::Invalid(message),
            FilterError::TooLarge => Fault::ValueSize,
        }
    }
}
