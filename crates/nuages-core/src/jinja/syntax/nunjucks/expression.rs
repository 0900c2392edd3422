//! Nunjucks's expressions.
//!
//! Nunjucks has a level of precedence for each operator, but then writes most operators into JS with no brackets, so
//! that JS's precedence decides: `not a == b` is `(not a) == b`. Only `//`, `**`, `in` and `is` keep their operands.
//! So each level here gives a flat `Run`, which is grouped by JS's rules where Nunjucks would have closed it.

use crate::{
    jinja::syntax::{
        Applied, Arguments, Binary, Comparison, Expr, ExprKind, Literal, Name, Unary, parser::Parser, tags::subscript,
        token::Kind,
    },
    syntax::{Parsed, Span, SyntaxError},
};

#[derive(Clone, Copy)]
enum Infix {
    Binary(Binary),
    Compare(Comparison),
    Concat,
}

const LOOSE: [(&str, Infix); 13] = [
    ("==", Infix::Compare(Comparison::Equal)),
    ("!=", Infix::Compare(Comparison::NotEqual)),
    ("===", Infix::Compare(Comparison::Same)),
    ("!==", Infix::Compare(Comparison::NotSame)),
    ("<", Infix::Compare(Comparison::Less)),
    ("<=", Infix::Compare(Comparison::LessOrEqual)),
    (">", Infix::Compare(Comparison::Greater)),
    (">=", Infix::Compare(Comparison::GreaterOrEqual)),
    ("~", Infix::Concat),
    ("+", Infix::Binary(Binary::Add)),
    ("-", Infix::Binary(Binary::Subtract)),
    ("*", Infix::Binary(Binary::Multiply)),
    ("/", Infix::Binary(Binary::Divide)),
];

impl Infix {
    fn precedence(self) -> u8 {
        match self {
            Self::Compare(Comparison::Equal | Comparison::NotEqual | Comparison::Same | Comparison::NotSame) => 0,
            Self::Compare(_) => 1,
            Self::Concat | Self::Binary(Binary::Add | Binary::Subtract) => 2,
            Self::Binary(_) => 3,
        }
    }

    fn join(self, p: &Parser, left: Expr, right: Expr) -> Parsed<Expr> {
        let span = Span { start: left.span.start, end: right.span.end };
        let kind = match self {
            Self::Binary(operator) => ExprKind::Binary(operator, Box::new(left), Box::new(right)),
            Self::Compare(comparison) => ExprKind::Compare(Box::new(left), vec![(comparison, right)]),
            Self::Concat => ExprKind::Concat(vec![left, right]),
        };
        p.node_at(span, kind)
    }
}

struct Run {
    first: Expr,
    rest: Vec<(Infix, Expr)>,
}

impl From<Expr> for Run {
    fn from(first: Expr) -> Self {
        Self { first, rest: Vec::new() }
    }
}

impl Run {
    fn append(&mut self, operator: Infix, other: Run) {
        self.rest.push((operator, other.first));
        self.rest.extend(other.rest);
    }

    fn negated(self, p: &Parser, start: usize) -> Parsed<Self> {
        let span = Span { start, end: self.first.span.end };
        Ok(Self { first: p.node_at(span, ExprKind::Unary(Unary::Not, Box::new(self.first)))?, ..self })
    }

    fn grouped(self, p: &Parser) -> Parsed<Expr> {
        let mut waiting: Vec<(Expr, Infix)> = Vec::new();
        let mut value = self.first;
        for (operator, operand) in self.rest {
            while let Some((left, earlier)) =
                waiting.pop_if(|(_, earlier)| earlier.precedence() >= operator.precedence())
            {
                value = earlier.join(p, left, value)?;
            }
            waiting.push((std::mem::replace(&mut value, operand), operator));
        }
        waiting.into_iter().rev().try_fold(value, |right, (left, operator)| operator.join(p, left, right))
    }
}

pub fn expression(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    let value = either(p)?;
    if !p.take("if") {
        return Ok(value);
    }
    let test = Box::new(either(p)?);
    let otherwise = if p.take("else") { Some(Box::new(either(p)?)) } else { None };
    p.node(start, ExprKind::Conditional { test, then: Box::new(value), otherwise })
}

fn chain(p: &mut Parser, word: &str, operator: Binary, operand: fn(&mut Parser) -> Parsed<Expr>) -> Parsed<Expr> {
    let mut left = operand(p)?;
    while p.take(word) {
        let right = operand(p)?;
        left = Infix::Binary(operator).join(p, left, right)?;
    }
    Ok(left)
}

fn either(p: &mut Parser) -> Parsed<Expr> {
    chain(p, "or", Binary::Or, |p| chain(p, "and", Binary::And, |p| negation(p)?.grouped(p)))
}

fn negation(p: &mut Parser) -> Parsed<Run> {
    let start = p.here().start;
    if p.take("not") {
        return p.nested(negation)?.negated(p, start);
    }
    let mut run = tested(p)?;
    loop {
        let is_negated = p.take_all(&["not", "in"]);
        if !is_negated && !p.take("in") {
            return Ok(run);
        }
        let container = tested(p)?.grouped(p)?;
        run = Infix::Compare(Comparison::In).join(p, run.grouped(p)?, container)?.into();
        if is_negated {
            run = run.negated(p, start)?;
        }
    }
}

