//! Any bytes are read as a `.po` or `.mo` file or refused, and a `.po` file that is written out reads back the same.

#![no_main]

use libfuzzer_sys::fuzz_target;
use nuages_core::locale::{Catalog, Formats, Locale, po};

fuzz_target!(|bytes: &[u8]| {
    for catalog in [Catalog::from_po(bytes), Catalog::from_mo(bytes)].into_iter().flatten() {
        let locale = Locale::new(Formats::ENGLISH, vec![vec![catalog.into()]]);
        locale.translate(Some("sky"), "cloud");
        for count in [0, 1, 2, 11, -1, i64::MAX, i64::MIN] {
            locale.translate_plural(None, "cloud", "clouds", count);
        }
    }
    let Ok(file) = po::parse(bytes) else { return };
    let file = po::merge(file, Vec::new(), &po::MergeOptions { header: "", keep_unused: true });
    let texts = |file: po::File| -> Vec<_> {
        let messages = file.entries.into_iter().filter(|entry| !entry.is_header());
        messages.map(|entry| (entry.context, entry.id, entry.plural, entry.translations)).collect()
    };
    let again = po::parse(file.to_string().as_bytes()).expect("what was written can be read");
    assert_eq!(texts(again), texts(file));
});
