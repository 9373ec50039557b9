//! The methods that move elements in bulk, within an array or between two.

use std::cell::Cell;
use std::ops::Range;

use super::{TypedArray, bulk};
use crate::runtime::bytes::{self, Bytes};
use crate::runtime::prelude::*;

impl TypedArray {
    /// Stores the elements `range` of `source`, from index `start` on. Both arrays must hold numbers, or both BigInts.
    pub(super) fn copy_from(self, vm: &mut Vm, start: usize, source: TypedArray, range: Range<usize>) -> JsResult<()> {
        let bytes = source.range(vm, range.start, range.end);
        if source.element().keeps_bits_as(self.element()) {
            bytes::copy(bytes, self.range(vm, start, usize::MAX));
        } else if bytes::overlap(bytes, self.bytes(vm)) {
            let length = bytes.len();
            let mut snapshot = bytes::temporary::<Cell<u8>>(vm, length)?;
            snapshot.extend_from_slice(source.range(vm, range.start, range.end));
            self.convert_from(vm, start, source, &snapshot);
        } else {
            self.convert_from(vm, start, source, bytes);
        }
        Ok(())
    }

    /// Converts and stores `bytes`, which are elements of `source` and do not overlap this array's.
    fn convert_from(self, vm: &Vm, start: usize, source: TypedArray, bytes: &Bytes) {
        let target = self.range(vm, start, usize::MAX);
        if !vm.specialises() || bulk::convert(bytes, source.element(), target, self.element()).is_none() {
            self.convert_in_turn(vm, start, source, bytes);
        }
    }

    /// Converts and stores one element at a time, from the first.
    fn convert_in_turn(self, vm: &Vm, start: usize, source: TypedArray, bytes: &Bytes) {
        let (from, to) = (source.element(), self.element());
        for (old, new) in bytes.chunks_exact(from.size()).zip(self.places(vm, start, usize::MAX)) {
            let bits = bytes::load(old);
            bytes::store(new, if from.keeps_bits_as(to) { bits } else { to.bits(from.number(bits)) });
        }
    }

    /// Stores the first `count` elements of any object, from index `start` on.
    pub(super) fn copy_from_array_like(self, vm: &mut Vm, start: usize, source: Object, count: usize) -> JsResult<()> {
        let copied = match Value::from(source).as_dense().filter(|_| vm.specialises()) {
            Some(dense) => bulk::write_values(dense.values(vm), self.range(vm, start, start + count), self.element()),
            None => 0,
        };
        for index in copied..count {
            vm.poll()?;
            let value = source.get(vm, index)?;
            self.set(vm, start + index, value)?;
        }
        Ok(())
    }

    /// TypedArrayCreateSameType (ECMA-262, sec-typedarray-create-same-type), with this array's elements.
    pub(super) fn duplicate(self, vm: &mut Vm, length: usize) -> JsResult<TypedArray> {
        TypedArray::create(vm, self.element(), length).inspect(|copy| bytes::copy(self.bytes(vm), copy.bytes(vm)))
    }

    fn reverse(self, vm: &Vm) {
        bulk::reverse(self.bytes(vm), self.element().size());
    }
}

/// The `start` and `end` that are the arguments from number `first` on.
#[inline]
fn bounds(vm: &mut Vm, call: Call, first: usize, length: usize) -> JsResult<(usize, usize)> {
    let length = length as u64;
    let start = call.arg(first).to_relative_bound(vm, length, 0)?;
    Ok((start as usize, call.arg(first + 1).to_relative_bound(vm, length, length)?.max(start) as usize))
}

/// `%TypedArray%.prototype.copyWithin` (ECMA-262, sec-%typedarray%.prototype.copywithin)
pub fn copy_within(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = TypedArray::mutable_receiver(vm, call, "copyWithin")?;
    let target = call.arg(0).to_relative_bound(vm, length as u64, 0)? as usize;
    let (start, end) = bounds(vm, call, 1, length)?;
    if start < end && target < length {
        array.validate(vm, "copyWithin")?;
        bytes::copy(array.range(vm, start, end), array.range(vm, target, length));
    }
    Ok(array.into())
}

