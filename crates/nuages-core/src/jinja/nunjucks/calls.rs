//! Macros, and the calls of macros, functions, filters and tests.
//!
//! A macro's reader takes the macro, the number of positional arguments, the keywords or `undefined`, and the arguments.

use super::{
    Writer,
    expression::{Value, property},
    frames::{Function, Kind, is_inherited},
    survey,
};
use crate::{
    compile::{Compiler, List, Quoted, Var, js},
    jinja::syntax::{Applied, Arguments, Expr, ExprKind, Macro, Name, Stmt},
};

/// What a call needs, once it is all computed.
struct Call {
    function: Value,
    /// The owner and the name, if `function` was read from it with no check.
    method: Option<(Value, String)>,
    positional: Vec<Value>,
    keywords: Option<Var>,
}

/// The source of an expression, for an error's message.
pub fn spelling(c: &Compiler, expr: &Expr) -> String {
    let written: String = c.template().source[expr.span.start..expr.span.end].chars().take(80).collect();
    Quoted(&written).to_string()
}

fn commas(values: &[Value]) -> String {
    values.iter().map(|value| format!(",{value}")).collect()
}

impl<'t> Writer<'t> {
    fn keywords(&mut self, c: &mut Compiler<'t>, arguments: &'t Arguments, caller: Option<&'t Macro>) -> Option<Var> {
        let mut pairs: Vec<_> =
            arguments.keywords.iter().map(|(name, value)| property(&name.text, self.value(c, value))).collect();
        pairs.extend(caller.map(|caller| property("caller", self.new_macro(c, caller, Kind::Caller))));
        (!pairs.is_empty()).then(|| c.assign(format_args!("{{{},__keywords:true}}", pairs.join(","))))
    }

    /// Calls a filter or a test.
    pub fn apply(&mut self, c: &mut Compiler<'t>, table: &str, operand: Value, applied: &'t Applied) -> Var {
        let mut arguments = self.values(c, &applied.arguments.positional);
        arguments.extend(self.keywords(c, &applied.arguments, None).map(Value::from));
        let entry = c.constant(format!("$language.{table}({})", Quoted(&applied.name.text)));
        let place = c.mark_part(applied.name.span);
        let result = c.assign(format_args!("{entry}.run.call({},{operand}{})", self.context(), commas(&arguments)));
        c.settle(result);
        c.return_from_part(place);
        result
    }

    fn prepare(
        &mut self,
        c: &mut Compiler<'t>,
        callee: &'t Expr,
        arguments: &'t Arguments,
        caller: Option<&'t Macro>,
    ) -> Call {
        let (function, method) = match &callee.kind {
            ExprKind::Attribute(owner, name) if c.inlines() && self.reads_directly(&name.text) => {
                let (owner, key) = (self.value(c, owner), Quoted(&name.text).to_string());
                (c.assign(format_args!("{owner}?.[{key}]")).into(), Some((owner, key)))
            }
            ExprKind::Name(name) => (self.variable(c, name, true), None),
            _ => (self.value(c, callee), None),
        };
        let positional = self.values(c, &arguments.positional);
        Call { function, method, positional, keywords: self.keywords(c, arguments, caller) }
    }

    /// Calls anything, and gives its result. A macro's output is captured.
    fn invoke(&mut self, c: &mut Compiler<'t>, call: &Call, callee: &Expr) -> Var {
        let Call { function, method, positional, keywords } = call;
        let arguments: Vec<Value> = positional.iter().cloned().chain(keywords.map(Value::from)).collect();
        let (list, written, context) = (List::of(&arguments), spelling(c, callee), self.context());
        let (is_plain, this, checked) = match method {
            Some((owner, key)) => {
                let known = c.constant(format!("new $KnownMethod({key},{written})"));
                let checked = format!("{known}.call(r,{owner},{function},{list})");
                (format!("{function}==={known}.method"), owner.to_string(), checked)
            }
            None => {
                let is_plain =
                    format!("typeof {function}===\"function\"&&{function}[$MACRO]===undefined&&!{function}.altersData");
                (is_plain, context.clone(), format!("$call(r,{context},{function},{list},{written})"))
            }
        };
        // Only the checked call looks at the clock.
        let result = if c.inlines() && !c.options().has_deadline {
            c.assign(format_args!("{is_plain}?Reflect.apply({function},{this},{list}):{checked}"))
        } else {
            c.assign(checked)
        };
        c.settle(result);
        result
    }

