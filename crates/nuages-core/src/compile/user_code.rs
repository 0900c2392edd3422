//! What surrounds a use of the user's code: a getter, a call, a filter or a tag.

use super::{Compiler, Var, js, scope::Home};
use crate::syntax::Operand;

impl Compiler<'_> {
    /// Call this before code that may be slow. After it, a failure would drop a promise that it had started.
    pub fn check_deadline(&mut self) {
        if self.options().has_deadline {
            js!(self, "r.check();");
        }
    }

    /// Whether `operand` can give a value that no earlier code has seen.
    pub fn may_run_getter(&self, operand: &Operand) -> bool {
        let Operand::Path(path) = operand else { return false };
        let home = self.only_home(path, self.names.bindings.len()).map(|found| found.home);
        !matches!(home, Some(Home::Local(_))) && !matches!(path.as_str(), "True" | "False" | "None")
    }

    /// Call this for what a getter may have given, unless it is looked at before anything else can fail. If it is a
    /// promise, nothing may ever wait for it.
    pub fn hold(&mut self, value: Var) {
        js!(self, "if(typeof {value}===\"object\"&&{value} instanceof Promise)$started({value});");
    }

    /// Like `hold`, for the value of `operand`. An async render has already waited for that.
    pub(super) fn hold_operand(&mut self, operand: &Operand, value: Var) {
        if !self.suspends() && self.may_run_getter(operand) {
            self.hold(value);
        }
    }
}
