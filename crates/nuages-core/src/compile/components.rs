//! Inlined components. The compiler knows their arguments, and compiles each slot in the place where it is printed,
//! with the variables of the caller.

use std::mem;

use super::{
    Compiler, List, Quoted, Sighting, Var,
    calls::Inlined,
    js,
    scope::{Candidate, Home},
};
use crate::{
    python::text::is_word,
    syntax::{Body, Expression},
};

/// The slot that holds whatever stands in no `{% slot %}`.
pub const DEFAULT_SLOT: &str = "default";
/// The JS that makes slots for other code repeats the caller's variables, and so grows with each component around it.
const LONGEST_SLOTS_CODE: usize = 4000;

#[derive(Clone)]
pub struct Argument {
    pub name: String,
    /// It holds `undefined` if the template gave a missing variable.
    pub value: Var,
    /// The quoted string that it is known to hold.
    pub text: Option<String>,
}

/// A slot that a caller fills.
#[derive(Clone)]
pub struct Fill {
    pub name: String,
    /// Its body, among the parts of the caller's template.
    pub part: usize,
    /// Holds whether it is given, if that depends on the render.
    pub is_given: Option<Var>,
}

/// One use of a component that is being inlined.
#[derive(Clone)]
pub struct Call {
    pub arguments: Vec<Argument>,
    /// The names that `{% props %}` has declared.
    pub declared: Vec<String>,
    /// The place of the caller's tag.
    pub place: usize,
    fills: Vec<Fill>,
    caller: Caller,
}

/// What a slot goes back to.
#[derive(Clone)]
struct Caller {
    template: usize,
    inlined: Inlined,
    bindings: usize,
    layers: usize,
    pushes: usize,
    settings_changes: usize,
    is_in_other_language: bool,
    scope: Var,
    frame: Var,
    settings: Var,
}

/// What `slot` or `slots.name` stands for.
enum Found<'e> {
    /// A slot of the innermost inlined component, by name.
    Known(&'e str),
    /// The local holds a slot, `null` for one that was not given, or `undefined` if the variable is something else.
    Held(Var),
}

/// The variable and the slot's name, if `expression` has the form of a slot.
fn slot_path(expression: &Expression) -> Option<(&'static str, Option<&str>)> {
    match expression.as_path()? {
        "slot" => Some(("slot", None)),
        path => Some(("slots", Some(path.strip_prefix("slots.").filter(|name| !name.contains('.'))?))),
    }
}

/// The runtime's form of `fills`.
pub fn fills_code(fills: &[Fill]) -> List {
    List::of(fills.iter().map(|Fill { name, part, is_given }| {
        format!("{},{},{part}", Quoted(name), is_given.map_or("true".into(), |is_given| is_given.to_string()))
    }))
}

/// The runtime's form of `arguments`.
pub fn arguments_code<'a>(arguments: impl IntoIterator<Item = &'a Argument>) -> List {
    List::of(arguments.into_iter().map(|Argument { name, value, .. }| format!("{},{value}", Quoted(name))))
}

impl Call {
    /// The arguments that `{% attrs %}` prints.
    pub fn attributes(&self) -> impl Iterator<Item = &Argument> {
        self.arguments.iter().filter(|argument| !self.declared.contains(&argument.name))
    }
}

impl<'p> Compiler<'p> {
    /// The inlined component whose variables are in sight.
    pub fn component(&self) -> Option<&Call> {
        let (start, _) = self.isolation()?;
        self.names.calls.last().filter(|call| call.caller.bindings == start)
    }

    /// Like `component`, but not in a template that the component includes.
    pub fn own_component(&mut self) -> Option<&mut Call> {
        let is_own = self.component()?.caller.inlined.templates + 1 == self.inlined.templates;
        self.names.calls.last_mut().filter(|_| is_own)
    }

    /// Whether the render's scope and frame are those of the code at this place, with no inlined template between.
    pub fn is_own_frame(&self) -> bool {
        self.inlined.templates == 0
    }

    /// A JS expression for the call of the component whose variables are in sight, or `undefined`.
    pub fn component_code(&self) -> String {
        match (self.component(), self.isolation()) {
            (Some(call), _) => format!("$componentCall(r,{})", arguments_code(call.attributes())),
            (None, Some(_)) => "undefined".into(),
            (None, None) => "s.call".into(),
        }
    }

    /// Call this when the inlined component's props have changed, in case other code can already see them.
    pub fn publish_component(&mut self) {
        if self.unmade_own_scope().is_none() {
            let call = self.component_code();
            js!(self, "s.call={call};");
        }
    }

