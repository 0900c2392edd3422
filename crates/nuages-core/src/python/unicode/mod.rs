//! Unicode as Python 3.13 knows it. Rust and its crates follow newer versions, which class some characters otherwise.

pub mod case;
pub mod normalize;
mod tables;

use tables::{RUN_PROPERTIES, RUN_STARTS};

#[derive(Clone, Copy)]
pub enum Property {
    Assigned,
    Alpha,
    Decimal,
    Digit,
    Numeric,
    Lower,
    Upper,
    Cased,
    CaseIgnorable,
    Printable,
    IdentifierStart,
    IdentifierPart,
}

/// Latin, Greek, Cyrillic, Hebrew and Arabic need no search.
static FIRST_PROPERTIES: [u16; 0x800] = {
    let mut properties = [0; 0x800];
    let (mut code, mut run) = (0, 0);
    while code < properties.len() {
        if RUN_STARTS[run + 1] as usize == code {
            run += 1;
        }
        properties[code] = RUN_PROPERTIES[run];
        code += 1;
    }
    properties
};

fn run_of(c: char) -> usize {
    RUN_STARTS.partition_point(|&start| start <= u32::from(c)) - 1
}

#[inline]
pub fn has(c: char, property: Property) -> bool {
    let bits = FIRST_PROPERTIES.get(c as usize).copied().unwrap_or_else(|| RUN_PROPERTIES[run_of(c)]);
    bits & (1 << property as u16) != 0
}

/// The value of a decimal digit.
pub fn digit_value(digit: char) -> u8 {
    (u32::from(digit) - RUN_STARTS[run_of(digit)]) as u8
}
