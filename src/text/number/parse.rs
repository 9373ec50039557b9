//! Numbers from text: `StringToNumber`, `StringToBigInt`, `parseFloat` and `parseInt`.

use num_bigint::{BigUint, Sign};

use super::convert::limbs_to_f64;
use crate::text::{Chars, digit_value};

/// `StringToNumber` (ECMA-262, sec-stringtonumber)
pub fn string_to_number(text: Chars) -> f64 {
    let text = text.trim();
    if text.is_empty() {
        return 0.0;
    }
    match radix_prefix(text) {
        Some(radix) if is_numeral(text.skip(2), radix) => integer_value(text.skip(2), radix),
        None if decimal_length(text) == text.len() => decimal_value(text),
        _ => f64::NAN,
    }
}

/// The text of a BigInt, whose size shows before the time goes into its value.
#[derive(Clone, Copy)]
pub struct BigNumeral<'a> {
    pub is_negative: bool,
    pub radix: u32,
    /// Without leading zeros.
    pub digits: Chars<'a>,
}

impl BigNumeral<'_> {
    /// The syntax of `StringToBigInt` (ECMA-262, sec-stringtobigint)
    pub fn parse(text: Chars) -> Option<BigNumeral> {
        let text = text.trim();
        let (radix, (sign, digits)) = match radix_prefix(text) {
            Some(radix) => (radix, (Sign::Plus, text.skip(2))),
            None => (10, split_sign(text)),
        };
        let is_valid = text.is_empty() || is_numeral(digits, radix);
        is_valid.then(|| BigNumeral { is_negative: sign == Sign::Minus, radix, digits: without_leading_zeros(digits) })
    }

    /// The value has at least this many bits.
    pub fn least_bits(&self) -> u64 {
        self.digits.len().saturating_sub(1) as u64 * u64::from(self.radix.ilog2())
    }

    /// The magnitude, in time that is quadratic in the number of digits.
    #[cfg(any(test, feature = "intl"))]
    pub fn magnitude(&self) -> BigUint {
        big_value(self.digits, self.radix)
    }
}

/// `parseFloat` (ECMA-262, sec-parsefloat-string)
pub fn parse_float(text: Chars) -> f64 {
    let text = text.trim_start();
    decimal_value(text.slice(0..decimal_length(text)))
}

/// `parseInt` (ECMA-262, sec-parseint-string-radix). A radix of 0 lets the text decide.
pub fn parse_int(text: Chars, radix: i32) -> f64 {
    let (sign, text) = split_sign(text.trim_start());
    let (radix, text) = match radix {
        0 | 16 if radix_prefix(text) == Some(16) => (16, text.skip(2)),
        0 => (10, text),
        2..=36 => (radix as u32, text),
        _ => return f64::NAN,
    };
    match count_digits(text, radix) {
        0 => f64::NAN,
        count if sign == Sign::Minus => -integer_value(text.slice(0..count), radix),
        count => integer_value(text.slice(0..count), radix),
    }
}

fn byte_at(text: Chars, index: usize) -> Option<u8> {
    text.get(index)?.try_into().ok()
}

fn split_sign(text: Chars) -> (Sign, Chars) {
    match byte_at(text, 0) {
        Some(b'-') => (Sign::Minus, text.skip(1)),
        Some(b'+') => (Sign::Plus, text.skip(1)),
        _ => (Sign::Plus, text),
    }
}

fn radix_prefix(text: Chars) -> Option<u32> {
    match (byte_at(text, 0)?, byte_at(text, 1)?) {
        (b'0', b'x' | b'X') => Some(16),
        (b'0', b'o' | b'O') => Some(8),
        (b'0', b'b' | b'B') => Some(2),
        _ => None,
    }
}

fn digit_values(text: Chars, radix: u32) -> impl Iterator<Item = u32> {
    text.iter().map_while(move |unit| digit_value(unit, radix))
}

fn count_digits(text: Chars, radix: u32) -> usize {
    digit_values(text, radix).count()
}

fn is_numeral(text: Chars, radix: u32) -> bool {
    !text.is_empty() && count_digits(text, radix) == text.len()
}

fn without_leading_zeros(digits: Chars) -> Chars {
    digits.skip(digits.iter().take_while(|&unit| unit == u16::from(b'0')).count())
}

fn big_value(digits: Chars, radix: u32) -> BigUint {
    let values: Vec<u8> = digit_values(digits, radix).map(|digit| digit as u8).collect();
    BigUint::from_radix_be(&values, radix).unwrap_or_default()
}

fn integer_value(digits: Chars, radix: u32) -> f64 {
    let append = |value: u64, digit: u32| value.checked_mul(radix.into())?.checked_add(digit.into());
    if let Some(value) = digit_values(digits, radix).try_fold(0, append) {
        return value as f64;
    }
    let significant = without_leading_zeros(digits);
    if significant.len() > f64::MAX_EXP as usize {
        f64::INFINITY
    } else {
        limbs_to_f64(&big_value(significant, radix).to_u64_digits())
    }
}

/// The length of the longest prefix that is a `StrDecimalLiteral`.
fn decimal_length(text: Chars) -> usize {
    const INFINITY: Chars = Chars::Latin1(b"Infinity");
    let (_, mut rest) = split_sign(text);
    if rest.starts_with(INFINITY) {
        return text.len() - rest.len() + INFINITY.len();
    }
    let mut digits = count_digits(rest, 10);
    rest = rest.skip(digits);
    if byte_at(rest, 0) == Some(b'.') {
        let fraction = count_digits(rest.skip(1), 10);
        digits += fraction;
        rest = rest.skip(1 + fraction);
    }
    if digits == 0 {
        return 0;
    }
    if let Some(b'e' | b'E') = byte_at(rest, 0) {
        let (_, exponent) = split_sign(rest.skip(1));
        if let count @ 1.. = count_digits(exponent, 10) {
            rest = exponent.skip(count);
        }
    }
    text.len() - rest.len()
}

/// The value of a `StrDecimalLiteral`, or NaN for the empty string.
pub fn decimal_value(literal: Chars) -> f64 {
    let value = match literal {
        // SAFETY: ASCII is UTF-8.
        Chars::Latin1(bytes) if bytes.is_ascii() => unsafe { str::from_utf8_unchecked(bytes) }.parse(),
        _ => literal.to_string_lossy().parse(),
    };
    value.unwrap_or(f64::NAN)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chars(text: &str) -> Chars<'_> {
        Chars::Latin1(text.as_bytes())
    }

    #[test]
    fn to_number_reads_the_whole_string() {
        for (text, value) in [(" ", 0.0), ("0b11", 3.0), ("-.5e1 ", -5.0), ("5.", 5.0), ("+Infinity", f64::INFINITY)] {
            assert_eq!(string_to_number(chars(text)), value);
        }
        for text in ["0x", "-0x1", "1e", ".", "inf", "1_0"] {
            assert!(string_to_number(chars(text)).is_nan(), "{text}");
        }
        let big = |text| BigNumeral::parse(chars(text)).map(|numeral| (numeral.is_negative, numeral.magnitude()));
        assert_eq!(["-012", " ", "-"].map(big), [Some((true, 12u8.into())), Some((false, 0u8.into())), None]);
    }

    #[test]
    fn the_parse_functions_read_a_prefix() {
        assert_eq!(parse_float(chars(" 1.5e+x")), 1.5);
        assert_eq!(parse_int(chars("-0x1Fg"), 0), -31.0);
        assert_eq!(parse_int(chars("100000000000000000000000."), 10), 1e23);
    }
}