/// A test passes only if it returns `true` itself, so it is written `test(value) === true`.
fn tested(p: &mut Parser) -> Parsed<Run> {
    let start = p.here().start;
    let run = loose(p)?;
    if !p.take("is") {
        return Ok(run);
    }
    let is_negated = p.take("not");
    let test = as_test(loose(p)?.grouped(p)?)?;
    let first = p.node(start, ExprKind::Test(Box::new(run.grouped(p)?), Box::new(test)))?;
    let passed = p.node(start, ExprKind::Literal(Literal::Bool(true)))?;
    let run = Run { first, rest: vec![(Infix::Compare(Comparison::Same), passed)] };
    if is_negated { run.negated(p, start) } else { Ok(run) }
}

fn as_test(written: Expr) -> Parsed<Applied> {
    let span = written.span;
    let (callee, arguments) = match written.kind {
        ExprKind::Call(callee, arguments) => (callee.kind, *arguments),
        ExprKind::Filter(..) => {
            return Err(SyntaxError::new("To filter a test's result, put the test in brackets.").at(span));
        }
        other => (other, Arguments::default()),
    };
    let text = match callee {
        ExprKind::Name(name) | ExprKind::Literal(Literal::Text(name)) => name,
        ExprKind::Literal(Literal::None) => "null".to_owned(),
        ExprKind::Literal(Literal::Bool(value)) => value.to_string(),
        ExprKind::Literal(Literal::Float(value)) => value.to_string(),
        // Nunjucks finds no name in anything else, and so runs the test that is named "undefined".
        _ => "undefined".to_owned(),
    };
    Ok(Applied { name: Name { text, span }, arguments })
}

fn loose(p: &mut Parser) -> Parsed<Run> {
    let mut run = floored(p)?;
    while let Some(operator) = p.take_any(&LOOSE) {
        run.append(operator, floored(p)?);
    }
    Ok(run)
}

fn floored(p: &mut Parser) -> Parsed<Run> {
    let start = p.here().start;
    let mut run = remainders(p)?;
    while p.take("//") {
        run.append(Infix::Binary(Binary::Divide), remainders(p)?);
        run = p.node(start, ExprKind::Unary(Unary::Floor, Box::new(run.grouped(p)?)))?.into();
    }
    Ok(run)
}

fn remainders(p: &mut Parser) -> Parsed<Run> {
    let power = |p: &mut Parser| chain(p, "**", Binary::Power, filtered);
    let mut run = Run::from(power(p)?);
    while p.take("%") {
        run.rest.push((Infix::Binary(Binary::Remainder), power(p)?));
    }
    Ok(run)
}

fn filtered(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    let mut value = signed(p)?;
    while p.take("|") {
        let filter = filter(p)?;
        value = p.node(start, ExprKind::Filter(Box::new(value), Box::new(filter)))?;
    }
    Ok(value)
}

pub fn filter(p: &mut Parser) -> Parsed<Applied> {
    let name = p.dotted_name("the name of a filter")?;
    if p.sees(":") && !p.options.slices {
        return Err(SyntaxError::new(format!("A filter's arguments go in brackets: {}(…).", name.text)).at(p.here()));
    }
    Ok(Applied { name, arguments: if p.sees("(") { arguments(p)? } else { Arguments::default() } })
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
        let kind = if p.take(".") {
            ExprKind::Attribute(Box::new(value), p.name("a name after the dot")?)
        } else if p.take("[") {
            let key = p.nested(if p.options.slices { subscript } else { expression })?;
            p.expect("]")?;
            ExprKind::Item(Box::new(value), Box::new(key))
        } else if p.sees("(") {
            ExprKind::Call(Box::new(value), Box::new(arguments(p)?))
        } else {
            return Ok(value);
        };
        value = p.node(start, kind)?;
    }
}

/// A key of an object, or the name of an argument.
fn key(p: &mut Parser) -> Parsed<Name> {
    let Kind::Literal(Literal::Text(text)) = p.peek() else { return p.name("a name or a string as the key") };
    let key = Name { text: text.clone(), span: p.here() };
    p.advance();
    Ok(key)
}

fn arguments(p: &mut Parser) -> Parsed<Arguments> {
    let mut all = Arguments::default();
    p.advance();
    p.separated(")", |p| {
        if p.sees_at(1, "=") {
            let name = key(p)?;
            p.advance();
            all.keywords.push((name, p.nested(expression)?));
        } else {
            all.positional.push(p.nested(expression)?);
        }
        Ok(())
    })?;
    Ok(all)
}

fn primary(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    if !matches!(p.peek(), Kind::Name(_) | Kind::Literal(_) | Kind::Operator("(" | "[" | "{")) {
        return Err(p.expected("a value"));
    }
    let mut items = Vec::new();
    let kind = match p.advance() {
        Kind::Name(name) => ExprKind::Name(name.to_owned()),
        Kind::Literal(literal) => ExprKind::Literal(literal),
        Kind::Operator("(") if p.sees(")") => return Err(p.expected("a value")),
        Kind::Operator("(") => {
            p.separated(")", |p| p.nested(expression).map(|item| items.push(item)))?;
            if items.len() == 1 {
                return Ok(items.remove(0));
            }
            ExprKind::Tuple(items)
        }
        Kind::Operator("[") => {
            p.separated("]", |p| p.nested(expression).map(|item| items.push(item)))?;
            ExprKind::List(items)
        }
        _ => {
            let mut pairs = Vec::new();
            p.separated("}", |p| {
                let Name { text, span } = key(p)?;
                let key = p.node_at(span, ExprKind::Literal(Literal::Text(text)))?;
                p.expect(":")?;
                p.nested(expression).map(|value| pairs.push((key, value)))
            })?;
            ExprKind::Dict(pairs)
        }
    };
    p.node(start, kind)
}
