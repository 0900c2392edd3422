//! From a tree to a reader (JS source) and a program.
//!
//! In a reader, `r` is the render, `s` its scope and `d` its data; `w` is the writer, `T` its tape, `p` the next word
//! and `x` the joined values; `at` is the current place; `v0`, `v1`… hold values, and `t` one that is used at once.
//! `o` is the last object that was found to lack a key and to be neither a Map nor a promise.
//! `""+value` tells V8 that a value is a string, so that reading its length needs no inline cache.
//! A name that starts with `$` is a helper from `ts/runtime/helpers`.

mod calls;
mod capture;
mod code;
mod components;
mod expression;
mod front_end;
mod inheritance;
mod loan;
mod lookup;
mod output;
mod scene;
mod scope;
mod share;
mod shortcuts;
mod split;
mod truth;
mod user_code;

use std::{collections::HashMap, mem, ops::Range, rc::Rc};

pub use calls::Variables;
pub(crate) use code::js;
pub use code::{List, Object, Quoted, Var};
pub use components::{Argument, DEFAULT_SLOT, Fill, arguments_code, fills_code};
pub use expression::Missing;
pub use front_end::FrontEnd;
pub use scope::Loop;

use crate::{
    library::Options,
    render::{
        Program,
        program::{Place, Step},
    },
    syntax::{Body, Node, NodeKind, Question, Span, Template},
};

/// In characters of JS. V8 optimises no function much longer than this.
const LONGEST_READER: usize = 60_000;
const FEWEST_NODES_SPLIT: usize = 4;
/// Past this length in all, code is compact again, which bounds V8's work on a huge template.
const LONGEST_INLINED_UNIT: usize = 3_000_000;

/// An empty reader takes V8 as long to compile as this much code.
const READER_SIZE: usize = 700;

/// A template that an include has been seen to load.
#[derive(Clone, Debug)]
pub struct Sighting {
    /// The value of the include's expression.
    pub name: String,
    /// An index into `Plan::templates`.
    pub template: usize,
    pub partial: Option<usize>,
}

/// A template that an `extends` has been seen to load.
#[derive(Clone, Debug)]
pub struct Parent {
    /// The template that the render or the include started with.
    pub last_child: usize,
    /// The parent that holds the `extends`, as an index into `Known::parents`, unless `last_child` does.
    pub child: Option<usize>,
    pub name: String,
    pub template: usize,
}

/// What the engine has found out since the templates were parsed.
#[derive(Default)]
pub struct Known {
    /// Only the main reader is wanted, and it will not serve as a parent. So its blocks can be inlined.
    pub is_entry: bool,
    pub parents: Vec<Parent>,
    /// See `Parser::ask`.
    pub answers: HashMap<Question, Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Sync,
    /// Readers are generators that yield what must be awaited.
    Async,
    /// As `Async`, but all earlier text is out before each wait, and readers also yield when a chunk is ready.
    Stream,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    /// One template alone, in short code that calls helpers. V8 compiles it quickly.
    Compact,
    /// The same short code, with other templates and the engine's answers in place.
    Lean,
    /// As `Lean`, but the common cases of the helpers are written out too.
    Inlined,
}

/// What to compile, and how.
pub struct Plan {
    /// The template itself, then those that it may inline.
    pub templates: Vec<Rc<Template>>,
    /// By template and site.
    pub sightings: HashMap<(usize, usize), Vec<Sighting>>,
    pub known: Known,
    pub mode: Mode,
    pub tier: Tier,
}

pub struct Compiled {
    /// The body of a function of `U` (the program's owner), `L` (the templates), `F` (the JS filters and tags) and
    /// `helpers`. It returns the readers.
    pub code: String,
    pub helpers: Vec<String>,
    pub program: Program,
    /// The most levels that inlined templates add to the render's depth, with no check of its limit.
    pub depth: usize,
}

/// The state of the reader that is being written.
#[derive(Default)]
struct Reader {
    js: String,
    /// Where in `js` the place was last set.
    last_mark: Range<usize>,
    live_vars: u32,
    most_vars: u32,
    /// Static text that no step holds yet.
    pending_text: String,
    /// The last step of each way here, while text may still be added to their ends.
    open_steps: Vec<usize>,
    /// The most words that can have been written since the tape's room was checked.
    unchecked_words: usize,
    /// In a stream: the bytes of static text since the last check that they caused.
    unchecked_text: usize,
    choices: Vec<output::Exits>,
    /// Under `debug`: how many bindings the innermost scene shows.
    scene_bindings: Option<usize>,
}