/// `%TypedArray%.prototype.fill` (ECMA-262, sec-%typedarray%.prototype.fill)
pub fn fill(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = TypedArray::mutable_receiver(vm, call, "fill")?;
    let bits = array.element().encode(vm, call.arg(0))?;
    let (start, end) = bounds(vm, call, 1, length)?;
    array.validate(vm, "fill")?;
    // Eight bytes hold a whole number of any element, so the bulk is a loop that the compiler can widen.
    let word = array.element().truncate(bits) * (u64::MAX / array.element().truncate(u64::MAX));
    let (words, rest) = array.range(vm, start, end).as_chunks::<8>();
    words.iter().for_each(|place| bytes::store(place, word));
    rest.chunks_exact(array.element().size()).for_each(|place| bytes::store(place, bits));
    Ok(array.into())
}

/// `%TypedArray%.prototype.reverse` (ECMA-262, sec-%typedarray%.prototype.reverse)
pub fn reverse(vm: &mut Vm, call: Call) -> JsResult<Value> {
    TypedArray::mutable_receiver(vm, call, "reverse")?.0.reverse(vm);
    Ok(call.this())
}

/// `%TypedArray%.prototype.toReversed` (ECMA-262, sec-%typedarray%.prototype.toreversed)
pub fn to_reversed(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = TypedArray::validated_receiver(vm, call, "toReversed")?;
    let copy = array.duplicate(vm, length)?;
    copy.reverse(vm);
    Ok(copy.into())
}

/// `%TypedArray%.prototype.set` (ECMA-262, sec-%typedarray%.prototype.set)
pub fn set(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let out_of_bounds = |vm: &Vm| vm.range_error("offset is out of bounds");
    let target = TypedArray::receiver(vm, call, "set")?;
    target.require_mutable(vm, "set")?;
    let offset = call.arg(1).defined().map_or(Ok(0.0), |offset| offset.to_integer_or_infinity(vm))?;
    if offset < 0.0 {
        return Err(out_of_bounds(vm));
    }
    let (start, length) = (offset as usize, target.validate(vm, "set")?);
    let require_room =
        |vm: &Vm, count| if start.saturating_add(count) > length { Err(out_of_bounds(vm)) } else { Ok(()) };
    if let Some(source) = TypedArray::of(call.arg(0)) {
        let count = source.validate(vm, "set")?;
        require_room(vm, count)?;
        target.element().require_same_content(vm, source.element())?;
        target.copy_from(vm, start, source, 0..count)?;
    } else {
        let source = call.arg(0).to_object(vm)?;
        let count = source.length_of_array_like(vm)? as usize;
        require_room(vm, count)?;
        target.copy_from_array_like(vm, start, source, count)?;
    }
    Ok(Value::UNDEFINED)
}

/// `%TypedArray%.prototype.slice` (ECMA-262, sec-%typedarray%.prototype.slice)
pub fn slice(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = TypedArray::validated_receiver(vm, call, "slice")?;
    let (start, end) = bounds(vm, call, 0, length)?;
    let result = array.species_create(vm, end - start)?;
    if start < end {
        array.validate(vm, "slice")?;
        let bytes = array.range(vm, start, end);
        // A species may return a view of the same bytes, and then each store shows in the elements still to be read.
        if bytes::overlap(bytes, result.bytes(vm)) {
            result.convert_in_turn(vm, 0, array, bytes);
        } else {
            result.copy_from(vm, 0, array, start..end)?;
        }
    }
    Ok(result.into())
}

/// `%TypedArray%.prototype.subarray` (ECMA-262, sec-%typedarray%.prototype.subarray)
pub fn subarray(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let array = TypedArray::receiver(vm, call, "subarray")?;
    let (start, end) = bounds(vm, call, 0, array.length())?;
    let tracks_length = array.tracks_length() && call.arg(1).is_undefined();
    Ok(array.species_view(vm, start, (!tracks_length).then_some(end - start))?.into())
}

/// `%TypedArray%.prototype.with` (ECMA-262, sec-%typedarray%.prototype.with)
pub fn with(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = TypedArray::validated_receiver(vm, call, "with")?;
    let relative = call.arg(0).to_integer_or_infinity(vm)?;
    let index = if relative < 0.0 { length as f64 + relative } else { relative };
    let bits = array.element().encode(vm, call.arg(1))?;
    if !(0.0..array.length() as f64).contains(&index) {
        return Err(vm.range_error("Invalid typed array index"));
    }
    let copy = array.duplicate(vm, length)?;
    for lost in array.length()..length {
        copy.set(vm, lost, Value::UNDEFINED)?;
    }
    copy.place(vm, index as usize).inspect(|place| bytes::store(place, bits));
    Ok(copy.into())
}
