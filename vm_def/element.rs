//! Computed properties: arrays, typed arrays, strings, and objects used as maps.

use crate::runtime::typed_array;
use crate::vm::ops::element::{self, ElementCache};

/// `object[key]`.
fn get_element(
    vm: &mut Vm,
    site: Site,
    object: In<Reg, Acc, Ctx>,
    key: In<Reg, Acc, Imm>,
    cache: Cache<ElementCache>,
) -> JsResult<Flow<Reg, Acc>> {
    element::get(vm, site, object, key, cache)
}

/// An element that a dense array or an `arguments` object has.
#[state(of = get_element, initial)]
fn dense(object: Value, key: Value) -> Option<Value> {
    object.as_dense()?.get(key.as_int()? as u32)
}

/// A dense array of the cached shape, where a hole or an index past the end reads as `undefined`.
#[state(of = get_element)]
fn holey(object: Value, key: Value, cache: &ElementCache) -> Option<Value> {
    cache.read_holey(object, key)
}

/// An element of a typed array of one type.
#[state(of = get_element, each(Int8, Uint8, Uint8Clamped, Int16, Uint16, Int32, Uint32, Float32, Float64))]
fn typed(object: Value, key: Value) -> Option<Value> {
    typed_array::read::<typed_array::element::EACH>(object, key.as_int()?)
}

/// A Latin-1 character of a string.
#[state(of = get_element)]
fn character(object: Value, key: Value) -> Option<Value> {
    element::read_character(object, key)
}

/// An interned string or a symbol as the key, through the engine's shared cache.
#[state(of = get_element, without(Imm))]
fn named(vm: &mut Vm, object: Value, key: Value) -> Option<Value> {
    vm.shared_cache.read(object, Key::if_interned(key)?)
}

/// Any of the above, and the elements of other objects.
#[state(of = get_element)]
fn mixed(vm: &mut Vm, object: Value, key: Value) -> Option<Value> {
    element::read_any(vm, object, key).present()
}

/// `object[key] = value`.
fn set_element(
    vm: &mut Vm,
    site: Site,
    object: In<Reg, Ctx>,
    key: In<Reg, Acc, Imm>,
    value: In<Reg, Acc, Const>,
    strict: Flag,
    cache: Cache<ElementCache>,
) -> JsResult<Flow> {
    element::set(vm, site, object, key, value, strict.into(), cache)
}

/// A dense array of the cached shape: replaces an element, fills a hole or appends.
#[state(of = set_element)]
fn dense(vm: &mut Vm, object: Value, key: Value, value: Value, cache: &ElementCache) -> Option<Stored> {
    cache.write_dense(vm, object, key, value)
}

/// A number, to a typed array of one type.
#[state(of = set_element, each(Int8, Uint8, Uint8Clamped, Int16, Uint16, Int32, Uint32, Float32, Float64))]
fn typed(object: Value, key: Value, value: Value) -> Option<()> {
    typed_array::write::<typed_array::element::EACH>(object, key.as_int()?, value)
}

/// An interned string or a symbol as the key, through the engine's shared cache.
#[state(of = set_element, without(Imm))]
fn named(vm: &mut Vm, object: Value, key: Value, value: Value) -> Option<Stored> {
    vm.shared_cache.write(object, Key::if_interned(key)?, value)
}

/// Any of the above, and the elements of other objects.
#[state(of = set_element)]
fn mixed(vm: &mut Vm, object: Value, key: Value, value: Value) -> Option<()> {
    element::write_any(vm, object, key, value)
}

/// CreateDataPropertyOrThrow with a computed key, which has been through `ToKey` or is a constant.
fn define_element(vm: &mut Vm, object: In<Reg>, key: In<Reg, Const>, value: In<Reg>) -> JsResult<()> {
    let key = key.to_key(vm)?;
    object.to_object(vm)?.create_data_property_or_throw(vm, key, value)
}

/// Converts `key` as far as script can observe: an object goes through ToPropertyKey, and a primitive stays.
#[spec(gives(Primitive), passes(Primitive))]
fn to_key(vm: &mut Vm, key: In<Reg, Acc>) -> JsResult<Out<Reg>> {
    element::settle_key(vm, key)
}

/// A primitive.
#[state(of = to_key, initial)]
fn primitive(key: Value) -> Option<Value> {
    (!key.is_object()).then_some(key)
}

/// `ToKey` for `object[key] += value` and its kin, which first throws if `object` is `null` or `undefined`.
#[spec(gives(Primitive), passes(Primitive))]
fn to_key_of(vm: &mut Vm, object: In<Reg, Ctx>, key: In<Reg, Acc>) -> JsResult<Out<Reg>> {
    element::settle_key_of(vm, object, key)
}

/// A primitive. The read that follows checks the object.
#[state(of = to_key_of, initial)]
fn primitive(key: Value) -> Option<Value> {
    (!key.is_object()).then_some(key)
}
