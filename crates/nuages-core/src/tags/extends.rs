use super::{arguments::words_of, prelude::*, relative_name::template_name};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let [word] = words_of(token)[..] else { return Err(SyntaxError::usage("extends \"name\"")) };
    if !parser.is_first_tag() {
        return Err(SyntaxError::new("{% extends %} must be the first tag of a template, and can stand only once."));
    }
    let parent = template_name(parser, word, Event::Extends)?;
    let written_as = word.to_owned();
    let site = parser.new_site();
    parser.record(Event::SkippedBody, &[]);
    // Only the blocks of the rest count, and the parser has collected them.
    parser.rest()?;
    parser.effects.inherits = true;
    compiled(move |c| {
        let known = c.inlinable_parents();
        if let (Some(_), &[(index, _)]) = (parent.as_text(), &known[..]) {
            return c.inline_parent(index);
        }
        let name = c.plain_expression(&parent, Missing::Invalid);
        if !known.is_empty() {
            js!(c, "if(typeof {name}===\"object\"){name}=$plain({name});");
        }
        for (index, seen) in known {
            c.branch(format!("if({name}==={})", Quoted(&seen.name)), |c| c.inline_parent(index));
            js!(c, "else ");
        }
        let site = c.site(site);
        c.branch("", |c| {
            c.lend_locals(|c| {
                js!(c, "{name}=$findParent(r,{site},{name},{});", Quoted(&written_as));
                c.settle(name);
                c.call(format!("$enterParent(r,{name})"), "r.depth--");
            });
        });
    })
}
