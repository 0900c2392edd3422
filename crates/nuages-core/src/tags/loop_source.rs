//! What `for` loops over. There, and only there, `.items` also gives the entries of an object that is no dict.

use super::prelude::*;
use crate::{compile::List, syntax::Operand};

/// `takes_pairs` says that the loop has two variables.
pub fn compile(c: &mut Compiler, sequence: &Expression, takes_pairs: bool) -> Var {
    if let Operand::Path(path) = &sequence.operand
        && let Some((owner, "items" | "keys" | "values")) = path.rsplit_once('.')
    {
        let required = c.options().strict && !sequence.has_default();
        let on_owner = Expression { operand: Operand::Path(owner.to_owned()), filters: sequence.filters.clone() };
        return c.expression_with(&on_owner, Missing::None, |c, value| member(c, value, path, takes_pairs, required));
    }
    c.examined_expression(sequence, Missing::None)
}

/// Replaces `value` with the member that `path` ends in, or else with its entries, or else with `None`.
pub fn member(c: &mut Compiler, value: Var, path: &str, takes_pairs: bool, required: bool) {
    let names: Vec<&str> = path.split('.').collect();
    let last = names.len() - 1;
    let owner = c.assign(value);
    c.attribute(value, names[last]);
    let allowed = List::of(c.options().underscore_names.iter().map(|name| Quoted(name))).to_string();
    js!(c, "if({value}===undefined){value}=$loopEntries({owner},{},{takes_pairs},{allowed})??", Quoted(names[last]));
    if required {
        js!(c, "$missingAttribute({},{last},{owner});", List::of(names.iter().map(|name| Quoted(name))));
    } else {
        js!(c, "null;");
    }
}
