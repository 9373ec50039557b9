//! Conversions between script's values and the numbers, strings and errors of `temporal_rs`.

use std::cmp::Ordering;

use num_traits::ToPrimitive;
use temporal_rs::error::ErrorKind;
use temporal_rs::{MonthCode, TemporalError, TemporalResult, TinyAsciiStr};

use crate::runtime::prelude::*;

/// The longest string that is parsed, as a parse cannot be interrupted. The grammar has no limit only because
/// annotations and leading zeros have none.
const LONGEST_TEXT: usize = 1 << 16;

pub trait OrThrow<T> {
    fn or_throw(self, vm: &Vm) -> JsResult<T>;
}

impl<T> OrThrow<T> for TemporalResult<T> {
    fn or_throw(self, vm: &Vm) -> JsResult<T> {
        self.map_err(|error| throw(vm, error))
    }
}

#[cold]
fn throw(vm: &Vm, error: TemporalError) -> Thrown {
    let message = match error.into_message() {
        "" => "A date, time or duration is out of range",
        message => message,
    };
    if error.kind() == ErrorKind::Type { vm.type_error(message) } else { vm.range_error(message) }
}

/// What a getter or a method can give.
pub trait IntoValue {
    fn into_value(self, vm: &Vm) -> JsResult<Value>;
}

macro_rules! into_value {
    ($type:ty, $convert:expr) => {
        impl IntoValue for $type {
            fn into_value(self, vm: &Vm) -> JsResult<Value> {
                let convert: fn(&Vm, $type) -> Value = $convert;
                Ok(convert(vm, self))
            }
        }
    };
}

into_value!(bool, |_, truth| Value::bool(truth));
into_value!(u8, |_, number| Value::int(number.into()));
into_value!(u16, |_, number| Value::int(number.into()));
into_value!(i32, |_, number| Value::int(number));
into_value!(i64, |_, number| Value::number(number as f64));
into_value!(f64, |_, number| Value::number(number));
into_value!(Ordering, |_, order| Value::int(order as i32));
into_value!(&'static str, |vm, text| vm.string(text).into());
into_value!(String, |vm, text| vm.string(&text).into());
into_value!(TinyAsciiStr<16>, |vm, text| vm.string(&text).into());
into_value!(MonthCode, |vm, code| vm.string(code.as_str()).into());

impl IntoValue for temporal_rs::unix_time::EpochNanoseconds {
    fn into_value(self, vm: &Vm) -> JsResult<Value> {
        Ok(JsBigInt::new(vm, self.as_i128())?.into())
    }
}

impl<T: IntoValue> IntoValue for Option<T> {
    fn into_value(self, vm: &Vm) -> JsResult<Value> {
        self.map_or(Ok(Value::UNDEFINED), |present| present.into_value(vm))
    }
}

impl<T: IntoValue> IntoValue for TemporalResult<T> {
    fn into_value(self, vm: &Vm) -> JsResult<Value> {
        self.or_throw(vm)?.into_value(vm)
    }
}

/// Parses a value that must be a string already. `what` names it in an error, as in "Invalid time zone".
pub fn parse<T>(vm: &Vm, value: Value, what: &str, parser: impl FnOnce(&str) -> TemporalResult<T>) -> JsResult<T> {
    let Some(text) = value.as_string() else {
        return Err(vm.type_error(format!("Cannot convert {} to a valid {what}", value.describe(vm))));
    };
    let parsed = match text.len() {
        0..=LONGEST_TEXT => parser(&text.to_rust(vm)),
        _ => Err(TemporalError::range().with_message("The string is too long.")),
    };
    parsed.map_err(|error| {
        let reason = error.into_message();
        let separator = if reason.is_empty() { "" } else { ": " };
        vm.range_error(format!("Invalid {what} {}{separator}{reason}", value.describe(vm)))
    })
}

/// `ToIntegerWithTruncation` (ECMA-262, sec-tointegerwithtruncation)
pub fn to_integer(vm: &mut Vm, value: Value, name: &str) -> JsResult<f64> {
    let number = value.to_number(vm)?;
    if number.is_finite() { Ok(number.trunc() + 0.0) } else { Err(must_be(vm, name, "finite", number)) }
}

/// `ToPositiveIntegerWithTruncation` (ECMA-262, sec-topositiveintegerwithtruncation)
pub fn to_positive_integer(vm: &mut Vm, value: Value, name: &str) -> JsResult<f64> {
    let integer = to_integer(vm, value, name)?;
    if integer > 0.0 { Ok(integer) } else { Err(must_be(vm, name, "positive", integer)) }
}

/// `ToIntegerIfIntegral` (ECMA-262, sec-tointegerifintegral)
pub fn to_exact_integer(vm: &mut Vm, value: Value, name: &str) -> JsResult<f64> {
    let number = value.to_number(vm)?;
    if number.fract() == 0.0 { Ok(number + 0.0) } else { Err(must_be(vm, name, "an integer", number)) }
}

#[cold]
fn must_be(vm: &Vm, name: &str, quality: &str, number: f64) -> Thrown {
    vm.range_error(format!("The value of {name} must be {quality}, but is {}", Value::number(number).describe(vm)))
}

/// `ToBigInt`, for nanoseconds since the epoch. One that is far out of range stays out of range.
pub fn to_epoch_nanoseconds(vm: &mut Vm, value: Value) -> JsResult<i128> {
    Ok(value.to_bigint(vm)?.to_big().to_i128().unwrap_or(i128::MAX))
}
