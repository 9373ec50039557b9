//! `%AsyncIteratorPrototype%`, and the wrapper that makes a synchronous iterator an asynchronous one.

use crate::runtime::iterator::{self, IteratorRecord};
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};
use crate::vm::exec::coroutine::Resumption;

pub static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::method("@@asyncIterator", 0, |_, call| Ok(call.this())),
    Member::method("@@asyncDispose", 0, |vm, call| {
        Promise::attempt(vm, |vm, promise| dispose(vm, call.this(), promise))
    }),
]);

static FROM_SYNC_PROTOTYPE: Builtin = Builtin::object().inheriting(Some(&PROTOTYPE)).with(&[
    Member::method("next", 1, |vm, call| {
        Promise::attempt(vm, |vm, promise| forward(vm, call, Resumption::Next, promise))
    }),
    Member::method("return", 1, |vm, call| {
        Promise::attempt(vm, |vm, promise| forward(vm, call, Resumption::Return, promise))
    }),
    Member::method("throw", 1, |vm, call| {
        Promise::attempt(vm, |vm, promise| forward(vm, call, Resumption::Throw, promise))
    }),
]);

struct FromSync(IteratorRecord);
trace_fields!(FromSync { 0 });
impl Payload for FromSync {}

/// GetIterator, for an asynchronous one.
pub fn open(vm: &mut Vm, iterable: Value) -> JsResult<IteratorRecord> {
    match iterable.is_nullish() {
        false if let Some(method) = iterable.get_method(vm, keys::SYMBOL_ASYNC_ITERATOR)? => {
            IteratorRecord::from_method(vm, iterable, method)
        }
        _ => IteratorRecord::open(vm, iterable).and_then(|record| from_sync(vm, record)),
    }
}

/// CreateAsyncFromSyncIterator.
pub fn from_sync(vm: &mut Vm, record: IteratorRecord) -> JsResult<IteratorRecord> {
    IteratorRecord::direct(vm, Object::with_payload(vm, Some(vm.intrinsic(&FROM_SYNC_PROTOTYPE)), FromSync(record)))
}

/// The methods of `%AsyncFromSyncIteratorPrototype%`, with AsyncFromSyncIteratorContinuation.
fn forward(vm: &mut Vm, call: Call, resumption: Resumption, promise: Promise) -> JsResult<()> {
    let IteratorRecord { iterator: inner, next } = call.receiver::<FromSync>(vm, "of an async iterator")?.1.0;
    let method = match resumption {
        Resumption::Next => Some(next),
        Resumption::Return => Value::from(inner).get_method(vm, keys::RETURN)?.map(Value::from),
        Resumption::Throw => Value::from(inner).get_method(vm, keys::THROW)?.map(Value::from),
    };
    let Some(method) = method else {
        if resumption == Resumption::Return {
            return promise.resolve(vm, iterator::RESULT.create(vm, &[call.arg(0), Value::TRUE]).into());
        }
        iterator::close(vm, inner)?;
        return Err(vm.type_error("The iterator does not provide a 'throw' method"));
    };
    let result = method.call(vm, inner.into(), call.args().get(..1).unwrap_or_default())?;
    let result = iterator::require_result(vm, result)?;
    let done = result.get(vm, keys::DONE)?.to_boolean();
    let value = result.get(vm, keys::VALUE)?;
    let to_close = Some(inner).filter(|_| !done && resumption != Resumption::Return);
    let wrapper = Promise::resolved(vm, value).map_err(|thrown| close_if_any(vm, to_close, thrown))?;
    wrapper.subscribe(vm, Reaction { run: unwrap, data: [promise.into(), done.into(), to_close.into()] });
    Ok(())
}

fn close_if_any(vm: &mut Vm, inner: Option<Object>, thrown: Thrown) -> Thrown {
    match inner {
        Some(inner) => iterator::close_after(vm, inner, thrown),
        None => thrown,
    }
}

fn unwrap(vm: &mut Vm, [promise, done, to_close]: [Value; 3], outcome: Outcome) -> JsResult<()> {
    let outcome = match outcome {
        Ok(value) => Ok(iterator::RESULT.create(vm, &[value, done]).into()),
        Err(reason) => {
            let thrown = close_if_any(vm, to_close.as_object(), vm.rethrow(reason));
            Err(vm.catch(thrown)?)
        }
    };
    promise.as_promise().map_or(Ok(()), |promise| promise.complete(vm, outcome))
}

/// `%AsyncIteratorPrototype%[@@asyncDispose]`
fn dispose(vm: &mut Vm, this: Value, promise: Promise) -> JsResult<()> {
    let Some(method) = this.get_method(vm, keys::RETURN)? else { return promise.resolve(vm, Value::UNDEFINED) };
    let result = method.call(vm, this, &[])?;
    let run = |vm: &mut Vm, [promise, ..]: [Value; 3], outcome: Outcome| {
        promise.as_promise().map_or(Ok(()), |promise| promise.complete(vm, outcome.map(|_| Value::UNDEFINED)))
    };
    Promise::resolved(vm, result)?.subscribe(vm, Reaction { run, data: [promise.into(); 3] });
    Ok(())
}
