//! The commonest ways to format a value for printing. With constant arguments, the renderer does them from the tape.

use std::fmt::Write;

use super::{filters::built_in, lookup::required, small_integer};
use crate::{
    compile::js,
    filters::{Arity, Call, Filter, FilterResult, Made},
    format::names::{MONTHS, WEEKDAYS},
    jinja::{
        jinja2::{Escaping, Gen, Undefined},
        syntax::{Applied, Arguments, Binary, Expr, ExprKind, Literal},
    },
    render::program::Argument,
    syntax,
    value::Value,
};

static TRUNCATE: Filter = Filter::text("jinja2.truncate", Arity::Required, truncate);
static FIXED: Filter = Filter::value("jinja2.fixed", Arity::Required, fixed);
static STRFTIME: Filter = Filter::value("jinja2.strftime", Arity::Required, strftime);

/// Those that `strftime` knows, each also with `-`. The helper of the same name knows the rest.
const CODES: &str = "YymdHIMSaAbBp";
/// The length of the numbers at the start of `truncate`'s argument.
const FIELD: usize = 6;
const MOST_QUICK_PLACES: usize = 9;

fn text_argument<'a>(call: &Call<'a>) -> &'a str {
    call.arg.and_then(Value::as_str).unwrap_or_default()
}

/// The argument has the longest text that stays whole, how much of a longer one is kept, `c` if words are cut, and the end.
fn truncate(text: &str, call: &Call, out: &mut String) -> FilterResult {
    let argument = text_argument(call);
    let number =
        |at: usize| argument.bytes().skip(at).take(FIELD).fold(0, |sum, digit| sum * 10 + usize::from(digit & 15));
    let offset = |count: usize| match text.as_bytes().get(..=count) {
        Some(start) if start.is_ascii() => Some(count),
        Some(_) => text.char_indices().nth(count).map(|(offset, _)| offset),
        None => None,
    };
    let Some(kept) = offset(number(0)).and_then(|_| offset(number(FIELD))) else { return Ok(Made::Same) };
    let (start, rest) = (&text[..kept], argument.get(2 * FIELD..).unwrap_or_default());
    out.push_str(if rest.starts_with('c') { start } else { start.rsplit_once(' ').map_or(start, |(words, _)| words) });
    out.push_str(rest.get(1..).unwrap_or_default());
    Ok(Made::Text)
}

/// `'%.2f' % value`. The argument is the number of places, as one character from `0` on.
fn fixed(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    let places = text_argument(call).bytes().next().map_or(0, |digit| usize::from(digit - b'0'));
    let number = match *value {
        Value::Int(number) => number as f64,
        Value::Float(number) => number,
        _ => return Ok(Made::Same),
    };
    let scale = 10_u64.pow(places.min(MOST_QUICK_PLACES) as u32);
    let scaled = number.abs() * scale as f64;
    let whole = scaled as u64;
    let rest = scaled - whole as f64;
    // The product is off by less than a millionth, which matters only next to a half.
    if places <= MOST_QUICK_PLACES && scaled < 4e9 && (rest - 0.5).abs() > 1e-5 {
        let rounded = whole + u64::from(rest > 0.5);
        if number.is_sign_negative() {
            out.push('-');
        }
        let mut digits = itoa::Buffer::new();
        out.push_str(digits.format(rounded / scale));
        if places > 0 {
            out.push('.');
            out.push_str(&digits.format(scale + rounded % scale)[1..]);
        }
    } else if number.is_nan() {
        out.push_str("nan");
    } else {
        _ = write!(out, "{number:.places$}");
    }
    Ok(Made::Text)
}

fn strftime(value: &Value, call: &Call, out: &mut String) -> FilterResult {
    let Value::Aware { moment, .. } = value else { return Ok(Made::Same) };
    let mut rest = text_argument(call).chars();
    while let Some(next) = rest.next() {
        if next != '%' {
            out.push(next);
            continue;
        }
        let is_padded = !rest.as_str().starts_with('-');
        let code = rest.nth(usize::from(!is_padded)).unwrap_or('%');
        let name = |names: &[&'static str], index: i8| {
            &names[index as usize][..if code.is_lowercase() { 3 } else { names[index as usize].len() }]
        };
        let number = match code {
            'Y' => moment.year(),
            'y' => moment.year() % 100,
            'm' => moment.month().into(),
            'd' => moment.day().into(),
            'H' => moment.hour().into(),
            'I' => ((moment.hour() + 11) % 12 + 1).into(),
            'M' => moment.minute().into(),
            'S' => moment.second().into(),
            _ => {
                _ = out.write_str(match code {
                    'a' | 'A' => name(&WEEKDAYS, moment.weekday().to_monday_zero_offset()),
                    'b' | 'B' => name(&MONTHS, moment.month() - 1),
                    _ => ["AM", "PM"][usize::from(moment.hour() >= 12)],
                });
                continue;
            }
        };
        if is_padded && number < 10 {
            out.push('0');
        }
        out.push_str(itoa::Buffer::new().format(number));
    }
    Ok(Made::Text)
}

