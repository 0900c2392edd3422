//! Runs the number and date filters by name, for their tests.

use jiff::{Timestamp, ZonedDateTime, tz::TimeZone};

use crate::{
    filters::{Call, Filter, FilterError, Function, Made, Settings, dates, humanize, l10n, numbers, tz},
    locale::{Catalog, Formats, Locale},
    python,
    value::Value,
    zone,
};

/// Reads a value much as Python writes it: `1`, `1.0`, `'text'`, `D1.50` for a Decimal, and dates in ISO 8601.
pub fn value(text: &str) -> Value<'_> {
    match text.as_bytes() {
        b"None" => Value::None,
        b"True" | b"False" => Value::Bool(text == "True"),
        [b'\'', ..] => Value::Str(&text[1..text.len() - 1]),
        [b'D', ..] => Value::Decimal(&text[1..]),
        [b'[', ..] => Value::Object { text, truthy: text != "[]", meaning: crate::value::Meaning::None },
        [_, _, b':', ..] => Value::Time(text.parse().unwrap()),
        [_, _, _, _, b'-', _, _, b'-', _, _] => Value::Date(text.parse().unwrap()),
        [_, _, _, _, b'-', _, _, b'-', ..] => match text.split_once('Z') {
            Some((utc, name)) => {
                let instant = format!("{utc}Z").parse().unwrap();
                let zone = zone::find(name.trim_start()).unwrap_or(TimeZone::UTC);
                Value::Aware { moment: ZonedDateTime::new(instant, zone), pinned: false }
            }
            None => Value::Naive(text.parse().unwrap()),
        },
        _ if text.contains(['.', 'e', 'n']) => Value::Float(text.parse().unwrap()),
        _ => text.parse().map_or(Value::BigInt(text), Value::Int),
    }
}

pub fn rows() -> impl Iterator<Item = &'static Filter> {
    [numbers::FILTERS, numbers::INTERNAL, dates::FILTERS, humanize::FILTERS, l10n::FILTERS, tz::FILTERS]
        .into_iter()
        .flatten()
}

/// A site's settings. Its clock reads noon UTC on 15 March 2024.
pub struct Site {
    locale: Locale,
    zone: TimeZone,
    grouped: bool,
}

impl Site {
    pub fn new() -> Self {
        Self { locale: Locale::english(), zone: TimeZone::UTC, grouped: false }
    }

    pub fn in_zone(self, name: &str) -> Self {
        Self { zone: zone::find(name).unwrap(), ..self }
    }

    pub fn in_language(self, name: &str, po: &str) -> Self {
        let catalog = Catalog::from_po(po.as_bytes()).unwrap();
        Self { locale: Locale::new(Formats::of(name, true), vec![vec![catalog.into()]]), ..self }
    }

    pub fn grouped(self) -> Self {
        Self { grouped: true, ..self }
    }

    /// The `str()` of the result.
    pub fn apply(&self, filter: &Filter, input: &Value, arg: Option<&Value>) -> Result<String, FilterError> {
        let Self { locale, zone, grouped } = self;
        let settings = &Settings {
            locale,
            zone,
            default_zone: zone,
            use_thousand_separator: *grouped,
            js_values: false,
            max_size: 1 << 16,
            use_tz: true,
            use_l10n: true,
            autoescape: true,
        };
        let local = zone::to_local_time(input, settings).filter(|_| filter.expects_localtime);
        let input = local.as_ref().unwrap_or(input);
        let now = Timestamp::constant(1_710_504_000, 0);
        let Function::Value(run) = filter.function else { panic!("{} takes text", filter.name) };
        let mut out = String::new();
        Ok(match run(input, &Call { arg, input_is_safe: false, now, settings }, &mut out)? {
            Made::Same => python::to_str(input).into(),
            Made::Value(made) => python::to_str(&made).into(),
            _ => out,
        })
    }

    /// Runs `value|filter` or `value|filter:argument`.
    pub fn run(&self, expression: &str) -> Result<String, FilterError> {
        let (input, filter) = expression.split_once('|').unwrap();
        let (name, arg) = filter.split_once(':').map_or((filter, None), |(name, arg)| (name, Some(value(arg))));
        self.apply(rows().find(|row| row.name == name).unwrap(), &value(input), arg.as_ref())
    }

    pub fn check(&self, cases: &[(&str, &str)]) {
        for &(expression, expected) in cases {
            assert_eq!(self.run(expression), Ok(expected.into()), "{expression}");
        }
    }

    pub fn check_errors(&self, cases: &[(&str, &str)]) {
        for &(expression, message) in cases {
            assert_eq!(self.run(expression), Err(FilterError::Invalid(message.into())), "{expression}");
        }
    }
}
