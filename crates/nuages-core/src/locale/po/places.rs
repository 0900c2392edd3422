//! The `#:` comments, which say where a message is used.

use std::mem::take;

use foldhash::{HashMap, HashSet};

use super::comments::{Kind, of_kind, replace};
use super::write::{WIDTH, fill};
use super::{Entry, MergeOptions};

/// gettext puts these around a file name that has spaces.
const NAME_MARKS: [char; 2] = ['\u{2068}', '\u{2069}'];

#[derive(Clone, Debug)]
pub struct Place {
    pub file: String,
    pub line: Option<u32>,
}

/// How much of a place is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Locations {
    Full,
    File,
    Never,
}

/// The files that messages were extracted from.
pub struct Templates<'a> {
    names: HashSet<String>,
    most_words: usize,
    was_template: &'a dyn Fn(&str) -> bool,
}

impl<'a> Templates<'a> {
    /// `was_template` tells whether another file was a template, and has been moved or deleted.
    pub fn new(names: &[String], was_template: &'a dyn Fn(&str) -> bool) -> Self {
        let most_words = names.iter().map(|name| name.split_whitespace().count()).max().unwrap_or(1);
        Self { names: names.iter().map(|name| plain_name(name)).collect(), most_words, was_template }
    }

    /// How many of the first `words` are a place in a template.
    fn words_of_place(&self, words: &[&str]) -> Option<usize> {
        let is_place = |&count: &usize| self.names.contains(&Place::parse(&words[..count].join(" ")).name());
        (1..=self.most_words.min(words.len())).rev().find(is_place)
    }
}

/// The same for each way in which tools spell one file.
fn plain_name(file: &str) -> String {
    let name = file.replace(NAME_MARKS, "").replace('\\', "/");
    name.trim_start_matches("./").split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Place {
    fn parse(text: &str) -> Self {
        match text.rsplit_once(':').and_then(|(file, line)| Some((file, line.parse().ok()?))) {
            Some((file, line)) => Self { file: file.into(), line: Some(line) },
            None => Self { file: text.into(), line: None },
        }
    }

    fn name(&self) -> String {
        plain_name(&self.file)
    }

    fn key(&self) -> (String, Option<u32>) {
        (self.name(), self.line)
    }
}

fn places_of(entry: &Entry, templates: &Templates) -> Vec<Place> {
    let mut places = Vec::new();
    for line in of_kind(entry, Kind::Places) {
        let words: Vec<_> = line[2..].split_whitespace().collect();
        let mut rest = &words[..];
        while !rest.is_empty() {
            let count = templates.words_of_place(rest).unwrap_or_else(|| words_of_other_place(rest, templates));
            places.push(Place::parse(&rest[..count].join(" ")));
            rest = &rest[count..];
        }
    }
    places
}

/// Spaces part places, but a name may have them too. So a place goes on until a word has an extension or a line.
fn words_of_other_place(words: &[&str], templates: &Templates) -> usize {
    let is_last = |at: usize| {
        if words[0].starts_with(NAME_MARKS[0]) {
            return words[at].contains(NAME_MARKS[1]);
        }
        let base_name = words[at].rsplit('/').next().unwrap_or_default();
        base_name.contains(['.', ':']) || templates.words_of_place(&words[at + 1..]).is_some()
    };
    (0..words.len()).find(|&at| is_last(at)).map_or(words.len(), |at| at + 1)
}

/// Swaps in the `current` places. Each file keeps its position, so that few lines change.
/// Returns whether the old places show that only templates used the message.
pub(super) fn renew_places(entry: &mut Entry, current: Vec<Place>, options: &MergeOptions) -> bool {
    let MergeOptions { templates, keep_unused, locations, .. } = *options;
    let old = places_of(entry, templates);
    let mut by_file: HashMap<String, Vec<Place>> = HashMap::default();
    for place in &current {
        by_file.entry(place.name()).or_default().push(place.clone());
    }
    let mut places = Vec::new();
    let mut is_only_in_templates = !old.is_empty();
    for place in &old {
        let name = place.name();
        if let Some(uses) = by_file.get_mut(&name) {
            places.extend(take(uses).into_iter().map(|used| Place { file: place.file.clone(), ..used }));
        } else if keep_unused && !templates.names.contains(&name) && !(templates.was_template)(&name) {
            is_only_in_templates = false;
            places.push(place.clone());
        }
    }
    places.extend(current.into_iter().filter(|place| !by_file[&place.name()].is_empty()));
    set_places(entry, &old, places, locations);
    is_only_in_templates
}

/// Shortens or removes the places of an entry that no template uses, if `locations` asks for that.
pub(super) fn restyle_places(entry: &mut Entry, templates: &Templates, locations: Locations) {
    if locations != Locations::Full {
        let old = places_of(entry, templates);
        set_places(entry, &old, old.clone(), locations);
    }
}

fn set_places(entry: &mut Entry, old: &[Place], mut places: Vec<Place>, locations: Locations) {
    match locations {
        Locations::Full => {}
        Locations::File => places.iter_mut().for_each(|place| place.line = None),
        Locations::Never => return replace(entry, Kind::Places, []),
    }
    let mut keys = HashSet::default();
    places.retain(|place| keys.insert(place.key()));
    if keys == old.iter().map(Place::key).collect() {
        return;
    }
    let words = places.iter().map(|Place { file, line }| {
        let file = file.replace(['\n', '\r'], " ");
        line.map_or_else(|| format!(" {file}"), |line| format!(" {file}:{line}"))
    });
    replace(entry, Kind::Places, fill(words, WIDTH - 2).into_iter().map(|line| format!("#:{line}")));
}
