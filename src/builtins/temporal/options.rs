//! The options of Temporal's methods. Each is converted as it is read, and `temporal_rs` checks how they combine.

use std::str::FromStr;

use temporal_rs::options::{
    DifferenceSettings, Disambiguation, DisplayCalendar, OffsetDisambiguation, Overflow, RoundingIncrement,
    RoundingOptions, ToStringRoundingOptions,
};
use temporal_rs::parsers::Precision;

use super::convert::to_integer;
use crate::runtime::prelude::*;

/// Longer than the name of any choice.
const LONGEST_CHOICE: usize = 32;

#[derive(Clone, Copy)]
pub enum Options {
    Absent,
    Object(Object),
    /// A string in place of the object, which is the value of the option with this name.
    Shorthand(&'static str, JsStr),
}

/// The options that turn a wall-clock time in a zone into an instant.
pub struct ZonedOptions {
    pub disambiguation: Disambiguation,
    pub offset: OffsetDisambiguation,
    pub overflow: Overflow,
}

impl ZonedOptions {
    pub const DEFAULT: ZonedOptions = ZonedOptions {
        disambiguation: Disambiguation::Compatible,
        offset: OffsetDisambiguation::Reject,
        overflow: Overflow::Constrain,
    };
}

/// The option `overflow`, where it is the only one.
pub fn overflow(vm: &mut Vm, options: Value) -> JsResult<Overflow> {
    Options::new(vm, options)?.overflow(vm)
}

impl Options {
    /// `GetOptionsObject` (ECMA-262, sec-getoptionsobject)
    pub fn new(vm: &Vm, options: Value) -> JsResult<Options> {
        match options.as_object() {
            Some(object) => Ok(Options::Object(object)),
            None if options.is_undefined() => Ok(Options::Absent),
            None => Err(vm.type_error(format!("The options must be an object, not {}", options.describe(vm)))),
        }
    }

    /// The argument of `round` and the like: options, or the value of the one that is called `name`.
    pub fn required(vm: &Vm, options: Value, name: &'static str) -> JsResult<Options> {
        if options.is_undefined() {
            return Err(vm.type_error(format!("An argument is required: a {name}, or an object of options")));
        }
        options.as_string().map_or_else(|| Options::new(vm, options), |text| Ok(Options::Shorthand(name, text)))
    }

    pub fn value(self, vm: &mut Vm, name: &'static str) -> JsResult<Option<Value>> {
        Ok(match self {
            Options::Absent => None,
            Options::Object(object) => object.get(vm, name)?.defined(),
            Options::Shorthand(only, text) => (only == name).then(|| text.into()),
        })
    }

    /// `GetOption` (ECMA-262, sec-getoption), for the name of one of the variants of `T`.
    pub fn choice<T: FromStr>(self, vm: &mut Vm, name: &'static str) -> JsResult<Option<T>> {
        let Some(value) = self.value(vm, name)? else { return Ok(None) };
        let text = value.to_string(vm)?;
        let choice = if text.len() <= LONGEST_CHOICE { text.to_rust(vm).parse().ok() } else { None };
        choice.map(Some).ok_or_else(|| out_of_range(vm, name, text.into()))
    }

    pub fn required_choice<T: FromStr>(self, vm: &mut Vm, name: &'static str) -> JsResult<T> {
        self.choice(vm, name)?.ok_or_else(|| vm.range_error(format!("The option {name} is required")))
    }

    /// `GetTemporalOverflowOption` (ECMA-262, sec-temporal-gettemporaloverflowoption)
    fn overflow(self, vm: &mut Vm) -> JsResult<Overflow> {
        Ok(self.choice(vm, "overflow")?.unwrap_or_default())
    }

    /// `GetTemporalDisambiguationOption` (ECMA-262, sec-temporal-gettemporaldisambiguationoption)
    pub fn disambiguation(self, vm: &mut Vm) -> JsResult<Disambiguation> {
        Ok(self.choice(vm, "disambiguation")?.unwrap_or_default())
    }

    pub fn zoned(self, vm: &mut Vm, default_offset: OffsetDisambiguation) -> JsResult<ZonedOptions> {
        Ok(ZonedOptions {
            disambiguation: self.disambiguation(vm)?,
            offset: self.choice(vm, "offset")?.unwrap_or(default_offset),
            overflow: self.overflow(vm)?,
        })
    }

    /// `GetTemporalShowCalendarNameOption` (ECMA-262, sec-temporal-gettemporalshowcalendarnameoption)
    pub fn calendar_name(self, vm: &mut Vm) -> JsResult<DisplayCalendar> {
        Ok(self.choice(vm, "calendarName")?.unwrap_or_default())
    }

    /// `GetRoundingIncrementOption` (ECMA-262, sec-temporal-getroundingincrementoption)
    fn rounding_increment(self, vm: &mut Vm) -> JsResult<Option<RoundingIncrement>> {
        let name = "roundingIncrement";
        let Some(value) = self.value(vm, name)? else { return Ok(None) };
        let increment = to_integer(vm, value, name)?;
        RoundingIncrement::try_from(increment).map(Some).map_err(|_| out_of_range(vm, name, increment.into()))
    }

    /// The options of `round`, but for `largestUnit`.
    pub fn rounding(self, vm: &mut Vm) -> JsResult<RoundingOptions> {
        let mut rounding = RoundingOptions::default();
        rounding.increment = self.rounding_increment(vm)?;
        rounding.rounding_mode = self.choice(vm, "roundingMode")?;
        rounding.smallest_unit = self.choice(vm, "smallestUnit")?;
        Ok(rounding)
    }

    /// `GetDifferenceSettings` (ECMA-262, sec-temporal-getdifferencesettings)
    pub fn difference(self, vm: &mut Vm) -> JsResult<DifferenceSettings> {
        let mut settings = DifferenceSettings::default();
        settings.largest_unit = self.choice(vm, "largestUnit")?;
        let rounding = self.rounding(vm)?;
        settings.increment = rounding.increment;
        settings.rounding_mode = rounding.rounding_mode;
        settings.smallest_unit = rounding.smallest_unit;
        Ok(settings)
    }

    /// `GetTemporalFractionalSecondDigitsOption` (ECMA-262, sec-temporal-gettemporalfractionalseconddigitsoption)
    pub fn fractional_second_digits(self, vm: &mut Vm) -> JsResult<Precision> {
        let name = "fractionalSecondDigits";
        let Some(value) = self.value(vm, name)? else { return Ok(Precision::Auto) };
        match value.as_number() {
            Some(digits) if (0.0..10.0).contains(&digits) => Ok(Precision::Digit(digits as u8)),
            None if value.to_string(vm)?.chars(vm).eq_str("auto") => Ok(Precision::Auto),
            _ => Err(out_of_range(vm, name, value)),
        }
    }

    /// How `toString` rounds a time, once its digits have been read.
    pub fn time_format_with(self, vm: &mut Vm, precision: Precision) -> JsResult<ToStringRoundingOptions> {
        let rounding_mode = self.choice(vm, "roundingMode")?;
        let smallest_unit = self.choice(vm, "smallestUnit")?;
        Ok(ToStringRoundingOptions { precision, smallest_unit, rounding_mode })
    }

    pub fn time_format(self, vm: &mut Vm) -> JsResult<ToStringRoundingOptions> {
        let precision = self.fractional_second_digits(vm)?;
        self.time_format_with(vm, precision)
    }
}

#[cold]
fn out_of_range(vm: &Vm, name: &str, value: Value) -> Thrown {
    vm.range_error(format!("Value {} out of range for the option {name}", value.describe(vm)))
}
