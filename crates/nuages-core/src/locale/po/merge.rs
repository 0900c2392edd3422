//! Brings a catalog up to date with the messages found in templates, keeping what translators wrote.

use std::mem::take;

use foldhash::{HashMap, HashSet};

use super::write::{WIDTH, escape, fill};
use super::{Entry, File, header_field, plural_setting};

const UTF_8: &str = "text/plain; charset=UTF-8";
const TWO_FORMS: &str = "nplurals=2; plural=(n != 1);";
const MAX_FORMS: usize = 100;

/// A message, with everything that its uses say about it. No two have the same context and id.
#[derive(Debug, Default)]
pub struct Source {
    pub context: Option<String>,
    pub id: String,
    pub plural: Option<String>,
    pub comments: Vec<String>,
    /// Each use, as `file:line`.
    pub places: Vec<String>,
}

pub struct MergeOptions<'a> {
    /// The header of a new catalog. One that lacks `Plural-Forms` takes the field from here.
    pub header: &'a str,
    /// Leaves entries that no template uses active, instead of making them obsolete.
    pub keep_unused: bool,
}

pub fn merge(file: File, sources: Vec<Source>, options: &MergeOptions) -> File {
    let mut old = without_duplicates(file.entries);
    let has_plurals = old.iter().any(|entry| entry.plural.is_some() && entry.is_translated());
    let mut header = match old.iter().position(Entry::is_header) {
        Some(index) => old.remove(index),
        None => Entry { translations: vec![String::new()], ..Entry::default() },
    };
    let forms = update_header(&mut header.translations[0], options.header, has_plurals);

    let index: HashMap<_, _> = old.iter().enumerate().map(|(index, entry)| (key(entry), index)).collect();
    let mut old: Vec<_> = old.into_iter().map(Some).collect();
    let mut entries = vec![header];
    for source in sources {
        let known = index.get(&(source.context.clone(), source.id.clone())).and_then(|&index| old[index].take());
        entries.push(update(known.unwrap_or_default(), source, forms));
    }
    let unused = old.into_iter().flatten();
    entries.extend(unused.filter_map(|entry| if options.keep_unused { Some(entry) } else { retire(entry) }));
    entries.sort_by_key(|entry| entry.obsolete);
    File { entries, trailing_comments: file.trailing_comments }
}

fn key(entry: &Entry) -> (Option<String>, String) {
    (entry.context.clone(), entry.id.clone())
}

/// gettext refuses a file that has a message twice. The one in use stays, and gets the other's text as comments.
fn without_duplicates(entries: Vec<Entry>) -> Vec<Entry> {
    let rank = |entry: &Entry| (entry.is_translated(), !entry.obsolete, !entry.has_flag("fuzzy"));
    let mut groups: Vec<Vec<Entry>> = Vec::new();
    let mut seen = HashMap::default();
    for entry in entries {
        let index = *seen.entry(key(&entry)).or_insert(groups.len());
        groups.resize_with(groups.len().max(index + 1), Vec::new);
        groups[index].push(entry);
    }
    let best = groups.into_iter().filter_map(|mut group| {
        group.sort_by_cached_key(|entry| std::cmp::Reverse(rank(entry)));
        group.into_iter().reduce(|mut kept, other| {
            kept.comments.extend(other.comments.into_iter().filter(|comment| kind(comment) == Kind::Translator));
            if other.translations != kept.translations {
                keep_as_comments(&mut kept, &other.translations);
            }
            kept
        })
    });
    best.collect()
}

fn keep_as_comments(entry: &mut Entry, translations: &[String]) {
    let texts = translations.iter().filter(|text| !text.is_empty());
    entry.comments.extend(texts.map(|text| format!("# Also translated as \"{}\"", escape(text))));
}

/// Makes the header true of the file as it will be written, and returns the number of plural forms.
fn update_header(header: &mut String, fresh: &str, has_plurals: bool) -> usize {
    let has_rule = form_count(header).is_some();
    if header.is_empty() {
        header.push_str(fresh);
    }
    if !header_field(header, "Content-Type").is_some_and(|value| value.eq_ignore_ascii_case(UTF_8)) {
        set_field(header, "Content-Type", UTF_8);
    }
    if !has_rule {
        // Plurals translated under no rule were written for the default one.
        let rule = header_field(fresh, "Plural-Forms").filter(|_| !has_plurals);
        set_field(header, "Plural-Forms", rule.unwrap_or(TWO_FORMS));
    }
    form_count(header).unwrap_or(2)
}

