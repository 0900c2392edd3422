//! The tags that both dialects write alike, and the finding of a tag by its name.

use super::{
    jinja2, nunjucks,
    parser::Parser,
    token::Kind,
    tree::{Arguments, Block, Branch, Expr, ExprKind, Imported, Macro, Name, Parameter, StmtKind},
};
use crate::syntax::{Parsed, SyntaxError};

/// Reads a tag from after its name up to the last delimiter of its last part. Only `print` gives several statements.
pub type Tag = fn(&mut Parser, Name) -> Parsed<Vec<StmtKind>>;

const SHARED: &[(&str, Tag)] = &[
    ("block", block),
    ("call", call),
    ("extends", |p, _| one(StmtKind::Extends(p.expression()?))),
    ("from", from_import),
    ("if", if_else),
    ("import", import),
    ("include", include),
    ("macro", define_macro),
];

pub fn one(kind: StmtKind) -> Parsed<Vec<StmtKind>> {
    Ok(vec![kind])
}

impl Parser<'_> {
    fn built_in_tags(&self) -> impl Iterator<Item = &'static (&'static str, Tag)> {
        SHARED.iter().chain(if self.is_nunjucks() { nunjucks::TAGS } else { jinja2::TAGS })
    }

    pub fn find_tag(&self, name: &str) -> Option<Tag> {
        let built_in = self.built_in_tags().find(|(own, _)| *own == name).map(|(_, tag)| *tag);
        built_in.or_else(|| self.options.custom_tags.iter().any(|tag| tag.name == name).then_some(custom))
    }

    pub fn tag_names(&self) -> Vec<&str> {
        let custom = self.options.custom_tags.iter().map(|tag| tag.name.as_str());
        self.built_in_tags().map(|(name, _)| *name).chain(["raw"]).chain(custom).collect()
    }

    /// `with context` or `without context`.
    fn context_clause(&mut self) -> Option<bool> {
        [("with", true), ("without", false)]
            .into_iter()
            .find(|(word, _)| self.take_all(&[word, "context"]))
            .map(|(_, is_given)| is_given)
    }

    /// A name that is about to be bound.
    pub fn new_name(&mut self, wanted: &str) -> Parsed<Name> {
        let name = self.name(wanted)?;
        if !self.is_nunjucks() && jinja2::constant(&name.text).is_some() {
            return Err(SyntaxError::new(format!("'{}' cannot be given a value.", name.text)).at(name.span));
        }
        Ok(name)
    }

    fn parameters(&mut self) -> Parsed<Vec<Parameter>> {
        let mut parameters: Vec<Parameter> = Vec::new();
        let mut names = std::collections::HashSet::new();
        self.expect("(")?;
        self.separated(")", |p| {
            let name = p.new_name("the name of a parameter")?;
            let default = if p.take("=") { Some(p.expression()?) } else { None };
            let refuse =
                |why: &str| Err(SyntaxError::new(format!("The parameter '{}' {why}.", name.text)).at(name.span));
            if !p.is_nunjucks() && default.is_none() && parameters.last().is_some_and(|last| last.default.is_some()) {
                return refuse("needs a default, since the one before it has one");
            }
            if !p.is_nunjucks() && !names.insert(name.text.clone()) {
                return refuse("is named twice");
            }
            parameters.push(Parameter { name, default });
            Ok(())
        })?;
        parameters.sort_by_key(|parameter| parameter.default.is_some());
        Ok(parameters)
    }
}

pub fn if_else(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let ends: &[&str] = if p.is_nunjucks() { &["elif", "elseif", "else", "endif"] } else { &["elif", "else", "endif"] };
    let mut branches = Vec::new();
    loop {
        let test = if p.is_nunjucks() { p.expression()? } else { jinja2::plain_tuple(p, "")? };
        let (body, end) = p.body_until(ends)?;
        branches.push(Branch { test, body });
        match end {
            "else" => return one(StmtKind::If { branches, otherwise: p.body("endif")? }),
            "endif" => return one(StmtKind::If { branches, otherwise: Vec::new() }),
            _ => {}
        }
    }
}

