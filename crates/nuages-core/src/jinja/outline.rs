//! What a tree reads, binds and refers to, in the words of `syntax::Event`. `analyze`, `check` and `types` build on it.

use std::any::Any;

use super::syntax::{Applied, Binary, Expr, ExprKind, For, Macro, Name, Stmt, StmtKind, Target, Template};
use super::{jinja2::Unit, nunjucks::Nunjucks};
use crate::syntax::{
    Span,
    outline::{Entry, Event},
};

/// The methods of built-in types that are commonest in templates. They are no part of a path into the data.
const METHODS: &str = "items keys values get append update format join split strip upper lower title replace \
    startswith endswith strftime push slice includes indexOf toUpperCase toLowerCase startsWith endsWith trim";

struct Outliner {
    entries: Vec<Entry>,
    span: Span,
}

/// Empty for a template in any other language.
pub fn of(front_end: &dyn Any) -> Vec<Entry> {
    let nunjucks = || front_end.downcast_ref().map(|Nunjucks { tree, .. }| tree);
    front_end.downcast_ref().map(|Unit { tree, .. }| tree).or_else(nunjucks).map_or_else(Vec::new, of_tree)
}

fn of_tree(template: &Template) -> Vec<Entry> {
    let mut outliner = Outliner { entries: Vec::new(), span: Span::default() };
    // A macro may call one that is defined after it.
    for stmt in &template.body {
        if let StmtKind::Macro(definition) = &stmt.kind {
            outliner.add(Event::Write, [&*definition.name.text]);
        }
    }
    template.body.iter().for_each(|stmt| outliner.statement(stmt));
    outliner.entries
}

/// Such as `user.name`, for a variable with attributes and quoted keys.
fn path_of(expr: &Expr) -> Option<String> {
    match &expr.kind {
        ExprKind::Name(name) => Some(name.clone()),
        ExprKind::Attribute(owner, name) => Some(format!("{}.{}", path_of(owner)?, name.text)),
        ExprKind::Item(owner, key) => Some(format!("{}.{}", path_of(owner)?, key.as_text()?)),
        _ => None,
    }
}

/// Empty if only the render can know.
fn template_names(expr: &Expr) -> Vec<&str> {
    match &expr.kind {
        ExprKind::List(names) | ExprKind::Tuple(names) => {
            names.iter().map(Expr::as_text).collect::<Option<_>>().unwrap_or_default()
        }
        _ => expr.as_text().into_iter().collect(),
    }
}

fn texts<'t>(names: impl IntoIterator<Item = &'t Name>) -> impl Iterator<Item = &'t str> {
    names.into_iter().map(|name| &*name.text)
}

