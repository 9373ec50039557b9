//! The internal methods of typed arrays (ECMA-262, sec-typedarray-exotic-objects).

use super::TypedArray;
use crate::runtime::object::Exotic;
use crate::runtime::prelude::*;
use crate::text::number;

/// The methods that take a key see only those that spell a number.
pub struct NumericKeys;

/// No array is long enough to have this index.
const INVALID: usize = usize::MAX;

/// CanonicalNumericIndexString (ECMA-262, sec-canonicalnumericindexstring), with [`INVALID`] for a number that cannot
/// be an index.
fn numeric_index(vm: &Vm, key: Key) -> Option<usize> {
    if let Some(index) = key.as_index() {
        return Some(index as usize);
    }
    let atom = key.as_atom()?;
    let text = atom.chars(vm);
    if !matches!(u8::try_from(text.get(0)?), Ok(b'0'..=b'9' | b'-' | b'I' | b'N')) {
        return None;
    }
    let x = number::string_to_number(text);
    let is_canonical =
        text.eq_str("-0") || text.eq_str(number::number_to_string(x, &mut number::NumberBuffer::default()));
    is_canonical.then_some(if x > 0.0 && x.fract() == 0.0 { x as usize } else { INVALID })
}

fn target(vm: &Vm, object: Object, key: Key) -> JsResult<(TypedArray, usize)> {
    Ok((TypedArray::require(vm, object.into())?, numeric_index(vm, key).unwrap_or(INVALID)))
}

impl Exotic for NumericKeys {
    fn intercepts(&self, vm: &Vm, key: Key) -> bool {
        numeric_index(vm, key).is_some()
    }

    fn prevent_extensions(&self, vm: &mut Vm, object: Object) -> JsResult<bool> {
        let array = TypedArray::require(vm, object.into())?;
        let can_shrink =
            array.existing_buffer().is_some_and(|buffer| buffer.max_length().is_some() && buffer.shared().is_none());
        Ok(!array.tracks_length() && !can_shrink && object.ordinary_prevent_extensions(vm))
    }

    fn get_own_property(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<Property>> {
        let value = self.get(vm, object, key, object.into())?;
        let is_immutable = TypedArray::require(vm, object.into())?.is_immutable();
        let attributes = if is_immutable { Attributes::ENUMERABLE } else { Attributes::ALL };
        Ok(value.defined().map(|value| Property::Data { value, attributes }))
    }

    fn define_own_property(&self, vm: &mut Vm, object: Object, key: Key, descriptor: Descriptor) -> JsResult<bool> {
        let (array, index) = target(vm, object, key)?;
        if array.is_immutable() {
            let current = self.get_own_property(vm, object, key)?;
            return Ok(descriptor.is_compatible(vm, false, current));
        }
        let restricts = [descriptor.configurable, descriptor.enumerable, descriptor.writable].contains(&Some(false));
        if index >= array.length() || restricts || descriptor.is_accessor() {
            return Ok(false);
        }
        descriptor.value.map_or(Ok(()), |value| array.set(vm, index, value)).map(|()| true)
    }

    fn has_property(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
        target(vm, object, key).map(|(array, index)| index < array.length())
    }

    fn get(&self, vm: &mut Vm, object: Object, key: Key, _: Value) -> JsResult<Value> {
        let (array, index) = target(vm, object, key)?;
        array.get(vm, index)
    }

    fn set(&self, vm: &mut Vm, object: Object, key: Key, value: Value, receiver: Value) -> JsResult<bool> {
        let (array, index) = target(vm, object, key)?;
        if array.is_immutable() {
            return Ok(false);
        }
        if receiver == object.into() {
            return array.set(vm, index, value).map(|()| true);
        }
        if index < array.length() { receiver.receive(vm, key, value) } else { Ok(true) }
    }

    fn delete(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
        self.has_property(vm, object, key).map(|exists| !exists)
    }

    fn own_keys(&self, vm: &mut Vm, object: Object) -> JsResult<List<Key>> {
        object.own_keys_between(vm, TypedArray::require(vm, object.into())?.length(), None)
    }
}
