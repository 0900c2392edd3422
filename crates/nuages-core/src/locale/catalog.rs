//! The translations in one gettext file.

use std::fmt;

use foldhash::HashMap;

use super::{PluralRule, mo, po};

#[derive(Debug, PartialEq, Eq)]
pub struct CatalogError {
    /// Counted from 1. A `.mo` file has no lines.
    pub line: Option<usize>,
    pub message: String,
}

impl CatalogError {
    pub(super) fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into() }
    }
}

impl fmt::Display for CatalogError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for CatalogError {}

#[derive(Debug, PartialEq)]
enum Translation {
    Singular(String),
    Plural(Vec<String>),
}

type Translations = HashMap<String, Translation>;

#[derive(Debug, Default)]
pub struct Catalog {
    plain: Translations,
    by_context: HashMap<String, Translations>,
    rule: PluralRule,
}

impl Catalog {
    pub fn new(rule: PluralRule) -> Self {
        Self { rule, ..Self::default() }
    }

    /// Reads a `.po` file. Like `msgfmt`, it leaves out fuzzy, obsolete and untranslated entries.
    pub fn from_po(bytes: &[u8]) -> Result<Self, CatalogError> {
        let mut catalog = Self::default();
        for mut entry in po::parse(bytes)?.entries {
            if entry.is_header() {
                catalog.read_header(&entry.translations[0]).map_err(|why| CatalogError::at(entry.line, why))?;
            } else if entry.is_active() && !entry.has_flag("fuzzy") && !entry.translations[0].is_empty() {
                let translation = match entry.plural {
                    Some(_) => Translation::Plural(entry.translations),
                    None => Translation::Singular(entry.translations.swap_remove(0)),
                };
                let translations = catalog.translations_mut(entry.context.as_deref());
                if translations.get(&entry.id).is_some_and(|earlier| *earlier != translation) {
                    let why = format!("{:?} already has another translation; remove one of them", entry.id);
                    return Err(CatalogError::at(entry.line, why));
                }
                translations.insert(entry.id, translation);
            }
        }
        Ok(catalog)
    }

    pub fn from_mo(bytes: &[u8]) -> Result<Self, CatalogError> {
        mo::read(bytes).map_err(|message| CatalogError { line: None, message })
    }

    pub fn add(&mut self, context: Option<&str>, message: String, translation: String) {
        self.translations_mut(context).insert(message, Translation::Singular(translation));
    }

    pub fn add_plural(&mut self, context: Option<&str>, one: String, forms: Vec<String>) {
        self.translations_mut(context).insert(one, Translation::Plural(forms));
    }

    pub(super) fn read_header(&mut self, header: &str) -> Result<(), String> {
        match po::plural_setting(header, "plural") {
            // What a new catalog says until someone fills it in.
            Some("EXPRESSION") => {}
            Some(rule) => self.rule = PluralRule::parse(rule)?,
            None if po::header_field(header, "Plural-Forms").is_none_or(str::is_empty) => {}
            None => return Err("the Plural-Forms header has no 'plural=' rule".into()),
        }
        Ok(())
    }

    pub(super) fn rule(&self) -> &PluralRule {
        &self.rule
    }

    pub(super) fn singular(&self, context: Option<&str>, message: &str) -> Option<&str> {
        match self.get(context, message)? {
            Translation::Singular(text) => Some(text),
            Translation::Plural(_) => None,
        }
    }

    pub(super) fn forms(&self, context: Option<&str>, one: &str) -> Option<&[String]> {
        match self.get(context, one)? {
            Translation::Singular(_) => None,
            Translation::Plural(forms) => Some(forms),
        }
    }

    fn get(&self, context: Option<&str>, message: &str) -> Option<&Translation> {
        match context {
            Some(context) => self.by_context.get(context)?.get(message),
            None => self.plain.get(message),
        }
    }

    fn translations_mut(&mut self, context: Option<&str>) -> &mut Translations {
        match context {
            Some(context) => self.by_context.entry(context.into()).or_default(),
            None => &mut self.plain,
        }
    }
}
