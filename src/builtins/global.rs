//! The global functions that read numbers (ECMA-262, sec-function-properties-of-the-global-object).

use crate::runtime::prelude::*;
use crate::text::number;

pub static IS_FINITE: Builtin =
    Builtin::function("isFinite", 1, |vm, call| Ok(call.arg(0).to_number(vm)?.is_finite().into()));
pub static IS_NAN: Builtin = Builtin::function("isNaN", 1, |vm, call| Ok(call.arg(0).to_number(vm)?.is_nan().into()));
pub static PARSE_FLOAT: Builtin = Builtin::function("parseFloat", 1, parse_float);
pub static PARSE_INT: Builtin = Builtin::function("parseInt", 2, parse_int);

/// `parseFloat` (ECMA-262, sec-parsefloat-string)
fn parse_float(vm: &mut Vm, call: Call) -> JsResult<Value> {
    // A number prints as text that reads back as itself, except that zero loses its sign.
    if let Some(x) = call.arg(0).as_number() {
        return Ok((x + 0.0).into());
    }
    Ok(number::parse_float(call.arg(0).to_string(vm)?.chars(vm)).into())
}

/// `parseInt` (ECMA-262, sec-parseint-string-radix)
fn parse_int(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (value, radix) = (call.arg(0), call.arg(1));
    let is_decimal = radix.is_undefined() || radix == Value::int(10);
    // In this range a number prints without an exponent.
    if let Some(x) = value.as_number().filter(|x| is_decimal && (1.0..1e21).contains(&x.abs())) {
        return Ok(x.trunc().into());
    }
    let string = value.to_string(vm)?;
    let radix = if radix.is_undefined() { 0 } else { radix.to_int32(vm)? };
    Ok(number::parse_int(string.chars(vm), radix).into())
}
