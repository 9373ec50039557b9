//! Reading a date or a time from the properties of an object (ECMA-262, sec-temporal-preparecalendarfields).

use temporal_rs::fields::{CalendarFields, DateTimeFields, ZonedDateTimeFields};
use temporal_rs::options::Overflow;
use temporal_rs::partial::PartialTime;
use temporal_rs::{Calendar, MonthCode, PlainTime, TemporalError, TimeZone, TinyAsciiStr, UtcOffset};

use super::calendar::{calendar_slot, has_eras};
use super::convert::{parse, to_integer, to_positive_integer};
use super::slots::slots;
use super::time_zone::to_time_zone;
use crate::runtime::convert::Hint;
use crate::runtime::prelude::*;

bitflags::bitflags! {
    /// Which properties are read.
    #[derive(Clone, Copy)]
    pub struct Wanted: u8 {
        /// With `era` and `eraYear`, in a calendar that has eras.
        const YEAR = 1;
        /// With `monthCode`.
        const MONTH = 1 << 1;
        const DAY = 1 << 2;
        const TIME = 1 << 3;
        const OFFSET = 1 << 4;
        const TIME_ZONE = 1 << 5;
        /// `timeZone`, whose absence is an error.
        const REQUIRED_TIME_ZONE = 1 << 6;
        const YEAR_MONTH = Self::YEAR.bits() | Self::MONTH.bits();
        const DATE = Self::YEAR_MONTH.bits() | Self::DAY.bits();
        const DATE_TIME = Self::DATE.bits() | Self::TIME.bits();
    }
}

/// The units of a time, from the hour down. They are kept whole until it is known what overflow does.
#[derive(Clone, Copy, Default)]
pub struct TimeFields {
    pub hour: Option<f64>,
    pub minute: Option<f64>,
    pub second: Option<f64>,
    pub millisecond: Option<f64>,
    pub microsecond: Option<f64>,
    pub nanosecond: Option<f64>,
}

/// A Calendar Fields Record.
#[derive(Default)]
pub struct Fields {
    pub date: CalendarFields,
    pub time: TimeFields,
    pub offset: Option<UtcOffset>,
    pub time_zone: Option<TimeZone>,
}

/// An object, and which of its properties are to be read.
struct Reader {
    object: Object,
    wanted: Wanted,
}

impl Reader {
    fn read<T>(
        &self,
        vm: &mut Vm,
        group: Wanted,
        name: &'static str,
        convert: fn(&mut Vm, Value, &str) -> JsResult<T>,
    ) -> JsResult<Option<T>> {
        if !self.wanted.intersects(group) {
            return Ok(None);
        }
        self.object.get(vm, name)?.defined().map(|value| convert(vm, value, name)).transpose()
    }
}

impl Fields {
    /// `PrepareCalendarFields`, which reads in alphabetical order.
    pub fn read(vm: &mut Vm, object: Object, calendar: &Calendar, wanted: Wanted) -> JsResult<Fields> {
        let reader = Reader { object, wanted };
        let mut fields = Fields::default();
        fields.date.day = reader.read(vm, Wanted::DAY, "day", to_ordinal)?;
        if has_eras(calendar) {
            fields.date.era = reader.read(vm, Wanted::YEAR, "era", to_era)?;
            fields.date.era_year = reader.read(vm, Wanted::YEAR, "eraYear", to_year)?;
        }
        fields.time.hour = reader.read(vm, Wanted::TIME, "hour", to_integer)?;
        fields.time.microsecond = reader.read(vm, Wanted::TIME, "microsecond", to_integer)?;
        fields.time.millisecond = reader.read(vm, Wanted::TIME, "millisecond", to_integer)?;
        fields.time.minute = reader.read(vm, Wanted::TIME, "minute", to_integer)?;
        fields.date.month = reader.read(vm, Wanted::MONTH, "month", to_ordinal)?;
        fields.date.month_code = reader.read(vm, Wanted::MONTH, "monthCode", to_month_code)?;
        fields.time.nanosecond = reader.read(vm, Wanted::TIME, "nanosecond", to_integer)?;
        fields.offset = reader.read(vm, Wanted::OFFSET, "offset", to_offset)?;
        fields.time.second = reader.read(vm, Wanted::TIME, "second", to_integer)?;
        let any_time_zone = Wanted::TIME_ZONE | Wanted::REQUIRED_TIME_ZONE;
        fields.time_zone = reader.read(vm, any_time_zone, "timeZone", |vm, value, _| to_time_zone(vm, value))?;
        if fields.time_zone.is_none() && wanted.contains(Wanted::REQUIRED_TIME_ZONE) {
            return Err(vm.type_error("The property timeZone is required"));
        }
        fields.date.year = reader.read(vm, Wanted::YEAR, "year", to_year)?;
        Ok(fields)
    }

