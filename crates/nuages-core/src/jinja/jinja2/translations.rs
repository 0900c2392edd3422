//! A message with no placeholders becomes static text, where the compiler knows the language.

use super::{Gen, expression::lookup};
use crate::{
    compile::{Quoted, Var},
    jinja::syntax::{Arguments, Expr, ExprKind, Node, Stmt, StmtKind, Trans},
    syntax::Question,
};

const LONGEST_MESSAGE: usize = 1024;

fn question(message: &str, context: Option<&str>) -> Option<Question> {
    // In a question, an empty context stands for none.
    let words = ["message", message, context.unwrap_or_default()];
    (context != Some("") && words[1].len() + words[2].len() <= LONGEST_MESSAGE).then(|| words.map(str::to_owned).into())
}

fn of_call(callee: &Expr, arguments: &Arguments) -> Option<Question> {
    if arguments.values().count() != arguments.positional.len() {
        return None;
    }
    match (callee.as_name()?, &arguments.positional[..]) {
        ("_" | "gettext", [message]) => question(message.as_text()?, None),
        ("pgettext", [context, message]) => question(message.as_text()?, Some(context.as_text()?)),
        _ => None,
    }
}

fn of_tag(Trans { context, variables, singular, plural }: &Trans) -> Option<Question> {
    question(singular, context.as_deref()).filter(|_| variables.is_empty() && plural.is_none())
}

pub fn questions(body: &[Stmt]) -> Vec<Question> {
    let mut questions = Vec::new();
    Node::walk_body(body, &mut |node| {
        questions.extend(match node {
            Node::Stmt(Stmt { kind: StmtKind::Trans(trans), .. }) => of_tag(trans),
            Node::Expr(Expr { kind: ExprKind::Call(callee, arguments), .. }) => of_call(callee, arguments),
            _ => None,
        });
        true
    });
    questions
}

impl<'p> Gen<'_, 'p> {
    fn translation(&self, question: Option<Question>) -> Option<&'p str> {
        let text = self.c.translation(&question?)?.first()?;
        (!text.contains('%') && !self.settings().finalizes).then_some(text)
    }

    /// Gives false, and prints nothing, if the text is known only in the render.
    pub fn output_known_tag(&mut self, trans: &Trans) -> bool {
        self.translation(of_tag(trans)).map(|text| self.c.text(text)).is_some()
    }

    /// The same for a call. The data or the template may give the function's name another meaning.
    pub fn output_known_call(&mut self, expr: &Expr, arguments: &Arguments, print: impl FnOnce(&mut Gen, Var)) -> bool {
        let (Some(text), Some(name)) = (self.translation(of_call(expr, arguments)), expr.as_name()) else {
            return false;
        };
        let callee = lookup::callee(self, expr);
        let built_in = self.c.constant(format!("$GETTEXT_FUNCTIONS.get({})", Quoted(name)));
        let state = &mut *self.state;
        self.c.either(
            format!("{}==={built_in}", callee.function),
            |c| c.text(text),
            |c| {
                let mut g = Gen { c, state };
                let value = g.call_with(&callee, arguments, expr);
                print(&mut g, value);
            },
        );
        true
    }
}
