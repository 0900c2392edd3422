use super::prelude::*;
use crate::{filters, render::program::Argument};

pub fn parse(parser: &mut Parser, _: Token) -> ParsedTag {
    let (body, _) = parser.body(&["endspaceless"])?;
    compiled(move |c| {
        let text = c.capture(|c| c.body(&body));
        c.output_through(text, filters::by_name("tag.spaceless"), Argument::None);
    })
}
