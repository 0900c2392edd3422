//! Variables.
//!
//! Nunjucks looks for a name in three places. First come the names that are *bound* where it compiles: loop variables,
//! positional parameters, macros and imports. Then it walks a chain of frames as it runs, and takes the first value
//! that is not `undefined`. Last comes the context.
//!
//! Here a frame is a set of JS locals, its *slots*. They become an object only while another reader has them on loan.

use std::{
    collections::{BTreeMap, HashMap},
    fmt::{self, Display},
};

use super::{Writer, loops::Loop};
use crate::compile::{Compiler, List, Quoted, Var, js};

/// What any object seems to have, so that a plain read of it would find the prototype's.
const INHERITED: [&str; 7] =
    ["constructor", "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "toLocaleString", "toString", "valueOf"];

pub fn is_inherited(name: &str) -> bool {
    name.starts_with("__") || INHERITED.contains(&name)
}

#[derive(Clone, Copy)]
pub struct Local(pub usize);

impl Display for Local {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "n{}", self.0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The top level of a template. `how` tells its reader whether a `set` may reach the frame that it was lent.
    Root,
    /// The top level of an inlined include.
    Included,
    /// The top of a block or a macro.
    Own,
    Caller,
    Loop,
}

pub struct Frame<'t> {
    kind: Kind,
    names: Vec<&'t str>,
    slots: HashMap<&'t str, Local>,
    /// The loop whose body is being written, unless `loop` has a slot.
    pub running: Option<Loop>,
}

/// Where the `{% block %}` tags at hand stand in relation to `{% extends %}`.
#[derive(Clone, Copy, Default)]
pub enum Parent {
    #[default]
    None,
    /// The local holds the parent, once there is one.
    Maybe(Local),
    Known(Local),
}

/// What is known inside one root, block, macro or `{% call %}` body.
#[derive(Default)]
pub struct Function<'t> {
    pub frames: Vec<Frame<'t>>,
    pub bound: Bound<'t>,
    /// `G` and `M` exist.
    pub borrows: bool,
    /// The context of an inlined include, in place of `C`.
    pub context: Option<Local>,
    /// The object through which the template's macros show their frames to its `{% call %}` bodies.
    pub cell: Option<Local>,
    /// A macro that is called from here may run a `{% call %}` body.
    pub may_reach_caller: bool,
    pub is_macro: bool,
    pub parent: Parent,
    /// The value of `super()`.
    pub inherited: Option<Local>,
    /// Text is dropped, because the template has a parent.
    pub is_muted: bool,
    pub is_in_loop: bool,
}

/// Bound names, by scope.
#[derive(Clone, Default)]
pub struct Bound<'t>(Vec<HashMap<&'t str, Local>>);

impl<'t> Bound<'t> {
    pub fn get(&self, name: &str) -> Option<Local> {
        self.0.iter().rev().find_map(|scope| scope.get(name).copied())
    }

    pub fn insert(&mut self, name: &'t str, local: Local) {
        self.0.last_mut().into_iter().for_each(|scope| _ = scope.insert(name, local));
    }
}

fn sorted<'t>(names: &HashMap<&'t str, Local>) -> BTreeMap<&'t str, Local> {
    names.iter().map(|(&name, &local)| (name, local)).collect()
}

impl<'t> Writer<'t> {
    pub fn context(&self) -> String {
        self.function.context.map_or("C".to_owned(), |local| local.to_string())
    }

    pub fn open_frame(&mut self, c: &mut Compiler, kind: Kind, names: impl IntoIterator<Item = &'t str>) {
        let mut frame = Frame { kind, names: Vec::new(), slots: HashMap::new(), running: None };
        for name in names {
            if !frame.slots.contains_key(name) {
                frame.names.push(name);
                frame.slots.insert(name, self.declare(c, "undefined"));
            }
        }
        self.function.frames.push(frame);
        self.function.bound.0.push(HashMap::new());
    }

    pub fn close_frame(&mut self) {
        self.function.frames.pop();
        self.function.bound.0.pop();
    }

