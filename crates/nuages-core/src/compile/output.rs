//! Steps, and the code that puts them on the tape.

use std::{fmt::Display, mem};

use super::{Compiler, Reader, Tier, Var, js};
use crate::{
    filters::{Filter, Shortcut},
    render::{
        program::{Argument, Step},
        tape::{FILTERED, FLUSH_AT, FLUSH_TEXT_AT, STEP_SHIFT, WORDS, flag, header, kind},
    },
};

/// Half of the tape's spare room. The other half is for what a single node writes.
const CHECK_EVERY: usize = (WORDS - FLUSH_AT) / 2;

/// A stream flushes sooner than `FLUSH_TEXT_AT`, at half of a chunk.
const STREAM_TEXT_AT: usize = 8000;

/// A stream counts static text towards its next flush. A tape-full of shorter texts is less than a chunk.
const LONGEST_UNCOUNTED: usize = 8;

/// The text after a choice is copied to at most this many steps.
const MOST_OPEN_STEPS: usize = 4;

/// Text before a choice is copied into each alternative, up to this many bytes.
const LONGEST_CARRIED: usize = 256;

/// The ways out of a choice.
#[derive(Default)]
pub(super) struct Exits {
    /// The most unchecked words at any of them.
    most_words: usize,
    last_steps: Vec<usize>,
    /// One of them ends in no step.
    has_bare_exit: bool,
}

