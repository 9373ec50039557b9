//! The string methods that know Unicode: case, normalisation and well-formedness.

use std::borrow::Cow;

use icu_normalizer::{ComposingNormalizer, DecomposingNormalizer};
use smallvec::SmallVec;

use super::this_string;
use crate::runtime::prelude::*;
use crate::text::case::{Case, map_well_formed};
use crate::text::well_formed_prefix;

/// Applies `map` to each stretch of text between lone surrogates, which stay as they are.
pub fn map_text(vm: &mut Vm, string: JsStr, map: &dyn Fn(&str) -> String) -> JsResult<Value> {
    transform(vm, string, |units| {
        let mut mapped = Vec::new();
        map_well_formed(units, &mut mapped, |stretch, out| {
            out.extend(map(&String::from_utf16_lossy(stretch)).encode_utf16());
        });
        Cow::Owned(mapped)
    })
}

/// The string that `map` makes from the units of `string`. It borrows them to say that nothing changes.
fn transform(vm: &mut Vm, string: JsStr, map: impl Fn(&[u16]) -> Cow<[u16]>) -> JsResult<Value> {
    vm.reserve(4 * string.len())?;
    let units = match string.chars(vm) {
        Chars::Utf16(units) => Cow::Borrowed(units),
        narrow => Cow::Owned(narrow.to_utf16()),
    };
    let Cow::Owned(mapped) = map(&units) else { return Ok(string.into()) };
    vm.check_string_length(mapped.len())?;
    vm.reserve(2 * mapped.len())?;
    Ok(vm.string_from(Chars::Utf16(&mapped)).into())
}

fn change_case(vm: &mut Vm, string: JsStr, case: Case) -> JsResult<Value> {
    if !vm.specialises() {
        return map_text(vm, string, &|text| case.of_str(text));
    }
    transform(vm, string, |units| Cow::Owned(case.of_units(units)))
}

/// Swaps the case of the Latin-1 letters for which `changes` holds. A letter's two cases differ in one bit.
#[inline]
fn swap_case(vm: &mut Vm, string: JsStr, bytes: &[u8], changes: impl Fn(u8) -> bool) -> JsResult<Value> {
    if !bytes.iter().any(|&byte| changes(byte)) {
        return Ok(string.into());
    }
    vm.reserve(bytes.len())?;
    let mut swapped = SmallVec::<[u8; 128]>::from_slice(bytes);
    swapped.iter_mut().for_each(|byte| *byte ^= u8::from(changes(*byte)) << 5);
    Ok(vm.string_from(Chars::Latin1(&swapped)).into())
}

/// `String.prototype.toLowerCase` (ECMA-262, sec-string.prototype.tolowercase)
pub fn to_lower_case(vm: &mut Vm, call: Call) -> JsResult<Value> {
    this_string(vm, call, "toLowerCase").and_then(|string| lower_case(vm, string))
}

/// `String.prototype.toLocaleLowerCase` (ECMA-262, sec-string.prototype.tolocalelowercase)
#[cfg(not(feature = "intl"))]
pub fn to_locale_lower_case(vm: &mut Vm, call: Call) -> JsResult<Value> {
    this_string(vm, call, "toLocaleLowerCase").and_then(|string| lower_case(vm, string))
}

pub fn lower_case(vm: &mut Vm, string: JsStr) -> JsResult<Value> {
    match string.chars(vm) {
        Chars::Latin1(bytes) if vm.specialises() => {
            swap_case(vm, string, bytes, |byte| matches!(byte, b'A'..=b'Z' | 0xc0..=0xd6 | 0xd8..=0xde))
        }
        _ => change_case(vm, string, Case::Lower),
    }
}

/// `String.prototype.toUpperCase` (ECMA-262, sec-string.prototype.touppercase)
pub fn to_upper_case(vm: &mut Vm, call: Call) -> JsResult<Value> {
    this_string(vm, call, "toUpperCase").and_then(|string| upper_case(vm, string))
}

/// `String.prototype.toLocaleUpperCase` (ECMA-262, sec-string.prototype.tolocaleuppercase)
#[cfg(not(feature = "intl"))]
pub fn to_locale_upper_case(vm: &mut Vm, call: Call) -> JsResult<Value> {
    this_string(vm, call, "toLocaleUpperCase").and_then(|string| upper_case(vm, string))
}

pub fn upper_case(vm: &mut Vm, string: JsStr) -> JsResult<Value> {
    match string.chars(vm) {
        // The capitals of µ, ß and ÿ are not single Latin-1 letters.
        Chars::Latin1(bytes) if vm.specialises() && memchr::memchr3(0xb5, 0xdf, 0xff, bytes).is_none() => {
            swap_case(vm, string, bytes, |byte| matches!(byte, b'a'..=b'z' | 0xe0..=0xf6 | 0xf8..=0xfe))
        }
        _ => change_case(vm, string, Case::Upper),
    }
}

/// `String.prototype.normalize` (ECMA-262, sec-string.prototype.normalize)
pub fn normalize(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "normalize")?;
    let form = call.arg(0).defined().map(|form| form.to_string(vm)).transpose()?;
    let form = form.as_ref().map_or(Chars::Latin1(b"NFC"), |form| form.chars(vm));
    let is = |name: &[u8]| form == Chars::Latin1(name);
    let normalize: fn(&[u16]) -> Cow<[u16]> = match () {
        () if is(b"NFC") => |units| ComposingNormalizer::new_nfc().normalize_utf16(units),
        () if is(b"NFD") => |units| DecomposingNormalizer::new_nfd().normalize_utf16(units),
        () if is(b"NFKC") => |units| ComposingNormalizer::new_nfkc().normalize_utf16(units),
        () if is(b"NFKD") => |units| DecomposingNormalizer::new_nfkd().normalize_utf16(units),
        () => return Err(vm.range_error("The normalization form should be one of NFC, NFD, NFKC, NFKD.")),
    };
    if matches!(string.chars(vm), Chars::Latin1(bytes) if is(b"NFC") || bytes.is_ascii()) {
        return Ok(string.into());
    }
    transform(vm, string, |units| {
        if well_formed_prefix(units) == units.len() {
            return normalize(units);
        }
        let mut normalized = Vec::new();
        map_well_formed(units, &mut normalized, |stretch, out| out.extend_from_slice(&normalize(stretch)));
        Cow::Owned(normalized)
    })
}

fn has_lone_surrogate(chars: Chars) -> bool {
    matches!(chars, Chars::Utf16(units) if well_formed_prefix(units) < units.len())
}

/// `String.prototype.isWellFormed` (ECMA-262, sec-string.prototype.iswellformed)
pub fn is_well_formed(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok((!has_lone_surrogate(this_string(vm, call, "isWellFormed")?.chars(vm))).into())
}

/// `String.prototype.toWellFormed` (ECMA-262, sec-string.prototype.towellformed)
pub fn to_well_formed(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "toWellFormed")?;
    if !has_lone_surrogate(string.chars(vm)) {
        return Ok(string.into());
    }
    vm.reserve(2 * string.len())?;
    Ok(vm.string(&string.to_rust(vm)).into())
}
