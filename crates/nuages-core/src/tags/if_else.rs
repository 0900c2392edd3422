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
        // A branch whose condition is known is either left out, or stands for `else`.
        let open = branches.iter().filter(|(_, condition, _)| condition.known(c) != Some(false));
        let mut open: Vec<_> = open.collect();
        let sure = open.iter().position(|(_, condition, _)| condition.known(c) == Some(true));
        let last = sure.map(|index| &open[index].2).or(otherwise.as_ref());
        open.truncate(sure.unwrap_or(open.len()));
        if open.is_empty() {
            return last.into_iter().for_each(|body| c.body(body));
        }
        c.choice(|c, label| {
            for (span, condition, body) in open {
                if span.start != branches[0].0.start {
                    c.mark(*span);
                }
                c.alternative(label, |c| condition.compile(c), |c| c.body(body));
            }
            last.into_iter().for_each(|body| c.body(body));
        });
    })
}
