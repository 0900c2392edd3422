//! The words in which a tag describes itself, through `Parser::record`. `analyze`, `nuages types` and `nuages check`
//! read only these, and know no tag by its name.

/// Each comes with a list of names, which its comment explains.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    // The parser records these for the tag.
    /// A tag begins.
    Open,
    Close,
    /// One of the open tag's bodies begins: the names that it binds. Unless told otherwise, it always renders.
    Body,
    EndBody,
    /// A variable is needed: its path.
    Read,
    /// A variable is read, and may be missing: its path.
    Test,
    /// A variable is set in the current scope: its name.
    Write,
    /// A filter is used: its name.
    Filter,
    /// A name that the tag binds or passes stands for a variable: the name, and the path. `rows[]` is each item of `rows`.
    Alias,

    // Before one of its bodies, a tag may say when that body renders.
    /// It may not render. Of a tag's bodies that are marked so, at most one does.
    MaybeBody,
    /// It renders if no `MaybeBody` did.
    OtherwiseBody,
    /// It does not render where it stands.
    SkippedBody,

    // What the tag does with variables.
    /// The variables that the tag itself reads may be missing.
    Tolerates,
    /// What its bodies set is gone when it ends.
    Scopes,
    /// Whoever renders this template must pass these names.
    Requires,
    /// These names have defaults from here on.
    Defaults,
    /// These names may be missing from here on. Unlike `Defaults`, this is no read of them.
    MayLack,

    // What the tag renders or defines. A template's name is left out if only the render can know it.
    /// It loads templates through the site of this number. `Parser::new_site` records it.
    Site,
    /// It renders the first of these templates that exists.
    Renders,
    /// It renders the template of a JS tag, with variables that only its function knows: the function's index.
    RendersForScript,
    /// Its template is the parent of this one.
    Extends,
    /// It gives these names to the template that it renders.
    Passes,
    /// It gives names that only the render can know.
    PassesUnknown,
    /// The template that it renders sees only the names passed to it.
    Isolates,
    /// It gives content to the template that it, or the nearest tag around it, renders: the path that prints the content.
    Fills,
    /// Its body is the block of this name.
    DefinesBlock,
    /// It renders the parent's version of the block that it stands in. A read of `block.super` says the same.
    RendersSuper,
    /// Its body is the partial of this name.
    DefinesPartial,
    /// It renders this template's partial of this name, in the current scope.
    RendersPartial,

    // What the tag needs of the engine's options.
    /// It reverses the route of this name.
    Route,
    /// An argument of the route: its keyword or nothing, and then its text if it is a constant.
    RouteArgument,
    /// It needs the static file at this path.
    StaticFile,
    /// Its template or its route need not exist.
    MayBeAbsent,
}
