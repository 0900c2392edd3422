//! Finds the translatable strings of a template: `{% trans %}`, and calls of the gettext family.

use super::syntax::{Arguments, ExprKind, Node, StmtKind, Template};
use crate::messages::Message;

/// Each function's name, whether it takes a context, and whether it takes a plural.
const GETTEXT_FAMILY: [(&str, bool, bool); 5] = [
    ("_", false, false),
    ("gettext", false, false),
    ("ngettext", false, true),
    ("pgettext", true, false),
    ("npgettext", true, true),
];

pub fn is_gettext(function: &str) -> bool {
    GETTEXT_FAMILY.iter().any(|(name, ..)| *name == function)
}

fn of_call(function: &str, arguments: &Arguments) -> Option<Message> {
    let &(_, has_context, has_plural) = GETTEXT_FAMILY.iter().find(|(name, ..)| *name == function)?;
    let text = |index: usize| arguments.positional.get(index)?.as_text().map(str::to_owned);
    let first = usize::from(has_context);
    let (plural, context) = (text(first + 1).filter(|_| has_plural), text(0).filter(|_| has_context));
    Some(Message { id: text(first)?, plural, context, ..Message::default() })
}

/// In the order of the source. A comment that starts with "Translators" goes with a message on its last line or the next.
pub fn extract(template: &Template, source: &str) -> Vec<Message> {
    let mut found = Vec::new();
    Node::walk_body(&template.body, &mut |node| {
        match node {
            Node::Expr(expr) => {
                if let ExprKind::Call(callee, arguments) = &expr.kind {
                    found.extend(
                        callee.as_name().and_then(|name| of_call(name, arguments)).map(|m| (expr.span.start, m)),
                    );
                }
            }
            Node::Stmt(stmt) => {
                if let StmtKind::Trans(trans) = &stmt.kind {
                    let plural = trans.plural.as_ref().map(|(id, _)| id.clone());
                    let (id, context) = (trans.singular.clone(), trans.context.clone());
                    found.push((stmt.span.start, Message { id, plural, context, ..Message::default() }));
                }
            }
        }
        true
    });
    found.sort_by_key(|&(offset, _)| offset);

    let line_ends: Vec<usize> = source.match_indices('\n').map(|(offset, _)| offset).collect();
    let line_of = |offset: usize| line_ends.partition_point(|&end| end < offset) + 1;
    let notes =
        template.comments.iter().map(|span| (span.end, source[span.start..span.end].trim_matches(['-', '+']).trim()));
    let mut notes = notes.filter(|(_, note)| note.starts_with("Translators")).peekable();
    let described = found.into_iter().map(|(offset, message)| {
        let last_note = std::iter::from_fn(|| notes.next_if(|&(end, _)| end <= offset)).last();
        let note = last_note.filter(|&(end, _)| line_of(end) + 1 >= line_of(offset)).map_or("", |(_, note)| note);
        Message {
            comments: note.lines().map(|line| line.trim().to_owned()).collect(),
            line: line_of(offset),
            ..message
        }
    });
    described.collect()
}
