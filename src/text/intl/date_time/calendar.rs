//! The calendars, and the fields of a date in one.

use icu_calendar::types::{MonthInfo, RataDie, YearInfo};
use icu_calendar::{AnyCalendar, AnyCalendarKind, Date};

use crate::text::intl::Named;

const MS_PER_DAY: i64 = 86_400_000;
const EPOCH: RataDie = RataDie::new(719_163);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Calendar {
    Buddhist,
    Chinese,
    Coptic,
    Dangi,
    Ethioaa,
    Ethiopic,
    Gregory,
    Hebrew,
    Indian,
    IslamicCivil,
    IslamicTbla,
    IslamicUmalqura,
    Iso8601,
    Japanese,
    Persian,
    Roc,
}

impl Named for Calendar {
    const NAMES: &[(Self, &str)] = &[
        (Self::Buddhist, "buddhist"),
        (Self::Chinese, "chinese"),
        (Self::Coptic, "coptic"),
        (Self::Dangi, "dangi"),
        (Self::Ethioaa, "ethioaa"),
        (Self::Ethiopic, "ethiopic"),
        (Self::Gregory, "gregory"),
        (Self::Hebrew, "hebrew"),
        (Self::Indian, "indian"),
        (Self::IslamicCivil, "islamic-civil"),
        (Self::IslamicTbla, "islamic-tbla"),
        (Self::IslamicUmalqura, "islamic-umalqura"),
        (Self::Iso8601, "iso8601"),
        (Self::Japanese, "japanese"),
        (Self::Persian, "persian"),
        (Self::Roc, "roc"),
    ];
}

/// Calendars that have the same names and patterns. The order is that of `data/dates.cjs`.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Gregorian,
    Iso,
    Chinese,
    Dangi,
    Buddhist,
    Coptic,
    Ethiopic,
    Indian,
    Persian,
    Hebrew,
    Islamic,
    Japanese,
    Roc,
}

impl Calendar {
    /// The calendar for a value of `ca`. The standard has the two deprecated Islamic ones stand for another.
    pub fn for_keyword(value: &str) -> Option<Calendar> {
        match value {
            "islamic" | "islamic-rgsa" => Some(Calendar::IslamicUmalqura),
            _ => Calendar::from_name(value),
        }
    }

    pub(super) fn family(self) -> Family {
        self.description().0
    }

    fn description(self) -> (Family, AnyCalendarKind) {
        match self {
            Calendar::Buddhist => (Family::Buddhist, AnyCalendarKind::Buddhist),
            Calendar::Chinese => (Family::Chinese, AnyCalendarKind::Chinese),
            Calendar::Coptic => (Family::Coptic, AnyCalendarKind::Coptic),
            Calendar::Dangi => (Family::Dangi, AnyCalendarKind::Dangi),
            Calendar::Ethioaa => (Family::Ethiopic, AnyCalendarKind::EthiopianAmeteAlem),
            Calendar::Ethiopic => (Family::Ethiopic, AnyCalendarKind::Ethiopian),
            Calendar::Gregory => (Family::Gregorian, AnyCalendarKind::Gregorian),
            Calendar::Hebrew => (Family::Hebrew, AnyCalendarKind::Hebrew),
            Calendar::Indian => (Family::Indian, AnyCalendarKind::Indian),
            Calendar::IslamicCivil => (Family::Islamic, AnyCalendarKind::HijriTabularTypeIIFriday),
            Calendar::IslamicTbla => (Family::Islamic, AnyCalendarKind::HijriTabularTypeIIThursday),
            Calendar::IslamicUmalqura => (Family::Islamic, AnyCalendarKind::HijriUmmAlQura),
            Calendar::Iso8601 => (Family::Iso, AnyCalendarKind::Gregorian),
            Calendar::Japanese => (Family::Japanese, AnyCalendarKind::Japanese),
            Calendar::Persian => (Family::Persian, AnyCalendarKind::Persian),
            Calendar::Roc => (Family::Roc, AnyCalendarKind::Roc),
        }
    }
}

/// What a calendar and a clock show.
#[derive(Clone, Copy)]
pub struct Reading {
    /// The index of the era's name. The Chinese and Korean calendars have no eras.
    pub era: Option<u8>,
    /// The year of the era, or of the cycle of sixty.
    pub year: i32,
    /// For a year of the cycle: the Gregorian year in which it begins.
    pub related_year: i32,
    pub month: MonthInfo,
    pub day: u8,
    /// Sunday is zero.
    pub weekday: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
    pub millisecond: u16,
}

impl Reading {
    /// `local_time` is in milliseconds from the start of 1970 on the same clock.
    pub fn new(calendar: Calendar, local_time: i64) -> Reading {
        let days = local_time.div_euclid(MS_PER_DAY);
        let time = local_time.rem_euclid(MS_PER_DAY);
        let date = Date::from_rata_die(EPOCH + days, AnyCalendar::new(calendar.description().1));
        let year = date.year();
        Reading {
            era: year.era().and_then(|year| year.era_index),
            year: match year {
                YearInfo::Cyclic(cyclic) => cyclic.year.into(),
                _ => year.era_year_or_related_iso(),
            },
            related_year: year.era_year_or_related_iso(),
            month: date.month(),
            day: date.day_of_month().0,
            weekday: date.weekday() as u8 % 7,
            hour: (time / 3_600_000) as u8,
            minute: (time / 60_000 % 60) as u8,
            second: (time / 1000 % 60) as u8,
            millisecond: (time % 1000) as u16,
        }
    }
}
