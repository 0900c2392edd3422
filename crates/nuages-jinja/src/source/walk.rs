//! The children of each node of MiniJinja's tree. Assignment targets are not children: they are not read.

use minijinja::machinery::ast::{Call, CallArg, Expr, Macro, Spanned, Stmt};

#[derive(Clone, Copy)]
pub enum Node<'t, 'a> {
    Statement(&'t Stmt<'a>),
    Expression(&'t Expr<'a>),
    Call(&'t Spanned<Call<'a>>),
}

#[derive(Default)]
struct Children<'t, 'a>(Vec<Node<'t, 'a>>);

impl<'t, 'a> Children<'t, 'a> {
    fn expressions(mut self, expressions: impl IntoIterator<Item = &'t Expr<'a>>) -> Self {
        self.0.extend(expressions.into_iter().map(Node::Expression));
        self
    }

    fn body(mut self, body: &'t [Stmt<'a>]) -> Self {
        self.0.extend(body.iter().map(Node::Statement));
        self
    }

    fn call(mut self, call: &'t Spanned<Call<'a>>) -> Self {
        self.0.push(Node::Call(call));
        self
    }

    fn arguments(self, arguments: &'t [CallArg<'a>]) -> Self {
        self.expressions(arguments.iter().map(|argument| {
            let (CallArg::Pos(value)
            | CallArg::Kwarg(_, value)
            | CallArg::PosSplat(value)
            | CallArg::KwargSplat(value)) = argument;
            value
        }))
    }

    fn definition(self, definition: &'t Macro<'a>) -> Self {
        self.expressions(&definition.defaults).body(&definition.body)
    }

    fn of_statement(self, statement: &'t Stmt<'a>) -> Self {
        match statement {
            Stmt::Template(node) => self.body(&node.children),
            Stmt::EmitExpr(node) => self.expressions([&node.expr]),
            Stmt::ForLoop(node) => {
                self.expressions([&node.iter]).expressions(&node.filter_expr).body(&node.body).body(&node.else_body)
            }
            Stmt::IfCond(node) => self.expressions([&node.expr]).body(&node.true_body).body(&node.false_body),
            Stmt::WithBlock(node) => self.expressions(node.assignments.iter().map(|(_, value)| value)).body(&node.body),
            Stmt::Set(node) => self.expressions([&node.expr]),
            Stmt::SetBlock(node) => self.expressions(&node.filter).body(&node.body),
            Stmt::AutoEscape(node) => self.expressions([&node.enabled]).body(&node.body),
            Stmt::FilterBlock(node) => self.expressions([&node.filter]).body(&node.body),
            Stmt::Block(node) => self.body(&node.body),
            Stmt::Import(node) => self.expressions([&node.expr]),
            Stmt::FromImport(node) => self.expressions([&node.expr]),
            Stmt::Extends(node) => self.expressions([&node.name]),
            Stmt::Include(node) => self.expressions([&node.name]),
            Stmt::Macro(node) => self.definition(node),
            Stmt::CallBlock(node) => self.call(&node.call).definition(&node.macro_decl),
            Stmt::Do(node) => self.call(&node.call),
            Stmt::EmitRaw(_) | Stmt::Continue(_) | Stmt::Break(_) => self,
        }
    }

    fn of_expression(self, expression: &'t Expr<'a>) -> Self {
        match expression {
            Expr::Var(_) | Expr::Const(_) => self,
            Expr::Slice(node) => {
                self.expressions([&node.expr]).expressions([&node.start, &node.stop, &node.step].into_iter().flatten())
            }
            Expr::UnaryOp(node) => self.expressions([&node.expr]),
            Expr::BinOp(node) => self.expressions([&node.left, &node.right]),
            Expr::Compare(node) => self.expressions([&node.expr]).expressions(node.ops.iter().map(|op| &op.expr)),
            Expr::IfExpr(node) => self.expressions([&node.true_expr, &node.test_expr]).expressions(&node.false_expr),
            Expr::Filter(node) => self.expressions(&node.expr).arguments(&node.args),
            Expr::Test(node) => self.expressions([&node.expr]).arguments(&node.args),
            Expr::GetAttr(node) => self.expressions([&node.expr]),
            Expr::GetItem(node) => self.expressions([&node.expr, &node.subscript_expr]),
            Expr::Call(node) => self.call(node),
            Expr::List(node) => self.expressions(&node.items),
            Expr::Tuple(node) => self.expressions(&node.items),
            Expr::Map(node) => self.expressions(&node.keys).expressions(&node.values),
        }
    }
}

impl<'t, 'a> Node<'t, 'a> {
    pub fn children(self) -> Vec<Node<'t, 'a>> {
        let children = Children::default();
        match self {
            Node::Statement(statement) => children.of_statement(statement),
            Node::Expression(expression) => children.of_expression(expression),
            Node::Call(call) => children.expressions([&call.expr]).arguments(&call.args),
        }
        .0
    }

    /// This node and all below it, in source order.
    pub fn descendants(self) -> impl Iterator<Item = Node<'t, 'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().into_iter().rev());
            Some(node)
        })
    }
}
