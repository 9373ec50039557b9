//! `Intl.NumberFormat` (ECMA-402, numberformat-objects)

pub(super) mod digits;
mod initialize;
pub(super) mod output;

use self::initialize::initialize;
pub(super) use self::initialize::resolve_locale;
use self::output::{parts_with_source, to_string};
use super::cache::Shared;
use super::instance::{self, BoundFunction};
use super::negotiation::{ResolvedLocale, SUPPORTED_LOCALES_OF};
use super::record::Record;
use crate::runtime::convert::Hint;
use crate::runtime::prelude::*;
use crate::text::intl::number::{Formatter, MathematicalValue, Notation, Style, Text, UseGrouping};

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("NumberFormat", 0, construct, &PROTOTYPE).with(&[SUPPORTED_LOCALES_OF]);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("resolvedOptions", 0, resolved_options),
    Member::method("formatToParts", 1, format_to_parts),
    Member::getter("format", get_format),
    Member::method("formatRange", 2, format_range),
    Member::method("formatRangeToParts", 2, format_range_to_parts),
    Member::tag("Intl.NumberFormat"),
]);

struct NumberFormat {
    locale: ResolvedLocale,
    formatter: Shared<Formatter>,
    bound_format: BoundFunction,
}
trace_fields!(NumberFormat { locale, formatter, bound_format });
impl Payload for NumberFormat {}

/// `Intl.NumberFormat` (ECMA-402, sec-intl.numberformat)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = instance::prototype_for_call(vm, call, &PROTOTYPE)?;
    let slots = initialize(vm, call.arg(0), call.arg(1))?;
    let number_format = Object::with_payload(vm, Some(prototype), slots);
    instance::chain(vm, call, &CONSTRUCTOR, number_format)
}

/// The `toLocaleString` of a Number or a BigInt (ECMA-402, sup-number.prototype.tolocalestring).
pub fn to_locale_string(vm: &mut Vm, x: MathematicalValue, locales: Value, options: Value) -> JsResult<Value> {
    let number_format = initialize(vm, locales, options)?;
    to_string(vm, &number_format.formatter.format(x))
}

/// ToIntlMathematicalValue (ECMA-402, sec-tointlmathematicalvalue)
pub fn to_mathematical_value(vm: &mut Vm, value: Value) -> JsResult<MathematicalValue> {
    let primitive = value.to_primitive(vm, Hint::Number)?;
    if let Some(integer) = primitive.as_bigint() {
        let text = integer.to_text(vm, 10)?.to_rust(vm);
        // Each digit, and each separator, is kept with its kind until the text is put together.
        vm.reserve(64 * text.len())?;
        return Ok(MathematicalValue::of_integer(text.starts_with('-'), text.trim_start_matches('-')));
    }
    if let Some(text) = primitive.as_string() {
        return Ok(MathematicalValue::parse(text.chars(vm)));
    }
    Ok(primitive.to_number(vm)?.into())
}

/// The two arguments of `formatRange` or `selectRange`.
pub(super) fn range_ends(vm: &mut Vm, call: Call, method: &str) -> JsResult<[MathematicalValue; 2]> {
    if call.arg(0).is_undefined() || call.arg(1).is_undefined() {
        return Err(vm.type_error(format!("{method} needs both a start and an end")));
    }
    let start = to_mathematical_value(vm, call.arg(0))?;
    let end = to_mathematical_value(vm, call.arg(1))?;
    if start.is_nan() || end.is_nan() {
        return Err(vm.range_error(format!("{method} was given a range that starts or ends with NaN")));
    }
    Ok([start, end])
}

/// `get Intl.NumberFormat.prototype.format` (ECMA-402, sec-intl.numberformat.prototype.format)
fn get_format(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let method = "Intl.NumberFormat.prototype.format";
    let (object, slots) = instance::unwrap::<NumberFormat>(vm, call, &CONSTRUCTOR, method)?;
    Ok(slots.bound_format.get(vm, object, 1, format))
}

/// A number format function (ECMA-402, sec-number-format-functions)
fn format(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let slots = BoundFunction::owner::<NumberFormat>(vm, call)?;
    let x = to_mathematical_value(vm, call.arg(0))?;
    to_string(vm, &slots.formatter.format(x))
}

/// `Intl.NumberFormat.prototype.formatToParts` (ECMA-402, sec-intl.numberformat.prototype.formattoparts)
fn format_to_parts(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, slots) = call.receiver::<NumberFormat>(vm, "Intl.NumberFormat.prototype.formatToParts")?;
    let x = to_mathematical_value(vm, call.arg(0))?;
    output::parts(vm, slots.formatter.format(x))
}

/// PartitionNumberRangePattern (ECMA-402, sec-partitionnumberrangepattern), for the arguments of a method.
fn partition_range(vm: &mut Vm, call: Call, method: &str) -> JsResult<Text> {
    let (_, slots) = call.receiver::<NumberFormat>(vm, method)?;
    let [start, end] = range_ends(vm, call, method)?;
    Ok(slots.formatter.format_range(start, end))
}

/// `Intl.NumberFormat.prototype.formatRange` (ECMA-402, sec-intl.numberformat.prototype.formatrange)
fn format_range(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let text = partition_range(vm, call, "Intl.NumberFormat.prototype.formatRange")?;
    to_string(vm, &text)
}

/// `Intl.NumberFormat.prototype.formatRangeToParts` (ECMA-402, sec-intl.numberformat.prototype.formatrangetoparts)
fn format_range_to_parts(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let text = partition_range(vm, call, "Intl.NumberFormat.prototype.formatRangeToParts")?;
    parts_with_source(vm, text)
}

/// `Intl.NumberFormat.prototype.resolvedOptions` (ECMA-402, sec-intl.numberformat.prototype.resolvedoptions)
fn resolved_options(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let method = "Intl.NumberFormat.prototype.resolvedOptions";
    let (_, slots) = instance::unwrap::<NumberFormat>(vm, call, &CONSTRUCTOR, method)?;
    let settings = slots.formatter.settings;
    let record = Record::new(vm)
        .text("locale", slots.locale.tag().as_str())
        .text("numberingSystem", settings.numbering_system.name());
    let record = match settings.style {
        Style::Decimal => record.text("style", "decimal"),
        Style::Percent => record.text("style", "percent"),
        Style::Currency(currency, display, sign) => record
            .text("style", "currency")
            .text("currency", currency.code())
            .choice("currencyDisplay", display)
            .choice("currencySign", sign),
        Style::Unit(unit, display) => {
            record.text("style", "unit").text("unit", unit.to_string().as_str()).choice("unitDisplay", display)
        }
    };
    let record = digits::report_counts(record, &settings.digits);
    let record = match settings.grouping {
        UseGrouping::Never => record.value("useGrouping", false),
        grouping => record.choice("useGrouping", grouping),
    };
    let record = record
        .choice("notation", settings.notation)
        .optional_choice("compactDisplay", (settings.notation == Notation::Compact).then_some(settings.compact_display))
        .choice("signDisplay", settings.sign_display);
    Ok(digits::report_rounding(record, &settings.digits).finish())
}
