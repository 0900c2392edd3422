use super::{arguments::words_of, loop_source, prelude::*};
use crate::compile::Loop;

struct For {
    names: Vec<String>,
    sequence: Expression,
    reversed: bool,
    body: Body,
    empty: Option<Body>,
}

pub fn parse<'s>(parser: &mut Parser<'s>, token: Token<'s>) -> ParsedTag {
    let words = words_of(token);
    let reversed = words.last() == Some(&"reversed");
    let [ref names @ .., "in", sequence] = words[..words.len() - usize::from(reversed)] else {
        return Err(SyntaxError::usage("for item in list [reversed]"));
    };
    let names = names.join(" ");
    let names: Vec<&str> = names.split(',').map(|name| name.trim_matches(' ')).collect();
    if let Some(name) = names.iter().find(|name| name.is_empty() || name.contains([' ', '"', '\'', '|'])) {
        return Err(SyntaxError::new(format!("'{name}' cannot name a loop variable. Put commas between several.")));
    }
    let sequence = parser.expression(sequence)?;
    if let ([name], Some(path)) = (&names[..], sequence.as_path()) {
        parser.record(Event::Alias, &[name, &format!("{path}[]")]);
    }
    parser.record(Event::Scopes, &[]);
    let (body, end) = parser.body_binding(&[&names[..], &["forloop"]].concat(), &["empty", "endfor"])?;
    let empty = if end.contents == "empty" {
        parser.record(Event::MaybeBody, &[]);
        Some(parser.body(&["endfor"])?.0)
    } else {
        None
    };
    let tag = For { names: names.into_iter().map(str::to_owned).collect(), sequence, reversed, body, empty };
    compiled(move |c| tag.compile(c))
}

impl For {
    fn compile(&self, c: &mut Compiler) {
        c.seal();
        let (items, item, length, index) = (c.var(), c.var(), c.var(), c.var());
        let feed = (c.suspends() && !self.reversed).then(|| c.assign("null"));
        let state = Loop { index, length, feed, object: c.assign("undefined") };
        let dict = self.read_sequence(c, items, state);

        // A long body costs more than one step a pass.
        let cost = 1 + self.body.effects.nodes / 4;
        let charges_each_pass = c.options().has_deadline;
        if !charges_each_pass {
            js!(c, "r.charge({length}*{cost});");
        }
        if !self.body.effects.changes_no_names() {
            c.forget_texts();
        }
        let layer = c.open_layer(1 + self.names.len(), &self.body.effects);
        let more = feed.map_or(String::new(), |feed| format!("||{feed}!==null"));
        c.branch(format!("for({index}=0;{index}<{length}{more};{index}++)"), |c| {
            c.check_room();
            if charges_each_pass {
                js!(c, "r.charge({cost});");
            }
            if let Some(feed) = feed {
                js!(c, "if({feed}!==null){{{item}={feed}.next({cost});");
                c.settle(item);
                js!(c, "if({item}===$END)break}}else ");
            }
            js!(
                c,
                "{item}={items}[{}];",
                if self.reversed { format!("{length}-1-{index}") } else { index.to_string() }
            );
            c.bind_loop(&layer, state);
            if let [name] = &self.names[..] {
                c.bind(&layer, name, item);
                c.body(&self.body);
            } else {
                let names = self.unpack(c, item, dict);
                c.with_names(&names, &self.body.effects, |c| c.body(&self.body));
            }
        });
        c.close_layer(layer);
        if let Some(empty) = &self.empty {
            c.branch(format!("if({index}===0)"), |c| c.with_names(&[], &empty.effects, |c| c.body(empty)));
        }
    }

    /// Sets `items` and the loop's length or feed. `for key, value in dict.items` needs no pairs if the dict is a
    /// plain object: then `items` holds its keys, and the local that is returned holds the dict. As in Python, each
    /// value is then read when its pass begins.
    fn read_sequence(&self, c: &mut Compiler, items: Var, Loop { length, feed, .. }: Loop) -> Option<Var> {
        let list = |c: &mut Compiler, sequence: Var| {
            js!(c, "if(Array.isArray({sequence})){items}=$started({sequence});else{{");
            if let Some(feed) = feed {
                js!(c, "if(({feed}=$feed(r,{sequence}))!==null){items}=[];else ");
            }
            js!(c, "{items}=$items(r,{sequence});");
            c.settle(items);
            js!(c, "}}");
        };
        let takes_pairs = self.names.len() == 2 && !c.options().strict;
        let dict = match self.sequence.as_path().and_then(|path| path.strip_suffix(".items")) {
            Some(path) if takes_pairs => {
                let dict = c.lookup(path, false);
                // An empty dict is common, and spares the last three tests. A getter named `items` must not run twice.
                js!(
                    c,
                    "if({dict}?.constructor!==Object||({items}=Object.keys({dict})).length>0&&$isUnusualDict(r,{dict},{items})"
                );
                js!(c, "||{dict}.items!==undefined){{");
                loop_source::member(c, dict, &[path, "items"].join("."), true, false);
                list(c, dict);
                js!(c, "{dict}=null}}");
                Some(dict)
            }
            _ => {
                let sequence = loop_source::compile(c, &self.sequence, self.names.len() == 2);
                list(c, sequence);
                None
            }
        };
        js!(c, "{length}={items}.length;");
        dict
    }

    fn unpack(&self, c: &mut Compiler, item: Var, dict: Option<Var>) -> Vec<(&str, Var)> {
        let names: Vec<_> = self.names.iter().map(|name| (name.as_str(), c.var())).collect();
        if let Some(dict) = dict {
            js!(c, "if({dict}!==null){{{}={item};{}={dict}[{item}];", names[0].1, names[1].1);
            c.hold(names[1].1);
            js!(c, "}}else");
        }
        js!(c, "{{");
        c.settle(item);
        js!(c, "t=$unpack({item},{});", names.len());
        for (index, (_, value)) in names.iter().enumerate() {
            js!(c, "{value}=t[{index}];");
        }
        js!(c, "}}");
        names
    }
}
