use super::message::{Piece, ask, context_of, pieces_of};
use crate::{
    python::text::{is_space, strip},
    syntax::{Question, TokenKind},
    tags::{
        arguments::{once, words_of},
        prelude::*,
    },
};

#[derive(Default)]
struct BlockTranslate {
    values: Vec<(String, Expression)>,
    count: Option<(String, Expression)>,
    context: Option<Expression>,
    target: Option<String>,
    singular: String,
    plural: String,
    /// The names in `{{ }}`, which are plain keys of the context.
    placeholders: Vec<String>,
    question: Option<Question>,
}

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let mut tag = BlockTranslate::default();
    let words = words_of(token);
    let (mut rest, mut seen, mut target) = (&words[..], Vec::new(), None);
    while let Some(&option) = rest.split_off_first() {
        once(&mut seen, option)?;
        let needs = |what: &str| SyntaxError::new(format!("'{option}' needs {what} after it."));
        match option {
            "with" => {
                tag.values = parser.keywords(&mut rest, true)?;
                tag.values.first().ok_or_else(|| needs("at least one name=value"))?;
            }
            "count" => {
                let [count] = parser.keywords(&mut rest, true)?.try_into().map_err(|_| needs("one name=value"))?;
                tag.count = Some(count);
            }
            "context" => tag.context = Some(parser.expression(rest.split_off_first().ok_or_else(|| needs("a text"))?)?),
            "asvar" => target = Some(*rest.split_off_first().ok_or_else(|| needs("a name"))?),
            "trimmed" => {}
            _ => {
                let error = SyntaxError::new(format!("'{}' has no option '{option}'.", token.name()));
                return Err(error.suggesting(option, ["with", "count", "context", "asvar", "trimmed"]));
            }
        }
    }
    let end = format!("end{}", token.name());
    let bound: Vec<&str> = tag.values.iter().chain(&tag.count).map(|(name, _)| name.as_str()).collect();
    parser.record(Event::Body, &bound);
    tag.singular = message(parser, if tag.count.is_some() { "plural" } else { &end }, &mut tag.placeholders)?;
    if tag.count.is_some() {
        tag.plural = message(parser, &end, &mut tag.placeholders)?;
    }
    parser.record(Event::EndBody, &[]);
    if seen.contains(&"trimmed") {
        (tag.singular, tag.plural) = (trim_whitespace(&tag.singular), trim_whitespace(&tag.plural));
    }
    tag.placeholders.sort_unstable();
    tag.placeholders.dedup();
    tag.question = match &tag.count {
        Some(_) if tag.plural.is_empty() => None,
        Some(_) => ask(parser, &["plural", &tag.singular, &tag.plural], tag.context.as_ref()),
        None => ask(parser, &["message", &tag.singular], tag.context.as_ref()),
    };
    tag.target = target.map(|name| parser.target(name));
    compiled(move |c| tag.compile(c))
}

/// Reads up to the tag `end`, as a message id in Python's `%(name)s` form.
fn message(parser: &mut Parser, end: &str, placeholders: &mut Vec<String>) -> Parsed<String> {
    let mut message = String::new();
    loop {
        let token = parser.next_token().ok_or_else(|| parser.unclosed(&[end]))?;
        match token.kind {
            TokenKind::Text => message += &token.contents.replace('%', "%%"),
            TokenKind::Variable => {
                message += &format!("%({})s", token.contents);
                parser.record(Event::Read, &[token.contents]);
                placeholders.push(token.contents.to_owned());
            }
            _ if token.contents == end => return Ok(message),
            _ => {
                let message = format!("Only text and variables can stand in a translation: expected {{% {end} %}}.");
                return Err(SyntaxError::new(message).at(token.span));
            }
        }
    }
}

