//! `Temporal.PlainMonthDay` (ECMA-262, sec-temporal-plainmonthday-objects).

use temporal_rs::options::{DisplayCalendar, Overflow};
use temporal_rs::parsed_intermediates::ParsedDate;
use temporal_rs::partial::PartialDate;
use temporal_rs::{Calendar, PlainMonthDay, TemporalResult};

use super::calendar::{calendar_argument, calendar_of, parse_dated};
use super::convert::{IntoValue, OrThrow, to_integer};
use super::fields::{Fields, Wanted};
use super::methods::{binary, common, date_to_string, from, join, to_locale_string};
use super::options;
use super::slots::{Type, get, instantiate, slots, this};
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("PlainMonthDay", 2, construct, &PROTOTYPE)
    .with(&[Member::method("from", 1, from::<PlainMonthDay>)]);

static PROTOTYPE: Builtin = Builtin::object().with(&join::<12>(&[
    &[
        Member::link("constructor", &CONSTRUCTOR),
        Member::getter("calendarId", |vm, call| get(vm, call, PlainMonthDay::calendar_id)),
        Member::getter("monthCode", |vm, call| get(vm, call, PlainMonthDay::month_code)),
        Member::getter("day", |vm, call| get(vm, call, PlainMonthDay::day)),
        Member::method("with", 1, with),
        Member::method("equals", 1, |vm, call| binary(vm, call, PlainMonthDay::eq)),
        Member::method("toPlainDate", 1, to_plain_date),
        Member::method("toString", 0, |vm, call| date_to_string(vm, call, PlainMonthDay::to_ixdtf_string)),
        Member::method("toLocaleString", 0, to_locale_string::<PlainMonthDay>),
    ],
    &common::<PlainMonthDay>(),
]));

impl Type for PlainMonthDay {
    const NAME: &str = "Temporal.PlainMonthDay";

    fn prototype() -> &'static Builtin {
        &PROTOTYPE
    }

    fn from_value_with(vm: &mut Vm, item: Value, options: Value) -> JsResult<Self> {
        let Some(object) = item.as_object() else {
            let parsed = parse_dated(vm, item, Self::NAME, |text| ParsedDate::month_day_from_utf8(text.as_bytes()))?;
            options::overflow(vm, options)?;
            return PlainMonthDay::from_parsed(parsed).or_throw(vm);
        };
        if let Some(month_day) = slots(item) {
            options::overflow(vm, options)?;
            return Ok(month_day);
        }
        let calendar = calendar_of(vm, object)?;
        let calendar_fields = Fields::read(vm, object, &calendar, Wanted::DATE)?.date;
        let overflow = options::overflow(vm, options)?;
        PlainMonthDay::from_partial(PartialDate { calendar_fields, calendar }, Some(overflow)).or_throw(vm)
    }

    fn to_iso_string(&self) -> TemporalResult<String> {
        Ok(self.to_ixdtf_string(DisplayCalendar::Auto))
    }

    fn calendar_slot(&self) -> Option<&Calendar> {
        Some(self.calendar())
    }
}

/// `Temporal.PlainMonthDay` (ECMA-262, sec-temporal.plainmonthday)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, PlainMonthDay::NAME)?;
    let month = to_integer(vm, call.arg(0), "month")? as u8;
    let day = to_integer(vm, call.arg(1), "day")? as u8;
    let calendar = calendar_argument(vm, call.arg(2))?;
    let year = call.arg(3).defined().map(|year| to_integer(vm, year, "referenceISOYear")).transpose()?;
    let year = year.map(|year| year as i32);
    instantiate(vm, new_target, PlainMonthDay::new_with_overflow(month, day, calendar, Overflow::Reject, year))
}

/// `Temporal.PlainMonthDay.prototype.with` (ECMA-262, sec-temporal.plainmonthday.prototype.with)
fn with(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let month_day = this::<PlainMonthDay>(vm, call)?;
    let changes = Fields::read_changes(vm, call.arg(0), month_day.calendar(), Wanted::DATE)?;
    let overflow = options::overflow(vm, call.arg(1))?;
    month_day.with(changes.date, Some(overflow)).into_value(vm)
}

/// `Temporal.PlainMonthDay.prototype.toPlainDate` (ECMA-262, sec-temporal.plainmonthday.prototype.toplaindate)
fn to_plain_date(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let month_day = this::<PlainMonthDay>(vm, call)?;
    let item = call.arg(0).require_object(vm, "Temporal.PlainMonthDay.prototype.toPlainDate")?;
    let year = Fields::read(vm, item, month_day.calendar(), Wanted::YEAR)?.date;
    month_day.to_plain_date(Some(year)).into_value(vm)
}
