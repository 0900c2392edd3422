//! Where variables live.
//!
//! A template, a block, a loop's pass and a macro each have a frame. A name that a frame sets is a JS local, which may
//! hold `$UNSET` until then. Any other name is read from the context, when the template reaches it.

use std::{
    collections::{BTreeMap, HashSet},
    fmt::{self, Display},
};

use super::{Gen, Position, loops::Pass, symbols};
use crate::{
    compile::{List, Quoted, Var, js},
    jinja::syntax::{Expr, Stmt},
};

/// An error offers at most this many locals in place of a missing name.
const MOST_SUGGESTED: usize = 32;
/// Only so many assignments are remembered, which keeps the search for one short.
const MOST_ASSIGNED: usize = 256;

/// A JS local that inner readers see too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local(u32);

impl Display for Local {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "n{}", self.0)
    }
}

#[derive(Clone, Copy)]
enum Slot {
    /// The frame only reads the name.
    Context,
    /// While it is unset, the name is read from the context if `falls_back`, and is otherwise undefined.
    Stored {
        local: Local,
        falls_back: bool,
    },
    /// It is set when the frame begins.
    Parameter(Local),
    Loop(Pass),
}

#[derive(Default)]
struct Frame {
    slots: BTreeMap<String, Slot>,
    /// The frames outside belong to the template that includes this one, and stand for its context.
    is_root: bool,
}

#[derive(Default)]
pub(super) struct Scope {
    frames: Vec<Frame>,
    locals: u32,
    /// The locals that are certainly set here.
    pub assigned: Vec<Local>,
}

impl Scope {
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// The slot of `name` in the template whose frames end at `end`, and where that template's frames start.
    fn find(&self, name: &str, end: usize) -> (Option<Slot>, usize) {
        let start = self.frames[..end].iter().rposition(|frame| frame.is_root).unwrap_or(0);
        (self.frames[start..end].iter().rev().find_map(|frame| frame.slots.get(name).copied()), start)
    }

    fn slot(&self, name: &str) -> Option<Slot> {
        self.find(name, self.frames.len()).0
    }

    fn add(&mut self, name: &str, slot: Slot) {
        if let Some(frame) = self.frames.last_mut() {
            frame.slots.insert(name.to_owned(), slot);
        }
    }

    fn note_assigned(&mut self, local: Local) {
        if self.assigned.len() < MOST_ASSIGNED {
            self.assigned.push(local);
        }
    }
}

impl Gen<'_, '_> {
    pub fn local(&mut self) -> Local {
        self.state.scope.locals += 1;
        Local(self.state.scope.locals - 1)
    }

    /// Compiles `write` in a new frame, which is a JS block.
    pub fn frame<T>(&mut self, is_root: bool, write: impl FnOnce(&mut Self) -> T) -> T {
        let assigned = self.state.scope.assigned.len();
        self.state.scope.frames.push(Frame { is_root, ..Frame::default() });
        js!(self, "{{");
        let result = self.at(Position { is_top_level: is_root, ..self.state.position }, write);
        js!(self, "}}");
        self.state.scope.frames.pop();
        self.state.scope.assigned.truncate(assigned);
        result
    }

    /// Declares, in the frame that has just been opened, the variables that `before` and then `body` use.
    pub fn declare(&mut self, before: &[&Expr], body: &[Stmt]) {
        before.iter().for_each(|expr| symbols::declare_reads(self, expr));
        symbols::declare(self, body, false);
    }

    /// Declares the variables of the open frame, and compiles its statements.
    pub fn frame_body(&mut self, before: &[&Expr], body: &[Stmt]) {
        self.declare(before, body);
        self.body(body);
    }

    /// Adds a name whose value is known when the frame begins.
    pub fn declare_parameter(&mut self, name: &str, value: impl Display) -> Local {
        let local = self.local();
        js!(self, "let {local}={value};");
        self.state.scope.add(name, Slot::Parameter(local));
        local
    }

    /// Adds a name that is undefined while its value is `$UNSET`.
    pub fn declare_optional(&mut self, name: &str, value: impl Display) -> Local {
        let local = self.declare_parameter(name, value);
        self.state.scope.add(name, Slot::Stored { local, falls_back: false });
        local
    }

    /// Says that an optional name has its value from here on.
    pub fn settle_optional(&mut self, name: &str, local: Local) {
        self.state.scope.add(name, Slot::Parameter(local));
    }

    pub(super) fn declare_loop(&mut self, pass: Pass) {
        self.state.scope.add("loop", Slot::Loop(pass));
    }

    /// Notes that the frame reads a name.
    pub fn declare_read(&mut self, name: &str) {
        if self.state.scope.slot(name).is_none() {
            self.state.scope.add(name, Slot::Context);
        }
    }

