//! Python's own behaviour, where Django relies on it.

pub mod text;
pub mod unicode;
