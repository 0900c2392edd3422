//! Runs the text and HTML filters by name, for their tests.

use jiff::{Timestamp, tz::TimeZone};

use super::{FILTERS, INTERNAL};
use crate::{
    filters::{Call, Filter, FilterError, Function, Made, Settings, html},
    locale::Locale,
    python,
    value::Value,
};

pub const MAX_SIZE: usize = 1 << 24;

pub fn rows() -> impl Iterator<Item = &'static Filter> {
    FILTERS.iter().chain(html::FILTERS).chain(INTERNAL)
}

/// The `str()` of the result, and whether it is safe.
pub fn apply(name: &str, input: &Value, arg: Option<&Value>, autoescape: bool) -> Result<(String, bool), FilterError> {
    let filter = rows().find(|filter| filter.name == name).expect("a filter of that name");
    let settings = Settings {
        locale: &Locale::english(),
        zone: &TimeZone::UTC,
        default_zone: &TimeZone::UTC,
        autoescape,
        use_l10n: true,
        use_tz: true,
        use_thousand_separator: false,
        js_values: false,
        max_size: MAX_SIZE,
    };
    let call = Call { arg, input_is_safe: input.is_safe(), now: Timestamp::UNIX_EPOCH, settings: &settings };
    let mut out = String::new();
    let made = match filter.function {
        Function::Text(run) => run(input.as_str().expect("text"), &call, &mut out),
        Function::Value(run) => run(input, &call, &mut out),
    }?;
    match &made {
        Made::Same => python::write_str(input, &mut out),
        Made::Value(value) => python::write_str(value, &mut out),
        _ => {}
    }
    Ok((out, made == Made::Safe || (input.is_safe() && (filter.is_safe || made == Made::Same))))
}

/// Runs a filter, written as `name` or `name:argument`, on plain text.
pub fn run(filter: &str, input: &str) -> Result<String, FilterError> {
    let (name, arg) = filter.split_once(':').map_or((filter, None), |(name, arg)| (name, Some(Value::Str(arg))));
    apply(name, &Value::Str(input), arg.as_ref(), true).map(|(text, _)| text)
}

/// Checks rows of filter, input and result.
pub fn check(cases: &[(&str, &str, &str)]) {
    for &(filter, input, expected) in cases {
        assert_eq!(run(filter, input).as_deref(), Ok(expected), "{input:?}|{filter}");
    }
}

pub fn check_refused(filter: &str, input: &str, cause: &str) {
    let result = run(filter, input);
    assert!(matches!(&result, Err(FilterError::Invalid(message)) if message.contains(cause)), "{filter}: {result:?}");
}

/// Seeded texts made of the pieces that the filters treat specially.
pub fn awkward_texts() -> impl Iterator<Item = String> {
    const PIECES: &str = "<|>|</|/>|<a|<b>|</b>|<br>|<script>|</ſcript>|</script>|<!--|-->|<![if|]>|<?|=|'|\"|&|&#|&#x|;|\
        &amp|&lt;|a|Z|1|.|,|:|-|_|(|)|[|]|@|%|%C3|?|#|/|http://|www.|.com| |\t|\n|\r|\0|\u{a0}|é|e\u{301}|ß|Σ|İ|😀";
    let pieces: Vec<_> = PIECES.split('|').collect();
    let mut rng = fastrand::Rng::with_seed(1);
    (0..1500).map(move |_| (0..rng.usize(..20)).map(|_| pieces[rng.usize(..pieces.len())]).collect())
}
