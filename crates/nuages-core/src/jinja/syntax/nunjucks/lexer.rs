//! Splits a Nunjucks template into tokens, and applies whitespace control to its text.

use crate::{
    jinja::syntax::{
        Literal, Options,
        token::{Kind, Lexed, Token, fault, never_closed},
    },
    syntax::{Parsed, Span},
};

const BLANKS: [char; 5] = [' ', '\n', '\t', '\r', '\u{a0}'];
const PUNCTUATION: &str = "()[]{}%*-+~/#,:|.<>=!";
const LONG_OPERATORS: [&str; 8] = ["===", "!==", "==", "!=", "<=", ">=", "//", "**"];
const RAW_TAGS: [&str; 2] = ["raw", "verbatim"];

/// JS's `\s`.
fn is_space(c: char) -> bool {
    c == '\u{feff}' || (c.is_whitespace() && c != '\u{85}')
}

struct Lexer<'s> {
    source: &'s str,
    options: &'s Options,
    at: usize,
    /// The last tag ended with a dash.
    trims_next: bool,
    /// For each of `RAW_TAGS`, that the rest of the source was searched for it in vain.
    is_exhausted: [bool; 2],
    lexed: Lexed<'s>,
}

pub fn lex<'s>(source: &'s str, options: &'s Options) -> Parsed<Lexed<'s>> {
    let lexed = Lexed::default();
    let mut lexer = Lexer { source, options, at: 0, trims_next: false, is_exhausted: [false; 2], lexed };
    let delimiters = &options.delimiters;
    while lexer.at < source.len() {
        if lexer.sees(&delimiters.block.0) {
            lexer.code(Kind::BlockStart, &delimiters.block)?;
        } else if lexer.sees(&delimiters.variable.0) {
            lexer.code(Kind::VariableStart, &delimiters.variable)?;
        } else if lexer.sees(&delimiters.comment.0) {
            lexer.comment()?;
        } else {
            lexer.text()?;
        }
    }
    Ok(lexer.lexed)
}

