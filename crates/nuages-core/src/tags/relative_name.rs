//! Template names that start with `./` or `../`.

use super::prelude::*;
use crate::syntax::{Literal, Operand};

/// Resolves `name` against the name of the template that holds it. Other names come back as they are.
pub fn resolve_relative(holder: Option<&str>, name: &str, may_be_holder: bool) -> Parsed<String> {
    if !name.starts_with("./") && !name.starts_with("../") {
        return Ok(name.to_owned());
    }
    let Some(holder) = holder.map(|holder| holder.trim_start_matches('/')) else {
        return Err(SyntaxError::new(format!("'{name}' is relative, but this template has no name to start from.")));
    };
    let folder = holder.rsplit_once('/').map_or("", |(folder, _)| folder);
    let mut parts = Vec::new();
    for part in folder.split('/').chain(name.split('/')) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => parts.truncate(parts.len() - 1),
            _ => parts.push(part),
        }
    }
    let resolved = if parts.is_empty() { ".".to_owned() } else { parts.join("/") };
    if resolved.starts_with("../") {
        return Err(SyntaxError::new(format!("From '{holder}', '{name}' leads out of the template folders.")));
    }
    if !may_be_holder && resolved == holder {
        return Err(SyntaxError::new(format!("'{name}' is this same template, '{holder}'.")));
    }
    Ok(resolved)
}

/// Parses the word that names a template, and records it under `role`: `Renders` or `Extends`.
pub fn template_name(parser: &mut Parser, word: &str, role: Event) -> Parsed<Expression> {
    let mut expression = parser.expression(word)?;
    if let Some(name) = expression.as_text() {
        let name = resolve_relative(parser.names.template.as_deref(), name, role != Event::Extends)?;
        expression = Expression::text(name);
    } else if let Operand::Literal(Literal::Text(start)) = &mut expression.operand
        && word.ends_with(['"', '\''])
    {
        // Django resolves the word as a whole, so `"./row_"|add:kind|add:".html"` works too.
        let resolved = resolve_relative(parser.names.template.as_deref(), &format!("{start}_"), true)?;
        *start = resolved[..resolved.len() - 1].to_owned();
    }
    parser.record(role, expression.as_text().as_slice());
    Ok(expression)
}
