//! What Jinja2 gets from Python, and the filters, tests and globals that MiniJinja lacks or has otherwise.

mod arguments;
mod containers;
mod filters;
mod globals;
mod i18n;
mod json;
mod markup;
mod methods;
mod operators;
mod strings;
mod text_filters;
mod urlize;
mod wordwrap;

use std::sync::{Mutex, MutexGuard, PoisonError};

use minijinja::{Environment, Error, Value};

pub use i18n::GETTEXT_FAMILY;

/// MiniJinja cannot list these.
pub const FILTER_NAMES: &str = "abs attr batch bool capitalize center chain count d default dictsort e escape \
    filesizeformat first float forceescape format groupby indent int items join last length lines list lower map max \
    min pprint random reject rejectattr replace reverse round safe select selectattr slice sort split string \
    striptags sum title tojson trim truncate unique upper urlencode urlize wordcount wordwrap xmlattr zip";
pub const TEST_NAMES: &str = "boolean callable defined divisibleby endingwith eq equalto escaped even false filter \
    float ge greaterthan gt in int integer iterable le lessthan lower lt mapping ne none number odd safe sameas \
    sequence startingwith string test true undefined upper";

type Outcome = Result<Value, Error>;

pub fn environment() -> Environment<'static> {
    let mut jinja = Environment::new();
    jinja.set_formatter(markup::print);
    jinja.set_unknown_method_callback(methods::call);
    filters::install(&mut jinja);
    globals::install(&mut jinja);
    i18n::install(&mut jinja);
    operators::install(&mut jinja);
    jinja
}

/// The locks only satisfy `Sync`: a render stays on one thread, and ends if it panics.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_name_exists() {
        let jinja = environment();
        let state = jinja.empty_state();
        for name in FILTER_NAMES.split_whitespace() {
            assert!(minijinja::tests::is_filter(&state, name), "filter {name}");
        }
        for name in TEST_NAMES.split_whitespace() {
            assert!(minijinja::tests::is_test(&state, name), "test {name}");
        }
    }
}
