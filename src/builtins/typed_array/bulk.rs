//! Loops over many elements, one for each type or size, in forms that the compiler turns into vector instructions.

use std::cell::Cell;

use super::query::Direction;
use super::{Element, TypedArray};
use crate::runtime::bytes::{self, Bytes, Lane, Plain};
use crate::runtime::prelude::*;
use crate::runtime::typed_array::{NumberElement, element};

/// How many elements are converted at a time, through a buffer of `i32` or `f64`.
const BLOCK: usize = 128;

/// Calls a function for the [`NumberElement`] of `$element`, and gives `None` for a type that has none.
macro_rules! for_numbers {
    ($element:expr, $function:ident $arguments:tt) => {
        match $element {
            Element::Int8 => Some($function::<element::Int8> $arguments),
            Element::Uint8 => Some($function::<element::Uint8> $arguments),
            Element::Uint8Clamped => Some($function::<element::Uint8Clamped> $arguments),
            Element::Int16 => Some($function::<element::Int16> $arguments),
            Element::Uint16 => Some($function::<element::Uint16> $arguments),
            Element::Int32 => Some($function::<element::Int32> $arguments),
            Element::Uint32 => Some($function::<element::Uint32> $arguments),
            Element::Float32 => Some($function::<element::Float32> $arguments),
            Element::Float64 => Some($function::<element::Float64> $arguments),
            Element::Float16 | Element::BigInt64 | Element::BigUint64 => None,
        }
    };
}

/// The index of the first or last element that has these `bits`, but for those that are `ignored`.
pub fn position(bytes: &Bytes, size: usize, bits: u64, ignored: u64, direction: Direction) -> Option<usize> {
    let bits = bits | ignored;
    match size {
        1 => find(bytes::lanes(bytes), direction, |own: u8| own == bits as u8),
        2 => find(bytes::lanes(bytes), direction, |own: u16| own | ignored as u16 == bits as u16),
        4 => find(bytes::lanes(bytes), direction, |own: u32| own | ignored as u32 == bits as u32),
        _ => find(bytes::lanes(bytes), direction, |own: u64| own | ignored == bits),
    }
}

fn find<T: Plain>(lanes: &[Lane<T>], direction: Direction, is_wanted: impl Fn(T) -> bool) -> Option<usize> {
    const GROUP: usize = 64;
    let is_wanted = |lane: &Lane<T>| is_wanted(lane.get());
    let lacks = |group: &&[Lane<T>; GROUP]| !group.iter().fold(false, |found, lane| found | is_wanted(lane));
    match direction {
        Direction::Forward => {
            let start = GROUP * lanes.as_chunks().0.iter().take_while(lacks).count();
            Some(start + lanes[start..].iter().position(is_wanted)?)
        }
        Direction::Backward => {
            let end = lanes.len() - GROUP * lanes.as_rchunks().1.iter().rev().take_while(lacks).count();
            lanes[..end].iter().rposition(is_wanted)
        }
    }
}

/// Reverses the order of the elements of `size` bytes.
pub fn reverse(bytes: &Bytes, size: usize) {
    match size {
        1 => reverse_lanes::<u8>(bytes::lanes(bytes)),
        2 => reverse_lanes::<u16>(bytes::lanes(bytes)),
        4 => reverse_lanes::<u32>(bytes::lanes(bytes)),
        _ => reverse_lanes::<u64>(bytes::lanes(bytes)),
    }
}

fn reverse_lanes<T: Plain>(lanes: &[Lane<T>]) {
    let (low, high) = lanes.split_at(lanes.len() / 2);
    for (low, high) in low.iter().zip(high.iter().rev()) {
        let first = low.get();
        low.set(high.get());
        high.set(first);
    }
}

/// Converts as many elements as both sides have, which must not overlap. It gives `None` for types that it lacks.
pub fn convert(source: &Bytes, from: Element, target: &Bytes, to: Element) -> Option<()> {
    let fits_int32 = !from.is_float() && from != Element::Uint32;
    let mut integers = [0; BLOCK];
    let mut doubles = [0.0; BLOCK];
    for (source, target) in source.chunks(BLOCK * from.size()).zip(target.chunks(BLOCK * to.size())) {
        let count = source.len() / from.size();
        if fits_int32 {
            for_numbers!(from, read_integers(source, &mut integers))?;
            for_numbers!(to, write_integers(&integers[..count], target))?;
        } else {
            for_numbers!(from, read_doubles(source, &mut doubles))?;
            for_numbers!(to, write_doubles(&doubles[..count], target))?;
        }
    }
    Some(())
}

fn read_integers<E: NumberElement>(source: &Bytes, integers: &mut [i32]) {
    for (integer, lane) in integers.iter_mut().zip(bytes::lanes(source)) {
        *integer = E::to_int(lane.get());
    }
}

fn write_integers<E: NumberElement>(integers: &[i32], target: &Bytes) {
    for (&integer, lane) in integers.iter().zip(bytes::lanes(target)) {
        lane.set(E::from_int(integer));
    }
}

fn read_doubles<E: NumberElement>(source: &Bytes, doubles: &mut [f64]) {
    for (double, lane) in doubles.iter_mut().zip(bytes::lanes::<E::Raw>(source)) {
        *double = lane.get().into();
    }
}

fn write_doubles<E: NumberElement>(doubles: &[f64], target: &Bytes) {
    for (&double, lane) in doubles.iter().zip(bytes::lanes(target)) {
        lane.set(E::from_double(double));
    }
}

/// Stores the numbers at the start of `values`, and tells how many there were.
pub fn write_values(values: &[Value], target: &Bytes, to: Element) -> usize {
    fn write<E: NumberElement>(values: &[Value], target: &Bytes) -> usize {
        let convert = |value: &Value| value.as_int().map(E::from_int).or_else(|| value.as_double().map(E::from_double));
        values.iter().map_while(convert).zip(bytes::lanes(target)).map(|(raw, lane)| lane.set(raw)).count()
    }
    for_numbers!(to, write(values, target)).unwrap_or(0)
}

impl TypedArray {
    /// Fills `places` with the elements from `start` on, of which there must be enough.
    pub fn read_values(self, vm: &Vm, start: usize, places: &[Cell<Value>]) -> JsResult<()> {
        fn read<E: NumberElement>(source: &Bytes, places: &[Cell<Value>]) {
            for (place, lane) in places.iter().zip(bytes::lanes(source)) {
                place.set(E::to_value(lane.get()));
            }
        }
        if for_numbers!(self.element(), read(self.range(vm, start, usize::MAX), places)).is_none() {
            for (index, place) in (start..).zip(places) {
                place.set(self.get(vm, index)?);
            }
        }
        Ok(())
    }

    /// The most memory that the value of one element can take.
    pub fn bytes_per_value(self) -> usize {
        size_of::<Value>() + if self.element().is_bigint() { JsBigInt::SMALLEST_CELL } else { 0 }
    }
}

/// The first `length` elements of `object`, if it is a typed array that has as many.
pub fn list_elements(vm: &mut Vm, object: Object, length: usize) -> JsResult<Option<List>> {
    let Some(array) = TypedArray::of(object.into()).filter(|array| array.length() >= length && vm.specialises()) else {
        return Ok(None);
    };
    vm.charge(length as u64)?;
    vm.reserve(length * array.bytes_per_value())?;
    let list = List::of_holes(vm, length);
    array.read_values(vm, 0, list.as_cells(vm))?;
    Ok(Some(list))
}
