//! Operations on disposable objects (ECMA-262, sec-operations-on-disposable-objects), for `using` declarations and
//! for the two stack classes.
//!
//! Disposal goes one Await at a time, so that bytecode and built-ins can each do the waiting in their own way.

use std::cell::Cell;

use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::runtime::promise::Promise;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hint {
    Sync,
    Async,
}

/// What becomes of the result of a resource's method.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    Ignored,
    Awaited,
    /// A `Symbol.dispose` that stands in for `Symbol.asyncDispose`: only whether it throws is awaited.
    Promised,
}

impl From<Hint> for Manner {
    fn from(hint: Hint) -> Manner {
        if hint == Hint::Sync { Manner::Ignored } else { Manner::Awaited }
    }
}

/// A DisposableResource Record.
struct Resource {
    /// `None` for the `null` or `undefined` of an `await using`.
    method: Option<Object>,
    this: Value,
    /// The method's argument, or the hole if it is called with none.
    argument: Value,
    manner: Manner,
}
trace_fields!(Resource { method, this, argument });

/// A DisposeCapability Record, with the state of DisposeResources.
pub struct Resources {
    stack: List<Gc<Resource>>,
    needs_await: Cell<bool>,
    has_awaited: Cell<bool>,
}
trace_fields!(Resources { stack });

impl Resources {
    pub fn new(vm: &Vm) -> Gc<Resources> {
        vm.heap.alloc(Resources { stack: List::new(vm), needs_await: Cell::new(false), has_awaited: Cell::new(false) })
    }

    /// AddDisposableResource (ECMA-262, sec-adddisposableresource), for a value that has its own method.
    pub fn add(&self, vm: &mut Vm, value: Value, hint: Hint) -> JsResult<()> {
        let (method, manner) = match hint {
            Hint::Sync if value.is_nullish() => return Ok(()),
            Hint::Async if value.is_nullish() => (None, Manner::Awaited),
            _ => {
                let (method, manner) = dispose_method(vm, value, hint)?;
                (Some(method), manner)
            }
        };
        self.stack.push(vm, vm.heap.alloc(Resource { method, this: value, argument: Value::HOLE, manner }));
        Ok(())
    }

    /// Adds a call of `callback`, with `argument` if there is one.
    pub fn add_callback(&self, vm: &Vm, callback: Object, argument: Option<Value>, hint: Hint) {
        let this = Value::UNDEFINED;
        let argument = argument.unwrap_or(Value::HOLE);
        self.stack.push(vm, vm.heap.alloc(Resource { method: Some(callback), this, argument, manner: hint.into() }));
    }

    /// DisposeResources (ECMA-262, sec-disposeresources) as far as its next Await: the value to await, or `None` at the
    /// end. After an exception from a resource, the next call goes on with the one before it.
    pub fn dispose_next(&self, vm: &mut Vm) -> JsResult<Option<Value>> {
        loop {
            let last = self.stack.as_slice(vm).last().copied();
            let is_async = last.is_some_and(|resource| resource.manner != Manner::Ignored);
            if !is_async && !self.has_awaited.get() && self.needs_await.replace(false) {
                return Ok(Some(Value::UNDEFINED));
            }
            let Some(resource) = self.stack.pop() else { return Ok(None) };
            let Some(method) = resource.method else {
                self.needs_await.set(true);
                continue;
            };
            let call = |vm: &mut Vm| method.call(vm, resource.this, resource.argument.present().as_slice());
            let result = match resource.manner {
                Manner::Promised => {
                    Promise::attempt(vm, |vm, promise| call(vm).map(|_| promise.settle(vm, Ok(Value::UNDEFINED))))
                }
                Manner::Ignored | Manner::Awaited => call(vm),
            }?;
            if is_async {
                self.has_awaited.set(true);
                return Ok(Some(result));
            }
        }
    }
}

/// GetDisposeMethod (ECMA-262, sec-getdisposemethod), with the errors of CreateDisposableResource.
fn dispose_method(vm: &mut Vm, value: Value, hint: Hint) -> JsResult<(Object, Manner)> {
    if value.is_object() {
        if hint == Hint::Async
            && let Some(method) = value.get_method(vm, keys::SYMBOL_ASYNC_DISPOSE)?
        {
            return Ok((method, Manner::Awaited));
        }
        if let Some(method) = value.get_method(vm, keys::SYMBOL_DISPOSE)? {
            return Ok((method, if hint == Hint::Async { Manner::Promised } else { Manner::Ignored }));
        }
    }
    Err(vm.type_error(format!("{} is not disposable", value.describe(vm))))
}

/// The exception to carry on with when `error` is thrown while `pending`, which may be the hole, is on its way.
pub fn suppress(vm: &Vm, error: Value, pending: Value) -> Value {
    if pending.is_hole() { error } else { intrinsics::create_suppressed_error(vm, error, pending).into() }
}

pub fn add_resource(vm: &mut Vm, stack: Value, value: Value, hint: Hint) -> JsResult<()> {
    let Some(resources) = stack.as_gc::<Resources>() else { return Ok(()) };
    resources.add(vm, value, hint)
}

/// [`Resources::dispose_next`] for bytecode, with the hole at the end.
pub fn next(vm: &mut Vm, stack: Value) -> JsResult<Value> {
    let Some(resources) = stack.as_gc::<Resources>() else { return Ok(Value::HOLE) };
    Ok(resources.dispose_next(vm)?.unwrap_or(Value::HOLE))
}
