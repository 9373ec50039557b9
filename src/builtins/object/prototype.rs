//! `Object.prototype` (ECMA-262, sec-properties-of-the-object-prototype-object).

use super::{CONSTRUCTOR, set_prototype_or_throw};
use crate::builtins::date::DateValue;
use crate::builtins::regexp::RegExpData;
use crate::runtime::object::Found;
use crate::runtime::prelude::*;
use crate::runtime::value::Unpacked;

pub static PROTOTYPE: Builtin = Builtin::object().inheriting(None).with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("__defineGetter__", 2, |vm, call| define_accessor(vm, call, Half::Getter)),
    Member::method("__defineSetter__", 2, |vm, call| define_accessor(vm, call, Half::Setter)),
    Member::method("hasOwnProperty", 1, has_own_property),
    Member::method("__lookupGetter__", 1, |vm, call| look_up_accessor(vm, call, Half::Getter)),
    Member::method("__lookupSetter__", 1, |vm, call| look_up_accessor(vm, call, Half::Setter)),
    Member::method("isPrototypeOf", 1, is_prototype_of),
    Member::method("propertyIsEnumerable", 1, property_is_enumerable),
    Member::method("toString", 0, to_string),
    Member::method("valueOf", 0, value_of),
    Member::accessor("__proto__", get_proto, set_proto),
    Member::method("toLocaleString", 0, to_locale_string),
]);

/// `Object.prototype.hasOwnProperty` (ECMA-262, sec-object.prototype.hasownproperty)
fn has_own_property(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let key = call.arg(0).to_key(vm)?;
    Ok(call.this().to_object(vm)?.has_own_property(vm, key)?.into())
}

/// `Object.prototype.isPrototypeOf` (ECMA-262, sec-object.prototype.isprototypeof)
fn is_prototype_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(object) = call.arg(0).as_object() else { return Ok(Value::FALSE) };
    let prototype = call.this().to_object(vm)?;
    Ok(object.inherits_from(vm, prototype)?.into())
}

/// `Object.prototype.propertyIsEnumerable` (ECMA-262, sec-object.prototype.propertyisenumerable)
fn property_is_enumerable(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let key = call.arg(0).to_key(vm)?;
    Ok(call.this().to_object(vm)?.own_attributes(vm, key)?.is_some_and(Attributes::is_enumerable).into())
}

/// `Object.prototype.toLocaleString` (ECMA-262, sec-object.prototype.tolocalestring)
fn to_locale_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    call.this().invoke(vm, keys::TO_STRING, &[])
}

/// `Object.prototype.toString` (ECMA-262, sec-object.prototype.tostring)
pub fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let this = call.this();
    let builtin = builtin_description(vm, this)?;
    let tag = if this.is_nullish() { None } else { tag_of(vm, this)?.as_string() };
    let Some(tag) = tag else { return Ok(builtin.key(vm).to_value(vm)) };
    Ok(vm.string("[object ").concat(vm, tag)?.concat(vm, JsStr::character(b']'))?.into())
}

/// The `Symbol.toStringTag` of a value. A primitive is wrapped only for a getter or a proxy, which could tell.
fn tag_of(vm: &mut Vm, value: Value) -> JsResult<Value> {
    if let Some(prototype) = value.primitive_prototype(vm)
        && matches!(prototype.lookup(vm, keys::SYMBOL_TO_STRING_TAG), Found::Nowhere)
    {
        return Ok(Value::UNDEFINED);
    }
    value.to_object(vm)?.get(vm, keys::SYMBOL_TO_STRING_TAG)
}

/// What `toString` gives for a value with no tag.
fn builtin_description(vm: &Vm, value: Value) -> JsResult<&'static str> {
    Ok(match value.unwrapped().unpack() {
        Unpacked::Undefined => "[object Undefined]",
        Unpacked::Null => "[object Null]",
        Unpacked::Bool(_) => "[object Boolean]",
        Unpacked::Number(_) => "[object Number]",
        Unpacked::String(_) => "[object String]",
        Unpacked::Symbol(_) | Unpacked::BigInt(_) => "[object Object]",
        Unpacked::Object(object) => match object.kind() {
            _ if value.is_array(vm)? => "[object Array]",
            Kind::Arguments | Kind::MappedArguments => "[object Arguments]",
            Kind::Error => "[object Error]",
            kind if kind.is_callable() => "[object Function]",
            _ if object.payload::<DateValue>().is_some() => "[object Date]",
            _ if object.payload::<RegExpData>().is_some() => "[object RegExp]",
            _ => "[object Object]",
        },
    })
}

/// `Object.prototype.valueOf` (ECMA-262, sec-object.prototype.valueof)
fn value_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.this().to_object(vm)?.into())
}

/// `get Object.prototype.__proto__` (ECMA-262, sec-get-object.prototype.__proto__)
fn get_proto(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.this().to_object(vm)?.get_prototype_of(vm)?.into())
}

/// `set Object.prototype.__proto__` (ECMA-262, sec-set-object.prototype.__proto__)
fn set_proto(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if call.this().is_nullish() {
        return Err(vm.type_error("set Object.prototype.__proto__ called on null or undefined"));
    }
    let prototype = call.arg(0);
    if let Some(object) = call.this().as_object().filter(|_| prototype.is_object() || prototype.is_null()) {
        set_prototype_or_throw(vm, object, prototype.as_object())?;
    }
    Ok(Value::UNDEFINED)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Half {
    Getter,
    Setter,
}

/// `__defineGetter__` and `__defineSetter__` (ECMA-262, sec-object.prototype.__defineGetter__)
fn define_accessor(vm: &mut Vm, call: Call, half: Half) -> JsResult<Value> {
    let object = call.this().to_object(vm)?;
    let function = Some(call.arg(1).require_callable(vm)?.into());
    let (get, set) = if half == Half::Getter { (function, None) } else { (None, function) };
    let descriptor = Descriptor { get, set, enumerable: Some(true), configurable: Some(true), ..Descriptor::default() };
    let key = call.arg(0).to_key(vm)?;
    object.define_property_or_throw(vm, key, descriptor)?;
    Ok(Value::UNDEFINED)
}

/// `__lookupGetter__` and `__lookupSetter__` (ECMA-262, sec-object.prototype.__lookupGetter__)
fn look_up_accessor(vm: &mut Vm, call: Call, half: Half) -> JsResult<Value> {
    let mut holder = Some(call.this().to_object(vm)?);
    let key = call.arg(0).to_key(vm)?;
    while let Some(object) = holder {
        vm.poll()?;
        match object.get_own_property(vm, key)? {
            Some(Property::Accessor { getter, .. }) if half == Half::Getter => return Ok(getter),
            Some(Property::Accessor { setter, .. }) => return Ok(setter),
            Some(Property::Data { .. }) => break,
            None => holder = object.get_prototype_of(vm)?,
        }
    }
    Ok(Value::UNDEFINED)
}
