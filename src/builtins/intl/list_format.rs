//! `Intl.ListFormat` (ECMA-402, listformat-objects).

use super::cache::{Cache, Shared};
use super::negotiation::{ResolvedLocale, SUPPORTED_LOCALES_OF, resolve_options};
use super::number_format::output::require_data;
use super::record::Record;
use crate::runtime::prelude::*;
use crate::text::intl::list::{ListPatterns, ListType, Separators};
use crate::text::intl::locale::AvailableLocale;
use crate::text::intl::number::Width;

const SERVICE: &str = "Intl.ListFormat";

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("ListFormat", 0, construct, &PROTOTYPE).with(&[SUPPORTED_LOCALES_OF]);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("resolvedOptions", 0, resolved_options),
    Member::method("format", 1, format),
    Member::method("formatToParts", 1, format_to_parts),
    Member::tag(SERVICE),
]);

static PATTERNS: Cache<(AvailableLocale, ListType, Width), ListPatterns> = Cache::new();

struct ListFormatSlots {
    locale: ResolvedLocale,
    list_type: ListType,
    style: Width,
    patterns: Shared<ListPatterns>,
}
trace_fields!(ListFormatSlots { locale, patterns });
impl Payload for ListFormatSlots {}

/// `Intl.ListFormat` (ECMA-402, sec-Intl.ListFormat)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, SERVICE)?.prototype_for_instance(vm, &PROTOTYPE)?;
    let (locale, options) = resolve_options(vm, call, SERVICE)?;
    let list_type = options.choice(vm, "type")?.unwrap_or(ListType::Conjunction);
    let style = options.choice(vm, "style")?.unwrap_or(Width::Long);
    let make = || require_data(vm, ListPatterns::new(locale.data(), list_type, style), SERVICE);
    let patterns = PATTERNS.get(vm, &(locale.data(), list_type, style), make)?;
    Ok(Object::with_payload(vm, Some(prototype), ListFormatSlots { locale, list_type, style, patterns }).into())
}

/// `Intl.ListFormat.prototype.resolvedOptions` (ECMA-402, sec-Intl.ListFormat.prototype.resolvedoptions)
fn resolved_options(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, slots) = call.receiver::<ListFormatSlots>(vm, "Intl.ListFormat.prototype.resolvedOptions")?;
    let record = Record::new(vm).text("locale", slots.locale.tag().as_str());
    Ok(record.choice("type", slots.list_type).choice("style", slots.style).finish())
}

/// The items of a call, and what goes between them.
struct Items {
    strings: List<JsStr>,
    separators: Separators,
}

impl Items {
    /// `StringListFromIterable` (ECMA-402, sec-createstringlistfromiterable), on the argument of `method`.
    fn read(vm: &mut Vm, call: Call, method: &str) -> JsResult<Items> {
        let (_, slots) = call.receiver::<ListFormatSlots>(vm, method)?;
        let strings = List::new(vm);
        let mut last = JsStr::EMPTY;
        if let Some(iterable) = call.arg(0).defined() {
            iterable.iterate(vm, |vm, item| {
                let refusal = || vm.type_error(format!("An item of a list is not a string: {}", item.describe(vm)));
                last = item.as_string().ok_or_else(refusal)?;
                strings.push(vm, last);
                Ok(())
            })?;
        }
        Ok(Items { strings, separators: slots.patterns.separators(strings.len(), last.chars(vm)) })
    }
}

/// `Intl.ListFormat.prototype.format` (ECMA-402, sec-Intl.ListFormat.prototype.format)
fn format(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Items { strings, separators } = Items::read(vm, call, "Intl.ListFormat.prototype.format")?;
    let mut text = StringBuilder::new();
    for index in 0..=strings.len() {
        text.push_str(separators.before(index));
        if let Some(item) = strings.get(index) {
            text.push_string(vm, item);
        }
        text.check(vm)?;
        vm.poll()?;
    }
    Ok(text.finish(vm)?.into())
}

/// `Intl.ListFormat.prototype.formatToParts` (ECMA-402, sec-Intl.ListFormat.prototype.formatToParts)
fn format_to_parts(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Items { strings, separators } = Items::read(vm, call, "Intl.ListFormat.prototype.formatToParts")?;
    let parts = vm.new_array(&[]);
    for index in 0..=strings.len() {
        let literal = separators.before(index);
        if !literal.is_empty() {
            parts.push(vm, Record::part(vm, "literal", literal).finish());
        }
        if let Some(item) = strings.get(index) {
            parts.push(vm, Record::new(vm).text("type", "element").value("value", item).finish());
        }
        vm.poll()?;
    }
    Ok(parts.object().into())
}
