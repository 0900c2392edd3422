//! Plural rules: the C expression in a catalog's `Plural-Forms` header.

/// Python's limit. It also bounds the depth of a chain such as `n+n+n…`.
const MAX_LENGTH: usize = 1000;
const MAX_NESTING: usize = 64;

/// Chooses a message's form for a count.
#[derive(Debug, Default)]
pub struct PluralRule(Rule);

#[derive(Debug, Default)]
enum Rule {
    #[default]
    OneAndOther,
    Expression(Expression),
    Table(Vec<u8>),
}

#[derive(Debug)]
enum Expression {
    Count,
    Number(f64),
    Not(Box<Self>),
    Binary(Operator, Box<[Self; 2]>),
    Choice(Box<[Self; 3]>),
}

#[derive(Clone, Copy, Debug)]
enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    LessOrEqual,
    GreaterOrEqual,
    Less,
    Greater,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// Spelling and precedence; a spelling comes before its own prefixes.
const OPERATORS: [(&str, u8, Operator); 13] = [
    ("||", 1, Operator::Or),
    ("&&", 2, Operator::And),
    ("==", 3, Operator::Equal),
    ("!=", 3, Operator::NotEqual),
    ("<=", 4, Operator::LessOrEqual),
    (">=", 4, Operator::GreaterOrEqual),
    ("<", 4, Operator::Less),
    (">", 4, Operator::Greater),
    ("+", 5, Operator::Add),
    ("-", 5, Operator::Subtract),
    ("*", 6, Operator::Multiply),
    ("/", 6, Operator::Divide),
    ("%", 6, Operator::Remainder),
];

/// A count as a float that keeps its sign, its last digits and its being huge, which is all that rules look at.
pub(super) fn operand(count: i64) -> f64 {
    const HUGE: i64 = 1_000_000_000_000_000;
    (count % HUGE + (count / HUGE).signum() * HUGE) as f64
}

impl PluralRule {
    /// Reads an expression such as `n != 1`.
    pub fn parse(source: &str) -> Result<Self, String> {
        if source.len() > MAX_LENGTH {
            return Err(format!("the plural rule is longer than {MAX_LENGTH} characters"));
        }
        let mut parser = Parser { rest: source };
        let expression = parser.choice(0)?;
        if parser.rest.trim().is_empty() { Ok(Self(Rule::Expression(expression))) } else { Err(parser.unexpected()) }
    }

    /// A rule from the forms of the counts 0 to 199. Larger counts go by their last two digits.
    pub fn from_table(forms: Vec<u8>) -> Self {
        Self(Rule::Table(forms))
    }

    /// The index of the form; `None` if the rule divides by zero or gives a negative number.
    pub(super) fn form(&self, count: f64) -> Option<usize> {
        match &self.0 {
            Rule::OneAndOther => Some(usize::from(count != 1.0)),
            Rule::Expression(expression) => expression.evaluate(count).filter(|&form| form > -1.0).map(|f| f as usize),
            Rule::Table(forms) => {
                let count = count.abs() as usize;
                forms.get(if count < 100 { count } else { 100 + count % 100 }).map(|&form| form.into())
            }
        }
    }
}

impl Expression {
    /// Python's arithmetic, as Django runs the rule: counts may be fractional, and division rounds down.
    fn evaluate(&self, count: f64) -> Option<f64> {
        Some(match self {
            Self::Count => count,
            Self::Number(number) => *number,
            Self::Not(operand) => f64::from(operand.evaluate(count)? == 0.0),
            Self::Choice(parts) => parts[if parts[0].evaluate(count)? == 0.0 { 2 } else { 1 }].evaluate(count)?,
            Self::Binary(operator, operands) => {
                let left = operands[0].evaluate(count)?;
                match operator {
                    Operator::Or if left != 0.0 => left,
                    Operator::And if left == 0.0 => left,
                    _ => operator.apply(left, operands[1].evaluate(count)?)?,
                }
            }
        })
    }
}

impl Operator {
    fn apply(self, left: f64, right: f64) -> Option<f64> {
        Some(match self {
            Self::Or | Self::And => right,
            Self::Equal => f64::from(left == right),
            Self::NotEqual => f64::from(left != right),
            Self::LessOrEqual => f64::from(left <= right),
            Self::GreaterOrEqual => f64::from(left >= right),
            Self::Less => f64::from(left < right),
            Self::Greater => f64::from(left > right),
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide | Self::Remainder if right == 0.0 => return None,
            Self::Divide => (left / right).floor(),
            Self::Remainder if right < 0.0 => -(-left).rem_euclid(-right),
            Self::Remainder => left.rem_euclid(right),
        })
    }
}

struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), String> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> String {
        match self.rest.split_whitespace().next() {
            Some(word) => format!("the plural rule has an unexpected '{word}'"),
            None => "the plural rule ends too early".into(),
        }
    }

    fn choice(&mut self, depth: usize) -> Result<Expression, String> {
        let condition = self.binary(0, depth)?;
        if !self.eat("?") {
            return Ok(condition);
        }
        let then = self.choice(depth + 1)?;
        self.expect(":")?;
        Ok(Expression::Choice(Box::new([condition, then, self.choice(depth + 1)?])))
    }

    /// Operands joined by operators that bind tighter than `above`.
    fn binary(&mut self, above: u8, depth: usize) -> Result<Expression, String> {
        let mut left = self.operand(depth)?;
        while let Some(&(_, precedence, operator)) =
            OPERATORS.iter().find(|(token, precedence, _)| *precedence > above && self.eat(token))
        {
            left = Expression::Binary(operator, Box::new([left, self.binary(precedence, depth + 1)?]));
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Result<Expression, String> {
        if depth > MAX_NESTING {
            return Err("the plural rule is nested too deeply".into());
        }
        if self.eat("n") {
            return Ok(Expression::Count);
        }
        if self.eat("!") {
            return Ok(Expression::Not(Box::new(self.operand(depth + 1)?)));
        }
        if self.eat("(") {
            let inner = self.choice(depth + 1)?;
            return self.expect(")").map(|()| inner);
        }
        let text = self.rest.trim_start();
        let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let number = digits.parse().map_err(|_| self.unexpected())?;
        self.rest = rest;
        Ok(Expression::Number(number))
    }
}
