//! `Intl.RelativeTimeFormat` (ECMA-402, relativetimeformat-objects)

use super::cache::{Cache, Shared};
use super::negotiation::{RequestedLocales, ResolvedLocale, SUPPORTED_LOCALES_OF};
use super::number_format::output::{self, require_data};
use super::number_format::resolve_locale;
use super::options::Options;
use super::record::Record;
use crate::runtime::prelude::*;
use crate::text::intl::Named;
use crate::text::intl::number::relative_time::{Numeric, RelativeTimeFormatter, RelativeTimeSettings, TimeUnit};
use crate::text::intl::number::{Text, Width};

const SERVICE: &str = "Intl.RelativeTimeFormat";

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("RelativeTimeFormat", 0, construct, &PROTOTYPE).with(&[SUPPORTED_LOCALES_OF]);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("resolvedOptions", 0, resolved_options),
    Member::method("format", 2, format),
    Member::method("formatToParts", 2, format_to_parts),
    Member::tag(SERVICE),
]);

static FORMATTERS: Cache<RelativeTimeSettings, RelativeTimeFormatter> = Cache::new();

struct RelativeTimeFormat {
    locale: ResolvedLocale,
    formatter: Shared<RelativeTimeFormatter>,
}
trace_fields!(RelativeTimeFormat { locale, formatter });
impl Payload for RelativeTimeFormat {}

/// `Intl.RelativeTimeFormat` (ECMA-402, sec-Intl.RelativeTimeFormat)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, SERVICE)?.prototype_for_instance(vm, &PROTOTYPE)?;
    let requested = RequestedLocales::read(vm, call.arg(0))?;
    let options = Options::coerce(vm, call.arg(1), SERVICE)?;
    let (locale, numbering_system) = resolve_locale(vm, &requested, options)?;
    let style = options.choice(vm, "style")?.unwrap_or(Width::Long);
    let numeric = options.choice(vm, "numeric")?.unwrap_or(Numeric::Always);
    let settings = RelativeTimeSettings { style, numeric, locale: locale.data(), numbering_system };
    let formatter =
        FORMATTERS.get(vm, &settings, || require_data(vm, RelativeTimeFormatter::new(settings), SERVICE))?;
    Ok(Object::with_payload(vm, Some(prototype), RelativeTimeFormat { locale, formatter }).into())
}

/// SingularRelativeTimeUnit (ECMA-402, sec-singularrelativetimeunit)
fn singular_unit(name: Chars) -> Option<TimeUnit> {
    let singular = name.slice(0..name.len() - usize::from(name.ends_with(Chars::Latin1(b"s"))));
    TimeUnit::NAMES.iter().find(|(_, known)| singular.eq_str(known)).map(|&(unit, _)| unit)
}

/// PartitionRelativeTimePattern (ECMA-402, sec-PartitionRelativeTimePattern), for the arguments of a method.
fn partition(vm: &mut Vm, call: Call, method: &str) -> JsResult<Text> {
    let (_, slots) = call.receiver::<RelativeTimeFormat>(vm, method)?;
    let value = call.arg(0).to_number(vm)?;
    let name = call.arg(1).to_string(vm)?;
    if !value.is_finite() {
        return Err(vm.range_error(format!("{method} needs a finite number, not {}", Value::from(value).describe(vm))));
    }
    let Some(unit) = singular_unit(name.chars(vm)) else {
        return Err(vm.range_error(format!("Invalid unit for {method}: {}", Value::from(name).describe(vm))));
    };
    Ok(slots.formatter.format(value, unit))
}

/// `Intl.RelativeTimeFormat.prototype.format` (ECMA-402, sec-Intl.RelativeTimeFormat.prototype.format)
fn format(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let text = partition(vm, call, "Intl.RelativeTimeFormat.prototype.format")?;
    output::to_string(vm, &text)
}

/// `Intl.RelativeTimeFormat.prototype.formatToParts` (ECMA-402, sec-Intl.RelativeTimeFormat.prototype.formatToParts)
fn format_to_parts(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let text = partition(vm, call, "Intl.RelativeTimeFormat.prototype.formatToParts")?;
    output::parts(vm, text)
}

/// `Intl.RelativeTimeFormat.prototype.resolvedOptions` (ECMA-402, sec-intl.relativetimeformat.prototype.resolvedoptions)
fn resolved_options(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, slots) = call.receiver::<RelativeTimeFormat>(vm, "Intl.RelativeTimeFormat.prototype.resolvedOptions")?;
    let settings = slots.formatter.settings;
    Ok(Record::new(vm)
        .text("locale", slots.locale.tag().as_str())
        .choice("style", settings.style)
        .choice("numeric", settings.numeric)
        .text("numberingSystem", settings.numbering_system.name())
        .finish())
}
