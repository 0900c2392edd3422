//! A language: its number and date formats and its translations.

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

#[derive(Debug, Default)]
pub struct Locale {}

impl Locale {
    /// English with no catalog.
    pub fn english() -> Self {
        Self {}
    }

    pub fn numbers(&self) -> &NumberFormat {
        &NumberFormat { decimal_separator: ".", thousand_separator: ",", grouping: &[3, 0] }
    }

    /// Django's `get_format` for a name such as `DATE_FORMAT`; `None` if `name` is no such name.
    pub fn named_format(&self, name: &str, localized: bool) -> Option<&'static str> {
        Some(match (name, localized) {
            ("DATE_FORMAT", _) => "N j, Y",
            ("DATETIME_FORMAT", _) => "N j, Y, P",
            ("TIME_FORMAT", _) => "P",
            ("YEAR_MONTH_FORMAT", _) => "F Y",
            ("MONTH_DAY_FORMAT", _) => "F j",
            ("SHORT_DATE_FORMAT", _) => "m/d/Y",
            ("SHORT_DATETIME_FORMAT", _) => "m/d/Y P",
            _ => return None,
        })
    }

    /// `gettext`, or `pgettext` with a context.
    pub fn translate<'a>(&'a self, _context: Option<&str>, message: &'a str) -> &'a str {
        message
    }

    /// `ngettext`, or `npgettext` with a context.
    pub fn translate_plural<'a>(&'a self, _context: Option<&str>, one: &'a str, many: &'a str, count: i64) -> &'a str {
        if count == 1 { one } else { many }
    }
}
