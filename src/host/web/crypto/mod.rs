//! The global `crypto`, and `native/crypto`. Random numbers come from the operating system.

mod hash;

use std::hint::black_box;

use super::encoding::{WHOLE, borrow_bytes, require_bytes, require_mutable, store};
use super::{ATTRIBUTE, dom_error, operation, require_arguments};
use crate::builtins::typed_array::TypedArray;
use crate::host::library;
use crate::runtime::prelude::*;

pub(super) static CRYPTO: Builtin = Builtin::object().inheriting(Some(&PROTOTYPE));

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::getter("subtle", |vm, _| library::export_of(vm, "internal/crypto/subtle", "subtle")).attributes(ATTRIBUTE),
    operation("getRandomValues", 1, get_random_values),
    operation("randomUUID", 0, random_uuid),
    Member::tag("Crypto"),
]);

pub(in crate::host) static MODULE: Builtin = Builtin::object().with(&[
    Member::method("copy", 1, hash::copy),
    Member::method("digest", 1, hash::digest),
    Member::method("fillRandomly", 1, |vm, call| fill_view(vm, call.arg(0))),
    Member::method("hashNames", 0, hash::names),
    Member::method("pbkdf2", 4, hash::pbkdf2),
    Member::method("start", 2, hash::start),
    Member::method("timingSafeEqual", 2, timing_safe_equal),
    Member::method("update", 2, hash::update),
]);

/// The most that `getRandomValues` gives, and the most that is asked of the system between polls.
const QUOTA: usize = 1 << 16;

fn fill_randomly(vm: &mut Vm, bytes: &mut [u8]) -> JsResult<()> {
    getrandom::fill(bytes).map_err(|error| dom_error(vm, "OperationError", &error.to_string()))
}

fn fill_view(vm: &mut Vm, view: Value) -> JsResult<Value> {
    let length = require_bytes(vm, view)?.len();
    let mut random = vec![0; length.min(QUOTA)];
    for start in (0..length).step_by(QUOTA) {
        vm.poll()?;
        fill_randomly(vm, &mut random)?;
        require_mutable(vm, view)?;
        store(&random, require_bytes(vm, view)?.get(start..).unwrap_or_default());
    }
    Ok(view)
}

fn get_random_values(vm: &mut Vm, call: Call) -> JsResult<Value> {
    require_arguments(vm, call, &["array"])?;
    let Some(array) = TypedArray::of(call.arg(0)).filter(|array| !array.element().is_float()) else {
        return Err(dom_error(vm, "TypeMismatchError", "The data argument must be an integer-type TypedArray"));
    };
    if array.bytes(vm).len() > QUOTA {
        return Err(dom_error(vm, "QuotaExceededError", "The requested length exceeds 65,536 bytes"));
    }
    fill_view(vm, array.into())
}

/// `timingSafeEqual(first, second)` takes a time that depends only on the lengths.
fn timing_safe_equal(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let [first, second] = borrow_bytes(vm, [(call.arg(0), WHOLE), (call.arg(1), WHOLE)]);
    let mut difference = 0;
    for (a, b) in first.iter().zip(second.iter()) {
        // This keeps the optimiser from leaving the loop at the first difference.
        difference = black_box(difference | (a ^ b));
    }
    Ok((difference == 0 && first.len() == second.len()).into())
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
