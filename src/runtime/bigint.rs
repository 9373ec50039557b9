//! BigInt values, and their operations. The limbs are in the cell, so a BigInt needs no finaliser.

use std::cell::Cell;

use num_bigint::{BigInt, BigUint, Sign};

use super::prelude::*;
use crate::bigint::long::{self, Poll, Stopped};
use crate::bigint::{self, Integer, Operator, Product, Quotient, Remainder, radix};
use crate::heap::{CellPtr, GcBox, cell_handle};
use crate::text::number::BigNumeral;
use crate::vm::exec::interrupts::Termination;

/// Followed by the limbs. Nothing in it changes once the number has been made.
pub struct BigIntData {
    /// The number, or `i64::MIN` if its magnitude does not fit in a signed word.
    word: Cell<i64>,
    length: Cell<u32>,
    is_negative: Cell<bool>,
}
trace_fields!(BigIntData {});

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct JsBigInt(Gc<BigIntData>);
cell_handle!(JsBigInt);

impl JsBigInt {
    pub const MAX_BITS: u64 = 1 << 25;
    /// The memory that a number of one limb takes.
    pub const SMALLEST_CELL: usize = size_of::<GcBox<BigIntData>>() + size_of::<u64>();
    /// A number of up to this many limbs is made without asking whether there is memory for it.
    const UNCHECKED_LIMBS: usize = 1 << 10;

    /// Throws a `RangeError` for a number over [`JsBigInt::MAX_BITS`], as does each operation.
    pub fn new(vm: &Vm, number: impl Into<BigInt>) -> JsResult<JsBigInt> {
        let number = number.into();
        JsBigInt::from_magnitude(vm, number.sign() == Sign::Minus, number.magnitude())
    }

    fn from_magnitude(vm: &Vm, is_negative: bool, magnitude: &BigUint) -> JsResult<JsBigInt> {
        JsBigInt::build(vm, magnitude.iter_u64_digits().len(), |out| {
            for (place, limb) in out.iter_mut().zip(magnitude.iter_u64_digits()) {
                *place = limb;
            }
            is_negative
        })
    }

    #[inline]
    pub fn from_word(vm: &Vm, word: i64) -> JsBigInt {
        let data =
            BigIntData { word: word.into(), length: u32::from(word != 0).into(), is_negative: (word < 0).into() };
        let cell = vm.heap.alloc_as(Kind::BigInt, data, size_of::<u64>());
        // SAFETY: the tail has room for one limb.
        unsafe { cell.tail().cast::<u64>().write(word.unsigned_abs()) };
        JsBigInt(cell)
    }

    /// A number whose magnitude `write` puts over `room` limbs of zeros. It tells whether the number is negative.
    #[inline(always)]
    fn build(vm: &Vm, room: usize, write: impl FnOnce(&mut [u64]) -> bool) -> JsResult<JsBigInt> {
        if room > JsBigInt::UNCHECKED_LIMBS {
            // The result may turn out a limb or two shorter than its room.
            JsBigInt::check_size(vm, (room as u64 - 2).saturating_mul(64))?;
            vm.charge(room as u64)?;
        }
        let data = BigIntData { word: i64::MIN.into(), length: 0.into(), is_negative: false.into() };
        let cell = vm.heap.alloc_as(Kind::BigInt, data, size_of::<u64>() * room);
        // SAFETY: the tail has room for the limbs, and nothing else knows of the cell yet.
        let limbs = unsafe {
            cell.tail().cast::<u64>().write_bytes(0, room);
            std::slice::from_raw_parts_mut(cell.tail().cast(), room)
        };
        let is_negative = write(limbs);
        let number = Integer::new(is_negative, limbs);
        cell.length.set(number.limbs.len() as u32);
        cell.is_negative.set(number.is_negative);
        if let Ok(magnitude) = i64::try_from(number.saturated_magnitude()) {
            cell.word.set(if is_negative { -magnitude } else { magnitude });
        }
        if room > JsBigInt::UNCHECKED_LIMBS {
            JsBigInt::check_size(vm, number.bits())?;
        }
        Ok(JsBigInt(cell))
    }

    /// Throws if no BigInt can be this long, and stops the script if there is no memory to work on one that is.
    #[cold]
    fn check_size(vm: &Vm, bits: u64) -> JsResult<()> {
        /// About how many times its own size it takes to work out or to print a long number.
        const WORKING_COPIES: usize = 12;
        if bits > JsBigInt::MAX_BITS {
            return Err(vm.range_error("Maximum BigInt size exceeded"));
        }
        let bytes = (bits / 8) as usize;
        if vm.memory_limit().is_some_and(|limit| bytes > limit) || !vm.system_would_grant(WORKING_COPIES * bytes) {
            return Err(vm.out_of_memory());
        }
        Ok(())
    }

    /// # Safety
    /// `cell` must be a BigInt.
    #[inline(always)]
    pub unsafe fn from_cell(cell: CellPtr) -> JsBigInt {
        // SAFETY: as the caller says.
        JsBigInt(unsafe { Gc::from_cell(cell) })
    }

