//! Which words Django takes for web and email addresses.

use std::net::Ipv4Addr;

use crate::python::{
    text::is_word,
    unicode::case::{ignoring_case, strip_prefix_ignoring_case as strip_prefix},
};

const LONGEST_URL: usize = 2048;
const LONGEST_EMAIL: usize = 320;
const LONGEST_LABEL: usize = 63;
const ORIGINAL_TOP_LEVELS: [&str; 7] = ["com", "edu", "gov", "int", "mil", "net", "org"];

pub enum Address<'a> {
    Url,
    /// A URL that lacks its scheme.
    Host,
    Email {
        user: &'a str,
        domain: &'a str,
    },
}

impl<'a> Address<'a> {
    pub fn recognize(word: &'a str) -> Option<Self> {
        let length = word.chars().count();
        if length > LONGEST_URL {
            None
        } else if starts_with_scheme(word) {
            Some(Self::Url)
        } else if starts_with_host(word) {
            Some(Self::Host)
        } else {
            let (user, domain) = word.rsplit_once('@')?;
            (length <= LONGEST_EMAIL && is_user(user) && is_mail_domain(domain)).then_some(Self::Email { user, domain })
        }
    }
}

fn starts_with_scheme(word: &str) -> bool {
    let host = strip_prefix(word, "http://").or_else(|| strip_prefix(word, "https://"));
    host.is_some_and(|host| host.strip_prefix('[').unwrap_or(host).starts_with(is_word))
}

fn starts_with_host(word: &str) -> bool {
    let host = word.split_once('/').map_or(word, |(host, _)| host);
    let is_original = |top: &str| ORIGINAL_TOP_LEVELS.iter().any(|name| strip_prefix(top, name) == Some(""));
    strip_prefix(word, "www.").is_some()
        || (strip_prefix(word, "http").is_none() && top_level(host).is_some_and(is_original))
}

/// The last label of a well-formed name of two labels or more.
fn top_level(domain: &str) -> Option<&str> {
    domain.rsplit_once('.').filter(|_| domain.split('.').all(is_label)).map(|(_, top)| top)
}

fn is_label(label: &str) -> bool {
    (1..=LONGEST_LABEL).contains(&label.chars().count())
        && !label.starts_with('-')
        && !label.ends_with('-')
        && label.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '\u{a1}'..='\u{ffff}'))
}

fn is_letter_or_digit(c: char) -> bool {
    ignoring_case(c).is_ascii_alphanumeric()
}

fn is_user(user: &str) -> bool {
    let is_allowed = |c| is_letter_or_digit(c) || "!#$%&'*+-/=?^_`{|}~".contains(c);
    user.split('.').all(|atom| !atom.is_empty() && atom.chars().all(is_allowed))
}

fn is_mail_domain(domain: &str) -> bool {
    if let Some(literal) = domain.strip_prefix('[') {
        return literal.strip_suffix(']').is_some_and(|address| address.parse::<Ipv4Addr>().is_ok());
    }
    top_level(domain).is_some_and(|top| {
        (top.chars().count() > 1 && !top.contains(|c: char| c.is_ascii_digit()))
            || strip_prefix(top, "xn--").is_some_and(|punycode| punycode.chars().all(is_letter_or_digit))
    })
}
