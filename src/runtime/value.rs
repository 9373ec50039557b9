//! A JS value in 64 bits.
//!
//! | top 16 bits | meaning |
//! |---|---|
//! | `0x0000` | a pointer to a cell; or, with bit 1 set, a constant; or zero, the hole |
//! | `0x0002..=0xfffc` | a double, plus 2^49 |
//! | `0xfffe` | an int32 |
//!
//! A pointer is stored as it is, so that the stack scan sees it. A whole number may be an int32 or a double.

use std::fmt;
use std::hint::{assert_unchecked, cold_path};

use super::prelude::*;
use crate::heap::{CellPtr, Word};
use crate::platform::hint::keep_branch;

const INT_TAG: u64 = 0xfffe << 48;
const CONSTANT_TAG: u64 = 2;
const _: () = assert!(INT_TAG | CONSTANT_TAG == crate::heap::NOT_A_POINTER);

/// `==` compares bits. For what script means by equality, see [`super::compare`].
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(u64);

/// A value taken apart, for `match`.
#[derive(Clone, Copy)]
pub enum Unpacked {
    Undefined,
    Null,
    Bool(bool),
    Number(f64),
    String(JsStr),
    Symbol(Symbol),
    BigInt(JsBigInt),
    Object(Object),
}

impl Value {
    /// An absent element or an uninitialised binding. Script never sees it.
    pub const HOLE: Value = Value(0);
    pub const NULL: Value = Value(2);
    pub const FALSE: Value = Value(6);
    pub const TRUE: Value = Value(7);
    pub const UNDEFINED: Value = Value(10);
    pub const NAN: Value = Value::float(f64::NAN);

    #[inline(always)]
    pub const fn int(n: i32) -> Value {
        Value(INT_TAG | n as u32 as u64)
    }

    #[inline(always)]
    pub const fn bool(truth: bool) -> Value {
        Value(Value::FALSE.0 | truth as u64)
    }

    /// A double that arithmetic made. One read from memory may be a NaN with any bits: use [`Value::foreign_float`].
    #[inline(always)]
    pub const fn float(x: f64) -> Value {
        Value(x.to_bits().wrapping_sub(INT_TAG))
    }

    #[inline(always)]
    pub fn foreign_float(x: f64) -> Value {
        if x.is_nan() {
            cold_path();
            return Value::NAN;
        }
        Value::float(x)
    }

