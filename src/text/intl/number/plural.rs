//! Plural categories: the choice of one for a number, and of a pattern by it.

use icu_plurals::provider::PluralElementsPackedCow;
use icu_plurals::{PluralCategory, PluralOperands, PluralRules, PluralRulesWithRanges, RawPluralOperands};
use zerovec::ule::VarULE;

use super::affixes::Affixes;
use super::decimal::Absolute;
use super::notation::{CompactPatterns, Scaled, Scaler};
use super::rounding::Rounded;
use super::{CompactDisplay, DigitOptions, MathematicalValue, Notation};
use crate::text::intl::Named;
use crate::text::intl::locale::{AvailableLocale, NumberingSystem};

impl Named for PluralCategory {
    const NAMES: &[(Self, &str)] = &[
        (Self::Zero, "zero"),
        (Self::One, "one"),
        (Self::Two, "two"),
        (Self::Few, "few"),
        (Self::Many, "many"),
        (Self::Other, "other"),
    ];
}

#[derive(Clone, Copy, PartialEq)]
pub enum PluralType {
    Cardinal,
    Ordinal,
}

impl Named for PluralType {
    const NAMES: &[(Self, &str)] = &[(Self::Cardinal, "cardinal"), (Self::Ordinal, "ordinal")];
}

pub(super) type Rules = PluralRulesWithRanges<PluralRules>;

pub(super) fn rules(locale: AvailableLocale, kind: PluralType) -> Option<Rules> {
    // The rules are those of the language, but for Portugal's. ICU4X would find none for sr-Latn.
    let id = if locale.name() == "pt-PT" { locale.id() } else { locale.id().language.into() };
    match kind {
        PluralType::Cardinal => Rules::try_new_cardinal((&id).into()).ok(),
        PluralType::Ordinal => Rules::try_new_ordinal((&id).into()).ok(),
    }
}

/// The operands of `number * 10^exponent` (UTS 35, Plural Operand Meanings).
pub(super) fn operands(number: &Rounded, exponent: i32) -> PluralOperands {
    // An operand holds 18 digits. Rules ask only for small values and for remainders, so a longer integer keeps its
    // last digits, and a 1 before them.
    const DIGITS: i32 = 18;
    let value = &number.value;
    let is_long = value.magnitude() + exponent >= DIGITS;
    let integer =
        value.digits_between(-exponent, DIGITS - 1 - exponent) + u64::from(is_long) * 10u64.pow(DIGITS as u32);
    let shown = (number.fraction_digits - exponent).clamp(0, DIGITS);
    let nonzero = (-value.lowest_magnitude() - exponent).clamp(0, DIGITS);
    let fraction = |count: i32| value.digits_between(-count - exponent, -1 - exponent);
    PluralOperands::from(RawPluralOperands {
        i: integer,
        v: shown as usize,
        w: nonzero as usize,
        f: fraction(shown),
        t: fraction(nonzero),
        c: usize::try_from(exponent).unwrap_or(usize::MAX),
    })
}

/// The category of a number as it is shown. `None` stands for one that is not finite.
pub(super) fn category(rules: &Rules, number: Option<&Scaled>) -> PluralCategory {
    let of_finite = |number: &Scaled| rules.rules().category_for(operands(&number.mantissa, number.exponent));
    number.map_or(PluralCategory::Other, of_finite)
}

/// A number of some category, since ICU4X finds a form only by a number. `None` stands for the category `other`.
#[derive(Clone, Copy)]
pub(super) struct Example<'a> {
    rules: &'a Rules,
    number: Option<PluralOperands>,
}

impl Example<'_> {
    pub fn pick<V: VarULE + ?Sized>(self, forms: &'static PluralElementsPackedCow<V>) -> &'static V {
        self.number.map_or_else(|| forms.elements.get_default().1, |number| forms.get(number, self.rules.rules()))
    }
}

/// The affixes of a unit or of a currency's name, for each category of a locale.
pub(super) struct PluralAffixes {
    other: Affixes,
    special: Vec<(PluralCategory, Affixes)>,
}

impl PluralAffixes {
    pub fn new(rules: &Rules, make: impl Fn(Example) -> Affixes) -> PluralAffixes {
        let integers = [0u32, 1, 2, 3, 5, 6, 7, 11, 20, 21, 1_000_000].map(PluralOperands::from);
        let fraction = RawPluralOperands { i: 0, v: 1, w: 1, f: 5, t: 5, c: 0 };
        let mut special: Vec<(PluralCategory, Affixes)> = Vec::new();
        for example in integers.into_iter().chain([fraction.into()]) {
            let category = rules.rules().category_for(example);
            if category != PluralCategory::Other && special.iter().all(|(known, _)| *known != category) {
                special.push((category, make(Example { rules, number: Some(example) })));
            }
        }
        PluralAffixes { other: make(Example { rules, number: None }), special }
    }

    pub fn get(&self, category: PluralCategory) -> &Affixes {
        self.special.iter().find(|(known, _)| *known == category).map_or(&self.other, |(_, affixes)| affixes)
    }

    /// A form that has no place for the number would hide both ends of a range.
    pub fn for_range(&self, category: PluralCategory) -> &Affixes {
        Some(self.get(category)).filter(|affixes| affixes.has_number).unwrap_or(&self.other)
    }
}

/// The resolved options of `Intl.PluralRules`.
#[derive(Clone, Copy, PartialEq)]
pub struct PluralSettings {
    pub kind: PluralType,
    pub notation: Notation,
    pub compact_display: CompactDisplay,
    pub digits: DigitOptions,
    pub locale: AvailableLocale,
}

pub struct PluralSelector {
    pub settings: PluralSettings,
    scaler: Scaler,
    rules: Rules,
}

impl PluralSelector {
    pub fn new(settings: PluralSettings) -> Option<PluralSelector> {
        let PluralSettings { kind, notation, compact_display, digits, locale } = settings;
        let compact = || CompactPatterns::plain(locale, NumberingSystem::default_for(locale), compact_display);
        Some(PluralSelector { settings, scaler: Scaler::new(notation, digits, compact)?, rules: rules(locale, kind)? })
    }

    fn scale(&self, value: MathematicalValue) -> Option<Scaled> {
        match value.absolute {
            Absolute::Finite(decimal) => Some(self.scaler.scale(decimal, value.is_negative)),
            _ => None,
        }
    }

    /// ResolvePlural (ECMA-402, sec-resolveplural)
    pub fn select(&self, value: MathematicalValue) -> &'static str {
        category(&self.rules, self.scale(value).as_ref()).name()
    }

    /// ResolvePluralRange (ECMA-402, sec-resolvepluralrange)
    pub fn select_range(&self, start: MathematicalValue, end: MathematicalValue) -> &'static str {
        let start = self.scale(start);
        let end = self.scale(end);
        let first = category(&self.rules, start.as_ref());
        if start == end {
            return first.name();
        }
        self.rules.resolve_range(first, category(&self.rules, end.as_ref())).name()
    }

    /// From `zero` to `other`.
    pub fn categories(&self) -> impl Iterator<Item = &'static str> {
        let is_used = |category| self.rules.rules().categories().any(|used| used == category);
        PluralCategory::NAMES.iter().filter(move |(category, _)| is_used(*category)).map(|(_, name)| *name)
    }
}
