//! The names of eras, years, months, weekdays and the halves of the day, from ICU4X. Each list is found on first use.

use std::cell::OnceCell;

use icu_calendar::types::{LeapStatus, MonthInfo};
use icu_datetime::provider::Baked;
use icu_datetime::provider::names::{self as data, LinearNames, MonthNames, YearNames};
use icu_pattern::SinglePlaceholderPattern;
use icu_provider::prelude::*;
use writeable::Writeable;

use super::calendar::Family;
use super::pattern::Symbol;
use crate::text::intl::locale::AvailableLocale;

/// ICU4X's attributes for abbreviated, wide, narrow and short names, for those that stand alone, and for numbers.
const FORMS: [&str; 9] = ["3", "5", "4", "6", "3s", "5s", "4s", "6s", "1"];

type Lists<T> = [OnceCell<Option<&'static T>>; FORMS.len()];
type Load<T> = fn(AvailableLocale, &str) -> Option<&'static T>;

pub struct Names {
    locale: AvailableLocale,
    family: Family,
    years: Lists<YearNames<'static>>,
    months: Lists<MonthNames<'static>>,
    weekdays: Lists<LinearNames<'static>>,
    halves: Lists<LinearNames<'static>>,
}

/// ICU4X's compiled data of one kind for a locale.
pub fn load<M>(
    locale: AvailableLocale,
    attributes: &str,
) -> Option<&'static <M::DataStruct as yoke::Yokeable<'static>>::Output>
where
    M: DataMarker,
    Baked: DataProvider<M>,
{
    locale.load::<M>(&Baked, attributes)
}

fn loaders(family: Family) -> (Load<YearNames<'static>>, Load<MonthNames<'static>>) {
    match family {
        Family::Gregorian | Family::Iso => {
            (load::<data::DatetimeNamesYearGregorianV1>, load::<data::DatetimeNamesMonthGregorianV1>)
        }
        Family::Buddhist => (load::<data::DatetimeNamesYearBuddhistV1>, load::<data::DatetimeNamesMonthGregorianV1>),
        Family::Japanese => (load::<data::DatetimeNamesYearJapaneseV1>, load::<data::DatetimeNamesMonthGregorianV1>),
        Family::Roc => (load::<data::DatetimeNamesYearRocV1>, load::<data::DatetimeNamesMonthGregorianV1>),
        Family::Chinese => (load::<data::DatetimeNamesYearChineseV1>, load::<data::DatetimeNamesMonthChineseV1>),
        Family::Dangi => (load::<data::DatetimeNamesYearDangiV1>, load::<data::DatetimeNamesMonthDangiV1>),
        Family::Coptic => (load::<data::DatetimeNamesYearCopticV1>, load::<data::DatetimeNamesMonthCopticV1>),
        Family::Ethiopic => (load::<data::DatetimeNamesYearEthiopianV1>, load::<data::DatetimeNamesMonthEthiopianV1>),
        Family::Indian => (load::<data::DatetimeNamesYearIndianV1>, load::<data::DatetimeNamesMonthIndianV1>),
        Family::Persian => (load::<data::DatetimeNamesYearPersianV1>, load::<data::DatetimeNamesMonthPersianV1>),
        Family::Hebrew => (load::<data::DatetimeNamesYearHebrewV1>, load::<data::DatetimeNamesMonthHebrewV1>),
        Family::Islamic => (load::<data::DatetimeNamesYearHijriV1>, load::<data::DatetimeNamesMonthHijriV1>),
    }
}

impl Names {
    pub fn new(locale: AvailableLocale, family: Family) -> Names {
        Names {
            locale,
            family,
            years: Lists::default(),
            months: Lists::default(),
            weekdays: Lists::default(),
            halves: Lists::default(),
        }
    }

    fn list<T>(&self, lists: &Lists<T>, symbol: Symbol, load: Load<T>) -> Option<&'static T> {
        let standalone = if matches!(symbol.letter, 'L' | 'c') { 4 } else { 0 };
        let form = if symbol.is_numeric() { 8 } else { usize::from(symbol.width.clamp(3, 6) - 3) + standalone };
        *lists[form].get_or_init(|| load(self.locale, FORMS[form]))
    }

    /// The name of an era, or of a year of the cycle of sixty.
    pub fn era_or_year(&self, symbol: Symbol, index: usize) -> Option<&'static str> {
        match self.list(&self.years, symbol, loaders(self.family).0)? {
            YearNames::FixedEras(names) | YearNames::Cyclic(names) => names.get(index),
        }
    }

    pub fn month(&self, symbol: Symbol, month: MonthInfo) -> Option<&'static str> {
        match self.list(&self.months, symbol, loaders(self.family).1)? {
            MonthNames::Linear(names) | MonthNames::LeapPattern(names) => names.get(usize::from(month.number()) - 1),
            MonthNames::LeapNumeric(_) => None,
        }
    }

    /// Turns the name or the number of an ordinary month into that of the leap month, or of the month that it precedes.
    pub fn leap_month(&self, symbol: Symbol, month: MonthInfo, ordinary: &str) -> Option<String> {
        let from_end = match month.leap_status() {
            LeapStatus::Leap => 2,
            LeapStatus::Base => 1,
            _ => return None,
        };
        let pattern = match self.list(&self.months, symbol, loaders(self.family).1)? {
            MonthNames::LeapPattern(names) => {
                SinglePlaceholderPattern::from_ref_store(names.get(names.len().checked_sub(from_end)?)?).ok()?
            }
            MonthNames::LeapNumeric(pattern) if month.leap_status() == LeapStatus::Leap => pattern,
            _ => return None,
        };
        Some(pattern.interpolate([ordinary]).write_to_string().into_owned())
    }

    pub fn weekday(&self, symbol: Symbol, weekday: u8) -> Option<&'static str> {
        self.list(&self.weekdays, symbol, load::<data::DatetimeNamesWeekdayV1>)?.names.get(weekday.into())
    }

    /// AM or PM.
    pub fn half_of_day(&self, symbol: Symbol, hour: u8) -> Option<&'static str> {
        self.list(&self.halves, symbol, load::<data::DatetimeNamesDayperiodV1>)?.names.get(usize::from(hour / 12))
    }
}
