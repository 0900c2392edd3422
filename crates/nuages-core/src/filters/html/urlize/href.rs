//! The target of a link: the address, percent-encoded once however it was written.

use std::net::Ipv6Addr;

use crate::{
    filters::text::percent::{UnquotedSet, quote, unquote},
    python::unicode::normalize::decompose,
};

pub fn for_email(user: &str, domain: &str) -> String {
    let mut href = String::from("mailto:");
    quote(user, &UnquotedSet::UNRESERVED, &mut href);
    href.push('@');
    quote(domain, &UnquotedSet::UNRESERVED, &mut href);
    href
}

/// Django's `smart_urlquote`, for a URL with a scheme and a host.
pub fn for_url(url: &str) -> String {
    let mut href = String::with_capacity(url.len());
    let cleaned = url.replace(['\t', '\n', '\r'], "");
    let (rest, fragment) = cleaned.split_once('#').unwrap_or((&cleaned, ""));
    let (mut location, query) = rest.split_once('?').unwrap_or((rest, ""));
    if let Some((scheme, rest)) = location.split_once("://").filter(|(scheme, _)| scheme.is_ascii()) {
        if !is_valid_authority(rest.split_once('/').map_or(rest, |(authority, _)| authority)) {
            requote(url, &mut href);
            return href;
        }
        href.extend([&scheme.to_ascii_lowercase(), "://"]);
        location = rest;
    }
    requote(location, &mut href);
    for (index, field) in query.split('&').filter(|field| !field.is_empty()).enumerate() {
        let (name, value) = field.split_once('=').unwrap_or((field, ""));
        href.push(if index == 0 { '?' } else { '&' });
        requote_form_text(name, &mut href);
        href.push('=');
        requote_form_text(value, &mut href);
    }
    if !fragment.is_empty() {
        href.push('#');
        requote(fragment, &mut href);
    }
    href
}

fn requote(text: &str, out: &mut String) {
    quote(&unquote(text), &UnquotedSet::URL, out);
}

/// Django decodes the names and values of a query twice.
fn requote_form_text(text: &str, out: &mut String) {
    for (index, word) in unquote(&unquote(&text.replace('+', " "))).split(' ').enumerate() {
        if index > 0 {
            out.push('+');
        }
        quote(word, &UnquotedSet::UNRESERVED, out);
    }
}

/// Whether Python's `urlsplit` accepts it.
fn is_valid_authority(authority: &str) -> bool {
    let has_sound_brackets = match authority.split_once('[') {
        Some((_, rest)) => {
            authority.contains(']') && is_ip_literal(rest.split_once(']').map_or(rest, |(host, _)| host))
        }
        None => !authority.contains(']'),
    };
    let mut hides_delimiter = false;
    for c in authority.chars().filter(|c| !c.is_ascii()) {
        decompose(c, |part| hides_delimiter |= matches!(part, '/' | '?' | '#' | '@' | ':'));
    }
    has_sound_brackets && !hides_delimiter
}

fn is_ip_literal(host: &str) -> bool {
    if let Some(future) = host.strip_prefix('v') {
        return future.split_once('.').is_some_and(|(version, address)| {
            !version.is_empty() && version.bytes().all(|byte| byte.is_ascii_hexdigit()) && !address.is_empty()
        });
    }
    match host.split_once('%') {
        Some((address, zone)) => !zone.is_empty() && !zone.contains('%') && address.parse::<Ipv6Addr>().is_ok(),
        None => host.parse::<Ipv6Addr>().is_ok(),
    }
}
