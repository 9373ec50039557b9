//! The typed arrays (ECMA-262, sec-typedarray-objects): `%TypedArray%`, and the table of its twelve subclasses.
//!
//! One implementation serves them all. It moves elements about as raw bits, which only `element` can interpret.

mod bulk;
mod construct;
mod copy;
mod element;
pub mod encoding;
mod exotic;
mod object;
mod query;
mod sort;

pub use self::bulk::list_elements;
pub use self::object::{TypedArray, has_exact_view};

use self::query::Direction::{Backward, Forward};
use self::query::Sought;
use crate::builtins::array::{self, IterationKind};
use crate::runtime::prelude::*;

static CONSTRUCTOR: Builtin = Builtin::constructor("TypedArray", 0, construct::refuse, &PROTOTYPE).with(&[
    Member::method("of", 0, construct::of),
    Member::method("from", 1, construct::from),
    Member::species(),
]);

pub static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::getter("buffer", |vm, call| Ok(TypedArray::receiver(vm, call, "buffer")?.buffer(vm).object().into())),
    Member::getter("byteLength", |vm, call| Ok(TypedArray::receiver(vm, call, "byteLength")?.bytes(vm).len().into())),
    Member::getter("byteOffset", byte_offset),
    Member::getter("length", |vm, call| Ok(TypedArray::receiver(vm, call, "length")?.length().into())),
    Member::method("entries", 0, |vm, call| iterate(vm, call, "entries", IterationKind::Entries)),
    Member::method("keys", 0, |vm, call| iterate(vm, call, "keys", IterationKind::Keys)),
    Member::link("values", &VALUES),
    Member::method("at", 1, query::at),
    Member::method("copyWithin", 2, copy::copy_within),
    Member::method("every", 1, query::every),
    Member::method("fill", 1, copy::fill),
    Member::method("filter", 1, query::filter),
    Member::method("find", 1, |vm, call| query::find(vm, call, "find", Forward, Sought::Value)),
    Member::method("findIndex", 1, |vm, call| query::find(vm, call, "findIndex", Forward, Sought::Index)),
    Member::method("findLast", 1, |vm, call| query::find(vm, call, "findLast", Backward, Sought::Value)),
    Member::method("findLastIndex", 1, |vm, call| query::find(vm, call, "findLastIndex", Backward, Sought::Index)),
    Member::method("forEach", 1, query::for_each),
    Member::method("includes", 1, query::includes),
    Member::method("indexOf", 1, query::index_of),
    Member::method("join", 1, query::join),
    Member::method("lastIndexOf", 1, query::last_index_of),
    Member::method("map", 1, query::map),
    Member::method("reduce", 1, |vm, call| query::reduce(vm, call, "reduce", Forward)),
    Member::method("reduceRight", 1, |vm, call| query::reduce(vm, call, "reduceRight", Backward)),
    Member::method("reverse", 0, copy::reverse),
    Member::method("set", 1, copy::set),
    Member::method("slice", 2, copy::slice),
    Member::method("some", 1, query::some),
    Member::method("sort", 1, sort::sort),
    Member::method("subarray", 2, copy::subarray),
    Member::method("toLocaleString", 0, query::to_locale_string),
    Member::method("toReversed", 0, copy::to_reversed),
    Member::method("toSorted", 1, sort::to_sorted),
    Member::link("toString", &array::TO_STRING),
    Member::method("with", 2, copy::with),
    Member::getter("@@toStringTag", to_string_tag),
    Member::link("@@iterator", &VALUES),
]);

static VALUES: Builtin = Builtin::function("values", 0, |vm, call| iterate(vm, call, "values", IterationKind::Values));

/// What belongs to the arrays of one [`Element`].
struct Class {
    name: &'static str,
    kind: Kind,
    constructor: &'static Builtin,
    prototype: &'static Builtin,
}

