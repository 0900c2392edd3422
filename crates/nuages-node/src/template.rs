//! Parsing and compiling.

use std::{
    collections::{BTreeSet, HashMap},
    rc::Rc,
};

use napi::{Either, Env, Result, bindgen_prelude::Object};
use napi_derive::napi;
use nuages_core::{
    compile::{self, Mode, Plan, Tier},
    syntax::{self, Names, Section, SyntaxError, Template, words},
    tags,
};

use crate::{handles::THREAD, places::Offsets};

#[napi(object, object_from_js = false)]
pub struct Refusal {
    pub message: String,
    pub start: u32,
    pub end: u32,
    pub unknown: Option<String>,
    pub candidates: Vec<String>,
    pub limit: Option<&'static str>,
}

pub fn refusal(SyntaxError { message, span, unknown, limit }: SyntaxError, source: &str) -> Refusal {
    let (start, end) = Offsets::new(source).span(span.unwrap_or_default());
    let (unknown, candidates) = unknown.map(|unknown| (unknown.name, unknown.candidates)).unzip();
    Refusal { message, start, end, unknown, candidates: candidates.unwrap_or_default(), limit }
}

#[napi(object, object_from_js = false)]
pub struct Clause {
    pub contents: String,
    pub words: Vec<String>,
    pub start: u32,
    pub end: u32,
    pub part: Option<u32>,
}

#[napi(object, object_from_js = false)]
pub struct CustomUse {
    pub tag: u32,
    pub clauses: Vec<Clause>,
}

#[napi(object, object_from_js = false)]
pub struct ParsedTemplate {
    pub id: u32,
    pub inherits: bool,
    pub blocks: Vec<String>,
    pub partials: Vec<String>,
    pub custom_uses: Vec<CustomUse>,
}

fn custom_uses(template: &Template) -> Vec<CustomUse> {
    let mut offsets = Offsets::new(&template.source);
    let mut clause = |&(span, part): &(syntax::Span, Option<usize>)| {
        let contents = template.tag_contents(span);
        let words = words::split_words(contents).into_iter().map(str::to_owned).collect();
        let (start, end) = offsets.span(span);
        Clause { contents: contents.to_owned(), words, start, end, part: part.map(|part| part as u32) }
    };
    let uses = template.contents.custom_uses.iter();
    uses.map(|used| CustomUse { tag: used.tag, clauses: used.clauses.iter().map(&mut clause).collect() }).collect()
}

#[napi(catch_unwind)]
pub fn parse(
    env: &Env,
    owner: Object,
    environment: u32,
    source: String,
    origin: String,
    name: Option<String>,
) -> Result<Either<ParsedTemplate, Refusal>> {
    let environment = THREAD.with(|thread| thread.environments.borrow().require(environment))?;
    let template = match syntax::parse(&environment, Names { origin, template: name }, &source, false) {
        Ok(template) => Rc::new(template),
        Err(error) => return Ok(Either::B(refusal(error, &source))),
    };
    let names = |sections: &[Section]| sections.iter().map(|section| section.name.clone()).collect();
    Ok(Either::A(ParsedTemplate {
        inherits: template.body.effects.inherits,
        blocks: names(&template.contents.blocks),
        partials: names(&template.contents.partials),
        custom_uses: custom_uses(&template),
        id: THREAD.with(|thread| thread.templates.borrow_mut().insert(env, &owner, template))?,
    }))
}

/// Gives the expression's index among the template's.
#[napi(catch_unwind)]
pub fn add_expression(template: u32, custom_use: u32, clause: u32, text: String) -> Result<Either<u32, Refusal>> {
    let template = THREAD.with(|thread| thread.templates.borrow().require(template))?;
    Ok(match template.add_expression(custom_use as usize, clause as usize, &text) {
        Ok(index) => Either::A(index as u32),
        Err(error) => Either::B(refusal(error, &template.source)),
    })
}

