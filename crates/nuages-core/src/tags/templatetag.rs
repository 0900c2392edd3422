use super::prelude::*;

const MARKS: [(&str, &str); 8] = [
    ("openblock", "{%"),
    ("closeblock", "%}"),
    ("openvariable", "{{"),
    ("closevariable", "}}"),
    ("openbrace", "{"),
    ("closebrace", "}"),
    ("opencomment", "{#"),
    ("closecomment", "#}"),
];

pub fn parse(_: &mut Parser, token: Token) -> ParsedTag {
    let words: Vec<&str> = split(token.contents).skip(1).collect();
    match MARKS.into_iter().find(|&(name, _)| words == [name]) {
        Some((_, mark)) => compiled(move |c| c.text(mark)),
        None => {
            let names = MARKS.map(|(name, _)| name);
            Err(SyntaxError::new(format!("'templatetag' takes one of: {}.", names.join(", "))))
        }
    }
}
