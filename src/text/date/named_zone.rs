//! The zones of the IANA database by name, for `Temporal` and `Intl`. Their rules come from where `Date`'s do.
//!
//! A name is only ever compared with the names that a database lists. It never becomes a path.

use std::sync::{PoisonError, RwLock};

use jiff::tz::TimeZone;
use timezone_provider::CompiledNormalizer;
use timezone_provider::provider::TimeZoneNormalizer;

use super::bundled;
use super::zone::{CALENDAR_CYCLE, HORIZON, rules_of, second_within_horizon, timestamp};

/// Where a zone that is newer than the bundled database can be. The system's has other files, such as `posixrules`.
const AREAS: [&str; 9] =
    ["Africa", "America", "Antarctica", "Asia", "Atlantic", "Australia", "Europe", "Indian", "Pacific"];

/// The zones that the process has used, of which there are at most some 600.
static LOADED: RwLock<Vec<&'static NamedZone>> = RwLock::new(Vec::new());

/// A time zone identifier record, with the zone's rules. Times are seconds since 1970, and may be any.
#[derive(Debug)]
pub struct NamedZone {
    identifier: String,
    rules: TimeZone,
    #[cfg(feature = "temporal")]
    index: usize,
}

/// How a zone's clocks are set at some instant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ZoneOffset {
    /// How far they are ahead of UTC.
    pub seconds: i32,
    pub is_daylight: bool,
}

impl NamedZone {
    /// `GetAvailableNamedTimeZoneIdentifier` (ECMA-402, sec-getavailablenamedtimezoneidentifier), which ignores case.
    pub fn find(name: &str) -> Option<&'static NamedZone> {
        let among = |zones: &[&'static NamedZone]| {
            zones.iter().copied().find(|zone| zone.identifier.eq_ignore_ascii_case(name))
        };
        if let Some(zone) = among(&LOADED.read().unwrap_or_else(PoisonError::into_inner)) {
            return Some(zone);
        }
        let rules = rules_of(name)?;
        let identifier = match identifiers().find(|known| known.eq_ignore_ascii_case(name)) {
            Some(identifier) => identifier,
            None => rules.iana_name().filter(|name| is_in_an_area(name))?,
        };
        let identifier = identifier.to_owned();
        let rules = of_primary_zone(rules);
        let mut loaded = LOADED.write().unwrap_or_else(PoisonError::into_inner);
        // Another thread may have loaded it meanwhile.
        if let Some(zone) = among(&loaded) {
            return Some(zone);
        }
        let zone = Box::leak(Box::new(NamedZone {
            identifier,
            rules,
            #[cfg(feature = "temporal")]
            index: loaded.len(),
        }));
        loaded.push(zone);
        Some(zone)
    }

    /// The zone whose [`NamedZone::index`] this is.
    #[cfg(feature = "temporal")]
    pub fn at(index: usize) -> Option<&'static NamedZone> {
        LOADED.read().unwrap_or_else(PoisonError::into_inner).get(index).copied()
    }

    /// A number that stands for the zone in this process.
    #[cfg(feature = "temporal")]
    pub fn index(&self) -> usize {
        self.index
    }

    /// The name, in the database's own case: `Asia/Calcutta`.
    pub fn identifier(&self) -> &str {
        &self.identifier
    }

    /// The name that this one is another for, or itself: `Asia/Kolkata`.
    pub fn primary_identifier(&self) -> &str {
        primary_identifier(&self.identifier)
    }

    pub fn offset_at(&self, second: i64) -> ZoneOffset {
        let info = self.rules.to_offset_info(timestamp(second_within_horizon(second)));
        ZoneOffset { seconds: info.offset().seconds(), is_daylight: info.dst().is_dst() }
    }

    /// The first second after `second` at which the offset changes.
    pub fn next_transition(&self, second: i64) -> Option<i64> {
        let near = second_within_horizon(second);
        let skipped = if second >= HORIZON { second - near } else { 0 };
        let changes = self.rules.following(timestamp(near)).map(|change| change.timestamp().as_second());
        let mut changes = changes.take_while(|&change| change < HORIZON + 2 * CALENDAR_CYCLE);
        changes.find(|&change| self.offset_changes_at(change))?.checked_add(skipped)
    }

    /// The last second before `second` at which the offset changes.
    #[cfg(feature = "temporal")]
    pub fn previous_transition(&self, second: i64) -> Option<i64> {
        let near = second_within_horizon(second);
        let mut changes = self.rules.preceding(timestamp(near)).map(|change| change.timestamp().as_second());
        let change = changes.find(|&change| self.offset_changes_at(change))?;
        let repeats = change >= HORIZON - CALENDAR_CYCLE;
        Some(if repeats { change + (second - near) } else { change })
    }

    /// The database also has transitions that change only an abbreviation, or what counts as daylight time.
    fn offset_changes_at(&self, second: i64) -> bool {
        self.offset_at(second - 1).seconds != self.offset_at(second).seconds
    }
}

