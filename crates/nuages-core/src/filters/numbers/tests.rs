use super::testing::{Site, rows, value};
use crate::{filters::FilterError, value::Value};

#[test]
fn floatformat_rounds_the_decimal_text_half_up() {
    Site::new().check(&[
        ("34.26|floatformat", "34.3"),
        ("34.0|floatformat", "34"),
        ("34.01|floatformat", "34.0"),
        ("2.675|floatformat:2", "2.68"),
        ("-99.995|floatformat:2", "-100.00"),
        ("9.5|floatformat:0", "10"),
        ("-0.004|floatformat:2", "0.00"),
        ("-0.005|floatformat:2", "-0.01"),
        ("-0.0|floatformat", "0"),
        ("7|floatformat:'3'", "7.000"),
        ("7|floatformat:-3", "7"),
        ("True|floatformat:1", "1.0"),
        ("1.5e-7|floatformat:7", "0.0000002"),
        ("1e22|floatformat", "10000000000000000000000"),
        ("D0.12345678901234567895|floatformat:19", "0.1234567890123456790"),
        ("' ١_0.55 '|floatformat", "10.6"),
        ("'1e-99999999999999999999'|floatformat:1", "0.0"),
    ]);
}

#[test]
fn floatformat_leaves_what_it_cannot_round() {
    Site::new().check(&[
        ("'many'|floatformat", ""),
        ("None|floatformat:None", ""),
        ("1.25|floatformat:'x'", "1.25"),
        ("nan|floatformat", "nan"),
        ("1e200|floatformat", "1e+200"),
        ("D1e+999999999|floatformat:2", "1E+999999999"),
    ]);
}

#[test]
fn numbers_take_the_languages_separators() {
    Site::new().in_language("de", "").check(&[
        ("1234.5|floatformat:2", "1234,50"),
        ("-1234567.5|floatformat:'2g'", "-1.234.567,50"),
        ("1234.5|floatformat:'2gu'", "1234.50"),
        ("1536|filesizeformat", "1,5\u{a0}KB"),
        ("1e-7|value.render", "0,0000001"),
        ("1.5e300|localize", "1,5e+300"),
        ("1234.5|unlocalize", "1234.5"),
        ("1e-7|unlocalize", "1e-07"),
    ]);
    Site::new().grouped().check(&[("-123456|localize", "-123,456"), ("D1.2e+4|localize", "12,000")]);
}

#[test]
fn stringformat_is_pythons_percent() {
    Site::new().check(&[
        ("1.0|stringformat:'s'", "1.0"),
        ("-3.9|stringformat:'d'", "-3"),
        ("-42|stringformat:'06d'", "-00042"),
        ("42|stringformat:'-+7.4d%%'", "+0042  %"),
        ("255|stringformat:'#06X'", "0X00FF"),
        ("-18446744073709551616|stringformat:'#o'", "-0o2000000000000000000000"),
        ("2.5|stringformat:'.0f'", "2"),
        ("2.675|stringformat:'.2f'", "2.67"),
        ("3|stringformat:'#.0e'", "3.e+00"),
        ("100000.0|stringformat:'g'", "100000"),
        ("999999.5|stringformat:'G'", "1E+06"),
        ("0.0001|stringformat:'#.3g'", "0.000100"),
        ("-inf|stringformat:'06F'", "-00INF"),
        ("'été'|stringformat:'04.2s'", "  ét"),
        ("'é'|stringformat:'a'", "'\\xe9'"),
        ("233|stringformat:'c'", "é"),
        ("D1.50|stringformat:'r'", "Decimal('1.50')"),
        ("2024-03-01T00:00:05|stringformat:'r'", "datetime.datetime(2024, 3, 1, 0, 0, 5)"),
    ]);
    let mismatches = ["'1'|stringformat:'d'", "1.0|stringformat:'x'", "1|stringformat:'d%s'", "1|stringformat:'*d'"];
    Site::new().check(&mismatches.map(|expression| (expression, "")));
}

#[test]
fn filesizeformat_picks_a_unit() {
    Site::new().check(&[
        ("1|filesizeformat", "1\u{a0}byte"),
        ("-1023|filesizeformat", "-1023\u{a0}bytes"),
        ("1280|filesizeformat", "1.2\u{a0}KB"),
        ("1048575|filesizeformat", "1024.0\u{a0}KB"),
        ("'1073741824'|filesizeformat", "1.0\u{a0}GB"),
        ("1180591620717411303424|filesizeformat", "1048576.0\u{a0}PB"),
        ("D9e+319|filesizeformat", "7.9e+304\u{a0}PB"),
        ("None|filesizeformat", "0\u{a0}bytes"),
    ]);
}