macro_rules! classes {
    ($($module:ident: $element:ident, $kind:ident, $size:literal $(, [$($statics:expr),*], [$($methods:expr),*])?;)*) => {
        /// The type of an element.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Element {
            $($element,)*
        }

        impl Element {
            #[inline(always)]
            pub const fn size(self) -> usize {
                match self {
                    $(Element::$element => $size,)*
                }
            }

            #[inline]
            fn class(self) -> &'static Class {
                static CLASSES: [Class; 12] = [$(Class {
                    name: stringify!($kind),
                    kind: Kind::$kind,
                    constructor: &$module::CONSTRUCTOR,
                    prototype: &$module::PROTOTYPE,
                },)*];
                &CLASSES[self as usize]
            }
        }

        $(pub mod $module {
            use super::*;

            pub static CONSTRUCTOR: Builtin =
                Builtin::constructor(stringify!($kind), 3, |vm, call| construct::new(vm, call, Element::$element), &PROTOTYPE)
                    .inheriting(Some(&super::CONSTRUCTOR))
                    .with(&[Member::number("BYTES_PER_ELEMENT", $size as f64), $($($statics),*)?]);

            pub static PROTOTYPE: Builtin = Builtin::object().inheriting(Some(&super::PROTOTYPE)).with(&[
                Member::link("constructor", &CONSTRUCTOR),
                Member::number("BYTES_PER_ELEMENT", $size as f64),
                $($($methods),*)?
            ]);
        })*
    };
}

classes! {
    int8: Int8, Int8Array, 1;
    uint8: Uint8, Uint8Array, 1,
        [Member::method("fromBase64", 1, encoding::from_base64), Member::method("fromHex", 1, encoding::from_hex)],
        [
            Member::method("setFromBase64", 1, encoding::set_from_base64),
            Member::method("setFromHex", 1, encoding::set_from_hex),
            Member::method("toBase64", 0, encoding::to_base64),
            Member::method("toHex", 0, encoding::to_hex)
        ];
    uint8_clamped: Uint8Clamped, Uint8ClampedArray, 1;
    int16: Int16, Int16Array, 2;
    uint16: Uint16, Uint16Array, 2;
    int32: Int32, Int32Array, 4;
    uint32: Uint32, Uint32Array, 4;
    float16: Float16, Float16Array, 2;
    float32: Float32, Float32Array, 4;
    float64: Float64, Float64Array, 8;
    big_int64: BigInt64, BigInt64Array, 8;
    big_uint64: BigUint64, BigUint64Array, 8;
}

#[cfg(feature = "web")]
impl Element {
    pub fn constructor(self) -> &'static Builtin {
        self.class().constructor
    }
}

/// The length of a typed array, for an array iterator; a `TypeError` if the array is detached or out of bounds.
#[inline]
pub fn validated_length(vm: &Vm, object: Object) -> JsResult<usize> {
    TypedArray::require(vm, object.into())?.validate(vm, "Array Iterator.prototype.next")
}

/// `get %TypedArray%.prototype.byteOffset` (ECMA-262, sec-get-%typedarray%.prototype.byteoffset)
fn byte_offset(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let array = TypedArray::receiver(vm, call, "byteOffset")?;
    Ok(if array.is_out_of_bounds() { 0 } else { array.byte_offset() }.into())
}

/// `get %TypedArray%.prototype[Symbol.toStringTag]` (ECMA-262, sec-get-%typedarray%.prototype-%symbol.tostringtag%)
fn to_string_tag(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(TypedArray::of(call.this()).map_or(Value::UNDEFINED, |array| array.element().class().name.key(vm).to_value(vm)))
}

/// `%TypedArray%.prototype.values` (ECMA-262, sec-%typedarray%.prototype.values), `keys` and `entries`
fn iterate(vm: &Vm, call: Call, method: &str, kind: IterationKind) -> JsResult<Value> {
    let (array, _) = TypedArray::validated_receiver(vm, call, method)?;
    Ok(array::create_iterator(vm, array.object(), kind).into())
}
