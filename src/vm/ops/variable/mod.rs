//! Object environments (ECMA-262, sec-object-environment-records), and the errors of bindings.

pub mod globals;

use super::property::Strictness;
use crate::runtime::prelude::*;

pub const UNBOUND_THIS: &str =
    "Must call super constructor in derived class before accessing 'this' or returning from derived constructor";

#[cold]
pub fn dead_zone_error(vm: &Vm, name: Key) -> Thrown {
    if name == keys::THIS {
        return vm.reference_error(UNBOUND_THIS);
    }
    vm.reference_error(format!("Cannot access '{}' before initialization", name.describe(vm)))
}

#[cold]
pub fn not_defined(vm: &Vm, name: Key) -> Thrown {
    vm.reference_error(format!("{} is not defined", name.describe(vm)))
}

pub fn declare_var(vm: &Vm, object: Value, name: Key) -> JsResult<()> {
    let object = object.to_object(vm)?;
    if object.find_own(vm, name).is_none() {
        object.add(vm, name, Value::UNDEFINED, Attributes::ALL);
    }
    Ok(())
}

pub fn has_binding(vm: &mut Vm, object: Value, name: Key, unscopables: bool) -> JsResult<bool> {
    let found = object.to_object(vm)?.has_property(vm, name)?;
    if !(found && unscopables) {
        return Ok(found);
    }
    let blocked = object.get(vm, keys::SYMBOL_UNSCOPABLES)?;
    Ok(!blocked.is_object() || !blocked.get(vm, name)?.to_boolean())
}

pub fn get_binding(vm: &mut Vm, object: Value, name: Key, strictness: Strictness) -> JsResult<Value> {
    if object.to_object(vm)?.has_property(vm, name)? {
        return object.get(vm, name);
    }
    match strictness {
        Strictness::Sloppy => Ok(Value::UNDEFINED),
        Strictness::Strict => Err(not_defined(vm, name)),
    }
}

pub fn set_binding(vm: &mut Vm, scope: Value, name: Key, value: Value, strictness: Strictness) -> JsResult<()> {
    let object = scope.to_object(vm)?;
    if !object.has_property(vm, name)? && strictness == Strictness::Strict {
        return Err(not_defined(vm, name));
    }
    let done = object.set_with_receiver(vm, name, value, scope)?;
    strictness.check(vm, done, scope, name)
}
