//! `crypto`: random numbers from the operating system.

use super::{dom_error, require_arguments};
use crate::builtins::typed_array::TypedArray;
use crate::runtime::prelude::*;

pub(super) static CRYPTO: Builtin = Builtin::object().with(&[
    Member::method("getRandomValues", 1, get_random_values),
    Member::method("randomUUID", 0, random_uuid),
    Member::tag("Crypto"),
]);

fn fill_randomly(vm: &Vm, bytes: &mut [u8]) -> JsResult<()> {
    getrandom::fill(bytes).map_err(|error| dom_error(vm, "OperationError", &error.to_string()))
}

fn get_random_values(vm: &mut Vm, call: Call) -> JsResult<Value> {
    require_arguments(vm, call, &["array"])?;
    let Some(array) = TypedArray::of(call.arg(0)).filter(|array| !array.element().is_float()) else {
        return Err(dom_error(vm, "TypeMismatchError", "The argument must be a typed array of integers"));
    };
    if array.bytes(vm).len() > 1 << 16 {
        return Err(dom_error(vm, "QuotaExceededError", "The array is longer than 65,536 bytes"));
    }
    let mut random = vec![0; array.bytes(vm).len()];
    fill_randomly(vm, &mut random)?;
    for (place, byte) in array.bytes(vm).iter().zip(random) {
        place.set(byte);
    }
    Ok(array.into())
}

/// A UUID of version 4 (RFC 9562).
fn random_uuid(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let mut bytes = [0; 16];
    fill_randomly(vm, &mut bytes)?;
    // Four bits give the version, and two the variant.
    bytes[6] = (bytes[6] & 0x0F) | 0x40;
    bytes[8] = (bytes[8] & 0x3F) | 0x80;
    let hex = format!("{:032x}", u128::from_be_bytes(bytes));
    let groups = [&hex[..8], &hex[8..12], &hex[12..16], &hex[16..20], &hex[20..]];
    Ok(vm.string(&groups.join("-")).into())
}
