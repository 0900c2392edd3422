//! Tags whose function ends by returning an `html` literal. `ts/libraries/markup-tag.ts` finds them.

use std::ops::Range;

use super::prelude::*;
use crate::library::Markup;

/// One use of such a tag.
pub struct Use<'a> {
    pub index: u32,
    pub markup: &'a Markup,
    /// The function's arguments, as JS expressions. A body's is left to this module.
    pub arguments: Vec<String>,
}

impl Use<'_> {
    pub fn compile(self, c: &mut Compiler) {
        let is_ready = format!("{}.isReady", self.tag(c));
        let write = |c: &mut Compiler| {
            c.text(&self.markup.pieces[0]);
            let values = self.evaluate(c);
            self.fill(c, values, 0..self.value_count());
        };
        c.either(is_ready, write, |c| self.call(c, &self.arguments));
    }

    /// As in a call, the function runs after the body. What stands in front of the body is then moved there.
    pub fn compile_around(mut self, c: &mut Compiler, body: &Body) {
        let Markup { pieces, printed } = self.markup;
        let body_at = printed.map_or(0, |printed| printed.value);
        self.arguments.insert(0, String::new());
        let call = |c: &mut Compiler| {
            let text = c.end_capture(if body_at == 0 { "r.takeCapture()" } else { "r.endCaptureToSwap()" });
            self.call(c, &[&[format!("new $SafeString({text})")], &self.arguments[1..]].concat());
        };
        if c.streams() {
            // The body must not leave in a chunk before the function has run.
            c.begin_capture();
            c.body(body);
            return call(c);
        }
        let tag = self.tag(c);
        let is_ready = c.assign(format!("{tag}.isReady"));
        let open = |c: &mut Compiler| {
            c.text(&pieces[0]);
            if body_at > 0 {
                c.mark_output();
            }
        };
        let close = |c: &mut Compiler| {
            let values = self.evaluate(c);
            if body_at > 0 {
                c.mark_output();
                self.fill(c, values, 0..body_at);
                c.swap_output();
            }
            c.text(&pieces[body_at + 1]);
            self.fill(c, values, body_at + 1..self.value_count());
        };
        c.either(is_ready, open, Compiler::begin_capture);
        c.body(body);
        c.either(is_ready, close, call);
    }

    fn value_count(&self) -> usize {
        self.markup.pieces.len() - 1
    }

    fn tag(&self, c: &mut Compiler) -> String {
        let tag = c.script(self.index);
        c.constant(format!("{tag}.markup"))
    }

    fn call(&self, c: &mut Compiler, arguments: &[String]) {
        c.check_deadline();
        let tag = self.tag(c);
        let result = c.assign(format!("{tag}.call({})", arguments.join(",")));
        c.settle(result);
        c.output_text_rarely(result);
    }

    fn evaluate(&self, c: &mut Compiler) -> Var {
        let mut arguments = self.arguments.clone();
        if let Some(printed) = self.markup.printed {
            arguments.resize(arguments.len().max(printed.parameter + 1), "undefined".into());
            arguments[printed.parameter] = "$STAND_IN".into();
        }
        c.check_deadline();
        let tag = self.tag(c);
        let function = c.constant(format!("{tag}.values"));
        c.assign(format!("{function}({})", arguments.join(",")))
    }

    /// Writes some of the values, each with the piece after it.
    fn fill(&self, c: &mut Compiler, values: Var, places: Range<usize>) {
        let value = c.var();
        for at in places {
            match self.markup.printed.filter(|printed| printed.value == at) {
                Some(printed) => {
                    js!(c, "{value}={};", self.arguments.get(printed.parameter).map_or("undefined", |code| code))
                }
                None => js!(c, "{value}={values}[{at}];"),
            }
            c.output_html_part(value);
            c.text(&self.markup.pieces[at + 1]);
            c.check_room_if_due();
        }
    }
}
