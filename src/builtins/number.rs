//! `Number` (ECMA-262, sec-number-objects).

use std::ops::RangeInclusive;

use super::global;
use crate::runtime::convert::MAX_SAFE_INTEGER;
use crate::runtime::object::Wrapper;
use crate::runtime::prelude::*;
use crate::text::number;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Number", 1, construct, &PROTOTYPE).with(&[
    Member::method("isFinite", 1, |_, call| test(call, f64::is_finite)),
    Member::method("isInteger", 1, |_, call| test(call, is_integral)),
    Member::method("isNaN", 1, |_, call| test(call, f64::is_nan)),
    Member::method("isSafeInteger", 1, |_, call| test(call, |x| is_integral(x) && x.abs() <= MAX_SAFE_INTEGER as f64)),
    Member::link("parseFloat", &global::PARSE_FLOAT),
    Member::link("parseInt", &global::PARSE_INT),
    Member::number("MAX_VALUE", f64::MAX),
    Member::number("MIN_VALUE", f64::from_bits(1)),
    Member::number("NaN", f64::NAN),
    Member::number("NEGATIVE_INFINITY", f64::NEG_INFINITY),
    Member::number("POSITIVE_INFINITY", f64::INFINITY),
    Member::number("MAX_SAFE_INTEGER", MAX_SAFE_INTEGER as f64),
    Member::number("MIN_SAFE_INTEGER", -(MAX_SAFE_INTEGER as f64)),
    Member::number("EPSILON", f64::EPSILON),
]);

pub static PROTOTYPE: Builtin = Builtin::special(|vm, parent| Wrapper::create(vm, parent, Value::int(0))).with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("toExponential", 1, to_exponential),
    Member::method("toFixed", 1, to_fixed),
    Member::method("toPrecision", 1, to_precision),
    Member::method("toString", 1, to_string),
    Member::method("valueOf", 0, |vm, call| Ok(this_number(vm, call, "valueOf")?.into())),
    Member::method("toLocaleString", 0, to_locale_string),
]);

/// `Number` (ECMA-262, sec-number-constructor-number-value)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let numeric = call.args().first().map_or(Ok(Value::int(0)), |value| value.to_numeric(vm))?;
    let value = numeric.as_bigint().map_or(numeric, |big| to_double(big).into());
    let Some(new_target) = call.new_target() else { return Ok(value) };
    let prototype = new_target.prototype_for_instance(vm, &PROTOTYPE)?;
    Ok(Wrapper::create(vm, Some(prototype), value).into())
}

pub fn is_integral(x: f64) -> bool {
    x.is_finite() && x.trunc() == x
}

#[inline]
fn test(call: Call, predicate: fn(f64) -> bool) -> JsResult<Value> {
    Ok(call.arg(0).as_number().is_some_and(predicate).into())
}

/// ThisNumberValue (ECMA-262, sec-thisnumbervalue)
fn this_number(vm: &Vm, call: Call, method: &str) -> JsResult<f64> {
    let number = call.this().unwrapped().as_number();
    number.ok_or_else(|| vm.type_error(format!("Number.prototype.{method} requires that 'this' be a Number")))
}

fn require_within(vm: &Vm, count: f64, range: RangeInclusive<u8>, what: &str) -> JsResult<usize> {
    let (least, most) = range.into_inner();
    if count < least.into() || count > most.into() {
        return Err(vm.range_error(format!("{what} must be between {least} and {most}")));
    }
    Ok(count as usize)
}

/// The argument of `toString`.
pub fn to_radix(vm: &mut Vm, radix: Value) -> JsResult<u32> {
    let Some(radix) = radix.defined() else { return Ok(10) };
    let radix = radix.to_integer_or_infinity(vm)?;
    Ok(require_within(vm, radix, 2..=36, "toString() radix")? as u32)
}

fn decimal(vm: &mut Vm, x: f64) -> JsResult<Value> {
    Ok(Value::number(x).to_string(vm)?.into())
}

