//! `Temporal.PlainYearMonth` (ECMA-262, sec-temporal-plainyearmonth-objects).

use temporal_rs::options::DisplayCalendar;
use temporal_rs::parsed_intermediates::ParsedDate;
use temporal_rs::partial::PartialYearMonth;
use temporal_rs::{Calendar, PlainYearMonth, TemporalResult};

use super::calendar::{calendar_argument, calendar_of, parse_dated};
use super::convert::{IntoValue, OrThrow, to_integer};
use super::fields::{Fields, Wanted};
use super::methods::{add, binary, common, compare, date_to_string, difference, from, join, to_locale_string};
use super::options;
use super::slots::{Type, get, instantiate, slots, this};
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("PlainYearMonth", 2, construct, &PROTOTYPE).with(&[
    Member::method("from", 1, from::<PlainYearMonth>),
    Member::method("compare", 2, |vm, call| compare(vm, call, PlainYearMonth::compare_iso)),
]);

static PROTOTYPE: Builtin = Builtin::object().with(&join::<23>(&[
    &[
        Member::link("constructor", &CONSTRUCTOR),
        Member::getter("calendarId", |vm, call| get(vm, call, PlainYearMonth::calendar_id)),
        Member::getter("era", |vm, call| get(vm, call, PlainYearMonth::era)),
        Member::getter("eraYear", |vm, call| get(vm, call, PlainYearMonth::era_year)),
        Member::getter("year", |vm, call| get(vm, call, PlainYearMonth::year)),
        Member::getter("month", |vm, call| get(vm, call, PlainYearMonth::month)),
        Member::getter("monthCode", |vm, call| get(vm, call, PlainYearMonth::month_code)),
        Member::getter("daysInYear", |vm, call| get(vm, call, PlainYearMonth::days_in_year)),
        Member::getter("daysInMonth", |vm, call| get(vm, call, PlainYearMonth::days_in_month)),
        Member::getter("monthsInYear", |vm, call| get(vm, call, PlainYearMonth::months_in_year)),
        Member::getter("inLeapYear", |vm, call| get(vm, call, PlainYearMonth::in_leap_year)),
        Member::method("with", 1, with),
        Member::method("add", 1, |vm, call| {
            add::<PlainYearMonth>(vm, call, |this, duration, overflow| this.add(duration, overflow.unwrap_or_default()))
        }),
        Member::method("subtract", 1, |vm, call| {
            add::<PlainYearMonth>(vm, call, |this, duration, overflow| {
                this.subtract(duration, overflow.unwrap_or_default())
            })
        }),
        Member::method("until", 1, |vm, call| difference(vm, call, PlainYearMonth::until)),
        Member::method("since", 1, |vm, call| difference(vm, call, PlainYearMonth::since)),
        Member::method("equals", 1, |vm, call| binary(vm, call, PlainYearMonth::eq)),
        Member::method("toPlainDate", 1, to_plain_date),
        Member::method("toString", 0, |vm, call| date_to_string(vm, call, PlainYearMonth::to_ixdtf_string)),
        Member::method("toLocaleString", 0, to_locale_string::<PlainYearMonth>),
    ],
    &common::<PlainYearMonth>(),
]));

impl Type for PlainYearMonth {
    const NAME: &str = "Temporal.PlainYearMonth";

    fn prototype() -> &'static Builtin {
        &PROTOTYPE
    }

    fn from_value_with(vm: &mut Vm, item: Value, options: Value) -> JsResult<Self> {
        let Some(object) = item.as_object() else {
            let parsed = parse_dated(vm, item, Self::NAME, |text| ParsedDate::year_month_from_utf8(text.as_bytes()))?;
            options::overflow(vm, options)?;
            return PlainYearMonth::from_parsed(parsed).or_throw(vm);
        };
        if let Some(year_month) = slots(item) {
            options::overflow(vm, options)?;
            return Ok(year_month);
        }
        let calendar = calendar_of(vm, object)?;
        let calendar_fields = Fields::read(vm, object, &calendar, Wanted::YEAR_MONTH)?.date.into();
        let overflow = options::overflow(vm, options)?;
        PlainYearMonth::from_partial(PartialYearMonth { calendar_fields, calendar }, Some(overflow)).or_throw(vm)
    }

    fn to_iso_string(&self) -> TemporalResult<String> {
        Ok(self.to_ixdtf_string(DisplayCalendar::Auto))
    }

    fn calendar_slot(&self) -> Option<&Calendar> {
        Some(self.calendar())
    }
}

/// `Temporal.PlainYearMonth` (ECMA-262, sec-temporal.plainyearmonth)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, PlainYearMonth::NAME)?;
    let year = to_integer(vm, call.arg(0), "year")? as i32;
    let month = to_integer(vm, call.arg(1), "month")? as u8;
    let calendar = calendar_argument(vm, call.arg(2))?;
    let day = to_integer(vm, call.arg(3).defined().unwrap_or(Value::int(1)), "referenceISODay")? as u8;
    instantiate(vm, new_target, PlainYearMonth::try_new(year, month, Some(day), calendar))
}

/// `Temporal.PlainYearMonth.prototype.with` (ECMA-262, sec-temporal.plainyearmonth.prototype.with)
fn with(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let year_month = this::<PlainYearMonth>(vm, call)?;
    let changes = Fields::read_changes(vm, call.arg(0), year_month.calendar(), Wanted::YEAR_MONTH)?;
    let overflow = options::overflow(vm, call.arg(1))?;
    year_month.with(changes.date.into(), Some(overflow)).into_value(vm)
}

/// `Temporal.PlainYearMonth.prototype.toPlainDate` (ECMA-262, sec-temporal.plainyearmonth.prototype.toplaindate)
fn to_plain_date(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let year_month = this::<PlainYearMonth>(vm, call)?;
    let item = call.arg(0).require_object(vm, "Temporal.PlainYearMonth.prototype.toPlainDate")?;
    let day = Fields::read(vm, item, year_month.calendar(), Wanted::DAY)?.date;
    year_month.to_plain_date(Some(day)).into_value(vm)
}
