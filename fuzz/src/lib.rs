//! What several targets share.

use std::rc::Rc;

use jiff::tz::TimeZone;
use nuages_core::{
    locale::{Formats, Locale},
    render::{Joined, Program, Resources},
    zone,
};

const LANGUAGES: [&str; 4] = ["en", "de", "hi", "fr"];
const ZONES: [&str; 4] = ["UTC", "Europe/Paris", "Pacific/Apia", "-00:44:30"];

/// Four locales, four zones and the given programs, each known by its index.
pub struct Site {
    pub programs: Vec<Rc<Program>>,
    locales: [Rc<Locale>; 4],
    zones: [Option<TimeZone>; 4],
}

impl Default for Site {
    fn default() -> Self {
        let locales = LANGUAGES.map(|name| Rc::new(Locale::new(Formats::of(name, true), Vec::new())));
        Self { programs: Vec::new(), locales, zones: ZONES.map(zone::find) }
    }
}

impl Resources for Site {
    fn program(&self, id: u32) -> Option<Rc<Program>> {
        self.programs.get(id as usize).cloned()
    }

    fn locale(&self, id: u32) -> Option<Rc<Locale>> {
        self.locales.get(id as usize).cloned()
    }

    fn zone(&self, id: u32) -> Option<TimeZone> {
        self.zones.get(id as usize)?.clone()
    }
}

pub fn joined(units: &[u16]) -> Joined {
    let mut joined = Joined::default();
    // The length decides which way text that fits both comes in.
    if units.len().is_multiple_of(2) && units.iter().all(|&unit| unit < 0x100) {
        joined.load_latin1(units.len(), |room| room.iter_mut().zip(units).map(|(to, &unit)| *to = unit as u8).count());
    } else {
        joined.load(units.len(), |room| room.iter_mut().zip(units).map(|(to, &unit)| *to = unit).count());
    }
    joined
}
