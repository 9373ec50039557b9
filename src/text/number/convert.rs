//! Doubles from big integers, and to and from half precision. Ties round to even.

/// 2 to the power of `exponent`, which must be that of a normal double.
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// The magnitude with these limbs, of which the last is the most significant and is not zero.
pub fn limbs_to_f64(limbs: &[u64]) -> f64 {
    if limbs.len() > 1024 / 64 {
        return f64::INFINITY;
    }
    let mut digits = limbs.iter().copied();
    let high = digits.next_back().unwrap_or(0);
    let Some(low) = digits.next_back() else { return high as f64 };
    let scale = power_of_two(64 * digits.len() as i32);
    // The top two digits hold at least 65 bits, so the rest can only break a tie, and one bit can stand for them.
    let inexact = digits.any(|digit| digit != 0);
    (u128::from(high) << 64 | u128::from(low) | u128::from(inexact)) as f64 * scale
}

pub fn f64_to_f16_bits(value: f64) -> u16 {
    /// Halfway from the largest half-precision number to the next power of two.
    const OVERFLOW: f64 = 65520.0;
    if value.is_nan() {
        return 0x7E00;
    }
    let sign = u16::from(value.is_sign_negative()) << 15;
    let magnitude = value.abs();
    if magnitude >= OVERFLOW {
        return sign | 0x7C00;
    }
    let exponent = ((magnitude.to_bits() >> 52) as i32 - 1023).max(-14);
    let significand = (magnitude * power_of_two(10 - exponent)).round_ties_even() as u16;
    // The significand's leading bit, and any carry out of it, add to the exponent field.
    sign | ((((exponent + 14) as u16) << 10) + significand)
}

pub fn f16_bits_to_f64(bits: u16) -> f64 {
    let fraction = bits & 0x3FF;
    let magnitude = match bits >> 10 & 0x1F {
        0 => f64::from(fraction) * power_of_two(-24),
        0x1F if fraction == 0 => f64::INFINITY,
        0x1F => return f64::NAN,
        exponent => f64::from(fraction | 0x400) * power_of_two(i32::from(exponent) - 25),
    };
    if bits & 0x8000 == 0 { magnitude } else { -magnitude }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn half_precision_round_trips_and_ties_to_even() {
        for bits in 0..0x7BFF {
            let (value, next) = (f16_bits_to_f64(bits), f16_bits_to_f64(bits + 1));
            assert_eq!(f64_to_f16_bits(-value), bits | 0x8000);
            assert_eq!(f64_to_f16_bits(value.midpoint(next)), bits + bits % 2);
        }
    }

    #[test]
    fn the_lowest_bit_of_a_bigint_breaks_a_tie() {
        assert_eq!(limbs_to_f64(&[0, 0, 0, (1 << 53) + 1]), power_of_two(245));
        assert_eq!(limbs_to_f64(&[1, 0, 0, (1 << 53) + 1]), power_of_two(245).next_up());
    }
}
