//! The tags of `{% load components %}`.

mod arguments;
mod attrs;
mod component;
mod props;
mod slot;

pub const TAGS: super::Table =
    &[("attrs", attrs::parse), ("component", component::parse), ("props", props::parse), ("slot", slot::parse)];
