//! `DisposableStack` and `AsyncDisposableStack` (ECMA-262, sec-disposablestack-objects), which differ in a hint and in
//! how they dispose.

use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};
use crate::vm::ops::dispose::{Hint, Resources, suppress};

macro_rules! class {
    ($constructor:ident, $prototype:ident, $name:literal, $hint:expr, $method:literal, $symbol:literal, $dispose:ident) => {
        pub static $constructor: Builtin =
            Builtin::constructor($name, 0, |vm, call| construct(vm, call, $hint), &$prototype);

        static $prototype: Builtin = Builtin::object().with(&[
            Member::link("constructor", &$constructor),
            Member::method("adopt", 2, |vm, call| adopt(vm, call, $hint)),
            Member::method("defer", 1, |vm, call| defer(vm, call, $hint)),
            Member::link($method, &$dispose),
            Member::getter("disposed", |vm, call| disposed(vm, call, $hint)),
            Member::method("move", 0, |vm, call| move_resources(vm, call, $hint)),
            Member::method("use", 1, |vm, call| use_resource(vm, call, $hint)),
            Member::link($symbol, &$dispose),
            Member::tag($name),
        ]);
    };
}

class!(CONSTRUCTOR, PROTOTYPE, "DisposableStack", Hint::Sync, "dispose", "@@dispose", DISPOSE);
class!(ASYNC, ASYNC_PROTOTYPE, "AsyncDisposableStack", Hint::Async, "disposeAsync", "@@asyncDispose", DISPOSE_ASYNC);

static DISPOSE: Builtin = Builtin::function("dispose", 0, dispose);
static DISPOSE_ASYNC: Builtin = Builtin::function("disposeAsync", 0, dispose_async);

struct Stack {
    hint: Hint,
    /// `None` once the stack is disposed.
    resources: Field<Option<Gc<Resources>>>,
}
trace_fields!(Stack { resources });
impl Payload for Stack {}

/// The name and the prototype of the class with this hint.
fn class(hint: Hint) -> (&'static str, &'static Builtin) {
    match hint {
        Hint::Sync => ("DisposableStack", &PROTOTYPE),
        Hint::Async => ("AsyncDisposableStack", &ASYNC_PROTOTYPE),
    }
}

fn create(vm: &Vm, prototype: Object, hint: Hint, resources: Gc<Resources>) -> Value {
    Object::with_payload(vm, Some(prototype), Stack { hint, resources: Field::new(Some(resources)) }).into()
}

fn this_stack(vm: &Vm, call: Call, hint: Hint, method: &str) -> JsResult<(Object, Interior<Stack>)> {
    let stack = call.this().with_payload::<Stack>().filter(|(_, stack)| stack.hint == hint);
    stack.ok_or_else(|| call.incompatible(vm, &format!("{}.prototype.{method}", class(hint).0)))
}

/// The resources of a receiver that must not have been disposed.
fn open_resources(vm: &Vm, call: Call, hint: Hint, method: &str) -> JsResult<Gc<Resources>> {
    let resources = this_stack(vm, call, hint, method)?.1.resources.get();
    resources.ok_or_else(|| vm.reference_error(format!("Cannot call {method} on a disposed {}", class(hint).0)))
}

/// Marks the receiver as disposed, and gives its resources if it had not been.
fn close(vm: &Vm, call: Call, hint: Hint, method: &str) -> JsResult<Option<Gc<Resources>>> {
    let (object, stack) = this_stack(vm, call, hint, method)?;
    Ok(stack.resources.get().inspect(|_| stack.resources.set(object, None)))
}

/// `DisposableStack` (ECMA-262, sec-disposablestack)
fn construct(vm: &mut Vm, call: Call, hint: Hint) -> JsResult<Value> {
    let (name, default) = class(hint);
    let prototype = call.require_new(vm, name)?.prototype_for_instance(vm, default)?;
    Ok(create(vm, prototype, hint, Resources::new(vm)))
}