    fn part(&self, template: usize, fill: &Fill) -> &'p Body {
        &self.plan.templates[template].contents.parts[fill.part]
    }

    /// A JS expression for the variable `slots`, which stays right wherever the component's code uses it.
    fn slots_code(&mut self, fills: &[Fill], Caller { scope, frame, settings, .. }: &Caller) -> String {
        if fills.is_empty() {
            return "$NO_SLOTS".into();
        }
        let base = self.unmade_own_scope().unwrap_or(scope.to_string());
        let (names, visible) = (self.visible_locals(usize::MAX), self.names.bindings.len());
        let locals = List::of(names.iter().map(|name| format!("{},{}", Quoted(name), self.local_value(name, visible))));
        let template = self.this_template();
        format!("$slotsOf(r,{template},$snapshot({base},{locals}),{frame},{settings},{})", fills_code(fills))
    }

    /// Compiles a component in place, if that can be done.
    pub fn inline_component(
        &mut self,
        sighting: &Sighting,
        site: usize,
        arguments: &[Argument],
        fills: &[Fill],
    ) -> bool {
        let Some((_, body)) = self.sighted_body(sighting).filter(|(_, body)| self.can_inline(body)) else {
            return false;
        };
        // Blocks need the caller's frame as it is, and a named cycle its variables, where other code prints the slot.
        let is_bound_to_caller = |fill: &Fill| {
            let effects = &self.part(self.current, fill).effects;
            effects.inherits || (effects.keeps_state && !effects.written.is_empty())
        };
        if body.effects.inherits || fills.iter().any(is_bound_to_caller) {
            return false;
        }
        let caller = Caller {
            template: self.current,
            inlined: self.inlined.clone(),
            bindings: self.names.bindings.len(),
            layers: self.names.layer_starts.len(),
            pushes: self.names.pushes,
            settings_changes: self.settings_changes,
            is_in_other_language: self.is_in_other_language,
            scope: self.var(),
            frame: self.var(),
            settings: self.var(),
        };
        let outer_scope = self.names.scope.replace(caller.scope);
        let (slots, token) = (self.slots_code(fills, &caller), self.stored("csrf_token"));
        self.names.scope = outer_scope;
        if slots.len() + token.len() > LONGEST_SLOTS_CODE {
            return false;
        }
        js!(self, "{}=s;", caller.scope);
        if !fills.is_empty() {
            js!(self, "{}=r.frame;{}=r.settings;", caller.frame, caller.settings);
        }
        let (data, made) = (self.assign("r.provided"), self.assign("undefined"));
        let made_names = [
            ("csrf_token", format!("$tokenFor(r,{token})")),
            ("slot", format!("$defaultSlot({made}??={slots})")),
            ("slots", format!("({made}??={slots})")),
        ];
        let homes = made_names.map(|(name, code)| (name, self.made(code)));
        let names = self.argument_names(arguments);
        let (arguments, fills) = (arguments.to_vec(), fills.to_vec());
        self.names.calls.push(Call { arguments, declared: Vec::new(), place: self.place, fills, caller });
        self.inline_with(sighting, site, |c, body| {
            c.isolated(Some(data), &homes, |c| c.with_names(&names, &body.effects, |c| c.body(body)));
        });
        self.names.calls.pop();
        true
    }

    /// The arguments that are variables too, in locals of their own, since the component may set them.
    fn argument_names<'a>(&mut self, arguments: &'a [Argument]) -> Vec<(&'a str, Var)> {
        let is_variable = |name: &str| name.chars().all(is_word) && name != "slot" && name != "slots";
        let local = |Argument { name, value, text }: &'a Argument| {
            let local = self.assign(value);
            self.quoted_values.extend(text.clone().map(|text| (local.0, text)));
            (name.as_str(), local)
        };
        arguments.iter().filter(|argument| is_variable(&argument.name)).map(local).collect()
    }

    /// Reads nothing from the render's data, so a template that is no component cannot tell.
    fn find_slot<'e>(&mut self, expression: &'e Expression) -> Option<Found<'e>> {
        let (variable, name) = slot_path(expression)?;
        let visible = self.names.bindings.len();
        if self.is_own_slot(variable) {
            return Some(Found::Known(name.unwrap_or(DEFAULT_SLOT)));
        }
        let held = self.at_home(variable, visible, |c, candidate| match candidate.home {
            Home::Scope => format!("{}?s.bound({}):undefined", c.may_be_bound(variable), Quoted(variable)),
            Home::Own(_) => "undefined".into(),
            _ => c.stored_at(variable, candidate),
        });
        let name = name.map_or(String::new(), |name| format!(",{}", Quoted(name)));
        Some(Found::Held(self.assign(format!("$slotIn({held}{name})"))))
    }

    fn known_fill(&self, name: &str) -> Option<Fill> {
        self.component()?.fills.iter().find(|fill| fill.name == name).cloned()
    }

    /// Whether `expression` is a slot that is given, if the compiler knows.
    pub fn known_slot(&self, expression: &Expression) -> Option<bool> {
        let (variable, name) = slot_path(expression)?;
        self.is_own_slot(variable).then_some(())?;
        self.known_fill(name.unwrap_or(DEFAULT_SLOT))
            .map_or(Some(false), |fill| fill.is_given.is_none().then_some(true))
    }

    fn is_own_slot(&self, variable: &str) -> bool {
        matches!(self.only_home(variable, self.names.bindings.len()), Some(Candidate { home: Home::Made(_), .. }))
    }

    /// If `expression` may be a slot: a JS expression for whether that is given. `otherwise` gives the one for any other
    /// variable. The slot does not render.
    pub fn slot_is_given(
        &mut self,
        expression: &Expression,
        otherwise: impl FnOnce(&mut Self) -> String,
    ) -> Option<String> {
        Some(match self.find_slot(expression)? {
            Found::Known(name) => match self.known_fill(name) {
                Some(fill) => fill.is_given.map_or("true".into(), |is_given| is_given.to_string()),
                None => "false".into(),
            },
            Found::Held(slot) => {
                self.seal();
                js!(self, "if({slot}!==undefined){slot}={slot}!==null;else{{");
                let other = otherwise(self);
                js!(self, "{slot}={other}}}");
                slot.to_string()
            }
        })
    }

    /// Writes a slot straight to the output. `otherwise` writes `expression` if it is none.
    pub(super) fn output_slot(&mut self, expression: &Expression, otherwise: impl FnOnce(&mut Self)) {
        match self.find_slot(expression) {
            None => otherwise(self),
            Some(Found::Held(slot)) => self.either(format!("{slot}===undefined"), otherwise, |c| c.call_slot(slot)),
            Some(Found::Known(name)) => match self.known_fill(name) {
                Some(fill @ Fill { is_given: Some(is_given), .. }) => {
                    self.branch(format!("if({is_given})"), |c| c.output_fill(&fill));
                }
                Some(fill) => self.output_fill(&fill),
                None => {}
            },
        }
    }

    fn call_slot(&mut self, slot: Var) {
        self.branch(format!("if({slot}!==null)"), |c| {
            let (scope, frame) = (c.assign("r.scope"), c.assign("r.frame"));
            c.with_settings(format!("$settingsOf({slot})"), |c| {
                c.call(format!("$enterSlot(r,{slot})"), &format!("$leaveSlot(r,{scope},{frame})"));
            });
        });
    }

    fn output_fill(&mut self, fill: &Fill) {
        let Some(Call { caller, .. }) = self.component().cloned() else { return };
        let body = self.part(caller.template, fill);
        if !self.has_room_for(body) {
            let slots = self.stored("slots");
            let slot = self.assign(format!("$slotIn({slots},{})", Quoted(&fill.name)));
            return self.call_slot(slot);
        }
        let changes_settings = self.settings_changes != caller.settings_changes;
        let settings = caller.settings;
        let write = |c: &mut Self| {
            c.as_caller(caller.clone(), |c| {
                c.descend(caller.template, body, |c| c.with_names(&[], &body.effects, |c| c.body(body)));
            });
        };
        if changes_settings { self.with_settings(settings, write) } else { write(self) }
    }

    /// Runs `write` with the variables and the frame that the innermost component's caller had.
    fn as_caller(&mut self, caller: Caller, write: impl FnOnce(&mut Self)) {
        let scope = (self.names.pushes != caller.pushes).then(|| self.assign("s"));
        if scope.is_some() {
            js!(self, "s=r.scope={};", caller.scope);
        }
        let frame = (self.inlined.frames != caller.inlined.frames).then(|| self.assign("r.frame"));
        if frame.is_some() {
            js!(self, "r.frame={};", caller.frame);
        }
        let Inlined { depth, levels, .. } = self.inlined;
        let inlined = mem::replace(&mut self.inlined, Inlined { depth, levels, ..caller.inlined });
        let call = self.names.calls.pop();
        let bindings = self.names.bindings.split_off(caller.bindings);
        let layers = self.names.layer_starts.split_off(caller.layers);
        let pushes = mem::replace(&mut self.names.pushes, caller.pushes);
        let changes = mem::replace(&mut self.settings_changes, caller.settings_changes);
        let language = mem::replace(&mut self.is_in_other_language, caller.is_in_other_language);
        write(self);
        (self.inlined, self.settings_changes, self.is_in_other_language) = (inlined, changes, language);
        self.names.calls.extend(call);
        self.names.bindings.extend(bindings);
        self.names.layer_starts.extend(layers);
        self.names.pushes = pushes;
        frame.into_iter().for_each(|frame| js!(self, "r.frame={frame};"));
        scope.into_iter().for_each(|scope| js!(self, "s=r.scope={scope};"));
    }
}
