//! Finds the translatable strings of a template, under the ids that Django's `makemessages` gives them.

use std::mem::take;

use crate::python::text::{is_space, strip};
use crate::syntax::lexer::{Lexing, Token, TokenKind, tokenize};
use crate::syntax::words::split_words;

const TRANSLATORS: &str = "Translators";

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Message {
    pub id: String,
    pub plural: Option<String>,
    pub context: Option<String>,
    /// Notes for translators, a line each.
    pub comments: Vec<String>,
    pub line: usize,
}

/// A malformed `blocktranslate`.
#[derive(Debug, PartialEq, Eq)]
pub struct ExtractError {
    pub message: String,
    pub line: usize,
}

/// `source` has `\n` line ends.
pub fn extract(source: &str, lexing: Lexing) -> Result<Vec<Message>, ExtractError> {
    let (mut line, mut counted) = (1, 0);
    let mut tokens = tokenize(source, lexing).into_iter().map(|token| {
        line += source[counted..token.span.start].matches('\n').count();
        counted = token.span.start;
        (token, line)
    });
    let mut extractor = Extractor::default();
    while let Some((token, line)) = tokens.next() {
        extractor.settle_line_comment(token, line);
        match token.kind {
            TokenKind::Text => extractor.text(token.contents, line),
            TokenKind::Variable => extractor.variable(token.contents, line),
            TokenKind::Comment if token.contents.starts_with(TRANSLATORS) => {
                extractor.line_comments.push((token.contents, line));
            }
            TokenKind::Comment => {}
            TokenKind::Block if token.contents == "comment" => extractor.comment_block(&mut tokens, line),
            TokenKind::Block => extractor.tag(token.contents, line, &mut tokens)?,
        }
    }
    Ok(extractor.messages)
}

/// The notes that wait for a message. They go to the first one on the next line that has anything on it.
#[derive(Default)]
struct Notes {
    lines: Vec<String>,
    last_note: usize,
    last_content: usize,
}

impl Notes {
    fn reach(&mut self, line: usize) {
        if line > self.last_content && self.last_content > self.last_note {
            self.lines.clear();
        }
    }

    fn add(&mut self, note: &str, line: usize) {
        self.reach(line);
        self.lines.push(note.into());
        self.last_note = line;
    }

    fn content_on(&mut self, line: usize) {
        self.reach(line);
        self.last_content = line;
    }
}

#[derive(Default)]
struct Extractor<'s> {
    messages: Vec<Message>,
    notes: Notes,
    /// `{# Translators… #}` comments and their lines. They count only if nothing else follows on the line.
    line_comments: Vec<(&'s str, usize)>,
}

impl<'s> Extractor<'s> {
    fn add(&mut self, message: Message) {
        self.notes.content_on(message.line);
        // The empty id is the catalog's header.
        if !message.id.is_empty() || message.context.is_some() {
            self.messages.push(Message { comments: take(&mut self.notes.lines), ..message });
        }
    }

    /// A line break after the comments is in `next`, unless whitespace control has trimmed it.
    fn settle_line_comment(&mut self, next: Token, next_line: usize) {
        if next.kind == TokenKind::Comment {
            return;
        }
        let comments = take(&mut self.line_comments);
        if let Some(&(_, line)) = comments.last()
            && (next.contents.contains('\n') || next_line > line)
        {
            self.notes.add(&comments.iter().map(|(text, _)| *text).collect::<Vec<_>>().join(" | "), line);
        }
    }

    fn text(&mut self, text: &str, line: usize) {
        for (offset, _) in text.split('\n').enumerate().filter(|(_, text)| !strip(text).is_empty()) {
            self.notes.content_on(line + offset);
        }
    }

    fn variable(&mut self, contents: &str, line: usize) {
        if contents.contains('|') {
            self.notes.content_on(line);
        }
        for (_, id) in constants(contents).filter(|&(at, _)| at == 0 || contents[..at].ends_with(':')) {
            self.add(Message { id, line, ..Message::default() });
        }
    }

