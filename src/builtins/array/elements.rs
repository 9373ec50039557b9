//! The steps that array methods are made of: reading, moving and making elements, and making arrays.
//!
//! Each read polls, so a loop that reads need not.

use super::{CONSTRUCTOR, PROTOTYPE};
use crate::builtins::typed_array::TypedArray;
use crate::runtime::convert::MAX_SAFE_INTEGER;
pub use crate::runtime::object::Direction;
use crate::runtime::object::get_if_present;
use crate::runtime::prelude::*;
use crate::runtime::protector::Condition::Pristine;
use crate::runtime::protector::Protector;

static SPECIES: Protector = Protector::new(&[Pristine(&PROTOTYPE, "constructor"), Pristine(&CONSTRUCTOR, "@@species")]);

/// ToObject of a method's receiver.
#[inline]
pub fn this_object(vm: &Vm, call: Call) -> JsResult<Object> {
    call.this().as_object().map_or_else(|| wrap_receiver(vm, call), Ok)
}

#[cold]
fn wrap_receiver(vm: &Vm, call: Call) -> JsResult<Object> {
    match call.callee().as_native().filter(|_| call.this().is_nullish()) {
        Some(method) => {
            Err(vm.type_error(format!("Array.prototype.{} called on null or undefined", method.name(vm).to_rust(vm))))
        }
        None => call.this().to_object(vm),
    }
}

/// The receiver and its length: the first two steps of nearly every method.
#[inline]
pub fn receiver(vm: &mut Vm, call: Call) -> JsResult<(Object, u64)> {
    let object = this_object(vm, call)?;
    Ok((object, object.length_of_array_like(vm)?))
}

/// The object as a plain array, if it still has the length that was read before script had a chance to run.
#[inline]
pub fn plain(vm: &Vm, object: Object, length: u64) -> Option<Dense> {
    object.as_plain_array(vm).filter(|array| array.len() as u64 == length)
}

#[inline(always)]
fn stored(object: Object, index: u64) -> Option<Value> {
    Value::from(object).as_dense()?.get(u32::try_from(index).ok()?)
}

/// Get.
#[inline(always)]
pub fn read(vm: &mut Vm, object: Object, index: u64) -> JsResult<Value> {
    vm.poll()?;
    stored(object, index).map_or_else(|| read_slowly(vm, object, index), Ok)
}

#[inline(never)]
fn read_slowly(vm: &mut Vm, object: Object, index: u64) -> JsResult<Value> {
    match TypedArray::of(object.into()) {
        Some(array) => array.get(vm, index as usize),
        None => object.get(vm, index),
    }
}

/// HasProperty, and then Get.
#[inline(always)]
pub fn read_if_present(vm: &mut Vm, object: Object, index: u64) -> JsResult<Option<Value>> {
    vm.poll()?;
    stored(object, index).map_or_else(|| get_if_present(vm, object, index.key(vm)), |value| Ok(Some(value)))
}

/// Set for a value, and DeletePropertyOrThrow for none.
pub fn write_or_delete(vm: &mut Vm, object: Object, index: u64, value: Option<Value>) -> JsResult<()> {
    match value {
        Some(value) => object.set(vm, index, value),
        None => object.delete_property_or_throw(vm, index),
    }
}

/// An array of any prototype whose elements can be changed without asking anything.
#[inline(always)]
fn unrestricted(vm: &Vm, object: Object) -> Option<Dense> {
    Value::from(object).as_array().filter(|_| object.is_unrestricted() && vm.specialises())
}

/// CreateDataPropertyOrThrow.
#[inline(always)]
pub fn create_element(vm: &mut Vm, object: Object, index: u64, value: Value) -> JsResult<()> {
    match unrestricted(vm, object) {
        Some(array) if index <= array.capacity().min(Dense::MAX_CAPACITY - 1) as u64 => {
            array.set(vm, index as usize, value);
            Ok(())
        }
        _ => create_element_slowly(vm, object, index, value),
    }
}

#[inline(never)]
fn create_element_slowly(vm: &mut Vm, object: Object, index: u64, value: Value) -> JsResult<()> {
    object.create_data_property_or_throw(vm, index, value)
}

