//! The Node-API binding. The language itself is in `nuages-core`.

pub mod locale;
pub mod messages;

use napi_derive::napi;

/// Lets the package refuse a binary from another release.
#[napi]
pub fn version() -> &'static str {
    env!("CARGO_PKG_VERSION")
}
