//! Filters for text and HTML.

use minijinja::value::ValueKind;
use minijinja::{Error, State, Value};
use nuages_core::filters::html::unescape;
use nuages_core::filters::text::{Kept, quote, split_lines};
use nuages_core::python::text::{self, first_chars};

use super::arguments::{bind, flag_or, is_given, pairs_of, size_or};
use super::markup::{Text, escape_text, escapes, html_of, marked, to_text};
use super::{Outcome, containers, strings};
use crate::fault::invalid;
use crate::session;

pub fn escape(state: &State, value: &Value) -> Outcome {
    let text = Text::of(state, value)?;
    Ok(if text.is_safe() { text.with(&*text) } else { Value::from_safe_string(escape_text(&text)) })
}

pub fn forceescape(state: &State, value: &Value) -> Outcome {
    Ok(Value::from_safe_string(escape_text(&Text::of(state, value)?)))
}

pub fn center(state: &mut State, args: &[Value]) -> Outcome {
    let [value, width] = bind(args, ["", "width"])?;
    strings::pad(&Text::of(state, &value)?, "center", &[Value::from(size_or(&width, 80)?)])
}

pub fn trim(state: &mut State, args: &[Value]) -> Outcome {
    let [value, characters] = bind(args, ["", "chars"])?;
    Ok(strings::strip(&Text::of(state, &value)?, "strip", &characters))
}

pub fn indent(state: &mut State, args: &[Value]) -> Outcome {
    let [value, width, first, blank] = bind(args, ["", "width", "first", "blank"])?;
    let text = Text::of(state, &value)?;
    let lines = format!("{}\n", &*text);
    let size = width.as_str().map_or_else(|| size_or(&width, 4), |margin| Ok(margin.len()))?;
    session::check_size(size.saturating_mul(split_lines(&lines).count()))?;
    let margin = if width.as_str().is_some() { text.absorb(&width)? } else { " ".repeat(size) };
    let indented = split_lines(&lines).enumerate().map(|(index, line)| {
        let has_margin = if index == 0 { first.is_true() } else { blank.is_true() || !line.is_empty() };
        if has_margin { format!("{margin}{line}") } else { line.to_owned() }
    });
    Ok(text.with(indented.collect::<Vec<_>>().join("\n")))
}

pub fn truncate(state: &mut State, args: &[Value]) -> Outcome {
    let [value, length, cuts_words, end, leeway] = bind(args, ["", "length", "killwords", "end", "leeway"])?;
    let text = Text::of(state, &value)?;
    let (length, end) = (size_or(&length, 255)?, if is_given(&end) { end } else { Value::from("...") });
    let room = length.checked_sub(end.len().unwrap_or(0)).ok_or_else(|| invalid("truncate has no room for its end"))?;
    if first_chars(&text, length.saturating_add(size_or(&leeway, 5)?)).len() == text.len() {
        return Ok(value);
    }
    let start = first_chars(&text, room);
    let kept = if cuts_words.is_true() { start } else { start.rsplit_once(' ').map_or(start, |(words, _)| words) };
    Ok(text.with(kept.to_owned() + &text.absorb(&end)?))
}

pub fn wordcount(state: &State, value: &Value) -> Result<usize, Error> {
    Ok(Text::of(state, value)?.split(|c| !text::is_word(c)).filter(|word| !word.is_empty()).count())
}

pub fn striptags(state: &State, value: &Value) -> Outcome {
    let html = Text::of(state, value)?;
    let (mut plain, mut rest) = (String::new(), &*html);
    while let Some(start) = rest.find('<') {
        let tag = &rest[start..];
        let ended = tag.strip_prefix("<!--").map_or_else(|| tag.split_once('>'), |comment| comment.split_once("-->"));
        let Some((_, after)) = ended else { break };
        plain.push_str(&rest[..start]);
        rest = after;
    }
    plain.push_str(rest);
    Ok(Value::from(&*unescape(&text::split(&plain).collect::<Vec<_>>().join(" "))))
}

fn quoted(text: &str) -> String {
    let mut quoted = String::new();
    quote(text, &Kept::UNRESERVED, &mut quoted);
    quoted
}

pub fn urlencode(state: &State, value: &Value) -> Result<String, Error> {
    if !matches!(value.kind(), ValueKind::Map | ValueKind::Seq | ValueKind::Iterable) {
        return Ok(quoted(&Text::of(state, value)?).replace("%2F", "/"));
    }
    let part = |value: &Value| Ok::<_, Error>(quoted(&to_text(value)?.to_string()).replace("%20", "+"));
    let pairs = containers::given_pairs(state, std::slice::from_ref(value))?;
    let fields = pairs.iter().map(|(name, value)| Ok(format!("{}={}", part(name)?, part(value)?)));
    Ok(fields.collect::<Result<Vec<_>, Error>>()?.join("&"))
}

pub fn xmlattr(state: &mut State, args: &[Value]) -> Outcome {
    let [attributes, leads_with_space] = bind(args, ["", "autospace"])?;
    if attributes.kind() != ValueKind::Map {
        return Err(invalid(format!("xmlattr takes a dict, not {}", attributes.kind())));
    }
    let mut html = String::new();
    for (name, value) in pairs_of(&attributes).filter(|(_, value)| is_given(value)) {
        if name.to_string().contains([' ', '\t', '\n', '\r', '\x0b', '\x0c', '/', '>', '=']) {
            return Err(invalid(format!("{name:?} is not a valid attribute name")));
        }
        let space = if html.is_empty() && !flag_or(&leads_with_space, true) { "" } else { " " };
        html += &format!("{space}{}=\"{}\"", html_of(&name)?, html_of(&value)?);
    }
    Ok(marked(html, escapes(state)))
}
