use super::*;
use crate::{filters::numbers::testing::value, value::Value};

#[test]
fn str_of_numbers() {
    let floats =
        ["0.0001", "1e-05", "-1.25e-05", "1e-06", "1e+16", "9999999999999998.0", "-0.0", "5e-324", "-inf", "nan"];
    for text in floats {
        assert_eq!(to_str(&value(text)), text);
    }
    for (given, text) in [("1.50", "1.50"), ("1e+21", "1E+21"), ("1e-6", "0.000001"), ("-12e-8", "-1.2E-7")] {
        assert_eq!(to_str(&Value::Decimal(given)), text);
    }
}

#[test]
fn every_float_reads_back() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..5000 {
        let number = if rng.bool() { rng.f64() * 10f64.powi(rng.i32(-8..20)) } else { f64::from_bits(rng.u64(..)) };
        assert!(number.is_nan() || parse_float(&to_str(&Value::Float(number))) == Some(number), "{number}");
    }
}

#[test]
fn literals_are_pythons() {
    assert_eq!(parse_int("\u{a0}-1_0٣\n"), Some(Integer::Small(-103)));
    assert_eq!(parse_int("-9223372036854775808"), Some(Integer::Small(i64::MIN)));
    assert_eq!(parse_int("+09223372036854775808"), Some(Integer::Big("9223372036854775808".into())));
    for text in ["", "-", "+-1", "1.0", "_1", "1__0", "1 0", "\u{1c}1", "²", &"1".repeat(4301)] {
        assert_eq!(parse_int(text), None, "{text}");
    }
    for (text, number) in [(" 1_0.5e1 ", 105.0), (".5", 0.5), ("５.", 5.0), ("-INFINITY", f64::NEG_INFINITY)] {
        assert_eq!(parse_float(text), Some(number), "{text}");
    }
    for text in ["", ".", "1e", "1_.0", "0x10", "1,5"] {
        assert_eq!(parse_float(text), None, "{text}");
    }
}

#[test]
fn int_truncates() {
    for (text, digits) in [("-2.9", "-2"), ("D-0.5", "0"), ("D12.5e1", "125"), ("1e23", "99999999999999991611392")] {
        assert_eq!(to_int(&value(text)).ok(), parse_int(digits), "{text}");
    }
    let errors = ["nan", "inf", "None"].map(|text| to_int(&value(text)).unwrap_err());
    assert_eq!(errors, [NumberError::Value, NumberError::Overflow, NumberError::Type]);
}

#[test]
fn truth() {
    assert!(["nan", "DNaN", "'0'", "00:00"].iter().all(|text| truthy(&value(text))));
    assert!(!["-0.0", "D0.00", "''", "None", "[]"].iter().any(|text| truthy(&value(text))));
}
