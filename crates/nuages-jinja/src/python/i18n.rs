//! The gettext family, on the catalogs of the render's language.

use minijinja::value::Kwargs;
use minijinja::{Environment, State, Value};

use super::Outcome;
use super::arguments::{callable, split, string};
use super::markup::{escapes, marked};
use crate::fault::invalid;
use crate::session;
use crate::wire::Request;

/// Each function's name, whether it takes a context, and whether it takes a plural and a count.
pub const GETTEXT_FAMILY: [(&str, bool, bool); 5] = [
    ("_", false, false),
    ("gettext", false, false),
    ("ngettext", false, true),
    ("pgettext", true, false),
    ("npgettext", true, true),
];

pub fn install(jinja: &mut Environment) {
    for (name, has_context, has_plural) in GETTEXT_FAMILY {
        jinja.add_function(name, callable(move |state, args| translate(state, args, has_context, has_plural)));
    }
}

fn translate(state: &mut State, args: &[Value], has_context: bool, has_plural: bool) -> Outcome {
    let (positional, mut values) = split(args);
    let is_given_values = !values.is_empty();
    let expected = 1 + usize::from(has_context) + 2 * usize::from(has_plural);
    if positional.len() != expected {
        return Err(invalid(format!("expected {expected} positional arguments, not {}", positional.len())));
    }
    let (context, rest) = positional.split_at(usize::from(has_context));
    let forms = &rest[..1 + usize::from(has_plural)];
    let mut request = vec![context.first().map_or(Ok(Value::UNDEFINED), |context| string(context).map(Value::from))?];
    for form in forms {
        request.push(Value::from(string(form)?));
    }
    if let [_, _, count] = rest {
        if !count.is_number() {
            return Err(invalid(format!("the count of a plural must be a number, not {}", count.kind())));
        }
        request.push(count.clone());
        values.insert(0, (Value::from("num"), count.clone()));
    }
    let text = session::ask(Request::Translate, &request)?.to_string();
    // With no values given, placeholders are left for a `%` or a `format` that follows.
    let has_open_placeholder = text.replace("%%", "").replace("%(num)", "").contains('%');
    let is_ready = is_given_values || !(has_open_placeholder || (!has_plural && text.contains("%(num)")));
    let message = marked(text, escapes(state) && forms.iter().all(Value::is_safe));
    if !is_ready {
        return Ok(message);
    }
    let values = Kwargs::from_iter(values.into_iter().map(|(name, value)| (name.to_string(), value)));
    state.apply_filter("format", &[message, values.into()])
}
