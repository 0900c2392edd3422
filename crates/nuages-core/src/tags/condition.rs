//! The expressions of `if` and `elif`.

use super::prelude::*;
use crate::syntax::Operand;

/// How an operator is computed.
#[derive(Clone, Copy)]
enum Rule {
    Logic,
    /// By this JS operator alone.
    Identity(&'static str),
    /// By `helper(left, right)` and then `check`; or, where `plain` holds for `A` and `B`, by the JS expression `short`.
    Python {
        helper: &'static str,
        check: &'static str,
        plain: &'static str,
        short: &'static str,
    },
}

#[derive(Clone, Copy)]
pub struct Operator {
    word: &'static str,
    power: u8,
    rule: Rule,
}

const fn logic(word: &'static str, power: u8) -> Operator {
    Operator { word, power, rule: Rule::Logic }
}

const fn membership(word: &'static str, short: &'static str, check: &'static str) -> Operator {
    // Searching a long string is charged, by the helper.
    let plain = "typeof A===\"string\"&&typeof B===\"string\"&&(B=\"\"+B).length<128";
    Operator { word, power: 9, rule: Rule::Python { helper: "$isIn", check, plain, short } }
}

const fn equality(word: &'static str, short: &'static str, check: &'static str) -> Operator {
    // Comparing long strings is charged, by the helper.
    let plain =
        "typeof A===\"string\"&&typeof B===\"string\"&&B.length<512||typeof A===\"number\"&&typeof B===\"number\"";
    Operator { word, power: 10, rule: Rule::Python { helper: "$equals", check, plain, short } }
}

const fn order(word: &'static str, short: &'static str, check: &'static str) -> Operator {
    let plain = "typeof A===\"number\"&&typeof B===\"number\"";
    Operator { word, power: 10, rule: Rule::Python { helper: "$compare", check, plain, short } }
}

const OPERATORS: &[Operator] = &[
    logic("or", 6),
    logic("and", 7),
    logic("not", 8),
    membership("in", "B.includes(A)", "===true"),
    membership("not in", "!B.includes(A)", "===false"),
    Operator { word: "is", power: 10, rule: Rule::Identity("===") },
    Operator { word: "is not", power: 10, rule: Rule::Identity("!==") },
    equality("==", "A===B", "===true"),
    equality("!=", "A!==B", "===false"),
    order("<", "A<B", "<0"),
    order("<=", "A<=B", "<=0"),
    order(">", "A>B", ">0"),
    order(">=", "A>=B", ">=0"),
];

pub enum Condition {
    Value(Expression),
    Not(Box<Condition>),
    Binary(Operator, Box<[Condition; 2]>),
}

struct Words<'w, 'p, 's> {
    parser: &'p mut Parser<'s>,
    rest: &'w [&'s str],
}

impl Words<'_, '_, '_> {
    /// The operator that comes next, and its number of words.
    fn operator(&self) -> Option<(Operator, usize)> {
        let (word, length) = match self.rest {
            ["is", "not", ..] => ("is not", 2),
            ["not", "in", ..] => ("not in", 2),
            words => (*words.first()?, 1),
        };
        OPERATORS.iter().find(|operator| operator.word == word).map(|&operator| (operator, length))
    }

    /// Takes the operators that bind tighter than `power`. Gives the height of the tree too.
    fn condition(&mut self, power: u8, depth: usize) -> Parsed<(Condition, usize)> {
        self.parser.check_nesting(depth)?;
        let (mut left, mut height) = match (self.operator(), self.rest) {
            (_, []) => return Err(SyntaxError::new("The condition ends where a value is expected.")),
            (Some((Operator { word: "not", power, .. }, _)), [_, rest @ ..]) => {
                self.rest = rest;
                let (operand, height) = self.condition(power, depth + 1)?;
                (Condition::Not(Box::new(operand)), height + 1)
            }
            (Some((Operator { word, .. }, _)), _) => {
                return Err(SyntaxError::new(format!("'{word}' stands where a value is expected.")));
            }
            (None, [word, rest @ ..]) => {
                self.rest = rest;
                (Condition::Value(self.parser.tested_expression(word)?), 0)
            }
        };
        while let Some((operator, length)) = self.operator().filter(|(next, _)| next.power > power) {
            if operator.word == "not" {
                return Err(SyntaxError::new("'not' cannot stand between two values."));
            }
            self.rest = &self.rest[length..];
            let (right, right_height) = self.condition(operator.power, depth + 1)?;
            height = height.max(right_height) + 1;
            self.parser.check_nesting(depth + height)?;
            left = Condition::Binary(operator, Box::new([left, right]));
        }
        Ok((left, height))
    }
}