    fn showing_frames(
        &mut self,
        c: &mut Compiler<'t>,
        has_caller: bool,
        write: impl FnOnce(&mut Self, &mut Compiler<'t>),
    ) {
        if self.function.cell.is_some() && (has_caller || self.function.may_reach_caller) {
            self.lend(c, None, |this, c, _| write(this, c));
        } else {
            write(self, c);
        }
    }

    pub fn call_for_value(&mut self, c: &mut Compiler<'t>, callee: &'t Expr, arguments: &'t Arguments) -> Var {
        let (call, result) = (self.prepare(c, callee, arguments, None), c.var());
        let place = c.mark_part(callee.span);
        self.showing_frames(c, false, |this, c| {
            let returned = this.invoke(c, &call, callee);
            js!(c, "{result}={returned};");
        });
        c.return_from_part(place);
        result
    }

    /// Prints the result of a call. A macro writes straight to the tape.
    pub fn output_call(&mut self, c: &mut Compiler<'t>, expr: &'t Expr, caller: Option<&'t Macro>) {
        let ExprKind::Call(callee, arguments) = &expr.kind else { return };
        let call = self.prepare(c, callee, arguments, caller);
        let Call { function, positional, keywords, .. } = &call;
        let target = c.var();
        let mut test =
            format!("typeof {function}===\"function\"&&({target}={function}[$MACRO])!==undefined&&{target}.render===r");
        let may_be_keywords = |last: &&Expr| !matches!(last.kind, ExprKind::Literal(_) | ExprKind::List(_));
        if let (None, Some(last), Some(_)) =
            (keywords, positional.last(), arguments.positional.last().filter(may_be_keywords))
        {
            test += &format!("&&(typeof {last}!==\"object\"||{last}?.__keywords===undefined)");
        }
        self.showing_frames(c, caller.is_some(), |this, c| {
            c.branch(format!("if({test})"), |c| {
                let keywords = keywords.map_or("undefined".to_owned(), |keywords| keywords.to_string());
                js!(c, "r.descend({target}.steps);");
                c.run_reader(format_args!(
                    "{target}.reader(r,{target},{},{keywords}{})",
                    positional.len(),
                    commas(positional)
                ));
                js!(c, "r.depth--;");
            });
            c.branch("else", |c| {
                let result = this.invoke(c, &call, callee);
                this.print(c, result, Some(expr));
            });
        });
    }

    /// A JS expression that makes the macro. The body of a `{% call %}` is a closure, and sees the names bound here.
    pub fn new_macro(&mut self, c: &mut Compiler<'t>, definition: &'t Macro, kind: Kind) -> String {
        let (context, cell) = (self.context(), self.function.cell);
        let mut function = Function { is_macro: true, ..Function::default() };
        function.may_reach_caller = self.template.has_callers && survey::mentions(&definition.body, "caller") > 0;
        if kind == Kind::Caller {
            let Function { bound, context, parent, inherited, .. } = &self.function;
            (function.bound, function.context, function.cell) = (bound.clone(), *context, cell);
            (function.parent, function.inherited, function.borrows) = (*parent, *inherited, true);
        }
        let reader = self.reader(c, function, |this, c| {
            match cell {
                Some(cell) if kind == Kind::Caller => js!(c, "var G={cell}.frame,M=G===undefined?0:G.mask;"),
                _ => js!(c, "var C=m.context;"),
            }
            if this.template.has_callers && kind != Kind::Caller {
                this.function.cell = Some(this.declare(c, "m.cell"));
            }
            let parameters = this.take_arguments(c, definition, kind);
            this.body(c, &definition.body);
            format!("r,m,count,K{parameters}")
        });
        let reader = if kind == Kind::Caller { reader } else { c.constant(reader) };
        let cell = cell.map_or("undefined".to_owned(), |cell| cell.to_string());
        format!("$macro(r,{reader},{context},{cell},{})", 2 + survey::size(&definition.body) / 4)
    }

    fn take_arguments(
        &mut self,
        c: &mut Compiler<'t>,
        Macro { parameters, body, .. }: &'t Macro,
        kind: Kind,
    ) -> String {
        let names = parameters.iter().map(|parameter| parameter.name.text.as_str());
        let defined = if kind == Kind::Caller { survey::defined_names(body) } else { Vec::new() };
        self.open_frame(c, kind, names.chain(["caller"]).chain(survey::set_names(body)).chain(defined));
        js!(c, "if(K!==undefined)");
        self.fill(c, "caller", "$keyword(K,\"caller\")");
        let mut list = String::new();
        for (index, parameter) in parameters.iter().enumerate() {
            let (local, name) = (self.local(), parameter.name.text.as_str());
            let (key, is_direct) = (Quoted(name), c.inlines() && !is_inherited(name));
            list += &format!(",{local}");
            let Some(default) = &parameter.default else {
                let given = if is_direct { format!("K[{key}]") } else { format!("$keyword(K,{key})") };
                js!(c, "if(count<={index}&&K!==undefined){local}={given};");
                self.function.bound.insert(name, local);
                self.fill(c, name, local);
                continue;
            };
            let close = c.open_statement();
            let is_given = if is_direct { format!("{key} in K") } else { format!("Object.hasOwn(K,{key})") };
            js!(c, "if(count>{index});else if(K!==undefined&&{is_given}){local}=K[{key}];");
            self.when(c, "else", |this, c| {
                c.mark(default.span);
                let value = this.value(c, default);
                js!(c, "{local}={value};");
            });
            self.fill(c, name, local);
            close(c);
        }
        list
    }

    /// A tag of a `Library`.
    pub fn shortcode(&mut self, c: &mut Compiler<'t>, name: &Name, arguments: &'t Arguments, body: Option<&'t [Stmt]>) {
        let positional = List::of(self.values(c, &arguments.positional));
        let keywords =
            self.keywords(c, arguments, None).map_or("undefined".to_owned(), |keywords| keywords.to_string());
        let content = body.map_or("undefined".to_owned(), |body| self.capture(c, body).to_string());
        let holder = c.this_template();
        let tag = c.constant(format!("$language.shortcode({},{holder})", Quoted(&name.text)));
        let result = c.var();
        c.mark(name.span);
        self.lend(c, None, |this, c, lent| {
            js!(c, "{result}={tag}(r,{},{lent},{positional},{keywords},{content});", this.context());
            c.settle(result);
        });
        self.print(c, result, None);
    }
}