/// `DisposableStack.prototype.adopt` (ECMA-262, sec-disposablestack.prototype.adopt)
fn adopt(vm: &mut Vm, call: Call, hint: Hint) -> JsResult<Value> {
    open_resources(vm, call, hint, "adopt")?.add_callback(
        vm,
        call.arg(1).require_callable(vm)?,
        Some(call.arg(0)),
        hint,
    );
    Ok(call.arg(0))
}

/// `DisposableStack.prototype.defer` (ECMA-262, sec-disposablestack.prototype.defer)
fn defer(vm: &mut Vm, call: Call, hint: Hint) -> JsResult<Value> {
    open_resources(vm, call, hint, "defer")?.add_callback(vm, call.arg(0).require_callable(vm)?, None, hint);
    Ok(Value::UNDEFINED)
}

/// `get DisposableStack.prototype.disposed` (ECMA-262, sec-get-disposablestack.prototype.disposed)
fn disposed(vm: &mut Vm, call: Call, hint: Hint) -> JsResult<Value> {
    Ok(this_stack(vm, call, hint, "disposed")?.1.resources.get().is_none().into())
}

/// `DisposableStack.prototype.move` (ECMA-262, sec-disposablestack.prototype.move)
fn move_resources(vm: &mut Vm, call: Call, hint: Hint) -> JsResult<Value> {
    let resources = open_resources(vm, call, hint, "move")?;
    close(vm, call, hint, "move")?;
    Ok(create(vm, vm.intrinsic(class(hint).1), hint, resources))
}

/// `DisposableStack.prototype.use` (ECMA-262, sec-disposablestack.prototype.use)
fn use_resource(vm: &mut Vm, call: Call, hint: Hint) -> JsResult<Value> {
    open_resources(vm, call, hint, "use")?.add(vm, call.arg(0), hint)?;
    Ok(call.arg(0))
}

/// `DisposableStack.prototype.dispose` (ECMA-262, sec-disposablestack.prototype.dispose)
fn dispose(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(resources) = close(vm, call, Hint::Sync, "dispose")? else { return Ok(Value::UNDEFINED) };
    let mut error = Value::HOLE;
    while let Err(thrown) = resources.dispose_next(vm) {
        error = suppress(vm, vm.catch(thrown)?, error);
    }
    error.present().map_or(Ok(Value::UNDEFINED), |error| Err(vm.rethrow(error)))
}

/// `AsyncDisposableStack.prototype.disposeAsync` (ECMA-262, sec-asyncdisposablestack.prototype.disposeAsync)
fn dispose_async(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Promise::attempt(vm, |vm, promise| match close(vm, call, Hint::Async, "disposeAsync")? {
        Some(resources) => dispose_further(vm, [promise.into(), resources.into(), Value::HOLE], Ok(Value::UNDEFINED)),
        None => promise.resolve(vm, Value::UNDEFINED),
    })
}

/// Goes on from one Await to the next, and settles the promise after the last. `error` is the hole until there is one.
fn dispose_further(vm: &mut Vm, [promise, stack, mut error]: [Value; 3], mut outcome: Outcome) -> JsResult<()> {
    let (Some(disposal), Some(resources)) = (promise.as_promise(), stack.as_gc::<Resources>()) else { return Ok(()) };
    loop {
        if let Err(reason) = outcome {
            error = suppress(vm, reason, error);
        }
        let step = resources.dispose_next(vm).and_then(|awaited| match awaited {
            Some(value) => vm.when_settled(value, Reaction { run: dispose_further, data: [promise, stack, error] }),
            None => disposal.complete(vm, error.present().map_or(Ok(Value::UNDEFINED), Err)),
        });
        match vm.completion(step)? {
            Ok(()) => return Ok(()),
            Err(reason) => outcome = Err(reason),
        }
    }
}
