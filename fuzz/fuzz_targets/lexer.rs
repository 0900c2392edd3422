//! Tokens cover the source exactly, and splitting a tag's words or extracting its messages never panics.

#![no_main]

use libfuzzer_sys::fuzz_target;
use nuages_core::{
    messages,
    syntax::{TokenKind, lexer::tokenize, words},
};

fuzz_target!(|bytes: &[u8]| {
    let source = &*String::from_utf8_lossy(bytes);
    for multiline_tags in [false, true] {
        let mut end = 0;
        for token in tokenize(source, multiline_tags) {
            assert!(token.span.start == end && token.span.end > end);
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
        assert_eq!(end, source.len());
        let _ = messages::extract(source, multiline_tags);
    }
});
