//! Globals that the web defines and every runtime has. None of them reaches files or the network.

mod clone;
pub(super) mod encoding;
mod search_params;
pub(super) mod url;

use std::time::{SystemTime, UNIX_EPOCH};

use super::Host;
use crate::builtins::error;
use crate::builtins::typed_array::TypedArray;
use crate::bytecode::ErrorKind;
use crate::runtime::prelude::*;

pub(super) static GLOBALS: &[(&str, &Builtin)] = &[
    ("atob", &encoding::ATOB),
    ("btoa", &encoding::BTOA),
    ("crypto", &CRYPTO),
    ("performance", &PERFORMANCE),
    ("structuredClone", &clone::STRUCTURED_CLONE),
    ("TextDecoder", &encoding::DECODER),
    ("TextEncoder", &encoding::ENCODER),
    ("URL", &url::CONSTRUCTOR),
    ("URLSearchParams", &search_params::CONSTRUCTOR),
];

static PERFORMANCE: Builtin = Builtin::object().with(&[
    Member::method("now", 0, |vm, _| Ok((uptime(vm) * 1000.0).into())),
    Member::getter("timeOrigin", |vm, _| {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        Ok(((now.as_secs_f64() - uptime(vm)) * 1000.0).round().into())
    }),
    Member::tag("Performance"),
]);

static CRYPTO: Builtin = Builtin::object().with(&[
    Member::method("getRandomValues", 1, get_random_values),
    Member::method("randomUUID", 0, random_uuid),
    Member::tag("Crypto"),
]);

/// The seconds since the engine was set up.
pub(super) fn uptime(vm: &Vm) -> f64 {
    Host::of(vm).and_then(|host| host.started).map_or(0.0, |started| started.elapsed().as_secs_f64())
}

/// Throws what the web would make a `DOMException`: an `Error` with this `name`.
fn dom_error(vm: &Vm, name: &str, message: &str) -> Thrown {
    let error = error::create(vm, vm.realm(), ErrorKind::Error, vm.string(message));
    error.put(vm, keys::NAME, vm.string(name).into(), Attributes::HIDDEN);
    vm.throw(error.into())
}

/// Throws an error with the `code` that node gives it.
pub(super) fn coded_error(vm: &Vm, kind: ErrorKind, code: &str, message: &str) -> Thrown {
    let message = &message[..message.floor_char_boundary(1 << 16)];
    let error = error::create(vm, vm.realm(), kind, vm.string(message));
    error.put(vm, "code", vm.string(code).into(), Attributes::ALL);
    vm.throw(error.into())
}

fn fill_randomly(vm: &Vm, bytes: &mut [u8]) -> JsResult<()> {
    getrandom::fill(bytes).map_err(|error| dom_error(vm, "OperationError", &error.to_string()))
}

fn get_random_values(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(array) = TypedArray::of(call.arg(0)).filter(|array| !array.element().is_float()) else {
        return Err(dom_error(vm, "TypeMismatchError", "The argument must be a typed array of integers"));
    };
    if array.bytes(vm).len() > 1 << 16 {
        return Err(dom_error(vm, "QuotaExceededError", "The array is longer than 65,536 bytes"));
    }
    let mut random = vec![0; array.bytes(vm).len()];
    fill_randomly(vm, &mut random)?;
    array.bytes(vm).iter().zip(random).for_each(|(place, byte)| place.set(byte));
    Ok(array.into())
}

/// A UUID of version 4 (RFC 9562).
fn random_uuid(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let mut bytes = [0; 16];
    fill_randomly(vm, &mut bytes)?;
    (bytes[6], bytes[8]) = (bytes[6] & 0x0F | 0x40, bytes[8] & 0x3F | 0x80);
    let hex = format!("{:032x}", u128::from_be_bytes(bytes));
    Ok(vm.string(&[0..8, 8..12, 12..16, 16..20, 20..32].map(|group| &hex[group]).join("-")).into())
}
