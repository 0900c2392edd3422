//! How each locale writes numbers and dates.

use super::formats_table::FORMATS;

/// How a language writes numbers.
#[derive(Clone, Copy, Debug)]
pub struct NumberFormat {
    pub decimal_separator: &'static str,
    pub thousand_separator: &'static str,
    /// Django's `NUMBER_GROUPING` as a sequence: `3` is `[3, 0]`, and `0` (no grouping) is empty.
    pub grouping: &'static [u8],
}

impl NumberFormat {
    /// Django's settings, which apply when localisation is off.
    pub const UNLOCALIZED: Self = Self { decimal_separator: ".", thousand_separator: ",", grouping: &[] };
}

#[derive(Debug)]
pub struct Formats {
    name: &'static str,
    /// Django ignores the formats of a language that has no catalog, among its own or the project's.
    always_known: bool,
    pub(super) numbers: NumberFormat,
    /// In the order of `named`.
    dates: [&'static str; 7],
}

pub(super) const fn row(
    name: &'static str,
    always_known: bool,
    decimal_separator: &'static str,
    thousand_separator: &'static str,
    grouping: &'static [u8],
    dates: [&'static str; 7],
) -> Formats {
    Formats { name, always_known, numbers: NumberFormat { decimal_separator, thousand_separator, grouping }, dates }
}

const DEFAULT_DATES: [&str; 7] = ["N j, Y", "N j, Y, P", "P", "F Y", "F j", "m/d/Y", "m/d/Y P"];

impl Formats {
    /// Django's settings: the formats when localisation is off or the language is unknown.
    pub const UNLOCALIZED: &Self =
        &Self { name: "", always_known: true, numbers: NumberFormat::UNLOCALIZED, dates: DEFAULT_DATES };

    pub const ENGLISH: &Self = &row("en", true, ".", ",", &[3, 0], DEFAULT_DATES);

    /// The formats of a locale such as `pt_BR`, or else of its base language.
    pub fn of(locale: &str, has_catalog: bool) -> &'static Self {
        let base = locale.split_once('_').map_or(locale, |(base, _)| base);
        [locale, base]
            .into_iter()
            .find_map(|name| FORMATS.binary_search_by_key(&name, |formats| formats.name).ok())
            .map(|index| &FORMATS[index])
            .filter(|formats| formats.always_known || has_catalog)
            .unwrap_or(Self::UNLOCALIZED)
    }

    /// The locale that these formats belong to; empty for the unlocalised ones.
    pub fn name(&self) -> &'static str {
        self.name
    }

    pub(super) fn named(&self, name: &str) -> Option<&'static str> {
        Some(match name {
            "DATE_FORMAT" => self.dates[0],
            "DATETIME_FORMAT" => self.dates[1],
            "TIME_FORMAT" => self.dates[2],
            "YEAR_MONTH_FORMAT" => self.dates[3],
            "MONTH_DAY_FORMAT" => self.dates[4],
            "SHORT_DATE_FORMAT" => self.dates[5],
            "SHORT_DATETIME_FORMAT" => self.dates[6],
            "DECIMAL_SEPARATOR" => self.numbers.decimal_separator,
            "THOUSAND_SEPARATOR" => self.numbers.thousand_separator,
            _ => return None,
        })
    }
}
