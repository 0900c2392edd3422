//! A parsed template. Spans are byte ranges of the source as it was given.

use num_bigint::BigInt;

use crate::syntax::Span;

pub type Body = Vec<Stmt>;

#[derive(Debug, Default)]
pub struct Template {
    pub body: Body,
    /// What stands between the delimiters of each comment, in order.
    pub comments: Vec<Span>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    /// The text, or the opening tag with its delimiters.
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    /// Text or a raw block, as it is to be printed: whitespace control and line ends are already applied.
    Text(String),
    /// `{{ a }}`, and each value of Jinja2's `print`.
    Output(Expr),
    If {
        branches: Vec<Branch>,
        otherwise: Body,
    },
    For(Box<For>),
    /// Only Nunjucks has several targets, and gives each the whole value.
    Set {
        targets: Vec<Target>,
        value: Expr,
    },
    SetBlock {
        targets: Vec<Target>,
        filters: Vec<Applied>,
        body: Body,
    },
    FilterBlock {
        filters: Vec<Applied>,
        body: Body,
    },
    Block(Block),
    Extends(Expr),
    Include {
        template: Expr,
        ignore_missing: bool,
        with_context: bool,
    },
    Import {
        template: Expr,
        target: Name,
        with_context: bool,
    },
    FromImport {
        template: Expr,
        names: Vec<Imported>,
        with_context: bool,
    },
    Macro(Macro),
    /// `call` is always an `ExprKind::Call`, and the macro is named `caller`.
    CallBlock {
        call: Expr,
        caller: Box<Macro>,
    },
    /// A tag of `Options::custom_tags`.
    Custom {
        name: Name,
        arguments: Box<Arguments>,
        body: Option<Body>,
    },

    // Jinja2 only.
    With {
        bindings: Vec<(Target, Expr)>,
        body: Body,
    },
    Autoescape {
        enabled: Expr,
        body: Body,
    },
    Do(Expr),
    Break,
    Continue,
    Debug,
    Trans(Box<Trans>),

    /// Nunjucks only. A case that `falls_through` had nothing at all in it.
    Switch {
        subject: Expr,
        cases: Vec<Case>,
        default: Body,
    },
}

#[derive(Debug)]
pub struct Branch {
    pub test: Expr,
    pub body: Body,
}

#[derive(Debug)]
pub struct Case {
    pub value: Expr,
    pub body: Body,
    pub falls_through: bool,
}

#[derive(Debug)]
pub struct For {
    pub target: Target,
    pub items: Expr,
    /// Jinja2's `for a in b if condition`.
    pub condition: Option<Expr>,
    pub is_recursive: bool,
    /// Nunjucks's `asyncEach` and `asyncAll`.
    pub is_async: bool,
    pub body: Body,
    pub otherwise: Body,
}

#[derive(Debug)]
pub struct Block {
    pub name: Name,
    pub is_scoped: bool,
    pub is_required: bool,
    pub body: Body,
}

#[derive(Debug)]
pub struct Imported {
    pub name: Name,
    /// The same as `name` where there is no `as`.
    pub alias: Name,
}

#[derive(Debug)]
pub struct Macro {
    pub name: Name,
    /// Those with a default come last.
    pub parameters: Vec<Parameter>,
    pub body: Body,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Name,
    pub default: Option<Expr>,
}

#[derive(Debug)]
pub struct Trans {
    pub context: Option<String>,
    /// Those that the tag declares, then those that only its text names.
    pub variables: Vec<(Name, Expr)>,
    /// The message id: `%(name)s` for a variable, `%%` for a percent sign, and trimmed if the tag says so.
    pub singular: String,
    /// The plural's id, and which of `variables` is the count.
    pub plural: Option<(String, usize)>,
}

#[derive(Debug)]
pub enum Target {
    Name(Name),
    Tuple(Vec<Target>),
    /// Jinja2's `set namespace.attribute = …`.
    Attribute {
        owner: Name,
        attribute: Name,
    },
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The levels of the tree from here down, 1 for a leaf. It is bounded, so a walk may recurse.
    pub height: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    None,
    Bool(bool),
    /// Jinja2 only: every number of Nunjucks is a `Float`.
    Int(BigInt),
    Float(f64),
    Text(String),
    /// Nunjucks only.
    Regex {
        pattern: String,
        flags: String,
    },
}

/// Nunjucks writes operators into JS without brackets, so JS regroups them. The tree has the grouping that results.
#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    Name(String),
    List(Vec<Expr>),
    /// In Nunjucks, JS's comma operator.
    Tuple(Vec<Expr>),
    /// In Nunjucks, every key is a `Literal::Text`.
    Dict(Vec<(Expr, Expr)>),
    Attribute(Box<Expr>, Name),
    Item(Box<Expr>, Box<Expr>),
    /// Start, stop and step. It stands only as the key of an `Item`, or in a `Tuple` that is one.
    Slice(Box<[Option<Expr>; 3]>),
    Call(Box<Expr>, Box<Arguments>),
    Filter(Box<Expr>, Box<Applied>),
    /// `a is not b` is a `Not` around this.
    Test(Box<Expr>, Box<Applied>),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    /// A chain, as in Python. In Nunjucks it has one link, and `not in` is a `Not` around `In`.
    Compare(Box<Expr>, Vec<(Comparison, Expr)>),
    /// `a ~ b ~ c`. In Nunjucks it has two parts.
    Concat(Vec<Expr>),
    Conditional {
        test: Box<Expr>,
        then: Box<Expr>,
        otherwise: Option<Box<Expr>>,
    },
}

/// A filter or a test, with its arguments.
#[derive(Debug)]
pub struct Applied {
    pub name: Name,
    pub arguments: Arguments,
}

#[derive(Debug, Default)]
pub struct Arguments {
    pub positional: Vec<Expr>,
    pub keywords: Vec<(Name, Expr)>,
    /// Jinja2's `*list`.
    pub rest: Option<Expr>,
    /// Jinja2's `**dict`.
    pub rest_keywords: Option<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Not,
    Minus,
    Plus,
    /// Nunjucks's `a // b` is this around a `Divide`.
    Floor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Or,
    And,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    /// Nunjucks's `===`.
    Same,
    NotSame,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    NotIn,
}

impl Expr {
    /// The text of a string literal.
    pub fn as_text(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Literal(Literal::Text(text)) => Some(text),
            _ => None,
        }
    }

    pub fn as_name(&self) -> Option<&str> {
        match &self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }
}

impl Arguments {
    pub fn values(&self) -> impl Iterator<Item = &Expr> {
        let keywords = self.keywords.iter().map(|(_, value)| value);
        self.positional.iter().chain(keywords).chain(&self.rest).chain(&self.rest_keywords)
    }
}

impl Target {
    /// The variables that it binds.
    pub fn names(&self) -> Vec<&Name> {
        match self {
            Self::Name(name) => vec![name],
            Self::Tuple(targets) => targets.iter().flat_map(Self::names).collect(),
            Self::Attribute { .. } => Vec::new(),
        }
    }
}