    /// Any double, as an int32 if it is one.
    #[inline(always)]
    pub fn number(x: f64) -> Value {
        let n = crate::platform::processor::truncate(x) as i32;
        if f64::from(n).to_bits() == x.to_bits() { Value::int(n) } else { Value::foreign_float(x) }
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// # Safety
    /// `bits` must be from [`Value::bits`], of a value that is still live.
    #[inline(always)]
    pub const unsafe fn from_bits(bits: u64) -> Value {
        Value(bits)
    }

    #[inline(always)]
    pub fn from_cell(cell: impl Into<CellPtr>) -> Value {
        let bits = cell.into().address() as u64;
        // SAFETY: cells are aligned, and lie in the lower 48 bits of the address space.
        unsafe { assert_unchecked(bits & (INT_TAG | CONSTANT_TAG) == 0) };
        Value(bits)
    }

    #[inline(always)]
    pub fn is_hole(self) -> bool {
        self == Value::HOLE
    }

    /// `None` for the hole.
    #[inline(always)]
    pub fn present(self) -> Option<Value> {
        (!self.is_hole()).then_some(self)
    }

    /// `None` for `undefined`.
    #[inline(always)]
    pub fn defined(self) -> Option<Value> {
        (!self.is_undefined()).then_some(self)
    }

    #[inline(always)]
    pub fn is_undefined(self) -> bool {
        self == Value::UNDEFINED
    }

    #[inline(always)]
    pub fn is_null(self) -> bool {
        self == Value::NULL
    }

    #[inline(always)]
    pub fn is_nullish(self) -> bool {
        self.0 & !8 == Value::NULL.0
    }

    #[inline(always)]
    pub fn as_bool(self) -> Option<bool> {
        (self.0 & !1 == Value::FALSE.0).then_some(self.0 & 1 != 0)
    }

    #[inline(always)]
    pub fn is_number(self) -> bool {
        self.0 & INT_TAG != 0
    }

    #[inline(always)]
    pub fn either_is_number(self, other: Value) -> bool {
        Value(self.0 | other.0).is_number()
    }

    /// The number, if it is stored as an int32.
    #[inline(always)]
    pub fn as_int(self) -> Option<i32> {
        (self.0 >= INT_TAG).then_some(self.0 as i32)
    }

    /// The number, if it is stored as a double.
    #[inline(always)]
    pub fn as_double(self) -> Option<f64> {
        (self.0.wrapping_sub(1 << 49) < INT_TAG.wrapping_sub(1 << 49)).then(|| self.unbox())
    }

    /// The number, if it is stored as a double; and for any other value, a NaN.
    #[inline(always)]
    pub fn unbox(self) -> f64 {
        f64::from_bits(self.0.wrapping_add(INT_TAG))
    }

    #[inline(always)]
    pub fn as_number(self) -> Option<f64> {
        let Some(integer) = self.as_int() else { return self.is_number().then(|| self.unbox()) };
        keep_branch();
        Some(integer.into())
    }

    /// The number, however it is stored, if it is `===` to an int32.
    #[inline(always)]
    pub fn as_exact_int(self) -> Option<i32> {
        self.as_int().or_else(|| {
            cold_path();
            let x = self.as_double()?;
            let n = crate::platform::processor::truncate(x) as i32;
            (f64::from(n) == x).then_some(n)
        })
    }

    /// The cell, for a value that script can see. It must not be the hole, which [`Word::cell`] allows.
    #[inline(always)]
    pub fn as_cell(self) -> Option<CellPtr> {
        // SAFETY: as the comment says. A build with assertions checks it.
        unsafe { assert_unchecked(!self.is_hole()) };
        self.cell()
    }

    #[inline(always)]
    pub fn cell_of(self, kind: Kind) -> Option<CellPtr> {
        self.as_cell().filter(|cell| cell.kind() == kind)
    }

    #[inline(always)]
    pub fn as_object(self) -> Option<Object> {
        // SAFETY: the kind says so.
        self.as_cell().filter(|cell| cell.kind().is_object()).map(|cell| unsafe { Object::from_cell(cell) })
    }

    /// The object, if it has a `[[Call]]` method.
    #[inline(always)]
    pub fn as_callable(self) -> Option<Object> {
        self.as_object().filter(|object| object.is_callable())
    }

    /// The object, if it has a `[[Construct]]` method.
    pub fn as_constructor(self) -> Option<Object> {
        self.as_object().filter(|object| object.is_constructor())
    }

    #[inline(always)]
    pub fn as_string(self) -> Option<JsStr> {
        // SAFETY: the kind says so.
        self.cell_of(Kind::String).map(|cell| unsafe { JsStr::from_cell(cell) })
    }

    #[inline(always)]
    pub fn as_symbol(self) -> Option<Symbol> {
        // SAFETY: the kind says so.
        self.cell_of(Kind::Symbol).map(|cell| unsafe { Symbol::from_cell(cell) })
    }

    #[inline(always)]
    pub fn as_bigint(self) -> Option<JsBigInt> {
        // SAFETY: the kind says so.
        self.cell_of(Kind::BigInt).map(|cell| unsafe { JsBigInt::from_cell(cell) })
    }

    /// The Rust value that `Value::from(Gc<T>)` put here. Script never sees such a value.
    #[inline]
    pub fn as_gc<T: 'static>(self) -> Option<Gc<T>> {
        Gc::downcast(self.cell()?)
    }

    /// The object and its payload, if this is an object with a payload of type `T`.
    #[inline]
    pub fn with_payload<T: Payload>(self) -> Option<(Object, Interior<T>)> {
        let object = self.as_object()?;
        Some((object, object.payload()?))
    }

