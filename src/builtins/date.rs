//! `Date` (ECMA-262, sec-date-objects). The arithmetic, the zones and the text are in `text::date`.

use std::cell::{Cell, RefCell};
use std::ops::RangeInclusive;

use self::Clock::{Local, Utc};
use self::Part::{Day, Hour, Millisecond, Minute, Month, Second, Year};
use crate::runtime::convert::Hint;
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;
use crate::text::date::{self, Fields, Format, LocalZone, make_date, make_day, make_full_year, make_time, time_clip};

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Date", 7, construct, &PROTOTYPE).with(&[
    Member::method("now", 0, |_, _| Ok(now().into())),
    Member::method("parse", 1, |vm, call| call.arg(0).to_string(vm).map(|text| parse(vm, text).into())),
    Member::method("UTC", 7, |vm, call| Ok(from_arguments(vm, call, Utc)?.into())),
]);

pub static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("toString", 0, |vm, call| to_text(vm, call, Format::DateAndTime)),
    Member::method("toDateString", 0, |vm, call| to_text(vm, call, Format::Date)),
    Member::method("toTimeString", 0, |vm, call| to_text(vm, call, Format::Time)),
    Member::method("toISOString", 0, to_iso_string),
    Member::link("toUTCString", &TO_UTC_STRING),
    Member::link("toGMTString", &TO_UTC_STRING),
    Member::method("getDate", 0, |vm, call| get(vm, call, Local, |fields| fields.day.into())),
    Member::method("setDate", 1, |vm, call| set(vm, call, Local, Day..=Day)),
    Member::method("getDay", 0, |vm, call| get(vm, call, Local, |fields| fields.weekday.into())),
    Member::method("getFullYear", 0, |vm, call| get(vm, call, Local, |fields| fields.year)),
    Member::method("setFullYear", 3, |vm, call| set(vm, call, Local, Year..=Day)),
    Member::method("getHours", 0, |vm, call| get(vm, call, Local, |fields| fields.hour.into())),
    Member::method("setHours", 4, |vm, call| set(vm, call, Local, Hour..=Millisecond)),
    Member::method("getMilliseconds", 0, |vm, call| get(vm, call, Local, |fields| fields.millisecond.into())),
    Member::method("setMilliseconds", 1, |vm, call| set(vm, call, Local, Millisecond..=Millisecond)),
    Member::method("getMinutes", 0, |vm, call| get(vm, call, Local, |fields| fields.minute.into())),
    Member::method("setMinutes", 3, |vm, call| set(vm, call, Local, Minute..=Millisecond)),
    Member::method("getMonth", 0, |vm, call| get(vm, call, Local, |fields| fields.month.into())),
    Member::method("setMonth", 2, |vm, call| set(vm, call, Local, Month..=Day)),
    Member::method("getSeconds", 0, |vm, call| get(vm, call, Local, |fields| fields.second.into())),
    Member::method("setSeconds", 2, |vm, call| set(vm, call, Local, Second..=Millisecond)),
    Member::method("getTime", 0, value_of),
    Member::method("setTime", 1, set_time),
    Member::method("getTimezoneOffset", 0, get_timezone_offset),
    Member::method("getUTCDate", 0, |vm, call| get(vm, call, Utc, |fields| fields.day.into())),
    Member::method("setUTCDate", 1, |vm, call| set(vm, call, Utc, Day..=Day)),
    Member::method("getUTCDay", 0, |vm, call| get(vm, call, Utc, |fields| fields.weekday.into())),
    Member::method("getUTCFullYear", 0, |vm, call| get(vm, call, Utc, |fields| fields.year)),
    Member::method("setUTCFullYear", 3, |vm, call| set(vm, call, Utc, Year..=Day)),
    Member::method("getUTCHours", 0, |vm, call| get(vm, call, Utc, |fields| fields.hour.into())),
    Member::method("setUTCHours", 4, |vm, call| set(vm, call, Utc, Hour..=Millisecond)),
    Member::method("getUTCMilliseconds", 0, |vm, call| get(vm, call, Utc, |fields| fields.millisecond.into())),
    Member::method("setUTCMilliseconds", 1, |vm, call| set(vm, call, Utc, Millisecond..=Millisecond)),
    Member::method("getUTCMinutes", 0, |vm, call| get(vm, call, Utc, |fields| fields.minute.into())),
    Member::method("setUTCMinutes", 3, |vm, call| set(vm, call, Utc, Minute..=Millisecond)),
    Member::method("getUTCMonth", 0, |vm, call| get(vm, call, Utc, |fields| fields.month.into())),
    Member::method("setUTCMonth", 2, |vm, call| set(vm, call, Utc, Month..=Day)),
    Member::method("getUTCSeconds", 0, |vm, call| get(vm, call, Utc, |fields| fields.second.into())),
    Member::method("setUTCSeconds", 2, |vm, call| set(vm, call, Utc, Second..=Millisecond)),
    Member::method("valueOf", 0, value_of),
    Member::method("getYear", 0, |vm, call| get(vm, call, Local, |fields| fields.year - 1900)),
    Member::method("setYear", 1, set_year),
    Member::method("toJSON", 1, to_json),
    Member::method("toLocaleString", 0, |vm, call| to_locale_text(vm, call, Format::LocaleDateAndTime)),
    Member::method("toLocaleDateString", 0, |vm, call| to_locale_text(vm, call, Format::LocaleDate)),
    Member::method("toLocaleTimeString", 0, |vm, call| to_locale_text(vm, call, Format::LocaleTime)),
    #[cfg(feature = "temporal")]
    Member::method("toTemporalInstant", 0, |vm, call| {
        super::temporal::from_time_value(vm, this_date(vm, call)?.time())
    }),
    Member::method("@@toPrimitive", 1, to_primitive).attributes(Attributes::CONFIGURABLE),
]);

