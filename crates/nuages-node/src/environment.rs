//! An engine's options and JS libraries, as the parser sees them.

use std::rc::Rc;

use napi::{Env, Result, bindgen_prelude::Object};
use napi_derive::napi;
use nuages_core::{
    filters::Arity,
    library::{
        Environment, FilterRef, Library, Markup, Options, Printed, ScriptFilter, ScriptTag, ScriptTagKind, TagRef,
    },
    syntax::lexer::Lexing,
};

use crate::handles::THREAD;

#[napi(object, object_to_js = false)]
pub struct LanguageOptions {
    pub string_if_invalid: String,
    pub strict: bool,
    pub js_values: Option<bool>,
    pub debug: bool,
    pub multiline_tags: bool,
    pub whitespace_control: Option<bool>,
    pub underscore_names: Vec<String>,
    pub guarded_names: Vec<String>,
    pub python_names: Vec<String>,
    pub guards_includes: bool,
    pub has_deadline: bool,
    pub max_nesting: u32,
    pub max_code_size: u32,
}

/// The part of `LanguageOptions` that the lexer reads.
#[napi(object, object_to_js = false)]
pub struct LexingOptions {
    pub multiline_tags: bool,
    pub whitespace_control: Option<bool>,
}

impl From<LexingOptions> for Lexing {
    fn from(options: LexingOptions) -> Self {
        Self { multiline_tags: options.multiline_tags, whitespace_control: options.whitespace_control.unwrap_or(false) }
    }
}

#[napi(object, object_to_js = false)]
pub struct FilterDeclaration {
    pub name: String,
    pub index: u32,
    #[napi(ts_type = "'none' | 'optional' | 'required'")]
    pub arity: String,
    pub is_safe: bool,
    pub takes_render: bool,
}

#[napi(object, object_to_js = false)]
pub struct PrintedParameter {
    pub parameter: u32,
    pub value: u32,
}

#[napi(object, object_to_js = false)]
pub struct TagDeclaration {
    pub name: String,
    pub index: u32,
    #[napi(ts_type = "'simple' | 'inclusion' | 'custom'")]
    pub kind: String,
    pub takes_context: bool,
    pub required: u32,
    pub parameters: Option<Vec<String>>,
    pub inferred: Option<Vec<String>>,
    pub is_raw: Option<bool>,
    pub takes_attributes: Option<bool>,
    /// The pieces of its `html` literal, if its function ends by returning one.
    pub pieces: Option<Vec<String>>,
    pub printed: Option<PrintedParameter>,
    pub middles: Vec<String>,
    pub end: Option<String>,
}

#[napi(object, object_to_js = false)]
pub struct LibraryDeclaration {
    /// Absent for a library that needs no `{% load %}`.
    pub name: Option<String>,
    /// It adds to the Rust library of its name, where others replace that.
    pub completes: bool,
    pub filters: Vec<FilterDeclaration>,
    pub tags: Vec<TagDeclaration>,
}

fn declare(library: &mut Library, filters: Vec<FilterDeclaration>, tags: Vec<TagDeclaration>, is_builtin: bool) {
    for FilterDeclaration { name, index, arity, is_safe, takes_render } in filters {
        let arity = match &*arity {
            "none" => Arity::None,
            "required" => Arity::Required,
            _ => Arity::Optional,
        };
        let filter = ScriptFilter { name: name.clone(), index, arity, is_safe, takes_render, is_builtin };
        library.filters.insert(name, FilterRef::Script(Rc::new(filter)));
    }
    for declared in tags {
        let TagDeclaration { name, index, kind, takes_context, parameters, middles, end, .. } = declared;
        let kind = match (&*kind, end) {
            ("simple", Some(end)) => ScriptTagKind::Block { end },
            ("simple", None) => ScriptTagKind::Simple,
            ("inclusion", _) => ScriptTagKind::Inclusion,
            (_, end) => ScriptTagKind::Custom { middles, end },
        };
        let printed = declared.printed.map(|at| Printed { parameter: at.parameter as usize, value: at.value as usize });
        let tag = ScriptTag {
            index,
            kind,
            takes_context,
            required: declared.required as usize,
            parameters,
            inferred: declared.inferred.unwrap_or_default(),
            is_raw: declared.is_raw.unwrap_or(false),
            takes_attributes: declared.takes_attributes.unwrap_or(false),
            markup: declared.pieces.map(|pieces| Markup { pieces, printed }),
        };
        library.tags.insert(name, TagRef::Script(Rc::new(tag)));
    }
}

#[napi(catch_unwind)]
pub fn create_environment(
    env: &Env,
    owner: Object,
    options: LanguageOptions,
    libraries: Vec<LibraryDeclaration>,
) -> Result<u32> {
    let mut environment = Environment::new(Options {
        string_if_invalid: options.string_if_invalid,
        strict: options.strict,
        js_values: options.js_values.unwrap_or(false),
        debug: options.debug,
        multiline_tags: options.multiline_tags,
        whitespace_control: options.whitespace_control.unwrap_or(false),
        underscore_names: options.underscore_names,
        guarded_names: options.guarded_names,
        python_names: options.python_names,
        guards_includes: options.guards_includes,
        has_deadline: options.has_deadline,
        max_nesting: options.max_nesting as usize,
        max_code_size: options.max_code_size as usize,
    });
    for LibraryDeclaration { name, completes, filters, tags } in libraries {
        let replaced = name.as_ref().and_then(|name| environment.libraries.remove(name));
        let mut library = replaced.filter(|_| completes).unwrap_or_default();
        declare(Rc::make_mut(&mut library), filters, tags, completes);
        match name {
            Some(name) => drop(environment.libraries.insert(name, library)),
            None => environment.builtins.push(library),
        }
    }
    THREAD.with(|thread| thread.environments.borrow_mut().insert(env, &owner, Rc::new(environment)))
}
