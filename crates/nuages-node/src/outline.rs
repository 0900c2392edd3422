//! What static analysis reads.

use std::collections::HashMap;

use napi::{Result, bindgen_prelude::Uint32Array};
use napi_derive::napi;
use nuages_core::syntax::{
    self, Fault, NameKind, Names,
    outline::{self, Entry},
};

use crate::{
    environment::LexingOptions,
    handles::THREAD,
    places::Offsets,
    template::{Refusal, refusal},
};

/// Two values in all, since an object for each entry would cost more than the parse.
#[napi(object, object_from_js = false)]
pub struct PackedOutline {
    /// For each entry: its event, start, end and number of names, and then the length of each name.
    pub numbers: Uint32Array,
    /// All the names, joined.
    pub names: String,
}

fn packed(entries: Vec<Entry>, source: &str) -> PackedOutline {
    let (mut starts, mut ends) = (Offsets::new(source), Offsets::new(source));
    let (mut numbers, mut names) = (Vec::new(), String::new());
    for entry in entries {
        let (start, end) = (starts.unit(entry.span.start), ends.unit(entry.span.end));
        numbers.extend([entry.event as u32, start, end, entry.names.len() as u32]);
        numbers.extend(entry.names.iter().map(|name| name.encode_utf16().count() as u32));
        names.extend(entry.names);
    }
    PackedOutline { numbers: numbers.into(), names }
}

/// Lists what a template reads, binds and refers to.
#[napi(catch_unwind)]
pub fn outline(template: u32) -> Result<PackedOutline> {
    let template = THREAD.with(|thread| thread.templates.borrow().require(template))?;
    Ok(packed(template.outline(), &template.source))
}

#[napi(object, object_from_js = false)]
pub struct SurveyFault {
    pub refusal: Refusal,
    #[napi(ts_type = "'library' | 'tag' | 'filter'")]
    pub missing_kind: Option<&'static str>,
    pub missing_name: Option<String>,
    pub uses: u32,
}

#[napi(object, object_from_js = false)]
pub struct Survey {
    pub faults: Vec<SurveyFault>,
    pub outline: Option<PackedOutline>,
}

/// Lists every fault of a source in the Django language, and outlines the rest of it if it can.
#[napi(catch_unwind)]
pub fn survey(environment: u32, source: String, origin: String, name: Option<String>) -> Result<Survey> {
    let environment = THREAD.with(|thread| thread.environments.borrow().require(environment))?;
    let syntax::Survey { faults, outline } = syntax::survey(&environment, &Names { origin, template: name }, &source);
    let faults = faults.into_iter().map(|Fault { error, missing, uses }| {
        let (kind, missing_name) = missing.unzip();
        let missing_kind = kind.map(|kind| match kind {
            NameKind::Library => "library",
            NameKind::Tag => "tag",
            NameKind::Filter => "filter",
        });
        SurveyFault { refusal: refusal(error, &source), missing_kind, missing_name, uses: uses as u32 }
    });
    Ok(Survey { faults: faults.collect(), outline: outline.map(|entries| packed(entries, &source)) })
}

/// The start and the end of each tag that is only text, since it does not end on its line.
#[napi(catch_unwind)]
pub fn broken_tags(source: String, lexing: LexingOptions, raw_ends: HashMap<String, String>) -> Vec<(u32, u32)> {
    let mut offsets = Offsets::new(&source);
    outline::broken_tags(&source, lexing.into(), &raw_ends).into_iter().map(|span| offsets.span(span)).collect()
}
