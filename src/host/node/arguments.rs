//! Checks of arguments, with the errors that node gives for them.

use std::ops::RangeInclusive;

use crate::bytecode::ErrorKind;
use crate::host::web::coded_error;
use crate::runtime::prelude::*;

pub const MAX_SAFE_INTEGER: i64 = (1 << 53) - 1;

/// `expected` is a phrase such as "a string".
pub fn invalid_type(vm: &Vm, value: Value, name: &str, expected: &str) -> Thrown {
    let message = format!("The \"{name}\" argument must be {expected}. Received {}", value.describe(vm));
    coded_error(vm, ErrorKind::Type, "ERR_INVALID_ARG_TYPE", &message)
}

/// `complaint` is a phrase such as "is not known".
pub fn invalid_value(vm: &Vm, value: Value, name: &str, complaint: &str) -> Thrown {
    let message = format!("The argument '{name}' {complaint}. Received {}", value.describe(vm));
    coded_error(vm, ErrorKind::Type, "ERR_INVALID_ARG_VALUE", &message)
}

/// An argument that must be a string already.
pub fn string_argument(vm: &Vm, value: Value, name: &str) -> JsResult<String> {
    value.as_string().map(|string| string.to_rust(vm)).ok_or_else(|| invalid_type(vm, value, name, "of type string"))
}

/// An argument that must be a number already, and a whole one within `range`.
pub fn integer_argument(vm: &Vm, value: Value, name: &str, range: RangeInclusive<i64>) -> JsResult<i64> {
    let number = value.as_number().ok_or_else(|| invalid_type(vm, value, name, "of type number"))?;
    if number.fract() == 0.0 && range.contains(&(number as i64)) {
        return Ok(number as i64);
    }
    let rule = format!("It must be an integer from {} to {}", range.start(), range.end());
    let message = format!("The value of \"{name}\" is out of range. {rule}. Received {}", value.describe(vm));
    Err(coded_error(vm, ErrorKind::Range, "ERR_OUT_OF_RANGE", &message))
}

/// A property of `options`, which is undefined unless that is an object.
pub fn option(vm: &mut Vm, options: Value, name: &'static str) -> JsResult<Value> {
    if options.is_object() { options.get(vm, name) } else { Ok(Value::UNDEFINED) }
}

/// An option that must be a boolean if it is given.
pub fn boolean_option(vm: &mut Vm, options: Value, name: &'static str) -> JsResult<bool> {
    let value = option(vm, options, name)?;
    if value.is_nullish() {
        return Ok(false);
    }
    value.as_bool().ok_or_else(|| invalid_type(vm, value, &format!("options.{name}"), "of type boolean"))
}
