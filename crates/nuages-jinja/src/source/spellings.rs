//! Respells what Jinja2's parser takes and MiniJinja's does not, or reads otherwise.

use minijinja::machinery::Token;

use super::edits::Edits;
use super::tokens::{Located, Tokens, unbracketed};

pub fn respell(tokens: &Tokens, edits: &mut Edits) {
    for (index, pair) in tokens.list.windows(2).enumerate() {
        match pair {
            [(Token::Colon, colon), (Token::BlockEnd, _)] => edits.replace(colon.clone(), ""),
            [(before, _), (Token::Plus, plus)] if !ends_operand(before) => edits.replace(plus.clone(), ""),
            [(Token::VariableStart, _), _] => bracket_tuple(&tokens.list[index + 1..], false, edits),
            [(Token::BlockStart, _), (Token::Ident("for"), _)] => {
                let words = &tokens.list[index + 1..];
                let is_in = |(token, _): &Located| matches!(token, Token::Ident("in") | Token::BlockEnd);
                if let Some(at) = words.iter().position(is_in) {
                    bracket_tuple(&words[at + 1..], true, edits);
                }
            }
            _ => {}
        }
    }
    if let Some(prefix) = tokens.syntax.line_comment_prefix() {
        remove_line_comments(tokens, prefix, edits);
    }
}

fn ends_operand(token: &Token) -> bool {
    match token {
        Token::Ident(word) => !matches!(*word, "and" | "or" | "not" | "if" | "elif" | "else" | "in"),
        Token::Str(_) | Token::String(_) | Token::Int(_) | Token::Int128(_) | Token::Float(_) => true,
        _ => matches!(token, Token::ParenClose | Token::BracketClose | Token::BraceClose),
    }
}

/// Puts the expression that starts `words` in parentheses, if it is a tuple without them.
fn bracket_tuple(words: &[Located], is_loop: bool, edits: &mut Edits) {
    let mut has_comma = false;
    for (at, token) in unbracketed(words) {
        let ends_loop_items = matches!(token, Token::Ident("if" | "recursive") | Token::Colon);
        if matches!(token, Token::VariableEnd | Token::BlockEnd) || (is_loop && ends_loop_items) {
            if has_comma {
                edits.insert(words[0].1.start, "(");
                edits.insert(words[at - 1].1.end, ")");
            }
            return;
        }
        has_comma |= matches!(token, Token::Comma);
    }
}

/// MiniJinja takes the newline with a line comment; Jinja2 takes the spaces before it.
fn remove_line_comments(tokens: &Tokens, prefix: &str, edits: &mut Edits) {
    for gap in tokens.gaps() {
        let mut start = gap.start;
        for line in tokens.source[gap].split_inclusive('\n').take_while(|line| line.trim_start().starts_with(prefix)) {
            let text_end = tokens.source[..start].trim_end_matches([' ', '\t']).len();
            edits.replace(text_end..start + line.trim_end_matches('\n').len(), "");
            start += line.len();
        }
    }
}
