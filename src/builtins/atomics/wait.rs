//! `Atomics.wait`, `waitAsync` and `notify`. The waiter lists are in `runtime::waits`.

use std::time::{Duration, Instant};

use super::Access;
use crate::builtins::typed_array::{Element, TypedArray};
use crate::runtime::bytes::SharedMemory;
use crate::runtime::prelude::*;
use crate::runtime::promise::Promise;
use crate::runtime::realm::Template;
use crate::runtime::waits::Wait;

static ASYNC_RESULT: Template = Template::record(&[("async", Attributes::ALL), ("value", Attributes::ALL)]);

fn is_waitable(array: TypedArray) -> bool {
    matches!(array.element(), Element::Int32 | Element::BigInt64)
}

fn shared_memory(array: TypedArray) -> Option<SharedMemory> {
    array.existing_buffer()?.shared().cloned()
}

impl Access {
    fn byte_index(&self) -> usize {
        self.array.byte_offset() + self.index * self.array.element().size()
    }
}

/// DoWait (ECMA-262, sec-dowait) up to where the waiter is added; or the result, if there is no need to wait.
fn begin(vm: &mut Vm, call: Call, method: &'static str) -> JsResult<Result<Wait, &'static str>> {
    let suits = |array| is_waitable(array) && shared_memory(array).is_some();
    let access = Access::checked(vm, call, method, suits, "a shared Int32Array or BigInt64Array")?;
    let expected = access.operand(vm, call.arg(2))?;
    let milliseconds = call.arg(3).to_number(vm)?;
    let timeout = Duration::try_from_secs_f64(if milliseconds <= 0.0 { 0.0 } else { milliseconds / 1000.0 }).ok();
    let Some(memory) = shared_memory(access.array) else { return Ok(Err("not-equal")) };
    let waiters = memory.waiters().enter();
    if access.update(vm, &|_| None)? != expected {
        return Ok(Err("not-equal"));
    }
    if milliseconds <= 0.0 {
        return Ok(Err("timed-out"));
    }
    let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    Ok(Ok(Wait::begin(&memory, waiters, access.byte_index(), deadline)))
}

/// `Atomics.wait` (ECMA-262, sec-atomics.wait)
pub fn wait(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let outcome = match begin(vm, call, "Atomics.wait")? {
        Ok(wait) => wait.block(vm)?,
        Err(outcome) => outcome,
    };
    Ok(vm.string(outcome).into())
}

/// `Atomics.waitAsync` (ECMA-262, sec-atomics.waitasync)
pub fn wait_async(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let values = match begin(vm, call, "Atomics.waitAsync")? {
        Ok(wait) => {
            let promise = Promise::new(vm);
            vm.jobs.async_waits.add(wait, promise);
            [Value::TRUE, promise.into()]
        }
        Err(outcome) => [Value::FALSE, vm.string(outcome).into()],
    };
    Ok(ASYNC_RESULT.create(vm, &values).into())
}

/// `Atomics.notify` (ECMA-262, sec-atomics.notify)
pub fn notify(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let access = Access::checked(vm, call, "Atomics.notify", is_waitable, "an Int32Array or a BigInt64Array")?;
    let count = call.arg(2).defined().map_or(Ok(u64::MAX), |count| count.to_length(vm))? as usize;
    let Some(memory) = shared_memory(access.array) else { return Ok(Value::int(0)) };
    let notified = memory.waiters().notify(access.byte_index(), count);
    vm.jobs.async_waits.settle(vm);
    Ok(notified.into())
}
