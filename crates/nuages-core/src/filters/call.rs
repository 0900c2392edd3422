//! What a filter knows besides its input.

use jiff::{Timestamp, tz::TimeZone};

use super::FilterError;
use crate::{locale::Locale, value::Value};

/// The state of the render at the place where a filter runs.
#[derive(Clone, Copy, Debug)]
pub struct Settings<'a> {
    pub locale: &'a Locale,
    /// The current zone: the render's, or that of a `{% timezone %}` block.
    pub zone: &'a TimeZone,
    /// The engine's zone (Django's `TIME_ZONE`), in which naive values are read.
    pub default_zone: &'a TimeZone,
    pub autoescape: bool,
    /// False inside `{% localize off %}`.
    pub use_l10n: bool,
    /// False inside `{% localtime off %}`.
    pub use_tz: bool,
    pub use_thousand_separator: bool,
    /// The longest value, in bytes, that a filter may make.
    pub max_size: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    pub arg: Option<&'a Value<'a>>,
    /// Whether the input was a safe string.
    pub input_is_safe: bool,
    /// Set only for a filter whose row says `with_clock`.
    pub now: Timestamp,
    pub settings: &'a Settings<'a>,
}

impl Call<'_> {
    /// Call this before making text whose size the template chooses.
    pub fn check_size(&self, bytes: usize) -> Result<(), FilterError> {
        if bytes > self.settings.max_size { Err(FilterError::TooLarge) } else { Ok(()) }
    }
}