fn constant(text: String) -> Argument {
    Argument::Constant(syntax::Literal::Text(text))
}

/// Prints `expr` from the tape, if it is one of these forms.
pub fn ride(g: &mut Gen, expr: &Expr) -> bool {
    // The renderer escapes what a filter makes.
    let escapes = matches!(g.state.position.escaping, Escaping::Known(true));
    let ridden = match &expr.kind {
        _ if !g.c.inlines() || g.c.options().debug => None,
        ExprKind::Binary(Binary::Remainder, pattern, value) => fixed_point(g, pattern, value, "$remainder"),
        ExprKind::Filter(input, filter) => match built_in(g, filter) {
            Some(("format", [value])) => fixed_point(g, input, value, "$formatOne"),
            Some(("truncate", arguments)) if escapes => truncated(g, input, filter, arguments),
            _ => None,
        },
        ExprKind::Call(callee, arguments) if escapes => dated(g, callee, arguments),
        _ => None,
    };
    ridden.is_some()
}

/// `'%.2f'|format(value)`, or the same with `%`. `general` is the helper for what is not a number.
fn fixed_point(g: &mut Gen, pattern: &Expr, value: &Expr, general: &str) -> Option<()> {
    let places = pattern.as_text()?.strip_prefix("%.")?.strip_suffix('f')?.parse::<u8>().ok().filter(|&n| n <= 20)?;
    let value = required(g, value, Undefined::Chainable);
    // What the format makes of a value reads back as a number that it writes in the same way.
    js!(g, "if(typeof {value}!==\"number\")");
    js!(g, "{value}=$floatOf({general}(\"%.{places}f\",{value}));");
    g.c.output_through(value, &FIXED, constant(char::from(b'0' + places).into()));
    Some(())
}

fn truncated(g: &mut Gen, input: &Expr, filter: &Applied, arguments: &[Expr]) -> Option<()> {
    let size = |at: usize, usual: usize| match arguments.get(at) {
        Some(given) => small_integer(given).filter(|size| (0..100_000).contains(size)).map(|size| size as usize),
        None => Some(usual),
    };
    let cuts_words = match arguments.get(1).map(|given| &given.kind) {
        None => false,
        Some(ExprKind::Literal(Literal::Bool(cuts_words))) => *cuts_words,
        Some(_) => return None,
    };
    let (length, end) = (size(0, 255)?, arguments.get(2).map_or(Some("..."), Expr::as_text)?);
    let (longest, kept) =
        (length + size(3, 5)?, length.checked_sub(end.chars().count()).filter(|_| arguments.len() <= 4)?);
    let argument = constant(format!("{longest:0FIELD$}{kept:0FIELD$}{}{end}", if cuts_words { 'c' } else { 'w' }));
    let value = required(g, input, Undefined::Strict);
    g.branch(format!("if(typeof {value}===\"string\")"), |g| g.c.output_through(value, &TRUNCATE, argument));
    g.branch("else", |g| {
        let value = g.apply_linked("$filter", value.to_string(), filter);
        g.print(value);
    });
    Some(())
}

/// `date.strftime('…')`.
fn dated(g: &mut Gen, callee: &Expr, arguments: &Arguments) -> Option<()> {
    let ExprKind::Attribute(owner, name) = &callee.kind else { return None };
    let format = arguments.positional.first()?.as_text().filter(|_| arguments.values().count() == 1)?;
    let is_known = |piece: &str| piece.strip_prefix('-').unwrap_or(piece).starts_with(|code| CODES.contains(code));
    if name.text != "strftime" || !format.split('%').skip(1).all(is_known) {
        return None;
    }
    let value = super::lookup::owner_of(g, owner);
    g.branch(format!("if($isPlainDate({value}))"), |g| g.c.output_through(value, &STRFTIME, constant(format.into())));
    g.branch("else", |g| {
        let method = super::lookup::method_callee(g, callee, value, &name.text);
        let value = g.call_with(&method, arguments, callee);
        g.print(value);
    });
    Some(())
}
