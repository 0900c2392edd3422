use super::{
    arguments::{Arguments, words_of},
    prelude::*,
};
use crate::{compile::Object, syntax::words::split_keyword};

/// What reversing a URL costs.
const STEPS: usize = 8;

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words = words_of(token);
    let [route, rest @ ..] = &words[..] else {
        return Err(SyntaxError::usage("url \"route\" [arguments…] [as name]"));
    };
    let route = parser.expression(route)?;
    let (rest, target) = split_target(rest);
    let mut arguments = Arguments::default();
    for word in rest {
        match split_keyword(word) {
            Some((name, value)) => arguments.keywords.push((name.to_owned(), parser.expression(value)?)),
            None => arguments.positional.push(parser.expression(word)?),
        }
    }
    if let Some(name) = route.as_text() {
        describe(parser, name, &arguments, target.is_some());
    }
    let target = target.map(|name| parser.target(name));
    let count = arguments.positional.len().to_string();
    let question = route
        .as_text()
        .map(|name| parser.ask(&["route", name, &count].into_iter().chain(arguments.names()).collect::<Vec<_>>()));
    compiled(move |c| {
        let (positional, named) = arguments.compile(c);
        c.charge_later(STEPS);
        let reverse = |c: &mut Compiler| {
            let url = c.plain_expression(&route, Missing::Invalid);
            let (positional, keywords) = (List::of(&positional), Object::of(arguments.names().zip(&named)));
            js!(c, "{url}=$url(r,{url},{positional},{keywords},{});", target.is_some());
            url
        };
        let answer = question.as_ref().and_then(|question| c.answer(question));
        let values = if named.is_empty() { &positional } else { &named };
        match (answer.and_then(|answer| Route::read(answer, values)), &target) {
            (Some(known), None) if known.parameters.is_empty() => known.output(c),
            (Some(known), None) => c.either(
                known.test(),
                |c| known.output(c),
                |c| {
                    let url = reverse(c);
                    c.output_string(url);
                },
            ),
            (Some(known), Some(name)) => {
                let url = c.var();
                js!(c, "if({}){url}={};else{{", known.test(), known.joined());
                let reversed = reverse(c);
                js!(c, "{url}={reversed}}}");
                c.set(name, url);
            }
            (None, _) => {
                let url = reverse(c);
                deliver(c, url, target.as_deref());
            }
        }
    })
}

/// The route that the engine tries first for a tag's arguments.
struct Route<'a> {
    /// The renderer would write an integer with separators.
    groups_digits: bool,
    start: &'a str,
    /// A value, its converter, and the text after it.
    parameters: Vec<(Var, &'a str, &'a str)>,
}

impl<'a> Route<'a> {
    fn read(answer: &'a [String], values: &[Var]) -> Option<Self> {
        let [digits, start, parameters @ ..] = answer else { return None };
        let parameter = |[index, converter, after]: &'a [String; 3]| {
            Some((*values.get(index.parse::<usize>().ok()?)?, converter.as_str(), after.as_str()))
        };
        let parameters = parameters.as_chunks().0.iter().map(parameter).collect::<Option<Vec<_>>>()?;
        // Whether `&` and `'` are escaped is known only in the render.
        let is_plain = answer.iter().all(|text| !text.contains(['&', '\'']));
        (is_plain && !start.starts_with("//")).then_some(Self { groups_digits: digits == "grouped", start, parameters })
    }

    /// A JS test of whether each value fits, and needs no quoting.
    fn test(&self) -> String {
        let fits = |&(value, converter, _): &(Var, &str, &str)| {
            let text = format!("typeof {value}===\"string\"&&$fitsUnquoted({value},{})", Quoted(converter));
            match converter {
                "uuid" => text,
                _ => format!("(typeof {value}===\"number\"?({value}|0)==={value}&&{value}>=0:{text})"),
            }
        };
        self.parameters.iter().map(fits).reduce(|a, b| format!("{a}&&{b}")).unwrap_or("true".into())
    }

    fn joined(&self) -> String {
        let rest: String =
            self.parameters.iter().map(|(value, _, after)| format!("+{value}+{}", Quoted(after))).collect();
        format!("{}{rest}", Quoted(self.start))
    }

    fn output(&self, c: &mut Compiler) {
        c.text(self.start);
        for &(value, _, after) in &self.parameters {
            if self.groups_digits {
                c.output_markup(value);
            } else {
                c.output_primitive(value);
            }
            c.text(after);
        }
    }
}

fn describe(parser: &mut Parser, route: &str, arguments: &Arguments, may_be_absent: bool) {
    if parser.contents.outline.is_none() {
        return;
    }
    parser.record(Event::Route, &[route]);
    let positional = arguments.positional.iter().map(|value| ("", value));
    for (keyword, value) in positional.chain(arguments.keywords.iter().map(|(name, value)| (name.as_str(), value))) {
        let text = value.as_constant();
        parser.record(Event::RouteArgument, &[&[keyword], text.as_deref().as_slice()].concat());
    }
    if may_be_absent {
        parser.record(Event::MayBeAbsent, &[]);
    }
}
