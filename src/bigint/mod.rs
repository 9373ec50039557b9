//! Integers of any size, as slices of 64-bit limbs, the least significant first. It knows nothing of values or the heap.
//!
//! An operation writes its result into limbs that the caller provides, so that it allocates nothing. Products and
//! quotients of long numbers go through `num_bigint` instead, in pieces between which they can be stopped ([`long`]).

mod limbs;
pub mod long;
pub mod radix;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use num_bigint::{BigInt, BigUint, Sign};

/// Beyond this many limbs in both factors, `num_bigint` multiplies faster.
const MAX_SCHOOLBOOK_FACTOR: usize = 32;
/// Beyond this many limbs in both the divisor and the quotient, `num_bigint` divides faster.
const MAX_SCHOOLBOOK_DIVISOR: usize = 64;

/// A sign and a magnitude. The last limb is not zero, and zero, which has no limbs, is not negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Integer<'a> {
    pub is_negative: bool,
    pub limbs: &'a [u64],
}

/// An operator on two integers.
pub trait Operator {
    /// How many limbs the result needs at most.
    fn room(a: Integer, b: Integer) -> usize;
    /// Writes the magnitude of the result over `out`, which is that many zeros, and tells whether it is negative.
    fn apply(a: Integer, b: Integer, out: &mut [u64]) -> bool;
}

impl<'a> Integer<'a> {
    pub const ONE: Integer<'static> = Integer { is_negative: false, limbs: &[1] };

    /// The integer with this sign and magnitude, which may have leading zeros.
    #[inline]
    pub fn new(is_negative: bool, limbs: &'a [u64]) -> Integer<'a> {
        let limbs = &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)];
        Integer { is_negative: is_negative && !limbs.is_empty(), limbs }
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.limbs.is_empty()
    }

    /// The length of the magnitude.
    #[inline]
    pub fn bits(self) -> u64 {
        self.limbs.last().map_or(0, |last| 64 * self.limbs.len() as u64 - u64::from(last.leading_zeros()))
    }

    #[inline]
    pub fn negated(self) -> Integer<'a> {
        Integer { is_negative: !self.is_negative && !self.is_zero(), ..self }
    }

    /// The magnitude, or the greatest `u64` if that is less.
    #[inline]
    pub fn saturated_magnitude(self) -> u64 {
        match *self.limbs {
            [] => 0,
            [only] => only,
            _ => u64::MAX,
        }
    }

    pub fn magnitude(self) -> BigUint {
        // SAFETY: the halves are those of the borrowed limbs, and on a little-endian target they are in the same order.
        BigUint::from_slice(unsafe { std::slice::from_raw_parts(self.limbs.as_ptr().cast(), 2 * self.limbs.len()) })
    }

    pub fn to_big(self) -> BigInt {
        BigInt::from_biguint(if self.is_negative { Sign::Minus } else { Sign::Plus }, self.magnitude())
    }

    /// The limbs in two's complement, without end.
    #[inline]
    fn twos_complement(self) -> impl Iterator<Item = u64> {
        let flip = if self.is_negative { u64::MAX } else { 0 };
        let mut carry = self.is_negative;
        (0..).map(move |index| {
            let limb;
            (limb, carry) = (self.limbs.get(index).copied().unwrap_or(0) ^ flip).overflowing_add(carry.into());
            limb
        })
    }

    /// Writes `self` times two to the power of `distance`. `out` is zeros, one more than the product's limbs need.
    #[inline]
    pub fn shift_left(self, distance: u64, out: &mut [u64]) -> bool {
        limbs::shift_left(self.limbs, (distance % 64) as u32, &mut out[(distance / 64) as usize..]);
        self.is_negative
    }

    /// How many limbs [`Integer::shift_right`] needs.
    #[inline]
    pub fn room_to_shift_right(self, distance: u64) -> usize {
        (self.limbs.len() as u64).saturating_sub(distance / 64) as usize + usize::from(self.is_negative)
    }

    /// Writes `self` over two to the power of `distance`, rounded down.
    #[inline]
    pub fn shift_right(self, distance: u64, out: &mut [u64]) -> bool {
        let (dropped, kept) = self.limbs.split_at((distance / 64).min(self.limbs.len() as u64) as usize);
        let bits = (distance % 64) as u32;
        limbs::shift_right(kept, bits, out);
        if self.is_negative {
            let loses_bits = kept.first().is_some_and(|first| first.trailing_zeros() < bits);
            if loses_bits || dropped.iter().any(|&limb| limb != 0) {
                limbs::increment(out);
            }
        }
        self.is_negative
    }

    /// Writes `self` modulo two to the power of `bits`, in as many limbs as those take. With `Sign::Minus` for `top`,
    /// the highest of those bits counts as negative.
    pub fn wrap(self, bits: u64, top: Sign, out: &mut [u64]) -> bool {
        for (place, limb) in out.iter_mut().zip(self.twos_complement()) {
            *place = limb;
        }
        let Some(last) = out.last_mut() else { return false };
        let spare = bits.wrapping_neg() % 64;
        let is_negative = top == Sign::Minus && ((*last << spare) as i64) < 0;
        *last = if is_negative { *last | !(u64::MAX >> spare) } else { *last & u64::MAX >> spare };
        if is_negative {
            limbs::negate(out);
        }
        is_negative
    }
}

