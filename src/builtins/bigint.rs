//! `BigInt` (ECMA-262, sec-bigint-objects).

use num_bigint::{BigInt, Sign};
use num_traits::FromPrimitive;

use super::number::{is_integral, to_radix};
use crate::runtime::convert::Hint;
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("BigInt", 1, convert, &PROTOTYPE).with(&[
    Member::method("asUintN", 2, |vm, call| wrap(vm, call, Sign::Plus)),
    Member::method("asIntN", 2, |vm, call| wrap(vm, call, Sign::Minus)),
]);

pub static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("toLocaleString", 0, to_locale_string),
    Member::method("toString", 0, to_string),
    Member::method("valueOf", 0, |vm, call| Ok(this_bigint(vm, call, "valueOf")?.into())),
    Member::tag("BigInt"),
]);

/// `BigInt` (ECMA-262, sec-bigint-constructor-number-value)
fn convert(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if call.new_target().is_some() {
        return Err(vm.type_error("BigInt is not a constructor"));
    }
    let primitive = call.arg(0).to_primitive(vm, Hint::Number)?;
    if let Some(integer) = primitive.as_int() {
        return Ok(JsBigInt::from_word(vm, integer.into()).into());
    }
    let Some(x) = primitive.as_number() else { return Ok(primitive.to_bigint(vm)?.into()) };
    let number = BigInt::from_f64(x).filter(|_| is_integral(x)).ok_or_else(|| {
        let x = primitive.describe(vm);
        vm.range_error(format!("The number {x} cannot be converted to a BigInt because it is not an integer"))
    })?;
    Ok(JsBigInt::new(vm, number)?.into())
}

/// `BigInt.asIntN` and `BigInt.asUintN` (ECMA-262, sec-bigint.asintn), by the sign that the highest bit has.
fn wrap(vm: &mut Vm, call: Call, top: Sign) -> JsResult<Value> {
    let bits = call.arg(0).to_index(vm, "number of bits")?;
    Ok(call.arg(1).to_bigint(vm)?.wrap(vm, bits, top)?.into())
}

/// ThisBigIntValue (ECMA-262, sec-thisbigintvalue)
fn this_bigint(vm: &Vm, call: Call, method: &str) -> JsResult<JsBigInt> {
    let number = call.this().unwrapped().as_bigint();
    number.ok_or_else(|| vm.type_error(format!("BigInt.prototype.{method} requires that 'this' be a BigInt")))
}

/// `BigInt.prototype.toLocaleString` (ECMA-402, sup-bigint.prototype.tolocalestring)
#[cfg(feature = "intl")]
fn to_locale_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let number = this_bigint(vm, call, "toLocaleString")?;
    let number = super::intl::number_format::to_mathematical_value(vm, number.into())?;
    super::intl::number_format::to_locale_string(vm, number, call.arg(0), call.arg(1))
}

/// `BigInt.prototype.toLocaleString` (ECMA-262, sec-bigint.prototype.tolocalestring), as American English has it.
#[cfg(not(feature = "intl"))]
fn to_locale_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let number = this_bigint(vm, call, "toLocaleString")?;
    let text = number.to_text(vm, 10)?.to_rust(vm);
    let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
    Ok(vm.string(&format!("{sign}{}", super::number::group_thousands(digits))).into())
}

/// `BigInt.prototype.toString` (ECMA-262, sec-bigint.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let number = this_bigint(vm, call, "toString")?;
    let radix = to_radix(vm, call.arg(0))?;
    Ok(number.to_text(vm, radix)?.into())
}
