//! Compiled templates, in one bounded store for each thread. Nothing here belongs to a JS object, so nothing waits for
//! a finalizer, which a long synchronous loop would never let run. What was evicted is asked for again.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;
use minijinja::syntax::SyntaxConfig;
use minijinja::value::{Rest, ValueOrKwargs};
use minijinja::{AutoEscape, Error, TemplateSource, UndefinedBehavior, Value};

use crate::session::{self, Limits};
use crate::wire::Request;
use crate::{python, source};

pub struct Environment {
    pub jinja: minijinja::Environment<'static>,
    pub limits: Limits,
}

thread_local! {
    static OPEN: RefCell<HashMap<u32, Rc<Environment>>> = RefCell::default();
    /// Roughly the bytes that `OPEN` holds.
    static WEIGHT: Cell<usize> = const { Cell::new(0) };
}

const MAX_WEIGHT: usize = 64 << 20;
const ENVIRONMENT_WEIGHT: usize = 32 << 10;
const TEMPLATE_WEIGHT: usize = 8 << 10;
const WEIGHT_PER_BYTE: usize = 4;

pub fn open(id: u32) -> Result<Rc<Environment>, Error> {
    if WEIGHT.get() > MAX_WEIGHT {
        OPEN.take();
        WEIGHT.set(0);
    }
    if let Some(environment) = OPEN.with_borrow(|open| open.get(&id).cloned()) {
        return Ok(environment);
    }
    let environment = Rc::new(build(&Options(session::ask(Request::Options, &[])?))?);
    WEIGHT.set(WEIGHT.get() + ENVIRONMENT_WEIGHT);
    OPEN.with_borrow_mut(|open| open.insert(id, environment.clone()));
    Ok(environment)
}

/// The number of the source that a name has now. An edit gives it a new one.
fn locate(name: &str) -> Result<Option<i64>, Error> {
    Ok(session::ask_by_name(Request::Locate, 0, name)?.as_i64())
}

pub fn source_of(name: &str) -> Result<Option<(i64, String)>, Error> {
    let Some(number) = locate(name)? else { return Ok(None) };
    Ok(Some((number, session::ask_by_name(Request::Source, 0, name)?.to_string())))
}

fn load(name: &str, syntax: &SyntaxConfig, known: &source::Known) -> Result<Option<TemplateSource>, Error> {
    let Some((number, text)) = source_of(name)? else { return Ok(None) };
    let adapted = source::adapt(&text, syntax, Some(known)).map_err(|error| error.within(name))?;
    WEIGHT.set(WEIGHT.get() + TEMPLATE_WEIGHT + WEIGHT_PER_BYTE * text.len());
    let name = name.to_owned();
    let is_current = move || locate(&name).is_ok_and(|current| current == Some(number));
    Ok(Some(TemplateSource::new(adapted.text).with_uptodate_check(is_current)))
}

struct Options(Value);

impl Options {
    fn get(&self, name: &str) -> Value {
        self.0.get_attr(name).unwrap_or_default()
    }

    fn text(&self, name: &str) -> String {
        self.get(name).to_string()
    }

    fn syntax(&self) -> Result<SyntaxConfig, Error> {
        let mut syntax = SyntaxConfig::builder();
        syntax
            .block_delimiters(self.text("blockStartString"), self.text("blockEndString"))
            .variable_delimiters(self.text("variableStartString"), self.text("variableEndString"))
            .comment_delimiters(self.text("commentStartString"), self.text("commentEndString"))
            .line_statement_prefix(self.text("lineStatementPrefix"))
            .line_comment_prefix(self.text("lineCommentPrefix"))
            .trim_blocks(self.get("trimBlocks").is_true())
            .lstrip_blocks(self.get("lstripBlocks").is_true())
            .keep_trailing_newline(self.get("keepTrailingNewline").is_true());
        syntax.build()
    }

    /// The JS filters or tests, each with the function that calls it.
    fn callbacks(&self, table: &'static str) -> Result<impl Iterator<Item = (String, impl Callback)>, Error> {
        Ok(self.get(table).try_iter()?.enumerate().map(move |(index, name)| {
            let number = index as u32 * 2 + u32::from(table == "tests");
            let call =
                move |args: Rest<ValueOrKwargs>| session::ask_about(Request::Callback, number, &args.into_values());
            (name.to_string(), call)
        }))
    }
}

trait Callback: Fn(Rest<ValueOrKwargs>) -> Result<Value, Error> + Send + Sync + 'static {}
impl<F: Fn(Rest<ValueOrKwargs>) -> Result<Value, Error> + Send + Sync + 'static> Callback for F {}

/// The syntax of the environment whose call is in progress.
pub fn syntax() -> Result<SyntaxConfig, Error> {
    Options(session::ask(Request::Options, &[])?).syntax()
}

fn build(options: &Options) -> Result<Environment, Error> {
    let mut jinja = python::environment();
    let syntax = options.syntax()?;
    jinja.set_syntax(syntax.clone());
    // Only then does an error say which expression was undefined.
    jinja.set_debug(true);
    jinja.set_undefined_behavior(match options.text("undefined").as_str() {
        "chainable" => UndefinedBehavior::Chainable,
        "semi-strict" => UndefinedBehavior::SemiStrict,
        "strict" => UndefinedBehavior::Strict,
        _ => UndefinedBehavior::Lenient,
    });
    // With a custom kind, MiniJinja's own filters escape through our formatter.
    let escape = if options.get("autoescape").is_true() { AutoEscape::Custom("html".into()) } else { AutoEscape::None };
    jinja.set_auto_escape_callback(move |_| escape.clone());
    let steps = u64::try_from(options.get("steps"))?;
    jinja.set_fuel(Some(steps));
    jinja.set_recursion_limit(usize::try_from(options.get("depth"))?);

    let mut known = source::Known::built_in();
    for (name, call) in options.callbacks("filters")? {
        known.filters.push(name.clone());
        jinja.add_filter(name, call);
    }
    for (name, call) in options.callbacks("tests")? {
        known.tests.push(name.clone());
        jinja.add_test(name, call);
    }
    jinja.set_loader(move |name| load(name, &syntax, &known));
    Ok(Environment { jinja, limits: Limits { steps, output_size: usize::try_from(options.get("outputSize"))? } })
}
