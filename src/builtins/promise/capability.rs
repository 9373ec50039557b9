//! PromiseCapability Records (ECMA-262, sec-promisecapability-records): a new promise and the means to settle it.

use super::is_intrinsic;
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise};

/// A promise, or whatever a constructor made in its place, with its two functions.
#[derive(Clone, Copy)]
pub struct Resolvers {
    pub promise: Value,
    pub resolve: Value,
    pub reject: Value,
}
trace_fields!(Resolvers { promise, resolve, reject });

impl Resolvers {
    /// Calls `resolve` with a value or `reject` with a reason, and gives what that returns.
    pub fn call(self, vm: &mut Vm, outcome: Outcome) -> JsResult<Value> {
        match outcome {
            Ok(value) => self.resolve.call(vm, Value::UNDEFINED, &[value]),
            Err(reason) => self.reject.call(vm, Value::UNDEFINED, &[reason]),
        }
    }
}

/// It is for one use: either `complete` or `resolvers`, once.
#[derive(Clone, Copy)]
pub enum Capability {
    /// A promise of this realm's `Promise`, for which no functions have been made.
    Direct(Promise),
    Constructed(Gc<Resolvers>),
}

/// What a constructor has given to its executor.
struct Received {
    resolve: Field<Value>,
    reject: Field<Value>,
}
trace_fields!(Received { resolve, reject });

impl Capability {
    /// NewPromiseCapability (ECMA-262, sec-newpromisecapability)
    pub fn new(vm: &mut Vm, constructor: Value) -> JsResult<Capability> {
        if is_intrinsic(vm, constructor) {
            return Ok(Capability::Direct(Promise::new(vm)));
        }
        let constructor = constructor.require_constructor(vm)?;
        let received =
            vm.heap.alloc(Received { resolve: Field::new(Value::UNDEFINED), reject: Field::new(Value::UNDEFINED) });
        let executor = vm.new_closure(2, receive, received);
        let promise = constructor.construct(vm, &[executor.into()], constructor)?.into();
        let (resolve, reject) = (received.resolve.get(), received.reject.get());
        if resolve.as_callable().is_none() || reject.as_callable().is_none() {
            return Err(vm.type_error("Promise resolve or reject function is not callable"));
        }
        Ok(Capability::Constructed(vm.heap.alloc(Resolvers { promise, resolve, reject })))
    }

    /// The capability that was made into this value.
    #[inline]
    pub fn of(value: Value) -> Option<Capability> {
        value.as_promise().map(Capability::Direct).or_else(|| value.as_gc().map(Capability::Constructed))
    }

    #[inline]
    pub fn promise(self) -> Value {
        match self {
            Capability::Direct(promise) => promise.into(),
            Capability::Constructed(resolvers) => resolvers.promise,
        }
    }

    /// Resolves or rejects the promise, and gives it.
    #[inline]
    pub fn complete(self, vm: &mut Vm, outcome: Outcome) -> JsResult<Value> {
        match self {
            Capability::Direct(promise) => promise.complete(vm, outcome)?,
            Capability::Constructed(resolvers) => resolvers.call(vm, outcome).map(drop)?,
        }
        Ok(self.promise())
    }

    pub fn resolvers(self, vm: &Vm) -> Resolvers {
        match self {
            Capability::Direct(promise) => {
                let [resolve, reject] = promise.resolving_functions(vm);
                Resolvers { promise: promise.into(), resolve, reject }
            }
            Capability::Constructed(resolvers) => *resolvers,
        }
    }
}

impl From<Capability> for Value {
    #[inline]
    fn from(capability: Capability) -> Value {
        match capability {
            Capability::Direct(promise) => promise.into(),
            Capability::Constructed(resolvers) => resolvers.into(),
        }
    }
}

/// The executor that NewPromiseCapability gives to a constructor.
fn receive(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let is_unused =
        |received: &Gc<Received>| received.resolve.get().is_undefined() && received.reject.get().is_undefined();
    let Some(received) = call.captured().as_gc().filter(is_unused) else {
        return Err(vm.type_error("Promise executor has already been invoked with non-undefined arguments"));
    };
    received.resolve.set(received, call.arg(0));
    received.reject.set(received, call.arg(1));
    Ok(Value::UNDEFINED)
}
