//! The locales of this thread. JavaScript owns them; the tape refers to them by number.
//!
//! Catalogs and locales with the same content are shared, and freed when JavaScript lets go of the last handle.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::rc::{self, Rc};
use std::sync::{self, Arc};

use napi::bindgen_prelude::{ClassInstance, Either};
use napi::{Error, Result};
use napi_derive::napi;
use nuages_core::locale::{Catalog, CatalogError, Formats, Layer, Locale, PluralRule};

const ENGLISH_ID: u32 = 0;

/// A locale's formats, and the addresses of its catalogs. They cannot be reused while the locale lives.
type LocaleKey = (&'static str, Vec<Vec<*const Catalog>>);

#[derive(Default)]
struct Table {
    /// By a keyed hash of the content.
    catalogs: HashMap<u64, sync::Weak<Catalog>>,
    ids: HashMap<LocaleKey, u32>,
    locales: HashMap<u32, rc::Weak<Locale>>,
    last_id: u32,
}

thread_local! {
    static ENGLISH: Rc<Locale> = Rc::new(Locale::english());
    static TABLE: RefCell<Table> = RefCell::default();
}

/// The locale with this number. 0 is plain English with no catalog.
pub fn get(id: u32) -> Option<Rc<Locale>> {
    if id == ENGLISH_ID {
        return Some(ENGLISH.with(Rc::clone));
    }
    TABLE.with_borrow(|table| table.locales.get(&id)?.upgrade())
}

#[napi]
pub struct NativeCatalog {
    catalog: Arc<Catalog>,
}

fn share_catalog(content: impl Hash, read: impl FnOnce() -> Result<Catalog>) -> Result<NativeCatalog> {
    TABLE.with_borrow_mut(|Table { catalogs, .. }| {
        let key = catalogs.hasher().hash_one(content);
        if let Some(catalog) = catalogs.get(&key).and_then(sync::Weak::upgrade) {
            return Ok(NativeCatalog { catalog });
        }
        let catalog = Arc::new(read()?);
        catalogs.retain(|_, catalog| catalog.strong_count() > 0);
        catalogs.insert(key, Arc::downgrade(&catalog));
        Ok(NativeCatalog { catalog })
    })
}

/// Names the file and the line, in the form that editors can follow.
pub fn catalog_error(path: &str, error: &CatalogError) -> Error {
    let line = error.line.map_or(String::new(), |line| format!(":{line}"));
    Error::from_reason(format!("{path}{line}: {}", error.message))
}

/// Reads a `.po` or `.mo` file, as its path says.
#[napi(catch_unwind)]
pub fn read_catalog(path: String, bytes: &[u8]) -> Result<NativeCatalog> {
    let is_binary = path.ends_with(".mo");
    let read = if is_binary { Catalog::from_mo } else { Catalog::from_po };
    share_catalog((is_binary, bytes), || read(bytes).map_err(|error| catalog_error(&path, &error)))
}

#[napi(object, object_to_js = false)]
pub struct CatalogEntry {
    pub context: Option<String>,
    pub id: String,
    /// The text, or each plural form.
    pub translation: Either<String, Vec<String>>,
}

/// A catalog of `entries`. `forms` has the plural form of each count from 0 to 199.
#[napi(catch_unwind)]
pub fn build_catalog(entries: Vec<CatalogEntry>, forms: &[u8]) -> NativeCatalog {
    let mut catalog = Catalog::new(PluralRule::from_table(forms.into()));
    for CatalogEntry { context, id, translation } in entries {
        match translation {
            Either::A(text) => catalog.add(context.as_deref(), id, text),
            Either::B(forms) => catalog.add_plural(context.as_deref(), id, forms),
        }
    }
    NativeCatalog { catalog: Arc::new(catalog) }
}

#[napi]
pub struct NativeLocale {
    id: u32,
    locale: Rc<Locale>,
}

/// The formats of the locale `name` (such as `pt_BR`) with layers of catalogs, each the fallback of the one before.
#[napi(catch_unwind)]
pub fn open_locale(name: String, has_catalog: bool, layers: Vec<Vec<ClassInstance<NativeCatalog>>>) -> NativeLocale {
    let formats = Formats::of(&name, has_catalog);
    if layers.is_empty() && formats.name() == Formats::ENGLISH.name() {
        return NativeLocale { id: ENGLISH_ID, locale: ENGLISH.with(Rc::clone) };
    }
    let layers: Vec<Layer> =
        layers.iter().map(|layer| layer.iter().map(|handle| Arc::clone(&handle.catalog)).collect()).collect();
    let key = (formats.name(), layers.iter().map(|layer| layer.iter().map(Arc::as_ptr).collect()).collect());
    TABLE.with_borrow_mut(|Table { ids, locales, last_id, .. }| {
        let shared = ids.get(&key).and_then(|&id| Some(NativeLocale { id, locale: locales.get(&id)?.upgrade()? }));
        shared.unwrap_or_else(|| {
            locales.retain(|_, locale| locale.strong_count() > 0);
            ids.retain(|_, id| locales.contains_key(id));
            let locale = Rc::new(Locale::new(formats, layers));
            *last_id += 1;
            ids.insert(key, *last_id);
            locales.insert(*last_id, Rc::downgrade(&locale));
            NativeLocale { id: *last_id, locale }
        })
    })
}

#[napi]
impl NativeLocale {
    #[napi(getter, catch_unwind)]
    pub fn id(&self) -> u32 {
        self.id
    }

    #[napi(catch_unwind)]
    pub fn find(&self, message: String, context: Option<String>) -> Option<&str> {
        self.locale.find(context.as_deref(), &message)
    }

    #[napi(catch_unwind)]
    pub fn find_plural(&self, one: String, count: f64, context: Option<String>) -> Option<&str> {
        self.locale.find_plural(context.as_deref(), &one, count)
    }
}
