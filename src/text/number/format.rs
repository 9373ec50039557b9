//! Numbers as text: the work of `Number.prototype`'s methods, once their arguments have been checked.
//!
//! Rounding looks at the exact binary value, and an exact tie goes away from zero.

/// Room for the text of one number.
#[derive(Default)]
pub struct NumberBuffer {
    whole: itoa::Buffer,
    fraction: zmij::Buffer,
    any: ryu_js::Buffer,
}

/// `Number::toString` in radix 10.
#[inline]
pub fn number_to_string(value: f64, buffer: &mut NumberBuffer) -> &str {
    // In this range the faster libraries write no exponent, and so write what ECMAScript does.
    if !(1e-4..1e15).contains(&value.abs()) {
        return buffer.any.format(value);
    }
    let whole = value as i64;
    if whole as f64 == value { buffer.whole.format(whole) } else { buffer.fraction.format_finite(value) }
}

fn shortest(value: f64) -> String {
    number_to_string(value, &mut NumberBuffer::default()).to_owned()
}

fn sign(value: f64) -> &'static str {
    if value < 0.0 { "-" } else { "" }
}

/// `Number.prototype.toFixed`, for at most 100 digits.
pub fn to_fixed(value: f64, fraction_digits: usize) -> String {
    if !value.is_finite() || value.abs() >= 1e21 {
        return shortest(value);
    }
    let magnitude = value.abs();
    if let Some((_, rounded)) = scaled(magnitude, fraction_digits) {
        return with_point(value, rounded, fraction_digits);
    }
    if exact_fraction_digits(magnitude) != fraction_digits + 1 {
        return format!("{}{magnitude:.fraction_digits$}", sign(value));
    }
    // The one digit to drop is a 5. That is a tie, which `format!` would round to even.
    let mut digits = format!("{magnitude:.*}", fraction_digits + 1);
    digits.truncate(digits.len() - if fraction_digits == 0 { 2 } else { 1 });
    format!("{}{}", sign(value), increment(&digits))
}

/// `Number.prototype.toExponential`, for at most 100 digits. Without a count it uses as many as the value needs.
pub fn to_exponential(value: f64, fraction_digits: Option<usize>) -> String {
    if !value.is_finite() {
        return shortest(value);
    }
    let decimal = match fraction_digits {
        Some(count) => Decimal::rounded(value.abs(), count + 1),
        None => Decimal::shortest(value.abs()),
    };
    decimal.exponential(sign(value))
}

/// `Number.prototype.toPrecision`, for 1 to 100 digits.
pub fn to_precision(value: f64, precision: usize) -> String {
    if !value.is_finite() {
        return shortest(value);
    }
    let decimal = Decimal::rounded(value.abs(), precision);
    let positional = (-6..precision as i32).contains(&decimal.exponent);
    if positional { decimal.positional(sign(value)) } else { decimal.exponential(sign(value)) }
}

/// `magnitude` times ten to the `power`, cut short and rounded, if integers can find those exactly.
fn scaled(magnitude: f64, power: usize) -> Option<(u64, u64)> {
    let bits = magnitude.to_bits();
    let (significand, shift) = (bits & ((1 << 52) - 1) | 1 << 52, 1074u32.checked_sub((bits >> 52) as u32)?);
    let halves = (u128::from(significand) * u128::from(10u64.checked_pow(power as u32)?)).unbounded_shr(shift);
    Some(((halves / 2).try_into().ok()?, halves.div_ceil(2).try_into().ok()?))
}

/// `digits`, of which the last `fraction_digits` follow a point, with the sign of `value`.
fn with_point(value: f64, digits: u64, fraction_digits: usize) -> String {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(digits);
    let mut text = String::with_capacity(24);
    text.push_str(sign(value));
    (digits.len()..=fraction_digits).for_each(|_| text.push('0'));
    text.push_str(digits);
    if fraction_digits > 0 {
        text.insert(text.len() - fraction_digits, '.');
    }
    text
}

/// The length of a double's decimal fraction when written in full, which is also that of its binary fraction.
fn exact_fraction_digits(magnitude: f64) -> usize {
    if magnitude == 0.0 {
        return 0;
    }
    let bits = magnitude.to_bits();
    let lowest_bit = (bits >> 52).max(1) as usize + (bits | 1 << 52).trailing_zeros() as usize;
    1075usize.saturating_sub(lowest_bit)
}

/// Adds one in the last place of a decimal numeral.
fn increment(numeral: &str) -> String {
    let kept = numeral.trim_end_matches(['9', '.']);
    let zeros = numeral[kept.len()..].replace('9', "0");
    match kept.as_bytes().last() {
        Some(&last) => format!("{}{}{zeros}", &kept[..kept.len() - 1], char::from(last + 1)),
        None => format!("1{zeros}"),
    }
}

/// Significant digits, at least one, and the power of ten of the first.
struct Decimal {
    digits: String,
    exponent: i32,
}

impl Decimal {
    fn parse(numeral: &str) -> Self {
        let (significand, exponent) = numeral.split_once('e').unwrap_or((numeral, "0"));
        let whole_digits = significand.find('.').unwrap_or(significand.len());
        Self { digits: significand.replace('.', ""), exponent: exponent.parse().unwrap_or(0) + whole_digits as i32 - 1 }
    }

    fn shortest(magnitude: f64) -> Self {
        let padded = Self::parse(&shortest(magnitude));
        let Some(zeros) = padded.digits.find(|digit| digit != '0') else { return padded };
        Self { digits: padded.digits.trim_matches('0').to_owned(), exponent: padded.exponent - zeros as i32 }
    }

