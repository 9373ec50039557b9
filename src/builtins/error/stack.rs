//! The `stack` property, in V8's format and with V8's hooks.
//!
//! Making an error only copies its frames. All else, the first line and the hook included, is looked at when `stack`
//! is first read.
//!
//! Each error has a `stack` of its own, as programs written for V8 expect. `Error.prototype` also has the accessor of
//! the proposal, which serves an error that has lost its own, and whoever calls the getter or the setter directly.

use std::cell::Cell;

use super::{CONSTRUCTOR, PROTOTYPE, call_site, summarise};
use crate::builtins::object::set_on_heir;
use crate::builtins::promise;
use crate::runtime::prelude::*;
use crate::runtime::realm::{Realm, RealmLocal};
use crate::vm::exec::backtrace::{Activation, Standing};
use crate::vm::exec::coroutine::Coroutine;

pub(super) const ATTRIBUTES: Attributes = Attributes::HIDDEN.union(Attributes::INDIRECT);

/// What an error's `INDIRECT` `stack` property holds until it is first read.
pub(super) struct StackTrace {
    frames: List<Gc<Activation>>,
    /// The `Error` whose `prepareStackTrace` counts.
    constructor: Object,
}
trace_fields!(StackTrace { frames, constructor });

/// Whether `prepareStackTrace` is running. The traces that it reads get the usual format.
#[derive(Default)]
struct Preparing(Cell<bool>);
trace_fields!(Preparing {});

static PREPARING: RealmLocal<Preparing> = RealmLocal::new();

impl StackTrace {
    /// The content of a `stack` slot: the frames but for the innermost `skipped`, or `undefined` if
    /// `Error.stackTraceLimit` is not a number.
    pub(super) fn capture(vm: &Vm, realm: Gc<Realm>, skipped: usize) -> Value {
        let constructor = realm.intrinsic(vm, &CONSTRUCTOR);
        let Some(limit) = constructor.peek(vm, "stackTraceLimit").and_then(Value::as_number) else {
            return Value::UNDEFINED;
        };
        let limit = limit as usize;
        let frames = List::with_capacity(vm, limit.min(10));
        for frame in vm.activations().skip(skipped).filter(|frame| frame.is_shown(vm)).take(limit) {
            frames.push(vm, vm.heap.alloc(frame));
        }
        if frames.len() < limit && skipped != usize::MAX {
            add_awaiting_callers(vm, frames, limit);
        }
        vm.heap.alloc(StackTrace { frames, constructor }).into()
    }

    /// The value of `error.stack`.
    fn format(&self, vm: &mut Vm, error: Object) -> JsResult<Value> {
        let preparing = PREPARING.get(vm);
        if !preparing.0.get()
            && let Some(hook) = self.constructor.get(vm, "prepareStackTrace")?.as_callable()
        {
            let sites = List::from_iter(vm, self.frames.iter().map(|frame| call_site::create(vm, frame)));
            let sites = vm.new_array(sites.as_slice(vm));
            preparing.0.set(true);
            let result = hook.call(vm, self.constructor.into(), &[error.into(), sites.into()]);
            preparing.0.set(false);
            return result;
        }
        let summary = summarise(vm, error)?;
        let mut text = StringBuilder::new();
        text.push_string(vm, summary);
        for frame in self.frames.iter() {
            text.push_str("\n    at ");
            text.push_str(&frame.describe(vm));
            text.check(vm)?;
        }
        Ok(text.finish(vm)?.into())
    }
}

/// Adds the calls that wait, one for another, for the outermost of those that are running.
fn add_awaiting_callers(vm: &Vm, frames: List<Gc<Activation>>, limit: usize) {
    /// Promises may wait for one another in a ring.
    const MOST_PROMISES: usize = 1024;
    let mut next = vm.outermost_coroutine().and_then(|coroutine| coroutine.promise());
    for _ in 0..MOST_PROMISES {
        let Some(data @ [waiter, ..]) = next.and_then(|promise| promise.sole_waiter()) else { return };
        let mut caller = None;
        if let Some(coroutine) = waiter.as_gc::<Coroutine>() {
            caller = coroutine.suspended_call();
            next = coroutine.promise();
        } else if let Some((name, index, result)) = promise::combination_of(data) {
            let standing = Standing::Combining(name, index);
            let callee = vm.intrinsic(&promise::CONSTRUCTOR);
            caller = Some(Activation { callee, this: Value::UNDEFINED, is_constructing: false, site: None, standing });
            next = Some(result);
        } else {
            next = waiter.as_promise();
        }
        if let Some(caller) = caller {
            frames.push(vm, vm.heap.alloc(caller));
        }
        if frames.len() >= limit {
            return;
        }
    }
}

/// The value of `error.stack`, from what was captured for it.
pub fn format_stack_trace(vm: &mut Vm, error: Object, trace: Value) -> JsResult<Value> {
    match trace.as_gc::<StackTrace>() {
        Some(trace) => trace.format(vm, error),
        None => Ok(Value::UNDEFINED),
    }
}

/// `get Error.prototype.stack`
pub(super) fn get_stack(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let error = call.this().require_object(vm, "The getter of 'stack'")?;
    if error.kind() != Kind::Error {
        return Ok(Value::UNDEFINED);
    }
    match error.get_own_property(vm, keys::STACK)? {
        Some(Property::Data { value, .. }) if value.is_string() => Ok(value),
        _ => Ok(summarise(vm, error)?.into()),
    }
}

/// `set Error.prototype.stack`
pub(super) fn set_stack(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if call.this().is_object() && !call.arg(0).is_string() {
        return Err(vm.type_error(format!("The stack of an error must be a string: {}", call.arg(0).describe(vm))));
    }
    set_on_heir(vm, call, &PROTOTYPE, keys::STACK)
}

/// `Error.captureStackTrace(object, function)`: the trace starts at the caller of `function`, if that is given.
pub(super) fn capture_stack_trace(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(object) = call.arg(0).as_object() else {
        return Err(vm.type_error(format!("Invalid argument {}", call.arg(0).describe(vm))));
    };
    let last_hidden = call.arg(1).as_callable().filter(|function| function.own_realm().is_some());
    let last_hidden = last_hidden.unwrap_or(call.callee());
    let skipped = vm.activations().position(|frame| frame.callee == last_hidden).map_or(usize::MAX, |depth| depth + 1);
    let trace = StackTrace::capture(vm, vm.realm(), skipped);
    let is_free = match object.find_own(vm, keys::STACK) {
        Some(slot) => slot.attributes.is_configurable(),
        None => object.ordinary_is_extensible(),
    };
    if is_free && object.interceptor(vm, keys::STACK).is_none() {
        object.put(vm, keys::STACK, trace, ATTRIBUTES);
    } else {
        let text = format_stack_trace(vm, object, trace)?;
        object.define_property_or_throw(vm, keys::STACK, Descriptor::data(text, Attributes::HIDDEN))?;
    }
    Ok(Value::UNDEFINED)
}
