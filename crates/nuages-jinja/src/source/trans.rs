//! Turns each `{% trans %}` block into a call of the gettext family, as Jinja2's i18n extension does.

use std::fmt::Write;

use minijinja::machinery::Token;
use nuages_core::python::text;

use super::edits::Edits;
use super::tokens::{Located, Tag, Tokens, unbracketed};
use super::{Parsed, SyntaxError};

#[derive(Default)]
struct Block<'a> {
    /// The source of the string literal.
    context: Option<&'a str>,
    trimmed: bool,
    /// Names, with the source of their values.
    variables: Vec<(&'a str, &'a str)>,
    count: Option<&'a str>,
    forms: Vec<String>,
}

pub fn expand(tokens: &Tokens) -> Parsed<Edits> {
    let mut edits = Edits::default();
    for opening in (0..tokens.list.len()).filter_map(|index| tokens.tag_at(index)).filter(|tag| tag.name == "trans") {
        let mut block = Block::default();
        block.read_header(&opening.words[1..], tokens.source)?;
        let closing = block.read_body(&opening, tokens)?;
        if block.forms.len() > 1 && block.variables.is_empty() {
            return Err(SyntaxError::new("pluralize needs a variable to count", opening.range()));
        }
        edits.replace(opening.range().start..closing.range().end, block.statements(&tokens.tag_break(closing.end)));
    }
    Ok(edits)
}

impl<'a> Block<'a> {
    fn read_header(&mut self, mut words: &[Located<'a>], source: &'a str) -> Parsed<()> {
        if let [(Token::Str(_) | Token::String(_), range), rest @ ..] = words {
            (self.context, words) = (Some(&source[range.clone()]), rest);
        }
        loop {
            words = match words {
                [] => return Ok(()),
                [(Token::Comma, _), rest @ ..] => rest,
                [(Token::Ident(name), _), (Token::Assign, _), rest @ ..] if value_length(rest) > 0 => {
                    let (value, rest) = rest.split_at(value_length(rest));
                    self.variables.push((name, &source[value[0].1.start..value[value.len() - 1].1.end]));
                    rest
                }
                [(Token::Ident(word @ ("trimmed" | "notrimmed")), _), rest @ ..] => {
                    self.trimmed = *word == "trimmed";
                    rest
                }
                [(Token::Ident(name), _), rest @ ..] => {
                    self.variables.push((name, name));
                    rest
                }
                [(_, range), ..] => return Err(SyntaxError::new("trans takes names, or name=value", range.clone())),
            }
        }
    }

    /// Returns the `endtrans` tag.
    fn read_body<'t>(&mut self, opening: &Tag, tokens: &'t Tokens<'a>) -> Parsed<Tag<'t, 'a>> {
        let mut named: foldhash::HashSet<&str> = self.variables.iter().map(|(name, _)| *name).collect();
        let mut form = String::new();
        let mut index = opening.end + 1;
        loop {
            match (&tokens.list[index..], tokens.tag_at(index)) {
                ([(Token::TemplateData(data), _), ..], _) => form.push_str(&data.replace('%', "%%")),
                ([(Token::VariableStart, _), (Token::Ident(name), _), (Token::VariableEnd, _), ..], _) => {
                    let _ = write!(form, "%({name})s");
                    if named.insert(name) {
                        self.variables.push((name, name));
                    }
                    index += 2;
                }
                (_, Some(tag)) if tag.name == "pluralize" && self.forms.is_empty() && tag.words.len() <= 2 => {
                    self.count = match tag.words.get(1) {
                        Some((Token::Ident(name), _)) if named.contains(name) => Some(name),
                        Some((_, range)) => return Err(SyntaxError::new("trans has no such variable", range.clone())),
                        None => None,
                    };
                    self.forms.push(std::mem::take(&mut form));
                    index = tag.end;
                }
                (_, Some(tag)) if tag.name == "endtrans" => {
                    self.forms.push(form);
                    return Ok(tag);
                }
                ([(_, range), ..], tag) => {
                    let message = "a trans block holds only text, plain variables and one pluralize";
                    return Err(SyntaxError::new(message, tag.map_or(range.clone(), |tag| tag.range())));
                }
                ([], _) => return Err(SyntaxError::new("this 'trans' has no 'endtrans'", opening.range())),
            }
            index += 1;
        }
    }

    /// A `with` around the call, so that the count is worked out once. The filter block prints without a `{{`,
    /// which a line statement could not be followed by.
    fn statements(&self, tag_break: &str) -> String {
        let mut args: Vec<String> = self.context.iter().map(ToString::to_string).collect();
        for form in &self.forms {
            let form = if self.trimmed { trim_lines(form) } else { form.clone() };
            args.push(format!("\"{}\"", form.replace('\\', "\\\\").replace('"', "\\\"")));
        }
        let is_plural = self.forms.len() > 1;
        if is_plural {
            args.push(self.count.unwrap_or(self.variables[0].0).to_owned());
        }
        args.extend(self.variables.iter().map(|(name, _)| format!("{name}={name}")));
        let function = format!("{}{}gettext", if is_plural { "n" } else { "" }, self.context.map_or("", |_| "p"));
        let changed = self.variables.iter().filter(|(name, value)| name != value);
        let bindings: Vec<String> = changed.map(|(name, value)| format!("{name}=({value})")).collect();
        let call = format!("filter __instead({function}({}))", args.join(", "));
        [&format!("with {}", bindings.join(", ")), &call, "endfilter", "endwith"].join(tag_break)
    }
}

/// The number of tokens before the first comma that is in no bracket.
fn value_length(words: &[Located]) -> usize {
    unbracketed(words).find(|(_, token)| matches!(token, Token::Comma)).map_or(words.len(), |(at, _)| at)
}

fn trim_lines(form: &str) -> String {
    form.split('\n').map(text::strip).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}
