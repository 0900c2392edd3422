use super::testing::{MAX_SIZE, apply, awkward_texts, check, check_refused, rows, run};
use crate::{filters::FilterError, python::text::split, value::Value};

#[test]
fn case_follows_python() {
    check(&[
        ("upper", "straße ǆ ŉ", "STRASSE Ǆ ʼN"),
        ("upper", "ɤ", "ɤ"),
        ("lower", "ΟΔΟΣ Σ ΑΣ'Α İ", "οδος σ ασ'α i\u{307}"),
        ("capfirst", "ßb c", "SSb c"),
        ("capfirst", "", ""),
        ("title", "joe's 1st o'neil x-RAY", "Joe's 1st O'Neil X-Ray"),
        ("title", "ǆa ßa ٣rd ab'c'd ΟΣ", "ǅa Ssa ٣rd Ab'c'D Ος"),
    ]);
}

#[test]
fn edits_characters() {
    check(&[
        ("addslashes", r#"'a' \ "b""#, r#"\'a\' \\ \"b\""#),
        ("cut:aa", "aaab", "ab"),
        ("cut:", "ab", "ab"),
        ("phone2numeric", "0800-Flowers É", "0800-3569377 é"),
        ("slugify", " _Crème -- brûlée, ﬁne_ ½ß!_ ", "creme-brulee-fine_-12"),
        ("slugify", "a\x1fb\u{2028}c", "a-bc"),
    ]);
    assert!(apply("cut", &Value::Str("a1"), Some(&Value::Int(1)), true).is_err());
    assert!(apply("phone2numeric", &Value::Int(1), None, true).is_err());
}

#[test]
fn pads_by_code_points() {
    check(&[("center:4", "😀", " 😀  "), ("ljust:3", "é", "é  "), ("rjust:3", "é", "  é"), ("rjust:-3", "é", "é")]);
    check_refused("center:wide", "a", "a whole number, not 'wide'");
    for name in ["center", "ljust", "rjust"] {
        assert_eq!(run(&format!("{name}:2000000000"), "a"), Err(FilterError::TooLarge));
    }
}

#[test]
fn percent_encodes() {
    check(&[
        ("urlencode", "/a b?é~", "/a%20b%3F%C3%A9~"),
        ("urlencode:", "/a", "%2Fa"),
        ("urlencode:?é", "/?é", "%2F?%C3%A9"),
        ("iriencode", "/é?a=%20 <", "/%C3%A9?a=%20%20%3C"),
    ]);
}

#[test]
fn truncates() {
    check(&[
        ("truncatechars:5", "abcde", "abcde"),
        ("truncatechars:5", "abcdef", "abcd…"),
        ("truncatechars:1", "ab", "…"),
        ("truncatechars:0", "ab", ""),
        ("truncatechars:x", "ab", "ab"),
        ("truncatechars:2", "e\u{301}e\u{301}", "éé"),
        ("truncatechars:2", "q\u{301}bc", "q\u{301}…"),
        ("truncatechars:2", "abe\u{301}", "a…"),
        ("truncatewords:2", " a\n b  c", "a b …"),
        ("truncatewords:2", "a … c", "a …"),
        ("truncatewords:3", " a\n b ", "a b"),
    ]);
}

#[test]
fn wraps_as_textwrap_does() {
    check(&[
        ("wordwrap:7", "one two three-four  five\n", "one two\nthree-four\nfive\n"),
        ("wordwrap:20", "  a\tb \r\n   \x0cc", "  a     b\n   \nc"),
        ("wordwrap:2", "   ab \u{a0} c", "ab\n\u{a0}\nc"),
        ("wordwrap:0", "", ""),
        ("wordcount", " a\u{a0}b\nc ", "3"),
    ]);
    check_refused("wordwrap:0", "a", "above zero");
}

#[test]
fn string_methods_follow_python() {
    check(&[
        ("str.method:title", "joe's 1st", "Joe'S 1St"),
        ("str.method:capitalize", "ǆ ΟΣ", "ǅ ος"),
        ("str.method:swapcase", "aBßǅ", "AbSSǅ"),
        ("str.method:casefold", "ẞςA", "ssσa"),
        ("str.method:lstrip", "\x1c a ", "a "),
        ("str.method:rstrip", " a\u{85}", " a"),
        ("str.method:expandtabs", "é\tb\n\tc", "é       b\n        c"),
        ("str.repr", "a\n", r"'a\n'"),
    ]);
    for (method, yes, no) in [
        ("isalnum", "a½", "a_"),
        ("isalpha", "é一", ""),
        ("isascii", "", "é"),
        ("isdecimal", "1٣", "²"),
        ("isdigit", "²", "½"),
        ("isidentifier", "_é1", "1a"),
        ("islower", "a1", "1"),
        ("isnumeric", "½一", "1.5"),
        ("isprintable", "", "\u{a0}"),
        ("isspace", " \x1f", ""),
        ("istitle", "Ab ǅa", "AB"),
        ("isupper", "A1", "Aǅ"),
    ] {
        let filter = format!("str.method:{method}");
        check(&[(&filter, yes, "True"), (&filter, no, "False")]);
    }
    check_refused("str.method:encode", "a", "string method");
}

#[test]
fn only_some_filters_keep_safety() {
    let is_safe = |name, arg: Option<&str>| {
        apply(name, &Value::Safe("A"), arg.map(Value::Str).as_ref(), true).is_ok_and(|(_, is_safe)| is_safe)
    };
    assert!(is_safe("lower", None) && is_safe("cut", Some("x")));
    assert!(!is_safe("upper", None) && !is_safe("urlencode", None) && !is_safe("cut", Some(";")));
    assert!(!is_safe("str.method", Some("strip")));
}

fn lorem(count: i64, method: &str) -> Result<String, FilterError> {
    apply("tag.lorem", &Value::Int(count), Some(&Value::Str(method)), true).map(|(text, _)| text)
}

#[test]
fn lorem_counts_words_and_paragraphs() {
    assert_eq!(lorem(6, "w").unwrap(), "lorem ipsum dolor sit amet consectetur");
    assert_eq!(lorem(-17, "w").unwrap(), "lorem ipsum");
    assert_eq!([lorem(-1, "wr"), lorem(0, "w"), lorem(i64::MIN, "p")].map(Result::unwrap), ["", "", ""]);
    for method in ["w", "wr"] {
        assert_eq!(lorem(500, method).unwrap().split(' ').filter(|word| !word.is_empty()).count(), 500);
    }
    let html = lorem(3, "p").unwrap();
    assert!(html.starts_with("<p>Lorem ipsum dolor sit amet, ") && html.ends_with("</p>"));
    assert_eq!(html.matches("</p>\n\n<p>").count(), 2);
    let plain = lorem(1, "br").unwrap();
    assert!(plain.starts_with(char::is_uppercase) && plain.ends_with(['.', '?']) && !plain.contains("eiusmod"));
    assert_eq!([lorem(i64::MAX, "w"), lorem(MAX_SIZE as i64, "b")], [const { Err(FilterError::TooLarge) }; 2]);
}

#[test]
fn no_text_makes_a_filter_panic() {
    let args = [Value::Int(3), Value::Int(i64::MIN), Value::Str("é"), Value::Str("title"), Value::None];
    for (text, arg) in awkward_texts().zip(args.iter().cycle()) {
        for filter in rows() {
            let result = apply(filter.name, &Value::Str(&text), Some(arg), true);
            assert_ne!(result, Err(FilterError::TooLarge), "{text:?}|{}", filter.name);
        }
    }
}

#[test]
fn wrapping_keeps_words_and_slugs_are_stable() {
    for text in awkward_texts() {
        assert!(split(&run("wordwrap:5", &text).unwrap()).eq(split(&text)), "{text:?}");
        let slug = run("slugify", &text).unwrap();
        assert_eq!(run("slugify", &slug), Ok(slug));
    }
}
