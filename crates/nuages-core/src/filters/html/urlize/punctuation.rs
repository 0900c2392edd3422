//! Tells the end of an address from the punctuation of the sentence around it.

use crate::{filters::html::entities::unescape, python::text::last_chars};

const TRAILING: [char; 5] = ['.', ',', ':', '!', ';'];

/// Drops trailing punctuation and unmatched closing brackets, but not the semicolon of an entity.
/// Each kind of bracket is trimmed once and each run of punctuation whole, so the rounds are few.
pub fn trim_end(word: &str) -> &str {
    let mut brackets = [('(', ')'), ('[', ']')].map(|(opening, closing)| {
        (closing, word.matches(closing).count().saturating_sub(word.matches(opening).count()))
    });
    let mut kept = word;
    loop {
        let length = kept.len();
        for (closing, unmatched) in &mut brackets {
            if *unmatched > 0 && kept.ends_with(*closing) {
                kept = &kept[..kept.len() - last_chars(kept, *unmatched).len()];
                *unmatched = 0;
            }
        }
        kept = match kept.rfind('&') {
            Some(ampersand) => trim_after_ampersand(kept, ampersand),
            None => kept.trim_end_matches(TRAILING),
        };
        if kept.len() == length {
            return kept;
        }
    }
}

fn trim_after_ampersand(word: &str, ampersand: usize) -> &str {
    let kept = word.trim_end_matches(|c| c != ';' && TRAILING.contains(&c));
    if !kept.ends_with(';') || !unescape(&kept[ampersand..]).ends_with(';') {
        return kept;
    }
    let bare = kept.trim_end_matches(TRAILING);
    match kept[bare.len()..].find(';') {
        // The first of several semicolons may yet end an entity.
        Some(first) if kept.ends_with(";;") => &kept[..=bare.len() + first],
        _ => bare,
    }
}
