//! A program as data, for `nuages inspect`.

use napi::Result;
use napi_derive::napi;
use nuages_core::{
    render::{
        Program,
        program::{Argument, Step},
        tape::STEP_SHIFT,
    },
    syntax::Literal,
};

use crate::handles::THREAD;

#[napi(object, object_from_js = false)]
pub struct ListedStep {
    pub op: u32,
    pub before: String,
    pub filters: Vec<String>,
    pub after: String,
}

#[napi(object, object_from_js = false)]
pub struct ListedPlace {
    pub template: String,
    pub line: u32,
    pub text: String,
}

#[napi(object, object_from_js = false)]
pub struct Listing {
    pub steps: Vec<ListedStep>,
    pub places: Vec<ListedPlace>,
}

fn list_step(index: usize, step: &Step) -> ListedStep {
    let filters = step.filters.iter().map(|(filter, argument)| match argument {
        Argument::None => filter.name.to_owned(),
        Argument::Operand => format!("{}:operand", filter.name),
        Argument::Constant(Literal::Text(text)) => format!("{}:{text:?}", filter.name),
        Argument::Constant(Literal::Int(number)) => format!("{}:{number}", filter.name),
        Argument::Constant(Literal::BigInt(digits)) => format!("{}:{digits}", filter.name),
        Argument::Constant(Literal::Bool(flag)) => format!("{}:{flag}", filter.name),
        Argument::Constant(Literal::Null) => format!("{}:null", filter.name),
        Argument::Constant(Literal::Float(number)) => format!("{}:{number:?}", filter.name),
    });
    let op = (index as u32) << STEP_SHIFT;
    ListedStep { op, before: step.before.clone(), filters: filters.collect(), after: step.after.clone() }
}

fn list_places(program: &Program) -> Vec<ListedPlace> {
    let line_ends: Vec<Vec<usize>> = (program.templates.iter())
        .map(|template| template.source.match_indices('\n').map(|(at, _)| at).collect())
        .collect();
    let places = program.places.iter().map(|place| {
        let template = &program.templates[place.template];
        ListedPlace {
            template: template.names.template.as_ref().unwrap_or(&template.names.origin).clone(),
            line: 1 + line_ends[place.template].partition_point(|&end| end < place.span.start) as u32,
            text: template.source[place.span.start..place.span.end].to_owned(),
        }
    });
    places.collect()
}

#[napi(catch_unwind)]
pub fn list_program(program: u32) -> Result<Listing> {
    let program = THREAD.with(|thread| thread.programs.borrow().require(program))?;
    // Step 0 only marks an operand.
    let steps = program.steps.iter().enumerate().skip(1).map(|(index, step)| list_step(index, step));
    Ok(Listing { steps: steps.collect(), places: list_places(&program) })
}
