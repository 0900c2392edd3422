//! The tags that only Nunjucks has, or writes in its own way.

use super::expression::filter;
use crate::{
    jinja::syntax::{
        Case, For, Name, StmtKind, Target,
        parser::Parser,
        tags::{Tag, if_else, one},
        token::Kind,
    },
    syntax::{Parsed, SyntaxError},
};

pub const TAGS: &[(&str, Tag)] = &[
    ("asyncAll", |p, _| for_loop(p, "endall")),
    ("asyncEach", |p, _| for_loop(p, "endeach")),
    ("filter", |p, _| one(StmtKind::FilterBlock { filters: vec![filter(p)?], body: p.body("endfilter")? })),
    ("for", |p, _| for_loop(p, "endfor")),
    ("ifAsync", if_else),
    ("set", set),
    ("switch", switch),
];

fn targets(p: &mut Parser) -> Parsed<Vec<Target>> {
    let mut targets = Vec::new();
    while targets.is_empty() || p.take(",") {
        targets.push(Target::Name(p.name("the name of a variable")?));
    }
    Ok(targets)
}

fn for_loop(p: &mut Parser, end: &str) -> Parsed<Vec<StmtKind>> {
    let mut names = targets(p)?;
    let target = if names.len() == 1 { names.remove(0) } else { Target::Tuple(names) };
    p.expect("in")?;
    let items = p.expression()?;
    let (body, found) = p.body_until(&["else", end])?;
    let otherwise = if found == "else" { p.body(end)? } else { Vec::new() };
    let is_async = end != "endfor";
    one(StmtKind::For(Box::new(For { target, items, condition: None, is_recursive: false, is_async, body, otherwise })))
}

fn set(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let targets = targets(p)?;
    if p.sees(".") || p.sees("[") {
        return Err(SyntaxError::new("Nunjucks can set only a variable, not a property of one.").at(p.here()));
    }
    if *p.peek() == Kind::BlockEnd {
        return one(StmtKind::SetBlock { targets, filters: Vec::new(), body: p.body("endset")? });
    }
    p.expect("=")?;
    one(StmtKind::Set { targets, value: p.expression()? })
}

fn switch(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    const ENDS: [&str; 3] = ["case", "default", "endswitch"];
    let subject = p.expression()?;
    // What stands before the first case is never printed.
    let (_, mut end) = p.body_until(&ENDS)?;
    if end != "case" {
        return Err(SyntaxError::new("A switch needs at least one {% case value %}."));
    }
    let mut cases = Vec::new();
    while end == "case" {
        let value = p.expression()?;
        let falls_through = *p.ahead(1) == Kind::BlockStart && ENDS.iter().any(|name| p.sees_at(2, name));
        let body;
        (body, end) = p.body_until(&ENDS)?;
        cases.push(Case { value, body, falls_through });
    }
    let default = if end == "default" { p.body("endswitch")? } else { Vec::new() };
    one(StmtKind::Switch { subject, cases, default })
}
