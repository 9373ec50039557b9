//! The string methods that know Unicode: case, normalisation and well-formedness.

use icu_normalizer::{ComposingNormalizer, DecomposingNormalizer};
use smallvec::SmallVec;

use super::this_string;
use crate::runtime::prelude::*;

/// Applies `map` to each stretch of text between lone surrogates, which stay as they are.
pub fn map_text(vm: &mut Vm, string: JsStr, map: &dyn Fn(&str) -> String) -> JsResult<Value> {
    vm.reserve(3 * string.len())?;
    let (mut result, mut stretch) = (StringBuilder::new(), String::new());
    for code_point in string.chars(vm).code_points() {
        match char::from_u32(code_point) {
            Some(character) => stretch.push(character),
            None => {
                result.push_str(&map(&std::mem::take(&mut stretch)));
                result.push_code_point(code_point);
            }
        }
    }
    result.push_str(&map(&stretch));
    Ok(result.finish(vm)?.into())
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
        _ => map_text(vm, string, &str::to_lowercase),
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
        _ => map_text(vm, string, &str::to_uppercase),
    }
}

/// `String.prototype.normalize` (ECMA-262, sec-string.prototype.normalize)
pub fn normalize(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = this_string(vm, call, "normalize")?;
    let form = call.arg(0).defined().map(|form| form.to_string(vm)).transpose()?.map(|form| form.to_rust(vm));
    let normalize: fn(&str) -> String = match form.as_deref().unwrap_or("NFC") {
        "NFC" => |text| ComposingNormalizer::new_nfc().normalize(text).into_owned(),
        "NFD" => |text| DecomposingNormalizer::new_nfd().normalize(text).into_owned(),
        "NFKC" => |text| ComposingNormalizer::new_nfkc().normalize(text).into_owned(),
        "NFKD" => |text| DecomposingNormalizer::new_nfkd().normalize(text).into_owned(),
        _ => return Err(vm.range_error("The normalization form should be one of NFC, NFD, NFKC, NFKD.")),
    };
    match string.chars(vm) {
        Chars::Latin1(bytes) if bytes.is_ascii() => Ok(string.into()),
        _ => map_text(vm, string, &normalize),
    }
}

fn has_lone_surrogate(chars: Chars) -> bool {
    matches!(chars, Chars::Utf16(units) if char::decode_utf16(units.iter().copied()).any(|decoded| decoded.is_err()))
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
