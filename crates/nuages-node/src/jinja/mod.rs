//! The binding of `nuages-jinja`. Requests and replies cross in one shared buffer, so that each costs a single call.
//! A fault is reported to `answer`, and then there is no result.

mod host;
pub mod parse;

use std::rc::Rc;

use napi::bindgen_prelude::Unknown;
use napi::{Env, Result};
use napi_derive::napi;

use host::JsHost;

#[napi(catch_unwind)]
pub fn jinja_render(
    env: Env,
    wire: Unknown,
    answer: Unknown,
    environment: u32,
    name: String,
) -> Result<Option<String>> {
    Ok(nuages_jinja::render(Rc::new(JsHost::new(env, wire, answer)?), environment, &name))
}

#[napi(catch_unwind)]
pub fn jinja_compile(env: Env, wire: Unknown, answer: Unknown, environment: u32, name: String) -> Result<Option<bool>> {
    Ok(nuages_jinja::compile(Rc::new(JsHost::new(env, wire, answer)?), environment, &name).map(|()| true))
}

#[napi(catch_unwind)]
pub fn jinja_analyze(env: Env, wire: Unknown, answer: Unknown, environment: u32, name: String) -> Result<Option<bool>> {
    Ok(nuages_jinja::analyze(Rc::new(JsHost::new(env, wire, answer)?), environment, &name).map(|()| true))
}
