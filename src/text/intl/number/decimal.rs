//! Exact decimal numbers. ICU4X's own type cannot hold the largest BigInts.

use smallvec::SmallVec;

use crate::text::Chars;
use crate::text::number::{BigNumeral, string_to_number};

/// The digits of a string that are kept. A finite Number has at most 309 before its point and 100 are shown after it,
/// so of the later ones it matters only whether any is not zero.
const MAX_PARSED_DIGITS: usize = 500;

/// A number that is not negative.
#[derive(Clone, Default, PartialEq)]
pub struct Decimal {
    /// The most significant comes first. Neither the first nor the last is zero.
    digits: SmallVec<[u8; 24]>,
    /// The power of ten of the first digit, or 0 if there is none.
    magnitude: i32,
}

impl Decimal {
    /// The number whose first digit, which may be zero, stands for `10^magnitude`.
    pub fn new(mut digits: SmallVec<[u8; 24]>, magnitude: i32) -> Decimal {
        let Some(last) = digits.iter().rposition(|&digit| digit != 0) else { return Decimal::default() };
        digits.truncate(last + 1);
        let leading_zeros = digits.iter().take_while(|&&digit| digit == 0).count();
        if leading_zeros > 0 {
            digits.drain(..leading_zeros);
        }
        Decimal { digits, magnitude: magnitude - leading_zeros as i32 }
    }

    fn from_integer_text(text: &str) -> Decimal {
        Decimal::new(text.bytes().map(|digit| digit - b'0').collect(), text.len() as i32 - 1)
    }

    /// Reads a well-formed decimal literal whose value is within the range of a Number. Its sign is passed over.
    fn from_literal(mut units: impl Iterator<Item = u16>) -> Decimal {
        let mut digits = SmallVec::new();
        let mut magnitude: i64 = -1;
        let mut is_fraction = false;
        for unit in units.by_ref() {
            match unit as u8 {
                b'e' | b'E' => break,
                b'.' => is_fraction = true,
                b'0' if digits.is_empty() => magnitude -= i64::from(is_fraction),
                digit @ b'0'..=b'9' => {
                    magnitude += i64::from(!is_fraction);
                    if digits.len() < MAX_PARSED_DIGITS || (digits.len() == MAX_PARSED_DIGITS && digit != b'0') {
                        digits.push(digit - b'0');
                    }
                }
                _ => {}
            }
        }
        let mut exponent: i64 = 0;
        let mut sign = 1;
        for unit in units {
            match unit as u8 {
                b'-' => sign = -1,
                digit @ b'0'..=b'9' => exponent = exponent.saturating_mul(10).saturating_add((digit - b'0').into()),
                _ => {}
            }
        }
        Decimal::new(digits, magnitude.saturating_add(sign * exponent) as i32)
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    pub fn magnitude(&self) -> i32 {
        self.magnitude
    }

    /// The power of ten of the last digit that is not zero. It is 1 for zero.
    pub fn lowest_magnitude(&self) -> i32 {
        self.magnitude + 1 - self.digits.len() as i32
    }

    /// The digit that stands for `10^magnitude`.
    #[inline]
    pub fn digit(&self, magnitude: i32) -> u8 {
        let index = usize::try_from(self.magnitude - magnitude).ok();
        index.and_then(|index| self.digits.get(index)).copied().unwrap_or(0)
    }

    /// The integer that the digits from `10^low` up to `10^high` spell. There may be at most 19 of them.
    pub fn digits_between(&self, low: i32, high: i32) -> u64 {
        (low..=high).rev().fold(0, |sum, magnitude| sum * 10 + u64::from(self.digit(magnitude)))
    }

    /// Multiplies by `10^places`.
    pub fn shift(&mut self, places: i32) {
        if !self.is_zero() {
            self.magnitude += places;
        }
    }
}

/// An Intl mathematical value (ECMA-402, sec-tointlmathematicalvalue).
#[derive(Clone, PartialEq)]
pub struct MathematicalValue {
    pub is_negative: bool,
    pub(super) absolute: Absolute,
}

#[derive(Clone, PartialEq)]
pub(super) enum Absolute {
    NotANumber,
    Infinite,
    Finite(Decimal),
}

impl MathematicalValue {
    pub fn is_nan(&self) -> bool {
        self.absolute == Absolute::NotANumber
    }

    /// `integer / 10^places`
    pub fn from_fixed_point(integer: i128, places: u8) -> MathematicalValue {
        let mut decimal = Decimal::from_integer_text(itoa::Buffer::new().format(integer.unsigned_abs()));
        decimal.shift(-i32::from(places));
        MathematicalValue { is_negative: integer < 0, absolute: Absolute::Finite(decimal) }
    }

    /// The exact value of a numeric string, unless as a Number it would be zero or infinite.
    pub fn parse(text: Chars) -> MathematicalValue {
        let nearest = string_to_number(text);
        if nearest == 0.0 || !nearest.is_finite() {
            return nearest.into();
        }
        if let Some(integer) = BigNumeral::parse(text) {
            return MathematicalValue::of_integer(integer.is_negative, &integer.magnitude().to_str_radix(10));
        }
        let decimal = Decimal::from_literal(text.trim().iter());
        MathematicalValue { is_negative: nearest < 0.0, absolute: Absolute::Finite(decimal) }
    }
}

/// A Number stands for the shortest decimal that identifies it.
impl From<f64> for MathematicalValue {
    fn from(number: f64) -> MathematicalValue {
        let size = number.abs();
        let absolute = if size.is_nan() {
            Absolute::NotANumber
        } else if size.is_infinite() {
            Absolute::Infinite
        } else if size == f64::from(size as u32) {
            Absolute::Finite(Decimal::from_integer_text(itoa::Buffer::new().format(size as u32)))
        } else {
            Absolute::Finite(Decimal::from_literal(ryu_js::Buffer::new().format_finite(size).bytes().map(u16::from)))
        };
        MathematicalValue { is_negative: number.is_sign_negative() && !number.is_nan(), absolute }
    }
}

impl MathematicalValue {
    pub fn of_integer(is_negative: bool, digits: &str) -> MathematicalValue {
        MathematicalValue { is_negative, absolute: Absolute::Finite(Decimal::from_integer_text(digits)) }
    }
}
