//! `Temporal.PlainTime` (ECMA-262, sec-temporal-plaintime-objects).

use temporal_rs::options::{Overflow, ToStringRoundingOptions};
use temporal_rs::{Calendar, PlainDateTime, PlainTime, TemporalResult, ZonedDateTime};

use super::convert::{IntoValue, OrThrow, parse, to_integer};
use super::fields::{Fields, TimeFields, Wanted};
use super::methods::{binary, common, compare, difference, from, join, round, to_locale_string};
use super::options::{self, Options};
use super::slots::{Type, get, instantiate, slots, this};
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("PlainTime", 0, construct, &PROTOTYPE).with(&[
    Member::method("from", 1, from::<PlainTime>),
    Member::method("compare", 2, |vm, call| compare(vm, call, PlainTime::cmp)),
]);

static PROTOTYPE: Builtin = Builtin::object().with(&join::<19>(&[
    &[Member::link("constructor", &CONSTRUCTOR)],
    &time_getters::<PlainTime>(),
    &[
        Member::method("add", 1, |vm, call| binary(vm, call, PlainTime::add)),
        Member::method("subtract", 1, |vm, call| binary(vm, call, PlainTime::subtract)),
        Member::method("with", 1, with),
        Member::method("until", 1, |vm, call| difference(vm, call, PlainTime::until)),
        Member::method("since", 1, |vm, call| difference(vm, call, PlainTime::since)),
        Member::method("round", 1, |vm, call| round(vm, call, PlainTime::round)),
        Member::method("equals", 1, |vm, call| binary(vm, call, PlainTime::eq)),
        Member::method("toString", 0, to_string),
        Member::method("toLocaleString", 0, to_locale_string::<PlainTime>),
    ],
    &common::<PlainTime>(),
]));

/// A type with a time of day in it.
pub trait HasTime: Type {
    fn time(&self) -> PlainTime;
}

pub const fn time_getters<T: HasTime>() -> [Member; 6] {
    [
        Member::getter("hour", |vm, call| get(vm, call, |this: &T| this.time().hour())),
        Member::getter("minute", |vm, call| get(vm, call, |this: &T| this.time().minute())),
        Member::getter("second", |vm, call| get(vm, call, |this: &T| this.time().second())),
        Member::getter("millisecond", |vm, call| get(vm, call, |this: &T| this.time().millisecond())),
        Member::getter("microsecond", |vm, call| get(vm, call, |this: &T| this.time().microsecond())),
        Member::getter("nanosecond", |vm, call| get(vm, call, |this: &T| this.time().nanosecond())),
    ]
}

impl HasTime for PlainTime {
    fn time(&self) -> PlainTime {
        *self
    }
}

impl Type for PlainTime {
    const NAME: &str = "Temporal.PlainTime";

    fn prototype() -> &'static Builtin {
        &PROTOTYPE
    }

    fn from_value_with(vm: &mut Vm, item: Value, options: Value) -> JsResult<Self> {
        let known = slots(item)
            .or_else(|| Some(slots::<PlainDateTime>(item)?.time()))
            .or_else(|| Some(slots::<ZonedDateTime>(item)?.time()));
        let time = match (known, item.as_object()) {
            (Some(time), _) => time,
            (None, None) => parse(vm, item, Self::NAME, str::parse)?,
            (None, Some(object)) => {
                let fields = Fields::read_some(vm, object, &Calendar::ISO, Wanted::TIME)?;
                let overflow = options::overflow(vm, options)?;
                return PlainTime::from_partial(fields.time.partial(overflow), Some(overflow)).or_throw(vm);
            }
        };
        options::overflow(vm, options)?;
        Ok(time)
    }

    fn to_iso_string(&self) -> TemporalResult<String> {
        self.to_ixdtf_string(ToStringRoundingOptions::default())
    }
}

/// A time, or `None` for `undefined`.
pub fn optional_time(vm: &mut Vm, value: Value) -> JsResult<Option<PlainTime>> {
    value.defined().map(|time| PlainTime::from_value(vm, time)).transpose()
}

/// The time in the six arguments of a constructor from `first`. That it is not valid is reported later.
pub fn time_arguments(vm: &mut Vm, call: Call, first: usize) -> JsResult<TemporalResult<PlainTime>> {
    let mut read = |index, name| match call.arg(first + index).defined() {
        Some(value) => to_integer(vm, value, name).map(Some),
        None => Ok(Some(0.0)),
    };
    let fields = TimeFields {
        hour: read(0, "hour")?,
        minute: read(1, "minute")?,
        second: read(2, "second")?,
        millisecond: read(3, "millisecond")?,
        microsecond: read(4, "microsecond")?,
        nanosecond: read(5, "nanosecond")?,
    };
    Ok(PlainTime::from_partial(fields.partial(Overflow::Reject), Some(Overflow::Reject)))
}

/// `Temporal.PlainTime` (ECMA-262, sec-temporal.plaintime)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, PlainTime::NAME)?;
    let time = time_arguments(vm, call, 0)?;
    instantiate(vm, new_target, time)
}

/// `Temporal.PlainTime.prototype.with` (ECMA-262, sec-temporal.plaintime.prototype.with)
fn with(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let time = this::<PlainTime>(vm, call)?;
    let changes = Fields::read_changes(vm, call.arg(0), &Calendar::ISO, Wanted::TIME)?;
    let overflow = options::overflow(vm, call.arg(1))?;
    time.with(changes.time.partial(overflow), Some(overflow)).into_value(vm)
}

/// `Temporal.PlainTime.prototype.toString` (ECMA-262, sec-temporal.plaintime.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let time = this::<PlainTime>(vm, call)?;
    let format = Options::new(vm, call.arg(0))?.time_format(vm)?;
    time.to_ixdtf_string(format).into_value(vm)
}
