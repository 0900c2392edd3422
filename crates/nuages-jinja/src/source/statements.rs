//! The edits that make statements and operators behave as Jinja2's. The filters that they call are in `python`.

use minijinja::machinery::Token;
use minijinja::machinery::ast::{BinOp, BinOpKind, Expr, Macro, Spanned, Stmt};

use super::edits::Edits;
use super::messages::message_arguments;
use super::tokens::{Tokens, range_of};
use super::walk::Node;
use super::{Known, Parsed, SyntaxError};

struct Adapter<'t, 'a> {
    tokens: &'t Tokens<'a>,
    edits: Edits,
    /// Whether the innermost macro reads `varargs`, and `kwargs`.
    extras: [bool; 2],
}

const EXTRAS: [&str; 2] = ["varargs", "kwargs"];

pub fn adapt(tree: &Stmt, tokens: &Tokens, known: Option<&Known>) -> Parsed<Edits> {
    let mut adapter = Adapter { tokens, edits: Edits::default(), extras: [false; 2] };
    adapter.visit(Node::Statement(tree), known)?;
    Ok(adapter.edits)
}

fn check_name(what: &str, name: &str, known: &[String], start: usize) -> Parsed<()> {
    if name == "__instead" || known.iter().any(|candidate| candidate == name) {
        return Ok(());
    }
    Err(SyntaxError::unknown(what, name, known.to_vec(), start..start + name.len()))
}

impl Adapter<'_, '_> {
    /// Children come first, so that of two insertions at one offset the inner one does.
    fn visit(&mut self, node: Node, known: Option<&Known>) -> Parsed<()> {
        // As in Jinja2, a branch may name a filter that is missing, for use after `is filter`.
        let is_branch = matches!(node, Node::Statement(Stmt::IfCond(_)) | Node::Expression(Expr::IfExpr(_)));
        let outer_extras = matches!(node, Node::Statement(Stmt::Macro(_))).then(|| std::mem::take(&mut self.extras));
        for child in node.children() {
            self.visit(child, known.filter(|_| !is_branch))?;
        }
        match (node, known) {
            (Node::Expression(Expr::Filter(filter)), Some(known)) => {
                check_name("filter", filter.name, &known.filters, range_of(filter.span()).start)?;
            }
            (Node::Expression(Expr::Test(test)), Some(known)) => {
                check_name("test", test.name, &known.tests, range_of(test.span()).start)?;
            }
            _ => self.edit(node),
        }
        self.extras = outer_extras.unwrap_or(self.extras);
        Ok(())
    }

    fn edit(&mut self, node: Node) {
        match node {
            Node::Statement(Stmt::Set(set)) if matches!((&set.target, &set.expr), (Expr::Var(_), Expr::Const(_))) => {}
            Node::Statement(Stmt::Set(set)) => self.keep([&set.target], range_of(set.span()).end),
            Node::Statement(Stmt::SetBlock(set)) => self.keep([&set.target], range_of(set.span()).end),
            Node::Statement(Stmt::WithBlock(with)) => {
                self.keep(with.assignments.iter().map(|(target, _)| target), range_of(with.span()).start);
            }
            Node::Statement(Stmt::Include(include)) => {
                // What an included template sets must not show in the one that includes it.
                let range = range_of(include.span());
                self.edits.insert(range.start, format!("with{}", self.tokens.tag_break(self.tag_end(range.end))));
                self.append_tag(range.end, "endwith");
            }
            // `self.name()` can recurse further than the stack allows before MiniJinja stops it, and `__keep` checks.
            Node::Statement(Stmt::Block(block)) if !block.required => {
                self.append_tag(range_of(block.span()).start, "set __0 = 0|__keep");
            }
            Node::Statement(Stmt::Macro(definition)) => self.accept_extras(definition),
            Node::Expression(Expr::BinOp(operation)) if matches!(operation.op, BinOpKind::Rem) => {
                self.modulo(operation)
            }
            Node::Expression(Expr::Var(variable)) => match EXTRAS.iter().position(|name| *name == variable.id) {
                Some(index) => self.extras[index] = true,
                // A macro reads its outer variables when it is defined, which must not ask for the token.
                None if matches!(variable.id, "csrf_input" | "csrf_token") => {
                    self.edits.replace(range_of(variable.span()), format!("({}|__force)", variable.id));
                }
                None => {}
            },
            // A message that is written in the template is trusted, as its other text is.
            Node::Call(call) => message_arguments(call).into_iter().flat_map(|(_, forms)| forms).for_each(|form| {
                self.edits.insert(range_of(form.span()).end, "|safe");
            }),
            _ => {}
        }
    }

