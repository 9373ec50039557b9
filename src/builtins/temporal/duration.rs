//! `Temporal.Duration` (ECMA-262, sec-temporal-duration-objects).

use temporal_rs::options::{Overflow, RelativeTo, ToStringRoundingOptions, Unit, UnitGroup};
use temporal_rs::partial::PartialDate;
use temporal_rs::{Duration, PlainDate, PlainDateTime, TemporalResult, ZonedDateTime};

use super::calendar::{calendar_of, limit_month_count, parse_dated};
use super::convert::{IntoValue, OrThrow, parse, to_exact_integer};
use super::fields::{Fields, Wanted};
use super::methods::{binary, common, from, join};
use super::options::{Options, ZonedOptions};
use super::slots::{Type, get, instantiate, slots, this};
use super::time_zone::Zones;
use super::zoned_date_time;
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Duration", 0, construct, &PROTOTYPE)
    .with(&[Member::method("from", 1, from::<Duration>), Member::method("compare", 2, compare)]);

static PROTOTYPE: Builtin = Builtin::object().with(&join::<25>(&[
    &[
        Member::link("constructor", &CONSTRUCTOR),
        Member::getter("years", |vm, call| get(vm, call, Duration::years)),
        Member::getter("months", |vm, call| get(vm, call, Duration::months)),
        Member::getter("weeks", |vm, call| get(vm, call, Duration::weeks)),
        Member::getter("days", |vm, call| get(vm, call, Duration::days)),
        Member::getter("hours", |vm, call| get(vm, call, Duration::hours)),
        Member::getter("minutes", |vm, call| get(vm, call, Duration::minutes)),
        Member::getter("seconds", |vm, call| get(vm, call, Duration::seconds)),
        Member::getter("milliseconds", |vm, call| get(vm, call, Duration::milliseconds)),
        Member::getter("microseconds", |vm, call| get(vm, call, |this: &Duration| this.microseconds() as f64)),
        Member::getter("nanoseconds", |vm, call| get(vm, call, |this: &Duration| this.nanoseconds() as f64)),
        Member::getter("sign", |vm, call| get(vm, call, |this: &Duration| this.sign() as i32)),
        Member::getter("blank", |vm, call| get(vm, call, Duration::is_zero)),
        Member::method("with", 1, with),
        Member::method("negated", 0, |vm, call| get(vm, call, Duration::negated)),
        Member::method("abs", 0, |vm, call| get(vm, call, Duration::abs)),
        Member::method("add", 1, |vm, call| binary(vm, call, Duration::add)),
        Member::method("subtract", 1, |vm, call| binary(vm, call, Duration::subtract)),
        Member::method("round", 1, round),
        Member::method("total", 1, total),
        Member::method("toString", 0, to_string),
        Member::method("toLocaleString", 0, to_locale_string),
    ],
    &common::<Duration>(),
]));

/// The units, in the order of the constructor's arguments.
const UNITS: [&str; 10] =
    ["years", "months", "weeks", "days", "hours", "minutes", "seconds", "milliseconds", "microseconds", "nanoseconds"];

/// The indices of [`UNITS`] in alphabetical order, in which properties are read.
const ALPHABETICAL: [usize; 10] = [3, 4, 8, 7, 5, 1, 9, 6, 2, 0];

/// An integer for each of [`UNITS`].
type Amounts = [f64; 10];

fn amounts(duration: &Duration) -> Amounts {
    [
        duration.years() as f64,
        duration.months() as f64,
        duration.weeks() as f64,
        duration.days() as f64,
        duration.hours() as f64,
        duration.minutes() as f64,
        duration.seconds() as f64,
        duration.milliseconds() as f64,
        duration.microseconds() as f64,
        duration.nanoseconds() as f64,
    ]
}