pub struct Compiler<'p> {
    plan: &'p Plan,
    /// The template that the current nodes come from.
    current: usize,
    place: usize,
    /// The place of the call that is being inlined.
    caller: Option<usize>,
    places: Vec<Place>,
    steps: Vec<Step>,
    constants: HashMap<String, usize>,
    code_size: usize,
    reader: Reader,
    /// The length of the readers that are already written.
    finished_length: usize,
    names: scope::Names,
    /// The quoted strings that some locals hold, until they are bound to names.
    quoted_values: HashMap<u32, String>,
    inlined: calls::Inlined,
    totals: calls::Totals,
    sharing: share::Sharing,
    /// How many bodies are being compiled.
    nesting: usize,
    /// How many tags around this place have changed the render's settings.
    settings_changes: usize,
    /// One of them has changed the language.
    is_in_other_language: bool,
}

/// Fails, with the place that it had reached, if the code grows past `Options::max_code_size`.
pub fn compile(plan: &Plan) -> Result<Compiled, Span> {
    let template = &*plan.templates[0];
    let mut c = Compiler {
        plan,
        current: 0,
        place: 0,
        caller: None,
        places: vec![Place { template: 0, span: Span::default(), caller: None }],
        // Step 0 marks an operand.
        steps: vec![Step::default()],
        constants: HashMap::new(),
        code_size: 0,
        reader: Reader::default(),
        finished_length: 0,
        names: scope::Names::default(),
        quoted_values: HashMap::new(),
        inlined: calls::Inlined::default(),
        totals: calls::Totals::default(),
        sharing: share::Sharing::default(),
        nesting: 0,
        settings_changes: 0,
        is_in_other_language: false,
    };
    let readers = match &template.contents.front_end {
        Some(front_end) => front_end.readers(&mut c),
        None => django_readers(&mut c, template),
    };
    if c.is_too_large() {
        return Err(c.places.iter().rfind(|place| place.template == 0).map_or(Span::default(), |place| place.span));
    }
    let code = format!("\"use strict\";const P=U.id{};\nreturn{readers}", c.declarations());
    let mut program = Program::new(c.steps, c.places, plan.templates.clone());
    if let Some(front_end) = &template.contents.front_end {
        program.spelling = front_end.spelling();
    }
    Ok(Compiled { helpers: code::helpers_in(&code), code, program, depth: c.totals.deepest })
}

fn django_readers(c: &mut Compiler, template: &Template) -> String {
    let contents = &template.contents;
    if c.plan.known.is_entry {
        c.inlined.heritage = Some(inheritance::Heritage::of(0));
        return format!("{{main:{}}}", c.body_reader(&template.body, true));
    }
    let main = c.body_reader(&template.body, true);
    let blocks = List::of(contents.blocks.iter().map(|block| c.body_reader(&block.body, true)));
    let partials = List::of(contents.partials.iter().map(|partial| c.body_reader(&partial.body, false)));
    let parts = List::of(contents.parts.iter().map(|part| c.body_reader(part, false)));
    let expressions = List::of(template.expressions.borrow().iter().map(|(expression, span)| {
        c.reader("r,lenient", |c| {
            c.mark(*span);
            js!(c, "if(lenient){{");
            let value = c.expression(expression, Missing::Tested);
            js!(c, "return {value}}}");
            let value = c.expression(expression, Missing::Invalid);
            js!(c, "return {value};");
        })
    }));
    format!("{{main:{main},blocks:{blocks},partials:{partials},parts:{parts},expressions:{expressions}}}")
}