    fn tag_end(&self, offset: usize) -> usize {
        self.tokens.find(offset, |token| matches!(token, Token::BlockEnd))
    }

    /// Adds a statement after the tag that `offset` is in.
    fn append_tag(&mut self, offset: usize, statement: &str) {
        let end = self.tag_end(offset);
        self.edits.insert(self.tokens.list[end - 1].1.end, self.tokens.tag_break(end) + statement);
    }

    /// Follows an assignment with statements that make its lists and dicts changeable, and that store in namespaces.
    fn keep<'t, 'a: 't>(&mut self, targets: impl IntoIterator<Item = &'t Expr<'a>>, within_tag: usize) {
        let mut pending: Vec<&Expr> = targets.into_iter().collect();
        while let Some(target) = pending.pop() {
            let statement = match target {
                Expr::Var(variable) => format!("set {0} = {0}|__keep", variable.id),
                Expr::GetAttr(attribute) => {
                    let Expr::Var(namespace) = &attribute.expr else { continue };
                    let range = range_of(namespace.span()).start..range_of(attribute.span()).end;
                    let holder = format!("__{}", pending.len());
                    self.edits.replace(range, &holder);
                    format!("set {holder} = {holder}|__store({}, '{}')", namespace.id, attribute.name)
                }
                _ => {
                    pending.extend(Node::Expression(target).children().into_iter().filter_map(|child| match child {
                        Node::Expression(item) => Some(item),
                        _ => None,
                    }));
                    continue;
                }
            };
            self.append_tag(within_tag, &statement);
        }
    }

    /// `%` also formats strings.
    fn modulo(&mut self, operation: &Spanned<BinOp>) {
        let range = range_of(operation.span());
        let operator = self.tokens.find(range_of(operation.left.span()).end, |token| matches!(token, Token::Mod));
        self.edits.insert(range.start, "(");
        self.edits.replace(self.tokens.list[operator].1.clone(), ")|__modulo(");
        self.edits.insert(range.end, ")");
    }

    /// Declares `varargs` and `kwargs` if the macro reads them, and wraps it in an object that fills them.
    fn accept_extras(&mut self, definition: &Spanned<Macro>) {
        let is_declared = |name| definition.args.iter().any(|arg| matches!(arg, Expr::Var(arg) if arg.id == name));
        let [varargs, kwargs] = [0, 1].map(|index| self.extras[index] && !is_declared(EXTRAS[index]));
        if !varargs && !kwargs {
            return;
        }
        let range = range_of(definition.span());
        let parenthesis = self.tag_end(range.start) - 1;
        let is_separated = matches!(self.tokens.list[parenthesis - 1].0, Token::ParenOpen | Token::Comma);
        let parts = [(!is_separated, ","), (varargs, "varargs=(),"), (kwargs, "kwargs={}")];
        let parameters: String = parts.iter().filter(|(wanted, _)| *wanted).map(|(_, text)| *text).collect();
        self.edits.insert(self.tokens.list[parenthesis].1.start, parameters);
        self.append_tag(range.end, &format!("set {0} = {0}|__variadic({varargs}, {kwargs})", definition.name));
    }
}
