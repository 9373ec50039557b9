//! Schoolbook arithmetic on magnitudes. Operands have no leading zeros, and an `out` starts as zeros.

use std::cmp::Ordering;

use smallvec::{SmallVec, smallvec};

#[inline]
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// `a` is no shorter than `b`, and `out` is one longer.
#[inline]
pub fn add(a: &[u64], b: &[u64], out: &mut [u64]) {
    let mut carry = false;
    for (place, (&a, &b)) in out.iter_mut().zip(a.iter().zip(b)) {
        (*place, carry) = a.carrying_add(b, carry);
    }
    for (place, &a) in out[b.len()..].iter_mut().zip(&a[b.len()..]) {
        (*place, carry) = a.overflowing_add(carry.into());
    }
    out[a.len()] = carry.into();
}

/// `a` is no less than `b`.
#[inline]
pub fn subtract(a: &[u64], b: &[u64], out: &mut [u64]) {
    let mut borrow = false;
    for (place, (&a, &b)) in out.iter_mut().zip(a.iter().zip(b)) {
        (*place, borrow) = a.borrowing_sub(b, borrow);
    }
    for (place, &a) in out[b.len()..].iter_mut().zip(&a[b.len()..]) {
        (*place, borrow) = a.overflowing_sub(borrow.into());
    }
}

/// Adds one. What is carried out of the last limb is lost.
pub fn increment(limbs: &mut [u64]) {
    for limb in limbs {
        *limb = limb.wrapping_add(1);
        if *limb != 0 {
            return;
        }
    }
}

/// Negates in two's complement.
pub fn negate(limbs: &mut [u64]) {
    for limb in limbs.iter_mut() {
        *limb = !*limb;
    }
    increment(limbs);
}

/// Shifts by under 64 bits. What is shifted out of `a` goes to the next limb of `out`, if there is one.
#[inline]
pub fn shift_left(a: &[u64], bits: u32, out: &mut [u64]) {
    let mut carry = 0;
    for (place, &limb) in out.iter_mut().zip(a) {
        *place = limb << bits | carry;
        carry = limb >> 1 >> (63 - bits);
    }
    if let Some(place) = out.get_mut(a.len()) {
        *place = carry;
    }
}

/// Shifts by under 64 bits. `out` is no shorter than `a`.
#[inline]
pub fn shift_right(a: &[u64], bits: u32, out: &mut [u64]) {
    let mut carry = 0;
    for (place, &limb) in out[..a.len()].iter_mut().zip(a).rev() {
        *place = limb >> bits | carry;
        carry = limb << 1 << (63 - bits);
    }
}

/// `out` is as long as both factors together.
pub fn multiply(a: &[u64], b: &[u64], out: &mut [u64]) {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    for (start, &factor) in short.iter().enumerate() {
        let row = &mut out[start..=start + long.len()];
        let mut carry = 0;
        for (place, &limb) in row.iter_mut().zip(long) {
            (*place, carry) = limb.carrying_mul_add(factor, *place, carry);
        }
        row[long.len()] = carry;
    }
}

/// Multiplies by `factor` and adds `addend`, and gives the limb that is carried out.
#[inline]
pub fn scale(limbs: &mut [u64], factor: u64, addend: u64) -> u64 {
    let mut carry = addend;
    for limb in limbs {
        (*limb, carry) = limb.carrying_mul(factor, carry);
    }
    carry
}

/// The quotient and the remainder of two limbs by one, which is greater than `high`.
#[inline]
fn divide_pair(high: u64, low: u64, divisor: u64) -> (u64, u64) {
    let quotient = ((u128::from(high) << 64 | u128::from(low)) / u128::from(divisor)) as u64;
    (quotient, low.wrapping_sub(quotient.wrapping_mul(divisor)))
}

/// Divides by one limb, and gives the remainder.
pub fn divide_in_place(limbs: &mut [u64], divisor: u64) -> u64 {
    let mut rest = 0;
    for limb in limbs.iter_mut().rev() {
        (*limb, rest) = divide_pair(rest, *limb, divisor);
    }
    rest
}

/// Long division, by Knuth's algorithm D. Of `quotient` and `remainder`, one that is not wanted is empty.
pub fn divide(dividend: &[u64], divisor: &[u64], quotient: &mut [u64], remainder: &mut [u64]) {
    let length = divisor.len();
    if dividend.len() < length {
        let wanted = remainder.len();
        return remainder.copy_from_slice(&dividend[..wanted]);
    }
    // With its top bit set, the divisor's first two limbs give each limb of the quotient to within one.
    let shift = divisor[length - 1].leading_zeros();
    let mut scratch: SmallVec<[u64; 64]> = smallvec![0; length + dividend.len() + 1];
    let (scaled, rest) = scratch.split_at_mut(length);
    shift_left(divisor, shift, scaled);
    shift_left(dividend, shift, rest);
    for index in (0..=dividend.len() - length).rev() {
        let limb = divide_step(&mut rest[index..=index + length], scaled);
        if let Some(place) = quotient.get_mut(index) {
            *place = limb;
        }
    }
    if !remainder.is_empty() {
        shift_right(&rest[..length], shift, remainder);
    }
}

/// Takes from `window`, which is one limb longer than `divisor`, the greatest multiple that fits, and gives its factor.
#[inline]
fn divide_step(window: &mut [u64], divisor: &[u64]) -> u64 {
    let length = divisor.len();
    let (top, low) = window.split_last_mut().map_or((0, &mut [][..]), |(top, low)| (*top, low));
    let first = divisor[length - 1];
    let (mut guess, mut rest) = if top < first {
        let (guess, rest) = divide_pair(top, low[length - 1], first);
        (guess, Some(rest))
    } else {
        (u64::MAX, low[length - 1].checked_add(first))
    };
    if let (&[.., second, _], &[.., third, _]) = (divisor, &*low) {
        while let Some(so_far) = rest
            && u128::from(guess) * u128::from(second) > (u128::from(so_far) << 64 | u128::from(third))
        {
            guess -= 1;
            rest = so_far.checked_add(first);
        }
    }
    if guess == 0 {
        return 0;
    }
    let mut borrow = 0;
    for (place, &limb) in low.iter_mut().zip(divisor) {
        let (product, carry) = limb.carrying_mul(guess, borrow);
        let (difference, underflows) = place.overflowing_sub(product);
        *place = difference;
        borrow = carry + u64::from(underflows);
    }
    if borrow > top {
        let mut carry = false;
        for (place, &limb) in low.iter_mut().zip(divisor) {
            (*place, carry) = place.carrying_add(limb, carry);
        }
        guess -= 1;
    }
    guess
}
