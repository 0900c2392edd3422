//! What `nuages makemessages` needs: extraction from templates, and merging into a catalog.

use napi::Result;
use napi::bindgen_prelude::Either;
use napi_derive::napi;
use nuages_core::locale::po::{self, Entry, MergeOptions, Source};
use nuages_core::messages::{ExtractError, Message, extract};

use crate::locale::catalog_error;

#[napi(object, object_from_js = false)]
pub struct ExtractedMessage {
    pub id: String,
    pub plural: Option<String>,
    pub context: Option<String>,
    pub comments: Vec<String>,
    pub line: u32,
}

#[napi(object, object_from_js = false)]
pub struct ExtractionFault {
    pub message: String,
    pub line: u32,
}

#[napi(catch_unwind)]
pub fn extract_messages(source: String, multiline_tags: bool) -> Either<Vec<ExtractedMessage>, ExtractionFault> {
    let convert = |Message { id, plural, context, comments, line }| ExtractedMessage {
        id,
        plural,
        context,
        comments,
        line: line as u32,
    };
    match extract(&source, multiline_tags) {
        Ok(messages) => Either::A(messages.into_iter().map(convert).collect()),
        Err(ExtractError { message, line }) => Either::B(ExtractionFault { message, line: line as u32 }),
    }
}

#[napi(object, object_to_js = false)]
pub struct UsedMessage {
    pub id: String,
    pub plural: Option<String>,
    pub context: Option<String>,
    pub comments: Vec<String>,
    pub places: Vec<String>,
}

#[napi(object, object_from_js = false)]
pub struct MergedCatalog {
    pub text: String,
    pub active: u32,
    /// Active entries that are empty or fuzzy.
    pub untranslated: u32,
    pub obsolete: u32,
}

/// Merges `messages` into the `.po` file at `path`, whose content is `bytes`.
#[napi(catch_unwind)]
pub fn merge_catalog(
    path: String,
    bytes: &[u8],
    messages: Vec<UsedMessage>,
    header: String,
    keep_unused: bool,
) -> Result<MergedCatalog> {
    let file = po::parse(bytes).map_err(|error| catalog_error(&path, &error))?;
    let convert =
        |UsedMessage { id, plural, context, comments, places }| Source { context, id, plural, comments, places };
    let sources = messages.into_iter().map(convert).collect();
    let file = po::merge(file, sources, &MergeOptions { header: &header, keep_unused });
    let count =
        |test: fn(&Entry) -> bool| file.entries.iter().filter(|entry| !entry.is_header() && test(entry)).count();
    Ok(MergedCatalog {
        text: file.to_string(),
        active: count(|entry| !entry.obsolete) as u32,
        untranslated: count(|entry| !entry.obsolete && (!entry.is_translated() || entry.has_flag("fuzzy"))) as u32,
        obsolete: count(|entry| entry.obsolete) as u32,
    })
}
