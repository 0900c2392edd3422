//! Compiles Nunjucks templates to readers.
//!
//! Besides the locals of every reader: `C` is the context, which holds the data and what the top level has set; `G` is
//! the frame that the caller lent, and `M` its mask of names; `n0`, `n1`… are the template's variables. A name that starts with
//! `$` is a helper from `ts/nunjucks/runtime/helpers.ts`.

mod calls;
mod expression;
mod frames;
mod loops;
mod statements;
mod survey;
mod templates;

use std::{any::Any, rc::Rc};

use self::frames::{Function, Local};
use super::syntax::{self, Stmt, StmtKind};
use crate::{
    compile::{Compiler, FrontEnd, List, Quoted, js},
    library::Environment,
    render::Spelling,
    syntax::{Contents, Names, Parsed, Template},
};

pub struct Nunjucks {
    pub tree: syntax::Template,
    /// The number of its statements.
    size: usize,
    throws_on_undefined: bool,
    /// `installJinjaCompat()` was called.
    is_like_jinja: bool,
    /// It has a `{% call %}`, whose body reads the frame of whichever of the template's macros is running.
    has_callers: bool,
}

pub fn parse(
    environment: &Rc<Environment>,
    names: Names,
    source: &str,
    options: &syntax::Options,
    throws_on_undefined: bool,
) -> Parsed<Template> {
    let tree = syntax::parse(source, options)?;
    let (has_callers, size) = (survey::has_callers(&tree.body), survey::size(&tree.body));
    let parsed = Nunjucks { tree, size, throws_on_undefined, is_like_jinja: options.slices, has_callers };
    Ok(Template {
        environment: environment.clone(),
        names,
        source: source.to_owned(),
        body: Rc::default(),
        contents: Contents { front_end: Some(Box::new(parsed)), ..Contents::default() },
        expressions: Default::default(),
    })
}

impl Nunjucks {
    pub fn of(template: &Template) -> Option<&Self> {
        (template.contents.front_end.as_deref()? as &dyn Any).downcast_ref()
    }
}

impl FrontEnd for Nunjucks {
    fn readers(&self, c: &mut Compiler) -> String {
        let template = Self::of(c.template()).expect("the template being compiled is this one");
        let body = &template.tree.body;
        let mut writer =
            Writer { template, function: Function::default(), locals: 0, inlined: Vec::new(), inlined_size: 0 };
        let blocks = survey::blocks(body);
        let readers = List::of(blocks.iter().map(|&(block, is_nested)| {
            format!("[{},{}]", Quoted(&block.name.text), writer.block_reader(c, block, is_nested))
        }));
        let table = c.constant(format!("new Map({readers})"));
        let (root, define) = if body.iter().all(|stmt| matches!(stmt.kind, StmtKind::Text(_) | StmtKind::Macro(_))) {
            writer.macro_library(c)
        } else {
            (writer.root_reader(c, (!blocks.is_empty()).then_some(&table)), "undefined".to_owned())
        };
        let root = c.constant(root);
        let steps = 4 + template.size / 4;
        format!(
            "{{steps:{steps},main:r=>{root}(r,$language.start(r),undefined,0),root:{root},blocks:{table},define:{define}}}"
        )
    }

    fn spelling(&self) -> Spelling {
        Spelling::Nunjucks
    }
}

/// Writes the readers of one template.
struct Writer<'t> {
    /// The template that the current nodes come from, which may be an inlined one.
    template: &'t Nunjucks,
    function: Function<'t>,
    locals: usize,
    /// The templates that are being inlined, outermost first.
    inlined: Vec<&'t Nunjucks>,
    /// The nodes that the current reader has inlined.
    inlined_size: usize,
}

impl<'t> Writer<'t> {
    fn local(&mut self) -> Local {
        self.locals += 1;
        Local(self.locals - 1)
    }

    /// A new variable of the reader, which a `{% call %}` body can see too.
    fn declare(&mut self, c: &mut Compiler, value: impl std::fmt::Display) -> Local {
        let local = self.local();
        js!(c, "var {local}={value};");
        local
    }

    /// Writes a reader of its own. `write` gives its parameters.
    fn reader(
        &mut self,
        c: &mut Compiler<'t>,
        function: Function<'t>,
        write: impl FnOnce(&mut Self, &mut Compiler<'t>) -> String,
    ) -> String {
        let outer = (std::mem::replace(&mut self.function, function), std::mem::take(&mut self.inlined_size));
        let close = c.open_reader();
        let parameters = write(self, c);
        (self.function, self.inlined_size) = outer;
        close(c, &parameters)
    }

    fn body(&mut self, c: &mut Compiler<'t>, body: &'t [Stmt]) {
        let (is_in_loop, scene) = (self.function.is_in_loop, c.open_scene(self.function.frames.len()));
        for stmt in body {
            if c.has_outgrown_limit() {
                break;
            }
            let close = c.open_statement();
            self.statement(c, stmt);
            close(c);
        }
        self.function.is_in_loop = is_in_loop;
        if let Some(scene) = scene {
            c.close_scene(scene, &self.layers_in_sight());
        }
    }
}
