//! The entry with the empty id, whose text is lines of `Name: value`.

const UTF_8: &str = "text/plain; charset=UTF-8";
const TWO_FORMS: &str = "nplurals=2; plural=(n != 1);";
const MAX_FORMS: usize = 100;

/// The value of a `Name: value` line in a catalog's header. The last one counts.
pub fn header_field<'a>(header: &'a str, name: &str) -> Option<&'a str> {
    let mut fields = header.lines().rev().filter_map(|line| line.split_once(':'));
    fields.find(|(key, _)| key.trim().eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
}

/// The value of `nplurals` or `plural` in a header's `Plural-Forms` field.
pub fn plural_setting<'a>(header: &'a str, name: &str) -> Option<&'a str> {
    let mut settings = header_field(header, "Plural-Forms")?.split(';').filter_map(|setting| setting.split_once('='));
    settings.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
}

/// Takes what `header` lacks from `fresh`, and returns the number of plural forms.
pub(super) fn complete(header: &mut String, fresh: &str, has_translated_plurals: bool) -> usize {
    let has_rule = form_count(header).is_some();
    if header.is_empty() {
        header.push_str(fresh);
    }
    if !has_rule {
        // Plurals translated under no rule were written for the default one.
        let rule = header_field(fresh, "Plural-Forms").filter(|_| !has_translated_plurals);
        set_field(header, "Plural-Forms", rule.unwrap_or(TWO_FORMS));
    }
    form_count(header).unwrap_or(2)
}

pub(super) fn declare_utf8(header: &mut String) {
    if !header_field(header, "Content-Type").is_some_and(|value| value.to_lowercase().ends_with("charset=utf-8")) {
        set_field(header, "Content-Type", UTF_8);
    }
}

fn form_count(header: &str) -> Option<usize> {
    plural_setting(header, "nplurals")?.parse().ok().filter(|count| (1..=MAX_FORMS).contains(count))
}

fn set_field(header: &mut String, name: &str, value: &str) {
    let field = format!("{name}: {value}");
    let mut lines: Vec<&str> =
        header.lines().map(|line| if header_field(line, name).is_some() { &field } else { line }).collect();
    if header_field(header, name).is_none() {
        lines.push(&field);
    }
    *header = lines.join("\n") + "\n";
}
