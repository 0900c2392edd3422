//! Whether a value is true.

use super::{Compiler, Var};
use crate::syntax::Expression;

impl Compiler<'_> {
    /// A JS expression for Python's truth of `value`.
    pub fn truth(&self, value: Var) -> String {
        if self.inlines() { truth_with(value, &format!("$truthy({value})")) } else { format!("$truthy({value})") }
    }

    /// `truth`, for the value of `tested`. A name that the template also looks into is likely to be a record.
    pub fn truth_of(&self, tested: &Expression, value: Var) -> String {
        let name = tested.as_path().and_then(|path| path.rsplit('.').next());
        if self.expands() && name.is_some_and(|name| self.template().contents.owners.contains(name)) {
            truth_with(value, &record_truth(value))
        } else {
            self.truth(value)
        }
    }
}

fn truth_with(value: Var, object_truth: &str) -> String {
    // NaN is true in Python.
    format!("({value}?typeof {value}!==\"object\"||{object_truth}:typeof {value}===\"number\"&&{value}!==0)")
}

/// The test of `isRecord` in `ts/values/truth.ts`. At a place that meets few shapes, V8 makes it one comparison.
fn record_truth(value: Var) -> String {
    let absent = ["[Symbol.iterator]", "[Symbol.asyncIterator]", ".then", "[Symbol.toStringTag]"];
    let is_record = absent.map(|key| format!("{value}{key}===undefined")).join("&&");
    format!("({is_record}?$recordIsTrue({value},Object.getPrototypeOf({value})):$truthy({value}))")
}
