//! The Node-API binding. The language itself is in `nuages-core`.

pub mod environment;
pub mod handles;
pub mod jinja;
pub mod listing;
pub mod locale;
pub mod messages;
pub mod nunjucks;
pub mod outline;
pub mod places;
mod results;
pub mod template;
mod weight;
pub mod writer;
pub mod zones;

use napi_derive::napi;

/// Lets the package refuse a binary from another release.
#[napi]
pub fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}
