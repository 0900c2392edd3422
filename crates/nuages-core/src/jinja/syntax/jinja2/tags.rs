//! The tags that only Jinja2 has, or writes in its own way.

use super::{
    expression::{filter, plain_tuple, tuple},
    trans::trans,
};
use crate::{
    jinja::syntax::{
        Applied, For, Name, StmtKind, Target,
        parser::Parser,
        tags::{Tag, one},
        token::Kind,
    },
    syntax::{Parsed, SyntaxError},
};

pub const TAGS: &[(&str, Tag)] = &[
    ("autoescape", |p, _| one(StmtKind::Autoescape { enabled: p.expression()?, body: p.body("endautoescape")? })),
    ("break", |p, tag| loop_control(p, &tag, StmtKind::Break)),
    ("continue", |p, tag| loop_control(p, &tag, StmtKind::Continue)),
    ("debug", |_, _| one(StmtKind::Debug)),
    ("do", |p, _| one(StmtKind::Do(tuple(p)?))),
    ("filter", filter_block),
    ("for", for_loop),
    ("print", print),
    ("set", set),
    ("trans", trans),
    ("with", with),
];

/// A name, or several with commas. Only `set` may assign to an attribute.
fn target(p: &mut Parser, takes_attribute: bool) -> Parsed<Target> {
    let single = |p: &mut Parser| {
        if p.take("(") {
            let inner = if p.sees(")") { Target::Tuple(Vec::new()) } else { p.nested(|p| target(p, false))? };
            return p.expect(")").map(|()| inner);
        }
        let name = p.new_name("the name of a variable")?;
        if takes_attribute && p.take(".") {
            return Ok(Target::Attribute { owner: name, attribute: p.name("the name of an attribute")? });
        }
        Ok(Target::Name(name))
    };
    let first = single(p)?;
    if !p.sees(",") {
        return Ok(first);
    }
    let mut targets = vec![first];
    while p.take(",") && *p.peek() != Kind::BlockEnd && !p.sees(")") && !p.sees("in") {
        targets.push(single(p)?);
    }
    Ok(Target::Tuple(targets))
}

fn for_loop(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let target = target(p, false)?;
    if let Some(name) = target.names().into_iter().find(|name| name.text == "loop") {
        return Err(SyntaxError::new("A loop's variable cannot be named 'loop'.").at(name.span));
    }
    p.expect("in")?;
    let items = plain_tuple(p, "recursive")?;
    let condition = if p.take("if") { Some(p.expression()?) } else { None };
    let is_recursive = p.take("recursive");
    let (body, end) = p.body_until(&["else", "endfor"])?;
    let mut otherwise = Vec::new();
    if end == "else" {
        if let Some(open) = p.open.last_mut() {
            open.name = if is_recursive { "for … recursive … else" } else { "for … else" };
        }
        otherwise = p.body("endfor")?;
    }
    one(StmtKind::For(Box::new(For { target, items, condition, is_recursive, is_async: false, body, otherwise })))
}

fn loop_control(p: &Parser, tag: &Name, kind: StmtKind) -> Parsed<Vec<StmtKind>> {
    let is_boundary = |name: &&str| matches!(*name, "for" | "macro" | "call" | "block" | "for … recursive … else");
    if p.open.iter().rev().map(|open| open.name).find(is_boundary) != Some("for") {
        return Err(SyntaxError::new(format!("'{}' stands only inside a loop.", tag.text)));
    }
    one(kind)
}

fn more_filters(p: &mut Parser, mut filters: Vec<Applied>) -> Parsed<Vec<Applied>> {
    while p.take("|") {
        filters.push(filter(p)?);
    }
    Ok(filters)
}

fn filter_block(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let first = filter(p)?;
    one(StmtKind::FilterBlock { filters: more_filters(p, vec![first])?, body: p.body("endfilter")? })
}

fn set(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let targets = vec![target(p, true)?];
    if p.take("=") {
        return one(StmtKind::Set { targets, value: tuple(p)? });
    }
    if *p.peek() != Kind::BlockEnd && !p.sees("|") && !p.sees(":") {
        return Err(p.expected("'='"));
    }
    one(StmtKind::SetBlock { targets, filters: more_filters(p, Vec::new())?, body: p.body("endset")? })
}

/// Reads items with commas between them, up to the end of the tag.
fn listed<T>(p: &mut Parser, item: fn(&mut Parser) -> Parsed<T>) -> Parsed<Vec<T>> {
    let mut items = Vec::new();
    while *p.peek() != Kind::BlockEnd {
        if !items.is_empty() {
            p.expect(",")?;
        }
        items.push(item(p)?);
    }
    Ok(items)
}

fn with(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let bindings = listed(p, |p| {
        let target = target(p, false)?;
        p.expect("=")?;
        Ok((target, p.expression()?))
    })?;
    one(StmtKind::With { bindings, body: p.body("endwith")? })
}

fn print(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    listed(p, |p| p.expression().map(StmtKind::Output))
}
