//! `ShadowRealm` (the proposal of that name).
//!
//! No object crosses between two such realms. A primitive passes as it is, a function is wrapped in a new one of the
//! realm that receives it, and an exception becomes a `TypeError` there.

use crate::runtime::function::Native;
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};
use crate::runtime::realm::Realm;
use crate::vm::modules;
use crate::vm::ops::eval;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("ShadowRealm", 0, construct, &PROTOTYPE);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("evaluate", 1, evaluate),
    Member::method("importValue", 2, import_value),
    Member::tag("ShadowRealm"),
]);

struct ShadowRealm(Gc<Realm>);
trace_fields!(ShadowRealm { 0 });

impl Payload for ShadowRealm {}

/// `ShadowRealm` (sec-shadowrealm)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "ShadowRealm")?.prototype_for_instance(vm, &PROTOTYPE)?;
    let realm = Realm::new(vm);
    if let Some(embedder) = vm.embedder() {
        embedder.initialize_shadow_realm(vm, realm);
    }
    Ok(Object::with_payload(vm, Some(prototype), ShadowRealm(realm)).into())
}

/// `ShadowRealm.prototype.evaluate` (sec-shadowrealm.prototype.evaluate)
fn evaluate(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, shadow) = call.receiver::<ShadowRealm>(vm, "ShadowRealm.prototype.evaluate")?;
    let source = require_string(vm, call.arg(0), "source text")?;
    let script = eval::compile_indirect(vm, source)?;
    let result = vm.run_global_code(shadow.0, script);
    pass_back(vm, result)
}

/// `ShadowRealm.prototype.importValue` (sec-shadowrealm.prototype.importvalue)
fn import_value(vm: &mut Vm, call: Call) -> JsResult<Value> {
    /// The function that takes an export from a namespace. It is one so that it runs in the caller's realm.
    fn take_export(vm: &mut Vm, call: Call) -> JsResult<Value> {
        let Some(namespace) = call.this().as_object() else { return Err(copy_error(vm, call.arg(0))) };
        let name = call.captured().to_key(vm)?;
        let value = namespace.get_own_property(vm, name).map(|property| property.is_some());
        if !vm.completion(value)?.map_err(|error| copy_error(vm, error))? {
            return Err(vm.type_error(format!("The module has no export named '{}'", name.describe(vm))));
        }
        let value = namespace.get(vm, name);
        pass_back(vm, value)
    }
    let (_, shadow) = call.receiver::<ShadowRealm>(vm, "ShadowRealm.prototype.importValue")?;
    let specifier = call.arg(0).to_string(vm)?;
    let name = require_string(vm, call.arg(1), "name of the export")?;
    let run = |vm: &mut Vm, [promise, taker, _]: [Value; 3], imported: Outcome| {
        let taken = match imported {
            Ok(namespace) => taker.call(vm, namespace, &[]),
            Err(error) => taker.call(vm, Value::UNDEFINED, &[error]),
        };
        let outcome = vm.completion(taken)?;
        promise.as_promise().map_or(Ok(()), |promise| promise.complete(vm, outcome))
    };
    let promise = Promise::new(vm);
    let data = [promise.into(), vm.new_closure(1, take_export, name).into(), Value::UNDEFINED];
    let started = modules::import_into(vm, shadow.0, specifier);
    match vm.completion(started)? {
        Ok(imported) => imported.subscribe(vm, Reaction { run, data }),
        Err(error) => run(vm, data, Err(error))?,
    }
    Ok(promise.into())
}

fn require_string(vm: &Vm, value: Value, what: &str) -> JsResult<JsStr> {
    value.as_string().ok_or_else(|| vm.type_error(format!("The {what} is not a string: {}", value.describe(vm))))
}

/// Brings what code in another realm gave, or threw, into the current one.
fn pass_back(vm: &mut Vm, result: JsResult<Value>) -> JsResult<Value> {
    match vm.completion(result)? {
        Ok(value) => wrap(vm, vm.realm(), value),
        Err(error) => Err(copy_error(vm, error)),
    }
}

/// CreateTypeErrorCopy (sec-create-type-error-copy), which runs no script.
fn copy_error(vm: &Vm, error: Value) -> Thrown {
    let part = |key| Some(error.as_object()?.peek(vm, key)?.as_string()?.to_rust(vm));
    let summary = match (part(keys::NAME), part(keys::MESSAGE)) {
        (Some(name), Some(message)) => format!("{name}: {message}"),
        _ => error.describe(vm),
    };
    vm.type_error(format!("The code in another realm threw {summary}"))
}

/// GetWrappedValue (sec-getwrappedvalue): `value` as `realm` may have it.
fn wrap(vm: &mut Vm, realm: Gc<Realm>, value: Value) -> JsResult<Value> {
    if !value.is_object() {
        return Ok(value);
    }
    let Some(target) = value.as_callable() else {
        return Err(vm.type_error("Only a primitive or a function can pass between a ShadowRealm and its owner"));
    };
    let copied = super::function::length_and_name(vm, target);
    let (length, name) = vm.completion(copied)?.map_err(|error| copy_error(vm, error))?;
    let prototype = realm.intrinsic(vm, &super::function::PROTOTYPE);
    let wrapped = Native::new("".key(vm), 0, call_wrapped).capturing(target).create(vm, realm, Some(prototype));
    wrapped.put(vm, keys::LENGTH, length.max(0.0).into(), Attributes::CONFIGURABLE);
    wrapped.put(vm, keys::NAME, name.into(), Attributes::CONFIGURABLE);
    Ok(wrapped.into())
}

/// OrdinaryWrappedFunctionCall (sec-ordinary-wrapped-function-call)
fn call_wrapped(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let target = call.captured().require_callable(vm)?;
    let realm = target.function_realm(vm)?;
    let arguments = List::with_capacity(vm, call.args().len());
    for &argument in call.args() {
        let argument = wrap(vm, realm, argument)?;
        arguments.push(vm, argument);
    }
    let this = wrap(vm, realm, call.this())?;
    let result = target.call_with(vm, this, arguments);
    pass_back(vm, result)
}