    /// As [`Fields::read`], where at least one property is required.
    pub fn read_some(vm: &mut Vm, object: Object, calendar: &Calendar, wanted: Wanted) -> JsResult<Fields> {
        let fields = Fields::read(vm, object, calendar, wanted)?;
        if fields.zoned(Overflow::Constrain).is_empty() {
            return Err(vm.type_error("The object has none of the properties of this kind of date or time"));
        }
        Ok(fields)
    }

    /// The argument of `with`, for which `IsPartialTemporalObject` must hold (ECMA-262,
    /// sec-temporal-ispartialtemporalobject).
    pub fn read_changes(vm: &mut Vm, value: Value, calendar: &Calendar, wanted: Wanted) -> JsResult<Fields> {
        let is_temporal = calendar_slot(value).is_some() || slots::<PlainTime>(value).is_some();
        let Some(object) = value.as_object().filter(|_| !is_temporal) else {
            return Err(vm.type_error(format!("with() takes a plain object of fields, not {}", value.describe(vm))));
        };
        for name in ["calendar", "timeZone"] {
            if !object.get(vm, name)?.is_undefined() {
                return Err(vm.type_error(format!("with() cannot change the {name}")));
            }
        }
        Fields::read_some(vm, object, calendar, wanted)
    }

    pub fn date_time(&self, overflow: Overflow) -> DateTimeFields {
        DateTimeFields { calendar_fields: self.date.clone(), time: self.time.partial(overflow) }
    }

    pub fn zoned(&self, overflow: Overflow) -> ZonedDateTimeFields {
        let DateTimeFields { calendar_fields, time } = self.date_time(overflow);
        ZonedDateTimeFields { calendar_fields, time, offset: self.offset }
    }
}

impl TimeFields {
    /// The units in the unsigned types of `temporal_rs`. One that is to be rejected is still out of range there.
    pub fn partial(self, overflow: Overflow) -> PartialTime {
        let narrow = |unit: f64| if unit < 0.0 && overflow == Overflow::Reject { u16::MAX } else { unit as u16 };
        let narrower = |unit: f64| u8::try_from(narrow(unit)).unwrap_or(u8::MAX);
        PartialTime {
            hour: self.hour.map(narrower),
            minute: self.minute.map(narrower),
            second: self.second.map(narrower),
            millisecond: self.millisecond.map(narrow),
            microsecond: self.microsecond.map(narrow),
            nanosecond: self.nanosecond.map(narrow),
        }
    }
}

/// A month or a day. Whatever is over 255 overflows just as 255 does.
fn to_ordinal(vm: &mut Vm, value: Value, name: &str) -> JsResult<u8> {
    Ok(to_positive_integer(vm, value, name)? as u8)
}

/// A year too large for any date still says whether a month and day are in a leap year, so it keeps its place in the
/// Gregorian cycle.
fn to_year(vm: &mut Vm, value: Value, name: &str) -> JsResult<i32> {
    const FAR: f64 = 400_000_000.0;
    let year = to_integer(vm, value, name)?;
    Ok(if year.abs() < FAR { year } else { FAR.copysign(year) + year % 400.0 } as i32)
}

/// An era that cannot even be stored is replaced by another that no calendar has, since the error comes later.
fn to_era(vm: &mut Vm, value: Value, _: &str) -> JsResult<TinyAsciiStr<19>> {
    let text = value.to_string(vm)?;
    let era = if text.len() <= 19 { text.to_rust(vm).parse().ok() } else { None };
    Ok(era.unwrap_or(TinyAsciiStr::EMPTY))
}

/// `ParseMonthCode` (ECMA-262, sec-temporal-parsemonthcode)
fn to_month_code(vm: &mut Vm, value: Value, _: &str) -> JsResult<MonthCode> {
    let code = value.to_primitive(vm, Hint::String)?;
    parse(vm, code, "month code", |text| if text == "M00" { Err(TemporalError::range()) } else { text.parse() })
}

/// `ToOffsetString` (ECMA-262, sec-temporal-tooffsetstring)
fn to_offset(vm: &mut Vm, value: Value, _: &str) -> JsResult<UtcOffset> {
    let offset = value.to_primitive(vm, Hint::String)?;
    parse(vm, offset, "offset", str::parse)
}
