use super::{
    arguments::{once, words_of},
    prelude::*,
    relative_name::template_name,
};
use crate::compile::{Sighting, Variables};

struct Include {
    name: Expression,
    values: Vec<(String, Expression)>,
    only: bool,
    site: usize,
}

pub fn parse(parser: &mut Parser, token: Token) -> ParsedTag {
    let words = words_of(token);
    let [name, rest @ ..] = &words[..] else {
        return Err(SyntaxError::usage("include \"name\" [with name=value…] [only]"));
    };
    let name = template_name(parser, name, Event::Renders)?;
    let mut tag = Include { name, values: Vec::new(), only: false, site: parser.new_site() };
    let (mut rest, mut seen) = (rest, Vec::new());
    while let Some(&option) = rest.split_off_first() {
        once(&mut seen, option)?;
        match option {
            "with" => {
                tag.values = parser.keywords(&mut rest, false)?;
                if tag.values.is_empty() {
                    return Err(SyntaxError::new("'with' needs at least one name=value after it."));
                }
                parser.record(Event::Passes, &tag.values.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>());
            }
            "only" => {
                tag.only = true;
                parser.record(Event::Isolates, &[]);
            }
            _ => return Err(SyntaxError::new(format!("Expected 'with' or 'only', not '{option}'."))),
        }
    }
    compiled(move |c| if c.options().guards_includes { c.guard(|c| tag.compile(c)) } else { tag.compile(c) })
}

impl Include {
    fn compile(&self, c: &mut Compiler) {
        let known = c.inlinable_at(self.site);
        let text = c.known_text(&self.name);
        if let Some(sighting) = known.iter().find(|sighting| Some(&sighting.name) == text.as_ref()) {
            return self.inline(c, sighting);
        }
        let name = c.plain_expression(&self.name, Missing::Invalid);
        if known.is_empty() || text.is_some() {
            return self.call(c, name);
        }
        js!(c, "if(typeof {name}===\"object\"){name}=$plain({name});");
        c.choice(|c, label| {
            for sighting in known {
                c.alternative(label, |_| format!("{name}==={}", Quoted(&sighting.name)), |c| self.inline(c, sighting));
            }
            self.call(c, name);
        });
    }

    fn inline(&self, c: &mut Compiler, sighting: &Sighting) {
        let values = c.keywords(&self.values);
        c.inline(sighting, self.site, &values, if self.only { Variables::Own(None, &[]) } else { Variables::Callers });
    }

    fn call(&self, c: &mut Compiler, name: Var) {
        let site = c.site(self.site);
        let template = c.assign(format!("{site}.find(r,{name})"));
        c.settle(template);
        let values = c.keywords(&self.values);
        if self.only {
            call_template(c, self.site, template, Some("$ownScope()"), &values);
        } else {
            c.lend_locals(|c| call_template(c, self.site, template, None, &values));
        }
    }
}

/// Renders a template with `values` set: in a new layer of the current scope, or in a scope of its own.
pub fn call_template(c: &mut Compiler, site: usize, template: Var, own_scope: Option<&str>, values: &[(&str, Var)]) {
    let scope = c.assign(own_scope.unwrap_or("r.scope"));
    js!(c, "{scope}.push();");
    for (name, value) in values {
        js!(c, "{scope}.bind({},{value});", Quoted(name));
    }
    let route = c.route(Some(site));
    c.call(format!("$enterTemplate(r,{template},{scope},{route})"), &format!("r.leave();{scope}.pop()"));
}
