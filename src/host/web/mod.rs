//! Globals that the web defines and every runtime has. None of them reaches files or the network.

mod clone;
pub(super) mod encoding;
mod search_params;
pub(super) mod url;

use std::time::{Instant, SystemTime, UNIX_EPOCH};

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
    Member::getter("timeOrigin", |vm, _| Ok(time_origin(vm).into())),
    Member::tag("Performance"),
]);

static CRYPTO: Builtin = Builtin::object().with(&[
    Member::method("getRandomValues", 1, get_random_values),
    Member::method("randomUUID", 0, random_uuid),
    Member::tag("Crypto"),
]);

/// The moment at which an engine was set up, by two clocks.
#[derive(Clone, Copy)]
pub struct Origin {
    monotonic: Instant,
    calendar: SystemTime,
}

impl Origin {
    pub fn now() -> Origin {
        Origin { monotonic: Instant::now(), calendar: SystemTime::now() }
    }

    fn of(vm: &Vm) -> Option<Origin> {
        Host::of(vm)?.origin
    }
}

/// The seconds since the engine was set up.
pub(super) fn uptime(vm: &Vm) -> f64 {
    Origin::of(vm).map_or(0.0, |origin| origin.monotonic.elapsed().as_secs_f64())
}

/// When the engine was set up, in milliseconds since 1970.
fn time_origin(vm: &Vm) -> f64 {
    let since_epoch = Origin::of(vm).and_then(|origin| origin.calendar.duration_since(UNIX_EPOCH).ok());
    since_epoch.unwrap_or_default().as_micros() as f64 / 1000.0
}

/// Throws unless the call has an argument for each of `names`. An explicit `undefined` counts as one.
fn require_arguments(vm: &Vm, call: Call, names: &[&str]) -> JsResult<()> {
    if call.args().len() >= names.len() {
        return Ok(());
    }
    let noun = if names.len() == 1 { "argument" } else { "arguments" };
    let message = format!("The \"{}\" {noun} must be specified", names.join("\" and \""));
    Err(coded_error(vm, ErrorKind::Type, "ERR_MISSING_ARGS", &message))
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
    require_arguments(vm, call, &["array"])?;
    let Some(array) = TypedArray::of(call.arg(0)).filter(|array| !array.element().is_float()) else {
        return Err(dom_error(vm, "TypeMismatchError", "The argument must be a typed array of integers"));
    };
    if array.bytes().len() > 1 << 16 {
        return Err(dom_error(vm, "QuotaExceededError", "The array is longer than 65,536 bytes"));
    }
    let mut random = vec![0; array.bytes().len()];
    fill_randomly(vm, &mut random)?;
    array.bytes().iter().zip(random).for_each(|(place, byte)| place.set(byte));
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
