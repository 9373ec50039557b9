//! `Intl.Collator` (ECMA-402, collator-objects), and the comparison of `localeCompare`.

use super::cache::{Cache, Shared};
use super::instance::{BoundFunction, prototype_for_call};
use super::negotiation::{RequestedLocales, ResolvedLocale, SUPPORTED_LOCALES_OF};
use super::number_format::output::require_data;
use super::options::Options;
use super::record::Record;
use crate::runtime::prelude::*;
use crate::text::intl::Named;
use crate::text::intl::collation::{Collator, Sensitivity, Settings, Usage, supported_collation};

const SERVICE: &str = "Intl.Collator";

/// ICU4X keeps a collation element or two for each code unit that it has passed, in buffers that double.
const BYTES_PER_UNIT: usize = 32;

/// Strings up to this length need too little memory to ask for it.
const SHORT: usize = 4096;

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("Collator", 0, construct, &PROTOTYPE).with(&[SUPPORTED_LOCALES_OF]);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("resolvedOptions", 0, resolved_options),
    Member::getter("compare", get_compare),
    Member::tag(SERVICE),
]);

static COLLATORS: Cache<Settings, Collator> = Cache::new();

/// The collator of a `localeCompare` with no locales and no options.
static DEFAULT_COLLATOR: Cache<(), Shared<Collator>> = Cache::new();

struct CollatorSlots {
    choice: Choice,
    bound_compare: BoundFunction,
}
trace_fields!(CollatorSlots { choice, bound_compare });
impl Payload for CollatorSlots {}

/// What the locales and the options come to.
struct Choice {
    locale: ResolvedLocale,
    settings: Settings,
    collator: Shared<Collator>,
}
trace_fields!(Choice { locale, collator });

impl Choice {
    /// The steps of the constructor that read its arguments.
    fn read(vm: &mut Vm, locales: Value, options: Value) -> JsResult<Choice> {
        let requested = RequestedLocales::read(vm, locales)?;
        let options = Options::coerce(vm, options, SERVICE)?;
        let usage = options.choice(vm, "usage")?.unwrap_or(Usage::Sort);
        options.locale_matcher(vm)?;
        let collation = options.keyword(vm, "collation")?;
        let numeric = options.boolean(vm, "numeric")?;
        let case_first = options.choice(vm, "caseFirst")?;
        let mut locale = requested.resolve(vm);
        let data = locale.data();
        let supported = |name: &str| supported_collation(data, name).filter(|_| usage == Usage::Sort);
        let settings = Settings {
            locale: data,
            usage,
            collation: locale.resolve_keyword("co", collation.as_deref(), supported),
            case_first: resolve_flag(&mut locale, "kf", case_first, Named::from_name),
            numeric: resolve_flag(&mut locale, "kn", numeric, parse_boolean).unwrap_or(false),
            sensitivity: options.choice(vm, "sensitivity")?.unwrap_or(Sensitivity::Variant),
            ignore_punctuation: options.boolean(vm, "ignorePunctuation")?,
        };
        let make = || require_data(vm, Collator::new(&settings), SERVICE);
        let collator = COLLATORS.get(vm, &settings, make)?;
        Ok(Choice { locale, settings, collator })
    }
}

/// Resolves a key whose option has been parsed already, and is always supported.
fn resolve_flag<T: Copy + PartialEq>(
    locale: &mut ResolvedLocale,
    key: &'static str,
    option: Option<T>,
    parse: fn(&str) -> Option<T>,
) -> Option<T> {
    let agreeing = |text: &str| parse(text).filter(|&value| option.is_none_or(|option| option == value));
    locale.resolve_keyword(key, None, agreeing).or(option)
}

fn parse_boolean(keyword: &str) -> Option<bool> {
    matches!(keyword, "" | "false").then_some(keyword.is_empty())
}

/// `Intl.Collator` (ECMA-402, sec-intl.collator)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = prototype_for_call(vm, call, &PROTOTYPE)?;
    let choice = Choice::read(vm, call.arg(0), call.arg(1))?;
    Ok(Object::with_payload(vm, Some(prototype), CollatorSlots { choice, bound_compare: BoundFunction::new() }).into())
}

/// `Intl.Collator.prototype.resolvedOptions` (ECMA-402, sec-intl.collator.prototype.resolvedoptions)
fn resolved_options(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, slots) = call.receiver::<CollatorSlots>(vm, "Intl.Collator.prototype.resolvedOptions")?;
    let Choice { locale, settings, collator } = &slots.choice;
    Ok(Record::new(vm)
        .text("locale", locale.tag().as_str())
        .choice("usage", settings.usage)
        .choice("sensitivity", settings.sensitivity)
        .value("ignorePunctuation", collator.ignores_punctuation())
        .text("collation", settings.collation.unwrap_or("default"))
        .value("numeric", settings.numeric)
        .choice("caseFirst", collator.case_first())
        .finish())
}

/// `get Intl.Collator.prototype.compare` (ECMA-402, sec-intl.collator.prototype.compare)
fn get_compare(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (object, slots) = call.receiver::<CollatorSlots>(vm, "Intl.Collator.prototype.compare")?;
    Ok(slots.bound_compare.get(vm, object, 2, bound_compare))
}

/// A Collator Compare Function (ECMA-402, sec-collator-compare-functions)
fn bound_compare(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let slots = BoundFunction::owner::<CollatorSlots>(vm, call)?;
    let left = call.arg(0).to_string(vm)?;
    let right = call.arg(1).to_string(vm)?;
    compare_strings(vm, &slots.choice.collator, left, right)
}

/// `CompareStrings` (ECMA-402, sec-collator-comparestrings)
fn compare_strings(vm: &mut Vm, collator: &Collator, left: JsStr, right: JsStr) -> JsResult<Value> {
    if vm.specialises()
        && let Some(order) = collator.compare_quickly(left.chars(vm), right.chars(vm))
    {
        return Ok(Value::int(order as i32));
    }
    let length = left.len() + right.len();
    if length > SHORT {
        vm.reserve(BYTES_PER_UNIT * length)?;
    }
    Ok(Value::int(collator.compare(left.chars(vm), right.chars(vm)) as i32))
}

/// `String.prototype.localeCompare` (ECMA-402, sup-String.prototype.localeCompare), once it has its two strings.
pub fn locale_compare(vm: &mut Vm, left: JsStr, right: JsStr, locales: Value, options: Value) -> JsResult<Value> {
    if !locales.is_undefined() || !options.is_undefined() {
        let collator = Choice::read(vm, locales, options)?.collator;
        return compare_strings(vm, &collator, left, right);
    }
    let collator = match DEFAULT_COLLATOR.find(vm, |()| true) {
        Some(collator) => collator,
        None => {
            let collator = Choice::read(vm, locales, options)?.collator;
            DEFAULT_COLLATOR.insert(vm, (), collator)
        }
    };
    compare_strings(vm, &collator, left, right)
}
