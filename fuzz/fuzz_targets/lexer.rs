//! Tokens cover the source, but for trimmed space, and splitting a tag's words or extracting its messages never panics.

#![no_main]

use libfuzzer_sys::fuzz_target;
use nuages_core::{
    messages,
    python::text::strip,
    syntax::{
        TokenKind,
        lexer::{Lexing, tokenize},
        words,
    },
};

fuzz_target!(|bytes: &[u8]| {
    let source = &*String::from_utf8_lossy(bytes);
    for (multiline_tags, whitespace_control) in [(false, false), (true, false), (false, true), (true, true)] {
        let lexing = Lexing { multiline_tags, whitespace_control };
        let is_trimmed = |gap: &str| gap.is_empty() || (whitespace_control && strip(gap).is_empty());
        let mut end = 0;
        for token in tokenize(source, lexing) {
            assert!(is_trimmed(&source[end..token.span.start]) && token.span.end > token.span.start);
            end = token.span.end;
            let whole = &source[token.span.start..end];
            if token.kind == TokenKind::Text {
                assert_eq!(token.contents, whole);
                continue;
            }
            assert!(whole.starts_with('{') && whole.ends_with('}') && (multiline_tags || !whole.contains('\n')));
            for word in words::split_words(token.contents) {
                words::split_keyword(word);
                if let Some(length) = words::quoted_length(word) {
                    words::unquote(&word[..length]);
                }
            }
        }
        assert!(is_trimmed(&source[end..]));
        let _ = messages::extract(source, lexing);
    }
});
