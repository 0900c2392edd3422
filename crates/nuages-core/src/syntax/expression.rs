//! Variables, literals and filter chains.

use super::{
    Parsed, Parser, SyntaxError, habits,
    words::{quoted_length, unquote},
};
use crate::{
    filters::Arity,
    library::FilterRef,
    python::{
        Integer, parse_float, parse_int,
        text::{is_space, is_word},
    },
    value::Value,
};

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Text(String),
    Int(i64),
    BigInt(String),
    Float(f64),
    /// This and `Null` are written only under `jsValues`.
    Bool(bool),
    Null,
}

impl Literal {
    #[inline(always)]
    pub fn value(&self) -> Value<'_> {
        match self {
            Literal::Text(text) => Value::Safe(text),
            Literal::Int(number) => Value::Int(*number),
            Literal::BigInt(digits) => Value::BigInt(digits),
            Literal::Float(number) => Value::Float(*number),
            Literal::Bool(flag) => Value::Bool(*flag),
            Literal::Null => Value::None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Operand {
    Literal(Literal),
    /// `_("…")`
    Translated(String),
    /// Names joined by dots.
    Path(String),
}

#[derive(Clone, Debug)]
pub struct FilterUse {
    pub filter: FilterRef,
    pub arg: Option<Operand>,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub operand: Operand,
    pub filters: Vec<FilterUse>,
}

impl Expression {
    pub fn text(text: String) -> Self {
        Self { operand: Operand::Literal(Literal::Text(text)), filters: Vec::new() }
    }

    /// The text of a quoted string with no filters.
    pub fn as_text(&self) -> Option<&str> {
        match &self.operand {
            Operand::Literal(Literal::Text(text)) if self.filters.is_empty() => Some(text),
            _ => None,
        }
    }

    /// A variable with no filters.
    pub fn as_path(&self) -> Option<&str> {
        match &self.operand {
            Operand::Path(path) if self.filters.is_empty() => Some(path),
            _ => None,
        }
    }

    /// Whether the expression itself provides for a missing variable.
    pub fn has_default(&self) -> bool {
        self.filters.iter().any(|used| used.filter.name() == "default")
    }

    /// Makes its date filters refuse what is no date, except those whose empty result a `default` provides for.
    fn require_dates(&mut self) {
        let is_default = |used: &FilterUse| used.filter.name() == "default";
        let gives_nothing =
            |used: &FilterUse| matches!(&used.arg, Some(Operand::Literal(Literal::Text(text))) if text.is_empty());
        let first = match self.filters.iter().rposition(is_default) {
            Some(at) if gives_nothing(&self.filters[at]) => return,
            Some(at) => at,
            None => 0,
        };
        for used in &mut self.filters[first..] {
            if let FilterRef::Native(filter) = &mut used.filter {
                *filter = filter.strict();
            }
        }
    }
}

impl Parser<'_> {
    /// Django's `compile_filter`.
    pub fn expression(&mut self, text: &str) -> Parsed<Expression> {
        let mut expression = self.tested_expression(text)?;
        if self.environment().options.strict {
            expression.require_dates();
        }
        Ok(expression)
    }

    /// An expression that `if` or `firstof` tests. It may come to nothing even under `strict`.
    pub fn tested_expression(&mut self, text: &str) -> Parsed<Expression> {
        let Some((operand, mut rest)) = self.operand(text)? else {
            return Err(SyntaxError::new(format!("Expected a variable, a number or a quoted string at '{text}'.")));
        };
        let mut filters = Vec::new();
        while !rest.is_empty() {
            let named = rest.trim_start_matches(is_space).strip_prefix('|').map(|r| r.trim_start_matches(is_space));
            let (name, after) = named.map_or(("", rest), |r| r.split_at(r.find(|c| !is_word(c)).unwrap_or(r.len())));
            if name.is_empty() {
                return Err(leftover(text, rest));
            }
            let arg = after.strip_prefix(':').map(|arg| self.operand(arg)).transpose()?.flatten();
            rest = arg.as_ref().map_or(after, |(_, after_arg)| after_arg);
            let filter = self.find_filter(name)?;
            match (filter.arity(), &arg) {
                (Arity::Required, None) if !rest.starts_with([':', '(']) => {
                    return Err(SyntaxError::new(format!(
                        "The filter '{name}' needs an argument, as in {name}:value."
                    )));
                }
                (Arity::None, Some(_)) => {
                    return Err(SyntaxError::new(format!("The filter '{name}' takes no argument.")));
                }
                _ => filters.push(FilterUse { filter, arg: arg.map(|(operand, _)| operand) }),
            }
        }
        let expression = Expression { operand, filters };
        self.note_expression(&expression);
        Ok(expression)
    }

    pub fn expressions(&mut self, words: &[&str]) -> Parsed<Vec<Expression>> {
        words.iter().map(|word| self.expression(word)).collect()
    }

    fn note_expression(&mut self, expression: &Expression) {
        let mut operands = expression.filters.iter().flat_map(|used| &used.arg).chain([&expression.operand]);
        self.effects.inherits |=
            operands.any(|operand| matches!(operand, Operand::Path(path) if path.contains(".super")));
        for operand in expression.filters.iter().flat_map(|used| &used.arg).chain([&expression.operand]) {
            if let Operand::Translated(text) = operand {
                self.ask(&["message", &text.replace('%', "%%"), ""]);
            } else if let Operand::Path(path) = operand {
                self.contents.owners.extend(path.rsplit('.').skip(1).map(str::to_owned));
            }
        }
        if self.contents.outline.is_some() {
            expression.events().for_each(|(event, name)| self.record(event, &[name]));
        }
    }

    /// The operand at the start of `text`, and what follows it.
    fn operand<'t>(&self, text: &'t str) -> Parsed<Option<(Operand, &'t str)>> {
        if let Some(length) = quoted_length(text) {
            return Ok(Some((Operand::Literal(Literal::Text(unquote(&text[..length]))), &text[length..])));
        }
        if let Some(inner) = text.strip_prefix("_(")
            && let Some(length) = quoted_length(inner)
            && let Some(rest) = inner[length..].strip_prefix(')')
        {
            return Ok(Some((Operand::Translated(unquote(&inner[..length])), rest)));
        }
        let length = text.find(|c| !is_word(c) && !matches!(c, '.' | '+' | '-')).unwrap_or(text.len());
        let (word, rest) = text.split_at(length);
        if word.is_empty() {
            return Ok(None);
        }
        let operand = match number(word).or_else(|| js_word(word).filter(|_| self.environment().options.js_values)) {
            Some(literal) => Operand::Literal(literal),
            None => Operand::Path(self.checked_path(word)?.to_owned()),
        };
        Ok(Some((operand, rest)))
    }

