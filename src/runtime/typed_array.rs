//! The elements of typed arrays, as handlers reach them. The objects are in `builtins::typed_array`.

use std::cell::Cell;

use super::bytes::Plain;
use super::convert::to_int32;
use super::prelude::*;

/// The start of the payload of every object whose kind is a typed array's. That payload must be `repr(C)`.
///
/// Whatever detaches, shrinks or moves a buffer updates the views of it. A view of a shared buffer that another thread
/// has grown may be too short, so an index past `length` goes to the slow path.
#[repr(C)]
pub struct View {
    /// The first element, aligned for its type.
    pub data: Cell<*mut u8>,
    /// How many elements can be reached: none when the array is detached or out of bounds.
    pub length: Cell<usize>,
    /// How many can be written: the same, or none if the buffer is immutable.
    pub writable_length: Cell<usize>,
}

/// An element type whose values are numbers.
pub trait NumberElement {
    const KIND: Kind;
    type Raw: Plain + Into<f64>;

    fn to_value(raw: Self::Raw) -> Value;
    /// The element, for a type whose every element is an int32.
    fn to_int(raw: Self::Raw) -> i32;
    fn from_int(n: i32) -> Self::Raw;
    fn from_double(x: f64) -> Self::Raw;
}

pub mod element {
    use super::{Kind, NumberElement, Value, to_int32};

    macro_rules! elements {
        ($($name:ident: $kind:ident, $raw:ty, $to_value:expr, $from_int:expr, $from_double:expr;)*) => {$(
            pub struct $name;

            impl NumberElement for $name {
                const KIND: Kind = Kind::$kind;
                type Raw = $raw;

                #[inline(always)]
                fn to_value(raw: $raw) -> Value {
                    $to_value(raw.into())
                }

                #[inline(always)]
                fn to_int(raw: $raw) -> i32 {
                    raw as i32
                }

                #[inline(always)]
                fn from_int(n: i32) -> $raw {
                    $from_int(n) as $raw
                }

                #[inline(always)]
                fn from_double(x: f64) -> $raw {
                    $from_double(x) as $raw
                }
            }
        )*};
    }

    /// Adding 2^52 rounds to the nearest even whole number, without the call that `round_ties_even` is on x86-64.
    #[inline(always)]
    fn clamp_double(x: f64) -> u64 {
        (if x > 0.0 { x.min(255.0) } else { 0.0 } + 4_503_599_627_370_496.0).to_bits()
    }

    use std::convert::identity;
    elements! {
        Int8: Int8Array, i8, Value::int, identity, to_int32;
        Uint8: Uint8Array, u8, Value::int, identity, to_int32;
        Uint8Clamped: Uint8ClampedArray, u8, Value::int, |n: i32| n.clamp(0, 255), clamp_double;
        Int16: Int16Array, i16, Value::int, identity, to_int32;
        Uint16: Uint16Array, u16, Value::int, identity, to_int32;
        Int32: Int32Array, i32, Value::int, identity, to_int32;
        Uint32: Uint32Array, u32, <Value as From<u32>>::from, identity, to_int32;
        Float32: Float32Array, f32, Value::foreign_float, identity, identity;
        Float64: Float64Array, f64, Value::foreign_float, identity, identity;
    }
}

impl Object {
    #[inline(always)]
    pub fn view(&self) -> Option<&View> {
        // SAFETY: see `View`.
        self.kind().is_typed_array().then(|| unsafe { self.payload_unchecked() })
    }
}

#[inline(always)]
fn place<E: NumberElement>(array: Value, index: i32, limit: impl Fn(&View) -> usize) -> Option<*mut E::Raw> {
    // SAFETY: the kind says that it is an object.
    let array = unsafe { Object::from_cell(array.cell_of(E::KIND)?) };
    let view = array.view()?;
    ((index as usize) < limit(view)).then(|| view.data.get().cast::<E::Raw>().wrapping_add(index as usize))
}

/// The element, if `array` is a typed array of this type and `index` is in bounds.
#[inline(always)]
pub fn read<E: NumberElement>(array: Value, index: i32) -> Option<Value> {
    // SAFETY: the place is in bounds. The access is volatile because another agent may write to a shared buffer.
    place::<E>(array, index, |view| view.length.get()).map(|place| E::to_value(unsafe { place.read_volatile() }))
}

/// Stores a number, if `array` is a typed array of this type and `index` is in bounds.
#[inline(always)]
pub fn write<E: NumberElement>(array: Value, index: i32, value: Value) -> Option<()> {
    let place = place::<E>(array, index, |view| view.writable_length.get())?;
    let raw = match value.as_int() {
        Some(n) => E::from_int(n),
        None => E::from_double(value.as_double()?),
    };
    // SAFETY: as in `read`.
    unsafe { place.write_volatile(raw) };
    Some(())
}

/// Calls a function for the element type of `$kind`.
macro_rules! with_element {
    ($kind:expr, $function:ident $arguments:tt) => {
        match $kind {
            Kind::Int8Array => $function::<element::Int8> $arguments,
            Kind::Uint8Array => $function::<element::Uint8> $arguments,
            Kind::Uint8ClampedArray => $function::<element::Uint8Clamped> $arguments,
            Kind::Int16Array => $function::<element::Int16> $arguments,
            Kind::Uint16Array => $function::<element::Uint16> $arguments,
            Kind::Int32Array => $function::<element::Int32> $arguments,
            Kind::Uint32Array => $function::<element::Uint32> $arguments,
            Kind::Float32Array => $function::<element::Float32> $arguments,
            Kind::Float64Array => $function::<element::Float64> $arguments,
            _ => None,
        }
    };
}

/// [`read`], for an array of any of those types.
#[inline(always)]
pub fn read_any(array: Object, index: i32) -> Option<Value> {
    with_element!(array.kind(), read(array.into(), index))
}

/// [`write`], for an array of any of those types.
#[inline(always)]
pub fn write_any(array: Object, index: i32, value: Value) -> Option<()> {
    with_element!(array.kind(), write(array.into(), index, value))
}
