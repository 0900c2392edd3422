//! Visits a tree.

use super::tree::{Applied, Expr, ExprKind, Macro, Stmt, StmtKind};

#[derive(Clone, Copy, Debug)]
pub enum Node<'t> {
    Stmt(&'t Stmt),
    Expr(&'t Expr),
}

impl ExprKind {
    /// Visits the operands, in the order of the source.
    pub fn each_child<'t>(&'t self, mut visit: impl FnMut(&'t Expr)) {
        match self {
            Self::Literal(_) | Self::Name(_) => {}
            Self::List(items) | Self::Tuple(items) | Self::Concat(items) => items.iter().for_each(visit),
            Self::Dict(pairs) => pairs.iter().flat_map(|(key, value)| [key, value]).for_each(visit),
            Self::Attribute(operand, _) | Self::Unary(_, operand) => visit(operand),
            Self::Item(left, right) | Self::Binary(_, left, right) => [&**left, right].into_iter().for_each(visit),
            Self::Slice(parts) => parts.iter().flatten().for_each(visit),
            Self::Call(callee, arguments) => [&**callee].into_iter().chain(arguments.values()).for_each(visit),
            Self::Filter(operand, applied) | Self::Test(operand, applied) => {
                [&**operand].into_iter().chain(applied.arguments.values()).for_each(visit);
            }
            Self::Compare(first, links) => {
                [&**first].into_iter().chain(links.iter().map(|(_, operand)| operand)).for_each(visit);
            }
            Self::Conditional { test, then, otherwise } => {
                [&**then, test].into_iter().chain(otherwise.as_deref()).for_each(visit);
            }
        }
    }
}

impl<'t> Node<'t> {
    /// The expressions and statements directly in it, in the order of the source.
    pub fn children(self) -> Vec<Node<'t>> {
        let mut found = Children(Vec::new());
        match self {
            Self::Expr(expr) => expr.kind.each_child(|child| found.0.push(Node::Expr(child))),
            Self::Stmt(stmt) => _ = found.of(&stmt.kind),
        }
        found.0
    }

    /// Visits it and, wherever `visit` returns true, what is in it.
    pub fn walk(self, visit: &mut impl FnMut(Node<'t>) -> bool) {
        let mut waiting = vec![self];
        while let Some(node) = waiting.pop() {
            if visit(node) {
                waiting.extend(node.children().into_iter().rev());
            }
        }
    }

    pub fn walk_body(body: &'t [Stmt], visit: &mut impl FnMut(Node<'t>) -> bool) {
        body.iter().for_each(|stmt| Self::Stmt(stmt).walk(visit));
    }
}

struct Children<'t>(Vec<Node<'t>>);

impl<'t> Children<'t> {
    fn values(&mut self, values: impl IntoIterator<Item = &'t Expr>) -> &mut Self {
        self.0.extend(values.into_iter().map(Node::Expr));
        self
    }

    fn body(&mut self, body: &'t [Stmt]) -> &mut Self {
        self.0.extend(body.iter().map(Node::Stmt));
        self
    }

    fn filters(&mut self, filters: &'t [Applied]) -> &mut Self {
        self.values(filters.iter().flat_map(|filter| filter.arguments.values()))
    }

    fn defaults(&mut self, definition: &'t Macro) -> &mut Self {
        self.values(definition.parameters.iter().filter_map(|parameter| parameter.default.as_ref()))
    }

    fn of(&mut self, kind: &'t StmtKind) -> &mut Self {
        match kind {
            StmtKind::Text(_) | StmtKind::Break | StmtKind::Continue | StmtKind::Debug => self,
            StmtKind::Output(value)
            | StmtKind::Do(value)
            | StmtKind::Extends(value)
            | StmtKind::Set { value, .. }
            | StmtKind::Include { template: value, .. }
            | StmtKind::Import { template: value, .. }
            | StmtKind::FromImport { template: value, .. } => self.values([value]),
            StmtKind::If { branches, otherwise } => branches
                .iter()
                .fold(self, |found, branch| found.values([&branch.test]).body(&branch.body))
                .body(otherwise),
            StmtKind::For(each) => {
                self.values([&each.items]).values(&each.condition).body(&each.body).body(&each.otherwise)
            }
            StmtKind::SetBlock { filters, body, .. } | StmtKind::FilterBlock { filters, body } => {
                self.filters(filters).body(body)
            }
            StmtKind::Block(block) => self.body(&block.body),
            StmtKind::Macro(definition) => self.defaults(definition).body(&definition.body),
            StmtKind::CallBlock { call, caller } => self.defaults(caller).values([call]).body(&caller.body),
            StmtKind::Custom { arguments, body, .. } => {
                self.values(arguments.values()).body(body.as_deref().unwrap_or_default())
            }
            StmtKind::With { bindings, body } => self.values(bindings.iter().map(|(_, value)| value)).body(body),
            StmtKind::Autoescape { enabled, body } => self.values([enabled]).body(body),
            StmtKind::Trans(trans) => self.values(trans.variables.iter().map(|(_, value)| value)),
            StmtKind::Switch { subject, cases, default } => cases
                .iter()
                .fold(self.values([subject]), |found, case| found.values([&case.value]).body(&case.body))
                .body(default),
        }
    }
}
