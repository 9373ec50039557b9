//! Generators, async functions and async generators.
//!
//! To suspend is to copy the registers below `live` into the coroutine and return. To resume with an exception is to
//! throw it from the suspending instruction. The compiler wraps the body in a `try` that ends in `FailCoroutine`.

use crate::vm::exec::coroutine::{self, Coroutine};

/// Makes the coroutine of the running function. An async function does this before it binds its parameters, and a
/// generator of either kind after, followed by `InitialYield`. No `live` of the function may exceed `capacity`.
fn new_coroutine(vm: &mut Vm, frame: Frame, capacity: Num) -> JsResult<Out<Reg>> {
    coroutine::create(vm, frame, capacity)
}

/// Suspends a new generator, and returns it to the caller.
fn initial_yield(vm: &mut Vm, resume: Resume, coroutine: In<Reg>, live: Live) -> Flow {
    // SAFETY: the compiler names the register that `NewCoroutine` wrote.
    let coroutine = unsafe { Coroutine::of(coroutine) };
    coroutine::start(vm, resume, coroutine, live)
}

/// `yield value`, with what the consumer sends as the result. Its `return` also sets the result, but continues at
/// `on_return`. With `delegated`, `value` is an inner iterator's result object and is passed on as it is. An async
/// generator's `Await`s, of `value` before and of a returned value after, are instructions of their own.
fn yield_value(
    vm: &mut Vm,
    resume: Resume,
    coroutine: In<Reg>,
    value: In<Reg, Acc>,
    live: Live,
    on_return: Target,
    delegated: Flag,
) -> JsResult<Flow<Reg>> {
    // SAFETY: the compiler names the register that `NewCoroutine` wrote.
    let coroutine = unsafe { Coroutine::of(coroutine) };
    coroutine::yield_value(vm, resume, coroutine, value, live, on_return, delegated)
}

/// `await value`.
fn await_value(
    vm: &mut Vm,
    resume: Resume,
    coroutine: In<Reg>,
    value: In<Reg, Acc>,
    live: Live,
) -> JsResult<Flow<Reg>> {
    // SAFETY: the compiler names the register that `NewCoroutine` wrote.
    let coroutine = unsafe { Coroutine::of(coroutine) };
    coroutine::await_value(vm, resume, coroutine, value, live)
}

/// `return value` from a coroutine.
#[spec(ends_block)]
fn finish_coroutine(vm: &mut Vm, coroutine: In<Reg>, value: In<Reg, Undefined>) -> JsResult<Flow> {
    // SAFETY: the compiler names the register that `NewCoroutine` wrote.
    let coroutine = unsafe { Coroutine::of(coroutine) };
    coroutine::finish(vm, coroutine, Ok(value))
}

/// Ends a coroutine with an exception: a generator throws it on, and the async kinds reject their promise.
#[spec(ends_block)]
fn fail_coroutine(vm: &mut Vm, coroutine: In<Reg>, exception: In<Reg>) -> JsResult<Flow> {
    // SAFETY: the compiler names the register that `NewCoroutine` wrote.
    let coroutine = unsafe { Coroutine::of(coroutine) };
    coroutine::finish(vm, coroutine, Err(exception))
}