    #[inline(always)]
    pub fn is_object(self) -> bool {
        self.as_object().is_some()
    }

    #[inline(always)]
    pub fn is_string(self) -> bool {
        self.as_string().is_some()
    }

    #[inline(always)]
    pub fn unpack(self) -> Unpacked {
        if let Some(x) = self.as_number() {
            return Unpacked::Number(x);
        }
        let Some(cell) = self.as_cell() else {
            return self
                .as_bool()
                .map_or(if self.is_null() { Unpacked::Null } else { Unpacked::Undefined }, Unpacked::Bool);
        };
        // SAFETY: each arm follows the kind.
        unsafe {
            match cell.kind() {
                Kind::String => Unpacked::String(JsStr::from_cell(cell)),
                Kind::Symbol => Unpacked::Symbol(Symbol::from_cell(cell)),
                Kind::BigInt => Unpacked::BigInt(JsBigInt::from_cell(cell)),
                Kind::Boxed | Kind::Vector => Unpacked::Undefined,
                _ => Unpacked::Object(Object::from_cell(cell)),
            }
        }
    }

    /// ToBoolean.
    #[inline(always)]
    pub fn to_boolean(self) -> bool {
        // The constants are the smallest words.
        if self.0 <= Value::UNDEFINED.0 {
            return self == Value::TRUE;
        }
        if let Some(n) = self.as_int() {
            return n != 0;
        }
        if self.is_number() {
            cold_path();
            return self.unbox().abs() > 0.0;
        }
        // SAFETY: it is neither a constant, the hole nor a number.
        let cell = unsafe { CellPtr::new(self.0 as *const u8) };
        if cell.kind() > Kind::Undetectable {
            return true;
        }
        cold_path();
        match cell.kind() {
            // SAFETY: the kind says so.
            Kind::String => !unsafe { JsStr::from_cell(cell) }.is_empty(),
            // SAFETY: the kind says so.
            Kind::BigInt => !unsafe { JsBigInt::from_cell(cell) }.is_zero(),
            kind => kind != Kind::Undetectable,
        }
    }
}

impl Word for Value {
    #[inline(always)]
    fn pointer_bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    fn cell(self) -> Option<CellPtr> {
        // SAFETY: these bits come only from `from_cell`.
        (self.0 & (INT_TAG | CONSTANT_TAG) == 0 && self.0 != 0).then(|| unsafe { CellPtr::new(self.0 as *const u8) })
    }
}

impl From<bool> for Value {
    #[inline(always)]
    fn from(truth: bool) -> Value {
        Value::bool(truth)
    }
}

impl From<f64> for Value {
    #[inline(always)]
    fn from(x: f64) -> Value {
        Value::number(x)
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Value {
            #[inline(always)]
            fn from(n: $integer) -> Value {
                i32::try_from(n).map_or_else(|_| Value::float(n as f64), Value::int)
            }
        }
    )*};
}
from_integers!(i32, u32, i64, u64, usize);

macro_rules! from_cells {
    ($($handle:ty),*) => {$(
        impl From<$handle> for Value {
            #[inline(always)]
            fn from(handle: $handle) -> Value {
                Value::from_cell(handle)
            }
        }
    )*};
}
from_cells!(Object, JsStr, Symbol, JsBigInt, Dense, super::context::Context, super::function::Closure);

impl<T> From<Gc<T>> for Value {
    #[inline(always)]
    fn from(gc: Gc<T>) -> Value {
        Value::from_cell(gc)
    }
}

/// `null` for `None`, as a prototype is shown to script.
impl From<Option<Object>> for Value {
    fn from(object: Option<Object>) -> Value {
        object.map_or(Value::NULL, Value::from)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match (self.as_number(), self.cell()) {
            (Some(x), _) => write!(formatter, "{x}"),
            (_, Some(cell)) => write!(formatter, "{:?}@{:x}", cell.kind(), cell.address()),
            _ => write!(formatter, "constant {}", self.0),
        }
    }
}
