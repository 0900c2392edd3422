use std::sync::Arc;

use super::*;

const POLISH: &str = "n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2";

fn po(rule: &str, body: &str) -> String {
    format!("msgid \"\"\nmsgstr \"Plural-Forms: nplurals=3; plural={rule};\\n\"\n\n{body}")
}

fn catalog(text: &str) -> Arc<Catalog> {
    Arc::new(Catalog::from_po(text.as_bytes()).unwrap())
}

fn locale_of(catalog: Catalog) -> Locale {
    Locale::new(Formats::ENGLISH, vec![vec![Arc::new(catalog)]])
}

fn yes_in(bytes: &[u8]) -> String {
    locale_of(Catalog::from_po(bytes).unwrap()).translate(None, "Yes").into()
}

fn with_new_message(bytes: &[u8]) -> Result<po::Merged, CatalogError> {
    let templates = &po::Templates::new(&[], &|_| false);
    let locations = po::Locations::File;
    let options = po::MergeOptions { header: "", keep_unused: true, templates, locations, wrap: true };
    po::merge(bytes, vec![po::Source { id: "new é".into(), ..Default::default() }], &options)
}

fn mo(word: fn(u32) -> [u8; 4], pairs: &[(&[u8], &[u8])]) -> Vec<u8> {
    let count = pairs.len() as u32;
    let mut bytes: Vec<u8> = [0x9504_12de, 0, count, 20, 20 + 8 * count].into_iter().flat_map(word).collect();
    let mut strings = Vec::new();
    for string in pairs.iter().map(|pair| pair.0).chain(pairs.iter().map(|pair| pair.1)) {
        bytes.extend([string.len() as u32, 20 + 16 * count + strings.len() as u32].into_iter().flat_map(word));
        strings.extend([string, b"\0"].concat());
    }
    [bytes, strings].concat()
}

fn sample_mo(word: fn(u32) -> [u8; 4]) -> Vec<u8> {
    let header = b"Content-Type: text/plain; charset=ISO-8859-1\nPlural-Forms: nplurals=2; plural=n>1;\n";
    mo(word, &[(b"", header), (b"Yes", b"S\xed"), (b"verb\x04May", b"Puede"), (b"cat\0cats", b"gato\0gatos")])
}

#[test]
fn formats_fall_back_to_the_language_and_then_to_the_settings() {
    let date = |name, has_catalog| Formats::of(name, has_catalog).named("SHORT_DATE_FORMAT").unwrap();
    assert_eq!(date("de", false), "d.m.Y");
    assert_eq!(date("de_AT", false), "d.m.Y");
    assert_eq!(date("xx", true), "m/d/Y");
    assert_eq!((date("ht", false), date("ht", true)), ("m/d/Y", "d/m/Y"));
    assert_eq!(Formats::of("de_CH", false).numbers.thousand_separator, "\u{a0}");
    assert!(Formats::of("xx", false).numbers.grouping.is_empty());

    let german = Locale::new(Formats::of("de", false), Vec::new());
    assert_eq!(german.named_format("DATE_FORMAT", true), Some("j. F Y"));
    assert_eq!(german.named_format("DATE_FORMAT", false), Some("N j, Y"));
    assert_eq!(german.named_format("Y-m-d", true), None);
}

#[test]
fn the_built_in_english_equals_the_table() {
    assert_eq!(format!("{:?}", Formats::ENGLISH), format!("{:?}", Formats::of("en", false)));
}

#[test]
fn plural_rules_follow_python_arithmetic() {
    let form = |rule: &str, count| PluralRule::parse(rule).unwrap().form(count);
    let counts = [0.0, 1.0, 2.0, 5.0, 12.0, 22.0, 2.5, -8.0, plural::operand(i64::MAX - 5)];
    assert_eq!(counts.map(|count| form(POLISH, count).unwrap()), [2, 0, 1, 2, 2, 1, 1, 1, 1]);
    assert_eq!(form("1 + 2 * 3 - n / 2", 5.0), Some(5));
    assert_eq!(form("!(n == 1)", 1.0), Some(0));
    assert_eq!(form("n == 0 || 1 / n", 0.0), Some(1));
    assert_eq!(form("1 % n", 0.0), None);
    assert_eq!(form("n - 5", 1.0), None);
}