    #[inline(always)]
    pub fn integer(&self) -> Integer<'_> {
        // SAFETY: the tail has this many limbs, which never change or move.
        let limbs = unsafe { std::slice::from_raw_parts(self.0.tail().cast(), self.0.length.get() as usize) };
        Integer { is_negative: self.0.is_negative.get(), limbs }
    }

    /// The number, if its magnitude fits in a signed word.
    #[inline]
    pub fn as_word(self) -> Option<i64> {
        Some(self.0.word.get()).filter(|&word| word != i64::MIN)
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.0.length.get() == 0
    }

    /// The number modulo 2^64.
    pub fn low_bits(self) -> u64 {
        let Integer { is_negative, limbs } = self.integer();
        let low = limbs.first().copied().unwrap_or(0);
        if is_negative { low.wrapping_neg() } else { low }
    }

    pub fn to_big(self) -> BigInt {
        self.integer().to_big()
    }

    /// BigInt::toString.
    pub fn to_text(self, vm: &Vm, radix: u32) -> JsResult<JsStr> {
        let text = run_long(vm, self.integer().bits(), |poll| radix::format(self.integer(), radix, poll))?;
        vm.check_string_length(text.len())?;
        Ok(vm.string_from(Chars::Latin1(&text)))
    }

    /// StringToBigInt. Text that is too long to be any BigInt is refused before the time goes into parsing it.
    pub fn parse(vm: &Vm, string: JsStr) -> JsResult<Option<JsBigInt>> {
        let Some(numeral) = BigNumeral::parse(string.chars(vm)) else { return Ok(None) };
        let BigNumeral { is_negative, radix, digits } = numeral;
        if radix::is_long(digits.len(), radix) {
            let magnitude = run_long(vm, numeral.least_bits(), |poll| radix::parse_long(digits, radix, poll))?;
            return JsBigInt::from_magnitude(vm, is_negative, &magnitude).map(Some);
        }
        let number = JsBigInt::build(vm, radix::room_for(digits.len(), radix), |out| {
            radix::parse(digits, radix, out);
            is_negative
        });
        number.map(Some)
    }

    #[inline]
    pub fn apply<O: Operator>(vm: &Vm, a: Integer, b: Integer) -> JsResult<JsBigInt> {
        JsBigInt::build(vm, O::room(a, b), |out| O::apply(a, b, out))
    }

    #[inline]
    pub fn multiply(vm: &Vm, a: Integer, b: Integer) -> JsResult<JsBigInt> {
        if !bigint::is_long_product(a, b) {
            return JsBigInt::apply::<Product>(vm, a, b);
        }
        let product =
            run_long(vm, a.bits() + b.bits() - 1, |poll| long::multiply(&a.magnitude(), &b.magnitude(), poll));
        JsBigInt::from_magnitude(vm, a.is_negative != b.is_negative, &product?)
    }

    #[inline]
    pub fn quotient(vm: &Vm, a: Integer, b: Integer) -> JsResult<JsBigInt> {
        match divide_if_long(vm, a, b)? {
            Some((quotient, _)) => JsBigInt::from_magnitude(vm, a.is_negative != b.is_negative, &quotient),
            None => JsBigInt::apply::<Quotient>(vm, a, b),
        }
    }

    #[inline]
    pub fn remainder(vm: &Vm, a: Integer, b: Integer) -> JsResult<JsBigInt> {
        match divide_if_long(vm, a, b)? {
            Some((_, remainder)) => JsBigInt::from_magnitude(vm, a.is_negative, &remainder),
            None => JsBigInt::apply::<Remainder>(vm, a, b),
        }
    }

    pub fn power(vm: &Vm, base: Integer, exponent: Integer) -> JsResult<JsBigInt> {
        if exponent.is_negative {
            return Err(vm.range_error("Exponent must be non-negative"));
        }
        let is_negative = base.is_negative && exponent.limbs.first().is_some_and(|low| low % 2 == 1);
        let exponent = exponent.saturated_magnitude();
        let least_bits = base.bits().saturating_sub(1).saturating_mul(exponent);
        let power = run_long(vm, least_bits, |poll| long::power(&base.magnitude(), exponent, poll))?;
        JsBigInt::from_magnitude(vm, is_negative, &power)
    }

    /// `number << distance`, which for a negative distance is a shift to the right.
    #[inline]
    pub fn shift(vm: &Vm, number: Integer, distance: Integer) -> JsResult<JsBigInt> {
        let bits = distance.saturated_magnitude();
        if distance.is_negative || number.is_zero() {
            return JsBigInt::build(vm, number.room_to_shift_right(bits), |out| number.shift_right(bits, out));
        }
        JsBigInt::build(vm, number.limbs.len() + (bits / 64) as usize + 1, |out| number.shift_left(bits, out))
    }

    /// The number modulo two to the power of `bits`, where the highest of those bits has the sign `top`.
    pub fn wrap(self, vm: &Vm, bits: u64, top: Sign) -> JsResult<JsBigInt> {
        let number = self.integer();
        let fits = if top == Sign::Minus { number.bits() < bits } else { number.bits() <= bits && !number.is_negative };
        if fits {
            return Ok(self);
        }
        JsBigInt::build(vm, bits.div_ceil(64) as usize, |out| number.wrap(bits, top, out))
    }
}

/// Throws for a divisor of zero, and gives the magnitudes of the quotient and the remainder if they are long.
#[inline]
fn divide_if_long(vm: &Vm, a: Integer, b: Integer) -> JsResult<Option<(BigUint, BigUint)>> {
    if b.is_zero() {
        return Err(vm.range_error("Division by zero"));
    }
    if !bigint::is_long_division(a, b) {
        return Ok(None);
    }
    run_long(vm, a.bits(), |poll| long::divide(&a.magnitude(), &b.magnitude(), poll)).map(Some)
}

/// Runs `work` on numbers of about `bits` bits, under the script's limits.
#[inline(never)]
fn run_long<T>(vm: &Vm, bits: u64, work: impl FnOnce(Poll) -> Result<T, Stopped>) -> JsResult<T> {
    if bits > 64 * JsBigInt::UNCHECKED_LIMBS as u64 {
        JsBigInt::check_size(vm, bits)?;
    }
    work(&|limbs| vm.charge(limbs).is_err() || vm.is_terminating()).map_err(|_| vm.terminate(Termination::Interrupted))
}
