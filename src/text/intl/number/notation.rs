//! Splits a number into a rounded mantissa and a power of ten, as its notation asks.

use icu_decimal::provider::{self, DecimalCompactLongV1, DecimalCompactShortV1};
use icu_experimental::dimension::provider::currency::compact::ShortCurrencyCompactV1;
use icu_pattern::{DoublePlaceholder, Pattern, PatternBackend, PatternItem, SinglePlaceholder};
use icu_plurals::PluralOperands;
use icu_plurals::provider::PluralElementsPackedULE;
use icu_provider::prelude::yoke::Yokeable;
use icu_provider::{DataMarker, DataProvider};

use super::affixes::Affixes;
use super::decimal::Decimal;
use super::plural::{Rules, operands};
use super::rounding::Rounded;
use super::text::Kind;
use super::{CompactDisplay, DigitOptions, Notation};
use crate::text::intl::locale::{AvailableLocale, NumberingSystem};

/// `mantissa * 10^exponent`
#[derive(Clone, PartialEq)]
pub struct Scaled {
    pub mantissa: Rounded,
    pub exponent: i32,
}

pub struct Scaler {
    digits: DigitOptions,
    exponents: Exponents,
}

enum Exponents {
    None,
    MultiplesOf(i32),
    Compact(CompactPatterns),
}

impl Scaler {
    pub fn new(
        notation: Notation,
        digits: DigitOptions,
        compact_patterns: impl FnOnce() -> Option<CompactPatterns>,
    ) -> Option<Scaler> {
        let exponents = match notation {
            Notation::Standard => Exponents::None,
            Notation::Scientific => Exponents::MultiplesOf(1),
            Notation::Engineering => Exponents::MultiplesOf(3),
            Notation::Compact => Exponents::Compact(compact_patterns()?),
        };
        Some(Scaler { digits, exponents })
    }

    pub fn compact_patterns(&self) -> Option<&CompactPatterns> {
        match &self.exponents {
            Exponents::Compact(patterns) => Some(patterns),
            _ => None,
        }
    }

    pub fn with_exponent(&self, mut value: Decimal, is_negative: bool, exponent: i32) -> Scaled {
        let mode = if is_negative { self.digits.mode.of_negative() } else { self.digits.mode };
        value.shift(-exponent);
        Scaled { mantissa: self.digits.round(value, mode), exponent }
    }

    /// ComputeExponent (ECMA-402, sec-computeexponent), and the rounding of what is left.
    pub fn scale(&self, value: Decimal, is_negative: bool) -> Scaled {
        let with_exponent = |value, exponent| self.with_exponent(value, is_negative, exponent);
        if matches!(self.exponents, Exponents::None) {
            return with_exponent(value, 0);
        }
        let magnitude = value.magnitude();
        let scaled = with_exponent(value.clone(), self.exponent_for(magnitude));
        // Rounding may carry into a new digit, which may call for another exponent: 999,999 is 1M, and not 1000K.
        if scaled.mantissa.value.is_zero() || scaled.magnitude() == magnitude {
            return scaled;
        }
        with_exponent(value, self.exponent_for(magnitude + 1))
    }

    /// ComputeExponentForMagnitude (ECMA-402, sec-computeexponentformagnitude)
    fn exponent_for(&self, magnitude: i32) -> i32 {
        match &self.exponents {
            Exponents::None => 0,
            Exponents::MultiplesOf(step) => magnitude - magnitude.rem_euclid(*step),
            Exponents::Compact(CompactPatterns::Plain(patterns)) => compact_exponent(patterns, magnitude),
            Exponents::Compact(CompactPatterns::Currency(patterns, _)) => compact_exponent(patterns, magnitude),
        }
    }
}

impl Scaled {
    fn magnitude(&self) -> i32 {
        self.mantissa.value.magnitude() + self.exponent
    }
}

type Patterns<P> = provider::CompactPatterns<'static, P>;

/// A locale's words for large numbers, by magnitude and plural category.
pub enum CompactPatterns {
    Plain(&'static Patterns<SinglePlaceholder>),
    /// With the symbol that goes into them.
    Currency(&'static Patterns<DoublePlaceholder>, String),
}

fn load_for_system<M: DataMarker>(
    provider: &impl DataProvider<M>,
    locale: AvailableLocale,
    system: NumberingSystem,
) -> Option<&'static <M::DataStruct as Yokeable<'static>>::Output> {
    locale.load(provider, system.name()).or_else(|| locale.load(provider, ""))
}

impl CompactPatterns {
    pub fn plain(locale: AvailableLocale, system: NumberingSystem, display: CompactDisplay) -> Option<CompactPatterns> {
        let patterns = match display {
            CompactDisplay::Short => load_for_system::<DecimalCompactShortV1>(&provider::Baked, locale, system),
            CompactDisplay::Long => load_for_system::<DecimalCompactLongV1>(&provider::Baked, locale, system),
        };
        patterns.map(CompactPatterns::Plain)
    }

    pub fn currency(locale: AvailableLocale, system: NumberingSystem, symbol: &str) -> Option<CompactPatterns> {
        let patterns = load_for_system::<ShortCurrencyCompactV1>(&icu_experimental::provider::Baked, locale, system)?;
        Some(CompactPatterns::Currency(&patterns.standard, symbol.to_owned()))
    }

    /// `None` is for a number that is written out in full.
    pub fn affixes(&self, number: &Scaled, is_negative: bool, rules: &Rules) -> Option<Affixes> {
        if number.exponent == 0 {
            return None;
        }
        let mut count = operands(&number.mantissa, 0);
        // French has a word for exactly 1,000 that takes no sign. An exponent keeps ICU4X from choosing it, and
        // one this small changes no locale's category.
        if is_negative && count == PluralOperands::from(1u8) {
            count = PluralOperands::from(icu_plurals::RawPluralOperands { i: 1, v: 0, w: 0, f: 0, t: 0, c: 1 });
        }
        Some(match self {
            Self::Plain(patterns) => {
                let (_, forms) = entry_for(patterns, number.magnitude())?;
                Affixes::from_single(forms.get(count, rules.rules()).1, Kind::Compact)
            }
            Self::Currency(patterns, symbol) => {
                let (_, forms) = entry_for(patterns, number.magnitude())?;
                Affixes::from_double(forms.get(count, rules.rules()).1, Kind::Compact, symbol)
            }
        })
    }
}

/// The patterns that serve a magnitude, and the least magnitude that they serve.
fn entry_for<P: PatternBackend>(
    patterns: &'static Patterns<P>,
    magnitude: i32,
) -> Option<(i32, &'static PluralElementsPackedULE<Pattern<P>>)> {
    let entry = patterns.0.iter().take_while(|entry| i32::from(entry.sized) <= magnitude).last()?;
    // The pattern `0` asks for the number in full.
    let has_words = entry.variable.get_default().1.iter().any(|item| matches!(item, PatternItem::Literal(_)));
    has_words.then_some((entry.sized.into(), &entry.variable))
}

fn compact_exponent<P: PatternBackend>(patterns: &'static Patterns<P>, magnitude: i32) -> i32 {
    // A pattern's metadata is the number of its digits beyond the first.
    entry_for(patterns, magnitude).map_or(0, |(least, forms)| least - i32::from(forms.get_default().0.get()))
}
