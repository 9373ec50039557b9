//! `Intl.DateTimeFormat` (ECMA-402, datetimeformat-objects), and the `toLocaleString` of dates and times.

mod create;
#[cfg(feature = "temporal")]
mod temporal;
mod zone;

use self::create::{COMPONENTS, Configuration, Needs};
#[cfg(feature = "temporal")]
pub use self::temporal::temporal_to_locale_string;
#[cfg(feature = "temporal")]
use self::temporal::{TemporalValue, Type};
use super::cache::Shared;
use super::instance::{BoundFunction, chain, prototype_for_call, unwrap};
use super::negotiation::SUPPORTED_LOCALES_OF;
use super::record::{Record, array};
use crate::builtins::date::now;
use crate::runtime::prelude::*;
use crate::text::date::time_clip;
use crate::text::intl::date_time::{Field, Formatted, Formatter, Layout, Moment};

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("DateTimeFormat", 0, construct, &PROTOTYPE).with(&[SUPPORTED_LOCALES_OF]);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("resolvedOptions", 0, resolved_options),
    Member::method("formatToParts", 1, format_to_parts),
    Member::getter("format", get_format),
    Member::method("formatRange", 2, format_range),
    Member::method("formatRangeToParts", 2, format_range_to_parts),
    Member::tag("Intl.DateTimeFormat"),
]);

struct DateTimeFormat {
    configuration: Configuration,
    /// For time values. Each of Temporal's types has its own, in the cache.
    formatter: Shared<Formatter>,
    bound_format: BoundFunction,
}
trace_fields!(DateTimeFormat { configuration, formatter, bound_format });
impl Payload for DateTimeFormat {}

/// Which of `toLocaleDateString`, `toLocaleTimeString` and `toLocaleString` is called.
#[derive(Clone, Copy)]
pub enum Shown {
    Date,
    Time,
    DateAndTime,
}

/// `Date.prototype.toLocaleString` (ECMA-402, sup-date.prototype.tolocalestring) and its kin
pub fn date_to_locale_string(vm: &mut Vm, time: f64, shown: Shown, locales: Value, options: Value) -> JsResult<Value> {
    if time.is_nan() {
        return Ok(vm.string("Invalid Date").into());
    }
    let needs = match shown {
        Shown::Date => Needs::DATE,
        Shown::Time => Needs::TIME,
        Shown::DateAndTime => Needs::DATE_AND_TIME,
    };
    let configuration = Configuration::read(vm, locales, options, needs, None)?;
    let formatter = configuration.formatter(vm, needs.complete(configuration.settings.layout))?;
    Ok(vm.string(&formatter.format(&Moment::new(time as i64, configuration.zone)).text).into())
}

/// `Intl.DateTimeFormat` (ECMA-402, sec-intl.datetimeformat)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = prototype_for_call(vm, call, &PROTOTYPE)?;
    let configuration = Configuration::read(vm, call.arg(0), call.arg(1), Needs::ANY, None)?;
    let formatter = configuration.formatter(vm, Needs::ANY.complete(configuration.settings.layout))?;
    let slots = DateTimeFormat { configuration, formatter, bound_format: BoundFunction::new() };
    let instance = Object::with_payload(vm, Some(prototype), slots);
    chain(vm, call, &CONSTRUCTOR, instance)
}

/// `Intl.DateTimeFormat.prototype.resolvedOptions` (ECMA-402, sec-intl.datetimeformat.prototype.resolvedoptions)
fn resolved_options(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, format) =
        unwrap::<DateTimeFormat>(vm, call, &CONSTRUCTOR, "Intl.DateTimeFormat.prototype.resolvedOptions")?;
    let Configuration { locale, settings, zone } = &format.configuration;
    let components = format.formatter.components();
    let hour_cycle = components.width(Field::Hour).map(|_| settings.hour_cycle);
    let mut record = Record::new(vm)
        .text("locale", locale.tag().as_str())
        .choice("calendar", settings.calendar)
        .text("numberingSystem", settings.numbering_system.name())
        .text("timeZone", zone::identifier(*zone).as_str())
        .optional_choice("hourCycle", hour_cycle)
        .optional("hour12", hour_cycle.map(|cycle| cycle.has_twelve_hours()));
    if let Layout::Styles(styles, _) = settings.layout {
        return Ok(record.optional_choice("dateStyle", styles.date).optional_choice("timeStyle", styles.time).finish());
    }
    for (name, field) in COMPONENTS {
        record = match field {
            Field::Fraction => record.optional(name, components.fraction_digits().map(i32::from)),
            _ => record.optional_choice(name, components.width(field)),
        };
    }
    Ok(record.finish())
}

/// `get Intl.DateTimeFormat.prototype.format` (ECMA-402, sec-intl.datetimeformat.prototype.format)
fn get_format(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (object, format) = unwrap::<DateTimeFormat>(vm, call, &CONSTRUCTOR, "Intl.DateTimeFormat.prototype.format")?;
    Ok(format.bound_format.get(vm, object, 1, bound_format))
}

