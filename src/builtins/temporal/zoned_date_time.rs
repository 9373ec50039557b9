//! `Temporal.ZonedDateTime` (ECMA-262, sec-temporal-zoneddatetime-objects).

use temporal_rs::options::{DisplayOffset, DisplayTimeZone, OffsetDisambiguation};
use temporal_rs::parsed_intermediates::ParsedZonedDateTime;
use temporal_rs::partial::PartialZonedDateTime;
use temporal_rs::{Calendar, Instant, PlainDate, PlainTime, TemporalResult, ZonedDateTime};

use super::calendar::{HasDate, calendar_argument, calendar_of, date_getters, parse_dated};
use super::convert::{IntoValue, OrThrow, to_epoch_nanoseconds};
use super::fields::{Fields, Wanted};
use super::methods::{add, binary, common, compare, difference, from, join, round, to_locale_string, with_calendar};
use super::options::{Options, ZonedOptions};
use super::plain_time::{HasTime, optional_time, time_getters};
use super::slots::{Type, get, instantiate, slots, this};
use super::time_zone::{Zones, identifier, time_zone_argument, to_time_zone};
use crate::runtime::prelude::*;

type Zoned = ZonedDateTime;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("ZonedDateTime", 2, construct, &PROTOTYPE).with(&[
    Member::method("from", 1, from::<Zoned>),
    Member::method("compare", 2, |vm, call| compare(vm, call, Zoned::compare_instant)),
]);

static PROTOTYPE: Builtin = Builtin::object().with(&join::<50>(&[
    &[Member::link("constructor", &CONSTRUCTOR)],
    &date_getters::<Zoned>(),
    &time_getters::<Zoned>(),
    &[
        Member::getter("timeZoneId", |vm, call| get(vm, call, |this: &Zoned| identifier(this.time_zone()))),
        Member::getter("epochMilliseconds", |vm, call| get(vm, call, Zoned::epoch_milliseconds)),
        Member::getter("epochNanoseconds", |vm, call| get(vm, call, |this: &Zoned| *this.epoch_nanoseconds())),
        Member::getter("hoursInDay", |vm, call| get(vm, call, |this: &Zoned| this.hours_in_day_with_provider(&Zones))),
        Member::getter("offsetNanoseconds", |vm, call| get(vm, call, Zoned::offset_nanoseconds)),
        Member::getter("offset", |vm, call| get(vm, call, Zoned::offset)),
        Member::method("with", 1, with),
        Member::method("withCalendar", 1, |vm, call| with_calendar(vm, call, Zoned::with_calendar)),
        Member::method("withPlainTime", 0, with_plain_time),
        Member::method("withTimeZone", 1, with_time_zone),
        Member::method("add", 1, |vm, call| {
            add::<Zoned>(vm, call, |this, duration, overflow| this.add_with_provider(duration, overflow, &Zones))
        }),
        Member::method("subtract", 1, |vm, call| {
            add::<Zoned>(vm, call, |this, duration, overflow| this.subtract_with_provider(duration, overflow, &Zones))
        }),
        Member::method("until", 1, |vm, call| {
            difference::<Zoned>(vm, call, |this, other, settings| this.until_with_provider(other, settings, &Zones))
        }),
        Member::method("since", 1, |vm, call| {
            difference::<Zoned>(vm, call, |this, other, settings| this.since_with_provider(other, settings, &Zones))
        }),
        Member::method("round", 1, |vm, call| {
            round::<Zoned>(vm, call, |this, rounding| this.round_with_provider(rounding, &Zones))
        }),
        Member::method("equals", 1, |vm, call| {
            binary(vm, call, |this: &Zoned, other| this.equals_with_provider(other, &Zones))
        }),
        Member::method("startOfDay", 0, |vm, call| {
            get(vm, call, |this: &Zoned| this.start_of_day_with_provider(&Zones))
        }),
        Member::method("getTimeZoneTransition", 1, get_time_zone_transition),
        Member::method("toInstant", 0, |vm, call| get(vm, call, Zoned::to_instant)),
        Member::method("toPlainDate", 0, |vm, call| get(vm, call, Zoned::to_plain_date)),
        Member::method("toPlainTime", 0, |vm, call| get(vm, call, Zoned::to_plain_time)),
        Member::method("toPlainDateTime", 0, |vm, call| get(vm, call, Zoned::to_plain_date_time)),
        Member::method("toString", 0, to_string),
        Member::method("toLocaleString", 0, to_locale_string::<Zoned>),
    ],
    &common::<Zoned>(),
]));

impl HasDate for Zoned {
    fn date(&self) -> PlainDate {
        self.to_plain_date()
    }
}

impl HasTime for Zoned {
    fn time(&self) -> PlainTime {
        self.to_plain_time()
    }
}

impl Type for Zoned {
    const NAME: &str = "Temporal.ZonedDateTime";