static TO_UTC_STRING: Builtin = Builtin::function("toUTCString", 0, |vm, call| to_text(vm, call, Format::Utc));

/// `[[DateValue]]`.
pub struct DateValue(Cell<f64>);
trace_fields!(DateValue {});
impl Payload for DateValue {}

impl DateValue {
    pub fn time(&self) -> f64 {
        self.0.get()
    }

    fn store(&self, time: f64) -> JsResult<Value> {
        self.0.set(time);
        Ok(time.into())
    }
}

#[derive(Default)]
struct Zone(RefCell<LocalZone>);
trace_fields!(Zone {});

static ZONE: RealmLocal<Zone> = RealmLocal::new();

#[inline]
fn with_zone<T>(vm: &Vm, work: impl FnOnce(&mut LocalZone) -> T) -> T {
    let local = ZONE.get(vm);
    let mut zone = local.0.borrow_mut();
    let result = work(&mut zone);
    if let Some(name) = zone.take_unknown_name() {
        drop(zone);
        vm.warn(&format!("The time zone '{name:.200}' is not known, so local time is UTC"));
    }
    result
}

/// The zone of local time.
#[cfg(any(feature = "intl", feature = "temporal"))]
pub fn local_zone(vm: &Vm) -> date::ZoneIdentity {
    with_zone(vm, LocalZone::identity)
}

/// Makes local time that of the zone with this name, or that of the system.
#[cfg(feature = "node")]
pub fn set_zone(vm: &Vm, name: Option<String>) {
    ZONE.get(vm).0.replace(LocalZone::named(name));
}

/// The fields of a date, in the order of the constructor's arguments.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
    Millisecond,
}

/// A number for each [`Part`].
type Parts = [f64; 7];

const START_OF_EPOCH: Parts = [1970.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0];

#[derive(Clone, Copy, PartialEq)]
enum Clock {
    Local,
    Utc,
}

impl Clock {
    fn reading(self, vm: &Vm, time: f64) -> f64 {
        if self == Local { with_zone(vm, |zone| zone.local_time(time)) } else { time }
    }

    fn parts(self, vm: &Vm, time: f64) -> Option<Parts> {
        let Fields { year, month, day, hour, minute, second, millisecond, .. } = Fields::of(self.reading(vm, time))?;
        Some([year.into(), month.into(), day.into(), hour.into(), minute.into(), second.into(), millisecond.into()])
    }

    fn time_value(self, vm: &Vm, [year, month, day, hour, minute, second, millisecond]: Parts) -> f64 {
        let reading = make_date(make_day(year, month, day), make_time(hour, minute, second, millisecond));
        time_clip(if self == Local { with_zone(vm, |zone| zone.utc(reading)) } else { reading })
    }
}

pub fn now() -> f64 {
    jiff::Timestamp::now().as_millisecond() as f64
}

fn parse(vm: &Vm, text: JsStr) -> f64 {
    with_zone(vm, |zone| date::parse(text.chars(vm), zone))
}

fn format(vm: &Vm, time: f64, style: Format) -> Value {
    vm.string(&with_zone(vm, |zone| date::format(time, style, zone))).into()
}

/// `Date` (ECMA-262, sec-date)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(new_target) = call.new_target() else { return Ok(format(vm, now(), Format::DateAndTime)) };
    let time = match *call.args() {
        [] => now(),
        [value] => from_value(vm, value)?,
        _ => from_arguments(vm, call, Local)?,
    };
    let prototype = new_target.prototype_for_instance(vm, &PROTOTYPE)?;
    Ok(Object::with_payload(vm, Some(prototype), DateValue(Cell::new(time))).into())
}

fn from_value(vm: &mut Vm, value: Value) -> JsResult<f64> {
    if let Some((_, date)) = value.with_payload::<DateValue>() {
        return Ok(date.time());
    }
    let primitive = value.to_primitive(vm, Hint::Default)?;
    match primitive.as_string() {
        Some(text) => Ok(parse(vm, text)),
        None => primitive.to_number(vm).map(time_clip),
    }
}

/// Converts the arguments into `places`, the first even if it is absent.
fn read_arguments(vm: &mut Vm, call: Call, places: &mut [f64]) -> JsResult<()> {
    let count = call.args().len().clamp(1, places.len());
    for (index, place) in places[..count].iter_mut().enumerate() {
        *place = call.arg(index).to_number(vm)?;
    }
    Ok(())
}

