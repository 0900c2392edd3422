//! `urlize` and `urlizetrunc`.

mod address;
mod href;
mod punctuation;

use address::Address;

use super::{entities::unescape, escape::write_input, escape_html};
use crate::{
    filters::{Call, FilterResult, Made, text::required_size_arg},
    python::text::{first_chars, is_space},
};

pub fn urlize(text: &str, call: &Call, out: &mut String) -> FilterResult {
    link_addresses(text, usize::MAX, call, out)
}

pub fn urlizetrunc(text: &str, call: &Call, out: &mut String) -> FilterResult {
    link_addresses(text, required_size_arg(call)?, call, out)
}

fn ends_word(c: char) -> bool {
    matches!(c, '<' | '>' | '"' | '\'') || is_space(c)
}

fn link_addresses(text: &str, longest_label: usize, call: &Call, out: &mut String) -> FilterResult {
    let (mut copied, mut word_end) = (0, 0);
    // Every address holds one of these characters, so other words need no look.
    while let Some(found) = memchr::memchr3(b'.', b'@', b':', &text.as_bytes()[word_end..]) {
        let (before, after) = text.split_at(word_end + found);
        let word_start = before.trim_end_matches(|c| !ends_word(c)).len();
        word_end = before.len() + after.find(ends_word).unwrap_or(after.len());
        let word = text[word_start..word_end].trim_start_matches(['(', '[']);
        let candidate = punctuation::trim_end(word);
        if let Some(address) = Address::recognize(candidate) {
            let start = word_end - word.len();
            write_input(&text[copied..start], call, out);
            write_opening_tag(candidate, address, out);
            write_label(candidate, longest_label, call, out);
            out.push_str("</a>");
            call.check_size(out.len())?;
            copied = start + candidate.len();
        }
    }
    write_input(&text[copied..], call, out);
    Ok(Made::Safe)
}

fn write_opening_tag(text: &str, address: Address, out: &mut String) {
    let (href, attributes) = match address {
        Address::Url => (href::for_url(&unescape(text)), " rel=\"nofollow\""),
        Address::Host => (href::for_url(&format!("http://{}", unescape(text))), " rel=\"nofollow\""),
        Address::Email { user, domain } => (href::for_email(user, domain), ""),
    };
    out.push_str("<a href=\"");
    escape_html(&href, out);
    out.extend(["\"", attributes, ">"]);
}

fn write_label(text: &str, longest: usize, call: &Call, out: &mut String) {
    if text.chars().count() <= longest {
        write_input(text, call, out);
    } else {
        write_input(first_chars(text, longest.saturating_sub(1)), call, out);
        out.push('…');
    }
}
