//! The tags of `{% load i18n %}`.

mod blocktranslate;
mod language;
mod message;
mod translate;

pub use blocktranslate::trim_whitespace;

use super::arguments::parse_getter;

pub const TAGS: super::Table = &[
    ("blocktrans", blocktranslate::parse),
    ("blocktranslate", blocktranslate::parse),
    ("get_available_languages", |parser, token| parse_getter(parser, token, "$availableLanguages(r)")),
    ("get_current_language", |parser, token| parse_getter(parser, token, "r.settings.language.code")),
    ("get_current_language_bidi", |parser, token| parse_getter(parser, token, "r.settings.language.bidi")),
    ("get_language_info", |parser, token| language::parse_info(parser, token, "$languageInfo")),
    ("get_language_info_list", |parser, token| language::parse_info(parser, token, "$languageInfoList")),
    ("language", language::parse),
    ("trans", translate::parse),
    ("translate", translate::parse),
];
