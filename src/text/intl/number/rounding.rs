//! The digit options, and rounding by them (ECMA-402, sec-formatnumberstring).

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::decimal::Decimal;
use crate::text::intl::Named;

#[derive(Clone, Copy, PartialEq)]
pub struct DigitOptions {
    pub minimum_integer_digits: u16,
    pub precision: Precision,
    /// One of [`DigitOptions::INCREMENTS`].
    pub increment: u16,
    pub mode: RoundingMode,
    pub trailing_zeros: TrailingZeroDisplay,
}

#[derive(Clone, Copy, PartialEq)]
pub struct DigitRange {
    pub minimum: u16,
    pub maximum: u16,
}

impl DigitRange {
    pub const PLAIN_FRACTION: DigitRange = DigitRange { minimum: 0, maximum: 3 };
}

/// `[[RoundingType]]`, with the counts of digits that it uses.
#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Fraction(DigitRange),
    Significant(DigitRange),
    Either { priority: RoundingPriority, fraction: DigitRange, significant: DigitRange },
}

#[derive(Clone, Copy, PartialEq)]
pub enum RoundingPriority {
    Auto,
    MorePrecision,
    LessPrecision,
}

impl Named for RoundingPriority {
    const NAMES: &[(Self, &str)] =
        &[(Self::Auto, "auto"), (Self::MorePrecision, "morePrecision"), (Self::LessPrecision, "lessPrecision")];
}

#[derive(Clone, Copy, PartialEq)]
pub enum RoundingMode {
    Ceil,
    Floor,
    Expand,
    Trunc,
    HalfCeil,
    HalfFloor,
    HalfExpand,
    HalfTrunc,
    HalfEven,
}

impl Named for RoundingMode {
    const NAMES: &[(Self, &str)] = &[
        (Self::Ceil, "ceil"),
        (Self::Floor, "floor"),
        (Self::Expand, "expand"),
        (Self::Trunc, "trunc"),
        (Self::HalfCeil, "halfCeil"),
        (Self::HalfFloor, "halfFloor"),
        (Self::HalfExpand, "halfExpand"),
        (Self::HalfTrunc, "halfTrunc"),
        (Self::HalfEven, "halfEven"),
    ];
}

impl RoundingMode {
    /// GetUnsignedRoundingMode (ECMA-402, sec-getunsignedroundingmode): the mode for the absolute value.
    pub(super) fn of_negative(self) -> RoundingMode {
        match self {
            Self::Ceil => Self::Trunc,
            Self::Floor => Self::Expand,
            Self::HalfCeil => Self::HalfTrunc,
            Self::HalfFloor => Self::HalfExpand,
            symmetric => symmetric,
        }
    }

