//! Parsing a Jinja2 template. It is then compiled as any other.

use std::rc::Rc;

use napi::{Either, Env, Result, bindgen_prelude::Object};
use napi_derive::napi;
use nuages_core::{
    jinja::{
        jinja2::{self, Settings, Undefined, Unit},
        messages,
        syntax::{self, Delimiters, Options},
    },
    syntax::Names,
};

use crate::{
    handles::THREAD,
    messages::ExtractedMessage,
    places::Offsets,
    template::{Refusal, refusal},
};

#[napi(object, object_to_js = false)]
pub struct Jinja2Settings {
    pub block_start_string: String,
    pub block_end_string: String,
    pub variable_start_string: String,
    pub variable_end_string: String,
    pub comment_start_string: String,
    pub comment_end_string: String,
    pub line_statement_prefix: String,
    pub line_comment_prefix: String,
    pub trim_blocks: bool,
    pub lstrip_blocks: bool,
    pub keep_trailing_newline: bool,
    pub newline_sequence: String,
    pub max_nesting: u32,
    pub autoescape: bool,
    pub undefined: String,
    pub finalizes: bool,
    pub own_filters: Vec<String>,
    pub own_tests: Vec<String>,
}

impl From<Jinja2Settings> for Settings {
    fn from(given: Jinja2Settings) -> Self {
        let prefix = |text: String| Some(text).filter(|text| !text.is_empty());
        let syntax = Options {
            delimiters: Delimiters {
                block: (given.block_start_string, given.block_end_string),
                variable: (given.variable_start_string, given.variable_end_string),
                comment: (given.comment_start_string, given.comment_end_string),
            },
            trim_blocks: given.trim_blocks,
            lstrip_blocks: given.lstrip_blocks,
            keep_trailing_newline: given.keep_trailing_newline,
            newline_sequence: given.newline_sequence,
            line_statement_prefix: prefix(given.line_statement_prefix),
            line_comment_prefix: prefix(given.line_comment_prefix),
            max_nesting: given.max_nesting as usize,
            ..Options::default()
        };
        let undefined = match &*given.undefined {
            "chainable" => Undefined::Chainable,
            "semi-strict" => Undefined::SemiStrict,
            "strict" => Undefined::Strict,
            _ => Undefined::Lenient,
        };
        let Jinja2Settings { autoescape, finalizes, own_filters, own_tests, .. } = given;
        Self { syntax, autoescape, undefined, finalizes, own_filters, own_tests }
    }
}

/// A filter or a test that has to exist.
#[napi(object, object_from_js = false)]
pub struct Requirement {
    pub is_test: bool,
    pub name: String,
    pub start: u32,
    pub end: u32,
}

#[napi(object, object_from_js = false)]
pub struct ParsedJinja2 {
    pub id: u32,
    pub nodes: u32,
    pub blocks: Vec<String>,
    /// The first use of each.
    pub requirements: Vec<Requirement>,
}

#[napi(catch_unwind)]
pub fn parse_jinja2(
    env: &Env,
    owner: Object,
    environment: u32,
    source: String,
    origin: String,
    name: Option<String>,
    settings: Jinja2Settings,
) -> Result<Either<ParsedJinja2, Refusal>> {
    let environment = THREAD.with(|thread| thread.environments.borrow().require(environment))?;
    let template = match jinja2::parse(&environment, Names { origin, template: name }, &source, settings.into()) {
        Ok(template) => Rc::new(template),
        Err(error) => return Ok(Either::B(refusal(error, &source))),
    };
    let unit = Unit::of(&template).expect("a Jinja2 template has its tree");
    let (mut offsets, mut seen) = (Offsets::new(&source), std::collections::HashSet::new());
    let first_uses = unit.requirements.iter().filter(|used| seen.insert((used.is_test, &used.name)));
    let requirements = first_uses.map(|used| {
        let (start, end) = offsets.span(used.span);
        Requirement { is_test: used.is_test, name: used.name.clone(), start, end }
    });
    Ok(Either::A(ParsedJinja2 {
        nodes: unit.size as u32,
        blocks: unit.blocks().iter().map(|block| block.name.text.clone()).collect(),
        requirements: requirements.collect(),
        id: THREAD.with(|thread| thread.templates.borrow_mut().insert(env, &owner, template.clone()))?,
    }))
}

/// It needs no filter to exist, since the application may add its own only when it runs.
#[napi(catch_unwind)]
pub fn extract_jinja2_messages(source: String, settings: Jinja2Settings) -> Either<Vec<ExtractedMessage>, Refusal> {
    match syntax::parse(&source, &Settings::from(settings).syntax) {
        Ok(tree) => Either::A(messages::extract(&tree, &source).into_iter().map(ExtractedMessage::from).collect()),
        Err(error) => Either::B(refusal(error, &source)),
    }
}
