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
    let templates = &po::Templates::new(&[], &|_| false);
    let options =
        po::MergeOptions { header: "", keep_unused: true, templates, locations: po::Locations::File, wrap: true };
    let Ok(merged) = po::merge(bytes, vec![po::Source { id: "cloud".into(), ..Default::default() }], &options) else {
        return;
    };
    let texts = |entries: Vec<po::Entry>| -> Vec<_> {
        let messages = entries.into_iter().filter(|entry| !entry.is_header());
        messages.map(|entry| (entry.context, entry.id, entry.plural, entry.translations)).collect()
    };
    let again = po::parse(&merged.bytes).expect("what was written can be read");
    assert_eq!(texts(again.entries), texts(merged.entries));
});
