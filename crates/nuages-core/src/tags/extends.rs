use super::{arguments::words_of, prelude::*, relative_name::template_name};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let [word] = words_of(token)[..] else { return Err(SyntaxError::usage("extends \"name\"")) };
    if !parser.is_first_tag() {
        return Err(SyntaxError::new("{% extends %} must be the first tag of a template, and can stand only once."));
    }
    let parent = template_name(parser, word, false)?;
    let written_as = word.to_owned();
    let site = parser.new_site();
    // Only the blocks of the rest count, and the parser has collected them.
    parser.rest()?;
    parser.effects.inherits = true;
    compiled(move |c| {
        let site = c.site(site);
        let parent = c.plain_expression(&parent, Missing::Invalid);
        js!(c, "{parent}=$findParent(r,{site},{parent},{});", Quoted(&written_as));
        c.settle(parent);
        c.call(format!("$enterParent(r,{parent})"), "r.depth--");
    })
}