    fn prototype() -> &'static Builtin {
        &PROTOTYPE
    }

    fn from_value_with(vm: &mut Vm, item: Value, options: Value) -> JsResult<Self> {
        let read_options = |vm: &mut Vm| Options::new(vm, options)?.zoned(vm, OffsetDisambiguation::Reject);
        let Some(object) = item.as_object() else {
            let parser = |text: &str| ParsedZonedDateTime::from_utf8_with_provider(text.as_bytes(), &Zones);
            let parsed = parse_dated(vm, item, Self::NAME, parser)?;
            let options = read_options(vm)?;
            return Zoned::from_parsed_with_provider(parsed, options.disambiguation, options.offset, &Zones)
                .or_throw(vm);
        };
        if let Some(zoned) = slots(item) {
            read_options(vm)?;
            return Ok(zoned);
        }
        let calendar = calendar_of(vm, object)?;
        let wanted = Wanted::DATE_TIME | Wanted::OFFSET | Wanted::REQUIRED_TIME_ZONE;
        let fields = Fields::read(vm, object, &calendar, wanted)?;
        from_fields(&fields, calendar, read_options(vm)?).or_throw(vm)
    }

    fn to_iso_string(&self) -> TemporalResult<String> {
        self.to_string_with_provider(&Zones)
    }

    fn calendar_slot(&self) -> Option<&Calendar> {
        Some(self.calendar())
    }
}

/// The moment that `fields` stand for, which must have a zone.
pub fn from_fields(fields: &Fields, calendar: Calendar, options: ZonedOptions) -> TemporalResult<Zoned> {
    let ZonedOptions { disambiguation, offset, overflow } = options;
    let partial = PartialZonedDateTime { fields: fields.zoned(overflow), timezone: fields.time_zone, calendar };
    Zoned::from_partial_with_provider(partial, Some(overflow), Some(disambiguation), Some(offset), &Zones)
}

/// `Temporal.ZonedDateTime` (ECMA-262, sec-temporal.zoneddatetime)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, Zoned::NAME)?;
    let instant = Instant::try_new(to_epoch_nanoseconds(vm, call.arg(0))?).or_throw(vm)?;
    let zone = time_zone_argument(vm, call.arg(1))?;
    let calendar = calendar_argument(vm, call.arg(2))?;
    instantiate(vm, new_target, Zoned::try_new_from_instant_with_provider(instant, zone, calendar, &Zones))
}

/// `Temporal.ZonedDateTime.prototype.with` (ECMA-262, sec-temporal.zoneddatetime.prototype.with)
fn with(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let zoned = this::<Zoned>(vm, call)?;
    let changes = Fields::read_changes(vm, call.arg(0), zoned.calendar(), Wanted::DATE_TIME | Wanted::OFFSET)?;
    let ZonedOptions { disambiguation, offset, overflow } =
        Options::new(vm, call.arg(1))?.zoned(vm, OffsetDisambiguation::Prefer)?;
    let fields = changes.zoned(overflow);
    zoned.with_with_provider(fields, Some(disambiguation), Some(offset), Some(overflow), &Zones).into_value(vm)
}

/// `Temporal.ZonedDateTime.prototype.withPlainTime` (ECMA-262, sec-temporal.zoneddatetime.prototype.withplaintime)
fn with_plain_time(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let zoned = this::<Zoned>(vm, call)?;
    zoned.with_plain_time_and_provider(optional_time(vm, call.arg(0))?, &Zones).into_value(vm)
}

/// `Temporal.ZonedDateTime.prototype.withTimeZone` (ECMA-262, sec-temporal.zoneddatetime.prototype.withtimezone)
fn with_time_zone(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let zoned = this::<Zoned>(vm, call)?;
    zoned.with_time_zone_with_provider(to_time_zone(vm, call.arg(0))?, &Zones).into_value(vm)
}

/// `Temporal.ZonedDateTime.prototype.getTimeZoneTransition` (ECMA-262,
/// sec-temporal.zoneddatetime.prototype.gettimezonetransition)
fn get_time_zone_transition(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let zoned = this::<Zoned>(vm, call)?;
    let direction = Options::required(vm, call.arg(0), "direction")?.required_choice(vm, "direction")?;
    let transition = zoned.get_time_zone_transition_with_provider(direction, &Zones).or_throw(vm)?;
    transition.map_or(Ok(Value::NULL), |transition| transition.into_value(vm))
}

/// `Temporal.ZonedDateTime.prototype.toString` (ECMA-262, sec-temporal.zoneddatetime.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let zoned = this::<Zoned>(vm, call)?;
    let options = Options::new(vm, call.arg(0))?;
    let calendar_name = options.calendar_name(vm)?;
    let digits = options.fractional_second_digits(vm)?;
    let offset = options.choice(vm, "offset")?.unwrap_or(DisplayOffset::Auto);
    let format = options.time_format_with(vm, digits)?;
    let zone_name = options.choice(vm, "timeZoneName")?.unwrap_or(DisplayTimeZone::Auto);
    zoned.to_ixdtf_string_with_provider(offset, zone_name, calendar_name, format, &Zones).into_value(vm)
}
