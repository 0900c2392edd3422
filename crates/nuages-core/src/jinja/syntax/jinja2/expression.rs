//! Jinja2's expressions, from the loosest operator to the tightest.

use crate::{
    jinja::syntax::{
        Applied, Arguments, Binary, Comparison, Expr, ExprKind, Literal, Unary, parser::Parser, tags::subscript,
        token::Kind,
    },
    syntax::{Parsed, SyntaxError},
};

type Level = fn(&mut Parser) -> Parsed<Expr>;

const COMPARISONS: [(&str, Comparison); 7] = [
    ("==", Comparison::Equal),
    ("!=", Comparison::NotEqual),
    ("<", Comparison::Less),
    ("<=", Comparison::LessOrEqual),
    (">", Comparison::Greater),
    (">=", Comparison::GreaterOrEqual),
    ("in", Comparison::In),
];

pub fn constant(name: &str) -> Option<Literal> {
    match name {
        "true" | "True" => Some(Literal::Bool(true)),
        "false" | "False" => Some(Literal::Bool(false)),
        "none" | "None" => Some(Literal::None),
        _ => None,
    }
}

/// An expression, or several with commas and no brackets.
pub fn tuple(p: &mut Parser) -> Parsed<Expr> {
    tuple_of(p, expression, "")
}

/// The same where a following `if`, or the word `stop`, belongs to the tag.
pub fn plain_tuple(p: &mut Parser, stop: &str) -> Parsed<Expr> {
    tuple_of(p, either, stop)
}

fn tuple_of(p: &mut Parser, item: Level, stop: &str) -> Parsed<Expr> {
    let start = p.here().start;
    let first = item(p)?;
    if !p.sees(",") {
        return Ok(first);
    }
    let mut items = vec![first];
    while p.take(",") && !matches!(p.peek(), Kind::BlockEnd | Kind::VariableEnd) && !p.sees(")") && !p.sees(stop) {
        items.push(item(p)?);
    }
    p.node(start, ExprKind::Tuple(items))
}

pub fn expression(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    let mut value = either(p)?;
    while p.take("if") {
        let test = Box::new(either(p)?);
        let otherwise = if p.take("else") { Some(Box::new(p.nested(expression)?)) } else { None };
        value = p.node(start, ExprKind::Conditional { test, then: Box::new(value), otherwise })?;
    }
    Ok(value)
}

fn chain(p: &mut Parser, operators: &[(&str, Binary)], operand: Level) -> Parsed<Expr> {
    let start = p.here().start;
    let mut left = operand(p)?;
    while let Some(operator) = p.take_any(operators) {
        let right = operand(p)?;
        left = p.node(start, ExprKind::Binary(operator, Box::new(left), Box::new(right)))?;
    }
    Ok(left)
}

fn either(p: &mut Parser) -> Parsed<Expr> {
    chain(p, &[("or", Binary::Or)], |p| chain(p, &[("and", Binary::And)], negation))
}

fn negation(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    if p.take("not") {
        let operand = p.nested(negation)?;
        return p.node(start, ExprKind::Unary(Unary::Not, Box::new(operand)));
    }
    let first = sum(p)?;
    let mut links = Vec::new();
    while let Some(link) = p.take_any(&COMPARISONS).or_else(|| p.take_all(&["not", "in"]).then_some(Comparison::NotIn))
    {
        links.push((link, sum(p)?));
    }
    if links.is_empty() { Ok(first) } else { p.node(start, ExprKind::Compare(Box::new(first), links)) }
}

fn sum(p: &mut Parser) -> Parsed<Expr> {
    chain(p, &[("+", Binary::Add), ("-", Binary::Subtract)], concatenation)
}

fn concatenation(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    let first = product(p)?;
    if !p.sees("~") {
        return Ok(first);
    }
    let mut parts = vec![first];
    while p.take("~") {
        parts.push(product(p)?);
    }
    p.node(start, ExprKind::Concat(parts))
}

fn product(p: &mut Parser) -> Parsed<Expr> {
    let operators =
        [("*", Binary::Multiply), ("/", Binary::Divide), ("//", Binary::FloorDivide), ("%", Binary::Remainder)];
    chain(p, &operators, |p| chain(p, &[("**", Binary::Power)], filtered))
}

fn filtered(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    let mut value = signed(p)?;
    loop {
        value = if p.take("|") {
            let filter = filter(p)?;
            p.node(start, ExprKind::Filter(Box::new(value), Box::new(filter)))?
        } else if p.take("is") {
            test(p, start, value)?
        } else if p.sees("(") {
            call(p, start, value)?
        } else {
            return Ok(value);
        };
    }
}

pub fn filter(p: &mut Parser) -> Parsed<Applied> {
    let name = p.dotted_name("the name of a filter")?;
    if p.sees(":") && matches!(p.ahead(1), Kind::Literal(_) | Kind::Name(_)) && *p.ahead(2) == Kind::VariableEnd {
        return Err(SyntaxError::new(format!("A filter's arguments go in brackets: {}(…).", name.text)).at(p.here()));
    }
    Ok(Applied { name, arguments: if p.sees("(") { arguments(p)? } else { Arguments::default() } })
}

