//! `Intl.DurationFormat` (ECMA-402, durationformat-objects)

use super::cache::{Cache, Shared};
use super::negotiation::{RequestedLocales, ResolvedLocale, SUPPORTED_LOCALES_OF};
use super::number_format::output::{self, require_data};
use super::number_format::resolve_locale;
use super::options::Options;
use super::record::Record;
#[cfg(feature = "temporal")]
use crate::builtins::temporal::to_amounts;
use crate::runtime::prelude::*;
use crate::text::intl::number::duration::{
    BaseStyle, Display, Duration, DurationFormatter, DurationSettings, HOURS, MINUTES, SECONDS, UNIT_COUNT,
    UnitOptions, UnitStyle,
};
use crate::text::intl::number::{Text, Width};

const SERVICE: &str = "Intl.DurationFormat";

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("DurationFormat", 0, construct, &PROTOTYPE).with(&[SUPPORTED_LOCALES_OF]);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("resolvedOptions", 0, resolved_options),
    Member::method("format", 1, format),
    Member::method("formatToParts", 1, format_to_parts),
    Member::tag(SERVICE),
]);

static FORMATTERS: Cache<DurationSettings, DurationFormatter> = Cache::new();

/// For each unit, the name of its field and of its style option, and then the name of its display option.
const NAMES: [(&str, &str); UNIT_COUNT] = [
    ("years", "yearsDisplay"),
    ("months", "monthsDisplay"),
    ("weeks", "weeksDisplay"),
    ("days", "daysDisplay"),
    ("hours", "hoursDisplay"),
    ("minutes", "minutesDisplay"),
    ("seconds", "secondsDisplay"),
    ("milliseconds", "millisecondsDisplay"),
    ("microseconds", "microsecondsDisplay"),
    ("nanoseconds", "nanosecondsDisplay"),
];

struct DurationFormat {
    locale: ResolvedLocale,
    formatter: Shared<DurationFormatter>,
}
trace_fields!(DurationFormat { locale, formatter });
impl Payload for DurationFormat {}

/// `Intl.DurationFormat` (ECMA-402, sec-Intl.DurationFormat)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, SERVICE)?.prototype_for_instance(vm, &PROTOTYPE)?;
    let slots = initialize(vm, call.arg(0), call.arg(1))?;
    Ok(Object::with_payload(vm, Some(prototype), slots).into())
}

fn initialize(vm: &mut Vm, locales: Value, options: Value) -> JsResult<DurationFormat> {
    let requested = RequestedLocales::read(vm, locales)?;
    let options = Options::from_object(vm, options, SERVICE)?;
    let (locale, numbering_system) = resolve_locale(vm, &requested, options)?;
    let style = options.choice(vm, "style")?.unwrap_or(BaseStyle::Named(Width::Short));
    let mut units = [UnitOptions { style: UnitStyle::Numeric, display: Display::Auto }; UNIT_COUNT];
    let mut previous = None;
    for (unit, slot) in units.iter_mut().enumerate() {
        *slot = read_unit_options(vm, options, unit, style, previous)?;
        previous = Some(slot.style);
    }
    let fractional_digits = options.number(vm, "fractionalDigits", 0..=9)?;
    let settings = DurationSettings { style, units, fractional_digits, locale: locale.data(), numbering_system };
    let formatter = FORMATTERS.get(vm, &settings, || require_data(vm, DurationFormatter::new(settings), SERVICE))?;
    Ok(DurationFormat { locale, formatter })
}

/// GetDurationUnitOptions (ECMA-402, sec-getdurationunitoptions)
fn read_unit_options(
    vm: &mut Vm,
    options: Options,
    unit: usize,
    base: BaseStyle,
    previous: Option<UnitStyle>,
) -> JsResult<UnitOptions> {
    let (name, display_name) = NAMES[unit];
    let is_on_clock = (HOURS..=SECONDS).contains(&unit);
    let follows_numeric = previous.is_some_and(UnitStyle::is_numeric);
    let given = options.choice_where(vm, name, |style| match style {
        UnitStyle::Named(_) => true,
        UnitStyle::Numeric => unit >= HOURS,
        UnitStyle::TwoDigit => is_on_clock,
    })?;
    let mut style = given.unwrap_or(match base {
        BaseStyle::Digital if unit < HOURS => UnitStyle::Named(Width::Short),
        BaseStyle::Named(width) if !follows_numeric => UnitStyle::Named(width),
        _ => UnitStyle::Numeric,
    });
    let is_fractional = style.is_numeric() && unit > SECONDS;
    let is_shown_by_default = !is_fractional && (given.is_some() || style.is_numeric());
    let default_display = if is_shown_by_default { Display::Always } else { Display::Auto };
    let display = options.choice(vm, display_name)?.unwrap_or(default_display);
    if is_fractional && display == Display::Always {
        return Err(vm.range_error(format!("{display_name} cannot be \"always\" when {name} are shown as a fraction")));
    }
    if follows_numeric && !style.is_numeric() {
        return Err(vm.range_error(format!("The style of {name} must be numeric, since that of a larger unit is")));
    }
    if follows_numeric && matches!(unit, MINUTES | SECONDS) {
        style = UnitStyle::TwoDigit;
    }
    Ok(UnitOptions { style, display })
}

