//! A language: its number and date formats and its translations.

mod catalog;
mod charset;
mod formats;
mod formats_table;
mod mo;
mod plural;
pub mod po;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use catalog::{Catalog, CatalogError};
pub use formats::{Formats, NumberFormat};
pub use plural::PluralRule;

/// Catalogs that act as one, the strongest first. Each keeps its own plural rule.
pub type Layer = Vec<Arc<Catalog>>;

#[derive(Debug)]
pub struct Locale {
    formats: &'static Formats,
    /// Each layer is the fallback of the one before it.
    layers: Vec<Layer>,
}

impl Default for Locale {
    fn default() -> Self {
        Self::english()
    }
}

impl Locale {
    /// English with no catalog.
    pub const fn english() -> Self {
        Self { formats: Formats::ENGLISH, layers: Vec::new() }
    }

    pub fn new(formats: &'static Formats, layers: Vec<Layer>) -> Self {
        Self { formats, layers }
    }

    pub fn numbers(&self) -> &NumberFormat {
        &self.formats.numbers
    }

    /// Django's `get_format` for a name such as `DATE_FORMAT`; `None` if `name` is no such name.
    pub fn named_format(&self, name: &str, localized: bool) -> Option<&'static str> {
        if localized { self.formats } else { Formats::UNLOCALIZED }.named(name)
    }

    /// `gettext`, or `pgettext` with a context.
    #[inline]
    pub fn translate<'a>(&'a self, context: Option<&str>, message: &'a str) -> &'a str {
        if self.layers.is_empty() { message } else { self.find(context, message).unwrap_or(message) }
    }

    /// `ngettext`, or `npgettext` with a context.
    #[inline]
    pub fn translate_plural<'a>(&'a self, context: Option<&str>, one: &'a str, many: &'a str, count: i64) -> &'a str {
        let untranslated = if count == 1 { one } else { many };
        if self.layers.is_empty() {
            return untranslated;
        }
        self.find_plural(context, one, plural::operand(count)).unwrap_or(untranslated)
    }

    /// The translation of `message`, if there is one. A plural entry answers with its form for 1.
    pub fn find(&self, context: Option<&str>, message: &str) -> Option<&str> {
        self.layers.iter().find_map(|layer| {
            layer.iter().find_map(|catalog| catalog.singular(context, message)).or_else(|| {
                // Django asks the weakest catalog's rule, whichever catalog holds the entry.
                let form = layer.last()?.rule().form(1.0)?;
                layer.iter().find_map(|catalog| catalog.forms(context, message)?.get(form).map(String::as_str))
            })
        })
    }

    /// The form of `one` that suits `count`, if there is one. An entry with no context serves any context.
    pub fn find_plural(&self, context: Option<&str>, one: &str, count: f64) -> Option<&str> {
        let find = |context| {
            let mut catalogs = self.layers.iter().flatten();
            catalogs.find_map(|catalog| catalog.forms(context, one)?.get(catalog.rule().form(count)?))
        };
        find(context).or_else(|| context.and_then(|_| find(None))).map(String::as_str)
    }
}