/// `AvailablePrimaryTimeZoneIdentifiers` (ECMA-402, sec-availableprimarytimezoneidentifiers), sorted.
pub fn primary_identifiers() -> Vec<&'static str> {
    let mut names: Vec<_> = identifiers().filter(|&name| primary_identifier(name) == name).collect();
    names.sort_unstable();
    names
}

/// `Factory` is in the database, but stands for a zone that has not been set.
fn identifiers() -> impl Iterator<Item = &'static str> {
    bundled::names().filter(|&name| name != "Factory")
}

fn is_in_an_area(name: &str) -> bool {
    name.split_once('/').is_some_and(|(area, _)| AREAS.contains(&area))
}

/// The compiled database does not say which names are links, nor in which country each is, as ECMA-402 needs.
fn primary_identifier(identifier: &str) -> &str {
    let links = &CompiledNormalizer;
    let primary = links.normalized(identifier.as_bytes()).and_then(|id| links.canonicalized(id));
    primary.and_then(|id| links.identifier(id)).unwrap_or(identifier)
}

/// The rules of the zone that the name of `rules` is a link to. A system may link it to another, whose history differs.
pub(super) fn of_primary_zone(rules: TimeZone) -> TimeZone {
    let name = rules.iana_name().unwrap_or_default();
    let primary = primary_identifier(name);
    // The links to UTC have no history, and `GMT` has an abbreviation of its own.
    if primary == name || primary == "UTC" { rules } else { rules_of(primary).unwrap_or(rules) }
}

/// What local time is, to those who must name it.
#[derive(Clone, Copy, Debug)]
pub enum ZoneIdentity {
    Named(&'static NamedZone),
    /// Minutes ahead of UTC.
    Offset(i16),
}

impl ZoneIdentity {
    /// The primary zone with the name of `rules`, or else one with the same transitions, or else the present offset.
    pub(super) fn of(rules: &TimeZone) -> ZoneIdentity {
        let minutes = (rules.to_offset(jiff::Timestamp::now()).seconds() / 60) as i16;
        let named = rules.iana_name().and_then(NamedZone::find);
        let named = named.or_else(|| match transitions(rules).next() {
            Some(_) => zone_like(rules),
            None if minutes == 0 => NamedZone::find("UTC"),
            None => None,
        });
        let primary = named.and_then(|zone| NamedZone::find(zone.primary_identifier()));
        primary.map_or(ZoneIdentity::Offset(minutes), ZoneIdentity::Named)
    }
}

/// A copy of a zone's file, as containers have for `/etc/localtime`, does not have the zone's name.
fn zone_like(rules: &TimeZone) -> Option<&'static NamedZone> {
    let mut zones = primary_identifiers().into_iter().filter_map(NamedZone::find);
    zones.find(|zone| transitions(&zone.rules).eq(transitions(rules)))
}

/// The first transitions of a zone, which are enough to tell it from any other.
fn transitions(rules: &TimeZone) -> impl Iterator<Item = (jiff::Timestamp, jiff::tz::Offset)> {
    rules.following(timestamp(-HORIZON)).map(|change| (change.timestamp(), change.offset())).take(500)
}