    fn comment_block(&mut self, tokens: &mut impl Iterator<Item = (Token<'s>, usize)>, line: usize) {
        let body = tokens.map(|(token, _)| token);
        let body = body.take_while(|token| token.kind != TokenKind::Block || token.contents != "endcomment");
        let body: String = body.map(|token| token.contents).collect();
        let lines: Vec<&str> = body.trim_end_matches(is_space).split('\n').map(strip).collect();
        let Some(start) = lines.iter().rposition(|text| text.starts_with(TRANSLATORS)) else { return };
        for text in &lines[start..] {
            self.notes.add(text, line);
        }
        self.notes.last_note = line + body.matches('\n').count();
    }

    fn tag(
        &mut self,
        contents: &str,
        line: usize,
        tokens: &mut impl Iterator<Item = (Token<'s>, usize)>,
    ) -> Result<(), ExtractError> {
        self.notes.content_on(line);
        let (name, arguments) = contents.split_once(is_space).unwrap_or((contents, ""));
        if matches!(name, "trans" | "translate")
            && let Some((text, rest)) = quoted(arguments)
        {
            let context = context_argument(rest).map(Into::into);
            self.add(Message { id: text.replace('%', "%%"), context, line, ..Message::default() });
            return Ok(());
        }
        for (_, id) in constants(contents) {
            self.add(Message { id, line, ..Message::default() });
        }
        if matches!(name, "blocktrans" | "blocktranslate") {
            let (mut message, end) = block_body(name, line, tokens)?;
            if split_words(arguments).contains(&"trimmed") {
                message.id = trim_lines(&message.id);
                message.plural = message.plural.as_deref().map(trim_lines);
            }
            message.context = context_argument(arguments).filter(|context| !context.is_empty()).map(Into::into);
            self.add(message);
            self.notes.content_on(end);
        }
        Ok(())
    }
}

/// The message up to the end of a `blocktranslate`, and the line of that end.
fn block_body<'s>(
    name: &str,
    line: usize,
    tokens: &mut impl Iterator<Item = (Token<'s>, usize)>,
) -> Result<(Message, usize), ExtractError> {
    let mut message = Message { line, ..Message::default() };
    for (token, line) in tokens {
        let text = message.plural.as_mut().unwrap_or(&mut message.id);
        match (token.kind, token.contents) {
            (TokenKind::Text, contents) => text.push_str(&contents.replace('%', "%%")),
            (TokenKind::Variable, contents) => text.extend(["%(", contents, ")s"]),
            (TokenKind::Comment, _) => {}
            (TokenKind::Block, "plural") => _ = message.plural.get_or_insert_default(),
            (TokenKind::Block, "endblocktrans" | "endblocktranslate") => return Ok((message, line)),
            (TokenKind::Block, other) => {
                return Err(ExtractError {
                    message: format!("'{name}' cannot hold other tags, such as '{other}'"),
                    line,
                });
            }
        }
    }
    Err(ExtractError { message: format!("'{name}' has no 'end{name}'"), line })
}

/// Joins lines with single spaces, as `trimmed` does.
fn trim_lines(text: &str) -> String {
    text.split('\n').map(strip).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The inside of the quotes that `text` starts with, and what follows. Django's extractor knows no escapes here.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(is_space);
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    text[1..].split_once(quote)
}

fn context_argument(arguments: &str) -> Option<&str> {
    arguments.rmatch_indices("context").find_map(|(at, word)| {
        let (context, _) = quoted(arguments[at + word.len()..].strip_prefix(is_space)?)?;
        Some(context)
    })
}

/// Each `_("…")` in a tag: where it starts, and its text.
fn constants(contents: &str) -> impl Iterator<Item = (usize, String)> {
    let mut done = 0;
    contents.match_indices("_(").filter_map(move |(at, opener)| {
        if at < done {
            return None;
        }
        let (text, rest) = python_string(&contents[at + opener.len()..])?;
        done = contents.len() - rest.len();
        rest.starts_with(')').then_some((at, text))
    })
}

/// The string literal that `text` starts with, and what follows. Django has `xgettext` read these as Python.
fn python_string(text: &str) -> Option<(String, &str)> {
    let mut characters = text.chars();
    let quote = characters.next().filter(|c| matches!(c, '"' | '\''))?;
    let mut value = String::new();
    loop {
        match characters.next()? {
            c if c == quote => return Some((value, characters.as_str())),
            '\\' => match characters.next()? {
                'n' => value.push('\n'),
                't' => value.push('\t'),
                'r' => value.push('\r'),
                c @ ('\\' | '"' | '\'') => value.push(c),
                c => value.extend(['\\', c]),
            },
            c => value.push(c),
        }
    }
}
