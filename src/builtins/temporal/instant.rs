//! `Temporal.Instant` (ECMA-262, sec-temporal-instant-objects).

use temporal_rs::options::{ToStringRoundingOptions, UnitGroup};
use temporal_rs::{Instant, TemporalResult, ZonedDateTime};

use super::convert::{IntoValue, OrThrow, parse, to_epoch_nanoseconds, to_exact_integer};
use super::methods::{binary, common, compare, difference, from, join, round, to_locale_string};
use super::options::Options;
use super::slots::{Type, get, instantiate, slots, this};
use super::time_zone::{Zones, to_time_zone};
use crate::runtime::convert::Hint;
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Instant", 1, construct, &PROTOTYPE).with(&[
    Member::method("from", 1, from::<Instant>),
    Member::method("fromEpochMilliseconds", 1, from_epoch_milliseconds),
    Member::method("fromEpochNanoseconds", 1, from_epoch_nanoseconds),
    Member::method("compare", 2, |vm, call| compare(vm, call, Instant::cmp)),
]);

static PROTOTYPE: Builtin = Builtin::object().with(&join::<15>(&[
    &[
        Member::link("constructor", &CONSTRUCTOR),
        Member::getter("epochMilliseconds", |vm, call| get(vm, call, Instant::epoch_milliseconds)),
        Member::getter("epochNanoseconds", |vm, call| get(vm, call, |this: &Instant| *this.epoch_nanoseconds())),
        Member::method("add", 1, |vm, call| binary(vm, call, Instant::add)),
        Member::method("subtract", 1, |vm, call| binary(vm, call, Instant::subtract)),
        Member::method("until", 1, |vm, call| difference(vm, call, Instant::until)),
        Member::method("since", 1, |vm, call| difference(vm, call, Instant::since)),
        Member::method("round", 1, |vm, call| round(vm, call, Instant::round)),
        Member::method("equals", 1, |vm, call| binary(vm, call, Instant::eq)),
        Member::method("toZonedDateTimeISO", 1, to_zoned_date_time),
        Member::method("toString", 0, to_string),
        Member::method("toLocaleString", 0, to_locale_string::<Instant>),
    ],
    &common::<Instant>(),
]));

impl Type for Instant {
    const NAME: &str = "Temporal.Instant";

    fn prototype() -> &'static Builtin {
        &PROTOTYPE
    }

    fn from_value_with(vm: &mut Vm, item: Value, _: Value) -> JsResult<Self> {
        if let Some(instant) = slots(item).or_else(|| Some(slots::<ZonedDateTime>(item)?.to_instant())) {
            return Ok(instant);
        }
        let text = item.to_primitive(vm, Hint::String)?;
        parse(vm, text, Self::NAME, str::parse)
    }

    fn to_iso_string(&self) -> TemporalResult<String> {
        self.to_ixdtf_string_with_provider(None, ToStringRoundingOptions::default(), &Zones)
    }
}

/// `Temporal.Instant` (ECMA-262, sec-temporal.instant)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, Instant::NAME)?;
    let nanoseconds = to_epoch_nanoseconds(vm, call.arg(0))?;
    instantiate(vm, new_target, Instant::try_new(nanoseconds))
}

/// The instant of a `Date`'s time value.
pub fn from_time_value(vm: &Vm, time: f64) -> JsResult<Value> {
    if time.is_nan() {
        return Err(vm.range_error("Invalid time value"));
    }
    Instant::from_epoch_milliseconds(time as i64).into_value(vm)
}

/// `Temporal.Instant.fromEpochMilliseconds` (ECMA-262, sec-temporal.instant.fromepochmilliseconds)
fn from_epoch_milliseconds(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let milliseconds = to_exact_integer(vm, call.arg(0), "epochMilliseconds")?;
    from_time_value(vm, milliseconds)
}

/// `Temporal.Instant.fromEpochNanoseconds` (ECMA-262, sec-temporal.instant.fromepochnanoseconds)
fn from_epoch_nanoseconds(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Instant::try_new(to_epoch_nanoseconds(vm, call.arg(0))?).into_value(vm)
}

/// `Temporal.Instant.prototype.toZonedDateTimeISO` (ECMA-262, sec-temporal.instant.prototype.tozoneddatetimeiso)
fn to_zoned_date_time(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let instant = this::<Instant>(vm, call)?;
    instant.to_zoned_date_time_iso_with_provider(to_time_zone(vm, call.arg(0))?, &Zones).into_value(vm)
}

/// `Temporal.Instant.prototype.toString` (ECMA-262, sec-temporal.instant.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let instant = this::<Instant>(vm, call)?;
    let options = Options::new(vm, call.arg(0))?;
    let format = options.time_format(vm)?;
    let zone = options.value(vm, "timeZone")?;
    // A unit that is not allowed is reported before a zone that is not valid.
    UnitGroup::Time.validate_unit(format.smallest_unit, None).or_throw(vm)?;
    let zone = zone.map(|zone| to_time_zone(vm, zone)).transpose()?;
    instant.to_ixdtf_string_with_provider(zone, format, &Zones).into_value(vm)
}
