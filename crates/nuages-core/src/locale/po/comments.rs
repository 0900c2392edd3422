//! The comment lines of an entry: their kinds, its flags, and the notes for translators.

use foldhash::HashSet;

use super::Entry;
use super::escape::escape;

/// In the order in which they are written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Translator,
    Note,
    Places,
    Flags,
    EarlierId,
}

pub(super) fn kind(comment: &str) -> Kind {
    match comment.as_bytes() {
        [b'#', b'.', ..] => Kind::Note,
        [b'#', b':', ..] => Kind::Places,
        [b'#', b'|', ..] | [b'#', b'~', b'|', ..] => Kind::EarlierId,
        _ if flag_list(comment).is_some() => Kind::Flags,
        _ => Kind::Translator,
    }
}

/// `#!` is gettext's old spelling of `#,`, and `#=` is its new one.
fn flag_list(comment: &str) -> Option<&str> {
    let comment = comment.strip_prefix("#~").map_or(comment, str::trim_start);
    comment.strip_prefix('#')?.strip_prefix([',', '!', '='])
}

pub(super) fn flags(comment: &str) -> impl Iterator<Item = &str> {
    flag_list(comment).into_iter().flat_map(|list| list.split([',', ' ', '\t', '\r', '\x0b', '\x0c']))
}

pub(super) fn of_kind(entry: &Entry, wanted: Kind) -> impl Iterator<Item = &String> {
    entry.comments.iter().filter(move |comment| kind(comment) == wanted)
}

/// Puts `lines` after the others of their kind, or else where that kind belongs.
pub(super) fn add(entry: &mut Entry, of: Kind, lines: impl IntoIterator<Item = String>) {
    let comments = &mut entry.comments;
    let at = match comments.iter().rposition(|comment| kind(comment) == of) {
        Some(last) => last + 1,
        None => comments.iter().position(|comment| kind(comment) > of).unwrap_or(comments.len()),
    };
    comments.splice(at..at, lines);
}

pub(super) fn replace(entry: &mut Entry, of: Kind, lines: impl IntoIterator<Item = String>) {
    entry.comments.retain(|comment| kind(comment) != of);
    add(entry, of, lines);
}

pub(super) fn keep_as_comments(entry: &mut Entry, translations: &[String]) {
    let texts = translations.iter().filter(|text| !text.is_empty());
    add(entry, Kind::Translator, texts.map(|text| format!("# Also translated as \"{}\"", escape(text))));
}

pub(super) fn add_flag(entry: &mut Entry, flag: &str) {
    if entry.has_flag(flag) {
        return;
    }
    // Some versions of gettext read only the last line of flags.
    match entry.comments.iter_mut().rfind(|comment| comment.starts_with("#,") || comment.starts_with("#!")) {
        Some(line) if flag == "fuzzy" => line.insert_str(2, " fuzzy,"),
        Some(line) => line.extend([", ", flag]),
        None => add(entry, Kind::Flags, [format!("#, {flag}")]),
    }
}

/// Swaps in the templates' notes for translators. Notes above the first that starts with `Translators` are someone's
/// own, and stay. With `keep_all`, the rest stay too, since they may come from code.
pub(super) fn renew_notes(entry: &mut Entry, notes: &[String], keep_all: bool) {
    let text = |line: &str| line[2..].trim().to_owned();
    let as_lines = |note: &String| -> Vec<_> {
        note.split(['\n', '\r']).map(|line| format!("#. {line}").trim_end().to_owned()).collect()
    };
    let notes: Vec<_> = notes.iter().map(as_lines).collect();
    let old: Vec<String> = of_kind(entry, Kind::Note).cloned().collect();
    let (own, extracted) =
        old.split_at(old.iter().position(|line| line.starts_with("#. Translators")).unwrap_or(old.len()));

    let present: HashSet<_> = old.iter().map(|line| text(line)).collect();
    let current: HashSet<_> = notes.iter().flatten().map(|line| text(line)).collect();
    // Django's command can leave an empty line under a note.
    let is_stale = |line: &String| line != "#." && !current.contains(&text(line));
    if keep_all {
        let missing = notes.into_iter().filter(|note| !note.iter().all(|line| present.contains(&text(line))));
        add(entry, Kind::Note, missing.flatten());
    } else if !current.is_subset(&present) || extracted.iter().any(is_stale) {
        let own = own.iter().filter(|line| !current.contains(&text(line))).cloned();
        replace(entry, Kind::Note, own.chain(notes.into_iter().flatten()));
    }
}
