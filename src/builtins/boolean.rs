//! `Boolean` and its prototype (ECMA-262, sec-boolean-objects).

use crate::runtime::object::Wrapper;
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Boolean", 1, construct, &PROTOTYPE);

pub static PROTOTYPE: Builtin = Builtin::special(|vm, parent| Wrapper::create(vm, parent, Value::FALSE)).with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("toString", 0, to_string),
    Member::method("valueOf", 0, value_of),
]);

/// `Boolean` (ECMA-262, sec-boolean-constructor-boolean-value)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let truth = call.arg(0).to_boolean().into();
    let Some(new_target) = call.new_target() else { return Ok(truth) };
    let prototype = new_target.prototype_for_instance(vm, &PROTOTYPE)?;
    Ok(Wrapper::create(vm, Some(prototype), truth).into())
}

/// ThisBooleanValue (ECMA-262, sec-thisbooleanvalue)
fn this_boolean(vm: &Vm, call: Call, method: &str) -> JsResult<bool> {
    let truth = call.this().unwrapped().as_bool();
    truth.ok_or_else(|| vm.type_error(format!("Boolean.prototype.{method} requires that 'this' be a Boolean")))
}

/// `Boolean.prototype.toString` (ECMA-262, sec-boolean.prototype.tostring)
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(if this_boolean(vm, call, "toString")? { keys::strings::TRUE } else { keys::strings::FALSE }.into())
}

/// `Boolean.prototype.valueOf` (ECMA-262, sec-boolean.prototype.valueof)
fn value_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_boolean(vm, call, "valueOf")?.into())
}
