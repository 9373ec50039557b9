//! `Reflect`: the internal methods as functions (ECMA-262, sec-reflect-object).

use super::array;
use super::object::require_prototype;
use crate::runtime::object::descriptor_object::{from_property, to_descriptor};
use crate::runtime::prelude::*;

pub static REFLECT: Builtin = Builtin::object().with(&[
    Member::method("apply", 3, apply),
    Member::method("construct", 2, construct),
    Member::method("defineProperty", 3, define_property),
    Member::method("deleteProperty", 2, delete_property),
    Member::method("get", 2, get),
    Member::method("getOwnPropertyDescriptor", 2, get_own_property_descriptor),
    Member::method("getPrototypeOf", 1, get_prototype_of),
    Member::method("has", 2, has),
    Member::method("isExtensible", 1, is_extensible),
    Member::method("ownKeys", 1, own_keys),
    Member::method("preventExtensions", 1, prevent_extensions),
    Member::method("set", 3, set),
    Member::method("setPrototypeOf", 2, set_prototype_of),
    Member::tag("Reflect"),
]);

fn target_and_key(vm: &mut Vm, call: Call, method: &str) -> JsResult<(Object, Key)> {
    Ok((call.arg(0).require_object(vm, method)?, call.arg(1).to_key(vm)?))
}

/// The argument at `index` if there is one, and otherwise the target.
fn or_target(call: Call, index: usize) -> Value {
    call.args().get(index).copied().unwrap_or(call.arg(0))
}

/// `Reflect.apply` (ECMA-262, sec-reflect.apply)
fn apply(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let target = call.arg(0).require_callable(vm)?;
    let arguments = call.arg(2).list_from_array_like(vm)?;
    target.call_with(vm, call.arg(1), arguments)
}

/// `Reflect.construct` (ECMA-262, sec-reflect.construct)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let target = call.arg(0).require_constructor(vm)?;
    let new_target = or_target(call, 2).require_constructor(vm)?;
    let arguments = call.arg(1).list_from_array_like(vm)?;
    Ok(target.construct_with(vm, arguments, new_target)?.into())
}

/// `Reflect.defineProperty` (ECMA-262, sec-reflect.defineproperty)
fn define_property(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (target, key) = target_and_key(vm, call, "Reflect.defineProperty")?;
    let descriptor = to_descriptor(vm, call.arg(2))?;
    Ok(target.define_own_property(vm, key, descriptor)?.into())
}

/// `Reflect.deleteProperty` (ECMA-262, sec-reflect.deleteproperty)
fn delete_property(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (target, key) = target_and_key(vm, call, "Reflect.deleteProperty")?;
    Ok(target.delete(vm, key)?.into())
}

/// `Reflect.get` (ECMA-262, sec-reflect.get)
fn get(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (target, key) = target_and_key(vm, call, "Reflect.get")?;
    target.get_with_receiver(vm, key, or_target(call, 2))
}

/// `Reflect.getOwnPropertyDescriptor` (ECMA-262, sec-reflect.getownpropertydescriptor)
fn get_own_property_descriptor(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (target, key) = target_and_key(vm, call, "Reflect.getOwnPropertyDescriptor")?;
    let property = target.get_own_property(vm, key)?;
    Ok(from_property(vm, property))
}

/// `Reflect.getPrototypeOf` (ECMA-262, sec-reflect.getprototypeof)
fn get_prototype_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.arg(0).require_object(vm, "Reflect.getPrototypeOf")?.get_prototype_of(vm)?.into())
}

/// `Reflect.has` (ECMA-262, sec-reflect.has)
fn has(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (target, key) = target_and_key(vm, call, "Reflect.has")?;
    Ok(target.has_property(vm, key)?.into())
}

/// `Reflect.isExtensible` (ECMA-262, sec-reflect.isextensible)
fn is_extensible(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.arg(0).require_object(vm, "Reflect.isExtensible")?.is_extensible(vm)?.into())
}

/// `Reflect.ownKeys` (ECMA-262, sec-reflect.ownkeys)
fn own_keys(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let keys = call.arg(0).require_object(vm, "Reflect.ownKeys")?.own_keys(vm)?;
    array::from_keys(vm, keys)
}

/// `Reflect.preventExtensions` (ECMA-262, sec-reflect.preventextensions)
fn prevent_extensions(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.arg(0).require_object(vm, "Reflect.preventExtensions")?.prevent_extensions(vm)?.into())
}

/// `Reflect.set` (ECMA-262, sec-reflect.set)
fn set(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (target, key) = target_and_key(vm, call, "Reflect.set")?;
    Ok(target.set_with_receiver(vm, key, call.arg(2), or_target(call, 3))?.into())
}

/// `Reflect.setPrototypeOf` (ECMA-262, sec-reflect.setprototypeof)
fn set_prototype_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let target = call.arg(0).require_object(vm, "Reflect.setPrototypeOf")?;
    let prototype = require_prototype(vm, call.arg(1))?;
    Ok(target.set_prototype_of(vm, prototype)?.into())
}