    fn checked_path<'t>(&self, path: &'t str) -> Parsed<&'t str> {
        let allowed = &self.environment().options.underscore_names;
        if let Some(name) = path.split('.').find(|name| name.starts_with('_') && !allowed.iter().any(|a| a == name)) {
            return Err(SyntaxError::new(format!(
                "A template cannot read '{name}': names that begin with an underscore are private, \
                 unless the engine lists them in underscoreNames."
            )));
        }
        match path.chars().find(|c| matches!(c, '+' | '-')) {
            Some(sign) => Err(SyntaxError::new(format!(
                "The name '{path}' holds '{sign}'. Templates have no arithmetic; see the 'add' filter."
            ))),
            None => Ok(path),
        }
    }
}

fn js_word(word: &str) -> Option<Literal> {
    match word {
        "true" | "false" => Some(Literal::Bool(word == "true")),
        "null" => Some(Literal::Null),
        _ => None,
    }
}

fn number(word: &str) -> Option<Literal> {
    if word.starts_with(|c: char| c.is_ascii_alphabetic()) || word.ends_with('.') {
        None
    } else if word.contains(['.', 'e', 'E']) {
        parse_float(word).map(Literal::Float)
    } else {
        parse_int(word).map(|integer| match integer {
            Integer::Small(number) => Literal::Int(number),
            Integer::Big(digits) => Literal::BigInt(digits),
        })
    }
}

fn leftover(text: &str, rest: &str) -> SyntaxError {
    let (read, rest) = (&text[..text.len() - rest.len()], rest.trim_start_matches(is_space));
    if let Some(advice) = habits::for_leftover(read, rest) {
        return SyntaxError::new(format!("Unexpected '{rest}' in '{text}'. {advice}"));
    }
    let hint = match rest.chars().next() {
        Some('[') => " An item is read with a dot, as in list.0.",
        Some(':') => " A filter takes one argument, straight after its colon.",
        Some('|') => " A filter's name has to follow the bar.",
        Some('"' | '\'') => " Check the quotes.",
        Some('=' | '<' | '>' | '!') => " A comparison needs spaces around its operator, and stands only in {% if %}.",
        _ => "",
    };
    SyntaxError::new(format!("Unexpected '{rest}' in '{text}'.{hint}"))
}
