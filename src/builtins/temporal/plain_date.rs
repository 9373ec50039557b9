//! `Temporal.PlainDate` (ECMA-262, sec-temporal-plaindate-objects).

use temporal_rs::options::DisplayCalendar;
use temporal_rs::parsed_intermediates::ParsedDate;
use temporal_rs::partial::PartialDate;
use temporal_rs::{Calendar, PlainDate, PlainDateTime, TemporalResult, ZonedDateTime};

use super::calendar::{HasDate, calendar_argument, calendar_of, date_getters, parse_dated};
use super::convert::{IntoValue, OrThrow, to_integer};
use super::fields::{Fields, Wanted};
use super::methods::{
    add, binary, common, compare, date_to_string, difference, from, join, to_locale_string, with_calendar,
};
use super::options;
use super::plain_time::optional_time;
use super::slots::{Type, get, instantiate, slots, this};
use super::time_zone::{Zones, to_time_zone};
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("PlainDate", 3, construct, &PROTOTYPE).with(&[
    Member::method("from", 1, from::<PlainDate>),
    Member::method("compare", 2, |vm, call| compare(vm, call, PlainDate::compare_iso)),
]);

static PROTOTYPE: Builtin = Builtin::object().with(&join::<33>(&[
    &[Member::link("constructor", &CONSTRUCTOR)],
    &date_getters::<PlainDate>(),
    &[
        Member::method("toPlainYearMonth", 0, |vm, call| get(vm, call, PlainDate::to_plain_year_month)),
        Member::method("toPlainMonthDay", 0, |vm, call| get(vm, call, PlainDate::to_plain_month_day)),
        Member::method("add", 1, |vm, call| add(vm, call, PlainDate::add)),
        Member::method("subtract", 1, |vm, call| add(vm, call, PlainDate::subtract)),
        Member::method("with", 1, with),
        Member::method("withCalendar", 1, |vm, call| with_calendar(vm, call, PlainDate::with_calendar)),
        Member::method("until", 1, |vm, call| difference(vm, call, PlainDate::until)),
        Member::method("since", 1, |vm, call| difference(vm, call, PlainDate::since)),
        Member::method("equals", 1, |vm, call| binary(vm, call, PlainDate::eq)),
        Member::method("toPlainDateTime", 0, to_plain_date_time),
        Member::method("toZonedDateTime", 1, to_zoned_date_time),
        Member::method("toString", 0, |vm, call| date_to_string(vm, call, PlainDate::to_ixdtf_string)),
        Member::method("toLocaleString", 0, to_locale_string::<PlainDate>),
    ],
    &common::<PlainDate>(),
]));

impl HasDate for PlainDate {
    fn date(&self) -> PlainDate {
        self.clone()
    }
}

impl Type for PlainDate {
    const NAME: &str = "Temporal.PlainDate";

    fn prototype() -> &'static Builtin {
        &PROTOTYPE
    }

    fn from_value_with(vm: &mut Vm, item: Value, options: Value) -> JsResult<Self> {
        let Some(object) = item.as_object() else {
            let parsed = parse_dated(vm, item, Self::NAME, |text| ParsedDate::from_utf8(text.as_bytes()))?;
            options::overflow(vm, options)?;
            return PlainDate::from_parsed(parsed).or_throw(vm);
        };
        let known = slots(item)
            .or_else(|| Some(slots::<PlainDateTime>(item)?.date()))
            .or_else(|| Some(slots::<ZonedDateTime>(item)?.date()));
        if let Some(date) = known {
            options::overflow(vm, options)?;
            return Ok(date);
        }
        let calendar = calendar_of(vm, object)?;
        let calendar_fields = Fields::read(vm, object, &calendar, Wanted::DATE)?.date;
        let overflow = options::overflow(vm, options)?;
        PlainDate::from_partial(PartialDate { calendar_fields, calendar }, Some(overflow)).or_throw(vm)
    }

    fn to_iso_string(&self) -> TemporalResult<String> {
        Ok(self.to_ixdtf_string(DisplayCalendar::Auto))
    }

    fn calendar_slot(&self) -> Option<&Calendar> {
        Some(self.calendar())
    }
}

/// The first three arguments of a constructor. One that its type cannot hold becomes another that is not valid.
pub struct DateArguments {
    year: i32,
    month: u8,
    day: u8,
}

impl DateArguments {
    pub fn read(vm: &mut Vm, call: Call) -> JsResult<DateArguments> {
        Ok(DateArguments {
            year: to_integer(vm, call.arg(0), "year")? as i32,
            month: to_integer(vm, call.arg(1), "month")? as u8,
            day: to_integer(vm, call.arg(2), "day")? as u8,
        })
    }

    pub fn in_calendar(self, calendar: Calendar) -> TemporalResult<PlainDate> {
        PlainDate::try_new(self.year, self.month, self.day, calendar)
    }
}

/// `Temporal.PlainDate` (ECMA-262, sec-temporal.plaindate)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, PlainDate::NAME)?;
    let date = DateArguments::read(vm, call)?;
    let calendar = calendar_argument(vm, call.arg(3))?;
    instantiate(vm, new_target, date.in_calendar(calendar))
}

/// `Temporal.PlainDate.prototype.with` (ECMA-262, sec-temporal.plaindate.prototype.with)
fn with(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let date = this::<PlainDate>(vm, call)?;
    let changes = Fields::read_changes(vm, call.arg(0), date.calendar(), Wanted::DATE)?;
    let overflow = options::overflow(vm, call.arg(1))?;
    date.with(changes.date, Some(overflow)).into_value(vm)
}

/// `Temporal.PlainDate.prototype.toPlainDateTime` (ECMA-262, sec-temporal.plaindate.prototype.toplaindatetime)
fn to_plain_date_time(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let date = this::<PlainDate>(vm, call)?;
    date.to_plain_date_time(optional_time(vm, call.arg(0))?).into_value(vm)
}

/// `Temporal.PlainDate.prototype.toZonedDateTime` (ECMA-262, sec-temporal.plaindate.prototype.tozoneddatetime)
fn to_zoned_date_time(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let date = this::<PlainDate>(vm, call)?;
    let item = call.arg(0);
    let zone_property = if item.is_object() { item.get(vm, "timeZone")?.defined() } else { None };
    let zone = to_time_zone(vm, zone_property.unwrap_or(item))?;
    let time = if zone_property.is_some() { item.get(vm, "plainTime")? } else { Value::UNDEFINED };
    date.to_zoned_date_time_with_provider(zone, optional_time(vm, time)?, &Zones).into_value(vm)
}
