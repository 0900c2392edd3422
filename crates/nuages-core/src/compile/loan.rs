//! Lending locals to the render's scope, for code that is not in this reader.

use std::mem;

use super::{
    Compiler, Quoted, Var, js,
    scope::{Candidate, Home},
};

impl Compiler<'_> {
    /// If the innermost inlined template's own scope exists only in locals, makes it the render's. Gives the scope
    /// that it replaces.
    pub(super) fn enter_own_scope(&mut self) -> Option<Var> {
        let scope = self.unmade_own_scope()?;
        let outer = self.assign("s");
        js!(self, "s=r.scope={scope};");
        Some(outer)
    }

    /// If the innermost inlined template's own scope exists only in locals: a JS expression that makes it.
    pub(super) fn unmade_own_scope(&self) -> Option<String> {
        let (_, data) =
            self.isolation().filter(|&(index, _)| self.names.bindings[index].outer_pushes == self.names.pushes)?;
        Some(format!(
            "$ownScope({},{})",
            data.map_or("undefined".into(), |data| data.to_string()),
            self.component_code()
        ))
    }

    /// A JS expression for what a local holds under `name`, or `$UNSET`.
    pub(super) fn local_value(&mut self, name: &str, visible: usize) -> String {
        self.at_home(name, visible, |c, candidate| match candidate.home {
            Home::Scope | Home::Own(_) => "$UNSET".into(),
            _ => c.stored_at(name, candidate),
        })
    }

    pub(super) fn leave_own_scope(&mut self, outer: Option<Var>) {
        let Some(outer) = outer else { return };
        if let Some((_, Some(data))) = self.isolation() {
            js!(self, "if(s.wasRebound){data}=$dataOf(s);");
        }
        js!(self, "s=r.scope={outer};");
    }

    /// Runs `write`, which calls other code, with the render as deep as the inlined templates have made it.
    pub(super) fn at_real_depth(&mut self, write: impl FnOnce(&mut Self)) {
        let depth = mem::take(&mut self.inlined.depth);
        if depth > 0 {
            js!(self, "r.depth+={depth};");
        }
        write(self);
        if depth > 0 {
            js!(self, "r.depth-={depth};");
        }
        self.inlined.depth = depth;
    }

    /// Runs `write` with the visible locals in the render's scope, where other code can find them.
    pub fn lend_locals(&mut self, write: impl FnOnce(&mut Self)) {
        if self.is_too_large() {
            return;
        }
        self.forget_texts();
        self.publish_blocks();
        let (names, visible) = (self.visible_locals(usize::MAX), self.names.bindings.len());
        let outer_scope = self.enter_own_scope();
        let mut loans = String::new();
        let mut returns = String::new();
        for name in &names {
            let key = Quoted(name);
            let value = self.local_value(name, visible);
            loans += &format!("s.lend({key},{value});");
            returns += &self.loan_return(name, visible);
        }
        if !names.is_empty() {
            js!(self, "s.openLoan();{loans}");
        }
        self.at_real_depth(write);
        if !names.is_empty() {
            // `{% cycle … as name %}` sets a name wherever it is bound.
            js!(self, "s.closeLoan();if(s.wasRebound){{{returns}}}");
        }
        self.leave_own_scope(outer_scope);
    }

    /// Code that takes `name` back into the local that lent it, even if a name in the render's scope now hides that.
    fn loan_return(&self, name: &str, visible: usize) -> String {
        let take = |local| format!("{local}=s.lent({},{local});", Quoted(name));
        let step = |Candidate { home, .. }| match home {
            Home::Settable(local) => format!("if({local}!==$UNSET){}else ", take(local)),
            Home::Local(local) => take(local),
            _ => ";".into(),
        };
        self.candidates_among(name, visible).into_iter().map(step).collect()
    }

    /// Like `lend_locals`, where code goes on after a failure, as `if` does.
    pub(super) fn lend_locals_until_failure(&mut self, write: impl FnOnce(&mut Self)) {
        let (scope, layers, depth) = (self.assign("s"), self.assign("s.layers"), self.assign("r.depth"));
        self.branch("try", |c| c.lend_locals(write));
        js!(self, "catch(e){{s=r.scope={scope};s.popTo({layers});r.depth={depth};throw e}}");
    }
}