/// `Date.UTC` (ECMA-262, sec-date.utc), and the constructor's reading of the same arguments.
fn from_arguments(vm: &mut Vm, call: Call, clock: Clock) -> JsResult<f64> {
    let mut parts = START_OF_EPOCH;
    read_arguments(vm, call, &mut parts)?;
    parts[Year as usize] = make_full_year(parts[Year as usize]);
    Ok(clock.time_value(vm, parts))
}

fn this_date(vm: &Vm, call: Call) -> JsResult<Interior<DateValue>> {
    call.this().with_payload().map(|(_, date)| date).ok_or_else(|| vm.type_error("this is not a Date object."))
}

/// `Date.prototype.valueOf` (ECMA-262, sec-date.prototype.valueof) and `getTime`
fn value_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_date(vm, call)?.time().into())
}

/// `Date.prototype.getDate` (ECMA-262, sec-date.prototype.getdate) and its kin
fn get(vm: &Vm, call: Call, clock: Clock, field: fn(Fields) -> i32) -> JsResult<Value> {
    let reading = clock.reading(vm, this_date(vm, call)?.time());
    Ok(Fields::of(reading).map_or(Value::NAN, |fields| field(fields).into()))
}

/// `Date.prototype.getTimezoneOffset` (ECMA-262, sec-date.prototype.gettimezoneoffset)
fn get_timezone_offset(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let time = this_date(vm, call)?.time();
    Ok(((time - Local.reading(vm, time)) / 60_000.0).into())
}

/// `Date.prototype.setHours` (ECMA-262, sec-date.prototype.sethours) and its kin
fn set(vm: &mut Vm, call: Call, clock: Clock, settable: RangeInclusive<Part>) -> JsResult<Value> {
    let date = this_date(vm, call)?;
    let (first, last) = settable.into_inner();
    // Only a year can revive an invalid date.
    let current = clock.parts(vm, date.time()).or((first == Year).then_some(START_OF_EPOCH));
    let mut parts = current.unwrap_or_default();
    read_arguments(vm, call, &mut parts[first as usize..=last as usize])?;
    if current.is_some() { date.store(clock.time_value(vm, parts)) } else { Ok(Value::NAN) }
}

/// `Date.prototype.setTime` (ECMA-262, sec-date.prototype.settime)
fn set_time(vm: &mut Vm, call: Call) -> JsResult<Value> {
    this_date(vm, call)?.store(time_clip(call.arg(0).to_number(vm)?))
}

/// `Date.prototype.setYear` (ECMA-262, sec-date.prototype.setyear)
fn set_year(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let date = this_date(vm, call)?;
    let mut parts = Local.parts(vm, date.time()).unwrap_or(START_OF_EPOCH);
    parts[Year as usize] = make_full_year(call.arg(0).to_number(vm)?);
    date.store(Local.time_value(vm, parts))
}

/// `Date.prototype.toString` (ECMA-262, sec-date.prototype.tostring) and its kin
fn to_text(vm: &Vm, call: Call, style: Format) -> JsResult<Value> {
    Ok(format(vm, this_date(vm, call)?.time(), style))
}

/// `Date.prototype.toLocaleString` (ECMA-402, sup-date.prototype.tolocalestring) and its kin
#[cfg(feature = "intl")]
fn to_locale_text(vm: &mut Vm, call: Call, style: Format) -> JsResult<Value> {
    use super::intl::date_time_format::{Shown, date_to_locale_string};

    let shown = match style {
        Format::LocaleDate => Shown::Date,
        Format::LocaleTime => Shown::Time,
        _ => Shown::DateAndTime,
    };
    let time = this_date(vm, call)?.time();
    date_to_locale_string(vm, time, shown, call.arg(0), call.arg(1))
}

#[cfg(not(feature = "intl"))]
use self::to_text as to_locale_text;

/// `Date.prototype.toISOString` (ECMA-262, sec-date.prototype.toisostring)
fn to_iso_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let text = date::to_iso_string(this_date(vm, call)?.time()).ok_or_else(|| vm.range_error("Invalid time value"))?;
    Ok(vm.string(&text).into())
}

/// `Date.prototype.toJSON` (ECMA-262, sec-date.prototype.tojson)
fn to_json(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = call.this().to_object(vm)?;
    if object.to_primitive(vm, Hint::Number)?.as_number().is_some_and(|time| !time.is_finite()) {
        return Ok(Value::NULL);
    }
    Value::from(object).invoke(vm, "toISOString", &[])
}

/// `Date.prototype[Symbol.toPrimitive]` (ECMA-262, sec-date.prototype-%symbol.toprimitive%)
fn to_primitive(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = call.this().require_object(vm, "Date.prototype[Symbol.toPrimitive]")?;
    let hint = match call.arg(0).as_string().as_ref().map(|hint| hint.chars(vm)) {
        Some(hint) if hint.eq_str("number") => Hint::Number,
        Some(hint) if hint.eq_str("string") || hint.eq_str("default") => Hint::String,
        _ => return Err(vm.type_error(format!("Invalid hint: {}", call.arg(0).describe(vm)))),
    };
    object.ordinary_to_primitive(vm, hint)
}
