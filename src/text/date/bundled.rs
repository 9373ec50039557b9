//! Our own copy of the time zone database, for a zone that the system lacks.
//!
//! `build.rs` packs it as text and bytes. A table of slices would have to be relocated each time the command starts.

use jiff::tz::TimeZone;

/// A line for each zone: its name, and the start and the end of its TZif data.
const INDEX: &str = include_str!(concat!(env!("OUT_DIR"), "/zones.txt"));
const DATA: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/zones.bin"));

#[cfg(any(feature = "intl", feature = "temporal"))]
pub fn names() -> impl Iterator<Item = &'static str> {
    INDEX.lines().filter_map(|line| line.split(' ').next())
}

pub fn zone(name: &str) -> Option<TimeZone> {
    for line in INDEX.lines() {
        let mut words = line.split(' ');
        let identifier = words.next()?;
        if identifier.eq_ignore_ascii_case(name) {
            let start = words.next()?.parse().ok()?;
            let end = words.next()?.parse().ok()?;
            return TimeZone::tzif(identifier, DATA.get(start..end)?).ok();
        }
    }
    None
}
