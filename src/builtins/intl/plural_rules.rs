//! `Intl.PluralRules` (ECMA-402, pluralrules-objects)

use super::cache::{Cache, Shared};
use super::negotiation::{RequestedLocales, SUPPORTED_LOCALES_OF};
use super::number_format::output::require_data;
use super::number_format::{digits, range_ends, to_mathematical_value};
use super::options::Options;
use super::record::{Record, string_array};
use crate::runtime::prelude::*;
use crate::text::intl::number::{CompactDisplay, DigitRange, Notation, PluralSelector, PluralSettings, PluralType};

const SERVICE: &str = "Intl.PluralRules";

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("PluralRules", 0, construct, &PROTOTYPE).with(&[SUPPORTED_LOCALES_OF]);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("resolvedOptions", 0, resolved_options),
    Member::method("select", 1, select),
    Member::method("selectRange", 2, select_range),
    Member::tag(SERVICE),
]);

static SELECTORS: Cache<PluralSettings, PluralSelector> = Cache::new();

struct PluralRules(Shared<PluralSelector>);
trace_fields!(PluralRules { 0 });
impl Payload for PluralRules {}

/// `Intl.PluralRules` (ECMA-402, sec-intl.pluralrules)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, SERVICE)?.prototype_for_instance(vm, &PROTOTYPE)?;
    let requested = RequestedLocales::read(vm, call.arg(0))?;
    let options = Options::coerce(vm, call.arg(1), SERVICE)?;
    options.locale_matcher(vm)?;
    let locale = requested.resolve(vm).data();
    let kind = options.choice(vm, "type")?.unwrap_or(PluralType::Cardinal);
    let notation = options.choice(vm, "notation")?.unwrap_or(Notation::Standard);
    let compact_display = options.choice(vm, "compactDisplay")?.unwrap_or(CompactDisplay::Short);
    let digits = digits::read(vm, options, DigitRange::PLAIN_FRACTION, notation)?;
    let settings = PluralSettings { kind, notation, compact_display, digits, locale };
    let selector = SELECTORS.get(vm, &settings, || require_data(vm, PluralSelector::new(settings), SERVICE))?;
    Ok(Object::with_payload(vm, Some(prototype), PluralRules(selector)).into())
}

/// `Intl.PluralRules.prototype.select` (ECMA-402, sec-intl.pluralrules.prototype.select)
fn select(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, rules) = call.receiver::<PluralRules>(vm, "Intl.PluralRules.prototype.select")?;
    let n = to_mathematical_value(vm, call.arg(0))?;
    Ok(vm.string(rules.0.select(n)).into())
}

/// `Intl.PluralRules.prototype.selectRange` (ECMA-402, sec-intl.pluralrules.prototype.selectrange)
fn select_range(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let method = "Intl.PluralRules.prototype.selectRange";
    let (_, rules) = call.receiver::<PluralRules>(vm, method)?;
    let [start, end] = range_ends(vm, call, method)?;
    Ok(vm.string(rules.0.select_range(start, end)).into())
}

/// `Intl.PluralRules.prototype.resolvedOptions` (ECMA-402, sec-intl.pluralrules.prototype.resolvedoptions)
fn resolved_options(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, rules) = call.receiver::<PluralRules>(vm, "Intl.PluralRules.prototype.resolvedOptions")?;
    let settings = rules.0.settings;
    let record = Record::new(vm)
        .text("locale", settings.locale.name())
        .choice("type", settings.kind)
        .choice("notation", settings.notation)
        .optional_choice(
            "compactDisplay",
            (settings.notation == Notation::Compact).then_some(settings.compact_display),
        );
    let record = digits::report_counts(record, &settings.digits);
    let record = record.value("pluralCategories", string_array(vm, rules.0.categories()));
    Ok(digits::report_rounding(record, &settings.digits).finish())
}