impl<'p> Compiler<'p> {
    pub fn template(&self) -> &'p Template {
        &self.plan.templates[self.current]
    }

    pub fn options(&self) -> &'p Options {
        &self.template().environment.options
    }

    pub fn suspends(&self) -> bool {
        self.plan.mode != Mode::Sync
    }

    pub fn streams(&self) -> bool {
        self.plan.mode == Mode::Stream
    }

    /// Whether to write in place what is known of other templates and of the engine.
    pub fn inlines(&self) -> bool {
        let has_room = self.reader.js.len() < LONGEST_READER && self.finished_length < LONGEST_INLINED_UNIT;
        self.plan.tier != Tier::Compact && has_room
    }

    /// Whether to write a helper's common cases in place.
    pub fn expands(&self) -> bool {
        self.plan.tier == Tier::Inlined && self.inlines()
    }

    /// What a body sets is seen by nothing after it if it `has_layer`. Otherwise it sets names for its caller.
    fn body_reader(&mut self, body: &Body, has_layer: bool) -> String {
        self.reader("r", |c| {
            c.select_program();
            c.charge_entry(&body.effects);
            c.inlined.bodies.push(body);
            if has_layer {
                c.with_names(&[], &body.effects, |c| c.body(body));
            } else {
                c.body(body);
            }
            c.inlined.bodies.pop();
            c.hand_over();
        })
    }

    fn reader(&mut self, parameters: &str, write: impl FnOnce(&mut Self)) -> String {
        let (outer, place) = (mem::take(&mut self.reader), mem::take(&mut self.place));
        write(self);
        let written = mem::replace(&mut self.reader, outer);
        self.place = place;
        self.function(parameters, written, 0)
    }

    /// The locals below `first_own` are not declared.
    fn function(&mut self, parameters: &str, Reader { js, most_vars, .. }: Reader, first_own: u32) -> String {
        self.finished_length += js.len();
        self.code_size += READER_SIZE;
        let star = if self.suspends() { "*" } else { "" };
        let vars: String = (first_own..most_vars).map(|index| format!(",{}", Var(index))).collect();
        // The parentheses make V8 compile the function at once, where it would otherwise parse it twice.
        format!(
            "\n(function{star}({parameters}){{let w=r.writer,T=w.tape,p=w.end,x=\"\"+w.text,s=r.scope,d=s.data,at=0,t,o{vars};\
             try{{{js}\n}}catch(e){{throw $placed(e,U,at)}}}})"
        )
    }

    /// The engine's answer to a question, if it has given one.
    pub fn answer(&self, question: &[String]) -> Option<&'p [String]> {
        self.plan.known.answers.get(question).map(Vec::as_slice).filter(|_| self.inlines())
    }

    /// Like `answer`, for one that depends on the language.
    pub fn translation(&self, question: &[String]) -> Option<&'p [String]> {
        self.answer(question).filter(|_| !self.is_in_other_language)
    }

    /// Runs `write` with the render's settings replaced by a JS expression that may name another language.
    pub fn with_language(&mut self, changed: impl std::fmt::Display, write: impl FnOnce(&mut Self)) {
        let outer = mem::replace(&mut self.is_in_other_language, true);
        self.with_settings(changed, write);
        self.is_in_other_language = outer;
    }

    /// Says where in the source the next code comes from.
    pub fn mark(&mut self, span: Span) {
        self.places.push(Place { template: self.current, span, caller: self.caller });
        self.return_to(self.places.len() - 1);
    }

    fn return_to(&mut self, place: usize) {
        self.place = place;
        let Reader { js, last_mark, .. } = &mut self.reader;
        // No code ran at the place before.
        if last_mark.end == js.len() {
            js.truncate(last_mark.start);
        }
        let start = js.len();
        js!(self, "\nat={place};");
        self.reader.last_mark = start..self.reader.js.len();
    }

    /// Compiles nodes that run exactly once when this code is reached.
    pub fn body(&mut self, body: &Body) {
        self.in_scene(|c| c.split_body(body));
    }

    fn split_body(&mut self, body: &Body) {
        let place = self.place;
        self.nesting += 1;
        let mut rest = self.nodes(&body.nodes, body.effects.nodes >= FEWEST_NODES_SPLIT);
        while !rest.is_empty() {
            self.place = place;
            self.split_off(|c| rest = c.nodes(rest, true));
            self.place = usize::MAX;
        }
        self.nesting -= 1;
        if self.place != place {
            self.return_to(place);
        }
    }

    /// Gives the nodes that are left when the reader is full.
    fn nodes<'n>(&mut self, mut nodes: &'n [Node], may_split: bool) -> &'n [Node] {
        while !(may_split && nodes.len() >= FEWEST_NODES_SPLIT && self.is_due_to_split())
            && let Some(node) = nodes.split_off_first()
        {
            if self.is_too_large() {
                return &[];
            }
            let live_vars = self.reader.live_vars;
            match &node.kind {
                NodeKind::Text => self.text(&self.template().source[node.span.start..node.span.end]),
                NodeKind::Output(expression) => {
                    self.mark(node.span);
                    self.output_expression(expression);
                }
                NodeKind::Tag(tag) => {
                    self.mark(node.span);
                    tag(self);
                }
            }
            self.reader.live_vars = live_vars;
            self.check_room_if_due();
        }
        nodes
    }
}
