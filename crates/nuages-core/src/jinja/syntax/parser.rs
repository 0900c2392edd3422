//! What the parsers of both dialects stand on: the tokens, the open tags, the limits and the errors.

use std::collections::HashSet;

use super::{
    Dialect, Options, jinja2, nunjucks,
    token::{Kind, Token},
    tree::{Body, Expr, ExprKind, Name, Stmt, StmtKind, Template},
};
use crate::syntax::{Parsed, Span, SyntaxError};

pub fn parse(source: &str, options: &Options) -> Parsed<Template> {
    let delimiters = &options.delimiters;
    let pairs = [&delimiters.block, &delimiters.variable, &delimiters.comment];
    if pairs.iter().any(|(open, close)| open.is_empty() || close.is_empty()) {
        return Err(SyntaxError::new("A delimiter cannot be empty.").at(Span::default()));
    }
    let mut lexed = match options.dialect {
        Dialect::Jinja2 => jinja2::lex(source, options)?,
        Dialect::Nunjucks => nunjucks::lex(source, options)?,
    };
    lexed.push(Kind::End, source.len(), source.len());
    let (open, blocks) = Default::default();
    let mut parser = Parser { source, options, tokens: lexed.tokens, position: 0, depth: 0, open, blocks };
    let (body, _) = parser.statements(&[])?;
    Ok(Template { body, comments: lexed.comments })
}

pub struct OpenTag<'s> {
    pub name: &'s str,
    pub span: Span,
}

pub struct Parser<'s> {
    pub source: &'s str,
    pub options: &'s Options,
    tokens: Vec<Token<'s>>,
    position: usize,
    depth: usize,
    pub open: Vec<OpenTag<'s>>,
    pub blocks: HashSet<String>,
}

impl<'s> Parser<'s> {
    pub fn is_nunjucks(&self) -> bool {
        self.options.dialect == Dialect::Nunjucks
    }