    pub fn frame(&mut self) -> &mut Frame<'t> {
        self.function.frames.last_mut().expect("every reader opens a frame")
    }

    /// Sets a name in the innermost frame.
    pub fn fill(&mut self, c: &mut Compiler, name: &str, value: impl Display) {
        if let Some(slot) = self.frame().slots.get(name) {
            js!(c, "{slot}={value};");
        }
    }

    /// The loop that `loop` surely names.
    pub fn current_loop(&self) -> Option<Loop> {
        let nearest =
            self.function.frames.iter().rev().find(|frame| frame.running.is_some() || frame.slots.contains_key("loop"));
        nearest.filter(|_| self.function.bound.get("loop").is_none())?.running
    }

    /// What `is_called` is most often a global.
    pub fn read(&mut self, c: &mut Compiler, name: &str, is_called: bool) -> Var {
        if let Some(local) = self.function.bound.get(name) {
            return c.assign(local);
        }
        let mut places = Vec::new();
        for frame in self.function.frames.iter().rev() {
            places.extend(frame.slots.get(name).map(Local::to_string));
            places.extend(frame.running.filter(|_| name == "loop").map(Loop::object));
        }
        let (context, key) = (self.context(), Quoted(name));
        let (lent, mask) = if self.function.borrows { ("G", "M|") } else { ("undefined", "") };
        let bit = c.constant(format!("$nameBit({key})"));
        let lookup = format!("$lookup({context},{lent},{key},{bit})");
        let global = if is_called {
            format!("{key} in {context}.data?t:{context}.env.globals[{key}]")
        } else {
            format!("$global({context},{key})")
        };
        places.push(if c.inlines() && places.is_empty() && !is_inherited(name) {
            format!("({mask}{context}.mask)&{bit}?{lookup}:(t={context}.data[{key}])!==undefined?t:{global}")
        } else {
            lookup
        });
        let value = c.assign(&places[0]);
        places[1..].iter().for_each(|place| js!(c, "if({value}===undefined){value}={place};"));
        value
    }

    /// A JS list of the variables here, for the debug page.
    pub fn layers_in_sight(&self) -> String {
        let pair = |name: &str, value: &dyn Display| format!("[{},{value}]", Quoted(name));
        let mut pairs: Vec<_> =
            self.function.bound.0.iter().rev().flat_map(sorted).map(|(name, local)| pair(name, &local)).collect();
        for frame in self.function.frames.iter().rev() {
            pairs.extend(frame.names.iter().map(|name| pair(name, &frame.slots[name])));
            pairs.extend(frame.running.map(|running| pair("loop", &running.object())));
        }
        let lent = if self.function.borrows { "G" } else { "undefined" };
        format!("{}.layers({},{lent})", self.context(), List::of(pairs))
    }

    /// Does what `{% set %}` does.
    pub fn set(&mut self, c: &mut Compiler, name: &str, value: impl Display) {
        if let Some(local) = self.function.bound.get(name) {
            js!(c, "{local}={value};");
        }
        let (context, key) = (self.context(), Quoted(name));
        let Some((own, outer)) = self.function.frames.split_last() else { return };
        let Some(slot) = own.slots.get(name) else { return };
        match own.kind {
            Kind::Root => js!(c, "if(how===0||{slot}!==undefined||!$setThrough(how,G,{key},{value}))"),
            // The nearest frame that has a value takes the new one, even in another template.
            Kind::Loop => {
                for slot in [slot].into_iter().chain(outer.iter().rev().filter_map(|frame| frame.slots.get(name))) {
                    js!(c, "if({slot}!==undefined){slot}={value};else ");
                }
                if self.function.borrows {
                    js!(c, "if(G===undefined||!G.assign({key},{value}))");
                }
            }
            Kind::Included | Kind::Own | Kind::Caller => {}
        }
        js!(c, "{slot}={value};");
        if matches!(own.kind, Kind::Root | Kind::Included) {
            let bit = c.constant(format!("$nameBit({key})"));
            js!(c, "{context}.define({key},{bit},{value},{});", !name.starts_with('_'));
        }
    }

    /// Gives a macro or an import its name.
    pub fn define(&mut self, c: &mut Compiler, name: &'t str, value: impl Display, is_exported: bool) {
        let local = self.declare(c, value);
        self.function.bound.insert(name, local);
        if matches!(self.frame().kind, Kind::Loop | Kind::Caller) {
            return self.fill(c, name, local);
        }
        let bit = c.constant(format!("$nameBit({})", Quoted(name)));
        js!(c, "{}.define({},{bit},{local},{is_exported});", self.context(), Quoted(name));
    }

    /// Runs code that may read and set the frames, which it gets as a JS expression.
    /// With a `how`, the borrower is a parent template, and always gets a frame of its own.
    pub fn lend(
        &mut self,
        c: &mut Compiler<'t>,
        how: Option<&str>,
        write: impl FnOnce(&mut Self, &mut Compiler<'t>, &str),
    ) {
        let (mut names, mut values, mut slots) = (Vec::new(), Vec::new(), Vec::new());
        for frame in self.function.frames.iter().rev() {
            for name in &frame.names {
                slots.push((frame.slots[name], values.len()));
                names.push(Quoted(name));
                values.push(frame.slots[name].to_string());
            }
            if let Some(running) = frame.running {
                names.push(Quoted("loop"));
                values.push(running.object());
            }
        }
        let mut lent = if self.function.borrows { "G" } else { "undefined" }.to_owned();
        if !names.is_empty() || how.is_some() {
            let layout = c.constant(format!("$layout({})", List::of(names)));
            lent = c
                .assign(format_args!("new $Frame({lent},{layout},{},{})", List::of(values), how.unwrap_or("0")))
                .to_string();
        }
        let shown = self.function.cell.map(|cell| (cell, c.assign(format_args!("{cell}.frame"))));
        shown.iter().for_each(|(cell, _)| js!(c, "{cell}.frame={lent};"));
        write(self, c, &lent);
        shown.iter().for_each(|(cell, before)| js!(c, "{cell}.frame={before};"));
        if !slots.is_empty() && how.is_none() {
            js!(c, "if({lent}.wasSet){{t={lent}.values;");
            slots.iter().for_each(|(slot, index)| js!(c, "{slot}=t[{index}];"));
            js!(c, "}}");
        }
    }
}

impl Frame<'_> {
    pub fn slot(&self, name: &str) -> Local {
        self.slots[name]
    }
}
