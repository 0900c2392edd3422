//! What `nuages makemessages` needs: extraction from templates, and merging into a catalog.

use std::collections::HashSet;
use std::path::Path;

use napi::Result;
use napi::bindgen_prelude::{Buffer, Either};
use napi_derive::napi;
use nuages_core::locale::po::{self, Locations, MergeOptions, Place, Source, Templates};
use nuages_core::messages::{ExtractError, Message, extract};

use crate::locale::catalog_error;

use crate::environment::LexingOptions;

#[napi(object, object_from_js = false)]
pub struct ExtractedMessage {
    pub id: String,
    pub plural: Option<String>,
    pub context: Option<String>,
    pub comments: Vec<String>,
    pub line: u32,
}

impl From<Message> for ExtractedMessage {
    fn from(Message { id, plural, context, comments, line }: Message) -> Self {
        Self { id, plural, context, comments, line: line as u32 }
    }
}

#[napi(object, object_from_js = false)]
pub struct ExtractionFault {
    pub message: String,
    pub line: u32,
}

#[napi(catch_unwind)]
pub fn extract_messages(source: String, lexing: LexingOptions) -> Either<Vec<ExtractedMessage>, ExtractionFault> {
    match extract(&source, lexing.into()) {
        Ok(messages) => Either::A(messages.into_iter().map(ExtractedMessage::from).collect()),
        Err(ExtractError { message, line }) => Either::B(ExtractionFault { message, line: line as u32 }),
    }
}

#[napi(object, object_to_js = false)]
pub struct MessagePlace {
    pub file: String,
    pub line: u32,
}

#[napi(object, object_to_js = false)]
pub struct UsedMessage {
    pub id: String,
    pub plural: Option<String>,
    pub context: Option<String>,
    pub comments: Vec<String>,
    pub places: Vec<MessagePlace>,
}

#[napi(object, object_to_js = false)]
pub struct MergeSettings {
    /// The header of a new catalog.
    pub header: String,
    /// Every file that was searched for messages.
    pub templates: Vec<String>,
    pub keep_unused: bool,
    #[napi(ts_type = "'full' | 'file' | 'never'")]
    pub locations: String,
    pub wrap: bool,
}

#[napi(object, object_from_js = false)]
pub struct MergedCatalog {
    pub bytes: Buffer,
    pub active: u32,
    /// Active entries that are empty or fuzzy.
    pub untranslated: u32,
    pub obsolete: u32,
    pub were_active: u32,
    /// Entries that were active, and are now obsolete or gone.
    pub retired: u32,
}

/// A site may have templates of these kinds, but most such files are code.
const CODE: [&str; 9] = ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx", "py"];

/// Merges `messages` into the `.po` file at `path`, whose content is `bytes`.
#[napi(catch_unwind)]
pub fn merge_catalog(
    path: String,
    bytes: &[u8],
    messages: Vec<UsedMessage>,
    settings: MergeSettings,
) -> Result<MergedCatalog> {
    let sources = messages.into_iter().map(|UsedMessage { id, plural, context, comments, places }| {
        let places = places.into_iter().map(|MessagePlace { file, line }| Place { file, line: Some(line) }).collect();
        Source { context, id, plural, comments, places }
    });
    let kinds: HashSet<_> =
        settings.templates.iter().filter_map(|name| extension(name)).filter(|kind| !CODE.contains(kind)).collect();
    let was_template =
        |file: &str| extension(file).is_some_and(|kind| kinds.contains(kind)) && !Path::new(file).exists();
    let options = MergeOptions {
        header: &settings.header,
        keep_unused: settings.keep_unused,
        templates: &Templates::new(&settings.templates, &was_template),
        locations: match settings.locations.as_str() {
            "file" => Locations::File,
            "never" => Locations::Never,
            _ => Locations::Full,
        },
        wrap: settings.wrap,
    };
    let merged = po::merge(bytes, sources.collect(), &options).map_err(|error| catalog_error(&path, &error))?;
    let active = || merged.entries.iter().filter(|entry| entry.is_active());
    Ok(MergedCatalog {
        active: active().count() as u32,
        untranslated: active().filter(|entry| !entry.is_translated() || entry.has_flag("fuzzy")).count() as u32,
        obsolete: merged.entries.iter().filter(|entry| entry.obsolete).count() as u32,
        were_active: merged.were_active as u32,
        retired: merged.retired as u32,
        bytes: merged.bytes.into(),
    })
}

fn extension(file: &str) -> Option<&str> {
    Path::new(file).extension()?.to_str()
}
