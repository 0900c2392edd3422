//! The time zones that this thread has used. The tape names them by number, and 0 is UTC.

use std::cell::RefCell;

use jiff::tz::TimeZone;
use napi_derive::napi;
use nuages_core::zone;

/// A tape has 16 bits for a zone, and the sign takes one of them.
const MOST_ZONES: usize = 1 << 15;

thread_local! {
    static ZONES: RefCell<Vec<TimeZone>> = RefCell::new(vec![TimeZone::UTC]);
}

pub fn get(id: u32) -> Option<TimeZone> {
    ZONES.with_borrow(|zones| zones.get(id as usize).cloned())
}

/// JS remembers the answer, and asks once for each name.
#[napi(catch_unwind)]
pub fn zone_id(name: String) -> Option<u32> {
    let zone = zone::find(&name)?;
    ZONES.with_borrow_mut(|zones| {
        (zones.len() < MOST_ZONES).then(|| {
            zones.push(zone);
            zones.len() as u32 - 1
        })
    })
}
