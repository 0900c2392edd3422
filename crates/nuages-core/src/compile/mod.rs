//! From a tree to a reader (JS source) and a program.
//!
//! In a reader, `r` is the render, `s` its scope and `d` its data; `w` is the writer, `T` its tape, `p` the next word
//! and `x` the joined values; `at` is the current place; `v0`, `v1`… hold values, and `t` one that is used at once.
//! `""+value` tells V8 that a value is a string, so that reading its length needs no inline cache.
//! A name that starts with `$` is a helper from `ts/runtime/helpers`.

mod calls;
mod code;
mod expression;
mod front_end;
mod lookup;
mod output;
mod scope;

use std::{collections::HashMap, mem, rc::Rc};

pub(crate) use code::js;
pub use code::{List, Quoted, Var};
pub use expression::Missing;
pub use front_end::FrontEnd;
pub use scope::Loop;

use crate::{
    library::Options,
    render::{
        Program,
        program::{Place, Step},
    },
    syntax::{Body, Node, NodeKind, Span, Template},
};

/// In characters of JS. V8 optimises no function much longer than this.
const LONGEST_READER: usize = 60_000;
/// Past this length, the rest of a long body goes into further readers.
const SPLIT_AT: usize = 16_000;
const FEWEST_NODES_SPLIT: usize = 32;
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Sync,
    /// Readers are generators that yield what must be awaited.
    Async,
    /// As `Async`, but all earlier text is out before each wait, and readers also yield when a chunk is ready.
    Stream,
}

/// What to compile, and how.
pub struct Plan {
    /// The template itself, then those that it may inline.
    pub templates: Vec<Rc<Template>>,
    /// By template and site.
    pub sightings: HashMap<(usize, usize), Vec<Sighting>>,
    pub mode: Mode,
    /// Common cases are written out in place. Without this the code is shorter, and so quicker for V8 to compile.
    pub inlines: bool,
}

pub struct Compiled {
    /// The body of a function of `U` (the program's owner), `L` (the templates), `F` (the JS filters and tags) and
    /// `helpers`. It returns the readers.
    pub code: String,
    pub helpers: Vec<String>,
    pub program: Program,
}

/// The state of the reader that is being written.
#[derive(Default)]
struct Reader {
    js: String,
    live_vars: u32,
    most_vars: u32,
    bindings: Vec<scope::Binding>,
    /// Static text that no step holds yet.
    pending_text: String,
    /// The last step, while text may still be added to its end.
    open_step: Option<usize>,
    /// The most words that can have been written since the tape's room was checked.
    unchecked_words: usize,
    /// For each open choice, the most unchecked words at any way out of it.
    words_at_exits: Vec<usize>,
    /// The bodies that are being inlined, outermost first.
    inlining: Vec<*const Body>,
    inlined_nodes: usize,
    /// The sites of the includes that were inlined since a frame was last entered.
    inlined_sites: Vec<String>,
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
    Ok(Compiled { helpers: code::helpers_in(&code), code, program })
}

fn django_readers(c: &mut Compiler, template: &Template) -> String {
    let contents = &template.contents;
    let main = c.body_reader(&template.body);
    let blocks = List::of(contents.blocks.iter().map(|block| c.body_reader(&block.body)));
    let partials = List::of(contents.partials.iter().map(|partial| c.body_reader(&partial.body)));
    let parts = List::of(contents.parts.iter().map(|part| c.body_reader(part)));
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

    fn streams(&self) -> bool {
        self.plan.mode == Mode::Stream
    }

    /// Whether to write common cases in place.
    pub fn inlines(&self) -> bool {
        self.plan.inlines && self.reader.js.len() < LONGEST_READER && self.finished_length < LONGEST_INLINED_UNIT
    }

    fn body_reader(&mut self, body: &Body) -> String {
        self.output_reader(|c| {
            c.reader.inlining.push(body);
            c.body(body);
        })
    }

    fn output_reader(&mut self, write: impl FnOnce(&mut Self)) -> String {
        self.reader("r", |c| {
            c.select_program();
            write(c);
            c.hand_over();
        })
    }

    fn reader(&mut self, parameters: &str, write: impl FnOnce(&mut Self)) -> String {
        let (outer, place) = (mem::take(&mut self.reader), mem::take(&mut self.place));
        write(self);
        let Reader { js, most_vars, .. } = mem::replace(&mut self.reader, outer);
        self.place = place;
        self.finished_length += js.len();
        self.code_size += READER_SIZE;
        let star = if self.suspends() { "*" } else { "" };
        let vars: String = (0..most_vars).map(|index| format!(",{}", Var(index))).collect();
        // The parentheses make V8 compile the function at once, where it would otherwise parse it twice.
        format!(
            "\n(function{star}({parameters}){{let w=r.writer,T=w.tape,p=w.end,x=\"\"+w.text,s=r.scope,d=s.data,at=0,t{vars};\
             try{{{js}\n}}catch(e){{throw $placed(e,U,at)}}}})"
        )
    }

    /// Says where in the source the next code comes from.
    pub fn mark(&mut self, span: Span) {
        self.places.push(Place { template: self.current, span, caller: self.caller });
        self.return_to(self.places.len() - 1);
    }

    fn return_to(&mut self, place: usize) {
        self.place = place;
        js!(self, "\nat={place};");
    }

    /// Compiles nodes that run exactly once when this code is reached.
    pub fn body(&mut self, body: &Body) {
        let place = self.place;
        // What a split-off reader sets would go into the layer that lends it the locals.
        let keeps_writes = self.reader.bindings.is_empty() || !scope::writes(self.template(), &body.effects);
        let may_split =
            self.plan.inlines && self.caller.is_none() && body.effects.nodes >= FEWEST_NODES_SPLIT && keeps_writes;
        let mut rest = self.nodes(&body.nodes, may_split);
        if !rest.is_empty() {
            let mut readers = Vec::new();
            while !rest.is_empty() {
                let reader = self.output_reader(|c| rest = c.nodes(rest, true));
                readers.push(self.constant(reader));
            }
            // They place their own errors.
            js!(self, "at=-1;");
            self.place = usize::MAX;
            self.lend_locals(|c| readers.iter().for_each(|reader| c.call(reader, "")));
        }
        if self.place != place {
            self.return_to(place);
        }
    }

    /// Gives the nodes that are left when the reader is full.
    fn nodes<'n>(&mut self, mut nodes: &'n [Node], may_split: bool) -> &'n [Node] {
        while !(may_split && self.reader.js.len() > SPLIT_AT)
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
