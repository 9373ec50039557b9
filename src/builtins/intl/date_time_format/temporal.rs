//! Formats Temporal's objects. Each type shows only the fields that it has (Temporal, sec-datetimeformat-abstracts).

use temporal_rs::{
    Instant, PlainDate, PlainDateTime, PlainMonthDay, PlainTime, PlainYearMonth, TimeZone, ZonedDateTime,
};

use super::super::cache::Shared;
use super::create::{Configuration, Needs};
use crate::builtins::temporal::slots;
use crate::runtime::prelude::*;
use crate::text::date::{NamedZone, ZoneIdentity};
use crate::text::intl::Named;
use crate::text::intl::date_time::{Calendar, Field, FieldSet, Formatter, Layout, Moment};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Type {
    Instant,
    PlainDate,
    PlainDateTime,
    PlainMonthDay,
    PlainTime,
    PlainYearMonth,
    ZonedDateTime,
}

/// What formatting needs of one of Temporal's objects.
pub struct TemporalValue {
    pub kind: Type,
    /// Milliseconds since the epoch. The fields of a plain type are taken as being in UTC.
    time: i64,
    calendar: Option<&'static str>,
    zone: Option<ZoneIdentity>,
}

impl TemporalValue {
    pub fn of(value: Value) -> Option<TemporalValue> {
        let new = |kind, nanoseconds: i128, calendar: Option<&temporal_rs::Calendar>| {
            let calendar = calendar.map(temporal_rs::Calendar::identifier);
            Some(TemporalValue { kind, time: nanoseconds.div_euclid(1_000_000) as i64, calendar, zone: None })
        };
        if let Some(instant) = slots::<Instant>(value) {
            new(Type::Instant, instant.as_i128(), None)
        } else if let Some(date) = slots::<PlainDate>(value) {
            new(Type::PlainDate, date.epoch_ns_for_utc().as_i128(), Some(date.calendar()))
        } else if let Some(date) = slots::<PlainDateTime>(value) {
            new(Type::PlainDateTime, date.epoch_ns_for_utc().as_i128(), Some(date.calendar()))
        } else if let Some(day) = slots::<PlainMonthDay>(value) {
            new(Type::PlainMonthDay, day.epoch_ns_for_utc().as_i128(), Some(day.calendar()))
        } else if let Some(time) = slots::<PlainTime>(value) {
            new(Type::PlainTime, time.epoch_ns_for_utc().as_i128(), None)
        } else if let Some(month) = slots::<PlainYearMonth>(value) {
            new(Type::PlainYearMonth, month.epoch_ns_for_utc().as_i128(), Some(month.calendar()))
        } else {
            let zoned = slots::<ZonedDateTime>(value)?;
            let zone = match zoned.time_zone() {
                TimeZone::IanaIdentifier(id) => ZoneIdentity::Named(NamedZone::at(id.normalized.0)?),
                TimeZone::UtcOffset(offset) => ZoneIdentity::Offset(offset.minutes()),
            };
            let value = new(Type::ZonedDateTime, zoned.epoch_nanoseconds().as_i128(), Some(zoned.calendar()))?;
            Some(TemporalValue { zone: Some(zone), ..value })
        }
    }

    /// HandleDateTimeValue (Temporal, sec-temporal-handledatetimevalue)
    pub fn prepare(&self, vm: &Vm, configuration: &Configuration) -> JsResult<(Shared<Formatter>, Moment)> {
        self.check_calendar(vm, configuration.settings.calendar)?;
        let Some(layout) = self.kind.layout(configuration.settings.layout) else {
            return Err(vm.type_error(format!("The format shows none of the fields of a Temporal.{:?}", self.kind)));
        };
        let zone = if self.kind.is_plain() { ZoneIdentity::Offset(0) } else { configuration.zone };
        Ok((configuration.formatter(vm, layout)?, Moment::new(self.time, zone)))
    }

    /// A whole date in the ISO calendar can be shown in any. A month or a day of the year has no such counterpart.
    fn check_calendar(&self, vm: &Vm, shown: Calendar) -> JsResult<()> {
        let is_whole_date = !matches!(self.kind, Type::PlainMonthDay | Type::PlainYearMonth);
        match self.calendar {
            Some("iso8601") if is_whole_date => Ok(()),
            Some(own) if own != shown.name() => Err(vm.range_error(format!(
                "A Temporal.{:?} in the calendar {own} cannot be formatted in the calendar {}",
                self.kind,
                shown.name()
            ))),
            _ => Ok(()),
        }
    }
}

impl Type {
    fn is_plain(self) -> bool {
        !matches!(self, Type::Instant | Type::ZonedDateTime)
    }

    fn needs(self) -> Needs {
        let just = |fields| Needs { required: FieldSet::of(fields), defaults: FieldSet::of(fields) };
        let whole = Needs::DATE_AND_TIME;
        match self {
            Type::PlainDate => Needs::DATE,
            Type::PlainTime => Needs::TIME,
            Type::PlainYearMonth => just(&[Field::Year, Field::Month]),
            Type::PlainMonthDay => just(&[Field::Month, Field::Day]),
            Type::PlainDateTime | Type::Instant => whole,
            Type::ZonedDateTime => Needs { defaults: whole.defaults.with(Field::Zone), ..whole },
        }
    }

    /// GetDateTimeFormat (Temporal, sec-getdatetimeformat). `None` if only fields that the type lacks are asked for.
    fn layout(self, asked: Layout) -> Option<Layout> {
        let needs = self.needs();
        if !self.is_plain() {
            return Some(needs.complete(asked));
        }
        let required = needs.required;
        let fields = if required.contains(Field::Year) { required.with(Field::Era) } else { required };
        match asked {
            Layout::Styles(mut styles, _) => {
                styles.date = styles.date.filter(|_| required.contains(Field::Month));
                styles.time = styles.time.filter(|_| required.contains(Field::Hour));
                styles.date.or(styles.time).map(|_| Layout::Styles(styles, fields))
            }
            Layout::Components(components) => {
                let overlaps = components.has_any(required) || !components.has_any(Needs::ANY.required);
                overlaps.then(|| needs.complete(Layout::Components(components.only(fields))))
            }
        }
    }
}

/// The `toLocaleString` of each type (Temporal, sup-temporal.plaindate.prototype.tolocalestring and its kin)
pub fn temporal_to_locale_string(vm: &mut Vm, this: Value, locales: Value, options: Value) -> JsResult<Value> {
    let Some(value) = TemporalValue::of(this) else {
        return Err(vm.type_error(format!("{} is not a date or a time of Temporal", this.describe(vm))));
    };
    let needs = match value.kind {
        Type::PlainYearMonth | Type::PlainMonthDay => Needs::DATE,
        kind => kind.needs(),
    };
    let configuration = Configuration::read(vm, locales, options, needs, value.zone)?;
    let (formatter, moment) = value.prepare(vm, &configuration)?;
    Ok(vm.string(&formatter.format(&moment).text).into())
}
