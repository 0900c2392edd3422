//! Any Jinja2 or Nunjucks source is refused at a real place, or gives a tree of real places that compiles.
//! The last byte chooses the options.

#![no_main]

use std::{collections::HashMap, rc::Rc};

use libfuzzer_sys::fuzz_target;
use nuages_core::{
    compile::{Mode, Plan, Tier, compile},
    jinja::{
        jinja2::{self, Settings},
        nunjucks,
        syntax::{CustomTag, Delimiters, Dialect, Node, Options, parse},
    },
    library::Environment,
    syntax::{Names, Span},
};

thread_local! {
    static ENVIRONMENT: Rc<Environment> = Rc::new(Environment::new(Default::default()));
}

fn options(dialect: Dialect, choice: u8) -> Options {
    let [trim_blocks, lstrip_blocks, has_extras, has_lines, is_odd] = std::array::from_fn(|bit| choice >> bit & 1 == 1);
    let pair = |open: &str, close: &str| (open.to_owned(), close.to_owned());
    let odd = Delimiters { block: pair("<%", "%>"), variable: pair("<%=", "é"), comment: pair("«", "-->") };
    let tag = |name: &str, end: Option<&str>| CustomTag { name: name.into(), end: end.map(String::from) };
    Options {
        dialect,
        delimiters: if is_odd { odd } else { Delimiters::default() },
        trim_blocks,
        lstrip_blocks,
        keep_trailing_newline: has_extras,
        newline_sequence: if has_extras { "\r\n" } else { "\n" }.into(),
        line_statement_prefix: has_lines.then(|| "#".into()),
        line_comment_prefix: has_lines.then(|| "##".into()),
        slices: has_extras,
        custom_tags: if dialect == Dialect::Nunjucks {
            vec![tag("icon", None), tag("box", Some("endbox"))]
        } else {
            Vec::new()
        },
        ..Options::default()
    }
}

fn check(source: &str, options: Options, choice: u8) {
    let is_real = |span: Span| source.get(span.start..span.end).is_some();
    let tree = match parse(source, &options) {
        Ok(tree) => tree,
        Err(error) => return assert!(error.span.is_some_and(is_real)),
    };
    assert!(tree.comments.iter().copied().all(is_real));
    Node::walk_body(&tree.body, &mut |node| {
        match node {
            Node::Stmt(stmt) => assert!(is_real(stmt.span)),
            Node::Expr(expr) => assert!(is_real(expr.span) && expr.height as usize <= options.max_height),
        }
        true
    });
    let environment = ENVIRONMENT.with(Rc::clone);
    let template = match options.dialect {
        Dialect::Nunjucks => nunjucks::parse(&environment, Names::default(), source, &options, choice >= 128),
        Dialect::Jinja2 => {
            jinja2::parse(&environment, Names::default(), source, Settings { syntax: options, ..Settings::default() })
        }
    };
    let Ok(template) = template else { return };
    let mode = [Mode::Sync, Mode::Async, Mode::Stream, Mode::Sync][usize::from(choice >> 5 & 3)];
    let plan = Plan {
        templates: vec![Rc::new(template)],
        sightings: HashMap::new(),
        known: Default::default(),
        mode,
        tier: [Tier::Compact, Tier::Lean, Tier::Inlined, Tier::Inlined][usize::from(choice >> 6)],
    };
    let Ok(compiled) = compile(&plan) else { return };
    assert!(
        compiled.program.steps.iter().all(|step| compiled.program.trace(step.place).all(|(_, span)| is_real(span)))
    );
}

fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, source)) = bytes.split_last() else { return };
    let source = String::from_utf8_lossy(source);
    for dialect in [Dialect::Jinja2, Dialect::Nunjucks] {
        check(&source, options(dialect, choice), choice);
    }
});