/// ToDurationRecord (ECMA-402, sec-todurationrecord)
fn to_duration_record(vm: &mut Vm, input: Value) -> JsResult<Duration> {
    let fields = to_amounts(vm, input)?;
    Duration::new(fields).ok_or_else(|| vm.range_error("The duration is too long, or its fields differ in sign"))
}

/// Without `Temporal`, a duration can only be an object with fields.
#[cfg(not(feature = "temporal"))]
fn to_amounts(vm: &mut Vm, input: Value) -> JsResult<[f64; UNIT_COUNT]> {
    let Some(object) = input.as_object() else {
        let message = format!("A duration must be an object, not {}", input.describe(vm));
        return Err(if input.is_string() { vm.range_error(message) } else { vm.type_error(message) });
    };
    let mut alphabetical: [usize; UNIT_COUNT] = std::array::from_fn(|unit| unit);
    alphabetical.sort_unstable_by_key(|&unit| NAMES[unit].0);
    let mut fields = [None; UNIT_COUNT];
    for unit in alphabetical {
        let (name, _) = NAMES[unit];
        let Some(value) = object.get(vm, name)?.defined() else { continue };
        let number = value.to_number(vm)?;
        if !crate::builtins::number::is_integral(number) {
            return Err(vm.range_error(format!("The {name} of a duration must be an integer")));
        }
        fields[unit] = Some(number);
    }
    if fields.iter().all(Option::is_none) {
        return Err(vm.type_error("A duration must have at least one field, such as hours"));
    }
    Ok(fields.map(Option::unwrap_or_default))
}

/// PartitionDurationFormatPattern (ECMA-402, sec-partitiondurationformatpattern)
fn partition(vm: &mut Vm, slots: &DurationFormat, input: Value) -> JsResult<Text> {
    let duration = to_duration_record(vm, input)?;
    require_data(vm, slots.formatter.format(&duration), SERVICE)
}

/// `Intl.DurationFormat.prototype.format` (ECMA-402, sec-Intl.DurationFormat.prototype.format)
fn format(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, slots) = call.receiver::<DurationFormat>(vm, "Intl.DurationFormat.prototype.format")?;
    let text = partition(vm, &slots, call.arg(0))?;
    output::to_string(vm, &text)
}

/// `Intl.DurationFormat.prototype.formatToParts` (ECMA-402, sec-Intl.DurationFormat.prototype.formatToParts)
fn format_to_parts(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, slots) = call.receiver::<DurationFormat>(vm, "Intl.DurationFormat.prototype.formatToParts")?;
    let text = partition(vm, &slots, call.arg(0))?;
    output::parts(vm, text)
}

/// `Temporal.Duration.prototype.toLocaleString` (ECMA-402, sup-temporal.duration.prototype.tolocalestring)
#[cfg(feature = "temporal")]
pub fn to_locale_string(vm: &mut Vm, this: Value, locales: Value, options: Value) -> JsResult<Value> {
    let slots = initialize(vm, locales, options)?;
    let text = partition(vm, &slots, this)?;
    output::to_string(vm, &text)
}

/// `Intl.DurationFormat.prototype.resolvedOptions` (ECMA-402, sec-Intl.DurationFormat.prototype.resolvedOptions)
fn resolved_options(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, slots) = call.receiver::<DurationFormat>(vm, "Intl.DurationFormat.prototype.resolvedOptions")?;
    let settings = slots.formatter.settings;
    let mut record = Record::new(vm)
        .text("locale", slots.locale.tag().as_str())
        .text("numberingSystem", settings.numbering_system.name())
        .choice("style", settings.style);
    for ((name, display_name), unit) in NAMES.into_iter().zip(settings.units) {
        record = record.choice(name, unit.style).choice(display_name, unit.display);
    }
    Ok(record.optional("fractionalDigits", settings.fractional_digits.map(i32::from)).finish())
}
