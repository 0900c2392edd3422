//! The common cases of built-in JS filters, written in place. Any other value goes to the filter itself.

use super::{Compiler, Quoted, Var, js};
use crate::{
    library::FilterRef,
    syntax::{FilterUse, Literal, Operand},
};

/// The name of a built-in JS filter. A user's filter of the same name has none.
pub(super) fn builtin_name(used: &FilterUse) -> Option<&str> {
    match &used.filter {
        FilterRef::Script(filter) if filter.is_builtin => Some(&filter.name),
        _ => None,
    }
}

fn quoted_argument(used: &FilterUse) -> Option<&str> {
    match &used.arg {
        Some(Operand::Literal(Literal::Text(text))) => Some(text),
        _ => None,
    }
}

/// A JS test of `value`, and the filter's result where it holds.
fn shortcut(used: &FilterUse, value: Var, arg: &str) -> Option<(String, String)> {
    let words = quoted_argument(used).map(|text| text.split(',').map(Quoted).collect::<Vec<_>>());
    let is_int = |value: &dyn std::fmt::Display| format!("typeof {value}===\"number\"&&({value}|0)==={value}");
    let is_number = format!("typeof {value}===\"number\"");
    Some(match (builtin_name(used)?, words.as_deref()) {
        ("length", _) => (format!("Array.isArray({value})"), format!("{value}.length")),
        ("add", None) => (format!("{}&&{}", is_int(&value), is_int(&arg)), format!("{value}+{arg}+0")),
        ("default_if_none", _) => (format!("typeof {value}!==\"object\"||{value}===null"), format!("{value}??{arg}")),
        ("pluralize", None) if used.arg.is_none() => (is_number, format!("{value}===1?\"\":\"s\"")),
        ("pluralize", Some([many])) => (is_number, format!("{value}===1?\"\":{many}")),
        ("pluralize", Some([one, many])) => (is_number, format!("{value}===1?{one}:{many}")),
        ("yesno", Some([yes, no, ..])) => {
            (format!("typeof {value}!==\"object\""), format!("{value}||{value}!=={value}?{yes}:{no}"))
        }
        _ => return None,
    })
}

impl Compiler<'_> {
    /// Applies a built-in filter to `value` where that takes no call. `otherwise` writes the call.
    pub(super) fn with_shortcut(&mut self, used: &FilterUse, value: Var, arg: &str, otherwise: impl FnOnce(&mut Self)) {
        if builtin_name(used) == Some("default") {
            let truth = self.truth(value);
            return js!(self, "if(!{truth}){value}={arg};");
        }
        let Some((test, result)) = shortcut(used, value, arg) else { return otherwise(self) };
        // A stream must not leave text for a wait inside the branch to send.
        self.emit_text_for_stream();
        js!(self, "if({test}){value}={result};else{{");
        otherwise(self);
        js!(self, "}}");
    }

    /// Writes `value` through the last filter of a chain, whose quoted argument can then be static text.
    pub(super) fn output_with_shortcut(&mut self, used: &FilterUse, value: Var, otherwise: impl FnOnce(&mut Self)) {
        match (builtin_name(used), quoted_argument(used)) {
            (Some("default"), Some(text)) => {
                let truth = self.truth(value);
                self.either(truth, |c| c.output(value), |c| c.text(text));
            }
            (Some("join"), Some(separator)) => {
                let join = |c: &mut Self| c.output_joined(value, separator);
                self.either(format!("$isShortTextList({value})"), join, otherwise);
            }
            _ => otherwise(self),
        }
    }

    fn output_joined(&mut self, list: Var, separator: &str) {
        let (index, length, item) = (self.assign(0), self.assign(format!("{list}.length")), self.var());
        self.charge_later(length);
        self.branch(format!("for(;{index}<{length};{index}++)"), |c| {
            c.check_room();
            js!(c, "{item}=\"\"+{list}[{index}];");
            let later = |c: &mut Self| {
                c.text(separator);
                c.output_string(item);
            };
            c.either(format!("{index}===0"), |c| c.output_string(item), later);
        });
    }
}