impl Outliner {
    fn add<'n>(&mut self, event: Event, names: impl IntoIterator<Item = &'n str>) {
        self.entries.push(Entry { event, names: names.into_iter().map(str::to_owned).collect(), span: self.span });
    }

    fn mark(&mut self, event: Event) {
        self.add(event, []);
    }

    fn filter(&mut self, Applied { name, arguments }: &Applied, event: Event) {
        self.add(Event::Filter, [&*name.text]);
        arguments.values().for_each(|value| self.expression(value, event));
    }

    /// `event` says whether its variables are needed.
    fn expression(&mut self, expr: &Expr, event: Event) {
        if let Some(path) = path_of(expr) {
            return match path.split('.').next() {
                Some("super") => self.mark(Event::RendersSuper),
                Some("self") => {}
                _ => self.add(event, [&*path]),
            };
        }
        match &expr.kind {
            ExprKind::Filter(input, filter) => {
                let has_default = matches!(&*filter.name.text, "default" | "d");
                self.expression(input, if has_default { Event::Test } else { event });
                self.filter(filter, event);
            }
            ExprKind::Call(callee, arguments) => {
                let is_method = |name: &Name| METHODS.split_whitespace().any(|method| method == name.text);
                match &callee.kind {
                    ExprKind::Attribute(owner, name) if is_method(name) => self.expression(owner, event),
                    _ => self.expression(callee, event),
                }
                arguments.values().for_each(|value| self.expression(value, event));
            }
            ExprKind::Test(..) | ExprKind::Conditional { .. } | ExprKind::Binary(Binary::And | Binary::Or, ..) => {
                expr.kind.each_child(|child| self.expression(child, Event::Test));
            }
            other => other.each_child(|child| self.expression(child, event)),
        }
    }

    fn read(&mut self, expr: &Expr) {
        self.expression(expr, Event::Read);
    }

    fn body<'n>(&mut self, binds: impl IntoIterator<Item = &'n str>, before: &[&Expr], body: &[Stmt]) {
        let span = self.span;
        self.add(Event::Body, binds);
        before.iter().for_each(|expr| self.expression(expr, Event::Test));
        body.iter().for_each(|stmt| self.statement(stmt));
        self.span = span;
        self.mark(Event::EndBody);
    }

    fn branch(&mut self, event: Event, body: &[Stmt]) {
        self.mark(event);
        self.body([], &[], body);
    }

    fn write(&mut self, target: &Target) {
        if let Target::Attribute { owner, .. } = target {
            self.add(Event::Read, [&*owner.text]);
        }
        self.add(Event::Write, texts(target.names()));
    }

    fn alias(&mut self, target: &Target, value: &Expr, suffix: &str) {
        if let (Target::Name(name), Some(path)) = (target, path_of(value)) {
            self.add(Event::Alias, [&*name.text, &(path + suffix)]);
        }
    }

    fn for_loop(&mut self, each: &For) {
        self.read(&each.items);
        self.alias(&each.target, &each.items, "[]");
        self.mark(Event::Scopes);
        self.body(texts(each.target.names()).chain(["loop"]), &Vec::from_iter(&each.condition), &each.body);
        self.branch(Event::MaybeBody, &each.otherwise);
    }

    fn macro_body(&mut self, Macro { parameters, body, .. }: &Macro, own: &[&str]) {
        let defaults: Vec<_> = parameters.iter().filter_map(|parameter| parameter.default.as_ref()).collect();
        self.mark(Event::Scopes);
        self.mark(Event::MaybeBody);
        self.body(
            texts(parameters.iter().map(|parameter| &parameter.name)).chain(own.iter().copied()),
            &defaults,
            body,
        );
    }

    fn renders(&mut self, template: &Expr, with_context: bool) {
        self.read(template);
        self.add(Event::Renders, template_names(template));
        if !with_context {
            self.mark(Event::Isolates);
        }
    }

    fn statement(&mut self, stmt: &Stmt) {
        self.span = stmt.span;
        match &stmt.kind {
            StmtKind::Text(_) | StmtKind::Break | StmtKind::Continue | StmtKind::Debug => return,
            StmtKind::Output(expr) | StmtKind::Do(expr) => return self.read(expr),
            _ => {}
        }
        self.mark(Event::Open);
        self.tag(&stmt.kind);
        self.mark(Event::Close);
        // What it sets comes after all that it renders.
        match &stmt.kind {
            StmtKind::Set { targets, .. } | StmtKind::SetBlock { targets, .. } => {
                targets.iter().for_each(|target| self.write(target));
            }
            StmtKind::Import { target, .. } => self.add(Event::Write, [&*target.text]),
            StmtKind::FromImport { names, .. } => self.add(Event::Write, texts(names.iter().map(|name| &name.alias))),
            _ => {}
        }
    }

    fn tag(&mut self, kind: &StmtKind) {
        match kind {
            StmtKind::If { branches, otherwise } => {
                for branch in branches {
                    self.expression(&branch.test, Event::Test);
                    self.branch(Event::MaybeBody, &branch.body);
                }
                self.branch(Event::OtherwiseBody, otherwise);
            }
            StmtKind::Switch { subject, cases, default } => {
                self.expression(subject, Event::Test);
                for case in cases {
                    self.expression(&case.value, Event::Test);
                    self.branch(Event::MaybeBody, &case.body);
                }
                self.branch(Event::OtherwiseBody, default);
            }
            StmtKind::For(each) => self.for_loop(each),
            StmtKind::Set { value, .. } => self.read(value),
            StmtKind::SetBlock { filters, body, .. } | StmtKind::FilterBlock { filters, body } => {
                self.mark(Event::Scopes);
                self.body([], &[], body);
                filters.iter().for_each(|filter| self.filter(filter, Event::Read));
            }
            StmtKind::Block(block) => {
                self.add(Event::DefinesBlock, [&*block.name.text]);
                self.body([], &[], &block.body);
            }
            StmtKind::Extends(parent) => {
                self.read(parent);
                self.add(Event::Extends, parent.as_text());
            }
            StmtKind::Include { template, ignore_missing, with_context } => {
                self.renders(template, *with_context);
                if *ignore_missing {
                    self.mark(Event::MayBeAbsent);
                }
            }
            StmtKind::Import { template, with_context, .. } | StmtKind::FromImport { template, with_context, .. } => {
                self.renders(template, *with_context);
            }
            StmtKind::Macro(definition) => {
                self.add(Event::Write, [&*definition.name.text]);
                self.macro_body(definition, &["caller", "varargs", "kwargs"]);
            }
            StmtKind::CallBlock { call, caller } => {
                self.read(call);
                self.macro_body(caller, &[]);
            }
            StmtKind::Custom { arguments, body, .. } => {
                arguments.values().for_each(|value| self.read(value));
                self.body([], &[], body.as_deref().unwrap_or_default());
            }
            StmtKind::With { bindings, body } => {
                for (target, value) in bindings {
                    self.read(value);
                    self.alias(target, value, "");
                }
                self.mark(Event::Scopes);
                self.body(texts(bindings.iter().flat_map(|(target, _)| target.names())), &[], body);
            }
            StmtKind::Autoescape { enabled, body } => {
                self.expression(enabled, Event::Test);
                self.mark(Event::Scopes);
                self.body([], &[], body);
            }
            StmtKind::Trans(trans) => trans.variables.iter().for_each(|(_, value)| self.read(value)),
            _ => {}
        }
    }
}
