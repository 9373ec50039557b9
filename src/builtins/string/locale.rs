//! The string methods that take a locale (ECMA-402, locale-sensitive-functions).

use std::borrow::Cow;

use icu_casemap::CaseMapper;
use icu_locale::LanguageIdentifier;
use icu_properties::props::{BinaryProperty, CaseIgnorable, GraphemeExtend};

use super::this_string;
use super::unicode::{lower_case, map_text, upper_case};
use crate::builtins::intl::collator;
use crate::builtins::intl::negotiation::RequestedLocales;
use crate::runtime::prelude::*;

/// The languages whose letters change case in a way of their own.
const SPECIAL_CASING: [&str; 4] = ["az", "el", "lt", "tr"];

/// `String.prototype.localeCompare` (ECMA-402, sup-String.prototype.localeCompare)
pub fn locale_compare(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "localeCompare")?;
    let other = call.arg(0).to_string(vm)?;
    collator::locale_compare(vm, string, other, call.arg(1), call.arg(2))
}

/// The language that `TransformCase` chooses, unless its rules are the usual ones (ECMA-402, sec-transform-case).
fn special_language(vm: &mut Vm, locales: Value) -> JsResult<Option<LanguageIdentifier>> {
    let requested = RequestedLocales::read(vm, locales)?;
    let language = match requested.tags().next() {
        Some(tag) => &tag.id.language,
        None => requested.resolve(vm).data().name().split('-').next().unwrap_or_default(),
    };
    Ok(if SPECIAL_CASING.contains(&language) { language.parse().ok() } else { None })
}

/// Maps the text in pieces that end only within very long runs of marks and the like. For each mark, ICU4X looks along
/// the run for a letter, which would take quadratic time.
fn map_pieces(text: &str, map: impl Fn(&str) -> Cow<str>) -> String {
    const LONGEST_RUN: usize = 64;
    let mut run = 0;
    let ends_piece = |character| {
        let is_passed_over = CaseIgnorable::for_char(character) || GraphemeExtend::for_char(character);
        run = if is_passed_over { run % LONGEST_RUN + 1 } else { 0 };
        run == LONGEST_RUN
    };
    text.split_inclusive(ends_piece).map(map).collect()
}

/// `String.prototype.toLocaleLowerCase` (ECMA-402, sup-string.prototype.tolocalelowercase)
pub fn to_locale_lower_case(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "toLocaleLowerCase")?;
    let Some(language) = special_language(vm, call.arg(0))? else { return lower_case(vm, string) };
    map_text(vm, string, &|text| map_pieces(text, |piece| CaseMapper::new().lowercase_to_string(piece, &language)))
}

/// `String.prototype.toLocaleUpperCase` (ECMA-402, sup-string.prototype.tolocaleuppercase)
pub fn to_locale_upper_case(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "toLocaleUpperCase")?;
    let Some(language) = special_language(vm, call.arg(0))? else { return upper_case(vm, string) };
    map_text(vm, string, &|text| map_pieces(text, |piece| CaseMapper::new().uppercase_to_string(piece, &language)))
}
