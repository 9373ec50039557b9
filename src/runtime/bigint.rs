//! BigInt values, on `num_bigint`.

use std::ops::Deref;

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use super::prelude::*;
use crate::heap::{CellPtr, cell_handle};

/// The number, and the same as a word; or `i64::MIN` if its magnitude does not fit in one.
pub struct BigIntData(BigInt, i64);

impl BigIntData {
    fn bytes(&self) -> usize {
        self.0.bits().div_ceil(8) as usize
    }
}

impl Trace for BigIntData {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.add_external(self.bytes());
    }
}

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct JsBigInt(Gc<BigIntData>);
cell_handle!(JsBigInt);

impl JsBigInt {
    /// The largest size, which keeps any one operation short, as none can be interrupted.
    pub const MAX_BITS: u64 = 1 << 20;

    /// Throws a `RangeError` for a number over [`JsBigInt::MAX_BITS`].
    pub fn new(vm: &Vm, number: impl Into<BigInt>) -> JsResult<JsBigInt> {
        let data = BigIntData(number.into(), i64::MIN);
        if let Some(word) = data.0.to_i64() {
            return Ok(JsBigInt::from_word(vm, word));
        }
        JsBigInt::check_size(vm, data.0.bits())?;
        vm.heap.note_allocated(data.bytes());
        Ok(JsBigInt(vm.heap.alloc_as(Kind::BigInt, data, 0)))
    }

    /// `num_bigint` keeps a single digit in place, so the cell owns nothing outside the heap.
    #[inline]
    pub fn from_word(vm: &Vm, word: i64) -> JsBigInt {
        JsBigInt(vm.heap.alloc_unfinalised(Kind::BigInt, BigIntData(word.into(), word), 0))
    }

    /// The number, if its magnitude fits in a signed word.
    #[inline]
    pub fn as_word(self) -> Option<i64> {
        Some(self.0.1).filter(|&word| word != i64::MIN)
    }

    pub fn check_size(vm: &Vm, bits: u64) -> JsResult<()> {
        if bits > JsBigInt::MAX_BITS { Err(vm.range_error("Maximum BigInt size exceeded")) } else { Ok(()) }
    }

    /// # Safety
    /// `cell` must be a BigInt.
    #[inline(always)]
    pub unsafe fn from_cell(cell: CellPtr) -> JsBigInt {
        // SAFETY: as the caller says.
        JsBigInt(unsafe { Gc::from_cell(cell) })
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.sign() == Sign::NoSign
    }

    /// The number modulo 2^64.
    pub fn low_bits(self) -> u64 {
        let low = self.iter_u64_digits().next().unwrap_or(0);
        if self.sign() == Sign::Minus { low.wrapping_neg() } else { low }
    }
}

/// The digits are outside the heap and die with the cell, so do not hold them across anything that takes `&mut Vm`.
impl Deref for JsBigInt {
    type Target = BigInt;

    #[inline(always)]
    fn deref(&self) -> &BigInt {
        &self.0.deref().0
    }
}