    /// Gives the frame its own variable, which starts as a copy of an outer one.
    /// With no outer one, it stands for the context's until it is set if `falls_back`, and is otherwise undefined.
    pub fn declare_written(&mut self, name: &str, falls_back: bool) {
        let own = self.state.scope.frames.last().and_then(|frame| frame.slots.get(name));
        if matches!(own, Some(Slot::Stored { .. } | Slot::Parameter(_))) {
            return;
        }
        let (start, falls_back) = match self.state.scope.slot(name) {
            Some(Slot::Parameter(outer)) => {
                self.declare_parameter(name, outer);
                return;
            }
            Some(Slot::Loop(pass)) => {
                self.declare_parameter(name, pass.object());
                return;
            }
            Some(Slot::Stored { local, falls_back }) => (local.to_string(), falls_back),
            Some(Slot::Context) => ("$UNSET".into(), true),
            None => ("$UNSET".into(), falls_back),
        };
        let local = self.declare_parameter(name, start);
        self.state.scope.add(name, Slot::Stored { local, falls_back });
    }

    /// Sets a variable that the frame has declared.
    pub fn set(&mut self, name: &str, value: impl Display) {
        self.set_as(name, value, "set");
    }

    /// `method` is the one by which the context takes a variable of the top level.
    pub(super) fn set_as(&mut self, name: &str, value: impl Display, method: &str) {
        let Some(Slot::Stored { local, .. } | Slot::Parameter(local)) = self.state.scope.slot(name) else { return };
        js!(self, "{local}={value};");
        self.state.scope.note_assigned(local);
        // What an inlined template sets is seen only through its locals.
        if self.state.position.is_top_level && !self.is_inlined() {
            js!(self, "C.{method}({},{local});", Quoted(name));
        }
    }

    /// The loop that `loop` names here, if it names one.
    pub(super) fn current_loop(&self) -> Option<Pass> {
        let mut end = self.state.scope.frames.len();
        while end > 0 {
            match self.state.scope.find("loop", end) {
                (Some(Slot::Loop(pass)), _) => return Some(pass),
                (None | Some(Slot::Context), start) => end = start,
                _ => break,
            }
        }
        None
    }

    /// Reads a variable. For a call, a function of the data is not bound to the data.
    pub fn variable(&mut self, name: &str, is_called: bool) -> Var {
        let value = self.c.var();
        let mut end = self.state.scope.frames.len();
        js!(self, "{value}=");
        while end > 0 {
            let (slot, start) = self.state.scope.find(name, end);
            match slot {
                Some(Slot::Stored { local, falls_back }) if !self.state.scope.assigned.contains(&local) => {
                    js!(self, "{local}!==$UNSET?{local}:");
                    // What an includer has not set yet is not passed on.
                    if !falls_back && end == self.state.scope.frames.len() {
                        js!(self, "undefined;");
                        return value;
                    }
                }
                Some(Slot::Stored { local, .. } | Slot::Parameter(local)) => {
                    js!(self, "{local};");
                    return value;
                }
                Some(Slot::Loop(pass)) => {
                    js!(self, "{};", pass.object());
                    return value;
                }
                Some(Slot::Context) | None => {}
            }
            end = start;
        }
        let key = Quoted(name);
        if self.reads_directly(name) {
            let bit = self.c.constant(format!("$nameBit({key})"));
            let global = self.c.constant(format!("$globalOf(L[0],{key})"));
            js!(self, "C.mask&{bit}?C.get({key},{is_called}):(t=D[{key}])===undefined?{global}.value:");
            js!(self, "typeof t===\"function\"?C.afterData({key},t,{is_called}):t;");
        } else {
            js!(self, "C.get({key},{is_called});");
        }
        self.c.settle(value);
        value
    }

    /// Whether `owner[name]` may be tried before the lookup rule.
    pub fn reads_directly(&self, name: &str) -> bool {
        let is_guarded = name.starts_with("__") || self.c.options().guarded_names.iter().any(|other| other == name);
        self.c.inlines() && !is_guarded && name.starts_with(|c: char| c.is_alphabetic() || c == '_')
    }

    /// A JS list of some of the variables in sight.
    pub fn suggestions(&mut self) -> String {
        let slots = self.state.scope.frames.iter().rev().flat_map(|frame| frame.slots.iter().take(MOST_SUGGESTED));
        let names = slots.filter(|(name, slot)| !matches!(slot, Slot::Context) && name.len() < 64);
        self.c.constant(List::of(names.take(MOST_SUGGESTED).map(|(name, _)| Quoted(name))).to_string())
    }

    /// A JS expression for a context that also has the variables of this place.
    pub fn context_here(&mut self) -> String {
        let (mut names, mut values) = (Vec::new(), Vec::new());
        let mut seen = HashSet::new();
        for frame in self.state.scope.frames.iter().rev() {
            for (name, slot) in &frame.slots {
                let value = match *slot {
                    Slot::Context => continue,
                    _ if !seen.insert(name) => continue,
                    Slot::Stored { local, .. } | Slot::Parameter(local) => local.to_string(),
                    Slot::Loop(pass) => pass.object(),
                };
                names.push(Quoted(name));
                values.push(value);
            }
            if frame.is_root {
                // An unset variable of an inlined template must not hide its includer's.
                seen.clear();
            }
        }
        let names = List::of(names).to_string();
        format!("C.derive({},{})", self.c.constant(format!("$localNames({names})")), List::of(values))
    }
}
