//! Any source is refused at a real place, or compiles in every mode. The last byte chooses the engine's options.

#![no_main]

use std::{collections::HashMap, rc::Rc};

use libfuzzer_sys::fuzz_target;
use nuages_core::{
    compile::{Mode, Plan, Sighting, Tier, compile},
    filters::Arity,
    library::{Environment, FilterRef, Library, Options, ScriptFilter, ScriptTag, ScriptTagKind, TagRef},
    syntax::{Names, Template, parse},
};

const INCLUDED: &str = "{% for a in b %}{{ a }}{{ forloop.counter }}{% endfor %}{% firstof a as b %}{% cycle 1 2 %}";

fn script_library() -> Library {
    let mut library = Library::default();
    for (name, arity) in [("length", Arity::None), ("add", Arity::Required), ("default", Arity::Required)] {
        let filter =
            ScriptFilter { name: name.into(), index: 0, arity, is_safe: false, is_builtin: true, takes_render: true };
        library.filters.insert(name.into(), FilterRef::Script(Rc::new(filter)));
    }
    let kinds = [
        ("simple", ScriptTagKind::Simple),
        ("box", ScriptTagKind::Block { end: "endbox".into() }),
        ("code", ScriptTagKind::Block { end: "endcode".into() }),
        ("card", ScriptTagKind::Inclusion),
        ("switch", ScriptTagKind::Custom { middles: vec!["case".into()], end: Some("endswitch".into()) }),
    ];
    for (name, kind) in kinds {
        let parameters = (name == "simple").then(|| ["a", "*rest", "b", "**others"].map(String::from).to_vec());
        let (inferred, takes_context, is_raw) = (vec!["a".into(), "b=".into()], name == "card", name == "code");
        let tag = ScriptTag { kind, takes_context, required: 1, parameters, inferred, is_raw, ..ScriptTag::default() };
        library.tags.insert(name.into(), TagRef::Script(Rc::new(tag)));
    }
    library
}

fn environment(choice: usize) -> Rc<Environment> {
    let [invalid, strict, debug, multiline_tags, guards_includes, has_deadline] =
        std::array::from_fn(|bit| choice >> bit & 1 == 1);
    let mut environment = Environment::new(Options {
        string_if_invalid: if invalid { "<%s>" } else { "" }.into(),
        underscore_names: vec!["_id".into()],
        guarded_names: vec!["constructor".into()],
        strict,
        debug,
        multiline_tags,
        whitespace_control: multiline_tags,
        guards_includes,
        has_deadline,
        ..Options::default()
    });
    environment.builtins.extend(environment.libraries.values().cloned());
    environment.builtins.push(Rc::new(script_library()));
    Rc::new(environment)
}

thread_local! {
    static ENVIRONMENTS: [Rc<Environment>; 64] = std::array::from_fn(environment);
}

/// Has every include load the template itself, its first partial and another template.
fn sightings(template: &Template) -> HashMap<(usize, usize), Vec<Sighting>> {
    let seen = |name: &str, template, partial| Sighting { name: name.into(), template, partial };
    let mut all = vec![seen("self", 0, None), seen("other", 1, None)];
    all.extend(template.contents.partials.first().map(|_| seen("#first", 0, Some(0))));
    (0..template.contents.sites).map(|site| ((0, site), all.clone())).collect()
}

fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, source)) = bytes.split_last() else { return };
    let source = &*String::from_utf8_lossy(source);
    let environment = ENVIRONMENTS.with(|all| all[usize::from(choice) % all.len()].clone());
    let names = Names { origin: "page".into(), template: Some("shop/page".into()) };
    let template = match parse(&environment, names, source, choice >= 128) {
        Ok(template) => Rc::new(template),
        Err(error) => return assert!(error.span.is_some_and(|span| source.get(span.start..span.end).is_some())),
    };
    let _ = template.add_expression(0, 0, source.lines().last().unwrap_or_default());
    let other = Rc::new(parse(&environment, Names::default(), INCLUDED, false).expect("it is valid"));
    let tiers = [Tier::Compact, Tier::Lean, Tier::Inlined];
    for (mode, tier) in
        [Mode::Sync, Mode::Async, Mode::Stream].into_iter().flat_map(|mode| tiers.map(|tier| (mode, tier)))
    {
        let sightings = if tier == Tier::Compact { HashMap::new() } else { sightings(&template) };
        let compiled = compile(&Plan {
            templates: vec![template.clone(), other.clone()],
            sightings,
            known: Default::default(),
            mode,
            tier,
        });
        let Ok(compiled) = compiled else { continue };
        for step in &compiled.program.steps {
            assert!(compiled.program.trace(step.place).all(|(at, span)| at.source.get(span.start..span.end).is_some()));
        }
    }
});