fn block(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let name = p.name("the name of the block")?;
    if p.sees("-") {
        return Err(SyntaxError::new("The name of a block cannot have a hyphen. Use an underscore.").at(p.here()));
    }
    if !p.blocks.insert(name.text.clone()) {
        return Err(SyntaxError::new(format!("The block '{}' is defined twice.", name.text)));
    }
    let [is_scoped, is_required] = ["scoped", "required"].map(|word| !p.is_nunjucks() && p.take(word));
    let body = p.body("endblock")?;
    let is_blank = |kind: &StmtKind| matches!(kind, StmtKind::Text(text) if text.trim().is_empty());
    if is_required && let Some(content) = body.iter().find(|stmt| !is_blank(&stmt.kind)) {
        return Err(SyntaxError::new("A required block can hold only comments and whitespace.").at(content.span));
    }
    if !p.take(&name.text)
        && let Kind::Name(other) = p.peek()
    {
        return Err(SyntaxError::new(format!("This closes the block '{}', not '{other}'.", name.text)).at(p.here()));
    }
    one(StmtKind::Block(Block { name, is_scoped, is_required, body }))
}

fn include(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let template = p.expression()?;
    let ignore_missing = p.take_all(&["ignore", "missing"]);
    let with_context = p.is_nunjucks() || p.context_clause().unwrap_or(true);
    one(StmtKind::Include { template, ignore_missing, with_context })
}

fn import(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let template = p.expression()?;
    p.expect("as")?;
    let target = p.new_name("a name for the template")?;
    one(StmtKind::Import { template, target, with_context: p.context_clause().unwrap_or(false) })
}

fn from_import(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let template = p.expression()?;
    p.expect("import")?;
    let mut names = Vec::new();
    let with_context = loop {
        if !p.is_nunjucks()
            && let Some(with_context) = p.context_clause()
        {
            break with_context;
        }
        let name = p.new_name("a name to import")?;
        if name.text.starts_with('_') {
            let message = format!("'{}' cannot be imported, because it starts with an underscore.", name.text);
            return Err(SyntaxError::new(message).at(name.span));
        }
        let alias = if p.take("as") { p.new_name("a name")? } else { name.clone() };
        names.push(Imported { name, alias });
        // Nunjucks takes the clause after any name, and heeds only the last name's.
        let clause = p.context_clause();
        if (clause.is_some() && !p.is_nunjucks()) || !p.take(",") {
            break clause.unwrap_or(false);
        }
    };
    one(StmtKind::FromImport { template, names, with_context })
}

fn define_macro(p: &mut Parser, _: Name) -> Parsed<Vec<StmtKind>> {
    let name = p.new_name("the name of the macro")?;
    let parameters = p.parameters()?;
    one(StmtKind::Macro(Macro { name, parameters, body: p.body("endmacro")? }))
}

fn call(p: &mut Parser, tag: Name) -> Parsed<Vec<StmtKind>> {
    let parameters = if p.sees("(") { p.parameters()? } else { Vec::new() };
    let call = p.expression()?;
    if !matches!(call.kind, ExprKind::Call(..)) {
        return Err(SyntaxError::usage("call macro(arguments)").at(call.span));
    }
    let name = Name { text: "caller".to_owned(), ..tag };
    one(StmtKind::CallBlock { call, caller: Box::new(Macro { name, parameters, body: p.body("endcall")? }) })
}

/// Commas between the arguments are optional, and so are brackets around them all.
fn custom(p: &mut Parser, name: Name) -> Parsed<Vec<StmtKind>> {
    let mut arguments = Arguments::default();
    let is_bracketed = p.here().start == name.span.end && p.take("(");
    while if is_bracketed { !p.take(")") } else { *p.peek() != Kind::BlockEnd } {
        if matches!(p.peek(), Kind::Name(_)) && p.sees_at(1, "=") {
            let keyword = p.name("a name")?;
            p.advance();
            arguments.keywords.push((keyword, p.expression()?));
        } else {
            arguments.positional.push(p.expression()?);
        }
        p.take(",");
    }
    let options = p.options;
    let end = options.custom_tags.iter().find(|tag| tag.name == name.text).and_then(|tag| tag.end.as_deref());
    let body = end.map(|end| p.body(end)).transpose()?;
    one(StmtKind::Custom { name, arguments: Box::new(arguments), body })
}

/// What stands between square brackets: a key, or the parts of a slice.
pub fn subscript(p: &mut Parser) -> Parsed<Expr> {
    let start = p.here().start;
    let first = match if p.sees(":") { None } else { Some(p.expression()?) } {
        Some(key) if !p.sees(":") => return Ok(key),
        first => first,
    };
    let mut part = || {
        let is_given = p.take(":") && !["]", ",", ":"].iter().any(|next| p.sees(next));
        is_given.then(|| p.expression()).transpose()
    };
    let parts = [first, part()?, part()?];
    p.node(start, ExprKind::Slice(Box::new(parts)))
}
