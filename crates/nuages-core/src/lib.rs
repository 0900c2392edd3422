//! Django's template language, with no JavaScript runtime in it.

#![deny(unsafe_code)]

pub mod compile;
pub mod filters;
pub mod format;
pub mod jinja;
pub mod library;
pub mod locale;
mod lorem;
pub mod messages;
pub mod python;
pub mod render;
pub mod syntax;
pub mod tags;
pub mod value;
pub mod zone;