/// Strips a message, and turns each line break, with the space around it, into one space.
pub fn trim_whitespace(message: &str) -> String {
    let lines = strip(message).split('\n').map(|line| line.trim_matches(is_space));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The same test as the runtime's `isSmall`, which says what it translates at no further charge.
fn is_small(value: Var) -> String {
    format!("(typeof {value}===\"string\"?{value}.length<=256:typeof {value}===\"number\"&&({value}|0)==={value})")
}

impl BlockTranslate {
    fn compile(&self, c: &mut Compiler) {
        let context = context_of(c, self.context.as_ref());
        let text = c.var();
        let no_effects = Effects::default();
        let values = c.keywords(&self.values);
        c.with_names(&values, &no_effects, |c| {
            let count = c.keywords(self.count.as_slice());
            c.with_names(&count, &no_effects, |c| {
                let count = count.first().map(|&(_, count)| count);
                let values = self.placeholder_values(c);
                c.charge_later(4 + 2 * values.len());
                let translate = |c: &mut Compiler| {
                    let names = c.constant(List::of(self.placeholders.iter().map(|name| Quoted(name))).to_string());
                    js!(
                        c,
                        "{text}=$translateBlock(r,{context},{names},{},{}",
                        List::of(&values),
                        Quoted(&self.singular)
                    );
                    count.into_iter().for_each(|count| js!(c, ",{},{count}", Quoted(&self.plural)));
                    js!(c, ");");
                };
                if self.target.is_some() {
                    return translate(c);
                }
                self.output(c, count, &values, |c| {
                    translate(c);
                    c.output_markup(text);
                });
            });
        });
        if let Some(name) = &self.target {
            js!(c, "{text}=$safe({text});");
            c.set(name, text);
        }
    }

    fn placeholder_values(&self, c: &mut Compiler) -> Vec<Var> {
        let value = |name: &String| {
            c.check_deadline();
            let value = c.variable(name, c.options().strict);
            if self.placeholders.len() > 1 {
                c.hold(value);
            }
            c.print_ahead(value);
            let invalid = c.invalid_text(name);
            js!(c, "if({value}===undefined){value}={};", Quoted(&invalid));
            value
        };
        self.placeholders.iter().map(value).collect()
    }

    /// Writes the known forms as text and steps, for plain values. `otherwise` translates as it renders.
    fn output(&self, c: &mut Compiler, count: Option<Var>, values: &[Var], otherwise: impl FnOnce(&mut Compiler)) {
        let forms = self.question.as_ref().and_then(|question| c.translation(question)).unwrap_or_default();
        let value_of = |name: &str| Some(values[self.placeholders.iter().position(|own| own == name)?]);
        let is_filled = |piece: &Piece| !matches!(piece, Piece::Placeholder(name) if value_of(name).is_none());
        let usable = |form| pieces_of(form).filter(|pieces| pieces.iter().all(is_filled));
        let pieces: Option<Vec<_>> = forms.iter().map(|form| usable(form)).collect();
        let Some(pieces) = pieces.filter(|pieces| !pieces.is_empty()) else { return otherwise(c) };
        let write = |c: &mut Compiler, pieces: &[Piece]| {
            for piece in pieces {
                match piece {
                    Piece::Text(text) => c.text(text),
                    Piece::Placeholder(name) => value_of(name).into_iter().for_each(|value| c.output_primitive(value)),
                }
                c.check_room_if_due();
            }
        };
        let mut tests: Vec<_> = values.iter().map(|&value| is_small(value)).collect();
        let Some(count) = count else {
            if tests.is_empty() {
                return write(c, &pieces[0]);
            }
            return c.either(tests.join("&&"), |c| write(c, &pieces[0]), otherwise);
        };
        tests.push(format!("typeof {count}===\"number\"&&({count}|0)==={count}"));
        let (one, many, forms) =
            (Quoted(&self.singular), Quoted(&self.plural), List::of(forms.iter().map(|form| Quoted(form))));
        let known = Quoted(self.context.as_ref().and_then(Expression::as_text).unwrap_or(""));
        let chooser = c.constant(format!("new $PluralForms({one},{many},{known},{forms})"));
        let form = c.assign(format!("{}?{chooser}.indexFor(r,{count}):-1", tests.join("&&")));
        c.choice(|c, label| {
            for (index, pieces) in pieces.iter().enumerate() {
                c.alternative(label, |_| format!("{form}==={index}"), |c| write(c, pieces));
            }
            otherwise(c);
        });
    }
}
