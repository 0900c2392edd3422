//! Jinja2's `urlize`, whose rules are not Django's.

use std::collections::BTreeSet;
use std::net::Ipv6Addr;

use minijinja::{State, Value};
use nuages_core::python::text::{first_chars, is_space, is_word};

use super::Outcome;
use super::arguments::{bind, is_given, items_of, size_or};
use super::markup::{Text, escape_text, escapes, html_of, marked};

const BARE_DOMAINS: [&str; 8] = ["com", "net", "int", "edu", "gov", "org", "info", "mil"];

struct Linker {
    longest_label: usize,
    attributes: String,
    schemes: Vec<String>,
}

pub fn urlize(state: &mut State, args: &[Value]) -> Outcome {
    let [value, limit, nofollow, target, rel, schemes] =
        bind(args, ["", "trim_url_limit", "nofollow", "target", "rel", "extra_schemes"])?;
    let mut relations = BTreeSet::from_iter(rel.as_str().unwrap_or_default().split_whitespace());
    relations.insert("noopener");
    relations.extend(nofollow.is_true().then_some("nofollow"));
    let mut attributes = format!(" rel=\"{}\"", escape_text(&Vec::from_iter(relations).join(" ")));
    if target.is_true() {
        attributes += &format!(" target=\"{}\"", html_of(&target)?);
    }
    let schemes = if is_given(&schemes) { items_of(state, &schemes)? } else { Vec::new() };
    let schemes = schemes.iter().map(Value::to_string).collect();
    let linker = Linker { longest_label: size_or(&limit, usize::MAX)?, attributes, schemes };

    let text = Text::of(state, &value)?;
    let html = if text.is_safe() { text.to_string() } else { escape_text(&text) };
    let linked = html.split_inclusive(is_space).map(|word| {
        let (before, address, after) = split_punctuation(word);
        linker.link(address).map_or_else(|| word.to_owned(), |link| format!("{before}{link}{after}"))
    });
    Ok(marked(linked.collect(), escapes(state)))
}

/// Splits off the punctuation around a word, but for brackets that close one opened within it.
fn split_punctuation(word: &str) -> (&str, &str, &str) {
    let mut inner = word.trim_end_matches(is_space);
    let text_end = inner.len();
    while let Some(rest) = inner.strip_prefix(['(', '<']).or_else(|| inner.strip_prefix("&lt;")) {
        inner = rest;
    }
    let start = text_end - inner.len();
    while let Some(rest) = inner.strip_suffix([')', '>', '.', ',']).or_else(|| inner.strip_suffix("&gt;")) {
        inner = rest;
    }
    let mut end = start + inner.len();
    for (open, close) in [("(", ")"), ("<", ">"), ("&lt;", "&gt;")] {
        let opened = word[start..end].matches(open).count();
        if opened > word[start..end].matches(close).count() {
            end += word[end..].match_indices(close).take(opened).last().map_or(0, |(at, _)| at + close.len());
        }
    }
    (&word[..start], &word[start..end], &word[end..])
}

impl Linker {
    fn link(&self, address: &str) -> Option<String> {
        let attributes = &self.attributes;
        if is_web_address(&address.to_lowercase()) {
            let scheme =
                if address.starts_with("https://") || address.starts_with("http://") { "" } else { "https://" };
            let label = first_chars(address, self.longest_label);
            let dots = if label.len() < address.len() { "..." } else { "" };
            return Some(format!("<a href=\"{scheme}{address}\"{attributes}>{label}{dots}</a>"));
        }
        let is_bare = !address.starts_with("www.") && !address.starts_with('@') && !address.contains(':');
        if let Some(email) =
            address.strip_prefix("mailto:").or(is_bare.then_some(address)).filter(|text| is_email(text))
        {
            return Some(format!("<a href=\"mailto:{email}\">{email}</a>"));
        }
        let has_scheme = self.schemes.iter().any(|scheme| address != scheme && address.starts_with(scheme));
        has_scheme.then(|| format!("<a href=\"{address}\"{attributes}>{address}</a>"))
    }
}

fn is_email(text: &str) -> bool {
    let Some((name, host)) = text.rsplit_once('@') else { return false };
    let has_top_level = host.rsplit_once('.').is_some_and(|(_, last)| !last.is_empty() && last.chars().all(is_word));
    !name.is_empty()
        && has_top_level
        && host.starts_with(is_word)
        && host.chars().all(|c| is_word(c) || ".-".contains(c))
}

fn is_number(text: &str, longest: usize) -> bool {
    (1..=longest).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_web_address(address: &str) -> bool {
    let after_scheme = address.strip_prefix("https://").or_else(|| address.strip_prefix("http://"));
    let authority = after_scheme.unwrap_or(address).split(['/', '?', '#']).next().unwrap_or_default();
    let host = authority.rsplit_once(':').filter(|(_, port)| is_number(port, 5)).map_or(authority, |(host, _)| host);
    let labels: Vec<&str> = host.split('.').collect();
    let Some((&top, lower)) = labels.split_last() else { return false };
    let is_label = |label: &&str| !label.is_empty() && label.chars().all(|c| is_word(c) || "%-".contains(c));
    let is_top_level = ((2..=63).contains(&top.len()) && top.bytes().all(|byte| byte.is_ascii_lowercase()))
        || top.strip_prefix("xn--").is_some_and(|name| (2..=59).contains(&name.len()) && is_label(&name));
    let is_name = is_top_level && lower.iter().all(is_label);
    if after_scheme.is_some() {
        let is_v6 = host.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')?.parse::<Ipv6Addr>().ok()).is_some();
        return is_name || is_v6 || (labels.len() == 4 && labels.iter().all(|label| is_number(label, 3)));
    }
    let is_bare = BARE_DOMAINS.contains(&top) && lower.iter().all(|label| (2..=63).contains(&label.chars().count()));
    is_name && !lower.is_empty() && (lower[0] == "www" || is_bare)
}
