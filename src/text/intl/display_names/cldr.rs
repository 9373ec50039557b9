//! Reads the names that `data/display-names.cjs` generates.
//!
//! A row has the names of one group in one locale, with bars between them. A name that is empty or absent is that of the
//! locale without its last subtag, and a hyphen means that there is none.

use crate::text::intl::locale::AvailableLocale;
use crate::text::intl::table::Table;

const CLDR: Table = Table(include_str!("cldr.txt"));

/// The order of the group `calendars`.
pub const CALENDARS: [&str; 18] = [
    "buddhist",
    "chinese",
    "coptic",
    "dangi",
    "ethioaa",
    "ethiopic",
    "gregory",
    "hebrew",
    "indian",
    "islamic",
    "islamic-civil",
    "islamic-rgsa",
    "islamic-tbla",
    "islamic-umalqura",
    "iso8601",
    "japanese",
    "persian",
    "roc",
];

/// The order of the groups `long`, `short` and `narrow`.
pub const FIELDS: [&str; 12] = [
    "era",
    "year",
    "quarter",
    "month",
    "weekOfYear",
    "weekday",
    "day",
    "dayPeriod",
    "hour",
    "minute",
    "second",
    "timeZoneName",
];

pub fn name(locale: AvailableLocale, group: &str, index: usize) -> Option<&'static str> {
    let ancestry = std::iter::successors(Some(locale.name()), |name| Some(name.rsplit_once('-')?.0)).chain(["und"]);
    let mut names = ancestry.filter_map(|locale| CLDR.get(&[locale, group])?.split('|').nth(index));
    names.find(|name| !name.is_empty()).filter(|&name| name != "-")
}