fn form_count(header: &str) -> Option<usize> {
    plural_setting(header, "nplurals")?.parse().ok().filter(|count| (1..=MAX_FORMS).contains(count))
}

fn set_field(header: &mut String, name: &str, value: &str) {
    let field = format!("{name}: {value}");
    let mut lines: Vec<&str> =
        header.lines().map(|line| if header_field(line, name).is_some() { &field } else { line }).collect();
    if header_field(header, name).is_none() {
        lines.push(&field);
    }
    *header = lines.join("\n") + "\n";
}

/// The kinds of comment, in the order in which they are written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Translator,
    Extracted,
    Places,
    Flags,
    EarlierId,
}

fn kind(comment: &str) -> Kind {
    match comment.as_bytes() {
        [b'#', b'.', ..] => Kind::Extracted,
        [b'#', b':', ..] => Kind::Places,
        [b'#', b',', ..] => Kind::Flags,
        [b'#', b'|', ..] | [b'#', b'~', b'|', ..] => Kind::EarlierId,
        _ => Kind::Translator,
    }
}

fn update(mut entry: Entry, source: Source, forms: usize) -> Entry {
    let forms = if source.plural.is_some() { forms } else { 1 };
    if !entry.is_translated() {
        entry.translations = vec![String::new(); forms];
        let texts = || [Some(&source.id), source.plural.as_ref()].into_iter().flatten();
        if texts().any(|text| is_python_format(text)) && !entry.has_flag("no-python-format") {
            add_flag(&mut entry, "python-format");
        }
    } else if entry.plural != source.plural {
        add_flag(&mut entry, "fuzzy");
        let extra = entry.translations.split_off(forms.min(entry.translations.len()));
        keep_as_comments(&mut entry, &extra);
        entry.translations.resize(forms, entry.translations[0].clone());
    }
    replace_notes(&mut entry, &source);
    Entry { context: source.context, id: source.id, plural: source.plural, obsolete: false, ..entry }
}

/// Swaps in the current places and notes for translators. Notes that did not come from a template stay.
fn replace_notes(entry: &mut Entry, source: &Source) {
    let lines = source.comments.iter().flat_map(|comment| comment.split(['\n', '\r']));
    let notes: Vec<String> = lines.map(|line| format!("#. {line}").trim_end().into()).collect();
    let current: HashSet<&String> = notes.iter().collect();
    let mut from_template = false;
    entry.comments.retain(|comment| match kind(comment) {
        Kind::Places => false,
        Kind::Extracted => {
            from_template |= comment.starts_with("#. Translators");
            !from_template && !current.contains(comment)
        }
        _ => true,
    });
    entry.comments.extend(notes);
    let places = source.places.iter().map(|place| format!(" {}", place.replace(['\n', '\r'], " ")));
    entry.comments.extend(fill(places, WIDTH - 2).into_iter().map(|line| format!("#:{line}")));
    entry.comments.sort_by_key(|comment| kind(comment));
}

fn add_flag(entry: &mut Entry, flag: &str) {
    if !entry.has_flag(flag) {
        let mut flags: Vec<&str> = entry.flags().chain([flag]).collect();
        flags.sort_by_key(|&flag| flag != "fuzzy");
        let line = format!("#, {}", flags.join(", "));
        entry.comments.retain(|comment| kind(comment) != Kind::Flags);
        entry.comments.push(line);
    }
}

/// Whether `text` has conversions such as `%(name)s` or `%%`, and no `%` that is not one.
fn is_python_format(text: &str) -> bool {
    let mut rest = text;
    while let Some((_, conversion)) = rest.split_once('%') {
        let after_key = conversion.strip_prefix('(').map_or(Some(conversion), |key| Some(key.split_once(')')?.1));
        let letter = after_key.map(|text| text.trim_start_matches(|c: char| c.is_ascii_digit() || "#-+ .".contains(c)));
        match letter.and_then(|text| text.strip_prefix(|c| "%cdeEfgGiorsuxX".contains(c))) {
            Some(after) => rest = after,
            None => return false,
        }
    }
    rest.len() < text.len()
}

/// Makes an unused entry obsolete, or drops it if no translator has touched it.
fn retire(mut entry: Entry) -> Option<Entry> {
    let comments: Vec<_> = take(&mut entry.comments).into_iter().filter(|text| kind(text) != Kind::Places).collect();
    let touched = entry.is_translated() || comments.iter().any(|comment| kind(comment) == Kind::Translator);
    (touched || entry.obsolete).then_some(Entry { comments, obsolete: true, ..entry })
}
