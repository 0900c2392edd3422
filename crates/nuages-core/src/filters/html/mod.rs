//! The filters that read or write HTML.

mod entities;
mod escape;
mod lines;
mod parser;
mod strip;
mod truncate;
mod urlize;

#[cfg(test)]
mod tests;

pub use entities::unescape;
pub use escape::escape_html;
pub(super) use strip::spaceless;

use super::{Arity, Filter};

pub const FILTERS: &[Filter] = &[
    Filter::text("escape", Arity::None, escape::escape).keeps_safety(),
    Filter::text("escapejs", Arity::None, escape::escapejs),
    Filter::text("force_escape", Arity::None, escape::force_escape).keeps_safety(),
    Filter::text("linebreaks", Arity::None, lines::linebreaks).keeps_safety(),
    Filter::text("linebreaksbr", Arity::None, lines::linebreaksbr).keeps_safety(),
    Filter::text("linenumbers", Arity::None, lines::linenumbers).keeps_safety(),
    Filter::text("safe", Arity::None, escape::safe).keeps_safety().with_shortcut(|_| Some(super::Shortcut::Unescaped)),
    Filter::text("striptags", Arity::None, strip::striptags).keeps_safety(),
    Filter::text("truncatechars_html", Arity::Required, truncate::truncatechars_html).keeps_safety().slow(),
    Filter::text("truncatewords_html", Arity::Required, truncate::truncatewords_html).keeps_safety().slow(),
    Filter::text("urlize", Arity::None, urlize::urlize).keeps_safety().slow(),
    Filter::text("urlizetrunc", Arity::Required, urlize::urlizetrunc).keeps_safety().slow(),
];

/// Python's `html.unescape`.
pub fn unescape_text(text: &str, _: &super::Call, out: &mut String) -> super::FilterResult {
    out.push_str(&entities::unescape(text));
    Ok(super::Made::Text)
}
