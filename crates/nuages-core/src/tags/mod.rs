//! The built-in tags. Each is one file, with a function that parses it, and one row here.

mod arguments;
mod autoescape;
mod block;
mod cache;
mod comment;
mod components;
mod condition;
mod csp_nonce_attr;
mod csrf_token;
pub mod custom;
mod cycle;
mod debug;
mod extends;
mod filter;
mod firstof;
mod for_loop;
mod i18n;
mod if_else;
mod ifchanged;
mod include;
mod load;
mod localize;
mod loop_source;
mod lorem;
mod markup;
mod now;
mod parameters;
mod partial;
mod querystring;
mod regroup;
mod relative_name;
mod spaceless;
mod static_files;
mod templatetag;
mod timezone;
mod url;
mod verbatim;
mod vite;
mod widthratio;
mod with;

use std::rc::Rc;

pub use components::TAGS as COMPONENTS;
pub use i18n::{TAGS as I18N, trim_whitespace};
pub use relative_name::resolve_relative;

use crate::{
    compile::{Compiler, Var},
    library::ParseTag,
    syntax::{Parsed, Tag},
};

/// What a tag's file needs.
mod prelude {
    pub(super) use super::{ParsedTag, compiled, deliver, deliver_markup};
    pub(super) use crate::{
        compile::{Compiler, List, Missing, Quoted, Var, js},
        python::text::split,
        syntax::{
            Body, Effects, Expression, Parsed, Parser, SyntaxError, Token,
            outline::Event,
            words::{split_target, split_words},
        },
    };
}

type Table = &'static [(&'static str, ParseTag)];

pub const BUILTIN: Table = &[
    ("autoescape", autoescape::parse),
    ("block", block::parse),
    ("comment", comment::parse),
    ("csp_nonce_attr", csp_nonce_attr::parse),
    ("csrf_token", csrf_token::parse),
    ("cycle", cycle::parse),
    ("debug", debug::parse),
    ("extends", extends::parse),
    ("filter", filter::parse),
    ("firstof", firstof::parse),
    ("for", for_loop::parse),
    ("if", if_else::parse),
    ("ifchanged", ifchanged::parse),
    ("include", include::parse),
    ("load", load::parse),
    ("lorem", lorem::parse),
    ("now", now::parse),
    ("partial", partial::parse_call),
    ("partialdef", partial::parse_definition),
    ("querystring", querystring::parse),
    ("regroup", regroup::parse),
    ("resetcycle", cycle::parse_reset),
    ("spaceless", spaceless::parse),
    ("templatetag", templatetag::parse),
    ("url", url::parse),
    ("verbatim", verbatim::parse),
    ("widthratio", widthratio::parse),
    ("with", with::parse),
];

pub const CACHE: Table = &[("cache", cache::parse)];

pub const L10N: Table = &[("localize", localize::parse)];

pub const STATIC: Table = &[
    ("get_media_prefix", static_files::parse_prefix),
    ("get_static_prefix", static_files::parse_prefix),
    ("static", static_files::parse),
];

pub const TZ: Table = &[
    ("get_current_timezone", timezone::parse_current),
    ("localtime", timezone::parse_localtime),
    ("timezone", timezone::parse),
];

pub const VITE: Table = &[("vite", vite::parse)];

type ParsedTag = Parsed<Rc<Tag>>;

/// Ends a tag's parsing with the code that compiles it.
fn compiled(compile: impl Fn(&mut Compiler) + 'static) -> ParsedTag {
    Ok(Rc::new(compile))
}

/// Stores a tag's value under its `as` name, or else prints it.
fn deliver(c: &mut Compiler, value: Var, target: Option<&str>) {
    match target {
        Some(name) => c.set(name, value),
        None => c.output(value),
    }
}

/// Like `deliver`, for a string that Django prints with no escaping.
fn deliver_markup(c: &mut Compiler, text: Var, target: Option<&str>) {
    match target {
        Some(name) => c.set(name, text),
        None => c.output_markup(text),
    }
}
