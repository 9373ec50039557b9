//! `Temporal.PlainDateTime` (ECMA-262, sec-temporal-plaindatetime-objects).

use temporal_rs::options::{DisplayCalendar, ToStringRoundingOptions};
use temporal_rs::parsed_intermediates::ParsedDateTime;
use temporal_rs::partial::PartialDateTime;
use temporal_rs::{Calendar, PlainDate, PlainDateTime, PlainTime, TemporalResult, ZonedDateTime};

use super::calendar::{HasDate, calendar_argument, calendar_of, date_getters, parse_dated};
use super::convert::{IntoValue, OrThrow};
use super::fields::{Fields, Wanted};
use super::methods::{add, binary, common, compare, difference, from, join, round, to_locale_string, with_calendar};
use super::options::{self, Options};
use super::plain_date::DateArguments;
use super::plain_time::{HasTime, optional_time, time_arguments, time_getters};
use super::slots::{Type, get, instantiate, slots, this};
use super::time_zone::{Zones, to_time_zone};
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("PlainDateTime", 3, construct, &PROTOTYPE).with(&[
    Member::method("from", 1, from::<PlainDateTime>),
    Member::method("compare", 2, |vm, call| compare(vm, call, PlainDateTime::compare_iso)),
]);

static PROTOTYPE: Builtin = Builtin::object().with(&join::<40>(&[
    &[Member::link("constructor", &CONSTRUCTOR)],
    &date_getters::<PlainDateTime>(),
    &time_getters::<PlainDateTime>(),
    &[
        Member::method("with", 1, with),
        Member::method("withCalendar", 1, |vm, call| with_calendar(vm, call, PlainDateTime::with_calendar)),
        Member::method("withPlainTime", 0, with_plain_time),
        Member::method("add", 1, |vm, call| add(vm, call, PlainDateTime::add)),
        Member::method("subtract", 1, |vm, call| add(vm, call, PlainDateTime::subtract)),
        Member::method("until", 1, |vm, call| difference(vm, call, PlainDateTime::until)),
        Member::method("since", 1, |vm, call| difference(vm, call, PlainDateTime::since)),
        Member::method("round", 1, |vm, call| round(vm, call, PlainDateTime::round)),
        Member::method("equals", 1, |vm, call| binary(vm, call, PlainDateTime::eq)),
        Member::method("toZonedDateTime", 1, to_zoned_date_time),
        Member::method("toPlainDate", 0, |vm, call| get(vm, call, PlainDateTime::to_plain_date)),
        Member::method("toPlainTime", 0, |vm, call| get(vm, call, PlainDateTime::to_plain_time)),
        Member::method("toString", 0, to_string),
        Member::method("toLocaleString", 0, to_locale_string::<PlainDateTime>),
    ],
    &common::<PlainDateTime>(),
]));

impl HasDate for PlainDateTime {
    fn date(&self) -> PlainDate {
        self.to_plain_date()
    }
}

impl HasTime for PlainDateTime {
    fn time(&self) -> PlainTime {
        self.to_plain_time()
    }
}

impl Type for PlainDateTime {
    const NAME: &str = "Temporal.PlainDateTime";

    fn prototype() -> &'static Builtin {
        &PROTOTYPE
    }

    fn from_value_with(vm: &mut Vm, item: Value, options: Value) -> JsResult<Self> {
        let Some(object) = item.as_object() else {
            let parsed = parse_dated(vm, item, Self::NAME, |text| ParsedDateTime::from_utf8(text.as_bytes()))?;
            options::overflow(vm, options)?;
            return PlainDateTime::from_parsed(parsed).or_throw(vm);
        };
        let known = (slots(item).map(Ok))
            .or_else(|| Some(Ok(slots::<ZonedDateTime>(item)?.to_plain_date_time())))
            .or_else(|| Some(slots::<PlainDate>(item)?.to_plain_date_time(None)));
        if let Some(date_time) = known {
            options::overflow(vm, options)?;
            return date_time.or_throw(vm);
        }
        let calendar = calendar_of(vm, object)?;
        let fields = Fields::read(vm, object, &calendar, Wanted::DATE_TIME)?;
        let overflow = options::overflow(vm, options)?;
        let partial = PartialDateTime { fields: fields.date_time(overflow), calendar };
        PlainDateTime::from_partial(partial, Some(overflow)).or_throw(vm)
    }

    fn to_iso_string(&self) -> TemporalResult<String> {
        self.to_ixdtf_string(ToStringRoundingOptions::default(), DisplayCalendar::Auto)
    }

    fn calendar_slot(&self) -> Option<&Calendar> {
        Some(self.calendar())
    }
}

/// `Temporal.PlainDateTime` (ECMA-262, sec-temporal.plaindatetime)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, PlainDateTime::NAME)?;
    let date = DateArguments::read(vm, call)?;
    let time = time_arguments(vm, call, 3)?;
    let calendar = calendar_argument(vm, call.arg(9))?;
    let date = date.in_calendar(calendar).or_throw(vm)?;
    let time = time.or_throw(vm)?;
    instantiate(vm, new_target, date.to_plain_date_time(Some(time)))
}

/// `Temporal.PlainDateTime.prototype.with` (ECMA-262, sec-temporal.plaindatetime.prototype.with)
fn with(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let date_time = this::<PlainDateTime>(vm, call)?;
    let changes = Fields::read_changes(vm, call.arg(0), date_time.calendar(), Wanted::DATE_TIME)?;
    let overflow = options::overflow(vm, call.arg(1))?;
    date_time.with(changes.date_time(overflow), Some(overflow)).into_value(vm)
}

/// `Temporal.PlainDateTime.prototype.withPlainTime` (ECMA-262, sec-temporal.plaindatetime.prototype.withplaintime)
fn with_plain_time(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let date_time = this::<PlainDateTime>(vm, call)?;
    date_time.with_time(optional_time(vm, call.arg(0))?).into_value(vm)
}

/// `Temporal.PlainDateTime.prototype.toZonedDateTime` (ECMA-262, sec-temporal.plaindatetime.prototype.tozoneddatetime)
fn to_zoned_date_time(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let date_time = this::<PlainDateTime>(vm, call)?;
    let zone = to_time_zone(vm, call.arg(0))?;
    let disambiguation = Options::new(vm, call.arg(1))?.disambiguation(vm)?;
    date_time.to_zoned_date_time_with_provider(zone, disambiguation, &Zones).into_value(vm)
}

/// `Temporal.PlainDateTime.prototype.toString` (ECMA-262, sec-temporal.plaindatetime.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let date_time = this::<PlainDateTime>(vm, call)?;
    let options = Options::new(vm, call.arg(0))?;
    let calendar_name = options.calendar_name(vm)?;
    let format = options.time_format(vm)?;
    date_time.to_ixdtf_string(format, calendar_name).into_value(vm)
}