/// DateTime Format Functions (ECMA-402, sec-datetime-format-functions)
fn bound_format(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let formatted = BoundFunction::owner::<DateTimeFormat>(vm, call)?.format(vm, call.arg(0))?;
    Ok(vm.string(&formatted.text).into())
}

/// `Intl.DateTimeFormat.prototype.formatToParts` (ECMA-402, sec-Intl.DateTimeFormat.prototype.formatToParts)
fn format_to_parts(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, format) = call.receiver::<DateTimeFormat>(vm, "Intl.DateTimeFormat.prototype.formatToParts")?;
    let formatted = format.format(vm, call.arg(0))?;
    Ok(array(vm, formatted.parts().iter().map(|part| Record::part(vm, part.kind, part.text).finish())))
}

/// `Intl.DateTimeFormat.prototype.formatRange` (ECMA-402, sec-intl.datetimeformat.prototype.formatRange)
fn format_range(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, format) = call.receiver::<DateTimeFormat>(vm, "Intl.DateTimeFormat.prototype.formatRange")?;
    let formatted = format.format_range(vm, call.arg(0), call.arg(1))?;
    Ok(vm.string(&formatted.text).into())
}

/// `Intl.DateTimeFormat.prototype.formatRangeToParts` (ECMA-402, sec-Intl.DateTimeFormat.prototype.formatRangeToParts)
fn format_range_to_parts(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, format) = call.receiver::<DateTimeFormat>(vm, "Intl.DateTimeFormat.prototype.formatRangeToParts")?;
    let formatted = format.format_range(vm, call.arg(0), call.arg(1))?;
    let parts = formatted.parts();
    Ok(array(vm, parts.iter().map(|part| Record::part(vm, part.kind, part.text).text("source", part.source).finish())))
}

/// What can be formatted.
enum Formattable {
    Time(f64),
    #[cfg(feature = "temporal")]
    Temporal(TemporalValue),
}

impl Formattable {
    /// ToDateTimeFormattable (Temporal, sec-todatetimeformattable)
    fn read(vm: &mut Vm, value: Value) -> JsResult<Formattable> {
        #[cfg(feature = "temporal")]
        if let Some(value) = TemporalValue::of(value) {
            return Ok(Formattable::Temporal(value));
        }
        value.to_number(vm).map(Formattable::Time)
    }

    fn has_type_of(&self, other: &Formattable) -> bool {
        match (self, other) {
            (Formattable::Time(_), Formattable::Time(_)) => true,
            #[cfg(feature = "temporal")]
            (Formattable::Temporal(one), Formattable::Temporal(other)) => one.kind == other.kind,
            #[cfg(feature = "temporal")]
            _ => false,
        }
    }
}

impl DateTimeFormat {
    /// PartitionDateTimePattern (ECMA-402, sec-partitiondatetimepattern)
    fn format(&self, vm: &mut Vm, value: Value) -> JsResult<Formatted> {
        let value = if value.is_undefined() { Formattable::Time(now()) } else { Formattable::read(vm, value)? };
        let (formatter, moment) = self.prepare(vm, &value)?;
        Ok(formatter.format(&moment))
    }

    /// PartitionDateTimeRangePattern (ECMA-402, sec-partitiondatetimerangepattern)
    fn format_range(&self, vm: &mut Vm, start: Value, end: Value) -> JsResult<Formatted> {
        if start.is_undefined() || end.is_undefined() {
            return Err(vm.type_error(format!(
                "Invalid {} : undefined",
                if start.is_undefined() { "startDate" } else { "endDate" }
            )));
        }
        let start = Formattable::read(vm, start)?;
        let end = Formattable::read(vm, end)?;
        if !start.has_type_of(&end) {
            return Err(vm.type_error("The start and the end of a range must be of the same type"));
        }
        let (formatter, start) = self.prepare(vm, &start)?;
        let (_, end) = self.prepare(vm, &end)?;
        Ok(formatter.format_range([&start, &end]))
    }

    /// HandleDateTimeValue (Temporal, sec-temporal-handledatetimevalue)
    fn prepare(&self, vm: &Vm, value: &Formattable) -> JsResult<(Shared<Formatter>, Moment)> {
        match *value {
            Formattable::Time(time) if time_clip(time).is_nan() => Err(vm.range_error("Invalid time value")),
            Formattable::Time(time) => Ok((self.formatter.clone(), Moment::new(time as i64, self.configuration.zone))),
            #[cfg(feature = "temporal")]
            Formattable::Temporal(TemporalValue { kind: Type::ZonedDateTime, .. }) => {
                Err(vm.type_error("Intl.DateTimeFormat does not take a Temporal.ZonedDateTime: use its toLocaleString"))
            }
            #[cfg(feature = "temporal")]
            Formattable::Temporal(ref value) => value.prepare(vm, &self.configuration),
        }
    }
}