    fn rounded(magnitude: f64, count: usize) -> Self {
        /// No double has more significant digits than this.
        const ALL_DIGITS: usize = 767;
        if let Some(decimal) = Self::rounded_by_integers(magnitude, count) {
            return decimal;
        }
        let mut decimal = Self::parse(&format!("{magnitude:.*e}", count + 2));
        if decimal.digits.ends_with("500") {
            // Either a tie, or just under one and rounded up to it.
            decimal = Self::parse(&format!("{magnitude:.ALL_DIGITS$e}"));
        }
        let rounds_up = decimal.digits.as_bytes()[count] >= b'5';
        decimal.digits.truncate(count);
        if rounds_up {
            decimal.digits = increment(&decimal.digits);
            decimal.exponent += i32::from(decimal.digits.len() > count);
            decimal.digits.truncate(count);
        }
        decimal
    }

    fn rounded_by_integers(magnitude: f64, count: usize) -> Option<Self> {
        // The logarithm is a guess, which the number of digits confirms.
        let exponent = Some(magnitude.log10().floor()).filter(|exponent| exponent.is_finite())? as i32;
        let (cut_short, rounded) = scaled(magnitude, usize::try_from(count as i32 - 1 - exponent).ok()?)?;
        let fits = |number: u64| number.checked_ilog10() == Some(count as u32 - 1);
        if !fits(cut_short) || !fits(rounded) {
            return None;
        }
        let mut digits = String::with_capacity(32);
        digits.push_str(itoa::Buffer::new().format(rounded));
        Some(Self { digits, exponent })
    }

    fn with_point_after(mut self, count: usize, sign: &str) -> String {
        if count < self.digits.len() {
            self.digits.insert(count, '.');
        }
        self.digits.insert_str(0, sign);
        self.digits
    }

    fn exponential(self, sign: &str) -> String {
        let exponent = self.exponent;
        let mut text = self.with_point_after(1, sign);
        text.push_str(if exponent < 0 { "e" } else { "e+" });
        text.push_str(itoa::Buffer::new().format(exponent));
        text
    }

    /// For an exponent of at least -6.
    fn positional(mut self, sign: &str) -> String {
        let zeros = self.exponent.min(0).unsigned_abs() as usize;
        self.digits.insert_str(0, &"000000"[..zeros]);
        let whole_digits = self.exponent.max(0) as usize + 1;
        self.with_point_after(whole_digits, sign)
    }
}

/// `Number::toString` in a radix from 2 to 36. The standard leaves the digits open: these are the ones V8 prints.
pub fn to_radix_string(value: f64, radix: u32) -> String {
    const PRECISE_LIMIT: f64 = (1u64 << 53) as f64;
    if radix == 10 || !value.is_finite() {
        return shortest(value);
    }
    let base = f64::from(radix);
    let (fraction, carry) = radix_fraction(value.abs(), radix);
    let mut whole = value.abs().floor() + f64::from(carry);
    let mut reversed = Vec::new();
    while whole / base >= PRECISE_LIMIT {
        whole /= base;
        reversed.push(0);
    }
    loop {
        let digit = whole % base;
        reversed.push(digit as u32);
        whole = (whole - digit) / base;
        if whole <= 0.0 {
            break;
        }
    }
    let numeral = |&digit: &u32| char::from_digit(digit, radix);
    let mut text = sign(value).to_owned();
    text.extend(reversed.iter().rev().filter_map(numeral));
    if !fraction.is_empty() {
        text.push('.');
        text.extend(fraction.iter().filter_map(numeral));
    }
    text
}

/// Enough fraction digits to tell `magnitude` from its neighbours, and whether rounding them carries into the whole
/// part.
fn radix_fraction(magnitude: f64, radix: u32) -> (Vec<u32>, bool) {
    let base = f64::from(radix);
    let mut digits = Vec::new();
    let mut rest = magnitude.fract();
    let mut tolerance = ((magnitude.next_up() - magnitude) / 2.0).max(0f64.next_up());
    while rest >= tolerance {
        let scaled = rest * base;
        let digit = scaled as u32;
        digits.push(digit);
        rest = scaled.fract();
        tolerance *= base;
        let nearer_above = rest > 0.5 || (rest == 0.5 && digit % 2 == 1);
        if nearer_above && rest + tolerance > 1.0 {
            while let Some(last) = digits.pop() {
                if last + 1 < radix {
                    digits.push(last + 1);
                    return (digits, false);
                }
            }
            return (digits, true);
        }
    }
    (digits, false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_library_writes_what_ecmascript_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            let digits = rng.i64(..) >> rng.u32(0..64);
            let value = digits as f64 / if rng.bool() { 10f64 } else { 2f64 }.powi(rng.i32(0..24));
            assert_eq!(shortest(value), ryu_js::Buffer::new().format(value));
        }
    }

    #[test]
    fn exact_ties_round_away_from_zero() {
        assert_eq!([to_fixed(0.5, 0), to_fixed(-999.5, 0), to_fixed(8.625, 2)], ["1", "-1000", "8.63"]);
        assert_eq!([to_precision(45.0, 1), to_precision(10.25, 3)], ["5e+1", "10.3"]);
        assert_eq!(to_exponential(995.0, Some(1)), "1.0e+3");
    }

    #[test]
    fn near_ties_follow_the_binary_value() {
        assert_eq!([to_fixed(1.005, 2), to_precision(1.005, 3), to_fixed(-1e-9, 2)], ["1.00", "1.00", "-0.00"]);
    }

    #[test]
    fn other_radixes_stop_when_the_value_is_told_apart() {
        assert_eq!([to_radix_string(-255.5, 16), to_radix_string(1.0 / 3.0, 3)], ["-ff.8", "0.1"]);
    }
}
