//! Expressions. Each is written as statements, so that an async reader can wait at any step.

use std::fmt::{self, Display};

use super::{Writer, survey};
use crate::{
    compile::{Compiler, List, Quoted, Var, js},
    jinja::syntax::{Binary, Comparison, Expr, ExprKind, Literal, Unary},
};

/// Names that lead from an object to its machinery.
const GUARDED: [&str; 6] = ["constructor", "prototype", "__proto__", "caller", "callee", "arguments"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Any,
    /// A string, or what `+` gives.
    Primitive,
    /// A number, a boolean or null.
    Scalar,
}

/// A local or a literal.
#[derive(Clone)]
pub struct Value {
    js: String,
    pub kind: Type,
}

impl Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.js)
    }
}

impl From<Var> for Value {
    fn from(var: Var) -> Self {
        Self::new(var, Type::Any)
    }
}

impl Value {
    pub fn new(js: impl Display, kind: Type) -> Self {
        Self { js: js.to_string(), kind }
    }

    /// The value as an operand. JS would turn an object into text with no bound on the work, so `helper` sees it first.
    fn through(&self, helper: &str) -> String {
        if self.kind == Type::Any {
            format!("(typeof {self}===\"object\"?{helper}({self}):{self})")
        } else {
            self.js.clone()
        }
    }
}

fn literal(c: &mut Compiler, literal: &Literal) -> Value {
    match literal {
        Literal::None => Value::new("null", Type::Scalar),
        Literal::Bool(value) => Value::new(value, Type::Scalar),
        Literal::Int(value) => Value::new(format_args!("({value})"), Type::Scalar),
        Literal::Float(value) if value.is_finite() => Value::new(format_args!("({value})"), Type::Scalar),
        Literal::Float(_) => Value::new("Infinity", Type::Scalar),
        Literal::Text(text) => Value::new(Quoted(text), Type::Primitive),
        Literal::Regex { pattern, flags } => {
            c.assign(format_args!("new RegExp({},{})", Quoted(pattern), Quoted(flags))).into()
        }
    }
}

/// A property of an object literal. Written plainly, `__proto__` would set the prototype.
pub fn property(key: &str, value: impl Display) -> String {
    if key == "__proto__" { format!("[{}]:{value}", Quoted(key)) } else { format!("{}:{value}", Quoted(key)) }
}

