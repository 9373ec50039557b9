//! What is customary where a locale is used: its calendars, clocks, week and zones.

use icu_calendar::types::Weekday;
use icu_calendar::week::WeekInformation;
use icu_collator::provider::{Baked, CollationMetadataV1};
use icu_locale::subtags::{Region, region};
use icu_locale::{Direction, LanguageIdentifier, LocaleDirectionality, LocaleExpander};
use icu_time::zone::iana::IanaParserExtended;

use super::{AvailableLocale, CLDR, LanguageId, Tag};
use crate::text::intl::Named;
use crate::text::intl::date_time::Calendar;

const WORLD: Region = region!("001");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HourCycle {
    H11,
    H12,
    H23,
    H24,
}

impl Named for HourCycle {
    const NAMES: &[(Self, &str)] = &[(Self::H11, "h11"), (Self::H12, "h12"), (Self::H23, "h23"), (Self::H24, "h24")];
}

impl HourCycle {
    pub fn has_twelve_hours(self) -> bool {
        matches!(self, HourCycle::H11 | HourCycle::H12)
    }

    /// The letter for the hour in a pattern.
    pub fn letter(self) -> char {
        match self {
            HourCycle::H11 => 'K',
            HourCycle::H12 => 'h',
            HourCycle::H23 => 'H',
            HourCycle::H24 => 'k',
        }
    }
}

/// How a locale tells the date and the time, unless it is asked to do otherwise.
#[derive(Clone, Copy)]
pub struct Customs {
    pub calendar: Calendar,
    pub hour_cycle: HourCycle,
    /// What `hour12: true` means.
    pub twelve_hour_cycle: HourCycle,
}

impl Customs {
    pub fn of(locale: AvailableLocale) -> Customs {
        let tag = Tag::from(locale);
        Customs {
            calendar: tag.calendars().next().unwrap_or(Calendar::Gregory),
            hour_cycle: tag.hour_cycles().next().unwrap_or(HourCycle::H23),
            twelve_hour_cycle: tag.hour_cycles().find(|cycle| cycle.has_twelve_hours()).unwrap_or(HourCycle::H12),
        }
    }
}

pub struct Week {
    /// Monday is 1 and Sunday is 7.
    pub first_day: u8,
    pub weekend: Vec<u8>,
}

/// The names of the days in the keyword `fw`, from Monday.
pub const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

/// The values of `co` that some locale has, in order.
pub const COLLATIONS: [&str; 10] =
    ["compat", "dict", "emoji", "eor", "phonebk", "pinyin", "stroke", "trad", "unihan", "zhuyin"];

impl LanguageId {
    /// The orders that text can be sorted in, besides the standard one.
    pub fn collations(&self) -> impl Iterator<Item = &'static str> + use<> {
        let locale = AvailableLocale::matching(self).unwrap_or(AvailableLocale::FALLBACK);
        COLLATIONS.into_iter().filter(move |name| locale.load::<CollationMetadataV1>(&Baked, name).is_some())
    }

    pub fn maximize(&mut self) {
        self.transform(|locale| _ = LocaleExpander::new_extended().maximize(&mut locale.id));
    }

    pub fn minimize(&mut self) {
        self.transform(|locale| _ = LocaleExpander::new_extended().minimize(&mut locale.id));
    }

    /// `ltr` or `rtl`, if the script is known.
    pub fn direction(&self) -> Option<&'static str> {
        let mut id = self.clone();
        id.maximize();
        match LocaleDirectionality::new_extended().get(&id.to_icu()?)? {
            Direction::RightToLeft => Some("rtl"),
            _ => Some("ltr"),
        }
    }
}

impl Tag {
    /// RegionPreference (ECMA-402, sec-regionpreference)
    fn preferred_region(&self) -> Region {
        let of_keyword = |key| {
            let subdivision = self.keyword(key)?;
            let length = if subdivision.starts_with(|first: char| first.is_ascii_digit()) { 3 } else { 2 };
            subdivision.get(..length)?.parse().ok()
        };
        let likely = || {
            let mut id = self.id.clone();
            id.maximize();
            id.region
        };
        of_keyword("rg").or(self.id.region).or_else(|| of_keyword("sd")).or_else(likely).unwrap_or(WORLD)
    }

    /// The most usual comes first.
    pub fn calendars(&self) -> impl Iterator<Item = Calendar> + use<> {
        let names = CLDR.get(&["calendars", self.preferred_region().as_str()]).unwrap_or("gregory");
        names.split(' ').filter_map(Calendar::from_name)
    }

    /// The most usual comes first.
    pub fn hour_cycles(&self) -> impl Iterator<Item = HourCycle> + use<> {
        let region = self.preferred_region();
        let places = [&format!("{}-{region}", self.id.language), region.as_str(), WORLD.as_str()];
        let names = places.into_iter().find_map(|place| CLDR.get(&["hours", place])).unwrap_or_default();
        names.split(' ').filter_map(HourCycle::from_name)
    }

    /// WeekInfoOfLocale (ECMA-402, sec-weekinfooflocale)
    pub fn week(&self) -> Week {
        let place = LanguageIdentifier { region: Some(self.preferred_region()), ..LanguageIdentifier::UNKNOWN };
        let week = WeekInformation::try_new((&place).into()).ok();
        let chosen = WEEKDAYS.iter().position(|name| self.keyword("fw") == Some(name));
        let customary = week.map_or(Weekday::Monday, |week| week.first_weekday);
        let mut weekend: Vec<u8> = week.into_iter().flat_map(WeekInformation::weekend).map(|day| day as u8).collect();
        weekend.sort_unstable();
        Week { first_day: chosen.map_or(customary as u8, |index| index as u8 + 1), weekend }
    }
}

/// The IANA names of the zones in a country, in order.
pub fn zones_of(region: Region) -> Vec<&'static str> {
    let code = region.as_str().to_ascii_lowercase();
    let mut names = Vec::new();
    for zone in IanaParserExtended::new().iter() {
        // The short id of a zone begins with its country, but for those that the table has.
        let id = zone.time_zone.as_str();
        if CLDR.get(&["zone", id]).or(id.get(..2)) == Some(&code) && !id.starts_with("utc") {
            names.push(zone.canonical);
        }
    }
    names.sort_unstable();
    names
}