/// An amount is cut down only to one that is still too large, but on which `temporal_rs` does not overflow.
fn from_amounts(amounts: Amounts) -> TemporalResult<Duration> {
    let [larger @ .., microseconds, nanoseconds] = amounts;
    let [years, months, weeks, days, hours, minutes, seconds, milliseconds] =
        larger.map(|amount| amount.clamp(-9.1e18, 9.1e18) as i64);
    let [microseconds, nanoseconds] = [microseconds, nanoseconds].map(|amount| amount.clamp(-1e25, 1e25) as i128);
    Duration::new(years, months, weeks, days, hours, minutes, seconds, milliseconds, microseconds, nanoseconds)
}

/// `ToTemporalPartialDurationRecord` (ECMA-262, sec-temporal-totemporalpartialdurationrecord), laid over `amounts`.
fn from_properties(vm: &mut Vm, item: Value, mut amounts: Amounts) -> JsResult<Duration> {
    let mut has_any = false;
    if let Some(object) = item.as_object() {
        for index in ALPHABETICAL {
            if let Some(value) = object.get(vm, UNITS[index])?.defined() {
                amounts[index] = to_exact_integer(vm, value, UNITS[index])?;
                has_any = true;
            }
        }
    }
    if !has_any {
        return Err(vm.type_error(format!("{} has no unit of a duration, such as days or hours", item.describe(vm))));
    }
    from_amounts(amounts).or_throw(vm)
}

impl Type for Duration {
    const NAME: &str = "Temporal.Duration";

    fn prototype() -> &'static Builtin {
        &PROTOTYPE
    }

    fn from_value_with(vm: &mut Vm, item: Value, _: Value) -> JsResult<Self> {
        match slots(item) {
            Some(duration) => Ok(duration),
            None if item.is_object() => from_properties(vm, item, Amounts::default()),
            None => parse(vm, item, Self::NAME, str::parse),
        }
    }

    fn to_iso_string(&self) -> TemporalResult<String> {
        self.as_temporal_string(ToStringRoundingOptions::default())
    }
}

/// `Temporal.Duration` (ECMA-262, sec-temporal.duration)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, Duration::NAME)?;
    let mut amounts = Amounts::default();
    for (index, unit) in UNITS.into_iter().enumerate() {
        if let Some(value) = call.arg(index).defined() {
            amounts[index] = to_exact_integer(vm, value, unit)?;
        }
    }
    instantiate(vm, new_target, from_amounts(amounts))
}

/// `GetTemporalRelativeToOption` (ECMA-262, sec-temporal-gettemporalrelativetooption)
fn relative_to(vm: &mut Vm, options: Options) -> JsResult<Option<RelativeTo>> {
    options.value(vm, "relativeTo")?.map(|value| to_relative_to(vm, value)).transpose()
}

fn to_relative_to(vm: &mut Vm, value: Value) -> JsResult<RelativeTo> {
    let Some(object) = value.as_object() else {
        return parse_dated(vm, value, "relativeTo", |text| RelativeTo::try_from_str_with_provider(text, &Zones));
    };
    if let Some(zoned) = slots::<ZonedDateTime>(value) {
        return Ok(zoned.into());
    }
    if let Some(date) = slots(value).or_else(|| slots::<PlainDateTime>(value).map(PlainDate::from)) {
        return Ok(RelativeTo::PlainDate(date));
    }
    let calendar = calendar_of(vm, object)?;
    let fields = Fields::read(vm, object, &calendar, Wanted::DATE_TIME | Wanted::OFFSET | Wanted::TIME_ZONE)?;
    if fields.time_zone.is_some() {
        return Ok(zoned_date_time::from_fields(&fields, calendar, ZonedOptions::DEFAULT).or_throw(vm)?.into());
    }
    let partial = PartialDate { calendar_fields: fields.date, calendar };
    Ok(PlainDate::from_partial(partial, Some(Overflow::Constrain)).or_throw(vm)?.into())
}

