//! Python's own behaviour, where Django relies on it.

pub mod datetime;
mod decimal;
mod float;
mod iso;
mod number;
mod object;
mod percent;
#[cfg(test)]
mod tests;
pub mod text;
pub mod unicode;

pub use decimal::Decimal;
pub use float::{fixed_float, write_float};
pub use iso::{parse_iso, to_microsecond};
pub use number::{
    DIGIT_TRIPLES, Integer, NumberError, all_digits, parse_float, parse_int, to_float, to_int, write_int,
    write_last_digits,
};
pub use object::{describe, to_str, truthy, write_str, write_value_repr};
pub use percent::{PercentError, write_percent};
