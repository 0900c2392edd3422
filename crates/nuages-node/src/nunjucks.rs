//! Parsing a Nunjucks template. It is then compiled as any other.

use std::rc::Rc;

use napi::{Either, Env, Result, bindgen_prelude::Object};
use napi_derive::napi;
use nuages_core::{
    jinja::{
        messages, nunjucks,
        syntax::{self, CustomTag, Delimiters, Dialect, Options},
    },
    syntax::Names,
};

use crate::{
    handles::THREAD,
    messages::ExtractedMessage,
    template::{Refusal, refusal},
};

#[napi(object, object_to_js = false)]
pub struct Shortcode {
    pub name: String,
    pub end: Option<String>,
}

#[napi(object, object_to_js = false)]
pub struct NunjucksSettings {
    pub block_start: String,
    pub block_end: String,
    pub variable_start: String,
    pub variable_end: String,
    pub comment_start: String,
    pub comment_end: String,
    pub trim_blocks: bool,
    pub lstrip_blocks: bool,
    pub throw_on_undefined: bool,
    pub is_like_jinja: bool,
    pub shortcodes: Vec<Shortcode>,
}

impl NunjucksSettings {
    fn into_options(self) -> Options {
        Options {
            dialect: Dialect::Nunjucks,
            delimiters: Delimiters {
                block: (self.block_start, self.block_end),
                variable: (self.variable_start, self.variable_end),
                comment: (self.comment_start, self.comment_end),
            },
            trim_blocks: self.trim_blocks,
            lstrip_blocks: self.lstrip_blocks,
            slices: self.is_like_jinja,
            custom_tags: self.shortcodes.into_iter().map(|Shortcode { name, end }| CustomTag { name, end }).collect(),
            ..Options::default()
        }
    }
}

/// Gives the template's id.
#[napi(catch_unwind)]
pub fn parse_nunjucks(
    env: &Env,
    owner: Object,
    environment: u32,
    source: String,
    origin: String,
    name: Option<String>,
    settings: NunjucksSettings,
) -> Result<Either<u32, Refusal>> {
    let environment = THREAD.with(|thread| thread.environments.borrow().require(environment))?;
    let throws_on_undefined = settings.throw_on_undefined;
    let options = Options { max_nesting: environment.options.max_nesting, ..settings.into_options() };
    let template =
        match nunjucks::parse(&environment, Names { origin, template: name }, &source, &options, throws_on_undefined) {
            Ok(template) => Rc::new(template),
            Err(error) => return Ok(Either::B(refusal(error, &source))),
        };
    let id = THREAD.with(|thread| thread.templates.borrow_mut().insert(env, &owner, template))?;
    Ok(Either::A(id))
}

#[napi(catch_unwind)]
pub fn extract_nunjucks_messages(source: String, settings: NunjucksSettings) -> Either<Vec<ExtractedMessage>, Refusal> {
    match syntax::parse(&source, &settings.into_options()) {
        Ok(tree) => Either::A(messages::extract(&tree, &source).into_iter().map(ExtractedMessage::from).collect()),
        Err(error) => Either::B(refusal(error, &source)),
    }
}
