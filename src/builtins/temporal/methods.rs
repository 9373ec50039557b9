//! The methods that several of Temporal's types have, each written once.

use std::cmp::Ordering;

use temporal_rs::options::{DifferenceSettings, DisplayCalendar, Overflow, RoundingOptions, Unit};
use temporal_rs::{Calendar, Duration, TemporalResult};

use super::calendar::{limit_month_count, to_calendar};
use super::convert::IntoValue;
use super::options::{self, Options};
use super::slots::{Type, get, this};
use crate::runtime::prelude::*;

/// The members of several tables as one, which must have `N` in all.
pub const fn join<const N: usize>(tables: &[&[Member]]) -> [Member; N] {
    let mut members = [Member::tag(""); N];
    let mut count = 0;
    let mut table = 0;
    while table < tables.len() {
        let (_, rest) = members.split_at_mut(count);
        rest.split_at_mut(tables[table].len()).0.copy_from_slice(tables[table]);
        count += tables[table].len();
        table += 1;
    }
    assert!(count == N);
    members
}

/// The members that every prototype has.
pub const fn common<T: Type>() -> [Member; 3] {
    [
        Member::method("toJSON", 0, |vm, call| get(vm, call, T::to_iso_string)),
        Member::method("valueOf", 0, |vm, _| Err(no_primitive_value(vm, T::NAME))),
        Member::tag(T::NAME),
    ]
}

#[cold]
fn no_primitive_value(vm: &Vm, type_name: &str) -> Thrown {
    vm.type_error(format!("A {type_name} has no primitive value: use compare(), equals() or toString()"))
}

/// `Temporal.PlainDate.from` (ECMA-262, sec-temporal.plaindate.from) and its kin
pub fn from<T: Type>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    T::from_value_with(vm, call.arg(0), call.arg(1))?.into_value(vm)
}

/// `Temporal.PlainDate.compare` (ECMA-262, sec-temporal.plaindate.compare) and its kin
pub fn compare<T: Type>(vm: &mut Vm, call: Call, order: fn(&T, &T) -> Ordering) -> JsResult<Value> {
    let one = T::from_value(vm, call.arg(0))?;
    let two = T::from_value(vm, call.arg(1))?;
    order(&one, &two).into_value(vm)
}

/// A method whose one argument is converted to a Temporal type, such as `equals`.
pub fn binary<T: Type, U: Type, R: IntoValue>(vm: &mut Vm, call: Call, operation: fn(&T, &U) -> R) -> JsResult<Value> {
    let this = this(vm, call)?;
    let other = U::from_value(vm, call.arg(0))?;
    operation(&this, &other).into_value(vm)
}

/// `AddDurationToDate` (ECMA-262, sec-temporal-adddurationtodate) and its kin, which have the option `overflow`
pub fn add<T: Type>(
    vm: &mut Vm,
    call: Call,
    operation: fn(&T, &Duration, Option<Overflow>) -> TemporalResult<T>,
) -> JsResult<Value> {
    let this = this(vm, call)?;
    let duration = Duration::from_value(vm, call.arg(0))?;
    let overflow = options::overflow(vm, call.arg(1))?;
    operation(&this, &duration, Some(overflow)).into_value(vm)
}

/// `DifferenceTemporalPlainDate` (ECMA-262, sec-temporal-differencetemporalplaindate) and its kin
pub fn difference<T: Type>(
    vm: &mut Vm,
    call: Call,
    operation: fn(&T, &T, DifferenceSettings) -> TemporalResult<Duration>,
) -> JsResult<Value> {
    let this = this::<T>(vm, call)?;
    let other = T::from_value(vm, call.arg(0))?;
    if this.calendar_slot() != other.calendar_slot() {
        let [one, two] = [&this, &other].map(|side| side.calendar_slot().map_or("", Calendar::identifier));
        return Err(vm.range_error(format!("Cannot take a difference between the calendars {one} and {two}")));
    }
    let settings = Options::new(vm, call.arg(1))?.difference(vm)?;
    let largest_unit = settings.largest_unit.filter(|&unit| unit != Unit::Auto);
    if let Some(calendar) = this.calendar_slot()
        && largest_unit.or(settings.smallest_unit) == Some(Unit::Month)
    {
        let mut in_years = DifferenceSettings::default();
        in_years.largest_unit = Some(Unit::Year);
        let years = || operation(&this, &other, in_years).map_or(f64::INFINITY, |span| span.years() as f64);
        limit_month_count(vm, calendar, years)?;
    }
    operation(&this, &other, settings).into_value(vm)
}

/// `Temporal.PlainTime.prototype.round` (ECMA-262, sec-temporal.plaintime.prototype.round) and its kin
pub fn round<T: Type>(
    vm: &mut Vm,
    call: Call,
    operation: fn(&T, RoundingOptions) -> TemporalResult<T>,
) -> JsResult<Value> {
    let this = this(vm, call)?;
    let rounding = Options::required(vm, call.arg(0), "smallestUnit")?.rounding(vm)?;
    operation(&this, rounding).into_value(vm)
}

/// `Temporal.PlainDate.prototype.withCalendar` (ECMA-262, sec-temporal.plaindate.prototype.withcalendar) and its kin
pub fn with_calendar<T: Type>(vm: &mut Vm, call: Call, operation: fn(&T, Calendar) -> T) -> JsResult<Value> {
    let this = this(vm, call)?;
    operation(&this, to_calendar(vm, call.arg(0))?).into_value(vm)
}

/// `Temporal.PlainDate.prototype.toString` (ECMA-262, sec-temporal.plaindate.prototype.tostring) and its kin, which
/// have only the option `calendarName`
pub fn date_to_string<T: Type>(
    vm: &mut Vm,
    call: Call,
    operation: fn(&T, DisplayCalendar) -> String,
) -> JsResult<Value> {
    let this = this(vm, call)?;
    let calendar_name = Options::new(vm, call.arg(0))?.calendar_name(vm)?;
    operation(&this, calendar_name).into_value(vm)
}

/// `Temporal.PlainDate.prototype.toLocaleString` (ECMA-402, sup-temporal.plaindate.prototype.tolocalestring) and its kin
pub fn to_locale_string<T: Type>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    #[cfg(feature = "intl")]
    {
        this::<T>(vm, call)?;
        crate::builtins::intl::date_time_format::temporal_to_locale_string(vm, call.this(), call.arg(0), call.arg(1))
    }
    #[cfg(not(feature = "intl"))]
    get(vm, call, T::to_iso_string)
}
