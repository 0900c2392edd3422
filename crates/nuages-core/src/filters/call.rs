//! What a filter knows besides its input.

use jiff::{Timestamp, tz::TimeZone};

use super::FilterError;
use crate::{locale::Locale, python, value::Value};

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
    /// The engine's `jsValues` option.
    pub js_values: bool,
    /// The longest value, in bytes, that a filter may make.
    pub max_size: usize,
}

impl Settings<'_> {
    /// Under `jsValues`, the text of `None` or a boolean.
    #[inline]
    pub fn js_word(&self, value: &Value) -> Option<&'static str> {
        match *value {
            Value::None if self.js_values => Some(""),
            Value::Bool(flag) if self.js_values => Some(if flag { "true" } else { "false" }),
            _ => None,
        }
    }

    /// Python's `str(value)`, but for `js_word`.
    pub fn write_str(&self, value: &Value, out: &mut String) {
        match self.js_word(value) {
            Some(word) => out.push_str(word),
            None => python::write_str(value, out),
        }
    }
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
