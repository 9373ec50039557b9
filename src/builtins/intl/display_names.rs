//! `Intl.DisplayNames` (ECMA-402, intl-displaynames-objects).

use super::negotiation::{ResolvedLocale, SUPPORTED_LOCALES_OF, resolve_options};
use super::record::Record;
use crate::runtime::prelude::*;
use crate::text::intl::Named;
use crate::text::intl::display_names::{CodeType, DisplayNames, LanguageDisplay};
use crate::text::intl::locale::Tag;
use crate::text::intl::number::Width;

const SERVICE: &str = "Intl.DisplayNames";

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("DisplayNames", 2, construct, &PROTOTYPE).with(&[SUPPORTED_LOCALES_OF]);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("resolvedOptions", 0, resolved_options),
    Member::method("of", 1, of),
    Member::tag(SERVICE),
]);

/// What stands for a name that the locale lacks.
#[derive(Clone, Copy, PartialEq)]
enum Fallback {
    Code,
    None,
}

impl Named for Fallback {
    const NAMES: &[(Self, &str)] = &[(Self::Code, "code"), (Self::None, "none")];
}

struct DisplayNamesSlots {
    locale: ResolvedLocale,
    names: DisplayNames,
    fallback: Fallback,
}
trace_fields!(DisplayNamesSlots { locale });
impl Payload for DisplayNamesSlots {}

/// `Intl.DisplayNames` (ECMA-402, sec-Intl.DisplayNames)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, SERVICE)?.prototype_for_instance(vm, &PROTOTYPE)?;
    let (locale, options) = resolve_options(vm, call, SERVICE)?;
    let width = options.choice(vm, "style")?.unwrap_or(Width::Long);
    let code_type = options.choice(vm, "type")?;
    let code_type = code_type.ok_or_else(|| vm.type_error("Intl.DisplayNames requires the option type"))?;
    let fallback = options.choice(vm, "fallback")?.unwrap_or(Fallback::Code);
    let language_display = options.choice(vm, "languageDisplay")?.unwrap_or(LanguageDisplay::Dialect);
    let names = DisplayNames { locale: locale.data(), width, code_type, language_display };
    Ok(Object::with_payload(vm, Some(prototype), DisplayNamesSlots { locale, names, fallback }).into())
}

/// `Intl.DisplayNames.prototype.resolvedOptions` (ECMA-402, sec-Intl.DisplayNames.prototype.resolvedOptions)
fn resolved_options(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, slots) = call.receiver::<DisplayNamesSlots>(vm, "Intl.DisplayNames.prototype.resolvedOptions")?;
    let names = &slots.names;
    Ok(Record::new(vm)
        .text("locale", slots.locale.tag().as_str())
        .choice("style", names.width)
        .choice("type", names.code_type)
        .choice("fallback", slots.fallback)
        .optional_choice("languageDisplay", (names.code_type == CodeType::Language).then_some(names.language_display))
        .finish())
}

/// `Intl.DisplayNames.prototype.of` (ECMA-402, sec-Intl.DisplayNames.prototype.of)
fn of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, slots) = call.receiver::<DisplayNamesSlots>(vm, "Intl.DisplayNames.prototype.of")?;
    let code = call.arg(0).to_string(vm)?;
    let name = if code.len() <= Tag::MAX_LENGTH { slots.names.of(&code.to_rust(vm)) } else { None };
    let Some(name) = name else {
        let code_type = slots.names.code_type.name();
        return Err(vm.range_error(format!("Invalid {code_type} code: {}", Value::from(code).describe(vm))));
    };
    let is_wanted = name.is_complete || slots.fallback == Fallback::Code;
    Ok(if is_wanted { vm.string(&name.text).into() } else { Value::UNDEFINED })
}