impl<'t> Writer<'t> {
    /// Writes code that may be skipped, and that prints nothing.
    pub fn when(&mut self, c: &mut Compiler<'t>, head: impl Display, write: impl FnOnce(&mut Self, &mut Compiler<'t>)) {
        if c.suspends() {
            // A wait sends the text before it.
            return c.branch(head, |c| write(self, c));
        }
        js!(c, "{head}{{");
        write(self, c);
        js!(c, "}}");
    }

    pub fn values(&mut self, c: &mut Compiler<'t>, all: impl IntoIterator<Item = &'t Expr>) -> Vec<Value> {
        all.into_iter().map(|expr| self.value(c, expr)).collect()
    }

    pub fn value(&mut self, c: &mut Compiler<'t>, expr: &'t Expr) -> Value {
        match &expr.kind {
            ExprKind::Literal(value) => literal(c, value),
            ExprKind::Name(name) => self.variable(c, name, false),
            ExprKind::List(items) => {
                let items = List::of(self.values(c, items));
                c.assign(items).into()
            }
            ExprKind::Tuple(items) => self.values(c, items).pop().unwrap_or(Value::new("undefined", Type::Scalar)),
            ExprKind::Dict(pairs) => {
                let pairs: Vec<_> = pairs
                    .iter()
                    .map(|(key, value)| property(key.as_text().unwrap_or(""), self.value(c, value)))
                    .collect();
                c.assign(format_args!("{{{}}}", pairs.join(","))).into()
            }
            ExprKind::Attribute(owner, name) => self.attribute(c, owner, &name.text),
            ExprKind::Item(owner, key) => self.item(c, owner, key),
            ExprKind::Slice(parts) => {
                let parts = List::of(
                    parts.iter().map(|part| part.as_ref().map_or("null".to_owned(), |part| self.value(c, part).js)),
                );
                c.assign(parts).into()
            }
            ExprKind::Call(..) if survey::is_super(expr) && self.function.inherited.is_some() => {
                Value::new(self.function.inherited.map_or(String::new(), |local| local.to_string()), Type::Any)
            }
            ExprKind::Call(callee, arguments) => self.call_for_value(c, callee, arguments).into(),
            ExprKind::Filter(operand, filter) => {
                let operand = self.value(c, operand);
                self.apply(c, "filter", operand, filter).into()
            }
            ExprKind::Test(operand, test) => {
                let operand = self.value(c, operand);
                self.apply(c, "test", operand, test).into()
            }
            ExprKind::Unary(operator, operand) => {
                let operand = self.value(c, operand);
                let result = match operator {
                    Unary::Not => format!("!{operand}"),
                    Unary::Minus => format!("-{}", operand.through("$operand")),
                    Unary::Plus => format!("+{}", operand.through("$operand")),
                    Unary::Floor => format!("Math.floor({operand})"),
                };
                Value::new(c.assign(result), Type::Scalar)
            }
            ExprKind::Binary(operator, left, right) => self.binary(c, *operator, left, right),
            ExprKind::Compare(first, links) => {
                let first = self.value(c, first);
                links.iter().fold(first, |left, (comparison, right)| self.compare(c, *comparison, left, right))
            }
            ExprKind::Concat(parts) => {
                let parts: Vec<_> = self.values(c, parts).iter().map(|part| part.through("$operand")).collect();
                let text = c.assign(parts.join("+\"\"+"));
                Self::check_length(c, text);
                Value::new(text, Type::Primitive)
            }
            ExprKind::Conditional { test, then, otherwise } => {
                let (test, result) = (self.value(c, test), c.assign("\"\""));
                let mut kind = Type::Primitive;
                for (head, arm) in [(format!("if({test})"), Some(then)), ("else".to_owned(), otherwise.as_ref())] {
                    let Some(arm) = arm else { continue };
                    self.when(c, head, |this, c| {
                        let value = this.value(c, arm);
                        js!(c, "{result}={value};");
                        kind = if value.kind == Type::Any { Type::Any } else { kind };
                    });
                }
                Value::new(result, kind)
            }
        }
    }

    fn check_length(c: &mut Compiler, value: Var) {
        js!(c, "if(typeof {value}===\"string\"&&{value}.length>4096)$checkJoined({value});");
    }

    pub fn variable(&mut self, c: &mut Compiler<'t>, name: &str, is_called: bool) -> Value {
        let value = self.read(c, name, is_called);
        let python = [("True", "true"), ("False", "false"), ("None", "null")].into_iter().find(|(own, _)| *own == name);
        if let Some((_, constant)) = python.filter(|_| self.template.is_like_jinja) {
            js!(c, "if({value}===undefined){value}={constant};");
        }
        c.settle(value);
        value.into()
    }

    /// Whether `owner[name]` may be read in place, so long as a function that it gives is checked.
    pub fn reads_directly(&self, name: &str) -> bool {
        !self.template.is_like_jinja && !GUARDED.contains(&name)
    }

    pub fn member_helper(&self) -> &'static str {
        if self.template.is_like_jinja { "$pythonMember" } else { "$member" }
    }

    fn attribute(&mut self, c: &mut Compiler<'t>, owner: &'t Expr, name: &str) -> Value {
        if owner.as_name() == Some("loop")
            && let Some(field) = self.current_loop().and_then(|running| running.field(c, name))
        {
            return Value::new(field, Type::Scalar);
        }
        let (owner, key) = (self.value(c, owner), Quoted(name));
        let value = if c.inlines() && self.reads_directly(name) {
            c.assign(format_args!(
                "{owner}===undefined||{owner}===null?undefined:typeof(t={owner}[{key}])===\"function\"?$method({owner},{key},t):t"
            ))
        } else {
            c.assign(format_args!("{}({owner},{key})", self.member_helper()))
        };
        c.settle(value);
        value.into()
    }

    fn item(&mut self, c: &mut Compiler<'t>, owner: &'t Expr, key: &'t Expr) -> Value {
        if let Some(name) = key.as_text() {
            return self.attribute(c, owner, name);
        }
        let helper = if matches!(key.kind, ExprKind::Slice(_)) { "$slice" } else { self.member_helper() };
        let (owner, key) = (self.value(c, owner), self.value(c, key));
        let value = c.assign(format_args!("{helper}({owner},{key})"));
        c.settle(value);
        value.into()
    }

    fn binary(&mut self, c: &mut Compiler<'t>, operator: Binary, left: &'t Expr, right: &'t Expr) -> Value {
        let left = self.value(c, left);
        if matches!(operator, Binary::And | Binary::Or) {
            let (result, mut kind) = (c.assign(&left), left.kind);
            self.when(c, format!("if({}{result})", if operator == Binary::Or { "!" } else { "" }), |this, c| {
                let right = this.value(c, right);
                js!(c, "{result}={right};");
                kind = if right.kind == kind { kind } else { Type::Any };
            });
            return Value::new(result, kind);
        }
        let right = self.value(c, right);
        let (a, b) = (left.through("$operand"), right.through("$operand"));
        let result = c.assign(match operator {
            Binary::Power => format!("Math.pow({a},{b})"),
            Binary::FloorDivide => format!("Math.floor({a}/{b})"),
            Binary::Subtract => format!("{a}-{b}"),
            Binary::Multiply => format!("{a}*{b}"),
            Binary::Divide => format!("{a}/{b}"),
            Binary::Remainder => format!("{a}%{b}"),
            _ => format!("{a}+{b}"),
        });
        if operator != Binary::Add || (left.kind == Type::Scalar && right.kind == Type::Scalar) {
            return Value::new(result, Type::Scalar);
        }
        Self::check_length(c, result);
        Value::new(result, Type::Primitive)
    }

    fn compare(&mut self, c: &mut Compiler<'t>, comparison: Comparison, left: Value, right: &'t Expr) -> Value {
        let is_in = matches!(comparison, Comparison::In | Comparison::NotIn);
        let negation = if comparison == Comparison::NotIn { "!" } else { "" };
        if let (true, ExprKind::List(items)) = (is_in, &right.kind) {
            let tests: String = self.values(c, items).iter().map(|item| format!("||{left}==={item}")).collect();
            return Value::new(c.assign(format_args!("{negation}(false{tests})")), Type::Scalar);
        }
        let right = self.value(c, right);
        let (a, b) = (left.through("$weighed"), right.through("$weighed"));
        let result = match comparison {
            Comparison::In | Comparison::NotIn => format!("{negation}$contains({right},{left})"),
            Comparison::Same => format!("{left}==={right}"),
            Comparison::NotSame => format!("{left}!=={right}"),
            Comparison::Equal => format!("{a}=={b}"),
            Comparison::NotEqual => format!("{a}!={b}"),
            Comparison::Less => format!("{a}<{b}"),
            Comparison::LessOrEqual => format!("{a}<={b}"),
            Comparison::Greater => format!("{a}>{b}"),
            Comparison::GreaterOrEqual => format!("{a}>={b}"),
        };
        Value::new(c.assign(result), Type::Scalar)
    }
}
