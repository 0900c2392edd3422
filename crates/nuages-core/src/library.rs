//! The tags and filters that an engine knows, and its options. Built-ins are ordinary libraries.

use std::{
    collections::{BTreeMap, HashMap},
    rc::Rc,
};

use crate::{
    filters::{self, Arity, Filter},
    syntax::{Parsed, Parser, Tag, Token, lexer::Lexing},
    tags,
};

pub type ParseTag = for<'s> fn(&mut Parser<'s>, Token<'s>) -> Parsed<Rc<Tag>>;

/// A filter that is a JS function.
#[derive(Debug)]
pub struct ScriptFilter {
    pub name: String,
    /// Its place in the engine's table of functions.
    pub index: u32,
    pub arity: Arity,
    pub is_safe: bool,
    /// It takes the render as its third argument, and values as the runtime holds them. Others take plain JS values.
    pub takes_render: bool,
    /// It is one of Django's own, so the compiler knows what it does.
    pub is_builtin: bool,
}

#[derive(Debug, Default)]
pub enum ScriptTagKind {
    #[default]
    Simple,
    Block {
        end: String,
    },
    Inclusion,
    /// The function reads the tag's own words.
    Custom {
        middles: Vec<String>,
        end: Option<String>,
    },
}

/// The `html` literal that a tag's function ends by returning.
#[derive(Debug)]
pub struct Markup {
    /// One more than there are values.
    pub pieces: Vec<String>,
    pub printed: Option<Printed>,
}

/// A parameter that is used for nothing but one of the literal's values. A body has to be one.
#[derive(Clone, Copy, Debug)]
pub struct Printed {
    pub parameter: usize,
    pub value: usize,
}

/// A tag that is a JS function.
#[derive(Debug, Default)]
pub struct ScriptTag {
    pub index: u32,
    pub kind: ScriptTagKind,
    pub takes_context: bool,
    /// How many arguments the function needs from the template.
    pub required: usize,
    /// Its parameters, if they were declared: names, and perhaps `*rest` or `...rest`, and `**others`.
    pub parameters: Option<Vec<String>>,
    /// Otherwise, what its source shows of them.
    pub inferred: Vec<String>,
    /// Its body is text, in which no tag or variable is read.
    pub is_raw: bool,
    /// A keyword whose variable is missing is `null`, not `stringIfInvalid`.
    pub takes_attributes: bool,
    pub markup: Option<Markup>,
}

#[derive(Clone, Debug)]
pub enum FilterRef {
    Native(&'static Filter),
    Script(Rc<ScriptFilter>),
}

impl FilterRef {
    pub fn name(&self) -> &str {
        match self {
            FilterRef::Native(filter) => filter.name,
            FilterRef::Script(filter) => &filter.name,
        }
    }

    pub fn arity(&self) -> Arity {
        match self {
            FilterRef::Native(filter) => filter.arity,
            FilterRef::Script(filter) => filter.arity,
        }
    }
}

#[derive(Clone)]
pub enum TagRef {
    Native(ParseTag),
    Script(Rc<ScriptTag>),
}

#[derive(Clone, Default)]
pub struct Library {
    pub tags: HashMap<String, TagRef>,
    pub filters: HashMap<String, FilterRef>,
}

impl Library {
    fn native(tags: &[(&str, ParseTag)], families: &[&'static [Filter]]) -> Self {
        let filters = families.iter().copied().flatten();
        Self {
            tags: tags.iter().map(|&(name, parse)| (name.to_owned(), TagRef::Native(parse))).collect(),
            filters: filters.map(|filter| (filter.name.to_owned(), FilterRef::Native(filter))).collect(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    pub string_if_invalid: String,
    pub strict: bool,
    /// `true`, `false` and `null` are literals.
    pub js_values: bool,
    pub debug: bool,
    pub multiline_tags: bool,
    pub whitespace_control: bool,
    pub underscore_names: Vec<String>,
    /// Names that a reader must not read straight from an object.
    pub guarded_names: Vec<String>,
    /// The attributes and methods of Python's types. A JS value that lacks any other name has no more to offer.
    pub python_names: Vec<String>,
    /// A failing include goes to a handler.
    pub guards_includes: bool,
    pub has_deadline: bool,
    pub max_nesting: usize,
    /// In bytes of JS, for one template.
    pub max_code_size: usize,
}

impl Options {
    pub fn lexing(&self) -> Lexing {
        Lexing { multiline_tags: self.multiline_tags, whitespace_control: self.whitespace_control }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            string_if_invalid: String::new(),
            strict: false,
            js_values: false,
            debug: false,
            multiline_tags: false,
            whitespace_control: false,
            underscore_names: Vec::new(),
            guarded_names: Vec::new(),
            python_names: Vec::new(),
            guards_includes: false,
            has_deadline: false,
            max_nesting: 200,
            max_code_size: 16 << 20,
        }
    }
}

#[derive(Clone)]
pub struct Environment {
    pub options: Options,
    /// Visible with no `{% load %}`. A later one wins.
    pub builtins: Vec<Rc<Library>>,
    pub libraries: BTreeMap<String, Rc<Library>>,
}

impl Environment {
    /// The tags and filters that are written in Rust.
    pub fn new(options: Options) -> Self {
        let libraries = [
            ("cache", Library::native(tags::CACHE, &[])),
            ("components", Library::native(tags::COMPONENTS, &[])),
            ("humanize", Library::native(&[], &[filters::humanize::FILTERS])),
            ("i18n", Library::native(tags::I18N, &[])),
            ("l10n", Library::native(tags::L10N, &[filters::l10n::FILTERS])),
            ("static", Library::native(tags::STATIC, &[])),
            ("tz", Library::native(tags::TZ, &[filters::tz::FILTERS])),
            ("vite", Library::native(tags::VITE, &[])),
        ];
        Self {
            options,
            builtins: vec![Rc::new(Library::native(tags::BUILTIN, filters::BUILTIN))],
            libraries: libraries.into_iter().map(|(name, library)| (name.to_owned(), Rc::new(library))).collect(),
        }
    }

    fn visible<'a>(&'a self, loaded: &'a Library) -> impl Iterator<Item = &'a Library> {
        [loaded].into_iter().chain(self.builtins.iter().rev().map(Rc::as_ref))
    }

    pub fn find_tag(&self, loaded: &Library, name: &str) -> Option<TagRef> {
        self.visible(loaded).find_map(|library| library.tags.get(name)).cloned()
    }

    pub fn find_filter(&self, loaded: &Library, name: &str) -> Option<FilterRef> {
        self.visible(loaded).find_map(|library| library.filters.get(name)).cloned()
    }

    pub fn tag_names<'a>(&'a self, loaded: &'a Library) -> Vec<&'a str> {
        self.visible(loaded).flat_map(|library| library.tags.keys()).map(String::as_str).collect()
    }

    pub fn filter_names<'a>(&'a self, loaded: &'a Library) -> Vec<&'a str> {
        self.visible(loaded).flat_map(|library| library.filters.keys()).map(String::as_str).collect()
    }

    pub fn library_with_tag(&self, name: &str) -> Option<&str> {
        self.libraries.iter().find(|(_, library)| library.tags.contains_key(name)).map(|(name, _)| name.as_str())
    }

    pub fn library_with_filter(&self, name: &str) -> Option<&str> {
        self.libraries.iter().find(|(_, library)| library.filters.contains_key(name)).map(|(name, _)| name.as_str())
    }
}
