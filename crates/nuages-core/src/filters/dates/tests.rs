use crate::filters::numbers::testing::Site;

#[test]
fn every_specifier() {
    Site::new().in_zone("America/New_York").check(&[
        ("2021-01-03|date:'b d D E F j l L m M n N'", "jan 03 Sun January January 3 Sunday False 01 Jan 1 Jan."),
        ("2021-01-03|date:'o S t w W y Y z'", "2020 rd 31 0 53 21 2021 3"),
        ("0042-09-11|date:'y Y jS N'", "42 0042 11th Sept."),
        ("13:05:09.000042|time:'a A f g G h H i P s u'", "p.m. PM 1:05 1 13 01 13 05 1:05 p.m. 09 000042"),
        ("00:00:30|time:'f P'", "12 midnight"),
        ("12:00|time", "noon"),
        ("2024-07-01T12:00Z|date:'e I O T U Z'", "EDT 1 -0400 EDT 1719835200 -14400"),
        ("2024-07-01T12:00:00.5Z|date:'c'", "2024-07-01T08:00:00.500000-04:00"),
        ("2024-01-01T12:00|date:'e/T/c/r'", "/EST/2024-01-01T12:00:00/Mon, 01 Jan 2024 12:00:00 -0500"),
        ("1800-01-01T12:00Z|date:'O c r'", "-0456 1800-01-01T07:03:58-04:56:02 Wed, 01 Jan 1800 07:03:58 -045602"),
        ("1969-12-31T23:59:59.5Z|date:'U'", "0"),
    ]);
    Site::new().in_zone("+05:30").check(&[("2024-07-01T12:00Z|date:'H:i T'", "17:30 UTC+05:30")]);
}

#[test]
fn skipped_and_repeated_times_have_no_zone() {
    Site::new().in_zone("America/New_York").check(&[
        ("2024-03-10T02:30|date:'H:i[eIOTZ]U'", "02:30[]1710055800"),
        ("2024-11-03T06:30Z|date:'[eIOTZ]c'", "[]2024-11-03T01:30:00-05:00"),
    ]);
}

#[test]
fn backslashes_and_named_formats() {
    Site::new().check(&[
        (r"2024-03-01|date:'\Y Y \\Y é\'", r"Y 2024 \Y é\"),
        ("2024-03-01|date:'SHORT_DATE_FORMAT'", "03/01/2024"),
        ("2024-03-01|date:''", "March 1, 2024"),
        ("2024-03-01T16:30Z +09:00|value.render", "March 1, 2024, 4:30 p.m."),
    ]);
}

#[test]
fn names_come_from_the_catalog() {
    let po = "msgid \"feb\"\nmsgstr \"фев\"\n\nmsgctxt \"alt. month\"\nmsgid \"February\"\nmsgstr \"февраля\"\n";
    Site::new()
        .in_language("ru", po)
        .check(&[("2024-02-01|date:'b M E r'", "фев Фев февраля Thu, 01 Feb 2024 00:00:00 +0000")]);
}

#[test]
fn values_that_do_not_suit_the_format() {
    let empty =
        ["None|date:'-'", "'x'|date", "5|date:'Y'", "10:00|date:'H Y'", "2024-03-01|time", "2024-03-01T10:00|time:'Y'"];
    Site::new().check(&empty.map(|expression| (expression, "")));
    Site::new().check_errors(&[
        (
            "2024-03-01|date:'H'",
            "the format character 'H' needs a time of day, which datetime.date(2024, 3, 1) does not have",
        ),
        ("'x'|timesince", "the value must be a date, not 'x'"),
    ]);
}

#[test]
fn elapsed_time_shows_two_adjacent_units() {
    Site::new().check(&[
        ("2024-03-15T11:59:01Z|timesince", "0\u{a0}minutes"),
        ("2025-01-01|timesince", "0\u{a0}minutes"),
        ("2024-03-14|timesince", "1\u{a0}day, 12\u{a0}hours"),
        ("2023-03-01T12:00|timesince", "1\u{a0}year"),
        ("2024-01-31|timesince:2024-03-06", "1\u{a0}month, 1\u{a0}week"),
        ("2026-05-15T12:00Z|timeuntil", "2\u{a0}years, 2\u{a0}months"),
        ("2024-03-10T05:00Z America/New_York|timesince:2024-03-10T08:00Z", "4\u{a0}hours"),
        ("2024-03-01|timesince:2024-03-10T08:00Z", ""),
        ("None|timeuntil", ""),
    ]);
}

#[test]
fn zone_filters_convert() {
    Site::new().in_zone("Europe/Paris").check(&[
        ("2024-07-01T12:00Z|localtime", "2024-07-01 14:00:00+02:00"),
        ("2024-07-01T12:00|utc", "2024-07-01 10:00:00+00:00"),
        ("2024-03-31T02:30|utc", "2024-03-31 01:30:00+00:00"),
        ("2024-03-31T02:30|localtime", "2024-03-31 02:30:00"),
        ("2024-10-27T01:30Z|localtime", "2024-10-27 02:30:00+02:00"),
        ("2024-07-01T12:00Z|timezone:'Asia/Kathmandu'", "2024-07-01 17:45:00+05:45"),
        ("2024-07-01T12:00Z|timezone:'asia/kathmandu'", ""),
        ("2024-07-01|utc", ""),
    ]);
}
