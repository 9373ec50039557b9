//! `BigInt` (ECMA-262, sec-bigint-objects).

use num_bigint::{BigInt, Sign};
use num_traits::FromPrimitive;

use super::number::{is_integral, to_radix};
use crate::runtime::convert::Hint;
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("BigInt", 1, convert, &PROTOTYPE)
    .with(&[Member::method("asUintN", 2, as_uint_n), Member::method("asIntN", 2, as_int_n)]);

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
    let Some(x) = primitive.as_number() else { return Ok(primitive.to_bigint(vm)?.into()) };
    let number = BigInt::from_f64(x).filter(|_| is_integral(x)).ok_or_else(|| {
        let x = primitive.describe(vm);
        vm.range_error(format!("The number {x} cannot be converted to a BigInt because it is not an integer"))
    })?;
    Ok(JsBigInt::new(vm, number)?.into())
}

fn width_and_number(vm: &mut Vm, call: Call) -> JsResult<(u64, JsBigInt)> {
    Ok((call.arg(0).to_index(vm, "number of bits")?, call.arg(1).to_bigint(vm)?))
}

/// `number` modulo 2^`bits`.
fn wrap(vm: &Vm, number: JsBigInt, bits: u64) -> JsResult<BigInt> {
    if bits <= 64 {
        return Ok((number.low_bits() & u64::MAX.unbounded_shr(64 - bits as u32)).into());
    }
    JsBigInt::check_size(vm, bits)?;
    Ok(&*number & ((BigInt::from(1) << bits) - 1))
}

/// `BigInt.asUintN` (ECMA-262, sec-bigint.asuintn)
fn as_uint_n(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (bits, number) = width_and_number(vm, call)?;
    if number.sign() != Sign::Minus && number.bits() <= bits {
        return Ok(number.into());
    }
    Ok(JsBigInt::new(vm, wrap(vm, number, bits)?)?.into())
}

/// `BigInt.asIntN` (ECMA-262, sec-bigint.asintn)
fn as_int_n(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (bits, number) = width_and_number(vm, call)?;
    if number.bits() < bits {
        return Ok(number.into());
    }
    let rest = wrap(vm, number, bits)?;
    let signed = if bits > 0 && rest.bits() == bits { rest - (BigInt::from(1) << bits) } else { rest };
    Ok(JsBigInt::new(vm, signed)?.into())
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
    super::intl::number_format::to_locale_string(vm, (&*number).into(), call.arg(0), call.arg(1))
}

/// `BigInt.prototype.toLocaleString` (ECMA-262, sec-bigint.prototype.tolocalestring), as American English has it.
#[cfg(not(feature = "intl"))]
fn to_locale_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let number = this_bigint(vm, call, "toLocaleString")?;
    let sign = if number.sign() == Sign::Minus { "-" } else { "" };
    Ok(vm.string(&format!("{sign}{}", super::number::group_thousands(&number.magnitude().to_str_radix(10)))).into())
}

/// `BigInt.prototype.toString` (ECMA-262, sec-bigint.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let number = this_bigint(vm, call, "toString")?;
    let radix = to_radix(vm, call.arg(0))?;
    Ok(vm.string(&number.to_str_radix(radix)).into())
}