impl Condition {
    pub fn parse<'s>(parser: &mut Parser<'s>, words: &[&'s str]) -> Parsed<Self> {
        let mut words = Words { parser, rest: words };
        let (condition, _) = words.condition(0, 0)?;
        let Some(word) = words.rest.first() else { return Ok(condition) };
        let hint = match *word {
            "=" | "===" => " Did you mean '=='?",
            "!==" | "<>" => " Did you mean '!='?",
            "&&" => " Did you mean 'and'?",
            "||" => " Did you mean 'or'?",
            _ => "",
        };
        Err(SyntaxError::new(format!("Expected an operator or the end of the condition, not '{word}'.{hint}")))
    }

    /// The condition's truth, if the compiler knows it.
    pub fn known(&self, c: &Compiler) -> Option<bool> {
        match self {
            Condition::Value(value) => c.known_text(value).map(|text| !text.is_empty()).or_else(|| c.known_slot(value)),
            Condition::Not(operand) => operand.known(c).map(|truth| !truth),
            Condition::Binary(Operator { word: word @ ("==" | "!="), .. }, operands) => {
                let [Condition::Value(left), Condition::Value(right)] = &**operands else { return None };
                let is_short = |text: &String| text.len() < 512;
                Some((c.known_text(left).filter(is_short)? == c.known_text(right).filter(is_short)?) == (*word == "=="))
            }
            Condition::Binary(..) => None,
        }
    }

    /// Gives a JS expression for the condition's truth, to be used at once.
    pub fn compile(&self, c: &mut Compiler) -> String {
        match self {
            Condition::Value(value) if value.filters.iter().any(|used| matches!(used.arg, Some(Operand::Path(_)))) => {
                let result = c.var();
                c.branch("try", |c| {
                    let test = self.test(c);
                    js!(c, "{result}={test};");
                });
                js!(c, "catch(e){{$passMissing(e);{result}=false}}");
                result.to_string()
            }
            _ => self.test(c),
        }
    }

    fn test(&self, c: &mut Compiler) -> String {
        let Condition::Value(value) = self else { return self.test_value(c) };
        c.slot_is_given(value, |c| self.test_value(c)).unwrap_or_else(|| self.test_value(c))
    }

    fn test_value(&self, c: &mut Compiler) -> String {
        match self {
            Condition::Value(tested) => {
                let value = c.examined_expression(tested, Missing::Tested);
                c.truth_of(tested, value)
            }
            _ => self.value(c, false).to_string(),
        }
    }

    /// As in Django, an operator is false if anything in it fails.
    fn value(&self, c: &mut Compiler, keeps_identity: bool) -> Var {
        match self {
            Condition::Value(value) if keeps_identity => return c.expression(value, Missing::Tested),
            Condition::Value(value) => return c.plain_expression(value, Missing::Tested),
            _ => {}
        }
        let result = c.var();
        c.branch("try", |c| match self {
            Condition::Value(_) => {}
            Condition::Not(operand) => {
                let test = operand.test(c);
                js!(c, "{result}=!{test};");
            }
            Condition::Binary(Operator { word, rule: Rule::Logic, .. }, operands) => {
                let left = operands[0].test(c);
                js!(c, "if({}({result}={left})){{", if *word == "or" { "!" } else { "" });
                let right = operands[1].test(c);
                js!(c, "{result}={right}}}");
            }
            Condition::Binary(Operator { rule: Rule::Identity(symbol), .. }, operands) => {
                let [left, right] = operands.each_ref().map(|operand| operand.value(c, true));
                js!(c, "{result}={left}{symbol}{right};");
            }
            Condition::Binary(Operator { rule: Rule::Python { helper, check, plain, short }, .. }, operands) => {
                let [left, right] = operands.each_ref().map(|operand| operand.value(c, false));
                if c.inlines() {
                    let fill = |code: &str| code.replace('A', &left.to_string()).replace('B', &right.to_string());
                    js!(c, "if({}){result}={};else", fill(plain), fill(short));
                }
                js!(c, "{{{result}=$operate(r,{helper},{left},{right});");
                c.settle(result);
                js!(c, "{result}={result}{check}}}");
            }
        });
        js!(c, "catch(e){{$passFailure(e);{result}=false}}");
        result
    }
}
