//! `Intl` (ECMA-402).

pub mod cache;
pub mod collator;
pub mod date_time_format;
pub mod display_names;
pub mod duration_format;
pub mod instance;
pub mod list_format;
pub mod locale;
pub mod negotiation;
pub mod number_format;
pub mod options;
pub mod plural_rules;
pub mod record;
pub mod relative_time_format;
pub mod segmenter;
mod supported_values;

use crate::runtime::prelude::*;

pub static INTL: Builtin = Builtin::object().with(&[
    Member::method("getCanonicalLocales", 1, get_canonical_locales),
    Member::method("supportedValuesOf", 1, supported_values::supported_values_of),
    Member::link("Collator", &collator::CONSTRUCTOR),
    Member::link("DateTimeFormat", &date_time_format::CONSTRUCTOR),
    Member::link("DisplayNames", &display_names::CONSTRUCTOR),
    Member::link("DurationFormat", &duration_format::CONSTRUCTOR),
    Member::link("ListFormat", &list_format::CONSTRUCTOR),
    Member::link("Locale", &locale::CONSTRUCTOR),
    Member::link("NumberFormat", &number_format::CONSTRUCTOR),
    Member::link("PluralRules", &plural_rules::CONSTRUCTOR),
    Member::link("RelativeTimeFormat", &relative_time_format::CONSTRUCTOR),
    Member::link("Segmenter", &segmenter::CONSTRUCTOR),
    Member::tag("Intl"),
]);

/// `Intl.getCanonicalLocales` (ECMA-402, sec-intl.getcanonicallocales)
fn get_canonical_locales(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let requested = negotiation::RequestedLocales::read(vm, call.arg(0))?;
    Ok(record::string_array(vm, requested.tags().map(ToString::to_string)))
}