/// `Set(object, "length", length, true)`.
#[inline]
pub fn set_length(vm: &mut Vm, object: Object, length: u64) -> JsResult<()> {
    if unrestricted(vm, object).is_some_and(|array| array.len() as u64 == length) {
        return Ok(());
    }
    object.set(vm, keys::LENGTH, length.into())
}

/// Throws if an array-like object cannot be this long.
pub fn check_length(vm: &Vm, length: u64) -> JsResult<u64> {
    if length > MAX_SAFE_INTEGER { Err(vm.type_error("Invalid array length")) } else { Ok(length) }
}

/// An empty array with room for `capacity` elements.
#[inline]
pub fn with_room(vm: &Vm, capacity: usize) -> JsResult<Dense> {
    let array = with_holes(vm, capacity)?;
    array.set_len(0);
    Ok(array)
}

/// An array of `length` holes, all of which are in its [`Dense::values`].
#[inline]
pub fn with_holes(vm: &Vm, length: usize) -> JsResult<Dense> {
    if length > Dense::MAX_CAPACITY {
        return Err(vm.range_error("Invalid array length"));
    }
    let array = vm.new_array([Value::HOLE; Dense::MAX_INSIDE].get(..length).unwrap_or_default());
    array.reserve(vm, length);
    array.set_len(length as u32);
    Ok(array)
}

/// CreateArrayFromList, for a list of any length.
#[inline]
pub fn from_slice(vm: &Vm, values: &[Value]) -> JsResult<Dense> {
    if values.len() > Dense::MAX_CAPACITY {
        Err(vm.range_error("Invalid array length"))
    } else {
        Ok(vm.new_array(values))
    }
}

/// An array of the keys, as strings and symbols.
pub fn from_keys(vm: &mut Vm, keys: List<Key>) -> JsResult<Value> {
    /// A place in the array, and the string that an index becomes.
    const BYTES_PER_KEY: usize = 8 + 32;
    vm.reserve_from_system(BYTES_PER_KEY * keys.len())?;
    let array = with_holes(vm, keys.len())?;
    for (place, key) in array.cells(vm).iter().zip(keys.as_slice(vm)) {
        place.set(key.to_value(vm));
    }
    Ok(array.into())
}

/// A copy of a plain array, with `undefined` for each hole.
pub fn copy_without_holes(vm: &mut Vm, source: Dense) -> JsResult<Dense> {
    vm.reserve(size_of::<Value>() * source.stored_len())?;
    let copy = vm.new_array(source.values(vm));
    copy.values_mut(vm).iter_mut().for_each(|value| *value = value.present().unwrap_or(Value::UNDEFINED));
    Ok(copy)
}

/// Whether ArraySpeciesCreate would run no script, and make an array of this realm.
#[inline]
pub fn has_default_species(vm: &Vm, object: Object) -> bool {
    let shape = object.shape();
    object.kind() == Kind::Array
        && shape.prototype == vm.realm().existing(&PROTOTYPE)
        && shape.find(keys::CONSTRUCTOR).is_none()
        && vm.holds(&SPECIES)
}

/// ArraySpeciesCreate (ECMA-262, sec-arrayspeciescreate)
pub fn species_create(vm: &mut Vm, original: Object, length: u64) -> JsResult<Object> {
    let mut species = Value::UNDEFINED;
    if !has_default_species(vm, original) && Value::from(original).is_array(vm)? {
        species = original.get(vm, keys::CONSTRUCTOR)?;
    }
    if let Some(constructor) = species.as_constructor() {
        let realm = constructor.function_realm(vm)?;
        if realm != vm.realm() && realm.existing(&CONSTRUCTOR) == Some(constructor) {
            species = Value::UNDEFINED;
        }
    }
    if let Some(constructor) = species.as_object() {
        species =
            Some(constructor.get(vm, keys::SYMBOL_SPECIES)?).filter(|it| !it.is_null()).unwrap_or(Value::UNDEFINED);
    }
    if species.is_undefined() {
        return Ok(vm.array_create_for(length, original)?.object());
    }
    let constructor = species.require_constructor(vm)?;
    constructor.construct(vm, &[length.into()], constructor)
}
