//! Local time. The zone comes from `TZ` or the system on first use, and recent offsets are cached with the periods for
//! which they hold.

use std::ops::Range;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::calendar::{DAYS_PER_400_YEARS, MAX_TIME, MS_PER_DAY};
#[cfg(any(feature = "intl", feature = "temporal"))]
use super::named_zone::ZoneIdentity;
use super::zone_names::long_name;

const CACHED_PERIODS: usize = 4;

/// Some 6,000 years, in seconds. No zone has a transition this long before 1970, and this long after it each repeats
/// with the calendar. That brings every time value within the years that `jiff` knows.
pub(super) const HORIZON: i64 = 15 * CALENDAR_CYCLE;
pub(super) const CALENDAR_CYCLE: i64 = DAYS_PER_400_YEARS * 86_400;

#[derive(Default)]
struct Period {
    seconds: Range<i64>,
    offset_ms: i64,
}

/// Where the zone comes from.
#[derive(Default)]
#[cfg_attr(not(feature = "node"), allow(dead_code))]
enum Setting {
    /// The process's `TZ`, or else the system.
    #[default]
    Environment,
    Named(String),
    System,
}

/// The local time zone. Making one costs nothing.
#[derive(Default)]
pub struct LocalZone {
    zone: Option<TimeZone>,
    #[cfg(any(feature = "intl", feature = "temporal"))]
    identity: Option<ZoneIdentity>,
    setting: Setting,
    /// The name for which UTC has been taken, until that is reported.
    unknown: Option<String>,
    /// The newest comes first.
    periods: [Period; CACHED_PERIODS],
}

impl LocalZone {
    /// A given zone in place of the system's.
    #[cfg(test)]
    pub fn new(zone: TimeZone) -> Self {
        Self { zone: Some(zone), ..Self::default() }
    }

    /// The zone that a `TZ` of `name` would give, or the system's. The name is never taken for that of a file.
    #[cfg(feature = "node")]
    pub fn named(name: Option<String>) -> Self {
        Self { setting: name.map_or(Setting::System, Setting::Named), ..Self::default() }
    }

    /// The name that was asked for, if there proved to be no such zone and UTC is used instead. It is given once.
    #[inline]
    pub fn take_unknown_name(&mut self) -> Option<String> {
        self.unknown.as_ref()?;
        self.unknown.take()
    }

    /// `LocalTime` (ECMA-262, sec-localtime). NaN stays NaN.
    #[inline]
    pub fn local_time(&mut self, time: f64) -> f64 {
        if time.is_nan() { time } else { time + self.offset_ms(time as i64) as f64 }
    }

    /// `UTC` (ECMA-262, sec-utc-t). A local time that is repeated or skipped takes the offset from before the change.
    pub fn utc(&mut self, local: f64) -> f64 {
        if local.is_nan() || local.abs() > MAX_TIME + 2.0 * MS_PER_DAY as f64 {
            return f64::NAN;
        }
        let local = local as i64;
        let before = self.offset_ms(local - MS_PER_DAY);
        let after = self.offset_ms(local - before);
        let has_changed = after != before && self.offset_ms(local - after) == after;
        (local - if has_changed { after } else { before }) as f64
    }

    /// `SystemTimeZoneIdentifier` (ECMA-262, sec-systemtimezoneidentifier)
    #[cfg(any(feature = "intl", feature = "temporal"))]
    pub fn identity(&mut self) -> ZoneIdentity {
        let identity = self.identity.unwrap_or_else(|| ZoneIdentity::of(self.zone()));
        *self.identity.insert(identity)
    }

    /// The English name of the time in force, such as `Pacific Daylight Time`.
    pub(super) fn name(&mut self, time: f64) -> String {
        let info = self.zone().to_offset_info(timestamp(within_horizon(time as i64)));
        long_name(info.abbreviation(), info.offset().seconds() / 60)
    }

    fn zone(&mut self) -> &TimeZone {
        self.zone.get_or_insert_with(|| {
            let zone = self.setting.zone();
            #[cfg(any(feature = "intl", feature = "temporal"))]
            let zone = zone.map(super::named_zone::of_primary_zone);
            zone.unwrap_or_else(|name| {
                self.unknown = Some(name);
                TimeZone::UTC
            })
        })
    }

    #[inline]
    fn offset_ms(&mut self, time: i64) -> i64 {
        let second = within_horizon(time);
        match self.periods.iter().find(|period| period.seconds.contains(&second)) {
            Some(period) => period.offset_ms,
            None => self.look_up(second),
        }
    }

    #[cold]
    fn look_up(&mut self, second: i64) -> i64 {
        let zone = self.zone();
        let start =
            zone.preceding(timestamp(second + 1)).next().map_or(i64::MIN, |change| change.timestamp().as_second());
        let end = zone.following(timestamp(second)).next().map_or(i64::MAX, |change| change.timestamp().as_second());
        let offset_ms = i64::from(zone.to_offset(timestamp(second)).seconds()) * 1000;
        self.periods.rotate_right(1);
        self.periods[0] = Period { seconds: start..end, offset_ms };
        offset_ms
    }
}

impl Setting {
    /// The zone, or else the name that is not known. A system with no zone of its own keeps UTC.
    fn zone(&self) -> Result<TimeZone, String> {
        match self {
            Setting::Environment => TimeZone::try_system().or_else(|_| match std::env::var_os("TZ") {
                Some(name) => zone_named(&name.to_string_lossy()),
                None => Ok(TimeZone::UTC),
            }),
            Setting::Named(name) => zone_named(name),
            Setting::System => {
                let data = std::fs::read("/etc/localtime").unwrap_or_default();
                let target = std::fs::canonicalize("/etc/localtime").unwrap_or_default();
                let name = target.to_str().and_then(|path| path.rsplit_once("zoneinfo/"));
                Ok(TimeZone::tzif(name.map_or("Local", |(_, name)| name), &data).unwrap_or(TimeZone::UTC))
            }
        }
    }
}

fn zone_named(setting: &str) -> Result<TimeZone, String> {
    let name = setting.strip_prefix(':').unwrap_or(setting);
    let name = name.rsplit_once("zoneinfo/").map_or(name, |(_, name)| name);
    if name.is_empty() {
        return Ok(TimeZone::UTC);
    }
    rules_of(name).or_else(|| TimeZone::posix(name).ok()).ok_or_else(|| setting.to_owned())
}

/// The one source of zones: the system's database, and then the bundled one. Both ignore case.
pub(super) fn rules_of(name: &str) -> Option<TimeZone> {
    let found = TimeZone::get(name).ok();
    #[cfg(any(feature = "cli", feature = "intl", feature = "temporal"))]
    let found = found.or_else(|| super::bundled::zone(name));
    found
}

/// A second within the horizon that has the same offset as `time`.
fn within_horizon(time: i64) -> i64 {
    second_within_horizon(time.div_euclid(1000))
}

pub(super) fn second_within_horizon(second: i64) -> i64 {
    match second {
        HORIZON.. => HORIZON + second % CALENDAR_CYCLE,
        _ => second.max(-HORIZON),
    }
}

pub(super) fn timestamp(second: i64) -> Timestamp {
    Timestamp::from_second(second).unwrap_or(Timestamp::UNIX_EPOCH)
}
