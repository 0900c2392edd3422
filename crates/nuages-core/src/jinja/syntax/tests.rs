use super::*;

fn options(dialect: Dialect) -> Options {
    Options { dialect, ..Options::default() }
}

/// An expression with a bracket around each operation.
fn shape(expr: &Expr, source: &str) -> String {
    let label = match &expr.kind {
        ExprKind::Literal(Literal::Bool(value)) => return value.to_string(),
        ExprKind::Literal(_) | ExprKind::Name(_) => return source[expr.span.start..expr.span.end].to_owned(),
        ExprKind::Unary(operator, _) => format!("{operator:?}"),
        ExprKind::Binary(operator, ..) => format!("{operator:?}"),
        ExprKind::Compare(_, links) => links.iter().map(|(link, _)| format!("{link:?}")).collect(),
        ExprKind::Filter(_, applied) | ExprKind::Test(_, applied) => applied.name.text.clone(),
        other => format!("{other:?}").chars().take_while(char::is_ascii_alphabetic).collect(),
    };
    let mut parts = vec![label];
    expr.kind.each_child(|child| parts.push(shape(child, source)));
    format!("({})", parts.join(" "))
}

fn grouping(dialect: Dialect, expression: &str) -> String {
    let source = format!("{{{{ {expression} }}}}");
    let template = parse(&source, &options(dialect)).unwrap();
    let StmtKind::Output(expr) = &template.body[0].kind else { panic!("not an output") };
    shape(expr, &source)
}

fn text(source: &str, options: &Options) -> String {
    let mut found = String::new();
    Node::walk_body(&parse(source, options).unwrap().body, &mut |node| {
        if let Node::Stmt(Stmt { kind: StmtKind::Text(text), .. }) = node {
            found += text;
        }
        true
    });
    found
}

#[test]
fn each_dialect_groups_operators_in_its_own_way() {
    for (expression, jinja2, nunjucks) in [
        ("not a == b", "(Not (Equal a b))", "(Equal (Not a) b)"),
        ("a < b < c", "(LessLess a b c)", "(Less (Less a b) c)"),
        ("a + b ~ c", "(Add a (Concat b c))", "(Concat (Add a b) c)"),
        ("a * b // c", "(FloorDivide (Multiply a b) c)", "(Multiply a (Floor (Divide b c)))"),
        ("a * b % c", "(Remainder (Multiply a b) c)", "(Remainder (Multiply a b) c)"),
        ("a + b is odd", "(Add a (odd b))", "(Same (odd (Add a b)) true)"),
        ("-a|abs", "(abs (Minus a))", "(abs (Minus a))"),
        ("a not in b", "(NotIn a b)", "(Not (In a b))"),
    ] {
        assert_eq!(grouping(Dialect::Jinja2, expression), jinja2);
        assert_eq!(grouping(Dialect::Nunjucks, expression), nunjucks);
    }
}

#[test]
fn whitespace_control_and_line_ends() {
    let source = "a\r\n  {% if x %}\r\n b {#- c #}\n{% endif -%}\n d\n";
    for (dialect, plain, trimmed) in
        [(Dialect::Jinja2, "a\n  \n b\nd", "a\n bd"), (Dialect::Nunjucks, "a\r\n  \r\n b\nd\n", "a\r\n b\nd\n")]
    {
        assert_eq!(text(source, &options(dialect)), plain);
        assert_eq!(text(source, &Options { trim_blocks: true, lstrip_blocks: true, ..options(dialect) }), trimmed);
    }
}

#[test]
fn line_statements_and_comments() {
    let (line_statement_prefix, line_comment_prefix) = (Some("#".to_owned()), Some("##".to_owned()));
    let options = Options { line_statement_prefix, line_comment_prefix, ..Options::default() };
    assert_eq!(text("  # for a in [1,\n2]:\nx # y ## z\n# endfor", &options), "x # y\n");
}

#[test]
fn errors_point_at_their_cause() {
    for dialect in [Dialect::Jinja2, Dialect::Nunjucks] {
        for (source, culprit, words) in [
            ("a {% if b %} c", "{% if b %}", "never closed"),
            ("{% for a in b %}{% endif %}", "{% endif %}", "expects 'else' or 'endfor'"),
            ("{{ a b }}", "b", "Expected '}}'"),
            ("{{ a|date:'Y' }}", ":", "go in brackets"),
            ("{{ 'a }}", "'", "never closed"),
            ("{% block a %}{% endblock b %}", "b", "closes the block 'a'"),
        ] {
            let error = parse(source, &options(dialect)).unwrap_err();
            let span = error.span.unwrap();
            assert_eq!(&source[span.start..span.end], culprit, "{source}");
            assert!(error.message.contains(words), "{source}: {}", error.message);
        }
    }
}

#[test]
fn depth_is_bounded() {
    let many = 100_000;
    let sources = [
        format!("{{{{ {}a{} }}}}", "(".repeat(many), ")".repeat(many)),
        format!("{{{{ {}a }}}}", "not ".repeat(many)),
        format!("{{{{ {}a }}}}", "a + ".repeat(many)),
        format!("{{{{ a{} }}}}", "|c".repeat(many)),
        "{% if a %}".repeat(many),
    ];
    let check = move || {
        for (source, dialect) in
            sources.iter().flat_map(|source| [(source, Dialect::Jinja2), (source, Dialect::Nunjucks)])
        {
            assert_eq!(parse(source, &options(dialect)).unwrap_err().limit, Some("nesting"));
        }
    };
    // A build without optimisation has far larger frames.
    std::thread::Builder::new().stack_size(16 << 20).spawn(check).unwrap().join().unwrap();
}
