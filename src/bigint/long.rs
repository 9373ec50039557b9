//! Operations on long numbers. `num_bigint` cannot be stopped, so it is given pieces that take some milliseconds each.

use num_bigint::BigUint;
use num_integer::Integer as _;
use num_traits::One;

/// Told how much work is about to be done, in limbs, it answers whether to stop.
pub type Poll<'a> = &'a dyn Fn(u64) -> bool;

/// The poll has asked for the work to stop.
#[derive(Debug, PartialEq, Eq)]
pub struct Stopped;

/// The longest operand of one piece of work, in bits. The tests have short pieces, so that their numbers can be short.
pub(super) const PIECE: u64 = if cfg!(test) { 1 << 9 } else { 1 << 19 };

pub(super) fn begin_piece(bits: u64, poll: Poll) -> Result<(), Stopped> {
    if poll(bits / 64) { Err(Stopped) } else { Ok(()) }
}

/// The bits from `at` up, and those below.
fn split(number: &BigUint, at: u64) -> (BigUint, BigUint) {
    let high = number >> at;
    let low = number - (&high << at);
    (high, low)
}

/// Half of `bits`, in whole limbs.
fn half_of(bits: u64) -> u64 {
    (bits / 2).next_multiple_of(64)
}

/// Multiplies, by Karatsuba's method above the size of a piece.
pub fn multiply(a: &BigUint, b: &BigUint, poll: Poll) -> Result<BigUint, Stopped> {
    let (long, short) = if a.bits() < b.bits() { (b, a) } else { (a, b) };
    if long.bits() <= PIECE {
        return begin_piece(long.bits(), poll).map(|()| a * b);
    }
    let half = half_of(long.bits());
    let (long_high, long_low) = split(long, half);
    if short.bits() <= half {
        return Ok((multiply(&long_high, short, poll)? << half) + multiply(&long_low, short, poll)?);
    }
    let (short_high, short_low) = split(short, half);
    let high = multiply(&long_high, &short_high, poll)?;
    let low = multiply(&long_low, &short_low, poll)?;
    let middle = multiply(&(long_high + long_low), &(short_high + short_low), poll)? - &high - &low;
    Ok((((high << half) + middle) << half) + low)
}

/// The quotient and the remainder, for a divisor that is not zero.
pub fn divide(dividend: &BigUint, divisor: &BigUint, poll: Poll) -> Result<(BigUint, BigUint), Stopped> {
    /// With this many more bits than the quotient has, the top of the divisor gives the quotient or one more.
    const GUARD_BITS: u64 = 64;
    if dividend.bits() <= PIECE || dividend < divisor {
        return begin_piece(dividend.bits(), poll).map(|()| dividend.div_rem(divisor));
    }
    let quotient_bits = dividend.bits() - divisor.bits();
    if divisor.bits() > quotient_bits + 2 * GUARD_BITS {
        let ignored = divisor.bits() - quotient_bits - GUARD_BITS;
        let (mut quotient, _) = divide(&(dividend >> ignored), &(divisor >> ignored), poll)?;
        let mut product = multiply(&quotient, divisor, poll)?;
        while product > *dividend {
            quotient -= 1u32;
            product -= divisor;
        }
        return Ok((quotient, dividend - product));
    }
    let half = half_of(quotient_bits);
    let (high, low) = split(dividend, half);
    let (high_quotient, rest) = divide(&high, divisor, poll)?;
    let (low_quotient, rest) = divide(&((rest << half) + low), divisor, poll)?;
    Ok(((high_quotient << half) + low_quotient, rest))
}

pub fn power(base: &BigUint, exponent: u64, poll: Poll) -> Result<BigUint, Stopped> {
    // The factors of two are a shift.
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd = base >> twos;
    let mut result = BigUint::one();
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        result = multiply(&result, &result, poll)?;
        if exponent >> bit & 1 != 0 {
            result = multiply(&result, &odd, poll)?;
        }
    }
    Ok(result << (twos * exponent))
}