#[test]
fn bad_plural_rules_are_refused() {
    let deep = format!("{}n{}", "(".repeat(400), ")".repeat(400));
    for rule in ["", "n +", "(n", "n ? 1", "x", "n n", "-1", &deep, &"!".repeat(900), &"n+".repeat(9999)] {
        assert!(PluralRule::parse(rule).is_err(), "{rule}");
    }
    assert_eq!(PluralRule::parse(&format!("{}n", "n+".repeat(499))).unwrap().form(1.0), Some(500));
}

#[test]
fn po_entries_that_msgfmt_skips_are_skipped() {
    let body = r#"
        #, python-format, fuzzy
        msgid "fuzzy"
        msgstr "x"
        #~ msgid "obsolete"
        #~ msgstr "x"
        msgid "empty"
        msgstr ""
        msgctxt "verb" msgid "May" msgstr "Mo" "że\t\"\303\251\x21\\"
    "#;
    let locale = Locale::new(Formats::ENGLISH, vec![vec![catalog(&po("0", body))]]);
    for id in ["fuzzy", "obsolete", "empty", "May", ""] {
        assert_eq!(locale.find(None, id), None, "{id}");
    }
    assert_eq!(locale.translate(Some("verb"), "May"), "Może\t\"é!\\");
}

#[test]
fn po_files_are_read_as_people_save_them() {
    let declaring = |charset: &str, yes: &[u8]| {
        let header = format!("msgid \"\"\nmsgstr \"Content-Type: text/plain; charset={charset}\\n\"\n");
        [header.as_bytes(), b"msgid \"Yes\"\nmsgstr \"", yes, b"\"\n"].concat()
    };
    assert_eq!(yes_in(&declaring("KOI8-R", b"\xe4\xc1")), "Да");
    assert_eq!(yes_in(&declaring("ISO-8859-1", b"S\xed\\355")), "Síí");
    assert_eq!(yes_in(&declaring("SHIFT_JIS", b"\x95\x5c")), "表");
    assert_eq!(yes_in(&declaring("CHARSET", "Sí".as_bytes())), "Sí");

    let text = String::from_utf8(declaring("ISO-8859-1", "Sí".as_bytes())).unwrap();
    for ending in ["\n", "\r\n", "\r"] {
        let marked = format!("\u{feff}{}", text.replace('\n', ending));
        assert_eq!(yes_in(marked.as_bytes()), "Sí");
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = marked.encode_utf16().flat_map(order).collect();
            assert_eq!([yes_in(&bytes), yes_in(&bytes[2..])], ["Sí", "Sí"]);
        }
    }
}

#[test]
fn po_errors_name_the_line() {
    let cases: [(&[u8], &str); 9] = [
        (b"msgid \"a\"\r\nmsgstr \"b\r\n", "line 2: the string has no closing quote"),
        (b"\nmsgid \"a\"\nmsgstr \"\xe9\"", "line 3: the text is not valid UTF-8"),
        (b"msgid \"a\"\nmsgid \"b\"", "line 2: expected msgstr"),
        (b"\n\nmsgid \"a\"", "line 3: the entry has no msgstr"),
        (b"msgid \"a\"\nmsgid_plural \"b\"\nmsgstr[1] \"c\"", "line 3: expected msgstr[0]"),
        (b"msgid \"a\"\nmsgstr \"\\q\"", "line 2: '\\q' is not an escape"),
        (b"msgid \"a\" msgstr \"b\"\nmsgid \"a\" msgstr \"c\"", "line 2: \"a\" already has another translation"),
        (b"#\nmsgid \"\" msgstr \"Content-Type: charset=EBCDIC\"", "line 2: the charset 'EBCDIC' is not supported"),
        (b"msgid \"\" msgstr \"Plural-Forms: plural=n=1\"", "line 1: the plural rule has an unexpected '=1'"),
    ];
    for (bytes, expected) in cases {
        let error = Catalog::from_po(bytes).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{error}");
    }
}

