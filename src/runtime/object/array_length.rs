//! The `length` of an array. Indices are ordinary properties: adding one lengthens the array in `density`.

use super::{Direction, Exotic};
use crate::runtime::prelude::*;
use crate::runtime::shape::ShapeFlags;

pub struct ArrayLength;

fn length_of(array: Object) -> u32 {
    array.elements().map_or(0, |elements| elements.len() as u32)
}

fn property(array: Object) -> Property {
    let fixed = array.shape().flags().contains(ShapeFlags::FIXED_LENGTH);
    Property::Data {
        value: length_of(array).into(),
        attributes: if fixed { Attributes::NONE } else { Attributes::WRITABLE },
    }
}

impl Exotic for ArrayLength {
    fn get_own_property(&self, _: &mut Vm, array: Object, _: Key) -> JsResult<Option<Property>> {
        Ok(Some(property(array)))
    }

    /// ArraySetLength (ECMA-262, sec-arraysetlength)
    fn define_own_property(&self, vm: &mut Vm, array: Object, _: Key, mut descriptor: Descriptor) -> JsResult<bool> {
        let mut wanted = None;
        if let Some(value) = descriptor.value {
            let length = value.to_uint32(vm)?;
            if f64::from(length) != value.to_number(vm)? {
                return Err(vm.range_error("Invalid array length"));
            }
            (wanted, descriptor.value) = (Some(length), Some(length.into()));
        }
        if !descriptor.is_compatible(vm, true, Some(property(array))) {
            return Ok(false);
        }
        if let Some(length) = wanted
            && let Some(elements) = array.as_plain_array(vm)
            && elements.capacity() < length as usize
            && elements.is_worth_presizing(vm, length as usize)
        {
            // An array that is longer than its capacity is on no fast path.
            vm.reserve(8 * length as usize)?;
            elements.reserve(vm, length as usize);
        }
        let reached = wanted.is_none_or(|length| resize(vm, array, length));
        if descriptor.writable == Some(false) {
            array.set_flags(vm, ShapeFlags::FIXED_LENGTH);
        }
        Ok(reached)
    }

    fn own_keys(&self, vm: &mut Vm, array: Object) -> JsResult<List<Key>> {
        array.own_keys_between(vm, 0, Some(keys::LENGTH))
    }
}

/// Sets the length, or as near to it as the elements that cannot be deleted allow. Tells whether it got there.
fn resize(vm: &Vm, array: Object, wanted: u32) -> bool {
    let Some(elements) = array.elements() else { return true };
    let mut length = wanted;
    if !array.shape().element_attributes().is_configurable() {
        length = length
            .max(elements.values(vm).iter().rposition(|value| !value.is_hole()).map_or(0, |last| last as u32 + 1));
    }
    let mut end = length_of(array);
    while let Some(index) = array.first_sparse_index(vm, length..end, Direction::Descending) {
        if !array.ordinary_delete(vm, Key::index(index)) {
            length = index + 1;
            break;
        }
        end = index;
    }
    let has_lost_sparse_elements = end < length_of(array);
    elements.resize(vm, length);
    if has_lost_sparse_elements {
        array.note_truncation(vm);
    }
    length == wanted
}
