use super::{arguments::words_of, prelude::*};

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let [list, "by", key, "as", name] = words_of(token)[..] else {
        return Err(SyntaxError::usage("regroup list by key as name"));
    };
    let list = parser.expression(list)?;
    let name = parser.target(name);
    let key = parser.expression(&format!("{name}.{key}"))?;
    compiled(move |c| {
        c.seal();
        let items = c.expression(&list, Missing::None);
        js!(c, "{items}=$items(r,{items});");
        c.settle(items);
        let (groups, index) = (c.assign("[]"), c.var());
        js!(c, "r.charge({items}.length);");
        c.branch(format!("for({index}=0;{index}<{items}.length;{index}++)"), |c| {
            let item = c.assign(format!("{items}[{index}]"));
            c.with_names(&[(&name, item)], &Effects::default(), |c| {
                let key = c.expression(&key, Missing::None);
                js!(c, "{key}=$addToGroup(r,{groups},{key},{item});");
                c.settle(key);
            });
        });
        c.set(&name, groups);
    })
}