impl Ord for Integer<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.is_negative, other.is_negative) {
            (false, false) => limbs::compare(self.limbs, other.limbs),
            (true, true) => limbs::compare(other.limbs, self.limbs),
            _ => other.is_negative.cmp(&self.is_negative),
        }
    }
}

impl PartialOrd for Integer<'_> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub struct Sum;

impl Operator for Sum {
    #[inline]
    fn room(a: Integer, b: Integer) -> usize {
        a.limbs.len().max(b.limbs.len()) + 1
    }

    fn apply(a: Integer, b: Integer, out: &mut [u64]) -> bool {
        let (larger, smaller) = if limbs::compare(a.limbs, b.limbs).is_lt() { (b, a) } else { (a, b) };
        if a.is_negative == b.is_negative {
            limbs::add(larger.limbs, smaller.limbs, out);
        } else {
            limbs::subtract(larger.limbs, smaller.limbs, out);
        }
        larger.is_negative
    }
}

/// For factors that are not [`is_long_product`].
pub struct Product;

/// Whether [`long::multiply`] is the way to multiply these.
#[inline]
pub fn is_long_product(a: Integer, b: Integer) -> bool {
    a.limbs.len().min(b.limbs.len()) > MAX_SCHOOLBOOK_FACTOR
}

impl Operator for Product {
    #[inline]
    fn room(a: Integer, b: Integer) -> usize {
        a.limbs.len() + b.limbs.len()
    }

    #[inline]
    fn apply(a: Integer, b: Integer, out: &mut [u64]) -> bool {
        limbs::multiply(a.limbs, b.limbs, out);
        a.is_negative != b.is_negative
    }
}

/// Whether [`long::divide`] is the way to divide these.
#[inline]
pub fn is_long_division(a: Integer, b: Integer) -> bool {
    b.limbs.len().min(Quotient::room(a, b)) > MAX_SCHOOLBOOK_DIVISOR
}

/// Rounds towards zero. The divisor must not be zero.
pub struct Quotient;

impl Operator for Quotient {
    #[inline]
    fn room(a: Integer, b: Integer) -> usize {
        (a.limbs.len() + 1).saturating_sub(b.limbs.len())
    }

    #[inline]
    fn apply(a: Integer, b: Integer, out: &mut [u64]) -> bool {
        limbs::divide(a.limbs, b.limbs, out, &mut []);
        a.is_negative != b.is_negative
    }
}

/// Has the sign of the dividend. The divisor must not be zero.
pub struct Remainder;

impl Operator for Remainder {
    #[inline]
    fn room(a: Integer, b: Integer) -> usize {
        a.limbs.len().min(b.limbs.len())
    }

    #[inline]
    fn apply(a: Integer, b: Integer, out: &mut [u64]) -> bool {
        limbs::divide(a.limbs, b.limbs, &mut [], out);
        a.is_negative
    }
}

/// Applies a bitwise operation to two's complements.
#[inline]
fn combine(a: Integer, b: Integer, out: &mut [u64], operation: impl Fn(u64, u64) -> u64) -> bool {
    for (place, (a, b)) in out.iter_mut().zip(a.twos_complement().zip(b.twos_complement())) {
        *place = operation(a, b);
    }
    let is_negative = operation(a.is_negative.into(), b.is_negative.into()) != 0;
    if is_negative {
        limbs::negate(out);
    }
    is_negative
}

/// Room for the longer operand, and for the carry out of a negative result.
#[inline]
fn room_to_combine(a: Integer, b: Integer) -> usize {
    a.limbs.len().max(b.limbs.len()) + usize::from(a.is_negative || b.is_negative)
}

pub struct And;

impl Operator for And {
    #[inline]
    fn room(a: Integer, b: Integer) -> usize {
        let bound = |mask: Integer| if mask.is_negative { usize::MAX } else { mask.limbs.len() };
        room_to_combine(a, b).min(bound(a)).min(bound(b))
    }

    fn apply(a: Integer, b: Integer, out: &mut [u64]) -> bool {
        combine(a, b, out, |a, b| a & b)
    }
}

pub struct Or;

impl Operator for Or {
    #[inline]
    fn room(a: Integer, b: Integer) -> usize {
        room_to_combine(a, b)
    }

    fn apply(a: Integer, b: Integer, out: &mut [u64]) -> bool {
        combine(a, b, out, |a, b| a | b)
    }
}

pub struct Xor;

impl Operator for Xor {
    #[inline]
    fn room(a: Integer, b: Integer) -> usize {
        room_to_combine(a, b)
    }

    fn apply(a: Integer, b: Integer, out: &mut [u64]) -> bool {
        combine(a, b, out, |a, b| a ^ b)
    }
}
