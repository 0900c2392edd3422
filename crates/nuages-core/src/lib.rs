//! Django's template language, with no JavaScript runtime in it.

#![deny(unsafe_code)]

pub mod filters;
pub mod format;
pub mod locale;
mod lorem;
pub mod messages;
pub mod python;
pub mod syntax;
pub mod value;
pub mod zone;