/// Applies [`limit_month_count`] to a duration that is to be balanced up to `largest_unit`.
fn limit_balancing(vm: &Vm, duration: &Duration, largest_unit: Unit, start: Option<&RelativeTo>) -> JsResult<()> {
    /// About how many of each of [`UNITS`] make a year.
    const PER_YEAR: Amounts = [1.0, 12.4, 52.2, 365.2, 8766.0, 5.26e5, 3.156e7, 3.156e10, 3.156e13, 3.156e16];
    let calendar = match start.filter(|_| largest_unit == Unit::Month) {
        Some(RelativeTo::PlainDate(date)) => date.calendar(),
        Some(RelativeTo::ZonedDateTime(zoned)) => zoned.calendar(),
        None => return Ok(()),
    };
    let years = || amounts(duration).into_iter().zip(PER_YEAR).map(|(amount, per_year)| amount / per_year).sum();
    limit_month_count(vm, calendar, years)
}

/// `Temporal.Duration.compare` (ECMA-262, sec-temporal.duration.compare)
fn compare(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let one = Duration::from_value(vm, call.arg(0))?;
    let two = Duration::from_value(vm, call.arg(1))?;
    let options = Options::new(vm, call.arg(2))?;
    one.compare_with_provider(&two, relative_to(vm, options)?, &Zones).into_value(vm)
}

/// `Temporal.Duration.prototype.with` (ECMA-262, sec-temporal.duration.prototype.with)
fn with(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let duration = this(vm, call)?;
    from_properties(vm, call.arg(0), amounts(&duration))?.into_value(vm)
}

/// `Temporal.Duration.prototype.round` (ECMA-262, sec-temporal.duration.prototype.round)
fn round(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let duration = this::<Duration>(vm, call)?;
    let options = Options::required(vm, call.arg(0), "smallestUnit")?;
    let largest_unit = options.choice(vm, "largestUnit")?;
    let relative_to = relative_to(vm, options)?;
    let mut rounding = options.rounding(vm)?;
    rounding.largest_unit = largest_unit;
    let own_largest = (duration.years() != 0).then_some(Unit::Year).or((duration.months() != 0).then_some(Unit::Month));
    let balanced_to = largest_unit.filter(|&unit| unit != Unit::Auto).or(own_largest.max(rounding.smallest_unit));
    limit_balancing(vm, &duration, balanced_to.unwrap_or(Unit::Auto), relative_to.as_ref())?;
    duration.round_with_provider(rounding, relative_to, &Zones).into_value(vm)
}

/// `Temporal.Duration.prototype.total` (ECMA-262, sec-temporal.duration.prototype.total)
fn total(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let duration = this::<Duration>(vm, call)?;
    let options = Options::required(vm, call.arg(0), "unit")?;
    let relative_to = relative_to(vm, options)?;
    let unit = options.required_choice(vm, "unit")?;
    UnitGroup::DateTime.validate_unit(Some(unit), None).or_throw(vm)?;
    limit_balancing(vm, &duration, unit, relative_to.as_ref())?;
    duration.total_with_provider(unit, relative_to, &Zones).map(|total| total.as_inner()).into_value(vm)
}

/// `Temporal.Duration.prototype.toString` (ECMA-262, sec-temporal.duration.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let duration = this::<Duration>(vm, call)?;
    let format = Options::new(vm, call.arg(0))?.time_format(vm)?;
    duration.as_temporal_string(format).into_value(vm)
}

/// `Temporal.Duration.prototype.toLocaleString` (ECMA-402, sup-temporal.duration.prototype.tolocalestring)
fn to_locale_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    cfg_select! {
        feature = "intl" => {
            this::<Duration>(vm, call)?;
            crate::builtins::intl::duration_format::to_locale_string(vm, call.this(), call.arg(0), call.arg(1))
        }
        _ => get(vm, call, Duration::to_iso_string),
    }
}

/// The amounts of what `ToTemporalDuration` makes of a value.
#[cfg(feature = "intl")]
pub fn to_amounts(vm: &mut Vm, item: Value) -> JsResult<Amounts> {
    Ok(amounts(&Duration::from_value(vm, item)?))
}
