//! Between magnitudes and their digits, in a radix from 2 to 36.

use num_bigint::BigUint;
use smallvec::SmallVec;

use super::long::{self, PIECE, Poll, Stopped};
use super::{Integer, limbs};
use crate::text::{Chars, digit_value};

/// Up to this many limbs, it is fastest to convert a limb's worth of digits at a time.
const MAX_SHORT: usize = 24;

const DIGITS: &[u8; 36] = b"0123456789abcdefghijklmnopqrstuvwxyz";

/// How many digits always fit in a limb.
fn digits_per_limb(radix: u32) -> u32 {
    if radix == 10 { 19 } else { u64::MAX.ilog(radix.into()) }
}

/// The digits of `number`, after a minus sign if it is negative.
pub fn format(number: Integer, radix: u32, poll: Poll) -> Result<Vec<u8>, Stopped> {
    let mut text = Vec::with_capacity((number.bits() / u64::from(radix.ilog2())) as usize + 2);
    if number.is_negative {
        text.push(b'-');
    }
    if number.is_zero() {
        text.push(b'0');
    } else if radix.is_power_of_two() {
        push_bits(&mut text, number, radix.ilog2());
    } else if number.limbs.len() <= MAX_SHORT {
        push_short(&mut text, number.limbs, radix);
    } else {
        push_long(&mut text, &number.magnitude(), 0, &mut Powers::new(radix), poll)?;
    }
    Ok(text)
}

fn push_bits(text: &mut Vec<u8>, number: Integer, width: u32) {
    let limb = |index: u64| u128::from(number.limbs.get(index as usize).copied().unwrap_or(0));
    text.extend((0..number.bits().div_ceil(width.into())).rev().map(|digit| {
        let bit = digit * u64::from(width);
        let pair = limb(bit / 64 + 1) << 64 | limb(bit / 64);
        DIGITS[(pair >> (bit % 64)) as usize & ((1 << width) - 1)]
    }));
}

fn push_short(text: &mut Vec<u8>, magnitude: &[u64], radix: u32) {
    let width = digits_per_limb(radix);
    let mut rest = SmallVec::<[u64; MAX_SHORT]>::from_slice(magnitude);
    let mut groups = SmallVec::<[u64; (2 * MAX_SHORT).next_power_of_two()]>::new();
    while !rest.is_empty() {
        groups.push(limbs::divide_in_place(&mut rest, u64::from(radix).pow(width)));
        if rest.last() == Some(&0) {
            rest.pop();
        }
    }
    for (index, &group) in groups.iter().rev().enumerate() {
        let mut decimal = itoa::Buffer::new();
        let mut other = [0; 64];
        let digits = if radix == 10 { decimal.format(group).as_bytes() } else { digits_of(group, radix, &mut other) };
        push_padded(text, digits, if index == 0 { 0 } else { width as usize });
    }
}

fn digits_of(mut group: u64, radix: u32, buffer: &mut [u8; 64]) -> &[u8] {
    let mut start = buffer.len();
    while group != 0 {
        start -= 1;
        buffer[start] = DIGITS[(group % u64::from(radix)) as usize];
        group /= u64::from(radix);
    }
    &buffer[start..]
}

fn push_padded(text: &mut Vec<u8>, digits: &[u8], width: usize) {
    text.resize(text.len() + width.saturating_sub(digits.len()), b'0');
    text.extend_from_slice(digits);
}

/// The radix to the powers 1, 2, 4, 8 and so on, as far as they have been needed.
struct Powers {
    radix: u32,
    squares: Vec<BigUint>,
}

impl Powers {
    fn new(radix: u32) -> Powers {
        Powers { radix, squares: vec![radix.into()] }
    }

    /// The radix to the power of `digits`, which is a power of two.
    fn get(&mut self, digits: usize, poll: Poll) -> Result<&BigUint, Stopped> {
        let level = digits.ilog2() as usize;
        while self.squares.len() <= level {
            let last = &self.squares[self.squares.len() - 1];
            self.squares.push(long::multiply(last, last, poll)?);
        }
        Ok(&self.squares[level])
    }
}

/// Writes at least `width` digits.
fn push_long(
    text: &mut Vec<u8>,
    number: &BigUint,
    width: usize,
    powers: &mut Powers,
    poll: Poll,
) -> Result<(), Stopped> {
    if number.bits() <= PIECE / 4 {
        long::begin_piece(number.bits(), poll)?;
        push_padded(text, number.to_str_radix(powers.radix).as_bytes(), width);
        return Ok(());
    }
    let digits = number.bits() as f64 / f64::from(powers.radix).log2();
    let low_digits = 1 << ((digits * 0.7) as usize).ilog2();
    let (high, low) = long::divide(number, powers.get(low_digits, poll)?, poll)?;
    push_long(text, &high, width.saturating_sub(low_digits), powers, poll)?;
    push_long(text, &low, low_digits, powers, poll)
}

/// How many limbs a number of so many digits needs at most.
pub fn room_for(digits: usize, radix: u32) -> usize {
    if radix.is_power_of_two() {
        return (digits * radix.ilog2() as usize).div_ceil(64);
    }
    digits.div_ceil(digits_per_limb(radix) as usize)
}

/// Whether [`parse_long`] is the way to read so many digits.
pub fn is_long(digits: usize, radix: u32) -> bool {
    !radix.is_power_of_two() && room_for(digits, radix) > MAX_SHORT
}

/// Writes the value of `digits` over `out`, which is as many zeros as [`room_for`] says.
pub fn parse(digits: Chars, radix: u32, out: &mut [u64]) {
    let value = |unit: u16| u64::from(digit_value(unit, radix).unwrap_or(0));
    if radix.is_power_of_two() {
        let mut pending = 0_u128;
        let mut pending_bits = 0;
        let mut filled = 0;
        for unit in digits.iter().rev() {
            pending |= u128::from(value(unit)) << pending_bits;
            pending_bits += radix.ilog2();
            out[filled] = pending as u64;
            if pending_bits >= 64 {
                pending >>= 64;
                pending_bits -= 64;
                filled += 1;
            }
        }
        if pending != 0 {
            out[filled] = pending as u64;
        }
        return;
    }
    let width = digits_per_limb(radix) as usize;
    for (filled, start) in (0..digits.len()).step_by(width).enumerate() {
        let group = digits.slice(start..digits.len().min(start + width));
        let addend = group.iter().fold(0, |sum, unit| sum * u64::from(radix) + value(unit));
        out[filled] = limbs::scale(&mut out[..filled], u64::from(radix).pow(group.len() as u32), addend);
    }
}

/// The value of `digits`, by halves.
pub fn parse_long(digits: Chars, radix: u32, poll: Poll) -> Result<BigUint, Stopped> {
    fn halves(digits: Chars, powers: &mut Powers, poll: Poll) -> Result<BigUint, Stopped> {
        if !is_long(digits.len(), powers.radix) {
            let mut limbs = vec![0; room_for(digits.len(), powers.radix)];
            parse(digits, powers.radix, &mut limbs);
            return Ok(Integer::new(false, &limbs).magnitude());
        }
        let low_digits = 1 << (digits.len() * 2 / 3).ilog2();
        let high = halves(digits.slice(0..digits.len() - low_digits), powers, poll)?;
        let low = halves(digits.skip(digits.len() - low_digits), powers, poll)?;
        Ok(long::multiply(&high, powers.get(low_digits, poll)?, poll)? + low)
    }
    halves(digits, &mut Powers::new(radix), poll)
}
