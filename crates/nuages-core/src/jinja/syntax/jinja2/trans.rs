//! `{% trans %}`: its text becomes a message id.

use std::collections::HashMap;

use crate::{
    jinja::syntax::{Expr, ExprKind, Literal, Name, StmtKind, Trans, parser::Parser, tags::one, token::Kind},
    python::text::is_space,
    syntax::{Parsed, SyntaxError},
};

#[derive(Default)]
struct Variables {
    list: Vec<(Name, Expr)>,
    positions: HashMap<String, usize>,
}

impl Variables {
    fn add(&mut self, p: &Parser, name: Name, value: Option<Expr>) -> Parsed<()> {
        let value = value.map_or_else(|| p.node_at(name.span, ExprKind::Name(name.text.clone())), Ok)?;
        self.positions.insert(name.text.clone(), self.list.len());
        self.list.push((name, value));
        Ok(())
    }
}

pub fn trans(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let mut context = None;
    if let Kind::Literal(Literal::Text(text)) = p.peek() {
        context = Some(text.clone());
        p.advance();
    }
    let mut variables = Variables::default();
    let mut is_trimmed = None;
    while *p.peek() != Kind::BlockEnd {
        if !variables.list.is_empty() {
            p.expect(",")?;
        }
        if p.take(":") {
            break;
        }
        let name = p.name("the name of a variable")?;
        if variables.positions.contains_key(&name.text) {
            return Err(SyntaxError::new(format!("The variable '{}' is given twice.", name.text)).at(name.span));
        }
        let value = if p.take("=") { Some(p.expression()?) } else { None };
        if value.is_none() && is_trimmed.is_none() && matches!(name.text.as_str(), "trimmed" | "notrimmed") {
            is_trimmed = Some(name.text == "trimmed");
        } else {
            variables.add(p, name, value)?;
        }
    }
    let declared = variables.list.len();
    let is_trimmed = is_trimmed == Some(true);
    let singular = message(p, &mut variables, is_trimmed)?;
    let mut plural = None;
    if p.take("pluralize") {
        let mut count = 0;
        if *p.peek() != Kind::BlockEnd {
            let name = p.name("the name of the count")?;
            let unknown = || SyntaxError::new(format!("The count '{}' must be named in the trans tag.", name.text));
            let position = variables.positions.get(&name.text).filter(|&&position| position < declared);
            count = *position.ok_or_else(|| unknown().at(name.span))?;
        } else if variables.list.is_empty() {
            return Err(SyntaxError::new("A plural needs a count, as in {% trans count=items|length %}."));
        }
        plural = Some((message(p, &mut variables, is_trimmed)?, count));
    }
    if !p.take("endtrans") {
        let message = "Only text, plain variables and one {% pluralize %} can stand inside {% trans %}.";
        return Err(SyntaxError::new(message).at(p.here()));
    }
    one(StmtKind::Trans(Box::new(Trans { context, variables: variables.list, singular, plural })))
}

/// Ends the tag at hand, and reads up to the name of the next.
fn message(p: &mut Parser, variables: &mut Variables, is_trimmed: bool) -> Parsed<String> {
    p.end_of_tag()?;
    let mut id = String::new();
    loop {
        match p.advance() {
            Kind::Text(text) => id += &text.replace('%', "%%"),
            Kind::VariableStart => {
                let name = p.name("the name of a variable")?;
                if *p.peek() != Kind::VariableEnd {
                    let message =
                        "Only a plain name can be printed here. Name the value in the tag: {% trans name=value %}.";
                    return Err(SyntaxError::new(message).at(p.here()));
                }
                p.advance();
                id += &format!("%({})s", name.text);
                if !variables.positions.contains_key(&name.text) {
                    variables.add(p, name, None)?;
                }
            }
            Kind::BlockStart if is_trimmed => {
                let lines = id.split('\n').map(|line| line.trim_matches(is_space)).filter(|line| !line.is_empty());
                return Ok(lines.collect::<Vec<_>>().join(" "));
            }
            Kind::BlockStart => return Ok(id),
            _ => return Err(p.unclosed(&["endtrans"])),
        }
    }
}
