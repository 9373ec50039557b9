//! Between values and the bits of an element.
//!
//! Bits that are read have zeros above the element's size. In bits to be written, whatever lies there is ignored.

use super::Element::{self, *};
use crate::runtime::convert::to_int32;
use crate::runtime::prelude::*;
use crate::runtime::typed_array::{NumberElement, element};
use crate::text::number::{f16_bits_to_f64, f64_to_f16_bits};

impl Element {
    #[inline]
    pub fn is_bigint(self) -> bool {
        matches!(self, BigInt64 | BigUint64)
    }

    #[inline]
    pub fn is_float(self) -> bool {
        matches!(self, Float16 | Float32 | Float64)
    }

    /// The element's highest bit.
    #[inline]
    pub fn sign_bit(self) -> u64 {
        1 << (8 * self.size() - 1)
    }

    /// `bits`, without what lies above the element's size.
    #[inline]
    pub fn truncate(self, bits: u64) -> u64 {
        bits & (self.sign_bit() | (self.sign_bit() - 1))
    }

    /// Whether converting elements of this type to `target` leaves their bits as they are.
    pub fn keeps_bits_as(self, target: Element) -> bool {
        let wraps = !self.is_float() && !target.is_float() && (self, target) != (Int8, Uint8Clamped);
        self == target || (wraps && self.size() == target.size())
    }

    /// The number that an element stands for, unless it is a BigInt.
    #[inline]
    pub fn number(self, bits: u64) -> f64 {
        match self {
            Int8 => (bits as i8).into(),
            Int16 => (bits as i16).into(),
            Int32 => (bits as i32).into(),
            Float16 => f16_bits_to_f64(bits as u16),
            Float32 => f32::from_bits(bits as u32).into(),
            Float64 => f64::from_bits(bits),
            _ => (bits as u32).into(),
        }
    }

    /// The element that a number becomes, unless it is a BigInt.
    #[inline]
    pub fn bits(self, x: f64) -> u64 {
        match self {
            Uint8Clamped => element::Uint8Clamped::from_double(x).into(),
            Float16 => f64_to_f16_bits(x).into(),
            Float32 => (x as f32).to_bits().into(),
            Float64 => x.to_bits(),
            _ => to_int32(x) as u64,
        }
    }

    /// RawBytesToNumeric (ECMA-262, sec-rawbytestonumeric)
    #[inline]
    pub fn decode(self, vm: &Vm, bits: u64) -> JsResult<Value> {
        Ok(match self {
            Uint8 | Uint8Clamped | Uint16 | Int32 => Value::int(bits as i32),
            BigInt64 => JsBigInt::from_word(vm, bits as i64).into(),
            BigUint64 => JsBigInt::new(vm, bits)?.into(),
            _ => self.number(bits).into(),
        })
    }

    /// ToBigInt or ToNumber, then NumericToRawBytes (ECMA-262, sec-numerictorawbytes).
    #[inline]
    pub fn encode(self, vm: &mut Vm, value: Value) -> JsResult<u64> {
        if self.is_bigint() { Ok(value.to_bigint(vm)?.low_bits()) } else { Ok(self.bits(value.to_number(vm)?)) }
    }

    pub fn require_same_content(self, vm: &Vm, other: Element) -> JsResult<()> {
        if self.is_bigint() != other.is_bigint() {
            return Err(vm.type_error("Cannot mix BigInt and other types, use explicit conversions"));
        }
        Ok(())
    }
}