    pub fn ahead(&self, distance: usize) -> &Kind<'s> {
        self.tokens.get(self.position + distance).map_or(&Kind::End, |token| &token.kind)
    }

    pub fn peek(&self) -> &Kind<'s> {
        self.ahead(0)
    }

    /// The span of the next token.
    pub fn here(&self) -> Span {
        self.tokens[self.position].span
    }

    /// From `start` to the end of the last token taken.
    pub fn since(&self, start: usize) -> Span {
        Span { start, end: self.tokens[self.position.saturating_sub(1)].span.end.max(start) }
    }

    pub fn advance(&mut self) -> Kind<'s> {
        let kind = std::mem::replace(&mut self.tokens[self.position].kind, Kind::End);
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        kind
    }

    /// Whether the token at `distance` is this keyword or operator.
    pub fn sees_at(&self, distance: usize, text: &str) -> bool {
        matches!(self.ahead(distance), Kind::Name(own) | Kind::Operator(own) if *own == text)
    }

    pub fn sees(&self, text: &str) -> bool {
        self.sees_at(0, text)
    }

    pub fn take(&mut self, text: &str) -> bool {
        self.take_all(&[text])
    }

    pub fn take_all(&mut self, texts: &[&str]) -> bool {
        let found = texts.iter().enumerate().all(|(distance, text)| self.sees_at(distance, text));
        self.position += if found { texts.len() } else { 0 };
        found
    }

    /// Takes the first of these operators that comes next.
    pub fn take_any<T: Copy>(&mut self, table: &[(&str, T)]) -> Option<T> {
        table.iter().find(|(text, _)| self.take(text)).map(|(_, meaning)| *meaning)
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("'{text}'"))) }
    }

    pub fn expected(&self, wanted: &str) -> SyntaxError {
        let span = self.here();
        let written = self.source[span.start..span.end].trim();
        let found = match self.peek() {
            Kind::End => "the end of the template".to_owned(),
            Kind::BlockEnd if written.is_empty() => "the end of the line".to_owned(),
            Kind::Literal(_) => written.chars().take(40).collect(),
            _ => format!("'{written}'"),
        };
        let advice = match written {
            "!" => " Negation is written 'not'.",
            "&&" => " Write 'and'.",
            "|" if self.source[..span.start].ends_with('|') => " For '||', write 'or'.",
            "?" => " A choice is written 'a if test else b'.",
            _ => "",
        };
        SyntaxError::new(format!("Expected {wanted}, but found {found}.{advice}")).at(span)
    }

    pub fn name(&mut self, wanted: &str) -> Parsed<Name> {
        let &Kind::Name(text) = self.peek() else { return Err(self.expected(wanted)) };
        let name = Name { text: text.to_owned(), span: self.here() };
        self.advance();
        Ok(name)
    }

    /// The name of a filter or a test, which may have dots.
    pub fn dotted_name(&mut self, wanted: &str) -> Parsed<Name> {
        let mut name = self.name(wanted)?;
        while self.take(".") {
            name.text.push('.');
            name.text += &self.name(wanted)?.text;
        }
        Ok(Name { span: self.since(name.span.start), ..name })
    }

    /// Reads items with commas between them, up to and with `close`.
    pub fn separated(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let mut is_first = true;
        while !self.take(close) {
            if !std::mem::take(&mut is_first) && !self.take(",") {
                return Err(self.expected(&format!("',' or '{close}'")));
            }
            if !self.is_nunjucks() && self.take(close) {
                break;
            }
            item(self)?;
        }
        Ok(())
    }

    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= self.options.max_nesting {
            return Err(too_deep("Tags or brackets are", self.options.max_nesting).at(self.here()));
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    /// An expression that runs from `start` to the last token taken.
    pub fn node(&self, start: usize, kind: ExprKind) -> Parsed<Expr> {
        self.node_at(self.since(start), kind)
    }

    pub fn node_at(&self, span: Span, kind: ExprKind) -> Parsed<Expr> {
        let mut below = 0;
        kind.each_child(|child| below = below.max(child.height));
        if below as usize >= self.options.max_height {
            return Err(too_deep("An expression is", self.options.max_height).at(span));
        }
        Ok(Expr { kind, span, height: below + 1 })
    }

    pub fn expression(&mut self) -> Parsed<Expr> {
        if self.is_nunjucks() { nunjucks::expression(self) } else { jinja2::expression(self) }
    }

    pub fn end_of_tag(&mut self) -> Parsed<()> {
        if *self.peek() != Kind::BlockEnd {
            return Err(self.expected(&format!("'{}'", self.options.delimiters.block.1)));
        }
        self.advance();
        Ok(())
    }

    pub fn end_of_variable(&mut self) -> Parsed<()> {
        if *self.peek() != Kind::VariableEnd {
            return Err(self.expected(&format!("'{}'", self.options.delimiters.variable.1)));
        }
        self.advance();
        Ok(())
    }

    /// Ends the tag at hand, and reads up to the name of one of `ends`, which it returns.
    pub fn body_until(&mut self, ends: &[&str]) -> Parsed<(Body, &'s str)> {
        if !self.is_nunjucks() {
            self.take(":");
        }
        self.end_of_tag()?;
        self.nested(|parser| parser.statements(ends))
    }

    pub fn body(&mut self, end: &str) -> Parsed<Body> {
        Ok(self.body_until(&[end])?.0)
    }

    fn statements(&mut self, ends: &[&str]) -> Parsed<(Body, &'s str)> {
        let mut body = Body::new();
        loop {
            let start = self.here().start;
            match self.advance() {
                Kind::Text(text) if text.is_empty() => {}
                Kind::Text(text) => body.push(Stmt { kind: StmtKind::Text(text), span: self.since(start) }),
                Kind::VariableStart => {
                    let value = if self.is_nunjucks() { self.expression()? } else { jinja2::tuple(self)? };
                    self.end_of_variable()?;
                    body.push(Stmt { kind: StmtKind::Output(value), span: self.since(start) });
                }
                Kind::BlockStart => {
                    let &Kind::Name(name) = self.peek() else { return Err(self.expected("the name of a tag")) };
                    if ends.contains(&name) {
                        self.advance();
                        return Ok((body, name));
                    }
                    self.tag(name, start, ends, &mut body)?;
                }
                _ if ends.is_empty() => return Ok((body, "")),
                _ => return Err(self.unclosed(ends)),
            }
        }
    }

    fn tag(&mut self, name: &'s str, start: usize, ends: &[&str], body: &mut Body) -> Parsed<()> {
        let rest = &self.tokens[self.position..];
        let end = rest.iter().find(|token| token.kind == Kind::BlockEnd).map_or(start, |token| token.span.end);
        let span = Span { start, end };
        let Some(parse) = self.find_tag(name) else { return Err(self.unknown_tag(name, ends).at(span)) };
        let name_span = self.here();
        self.advance();
        self.open.push(OpenTag { name, span });
        let kinds = parse(self, Name { text: name.to_owned(), span: name_span }).map_err(|error| error.at(span))?;
        body.extend(kinds.into_iter().map(|kind| Stmt { kind, span }));
        self.open.pop();
        self.end_of_tag()
    }

    pub fn unclosed(&self, ends: &[&str]) -> SyntaxError {
        let (name, span) = self.open.last().map_or(("", self.here()), |open| (open.name, open.span));
        let end = ends.last().unwrap_or(&"");
        SyntaxError::new(format!("{{% {name} %}} is never closed: expected {{% {end} %}}.")).at(span)
    }

    fn unknown_tag(&self, name: &str, ends: &[&str]) -> SyntaxError {
        let clauses = ["else", "elif", "elseif", "case", "default", "pluralize"];
        let is_clause = name.starts_with("end") || clauses.contains(&name);
        let mut message = format!("{} tag '{name}'.", if is_clause { "Unexpected" } else { "Unknown" });
        match self.open.last() {
            _ if self.is_nunjucks() && matches!(name, "endraw" | "endverbatim") => {
                message += " No raw block is open here, or this tag has a dash, which hides it from Nunjucks.";
            }
            Some(open) => {
                let line = 1 + self.source[..open.span.start].matches('\n').count();
                let expected = ends.join("' or '");
                message += &format!(" The {{% {} %}} of line {line} is open, and expects '{expected}'.", open.name);
            }
            None if is_clause => message += " No tag is open here.",
            None => {}
        }
        let known = if is_clause { Vec::new() } else { self.tag_names() };
        SyntaxError::new(message).suggesting(name, known.into_iter().chain(ends.iter().copied()))
    }
}

fn too_deep(subject: &str, most: usize) -> SyntaxError {
    SyntaxError { limit: Some("nesting"), ..SyntaxError::new(format!("{subject} nested more than {most} deep")) }
}
