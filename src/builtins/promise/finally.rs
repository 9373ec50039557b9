//! `Promise.prototype.finally` (ECMA-262, sec-promise.prototype.finally).

use super::{CONSTRUCTOR, invoke_then, promise_resolve};
use crate::runtime::function::NativeFn;
use crate::runtime::prelude::*;

struct Cleanup {
    on_finally: Object,
    constructor: Object,
}
trace_fields!(Cleanup { on_finally, constructor });

pub fn finally(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let promise = call.this().require_object(vm, "Promise.prototype.finally")?;
    let constructor = match call.this().as_plain_promise(vm) {
        Some(_) => vm.intrinsic(&CONSTRUCTOR),
        None => promise.species_constructor(vm, &CONSTRUCTOR)?,
    };
    let Some(on_finally) = call.arg(0).as_callable() else { return invoke_then(vm, call.this(), &[call.arg(0); 2]) };
    let cleanup = vm.heap.alloc(Cleanup { on_finally, constructor });
    let then_finally = vm.new_closure(1, |vm, call| clean_up(vm, call, |_, call| Ok(call.captured())), cleanup);
    let catch_finally =
        vm.new_closure(1, |vm, call| clean_up(vm, call, |vm, call| Err(vm.rethrow(call.captured()))), cleanup);
    invoke_then(vm, call.this(), &[then_finally.into(), catch_finally.into()])
}

/// Calls `onFinally`, waits for its result, and then has `pass_on` return or throw the argument, which it captures.
fn clean_up(vm: &mut Vm, call: Call, pass_on: NativeFn) -> JsResult<Value> {
    let Some(cleanup) = call.captured().as_gc::<Cleanup>() else { return Ok(Value::UNDEFINED) };
    let result = cleanup.on_finally.call(vm, Value::UNDEFINED, &[])?;
    let promise = promise_resolve(vm, cleanup.constructor, result)?;
    invoke_then(vm, promise, &[vm.new_closure(0, pass_on, call.arg(0)).into()])
}
