//! Tags whose function only fills in an `html` literal. `ts/libraries/markup-tag.ts` finds them.

use std::ops::Range;

use super::prelude::*;
use crate::library::{Markup, ScriptTag};

/// Writes what the tag's function would give. As in a call, the values are worked out after the body has rendered.
pub fn compile(c: &mut Compiler, declared: &ScriptTag, markup: &Markup, arguments: &[String], body: Option<&Body>) {
    let Markup { pieces, body_at } = markup;
    let evaluate = |c: &mut Compiler| {
        c.check_deadline();
        let tag = c.script(declared.index);
        let function = c.constant(format!("{tag}.markup.values"));
        c.assign(format!("{function}({})", arguments.join(",")))
    };
    let fill = |c: &mut Compiler, values: Var, places: Range<usize>| {
        let value = c.var();
        for at in places {
            js!(c, "{value}={values}[{at}];");
            c.output_html_part(value);
            c.text(&pieces[at + 1]);
            c.check_room_if_due();
        }
    };
    c.text(&pieces[0]);
    let (Some(body), Some(body_at)) = (body, *body_at) else {
        let values = evaluate(c);
        return fill(c, values, 0..pieces.len() - 1);
    };
    let values = if body_at == 0 {
        c.body(body);
        evaluate(c)
    } else {
        let front = |c: &mut Compiler| {
            let values = evaluate(c);
            fill(c, values, 0..body_at);
            values
        };
        c.swap_outputs(|c| c.body(body), front)
    };
    c.text(&pieces[body_at + 1]);
    fill(c, values, body_at + 1..pieces.len() - 1);
}