impl<'s> Lexer<'s> {
    fn rest(&self) -> &'s str {
        &self.source[self.at..]
    }

    fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    fn take(&mut self, text: &str) -> bool {
        let found = self.sees(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn text(&mut self) -> Parsed<()> {
        let delimiters = &self.options.delimiters;
        let marks = [&delimiters.block.0, &delimiters.variable.0, &delimiters.comment.0, &delimiters.comment.1];
        let (start, bytes, firsts) = (self.at, self.source.as_bytes(), marks.map(|mark| mark.as_bytes()[0]));
        let found = (start..bytes.len())
            .filter(|&at| firsts.contains(&bytes[at]))
            .find_map(|at| Some((at, marks.iter().position(|mark| bytes[at..].starts_with(mark.as_bytes()))?)));
        self.at = found.map_or(bytes.len(), |(at, _)| at);
        let mut text = &self.source[start..self.at];
        let mark = found.map(|(_, mark)| mark);
        if mark == Some(3) {
            let message = format!("This {0} closes no comment. To print it, write {{{{ \"{0}\" }}}}.", marks[3]);
            return Err(fault(message, self.at, self.at + marks[3].len()));
        }
        if mark == Some(0) && self.options.lstrip_blocks {
            let line = text.rfind('\n').map_or(0, |at| at + 1);
            if (line > 0 || start == 0 || bytes[start - 1] == b'\n') && text[line..].chars().all(is_space) {
                text = &text[..line];
            }
            if text.is_empty() {
                return Ok(());
            }
        }
        if std::mem::take(&mut self.trims_next) {
            text = text.trim_start_matches(is_space);
        }
        if mark.is_some_and(|mark| self.rest()[marks[mark].len()..].starts_with('-')) {
            text = text.trim_end_matches(is_space);
        }
        // Even when it is empty: it keeps a case of a switch from falling through.
        self.lexed.push(Kind::Text(text.to_owned()), start, self.at);
        Ok(())
    }

    fn comment(&mut self) -> Parsed<()> {
        let (open, close) = &self.options.delimiters.comment;
        let start = self.at + open.len();
        let length = self.source[start..].find(close.as_str()).ok_or_else(|| never_closed(open, close, self.at))?;
        self.lexed.comments.push(Span { start, end: start + length });
        self.trims_next = self.source[..start + length].ends_with('-');
        self.at = start + length + close.len();
        Ok(())
    }

    /// Takes a closing delimiter, and says whether it has a dash.
    fn take_closing(&mut self, close: &str) -> Option<bool> {
        if self.take(close) {
            return Some(false);
        }
        let found = self.rest().strip_prefix('-').is_some_and(|rest| rest.starts_with(close));
        self.at += if found { 1 + close.len() } else { 0 };
        found.then_some(true)
    }

    fn code(&mut self, opening: Kind<'s>, (open, close): &(String, String)) -> Parsed<()> {
        let delimiters = &self.options.delimiters;
        let (tag_start, first) = (self.at, self.lexed.tokens.len());
        self.at += open.len();
        self.take("-");
        self.lexed.push(opening, tag_start, self.at);
        let mut braces = 0;
        loop {
            self.take_while(|c| BLANKS.contains(&c));
            let start = self.at;
            if start == self.source.len() {
                return Err(never_closed(open, close, tag_start));
            }
            if let Some(has_dash) = self.take_closing(&delimiters.block.1) {
                self.lexed.push(Kind::BlockEnd, start, self.at);
                self.after_block(first, has_dash);
                return Ok(());
            }
            if let Some(has_dash) = self.take_closing(&delimiters.variable.1) {
                if braces > 1 && delimiters.variable.1 == "}}" {
                    let message =
                        "Nunjucks reads }} as the end of a variable, even here. Put a space between the braces.";
                    return Err(fault(message, start, self.at));
                }
                self.lexed.push(Kind::VariableEnd, start, self.at);
                self.trims_next = has_dash;
                return Ok(());
            }
            let kind = self.token()?;
            braces += i64::from(kind == Kind::Operator("{")) - i64::from(kind == Kind::Operator("}"));
            self.lexed.push(kind, start, self.at);
        }
    }

    /// `first` is the index of the tag's first token.
    fn after_block(&mut self, first: usize, has_dash: bool) {
        if self.options.trim_blocks && !self.take("\n") {
            self.take("\r\n");
        }
        self.trims_next = has_dash;
        match &self.lexed.tokens[first..] {
            // Nunjucks overlooks the dash of a `set` that opens a block.
            [_, Token { kind: Kind::Name("set"), .. }, rest @ ..] => {
                self.trims_next &= rest.iter().any(|token| token.kind == Kind::Operator("="));
            }
            [Token { kind: Kind::BlockStart, .. }, Token { kind: Kind::Name(name), .. }, _] => {
                if let Some(which) = RAW_TAGS.iter().position(|own| own == name) {
                    self.lexed.tokens.truncate(first);
                    self.raw(which);
                }
            }
            _ => {}
        }
    }

    /// Raw blocks nest. Their inner tags have the default delimiters and no dash, whatever the options.
    fn raw(&mut self, which: usize) {
        let (start, rest) = (self.at, if self.is_exhausted[which] { "" } else { self.rest() });
        let marks = rest.match_indices("{%").filter_map(|(at, _)| {
            let name = rest[at + 2..].trim_start_matches(is_space);
            let closed = name.strip_prefix("end");
            let after = closed.unwrap_or(name).strip_prefix(RAW_TAGS[which])?.trim_start_matches(is_space);
            Some((start + at, self.source.len() - after.strip_prefix("%}")?.len(), closed.is_some()))
        });
        let (mut level, mut end, mut next) = (1, start, start);
        for (from, to, closes) in marks {
            level += if closes { -1 } else { 1 };
            (end, next) = (if level == 0 { from } else { to }, to);
            if level == 0 {
                break;
            }
        }
        self.is_exhausted[which] = level > 0;
        self.lexed.push(Kind::Text(self.source[start..end].to_owned()), start, end);
        self.at = next;
    }

    fn token(&mut self) -> Parsed<Kind<'s>> {
        let rest = self.rest();
        if rest.starts_with(['"', '\'']) {
            return self.string();
        }
        if rest.starts_with("r/") {
            return self.regex();
        }
        if rest.starts_with(|c| PUNCTUATION.contains(c)) {
            let length = LONG_OPERATORS.iter().find(|long| rest.starts_with(**long)).map_or(1, |long| long.len());
            self.at += length;
            return Ok(Kind::Operator(&rest[..length]));
        }
        let start = self.at;
        Ok(match self.take_while(|c| !BLANKS.contains(&c) && !PUNCTUATION.contains(c)) {
            "true" => Kind::Literal(Literal::Bool(true)),
            "false" => Kind::Literal(Literal::Bool(false)),
            "none" | "null" => Kind::Literal(Literal::None),
            word if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                if self.take(".") {
                    self.take_while(|c| c.is_ascii_digit());
                }
                Kind::Literal(Literal::Float(self.source[start..self.at].parse().unwrap_or(f64::NAN)))
            }
            word => Kind::Name(word),
        })
    }

    fn string(&mut self) -> Parsed<Kind<'s>> {
        let (quote, inside) = self.rest().split_at(1);
        let mut text = String::new();
        let mut characters = inside.chars();
        while let Some(character) = characters.next() {
            if quote.starts_with(character) {
                self.at = self.source.len() - characters.as_str().len();
                return Ok(Kind::Literal(Literal::Text(text)));
            }
            text.extend(match character {
                '\\' => characters.next().map(|escaped| match escaped {
                    'n' => '\n',
                    't' => '\t',
                    'r' => '\r',
                    other => other,
                }),
                _ => Some(character),
            });
        }
        Err(never_closed(quote, quote, self.at))
    }

    fn regex(&mut self) -> Parsed<Kind<'s>> {
        let inside = &self.rest()[2..];
        let end = inside.match_indices('/').find(|(at, _)| !inside[..*at].ends_with('\\'));
        let (length, _) = end.ok_or_else(|| never_closed("r/", "/", self.at))?;
        self.at += length + 3;
        let flags = self.take_while(|c| "gimy".contains(c)).to_owned();
        Ok(Kind::Literal(Literal::Regex { pattern: inside[..length].to_owned(), flags }))
    }
}
