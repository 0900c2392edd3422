//! Writing JS. Template text reaches a reader through `Quoted`, and in no other way.

use std::fmt::{self, Display, Write};

use super::Compiler;

/// Adds formatted JS to the reader.
macro_rules! js {
    ($compiler:expr, $($format:tt)+) => {
        $compiler.write(format_args!($($format)+))
    };
}
pub(crate) use js;

/// A JS string literal.
pub struct Quoted<'a>(pub &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_char('"')?;
        for unit in self.0.encode_utf16() {
            match u8::try_from(unit) {
                // `$` is escaped so that it marks only helpers.
                Ok(byte @ b' '..=b'~') if !matches!(byte, b'"' | b'\\' | b'$') => out.write_char(byte.into())?,
                _ => write!(out, "\\u{unit:04x}")?,
            }
        }
        out.write_char('"')
    }
}

/// A JS local of the reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Var(pub(super) u32);

impl Display for Var {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "v{}", self.0)
    }
}

/// A JS array literal.
pub struct List(String);

impl List {
    pub fn of(items: impl IntoIterator<Item: Display>) -> Self {
        Self(items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(","))
    }
}

impl Display for List {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "[{}]", self.0)
    }
}

/// A JS object literal.
pub struct Object(String);

impl Object {
    pub fn of(entries: impl IntoIterator<Item = (impl AsRef<str>, impl Display)>) -> Self {
        let entries = entries.into_iter().map(|(name, value)| match name.as_ref() {
            // Written plainly, this key would set the prototype.
            name @ "__proto__" => format!("[{}]:{value}", Quoted(name)),
            name => format!("{}:{value}", Quoted(name)),
        });
        Self(List::of(entries).0)
    }
}

impl Display for Object {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{{{}}}", self.0)
    }
}

pub(super) fn helpers_in(code: &str) -> Vec<String> {
    let mut names: Vec<&str> = Vec::new();
    for rest in code.split('$').skip(1) {
        let name = &rest[..rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(rest.len())];
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names.into_iter().map(str::to_owned).collect()
}

impl Compiler<'_> {
    pub fn write(&mut self, code: fmt::Arguments) {
        let before = self.reader.js.len();
        self.reader.js.write_fmt(code).expect("writing to a String cannot fail");
        self.code_size += self.reader.js.len() - before;
    }

    /// Tags can repeat the names and values around them, so code can grow much faster than its source.
    pub(super) fn is_too_large(&self) -> bool {
        self.code_size > self.options().max_code_size
    }

    /// A local that is free until the current node ends.
    pub fn var(&mut self) -> Var {
        self.quoted_values.remove(&self.reader.live_vars);
        self.reader.live_vars += 1;
        self.reader.most_vars = self.reader.most_vars.max(self.reader.live_vars);
        Var(self.reader.live_vars - 1)
    }

    /// A new local, set to a JS expression.
    pub fn assign(&mut self, value: impl Display) -> Var {
        let var = self.var();
        js!(self, "{var}={value};");
        var
    }

    /// The name of a value that is computed once, when the readers are made.
    pub fn constant(&mut self, value: String) -> String {
        let next = self.constants.len();
        format!("k{}", self.constants.entry(value).or_insert(next))
    }

    pub(super) fn declarations(&self) -> String {
        let mut constants: Vec<_> = self.constants.iter().collect();
        constants.sort_unstable_by_key(|&(_, index)| index);
        constants.into_iter().map(|(value, index)| format!(",k{index}={value}")).collect()
    }

    /// The JS object of the current template.
    pub fn this_template(&mut self) -> String {
        self.constant(format!("L[{}]", self.current))
    }

    /// A JS filter or tag.
    pub fn script(&mut self, index: u32) -> String {
        self.constant(format!("F[{index}]"))
    }

    /// The key under which a tag keeps its state.
    pub fn state_key(&mut self, state: usize) -> String {
        self.constant(format!("L[{}].stateKey({state})", self.current))
    }

    /// The object through which a tag loads templates.
    pub fn site(&mut self, site: usize) -> String {
        self.constant(format!("L[{}].site({site})", self.current))
    }
}
