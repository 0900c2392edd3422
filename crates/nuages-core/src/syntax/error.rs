use super::Span;

/// A name that was not found, and the names that it may have meant.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Unknown {
    pub name: String,
    pub candidates: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SyntaxError {
    pub message: String,
    /// The token at fault. The parser fills it in where a tag does not.
    pub span: Option<Span>,
    pub unknown: Option<Box<Unknown>>,
    /// The key of the `limits` option, if the template is refused for its size and not for its grammar.
    pub limit: Option<&'static str>,
}

pub type Parsed<T> = Result<T, SyntaxError>;

impl SyntaxError {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), ..Self::default() }
    }

    /// A tag was not written in its form.
    pub fn usage(form: &str) -> Self {
        Self::new(format!("This tag is written {{% {form} %}}."))
    }

    /// Sets the place, unless a nearer one is known.
    pub fn at(self, span: Span) -> Self {
        Self { span: self.span.or(Some(span)), ..self }
    }

    pub fn suggesting<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let mut candidates: Vec<String> = candidates.into_iter().map(str::to_owned).collect();
        candidates.sort_unstable();
        Self { unknown: Some(Box::new(Unknown { name: name.to_owned(), candidates })), ..self }
    }
}
