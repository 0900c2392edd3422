//! What static analysis reads.

use napi::{Result, bindgen_prelude::Uint32Array};
use napi_derive::napi;
use nuages_core::syntax::outline;

use crate::{handles::THREAD, places::Offsets};

/// Two values in all, since an object for each entry would cost more than the parse.
#[napi(object, object_from_js = false)]
pub struct Outline {
    /// For each entry: its event, start and number of names, and then the length of each name.
    pub numbers: Uint32Array,
    /// All the names, joined.
    pub names: String,
}

/// Lists what a template reads, binds and refers to.
#[napi(catch_unwind)]
pub fn outline(template: u32) -> Result<Outline> {
    let template = THREAD.with(|thread| thread.templates.borrow().require(template))?;
    let mut offsets = Offsets::new(&template.source);
    let (mut numbers, mut names) = (Vec::new(), String::new());
    for entry in template.outline() {
        let (start, _) = offsets.span(entry.span);
        numbers.extend([entry.event as u32, start, entry.names.len() as u32]);
        numbers.extend(entry.names.iter().map(|name| name.encode_utf16().count() as u32));
        names.extend(entry.names);
    }
    Ok(Outline { numbers: numbers.into(), names })
}

#[napi(object, object_from_js = false)]
pub struct Reference {
    pub tag: Option<String>,
    pub name: String,
    pub start: u32,
    pub end: u32,
    pub is_nested: bool,
}

/// Lists the blocks, partials, templates and JS tags that a template names.
#[napi(catch_unwind)]
pub fn references(template: u32) -> Result<Vec<Reference>> {
    let template = THREAD.with(|thread| thread.templates.borrow().require(template))?;
    let mut offsets = Offsets::new(&template.source);
    let references = template.contents.references.iter().map(|found| {
        let (start, end) = offsets.span(found.span);
        Reference { tag: found.tag.clone(), name: found.name.clone(), start, end, is_nested: found.is_nested }
    });
    Ok(references.collect())
}

/// The start and the end of each tag that is only text, since it does not end on its line.
#[napi(catch_unwind)]
pub fn broken_tags(source: String, multiline_tags: bool) -> Vec<(u32, u32)> {
    let mut offsets = Offsets::new(&source);
    outline::broken_tags(&source, multiline_tags).into_iter().map(|span| offsets.span(span)).collect()
}
