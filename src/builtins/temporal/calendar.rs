//! Calendars: their identifiers, and the getters that depend on one.

use temporal_rs::{Calendar, PlainDate, PlainDateTime, PlainMonthDay, PlainYearMonth, ZonedDateTime};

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

/// `ToTemporalCalendarIdentifier` (ECMA-262, sec-temporal-totemporalcalendaridentifier)
pub fn to_calendar(vm: &Vm, value: Value) -> JsResult<Calendar> {
    calendar_slot(value).map_or_else(|| parse(vm, value, "calendar", str::parse), Ok)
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
    parse(vm, value, "calendar", |text| Calendar::try_from_utf8(text.as_bytes()))
}

/// `CalendarSupportsEra` (ECMA-402, sec-temporal-calendarsupportsera)
pub fn has_eras(calendar: &Calendar) -> bool {
    ![Calendar::ISO, Calendar::CHINESE, Calendar::DANGI].iter().any(|without| without.kind() == calendar.kind())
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
