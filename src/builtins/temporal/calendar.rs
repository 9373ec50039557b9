//! Calendars: their identifiers, and the getters that depend on one.

use temporal_rs::{
    Calendar, PlainDate, PlainDateTime, PlainMonthDay, PlainYearMonth, TemporalError, TemporalResult, ZonedDateTime,
};

use super::convert::parse;
use super::slots::{Type, get, slots};
use crate::runtime::prelude::*;

/// The `[[Calendar]]` of a Temporal object that has one.
pub fn calendar_slot(value: Value) -> Option<Calendar> {
    (slots::<PlainDate>(value).map(Calendar::from))
        .or_else(|| slots::<PlainDateTime>(value).map(Calendar::from))
        .or_else(|| slots::<PlainMonthDay>(value).map(Calendar::from))
        .or_else(|| slots::<PlainYearMonth>(value).map(Calendar::from))
        .or_else(|| slots::<ZonedDateTime>(value).map(Calendar::from))
}

/// Parses a string that is the name of a calendar, or that may have one in an annotation.
///
/// Two calendars go by sightings of the moon and so have no arithmetic. `temporal_rs` would take others for them.
pub fn parse_dated<T>(
    vm: &Vm,
    value: Value,
    what: &str,
    parser: impl FnOnce(&str) -> TemporalResult<T>,
) -> JsResult<T> {
    parse(vm, value, what, |text| {
        let mut annotations = text.split(['[', ']']).map(|annotation| annotation.trim_start_matches('!'));
        let name = annotations.find_map(|annotation| annotation.strip_prefix("u-ca=")).unwrap_or(text);
        if name.eq_ignore_ascii_case("islamic") || name.eq_ignore_ascii_case("islamic-rgsa") {
            return Err(TemporalError::range().with_message("Use islamic-umalqura, islamic-civil or islamic-tbla."));
        }
        parser(text)
    })
}

/// `ToTemporalCalendarIdentifier` (ECMA-262, sec-temporal-totemporalcalendaridentifier)
pub fn to_calendar(vm: &Vm, value: Value) -> JsResult<Calendar> {
    calendar_slot(value).map_or_else(|| parse_dated(vm, value, "calendar", str::parse), Ok)
}

/// `GetTemporalCalendarIdentifierWithISODefault` (ECMA-262, sec-temporal-gettemporalcalendarslotvaluewithisodefault)
pub fn calendar_of(vm: &mut Vm, item: Object) -> JsResult<Calendar> {
    if let Some(calendar) = calendar_slot(item.into()) {
        return Ok(calendar);
    }
    item.get(vm, "calendar")?.defined().map_or(Ok(Calendar::ISO), |calendar| to_calendar(vm, calendar))
}

/// The calendar that a constructor is given, which can only be an identifier.
pub fn calendar_argument(vm: &Vm, value: Value) -> JsResult<Calendar> {
    if value.is_undefined() {
        return Ok(Calendar::ISO);
    }
    parse_dated(vm, value, "calendar", |text| Calendar::try_from_utf8(text.as_bytes()))
}

/// `CalendarSupportsEra` (ECMA-402, sec-temporal-calendarsupportsera)
pub fn has_eras(calendar: &Calendar) -> bool {
    ![Calendar::ISO, Calendar::CHINESE, Calendar::DANGI].iter().any(|without| without.kind() == calendar.kind())
}

/// Refuses to count the months of a great many years in the Chinese and Korean calendars. ICU4X takes time in proportion
/// to the square of the span for that, and cannot be interrupted. `years` is called only for those calendars.
pub fn limit_month_count(vm: &Vm, calendar: &Calendar, years: impl FnOnce() -> f64) -> JsResult<()> {
    const MOST_YEARS: f64 = 10_000.0;
    if [Calendar::CHINESE, Calendar::DANGI].contains(calendar) && years().abs() > MOST_YEARS {
        let name = calendar.identifier();
        return Err(
            vm.range_error(format!("Cannot count the months of over {MOST_YEARS} years in the {name} calendar"))
        );
    }
    Ok(())
}

/// A type with a whole date in it.
pub trait HasDate: Type {
    fn date(&self) -> PlainDate;
}

pub const fn date_getters<T: HasDate>() -> [Member; 16] {
    [
        Member::getter("calendarId", |vm, call| get(vm, call, |this: &T| this.date().calendar().identifier())),
        Member::getter("era", |vm, call| get(vm, call, |this: &T| this.date().era())),
        Member::getter("eraYear", |vm, call| get(vm, call, |this: &T| this.date().era_year())),
        Member::getter("year", |vm, call| get(vm, call, |this: &T| this.date().year())),
        Member::getter("month", |vm, call| get(vm, call, |this: &T| this.date().month())),
        Member::getter("monthCode", |vm, call| get(vm, call, |this: &T| this.date().month_code())),
        Member::getter("day", |vm, call| get(vm, call, |this: &T| this.date().day())),
        Member::getter("dayOfWeek", |vm, call| get(vm, call, |this: &T| this.date().day_of_week())),
        Member::getter("dayOfYear", |vm, call| get(vm, call, |this: &T| this.date().day_of_year())),
        Member::getter("weekOfYear", |vm, call| get(vm, call, |this: &T| this.date().week_of_year())),
        Member::getter("yearOfWeek", |vm, call| get(vm, call, |this: &T| this.date().year_of_week())),
        Member::getter("daysInWeek", |vm, call| get(vm, call, |this: &T| this.date().days_in_week())),
        Member::getter("daysInMonth", |vm, call| get(vm, call, |this: &T| this.date().days_in_month())),
        Member::getter("daysInYear", |vm, call| get(vm, call, |this: &T| this.date().days_in_year())),
        Member::getter("monthsInYear", |vm, call| get(vm, call, |this: &T| this.date().months_in_year())),
        Member::getter("inLeapYear", |vm, call| get(vm, call, |this: &T| this.date().in_leap_year())),
    ]
}