#[napi(object, object_to_js = false)]
pub struct Sighting {
    /// The template that holds the site.
    pub holder: u32,
    pub site: u32,
    pub name: String,
    pub template: u32,
    pub partial: Option<u32>,
}

#[napi(object, object_to_js = false)]
pub struct Parent {
    pub last_child: u32,
    pub child: Option<u32>,
    pub name: String,
    pub template: u32,
}

#[napi(object, object_to_js = false)]
pub struct Answer {
    pub question: Vec<String>,
    pub words: Vec<String>,
}

/// What `compile::Plan` holds beside its templates, which are named by their place in the list.
#[napi(object, object_to_js = false)]
pub struct Findings {
    pub sightings: Vec<Sighting>,
    pub parents: Vec<Parent>,
    pub answers: Vec<Answer>,
    pub is_entry: bool,
}

impl Findings {
    fn add_to(self, plan: &mut Plan) {
        for Sighting { holder, site, name, template, partial } in self.sightings {
            let sighting =
                compile::Sighting { name, template: template as usize, partial: partial.map(|p| p as usize) };
            plan.sightings.entry((holder as usize, site as usize)).or_default().push(sighting);
        }
        for Parent { last_child, child, name, template } in self.parents {
            let (last_child, child, template) = (last_child as usize, child.map(|c| c as usize), template as usize);
            plan.known.parents.push(compile::Parent { last_child, child, name, template });
        }
        plan.known.answers.extend(self.answers.into_iter().map(|Answer { question, words }| (question, words)));
        plan.known.is_entry = self.is_entry;
    }
}

/// What the templates' tags have asked through `Parser::ask`.
#[napi(catch_unwind)]
pub fn questions(templates: Vec<u32>) -> Result<Vec<Vec<String>>> {
    let mut questions = BTreeSet::new();
    for id in templates {
        questions.extend(THREAD.with(|thread| thread.templates.borrow().require(id))?.contents.questions.clone());
    }
    Ok(questions.into_iter().collect())
}

#[napi(object, object_from_js = false)]
pub struct CompiledUnit {
    pub depth: u32,
    pub id: u32,
    pub code: String,
    /// Joined by commas.
    pub helpers: String,
}

/// Compiles the first of `templates`.
#[napi(catch_unwind)]
pub fn compile(
    env: &Env,
    owner: Object,
    templates: Vec<u32>,
    findings: Option<Findings>,
    mode: u32,
    tier: u32,
) -> Result<Either<CompiledUnit, Refusal>> {
    let templates = THREAD
        .with(|thread| templates.iter().map(|&id| thread.templates.borrow().require(id)).collect::<Result<_>>())?;
    let mode = [Mode::Sync, Mode::Async].into_iter().find(|&known| known as u32 == mode).unwrap_or(Mode::Stream);
    let tier = [Tier::Lean, Tier::Inlined].into_iter().find(|&known| known as u32 == tier).unwrap_or(Tier::Compact);
    let mut plan = Plan { templates, sightings: HashMap::new(), known: Default::default(), mode, tier };
    findings.into_iter().for_each(|findings| findings.add_to(&mut plan));
    let compile::Compiled { code, helpers, program, depth } = match compile::compile(&plan) {
        Ok(compiled) => compiled,
        Err(span) => {
            let error =
                SyntaxError { limit: Some("templateSize"), ..SyntaxError::new("The template has too many tags") };
            return Ok(Either::B(refusal(error.at(span), &plan.templates[0].source)));
        }
    };
    let id = THREAD.with(|thread| thread.programs.borrow_mut().insert(env, &owner, Rc::new(program)))?;
    Ok(Either::A(CompiledUnit { depth: depth as u32, id, code, helpers: helpers.join(",") }))
}

/// Resolves a name that starts with `./` or `../`.
#[napi(catch_unwind)]
pub fn resolve_relative(holder: Option<String>, name: String) -> Either<String, Refusal> {
    match tags::resolve_relative(holder.as_deref(), &name, false) {
        Ok(name) => Either::A(name),
        Err(error) => Either::B(refusal(error, "")),
    }
}
