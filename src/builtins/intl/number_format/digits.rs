//! Reads and reports the digit options, which `Intl.NumberFormat` and `Intl.PluralRules` share.

use crate::builtins::intl::options::Options;
use crate::builtins::intl::record::Record;
use crate::runtime::prelude::*;
use crate::text::intl::number::{
    DigitOptions, DigitRange, Notation, Precision, RoundingMode, RoundingPriority, TrailingZeroDisplay,
};

const FRACTION_NAMES: [&str; 2] = ["minimumFractionDigits", "maximumFractionDigits"];
const SIGNIFICANT_NAMES: [&str; 2] = ["minimumSignificantDigits", "maximumSignificantDigits"];

/// What compact notation does when it is given no counts: it rounds to an integer, but keeps two digits.
const COMPACT_PRECISION: Precision = Precision::Either {
    priority: RoundingPriority::MorePrecision,
    fraction: DigitRange { minimum: 0, maximum: 0 },
    significant: DigitRange { minimum: 1, maximum: 2 },
};

/// A minimum and a maximum that have been read, and are converted only if they prove to be needed.
#[derive(Clone, Copy)]
struct Bounds {
    minimum: Option<Value>,
    maximum: Option<Value>,
}

impl Bounds {
    fn read(vm: &mut Vm, options: Options, [minimum, maximum]: [&'static str; 2]) -> JsResult<Bounds> {
        Ok(Bounds { minimum: options.value(vm, minimum)?, maximum: options.value(vm, maximum)? })
    }

    fn is_given(self) -> bool {
        self.minimum.is_some() || self.maximum.is_some()
    }

    fn to_significant(self, vm: &mut Vm, options: Options) -> JsResult<DigitRange> {
        let [minimum_name, maximum_name] = SIGNIFICANT_NAMES;
        let minimum = options.default_number(vm, minimum_name, self.minimum, 1..=21)?.unwrap_or(1);
        let maximum = options.default_number(vm, maximum_name, self.maximum, minimum..=21)?.unwrap_or(21);
        Ok(DigitRange { minimum, maximum })
    }

    fn to_fraction(self, vm: &mut Vm, options: Options, default: DigitRange) -> JsResult<DigitRange> {
        let [minimum_name, maximum_name] = FRACTION_NAMES;
        let minimum = options.default_number(vm, minimum_name, self.minimum, 0..=100)?;
        let maximum = options.default_number(vm, maximum_name, self.maximum, 0..=100)?;
        let minimum = minimum.unwrap_or(default.minimum.min(maximum.unwrap_or(default.maximum)));
        let maximum = maximum.unwrap_or(default.maximum.max(minimum));
        if minimum > maximum {
            return Err(vm.range_error(format!("{minimum_name} is {minimum}, which is more than {maximum_name}")));
        }
        Ok(DigitRange { minimum, maximum })
    }
}

/// SetNumberFormatDigitOptions (ECMA-402, sec-setnumberformatdigitoptions)
pub fn read(vm: &mut Vm, options: Options, mut default: DigitRange, notation: Notation) -> JsResult<DigitOptions> {
    let minimum_integer_digits = options.number(vm, "minimumIntegerDigits", 1..=21)?.unwrap_or(1);
    let fraction = Bounds::read(vm, options, FRACTION_NAMES)?;
    let significant = Bounds::read(vm, options, SIGNIFICANT_NAMES)?;
    let increment = options.number(vm, "roundingIncrement", 1..=5000)?.unwrap_or(1);
    if !DigitOptions::INCREMENTS.contains(&increment) {
        return Err(options.out_of_range(vm, "roundingIncrement", count(increment)));
    }
    let mode = options.choice(vm, "roundingMode")?.unwrap_or(RoundingMode::HalfExpand);
    let priority = options.choice(vm, "roundingPriority")?.unwrap_or(RoundingPriority::Auto);
    let trailing_zeros = options.choice(vm, "trailingZeroDisplay")?.unwrap_or(TrailingZeroDisplay::Auto);
    if increment != 1 {
        default.maximum = default.minimum;
    }

    let precision = if priority != RoundingPriority::Auto {
        let significant = significant.to_significant(vm, options)?;
        let fraction = fraction.to_fraction(vm, options, default)?;
        Precision::Either { priority, fraction, significant }
    } else if significant.is_given() {
        Precision::Significant(significant.to_significant(vm, options)?)
    } else if fraction.is_given() || notation != Notation::Compact {
        Precision::Fraction(fraction.to_fraction(vm, options, default)?)
    } else {
        COMPACT_PRECISION
    };

    if increment != 1 {
        let Precision::Fraction(range) = precision else {
            return Err(vm.type_error("roundingIncrement can be used only when rounding to fraction digits"));
        };
        if range.minimum != range.maximum {
            return Err(vm.range_error("roundingIncrement needs maximumFractionDigits to equal minimumFractionDigits"));
        }
    }
    Ok(DigitOptions { minimum_integer_digits, precision, increment, mode, trailing_zeros })
}

fn count(count: u16) -> Value {
    Value::int(count.into())
}

/// Adds the resolved options from `minimumIntegerDigits` to `maximumSignificantDigits`.
pub fn report_counts<'vm>(record: Record<'vm>, digits: &DigitOptions) -> Record<'vm> {
    let report = |record: Record<'vm>, [minimum, maximum]: [&'static str; 2], range: DigitRange| {
        record.value(minimum, count(range.minimum)).value(maximum, count(range.maximum))
    };
    let record = record.value("minimumIntegerDigits", count(digits.minimum_integer_digits));
    match digits.precision {
        Precision::Fraction(range) => report(record, FRACTION_NAMES, range),
        Precision::Significant(range) => report(record, SIGNIFICANT_NAMES, range),
        Precision::Either { fraction, significant, .. } => {
            let record = report(record, FRACTION_NAMES, fraction);
            report(record, SIGNIFICANT_NAMES, significant)
        }
    }
}

/// Adds the resolved options from `roundingIncrement` to `trailingZeroDisplay`.
pub fn report_rounding<'vm>(record: Record<'vm>, digits: &DigitOptions) -> Record<'vm> {
    let priority = match digits.precision {
        Precision::Either { priority, .. } => priority,
        _ => RoundingPriority::Auto,
    };
    record
        .value("roundingIncrement", count(digits.increment))
        .choice("roundingMode", digits.mode)
        .choice("roundingPriority", priority)
        .choice("trailingZeroDisplay", digits.trailing_zeros)
}