/// `Number.prototype.toExponential` (ECMA-262, sec-number.prototype.toexponential)
fn to_exponential(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let x = this_number(vm, call, "toExponential")?;
    let digits = call.arg(0).to_integer_or_infinity(vm)?;
    if !x.is_finite() {
        return decimal(vm, x);
    }
    let digits = require_within(vm, digits, 0..=100, "toExponential() argument")?;
    Ok(vm.string(&number::to_exponential(x, call.arg(0).defined().map(|_| digits))).into())
}

/// `Number.prototype.toFixed` (ECMA-262, sec-number.prototype.tofixed)
fn to_fixed(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let x = this_number(vm, call, "toFixed")?;
    let digits = call.arg(0).to_integer_or_infinity(vm)?;
    let digits = require_within(vm, digits, 0..=100, "toFixed() digits argument")?;
    Ok(vm.string(&number::to_fixed(x, digits)).into())
}

/// `Number.prototype.toPrecision` (ECMA-262, sec-number.prototype.toprecision)
fn to_precision(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let x = this_number(vm, call, "toPrecision")?;
    let digits = call.arg(0).to_integer_or_infinity(vm)?;
    if call.arg(0).is_undefined() || !x.is_finite() {
        return decimal(vm, x);
    }
    let digits = require_within(vm, digits, 1..=100, "toPrecision() argument")?;
    Ok(vm.string(&number::to_precision(x, digits)).into())
}

/// `Number.prototype.toString` (ECMA-262, sec-number.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let x = this_number(vm, call, "toString")?;
    match (to_radix(vm, call.arg(0))?, Value::number(x).as_int()) {
        (10, _) => decimal(vm, x),
        (radix, Some(n @ 0..)) => Ok(natural_to_string(vm, n as u32, radix).into()),
        (radix, _) => Ok(vm.string(&number::to_radix_string(x, radix)).into()),
    }
}

fn natural_to_string(vm: &Vm, mut n: u32, radix: u32) -> JsStr {
    let mut digits = [0; u32::BITS as usize];
    let mut start = digits.len();
    while n != 0 || start == digits.len() {
        start -= 1;
        digits[start] = char::from_digit(n % radix, radix).unwrap_or_default() as u8;
        n /= radix;
    }
    vm.string_from(Chars::Latin1(&digits[start..]))
}

/// `Number.prototype.toLocaleString` (ECMA-402, sup-number.prototype.tolocalestring)
#[cfg(feature = "intl")]
fn to_locale_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let x = this_number(vm, call, "toLocaleString")?;
    super::intl::number_format::to_locale_string(vm, x.into(), call.arg(0), call.arg(1))
}

/// `Number.prototype.toLocaleString` (ECMA-262, sec-number.prototype.tolocalestring), as American English has it.
#[cfg(not(feature = "intl"))]
fn to_locale_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let x = this_number(vm, call, "toLocaleString")?;
    if x.is_nan() {
        return decimal(vm, x);
    }
    let sign = if x.is_sign_negative() { "-" } else { "" };
    if x.is_infinite() {
        return Ok(vm.string(&format!("{sign}∞")).into());
    }
    // It is the shortest decimal that is rounded to three places, and not the exact value.
    let shortest = x.abs().to_string();
    let (whole, fraction) = shortest.split_once('.').unwrap_or((&shortest, ""));
    let ten_thousandths: num_bigint::BigUint = format!("{whole}{fraction:0<4.4}").parse().unwrap_or_default();
    let thousandths = format!("{:04}", (ten_thousandths + 5u8) / 10u8);
    let (whole, fraction) = thousandths.split_at(thousandths.len() - 3);
    let text = format!("{sign}{}.{fraction}", group_thousands(whole));
    Ok(vm.string(text.trim_end_matches('0').trim_end_matches('.')).into())
}

/// An integer's digits, with commas between the thousands.
#[cfg(not(feature = "intl"))]
pub fn group_thousands(digits: &str) -> String {
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// The number nearest to a BigInt.
fn to_double(number: JsBigInt) -> f64 {
    let integer = number.integer();
    let magnitude = number::limbs_to_f64(integer.limbs);
    if integer.is_negative { -magnitude } else { magnitude }
}