fn test(p: &mut Parser, start: usize, value: Expr) -> Parsed<Expr> {
    let is_negated = p.take("not");
    let name = p.dotted_name("the name of a test")?;
    let arguments = match p.peek() {
        Kind::Operator("(") => arguments(p)?,
        Kind::Name("else" | "or" | "and") => Arguments::default(),
        Kind::Name("is") => return Err(SyntaxError::new("One test cannot follow another. Use brackets.").at(p.here())),
        Kind::Name(_) | Kind::Literal(_) | Kind::Operator("[" | "{") => {
            Arguments { positional: vec![p.nested(postfixed)?], ..Arguments::default() }
        }
        _ => Arguments::default(),
    };
    let test = p.node(start, ExprKind::Test(Box::new(value), Box::new(Applied { name, arguments })))?;
    if is_negated { p.node(start, ExprKind::Unary(Unary::Not, Box::new(test))) } else { Ok(test) }
}

fn signed(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    let Some(sign) = p.take_any(&[("-", Unary::Minus), ("+", Unary::Plus)]) else { return postfixed(p) };
    let operand = p.nested(signed)?;
    p.node(start, ExprKind::Unary(sign, Box::new(operand)))
}

fn postfixed(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    let mut value = primary(p)?;
    loop {
        value = if p.take(".") {
            let kind = match p.peek() {
                Kind::Literal(Literal::Int(_)) => ExprKind::Item(Box::new(value), Box::new(primary(p)?)),
                _ => ExprKind::Attribute(Box::new(value), p.name("a name or a number after the dot")?),
            };
            p.node(start, kind)?
        } else if p.sees("[") {
            let key = p.nested(key)?;
            p.node(start, ExprKind::Item(Box::new(value), Box::new(key)))?
        } else if p.sees("(") {
            call(p, start, value)?
        } else {
            return Ok(value);
        };
    }
}

fn key(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    p.advance();
    let mut keys = Vec::new();
    while !p.take("]") {
        if !keys.is_empty() && !p.take(",") {
            return Err(p.expected("']'"));
        }
        keys.push(subscript(p)?);
    }
    if keys.len() == 1 { Ok(keys.remove(0)) } else { p.node(start, ExprKind::Tuple(keys)) }
}

fn call(p: &mut Parser, start: usize, callee: Expr) -> Parsed<Expr> {
    let arguments = arguments(p)?;
    p.node(start, ExprKind::Call(Box::new(callee), Box::new(arguments)))
}

fn arguments(p: &mut Parser) -> Parsed<Arguments> {
    let mut all = Arguments::default();
    let mut keywords = std::collections::HashSet::new();
    p.advance();
    p.separated(")", |p| {
        let place = p.here();
        let mut is_in_order = all.rest_keywords.is_none();
        if p.take("*") {
            is_in_order &= all.rest.replace(p.nested(expression)?).is_none();
        } else if p.take("**") {
            all.rest_keywords = Some(p.nested(expression)?);
        } else if matches!(p.peek(), Kind::Name(_)) && p.sees_at(1, "=") {
            let name = p.name("a name")?;
            if !keywords.insert(name.text.clone()) {
                return Err(SyntaxError::new(format!("The argument '{}' is given twice.", name.text)).at(place));
            }
            p.advance();
            all.keywords.push((name, p.nested(expression)?));
        } else {
            is_in_order &= all.rest.is_none() && all.keywords.is_empty();
            all.positional.push(p.nested(expression)?);
        }
        let order =
            "Arguments go in this order: those without a name, those with a name or one *list, then one **dict.";
        if is_in_order { Ok(()) } else { Err(SyntaxError::new(order).at(p.since(place.start))) }
    })?;
    Ok(all)
}

fn primary(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    if !matches!(p.peek(), Kind::Name(_) | Kind::Literal(_) | Kind::Operator("(" | "[" | "{")) {
        return Err(p.expected("a value"));
    }
    let kind = match p.advance() {
        Kind::Name(name) => constant(name).map_or_else(|| ExprKind::Name(name.to_owned()), ExprKind::Literal),
        Kind::Literal(Literal::Text(mut text)) => {
            while let Kind::Literal(Literal::Text(next)) = p.peek() {
                text += next;
                p.advance();
            }
            ExprKind::Literal(Literal::Text(text))
        }
        Kind::Literal(literal) => ExprKind::Literal(literal),
        Kind::Operator("(") if p.take(")") => ExprKind::Tuple(Vec::new()),
        Kind::Operator("(") => {
            let inner = p.nested(tuple)?;
            return p.expect(")").map(|()| inner);
        }
        Kind::Operator("[") => {
            let mut items = Vec::new();
            p.separated("]", |p| p.nested(expression).map(|item| items.push(item)))?;
            ExprKind::List(items)
        }
        _ => {
            let mut pairs = Vec::new();
            p.separated("}", |p| {
                let key = p.nested(expression)?;
                p.expect(":")?;
                p.nested(expression).map(|value| pairs.push((key, value)))
            })?;
            ExprKind::Dict(pairs)
        }
    };
    p.node(start, kind)
}