    /// ApplyUnsignedRoundingMode (ECMA-402, sec-applyunsignedroundingmode): whether a positive number that lies
    /// between the multiples `lower` and `lower + 1` of its step goes to the upper one.
    fn rounds_up(self, against_half: Ordering, lower: u64) -> bool {
        match self {
            Self::Ceil | Self::Expand => true,
            Self::Floor | Self::Trunc => false,
            Self::HalfCeil | Self::HalfExpand => against_half.is_ge(),
            Self::HalfFloor | Self::HalfTrunc => against_half.is_gt(),
            Self::HalfEven => against_half.then((lower % 2).cmp(&0)).is_gt(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum TrailingZeroDisplay {
    Auto,
    StripIfInteger,
}

impl Named for TrailingZeroDisplay {
    const NAMES: &[(Self, &str)] = &[(Self::Auto, "auto"), (Self::StripIfInteger, "stripIfInteger")];
}

/// A number after rounding.
#[derive(Clone, PartialEq)]
pub(super) struct Rounded {
    pub value: Decimal,
    /// How many digits are shown after the point, trailing zeros included.
    pub fraction_digits: i32,
}

impl DigitOptions {
    pub const INCREMENTS: [u16; 15] = [1, 2, 5, 10, 20, 25, 50, 100, 200, 250, 500, 1000, 2000, 2500, 5000];

    pub const PLAIN: DigitOptions = DigitOptions {
        minimum_integer_digits: 1,
        precision: Precision::Fraction(DigitRange::PLAIN_FRACTION),
        increment: 1,
        mode: RoundingMode::HalfExpand,
        trailing_zeros: TrailingZeroDisplay::Auto,
    };

    /// FormatNumericToString (ECMA-402, sec-formatnumberstring), for an absolute value and the mode that suits it.
    pub(super) fn round(&self, value: Decimal, mode: RoundingMode) -> Rounded {
        let mut rounded = match self.precision {
            Precision::Fraction(range) => to_raw_fixed(value, range, self.increment, mode),
            Precision::Significant(range) => to_raw_precision(value, range, mode),
            Precision::Either { priority, fraction, significant } => {
                let precise = to_raw_precision(value.clone(), significant, mode);
                let rounding_magnitude = precise.value.magnitude() + 1 - i32::from(significant.maximum);
                let fixed_is_more_precise = -i32::from(fraction.maximum) < rounding_magnitude;
                if fixed_is_more_precise == (priority == RoundingPriority::MorePrecision) {
                    to_raw_fixed(value, fraction, 1, mode)
                } else {
                    precise
                }
            }
        };
        if self.trailing_zeros == TrailingZeroDisplay::StripIfInteger && rounded.value.lowest_magnitude() >= 0 {
            rounded.fraction_digits = 0;
        }
        rounded
    }
}

impl Rounded {
    fn new(value: Decimal, minimum_fraction_digits: i32) -> Rounded {
        let fraction_digits = minimum_fraction_digits.max(-value.lowest_magnitude()).max(0);
        Rounded { value, fraction_digits }
    }
}

/// ToRawFixed (ECMA-402, sec-torawfixed)
fn to_raw_fixed(value: Decimal, digits: DigitRange, increment: u16, mode: RoundingMode) -> Rounded {
    let value = to_multiple(value, increment.into(), -i32::from(digits.maximum), mode);
    Rounded::new(value, digits.minimum.into())
}

/// ToRawPrecision (ECMA-402, sec-torawprecision)
fn to_raw_precision(value: Decimal, digits: DigitRange, mode: RoundingMode) -> Rounded {
    let place = value.magnitude() + 1 - i32::from(digits.maximum);
    let value = to_multiple(value, 1, place, mode);
    let integer_digits = value.magnitude() + 1;
    Rounded::new(value, i32::from(digits.minimum) - integer_digits)
}

/// Rounds to a multiple of `increment * 10^place`.
fn to_multiple(value: Decimal, increment: u64, place: i32, mode: RoundingMode) -> Decimal {
    let lowest = value.lowest_magnitude();
    if value.is_zero() || (increment == 1 && lowest >= place) {
        return value;
    }
    // Twice any increment divides 10,000, so four digits give the remainder and whether the quotient is even.
    let last_digits = value.digits_between(place, place + 3);
    let remainder = last_digits % increment;
    if remainder == 0 && lowest >= place {
        return value;
    }
    let next_digit = value.digit(place - 1);
    let halves = 2 * remainder + u64::from(next_digit >= 5);
    let is_whole_halves = next_digit.is_multiple_of(5) && lowest >= place - 1;
    let against_half = halves.cmp(&increment).then(if is_whole_halves { Ordering::Equal } else { Ordering::Greater });
    let step = if mode.rounds_up(against_half, last_digits / increment) { increment } else { 0 };

    let top = value.magnitude().max(place + increment.ilog10() as i32) + 1;
    let mut digits: SmallVec<_> = (place..=top).rev().map(|magnitude| value.digit(magnitude)).collect();
    let mut carry = step as i64 - remainder as i64;
    for digit in digits.iter_mut().rev() {
        let sum = i64::from(*digit) + carry;
        *digit = sum.rem_euclid(10) as u8;
        carry = sum.div_euclid(10);
    }
    Decimal::new(digits, top)
}
