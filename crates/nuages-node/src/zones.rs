//! Time zones by number, as the tape names them. Every zone has one, so no render can use the numbers up.
//!
//! 0 is UTC. The fixed offsets come next, by their seconds, and then the named zones that this thread has used.

use std::cell::RefCell;

use jiff::tz::{Offset, TimeZone};
use napi_derive::napi;
use nuages_core::zone;

/// An offset is less than this many seconds, either way.
const DAY: i32 = 86_400;
const FIRST_NAMED: u32 = 2 * DAY as u32;

thread_local! {
    /// Each zone is here once, so there are at most the few hundred of the database.
    static NAMED: RefCell<Vec<TimeZone>> = const { RefCell::new(Vec::new()) };
}

pub fn get(id: u32) -> Option<TimeZone> {
    match id {
        0 => Some(TimeZone::UTC),
        1..FIRST_NAMED => Offset::from_seconds(id as i32 - DAY).ok().map(TimeZone::fixed),
        _ => NAMED.with_borrow(|named| named.get((id - FIRST_NAMED) as usize).cloned()),
    }
}

#[napi(catch_unwind)]
pub fn zone_id(name: String) -> Option<u32> {
    let zone = zone::find(&name)?;
    if name.starts_with(['+', '-']) {
        return zone.to_fixed_offset().ok().map(|offset| (offset.seconds() + DAY) as u32);
    }
    NAMED.with_borrow_mut(|named| {
        let index = named.iter().position(|known| known.iana_name() == Some(&name)).unwrap_or_else(|| {
            named.push(zone);
            named.len() - 1
        });
        Some(FIRST_NAMED + index as u32)
    })
}
