use crate::filters::numbers::testing::Site;

#[test]
fn numbers() {
    Site::new().check(&[
        ("'9'|apnumber", "nine"),
        ("10.5|apnumber", "10"),
        ("None|apnumber", "None"),
        ("1|ordinal", "1st"),
        ("112|ordinal", "112th"),
        ("100000000000000000023|ordinal", "100000000000000000023rd"),
        ("-1|ordinal", "-1"),
        ("999999|intword", "999999"),
        ("-1250000|intword", "-1.3 million"),
        ("999999999|intword", "1000.0 million"),
        ("D2e+100|intword", "2.0 googol"),
        ("-1234567.25|intcomma", "-1,234,567.25"),
        ("'1e3'|intcomma", "1,000"),
        ("'-1234567 of 1000'|intcomma", "-1,234,567 of 1000"),
    ]);
}

#[test]
fn numbers_in_another_language() {
    let po = r#"
msgid "%(value)s million"
msgid_plural "%(value)s million"
msgstr[0] "%(value)s Million"
msgstr[1] "%(value)s Millionen"

msgctxt "ordinal 2"
msgid "{}nd"
msgstr "{}."
"#;
    Site::new().in_language("de", po).check(&[
        ("1000000|intword", "1,0 Million"),
        ("1000001|intword", "1,0 Millionen"),
        ("22|ordinal", "22."),
        ("1234.5|intcomma", "1.234,5"),
        ("1234.5|intcomma:False", "1,234.5"),
    ]);
}

#[test]
fn days_are_those_of_the_current_zone() {
    Site::new().in_zone("Pacific/Auckland").check(&[
        ("2024-03-16|naturalday", "today"),
        ("2024-03-15T10:00Z|naturalday", "yesterday"),
        ("2024-03-17T23:00|naturalday", "tomorrow"),
        ("2024-03-18T23:00|naturalday:'j M'", "18 Mar"),
        ("'soon'|naturalday", "soon"),
    ]);
}

#[test]
fn times() {
    Site::new().check(&[
        ("2024-03-15T12:00:00.9Z|naturaltime", "now"),
        ("2024-03-15T11:59:59Z|naturaltime", "a second ago"),
        ("2024-03-15T11:00:01|naturaltime", "59\u{a0}minutes ago"),
        ("2024-03-15T13:00Z Asia/Tokyo|naturaltime", "an hour from now"),
        ("2024-03-14T12:00:01Z|naturaltime", "23\u{a0}hours ago"),
        ("2024-03-23T12:00Z|naturaltime", "1\u{a0}week, 1\u{a0}day from now"),
        ("10:00|naturaltime", "10:00:00"),
    ]);
}