#[test]
fn digits_and_divisors() {
    Site::new().check(&[
        ("-123|get_digit:3", "1"),
        ("123|get_digit:4", "0"),
        ("12.7|get_digit:0", "12"),
        ("'x'|get_digit:1", "x"),
        ("'21'|divisibleby:-7", "True"),
        ("-9223372036854775808|divisibleby:-1", "True"),
        ("36893488147419103232|divisibleby:18446744073709551616", "True"),
        ("36893488147419103232|divisibleby:3", "False"),
    ]);
}

#[test]
fn errors_name_the_cause() {
    Site::new().check_errors(&[
        ("1|divisibleby:0", "cannot divide by zero"),
        ("'x'|divisibleby:2", "the value must be a whole number, not 'x'"),
        ("1.5|floatformat:None", "the argument must be a number, not None"),
        ("-1|get_digit:2", "position 2 of -1 is its sign"),
        ("D1e+999999999|filesizeformat", "the value, Decimal('1E+999999999'), is too large"),
        ("-1|stringformat:'c'", "the value, -1, is out of range for this format"),
    ]);
}

#[test]
fn sizes_that_a_template_chooses_are_limited() {
    let site = Site::new();
    for filter in ["floatformat:2000000000", "floatformat:-99999999999999999999"] {
        assert_eq!(site.run(&format!("1.5|{filter}")), Err(FilterError::TooLarge), "{filter}");
    }
    for format in ["2000000000s", "-2000000000d", ".2000000000d", ".2000000000f", "#.2000000000g"] {
        assert_eq!(site.run(&format!("1.5|stringformat:'{format}'")), Err(FilterError::TooLarge), "{format}");
    }
    site.check(&[("1.5|stringformat:'.2000000000g'", "1.5")]);
    assert_eq!(site.run(&format!("2024-01-01|date:'{}'", "r".repeat(10_000))), Err(FilterError::TooLarge));
}

#[test]
fn no_input_panics_or_outgrows_the_limit() {
    const VALUES: &str = "None True 0 -1 -9223372036854775808 9223372036854775807 -99999999999999999999 5e-324 1.7e308 \
        nan -inf -0.0 DNaN D-Infinity D0e+999999999999999999 D1e-1999999999999999997 D9e+9999 Dx D [] [1] 23:59:59.999999 \
        0000-02-29 9999-12-31 9999-12-31T23:59:59 2024-03-10T02:30 9999-12-30T22:00Z 2024-11-03T06:30ZAmerica/New_York";
    const PIECES: &str = "0|1|9|99999|.|-|+|_|e|E|g|u|%|#|*|(|s|d|f|x|c|r|U|T|o|P|M|\\| |é|٣|nan|inf|UTC|Asia/Tokyo";
    let mut values: Vec<_> = VALUES.split_whitespace().map(value).collect();
    values.push(Value::Naive(jiff::civil::DateTime::MIN));
    let (pieces, filters): (Vec<_>, Vec<_>) = (PIECES.split('|').collect(), rows().collect());
    let site = Site::new().in_zone("America/New_York").in_language("fr", "").grouped();
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..30_000 {
        let texts: [String; 2] =
            std::array::from_fn(|_| (0..rng.usize(..5)).map(|_| *rng.choice(&pieces).unwrap()).collect());
        let [input, arg] = texts
            .each_ref()
            .map(|text| if rng.bool() { Value::Str(text) } else { rng.choice(&values).unwrap().clone() });
        let filter = rng.choice(&filters).unwrap();
        let length = site.apply(filter, &input, Some(&arg)).map_or(0, |text| text.len());
        assert!(length < 1 << 17, "{input:?}|{}:{arg:?}", filter.name);
    }
}

#[test]
fn floatformat_rounds_a_float_as_it_rounds_its_text() {
    let site = Site::new();
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..20_000 {
        let digits = random.i64(..) >> random.u32(14..60);
        let number = digits as f64 / 10f64.powi(random.i32(1..7));
        let places = random.u32(1..5);
        let [float, text] = ["", "D"].map(|kind| site.run(&format!("{kind}{number:?}|floatformat:{places}")));
        assert_eq!(float, text, "{number} to {places} places");
    }
}
