//! Finds the translatable strings of a template.

use minijinja::Value;
use minijinja::machinery::ast::{Call, CallArg, Const, Expr, Spanned};
use minijinja::syntax::SyntaxConfig;

use super::tokens::{Tokens, range_of};
use super::walk::Node;
use super::{Parsed, with_tree};
use crate::python::GETTEXT_FAMILY;

type Literal<'t> = &'t Spanned<Const>;

/// For a call of the gettext family, its context and those of its singular and plural that are string literals.
pub fn message_arguments<'t>(call: &'t Call) -> Option<(Option<Literal<'t>>, Vec<Literal<'t>>)> {
    let Expr::Var(function) = &call.expr else { return None };
    let &(_, has_context, has_plural) = GETTEXT_FAMILY.iter().find(|(name, ..)| *name == function.id)?;
    let literal = |index: usize| match call.args.get(index)? {
        CallArg::Pos(Expr::Const(constant)) if constant.value.as_str().is_some() => Some(constant),
        _ => None,
    };
    let first = usize::from(has_context);
    let forms = (first..=first + usize::from(has_plural)).filter_map(literal).collect();
    Some((literal(0).filter(|_| has_context), forms))
}

/// Each message as `[id, plural, context, comment, line]`.
pub fn messages(source: &str, syntax: &SyntaxConfig) -> Parsed<Vec<Value>> {
    let (mut found, _) = with_tree(source, syntax, |tree, expanded| {
        let found = Node::Statement(tree).descendants().filter_map(|node| {
            let Node::Call(call) = node else { return None };
            let (context, forms) = message_arguments(call)?;
            let text = |literal: Option<Literal>| literal.map(|literal| literal.value.clone()).unwrap_or_default();
            let texts = [text(Some(forms.first()?)), text(forms.get(1).copied()), text(context)];
            Some((expanded.positions.original(range_of(call.expr.span())).start, texts))
        });
        Ok(found.collect::<Vec<_>>())
    })?;
    found.sort_by_key(|(offset, _)| *offset);

    let line_ends: Vec<usize> = source.match_indices('\n').map(|(offset, _)| offset).collect();
    let line_of = |offset: usize| line_ends.partition_point(|&end| end < offset) + 1;
    let mut notes = translator_notes(&Tokens::new(source, syntax)).into_iter().peekable();
    let described = found.into_iter().map(|(offset, texts)| {
        let last_note = std::iter::from_fn(|| notes.next_if(|(end, _)| *end <= offset)).last();
        let note = last_note.filter(|(end, _)| line_of(*end) + 1 >= line_of(offset)).map_or("", |(_, note)| note);
        Value::from_iter(texts.into_iter().chain([Value::from(note), Value::from(line_of(offset))]))
    });
    Ok(described.collect())
}

/// The comments that start with "Translators", and where each ends.
fn translator_notes<'a>(tokens: &Tokens<'a>) -> Vec<(usize, &'a str)> {
    let (open, close) = tokens.syntax.comment_delimiters();
    let mut notes = Vec::new();
    for gap in tokens.gaps() {
        let mut rest = &tokens.source[gap.clone()];
        while let Some((comment, after)) = rest.split_once(open).and_then(|(_, inside)| inside.split_once(close)) {
            let note = comment.trim_matches(['-', '+']).trim();
            if note.starts_with("Translators") {
                notes.push((gap.end - after.len(), note));
            }
            rest = after;
        }
    }
    notes
}
