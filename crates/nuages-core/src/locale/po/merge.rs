//! Brings a catalog up to date with the messages found in templates, and changes nothing else.

use std::cmp::Reverse;
use std::mem::take;

use foldhash::HashMap;

use super::comments::{self, Kind, add_flag, keep_as_comments, kind, renew_notes};
use super::places::{Locations, Place, Templates, renew_places, restyle_places};
use super::write::{write_afresh, write_like};
use super::{Entry, header, parse};
use crate::locale::CatalogError;

/// A message, with everything that its uses say about it. No two have the same context and id.
#[derive(Debug, Default)]
pub struct Source {
    pub context: Option<String>,
    pub id: String,
    pub plural: Option<String>,
    pub comments: Vec<String>,
    pub places: Vec<Place>,
}

pub struct MergeOptions<'a> {
    /// The header of a new catalog. One that lacks `Plural-Forms` takes the field from here.
    pub header: &'a str,
    /// Leaves what does not come from `templates`: entries stay active, and keep their other places and notes.
    pub keep_unused: bool,
    pub templates: &'a Templates<'a>,
    pub locations: Locations,
    /// Breaks the long strings of new and changed entries over lines.
    pub wrap: bool,
}

pub struct Merged {
    pub bytes: Vec<u8>,
    pub entries: Vec<Entry>,
    /// How many entries were active before.
    pub were_active: usize,
    /// How many of those are now obsolete or gone.
    pub retired: usize,
}

/// Merges `sources` into the `.po` file whose content is `bytes`.
pub fn merge(bytes: &[u8], sources: Vec<Source>, options: &MergeOptions) -> Result<Merged, CatalogError> {
    let file = parse(bytes)?;
    let old = without_duplicates(file.entries.clone());
    let were_active = old.iter().filter(|entry| entry.is_active()).count();

    let has_plurals = old.iter().any(|entry| entry.plural.is_some() && entry.is_translated());
    let old_header = old.iter().find(|entry| entry.is_header());
    let mut header = old_header.map(|entry| entry.translations[0].clone()).unwrap_or_default();
    let forms = header::complete(&mut header, options.header, has_plurals);

    let (mut entries, retired) = arrange(old, sources, forms, options);
    if entries == file.entries && !entries.is_empty() {
        return Ok(Merged { bytes: bytes.into(), entries, were_active, retired });
    }

    let at = entries.iter().position(Entry::is_header).unwrap_or_else(|| {
        entries.insert(0, Entry { translations: vec![String::new()], ..Entry::default() });
        0
    });
    if file.saved.charset.is_utf8() {
        header::declare_utf8(&mut header);
    }
    entries[at].translations[0] = header;
    let bytes = write_like(&file, &entries, options.wrap).unwrap_or_else(|| {
        header::declare_utf8(&mut entries[at].translations[0]);
        write_afresh(&file, &entries, options.wrap)
    });
    Ok(Merged { bytes, entries, were_active, retired })
}

/// Active entries keep their order. A new one goes beside its neighbour in the templates, and a retired one to the end.
/// Also returns how many were retired.
fn arrange(old: Vec<Entry>, sources: Vec<Source>, forms: usize, options: &MergeOptions) -> (Vec<Entry>, usize) {
    let end = old.iter().rposition(|entry| !entry.obsolete).map_or(0, |last| last + 1);
    let messages = old.iter().enumerate().filter(|(_, entry)| !entry.is_domain);
    let index: HashMap<_, _> = messages.map(|(at, entry)| (key(entry), at)).collect();
    let known: Vec<_> =
        sources.iter().map(|source| index.get(&(source.context.clone(), source.id.clone())).copied()).collect();
    let mut next = known.iter().flatten().copied().find(|&at| !old[at].obsolete).unwrap_or(end);

    // An old entry ranks by its index. A new one ranks just before the old entry at `next`.
    let mut ranked = Vec::new();
    let mut old: Vec<_> = old.into_iter().map(Some).collect();
    for (source, at) in sources.into_iter().zip(known) {
        let entry = at.and_then(|at| old[at].take());
        let rank = match (at, &entry) {
            (Some(at), Some(Entry { obsolete: false, .. })) => {
                next = at + 1;
                (at, true)
            }
            _ => (next, false),
        };
        ranked.push((rank, update(entry.unwrap_or_default(), source, forms, options)));
    }
    let mut retired = 0;
    for (at, mut entry) in old.into_iter().enumerate().filter_map(|(at, entry)| Some((at, entry?))) {
        if entry.is_active() && !options.keep_unused {
            retired += 1;
            ranked.extend(retire(entry).map(|entry| ((usize::MAX, true), entry)));
        } else {
            restyle_places(&mut entry, options.templates, options.locations);
            ranked.push(((at, true), entry));
        }
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    (ranked.into_iter().map(|(_, entry)| entry).collect(), retired)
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
        let index = if entry.is_domain { groups.len() } else { *seen.entry(key(&entry)).or_insert(groups.len()) };
        groups.resize_with(groups.len().max(index + 1), Vec::new);
        groups[index].push(entry);
    }
    let best = groups.into_iter().filter_map(|mut group| {
        group.sort_by_cached_key(|entry| Reverse(rank(entry)));
        group.into_iter().reduce(|mut kept, other| {
            let remarks = other.comments.into_iter().filter(|comment| kind(comment) == Kind::Translator);
            comments::add(&mut kept, Kind::Translator, remarks);
            if other.translations != kept.translations {
                keep_as_comments(&mut kept, &other.translations);
            }
            kept
        })
    });
    best.collect()
}

fn update(mut entry: Entry, source: Source, forms: usize, options: &MergeOptions) -> Entry {
    let forms = if source.plural.is_some() { forms } else { 1 };
    let is_reworded = entry.translations.is_empty() || entry.plural != source.plural;
    if !entry.is_translated() {
        entry.translations = vec![String::new(); forms];
        let texts = || [Some(&source.id), source.plural.as_ref()].into_iter().flatten();
        if is_reworded && texts().any(|text| is_python_format(text)) && !entry.has_flag("no-python-format") {
            add_flag(&mut entry, "python-format");
        }
    } else if is_reworded {
        add_flag(&mut entry, "fuzzy");
        let extra = entry.translations.split_off(forms.min(entry.translations.len()));
        keep_as_comments(&mut entry, &extra);
        entry.translations.resize(forms, entry.translations[0].clone());
    }
    let is_only_in_templates = renew_places(&mut entry, source.places, options);
    renew_notes(&mut entry, &source.comments, options.keep_unused && !is_only_in_templates);
    Entry { context: source.context, id: source.id, plural: source.plural, obsolete: false, ..entry }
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
    touched.then_some(Entry { comments, obsolete: true, span: None, ..entry })
}
