//! `Promise` (ECMA-262, sec-promise-objects). What a promise is, and how it is settled, is in `runtime::promise`.

mod capability;
mod combinators;
mod finally;

pub use self::combinators::combination_of;

use self::capability::Capability;
use self::combinators::{Combinator, combine, combine_keyed};
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};
use crate::runtime::realm::Template;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Promise", 1, construct, &PROTOTYPE).with(&[
    Member::method("all", 1, |vm, call| combine(vm, call, Combinator::All)),
    Member::method("allKeyed", 1, |vm, call| combine_keyed(vm, call, Combinator::All)),
    Member::method("allSettled", 1, |vm, call| combine(vm, call, Combinator::AllSettled)),
    Member::method("allSettledKeyed", 1, |vm, call| combine_keyed(vm, call, Combinator::AllSettled)),
    Member::method("any", 1, |vm, call| combine(vm, call, Combinator::Any)),
    Member::method("race", 1, |vm, call| combine(vm, call, Combinator::Race)),
    Member::method("reject", 1, reject),
    Member::link("resolve", &RESOLVE),
    Member::link("try", &TRY),
    Member::method("withResolvers", 0, with_resolvers),
    Member::species(),
]);

pub static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("catch", 1, catch),
    Member::method("finally", 1, finally::finally),
    Member::method("then", 2, then),
    Member::tag("Promise"),
]);

static RESOLVE: Builtin = Builtin::function("resolve", 1, resolve);
static TRY: Builtin = Builtin::function("try", 1, attempt);

/// Whether `function` is one of the two that call script at once, and make a rejection of what it throws.
pub fn catches(function: Object) -> bool {
    function.own_realm().is_some_and(|realm| [&CONSTRUCTOR, &TRY].iter().any(|it| realm.existing(it) == Some(function)))
}

/// Whether `constructor` is this realm's `Promise`, which can be left uncalled as script cannot tell.
#[inline]
fn is_intrinsic(vm: &Vm, constructor: Value) -> bool {
    vm.specialises() && constructor == vm.intrinsic(&CONSTRUCTOR).into()
}

/// `Promise` (ECMA-262, sec-promise-executor)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let new_target = call.require_new(vm, "Promise")?;
    let Some(executor) = call.arg(0).as_callable() else {
        return Err(vm.type_error(format!("Promise resolver {} is not a function", call.arg(0).describe(vm))));
    };
    let promise = match is_intrinsic(vm, new_target.into()) {
        true => Promise::new(vm),
        false => new_target.prototype_for_instance(vm, &PROTOTYPE).map(|parent| Promise::with_prototype(vm, parent))?,
    };
    let [resolve, reject] = promise.resolving_functions(vm);
    let result = executor.call(vm, Value::UNDEFINED, &[resolve, reject]);
    if let Err(reason) = vm.completion(result)? {
        reject.call(vm, Value::UNDEFINED, &[reason])?;
    }
    Ok(promise.into())
}

/// `Promise.reject` (ECMA-262, sec-promise.reject)
fn reject(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Capability::new(vm, call.this())?.complete(vm, Err(call.arg(0)))
}

/// `Promise.resolve` (ECMA-262, sec-promise.resolve)
fn resolve(vm: &mut Vm, call: Call) -> JsResult<Value> {
    promise_resolve(vm, call.this().require_object(vm, "Promise.resolve")?, call.arg(0))
}

/// PromiseResolve (ECMA-262, sec-promise-resolve)
fn promise_resolve(vm: &mut Vm, constructor: Object, value: Value) -> JsResult<Value> {
    if is_intrinsic(vm, constructor.into()) {
        return Promise::resolved(vm, value).map(Value::from);
    }
    if value.as_promise().is_some() && value.get(vm, keys::CONSTRUCTOR)? == constructor.into() {
        return Ok(value);
    }
    Capability::new(vm, constructor.into())?.complete(vm, Ok(value))
}

/// `Promise.try` (ECMA-262, sec-promise.try)
fn attempt(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let capability = Capability::new(vm, call.this())?;
    let result = call.arg(0).call(vm, Value::UNDEFINED, call.args_from(1));
    capability.complete(vm, vm.completion(result)?)
}

/// `Promise.withResolvers` (ECMA-262, sec-promise.withResolvers)
fn with_resolvers(vm: &mut Vm, call: Call) -> JsResult<Value> {
    static RESOLVERS: Template =
        Template::record(&[("promise", Attributes::ALL), ("resolve", Attributes::ALL), ("reject", Attributes::ALL)]);
    let resolvers = Capability::new(vm, call.this())?.resolvers(vm);
    Ok(RESOLVERS.create(vm, &[resolvers.promise, resolvers.resolve, resolvers.reject]).into())
}

/// `Promise.prototype.catch` (ECMA-262, sec-promise.prototype.catch)
fn catch(vm: &mut Vm, call: Call) -> JsResult<Value> {
    invoke_then(vm, call.this(), &[Value::UNDEFINED, call.arg(0)])
}

/// `Promise.prototype.then` (ECMA-262, sec-promise.prototype.then)
fn then(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if let Some(promise) = call.this().as_plain_promise(vm) {
        return Ok(perform_then(vm, promise, call.args(), Capability::Direct(Promise::new(vm))));
    }
    let promise = call.this().as_promise().ok_or_else(|| call.incompatible(vm, "Promise.prototype.then"))?;
    let constructor = promise.object().species_constructor(vm, &CONSTRUCTOR)?;
    let capability = Capability::new(vm, constructor.into())?;
    Ok(perform_then(vm, promise, call.args(), capability))
}

/// `target.then(...handlers)`.
fn invoke_then(vm: &mut Vm, target: Value, handlers: &[Value]) -> JsResult<Value> {
    match target.as_plain_promise(vm) {
        Some(promise) => Ok(perform_then(vm, promise, handlers, Capability::Direct(Promise::new(vm)))),
        None => target.invoke(vm, keys::THEN, handlers),
    }
}

/// PerformPromiseThen (ECMA-262, sec-performpromisethen), which gives the capability's promise.
#[inline]
fn perform_then(vm: &Vm, promise: Promise, handlers: &[Value], capability: Capability) -> Value {
    let handler = |index| handlers.get(index).copied().unwrap_or(Value::UNDEFINED);
    promise.subscribe(vm, Reaction { run: react, data: [capability.into(), handler(0), handler(1)] });
    capability.promise()
}

/// NewPromiseReactionJob (ECMA-262, sec-newpromisereactionjob)
fn react(vm: &mut Vm, [capability, on_fulfilled, on_rejected]: [Value; 3], mut outcome: Outcome) -> JsResult<()> {
    let (Ok(argument) | Err(argument)) = outcome;
    if let Some(handler) = if outcome.is_ok() { on_fulfilled } else { on_rejected }.as_callable() {
        let result = handler.call(vm, Value::UNDEFINED, &[argument]);
        outcome = vm.completion(result)?;
    }
    Capability::of(capability).map_or(Ok(()), |capability| capability.complete(vm, outcome).map(drop))
}