#[test]
fn mo_files_are_read_in_both_byte_orders() {
    for order in [u32::to_le_bytes, u32::to_be_bytes] {
        let locale = locale_of(Catalog::from_mo(&sample_mo(order)).unwrap());
        assert_eq!(locale.translate(None, "Yes"), "Sí");
        assert_eq!(locale.translate(Some("verb"), "May"), "Puede");
        assert_eq!([0, 2].map(|count| locale.translate_plural(None, "cat", "cats", count)), ["gato", "gatos"]);
    }
    assert_eq!(Catalog::from_mo(b"text").unwrap_err().message, "this is not a .mo file");
    assert!(Catalog::from_mo(&sample_mo(u32::to_le_bytes)[..60]).unwrap_err().message.contains("cut short"));
}

#[test]
fn each_catalog_keeps_its_own_plural_rule() {
    let entry = |id| format!("msgid \"{id}\" msgid_plural \"s\" msgstr[0] \"{id}0\" msgstr[1] \"{id}1\"\n");
    let layer = vec![catalog(&po(POLISH, &entry("cat"))), catalog(&po("n>1", &entry("dog")))];
    let fallback = catalog(&po("0", "msgid \"cat\" msgid_plural \"s\" msgstr[0] \"fallback\""));
    let locale = Locale::new(Formats::ENGLISH, vec![layer, vec![fallback]]);
    let plural = |id, count| locale.translate_plural(None, id, "many", count);
    assert_eq!(
        [plural("cat", 22), plural("dog", 0), plural("cow", 1), plural("cow", 0)],
        ["cat1", "dog0", "cow", "many"]
    );
    assert_eq!(plural("cat", 5), "fallback");
    assert_eq!(locale.translate(None, "cat"), "cat0");
    assert_eq!(locale.translate_plural(Some("pets"), "dog", "dogs", 2), "dog1");
}

#[test]
fn damaged_files_never_panic_and_what_parses_survives_a_rewrite() {
    let body = "domain \"d\"\r\n# \\\n#: a:1\n#, fuzzy\n#| msgid \"b\"\nmsgctxt \"é\"\nmsgid \"a\\303\\251\"\nmsgid_plural \"b\"\nmsgstr[0] \"c\\n\"\n";
    let samples =
        [po(POLISH, &format!("{body}#~ msgid \"x\"\n#~ msgstr \"y\"\n")).into_bytes(), sample_mo(u32::to_le_bytes)];
    let mut state = 1_u64;
    let mut random = |below: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % below
    };
    let content = |entries: Vec<po::Entry>| -> Vec<_> {
        entries.into_iter().map(|e| (e.context, e.id, e.plural, e.translations, e.obsolete)).collect()
    };
    let mut parsed = 0;
    for round in 0..6000 {
        let mut bytes = samples[round % 2].clone();
        for _ in 0..=random(3) {
            let at = random(bytes.len());
            bytes[at] = if random(2) == 0 { random(256) as u8 } else { bytes[random(bytes.len())] };
        }
        for catalog in [Catalog::from_po(&bytes), Catalog::from_mo(&bytes)].into_iter().flatten() {
            locale_of(catalog).translate_plural(None, "cat", "cats", round as i64);
        }
        if let Ok(merged) = with_new_message(&bytes) {
            let shown = bytes.escape_ascii();
            let rewritten = po::parse(&merged.bytes).unwrap_or_else(|error| panic!("{error}: {shown}"));
            assert_eq!(content(rewritten.entries), content(merged.entries), "{shown}");
            parsed += 1;
        }
    }
    assert!(parsed > 100);
}

#[test]
fn awkward_comments_stay_comments_when_they_are_written() {
    let rewritten = |bytes| String::from_utf8(with_new_message(bytes).unwrap().bytes).unwrap();
    let inline = rewritten(b"#: a:1\nmsgid \"a\" #~ msgid \"b\"\nmsgstr \"c\"\n");
    assert!(inline.contains("\n# #~ msgid \"b\"\n#: a\nmsgid \"a\"\nmsgstr \"c\"\n"), "{inline}");
    assert!(rewritten(b"# C:\\\n#: a:1\nmsgid \"a\" msgstr \"c\"").contains("# C:\\ \n#: a\nmsgid"));
    assert_eq!(yes_in(rewritten(b" #\0\nmsgid \"\" msgstr \"\"\nmsgid \"Yes\" msgstr \"Oui\"").as_bytes()), "Oui");
}
