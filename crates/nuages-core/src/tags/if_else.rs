use super::{arguments::words_of, condition::Condition, prelude::*};

pub fn parse<'s>(parser: &mut Parser<'s>, mut token: Token<'s>) -> ParsedTag {
    parser.record(Event::Tolerates, &[]);
    let mut branches = Vec::new();
    loop {
        let condition = Condition::parse(parser, &words_of(token)).map_err(|error| error.at(token.span))?;
        parser.record(Event::MaybeBody, &[]);
        let (body, end) = parser.body(&["elif", "else", "endif"])?;
        branches.push((token.span, condition, body));
        token = end;
        if token.name() != "elif" {
            break;
        }
    }
    let mut otherwise = None;
    if token.contents == "else" {
        parser.record(Event::OtherwiseBody, &[]);
        let (body, end) = parser.body(&["endif"])?;
        (otherwise, token) = (Some(body), end);
    }
    if token.contents != "endif" {
        let hint = if token.name() == "else" { " For another condition, write {% elif … %}." } else { "" };
        return Err(SyntaxError::new(format!("{{% {} %}} takes no arguments.{hint}", token.name())).at(token.span));
    }
    compiled(move |c| {
        c.choice(|c, label| {
            for (index, (span, condition, body)) in branches.iter().enumerate() {
                if index > 0 {
                    c.mark(*span);
                }
                c.alternative(label, |c| condition.compile(c), |c| c.body(body));
            }
            if let Some(body) = &otherwise {
                c.body(body);
            }
        });
    })
}