impl Compiler<'_> {
    /// Writes static text. It joins the step before it or the one after it, and so costs no entry of its own.
    pub fn text(&mut self, text: &str) {
        if self.streams() && text.len() > LONGEST_UNCOUNTED {
            js!(self, "w.staticLength+={};", text.len());
            self.reader.unchecked_text += text.len();
        }
        if self.reader.open_steps.is_empty() {
            self.reader.pending_text.push_str(text);
        }
        for &step in &self.reader.open_steps {
            self.steps[step].after.push_str(text);
        }
    }

    /// Opens a step, and gives its op.
    pub(super) fn step(&mut self, filters: Vec<(&'static Filter, Argument)>) -> i32 {
        let filtered = if filters.is_empty() { 0 } else { FILTERED };
        let before = mem::take(&mut self.reader.pending_text);
        self.reader.open_steps.clear();
        self.reader.open_steps.push(self.steps.len());
        self.steps.push(Step { before, after: String::new(), filters, place: self.place });
        (self.steps.len() as i32 - 1) << STEP_SHIFT | filtered
    }

    pub(super) fn advance(&mut self, words: usize) {
        js!(self, "p+={words};");
        self.reader.unchecked_words += words;
    }

    fn emit_pending_text(&mut self) {
        if !self.reader.pending_text.is_empty() {
            let op = self.step(Vec::new());
            js!(self, "T[p]={op};");
            self.advance(2);
        }
    }

    pub(super) fn emit_text_for_stream(&mut self) {
        if self.streams() {
            self.emit_pending_text();
        }
    }

    /// Ends a run of straight code: all its text is on the tape, and later text will not join it.
    pub fn seal(&mut self) {
        self.emit_pending_text();
        self.reader.open_steps.clear();
    }

    /// Whether the test for a promise is left until a value has proved to be no string or integer. A stream cannot do
    /// that: it has to send a step's text before it waits.
    pub(super) fn waits_in_put(&self) -> bool {
        self.plan.tier == Tier::Inlined && self.suspends() && !self.streams()
    }

    fn put(&mut self, op: i32, value: Var, shortcut: Option<Shortcut>, waits: bool) {
        // A skipped filter takes no steps and has no limit on its size, so every tier has to skip it.
        if self.expands() || shortcut.is_some() {
            // With no `FILTERED` bit, the renderer may skip the step's filter.
            let (text, int) = match shortcut {
                None => (op | kind::STR, op | kind::INT),
                Some(Shortcut::Unchanged) => (op & !FILTERED | kind::STR, op & !FILTERED | kind::INT),
                Some(Shortcut::Unescaped) => (op & !FILTERED | kind::SAFE, op & !FILTERED | kind::INT),
            };
            js!(self, "if(typeof {value}===\"string\"){{T[p]={text};T[p+1]=(t=\"\"+{value}).length;x+=t}}");
            js!(self, "else if(typeof {value}===\"number\"&&({value}|0)==={value}){{T[p]={int};T[p+1]={value}}}else ");
        }
        js!(self, "{{");
        if waits {
            self.settle(value);
            self.print_ahead(value);
        }
        js!(self, "x+=$put(w,p,{op},{value})}}");
        self.advance(2);
    }

    /// Writes a value as `{{ value }}` does.
    pub fn output(&mut self, value: Var) {
        self.output_filtered(value, Vec::new(), &[]);
    }

    /// Writes a value through Rust filters, which take `operands` as their arguments.
    pub(super) fn output_filtered(&mut self, value: Var, filters: Vec<(&'static Filter, Argument)>, operands: &[Var]) {
        // A flush must not come between operands and their entry.
        let waits_in_put = self.waits_in_put() && operands.is_empty();
        if !waits_in_put {
            operands.iter().chain([&value]).for_each(|&printed| self.print_ahead(printed));
        }
        for &operand in operands {
            self.put(FILTERED, operand, None, false);
        }
        let shortcut = match &filters[..] {
            [(filter, Argument::None)] => (filter.shortcut)(None),
            [(filter, Argument::Constant(literal))] => (filter.shortcut)(Some(&literal.value())),
            _ => None,
        };
        if waits_in_put && shortcut.is_some() {
            self.settle(value);
            js!(self, "if({value}===undefined){value}=\"\";");
        }
        let op = self.step(filters);
        self.put(op, value, shortcut, waits_in_put);
        if self.options().debug {
            // A failure then comes while its callers are still on the stack.
            js!(self, "w.flush(r,p,x);p={};x=\"\";", header::WORDS);
        }
    }

    /// Writes a simple tag's result. Unlike a variable, it is not localised.
    pub fn output_text(&mut self, value: Var) {
        if !self.expands() {
            return self.output_text_rarely(value);
        }
        let op = self.step(Vec::new());
        js!(self, "if((t=$SafeString.textOf({value}))!==undefined)T[p]={};", op | kind::SAFE);
        js!(self, "else if(typeof {value}===\"string\"){{T[p]={};t={value}}}", op | kind::STR);
        js!(self, "else t=$put(w,p,{op},$text({value}));T[p+1]=(t=\"\"+t).length;x+=t;");
        self.advance(2);
    }

    /// `output_text`, in the shortest code.
    pub fn output_text_rarely(&mut self, value: Var) {
        let op = self.step(Vec::new());
        js!(self, "x+=$put(w,p,{op},$text({value}));");
        self.advance(2);
    }

    /// Writes a value as `html` does: it is escaped whatever the settings say, and not localised.
    pub fn output_html_part(&mut self, value: Var) {
        let op = self.step(Vec::new());
        if self.expands() {
            js!(self, "if(typeof {value}===\"string\"&&r.settings.flags&{})", flag::AUTOESCAPE);
            js!(self, "{{T[p]={};T[p+1]=(t=\"\"+{value}).length;x+=t}}else ", op | kind::STR);
        }
        js!(self, "x+=$putHtmlPart(r,p,{op},{value});");
        self.advance(2);
    }

    /// Writes a JS string with no escaping.
    pub fn output_markup(&mut self, text: Var) {
        self.output_as(kind::SAFE, text);
    }

    /// Writes what is known to be a JS string.
    pub fn output_string(&mut self, text: Var) {
        self.output_as(kind::STR, text);
    }

    fn output_as(&mut self, kind: i32, text: Var) {
        let op = self.step(Vec::new()) | kind;
        js!(self, "T[p]={op};T[p+1]=(t=\"\"+{text}).length;x+=t;");
        self.advance(2);
    }

    /// Writes what is known to be a string or a small integer.
    pub fn output_primitive(&mut self, value: Var) {
        let op = self.step(Vec::new());
        if !self.expands() {
            js!(self, "x+=$put(w,p,{op},{value});");
            return self.advance(2);
        }
        js!(self, "if(typeof {value}===\"string\"){{T[p]={};T[p+1]=(t=\"\"+{value}).length;x+=t}}", op | kind::STR);
        js!(self, "else{{T[p]={};T[p+1]={value}}}", op | kind::INT);
        self.advance(2);
    }

    pub fn check_room(&mut self) {
        let start = header::WORDS;
        let (length, most) =
            if self.streams() { ("x.length+w.staticLength", STREAM_TEXT_AT) } else { ("x.length", FLUSH_TEXT_AT) };
        js!(self, "if(p>{FLUSH_AT}||{length}>{most}){{w.flush(r,p,x);p={start};x=\"\";");
        if self.plan.tier == Tier::Lean {
            js!(self, "U.isLong=true;");
        }
        js!(self, "{}}}", if self.streams() { "if(w.holdsChunk())yield" } else { "" });
        self.reader.unchecked_words = 0;
    }

    pub fn check_room_if_due(&mut self) {
        if self.reader.unchecked_words > CHECK_EVERY || self.reader.unchecked_text > STREAM_TEXT_AT {
            self.reader.unchecked_text = 0;
            self.check_room();
        }
    }

    pub(super) fn select_program(&mut self) {
        js!(self, "T[p]={};T[p+1]=P;p+=2;", kind::PROGRAM);
        self.check_room();
    }

    /// Compiles `head{…}`: code that may not run, or may run again. A loop has to check the tape's room on each pass.
    pub fn branch(&mut self, head: impl Display, write: impl FnOnce(&mut Self)) {
        self.seal();
        let (skipping, assigned) = (self.reader.unchecked_words, self.names.assigned.len());
        js!(self, "{head}{{");
        write(self);
        self.seal();
        js!(self, "}}");
        self.names.assigned.truncate(assigned);
        self.reader.unchecked_words = self.reader.unchecked_words.max(skipping);
    }

    /// Compiles `if(test){…}else{…}`.
    pub fn either(&mut self, test: impl Display, write: impl FnOnce(&mut Self), otherwise: impl FnOnce(&mut Self)) {
        self.choice(|c, label| {
            c.alternative(label, |_| test.to_string(), write);
            otherwise(c);
        });
    }

    /// Compiles a JS block that only its `alternative`s may leave early.
    pub fn choice(&mut self, write: impl FnOnce(&mut Self, Var)) {
        let label = self.var();
        let mut exits = Exits::default();
        let carried = self.carried_text();
        self.branch(format!("{label}:"), |c| {
            c.reader.pending_text = carried;
            c.reader.choices.push(Exits::default());
            write(c, label);
            c.note_exit();
            exits = c.reader.choices.pop().unwrap_or_default();
            c.reader.unchecked_words = exits.most_words;
        });
        // If every way out ends in a step, the text that follows can join each, and needs no entry of its own.
        if !exits.has_bare_exit && exits.last_steps.len() <= MOST_OPEN_STEPS {
            self.reader.open_steps = exits.last_steps;
        }
    }

    /// Takes the text that no step holds yet, so that it can join a step on each way on. A stream has to send it first.
    fn carried_text(&mut self) -> String {
        if self.streams() || self.reader.pending_text.len() > LONGEST_CARRIED {
            self.seal();
        }
        mem::take(&mut self.reader.pending_text)
    }

    fn note_exit(&mut self) {
        self.emit_pending_text();
        let Reader { choices, open_steps, unchecked_words, .. } = &mut self.reader;
        let Some(exits) = choices.last_mut() else { return };
        exits.most_words = exits.most_words.max(mem::take(unchecked_words));
        exits.has_bare_exit |= open_steps.is_empty();
        exits.last_steps.append(open_steps);
    }

    /// Compiles one way out of the block `label`: if `test` holds, `write` runs and the rest of the block does not.
    pub fn alternative(&mut self, label: Var, test: impl FnOnce(&mut Self) -> String, write: impl FnOnce(&mut Self)) {
        let (live_vars, carried) = (self.reader.live_vars, self.carried_text());
        let test = test(self);
        self.reader.live_vars = live_vars;
        self.branch(format!("if({test})"), |c| {
            c.reader.pending_text.clone_from(&carried);
            write(c);
            c.note_exit();
            js!(c, "break {label};");
        });
        self.reader.pending_text = carried;
    }

    /// In an async render, waits for `value` if it is a promise.
    pub fn settle(&mut self, value: Var) {
        if self.suspends() {
            self.emit_text_for_stream();
            let start = header::WORDS;
            js!(self, "if(typeof {value}===\"object\"&&{value}!==null&&typeof {value}.then===\"function\")");
            js!(self, "{{w.flushBefore({value},r,p,x);p={start};x=\"\";{value}=yield {value}}}");
        }
    }

    /// In an async render, waits for the promises inside `value`, which is about to be printed as Django prints it.
    pub fn print_ahead(&mut self, value: Var) {
        self.settle_through("$printable", value);
    }

    /// Like `print_ahead`, for a language that prints in its own way. `value` stays a list or a dict.
    pub fn settle_within(&mut self, value: Var) {
        self.settle_through("$settledWithin", value);
    }

    fn settle_through(&mut self, helper: &str, value: Var) {
        if self.suspends() {
            self.emit_text_for_stream();
            js!(self, "if(typeof {value}===\"object\"){{{value}={helper}(r,{value});");
            self.settle(value);
            js!(self, "}}");
        }
    }

    /// Runs `write` with the render's settings replaced by a JS expression.
    pub fn with_settings(&mut self, changed: impl Display, write: impl FnOnce(&mut Self)) {
        let outer = self.assign("r.settings");
        self.set_settings(changed);
        self.settings_changes += 1;
        write(self);
        self.settings_changes -= 1;
        self.set_settings(outer);
    }

    fn set_settings(&mut self, settings: impl Display) {
        js!(self, "r.settings={settings};r.settings.put(T,p);");
        self.advance(4);
        self.check_room_if_due();
    }

    /// Leaves the tape's position with the writer, for other code to go on from.
    pub(super) fn hand_over(&mut self) {
        self.seal();
        js!(self, "w.end=p;w.text=x;");
    }

    /// Goes on with whatever is now the render's writer.
    pub(super) fn take_back(&mut self) {
        js!(self, "w=r.writer;T=w.tape;p=w.end;x=\"\"+w.text;");
        self.select_program();
    }
}
