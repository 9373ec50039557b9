//! Units of measure, and their quotients.

use std::fmt;

use icu_experimental::dimension::provider::units::display_names::UnitsDisplayNamesV1;
use icu_experimental::provider::Baked;
use icu_pattern::SinglePlaceholderPattern;
use icu_plurals::PluralCategory;
use icu_plurals::provider::PluralElementsPackedCow;

use super::Width;
use super::affixes::Affixes;
use super::data::Row;
use super::plural::{PluralAffixes, Rules};
use super::text::Kind;
use crate::text::intl::Named;
use crate::text::intl::locale::AvailableLocale;

/// The single units of ECMA-402 (table-sanctioned-single-unit-identifiers), in order. data/numbers.cjs reads them too.
#[rustfmt::skip]
pub const SANCTIONED_UNITS: &[&str] = &[
    "acre", "bit", "byte", "celsius", "centimeter", "day", "degree", "fahrenheit", "fluid-ounce", "foot", "gallon",
    "gigabit", "gigabyte", "gram", "hectare", "hour", "inch", "kilobit", "kilobyte", "kilogram", "kilometer", "liter",
    "megabit", "megabyte", "meter", "microsecond", "mile", "mile-scandinavian", "milliliter", "millimeter",
    "millisecond", "minute", "month", "nanosecond", "ounce", "percent", "petabyte", "pound", "second", "stone",
    "terabit", "terabyte", "week", "yard", "year",
];

#[derive(Clone, Copy, PartialEq)]
pub struct Unit {
    numerator: &'static str,
    denominator: Option<&'static str>,
}

impl Unit {
    pub(super) const PERCENT: Unit = Unit::single("percent");

    pub(super) const fn single(name: &'static str) -> Unit {
        Unit { numerator: name, denominator: None }
    }

    /// IsWellFormedUnitIdentifier (ECMA-402, sec-iswellformedunitidentifier)
    pub fn parse(text: &str) -> Option<Unit> {
        let sanctioned = |name| SANCTIONED_UNITS.iter().copied().find(|known| *known == name);
        let Some((numerator, denominator)) = text.split_once("-per-") else {
            return sanctioned(text).map(Unit::single);
        };
        Some(Unit { numerator: sanctioned(numerator)?, denominator: Some(sanctioned(denominator)?) })
    }

    pub(super) fn names(self, locale: AvailableLocale, width: Width, rules: &Rules) -> Option<PluralAffixes> {
        // A few quotients, such as miles per hour, have patterns of their own.
        if let Some(patterns) = patterns(locale, width, &self.to_string()) {
            return Some(PluralAffixes::new(rules, |example| Affixes::from_single(example.pick(patterns), Kind::Unit)));
        }
        let patterns = patterns(locale, width, self.numerator)?;
        let per_unit = per_unit_pattern(locale, width, self.denominator?, rules)?;
        let (before, after) = per_unit.split_once("{0}")?;
        Some(PluralAffixes::new(rules, |example| {
            let mut affixes = Affixes::from_single(example.pick(patterns), Kind::Unit);
            affixes.surround(Kind::Unit, before, after);
            affixes
        }))
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.numerator)?;
        self.denominator.map_or(Ok(()), |denominator| write!(out, "-per-{denominator}"))
    }
}

fn patterns(
    locale: AvailableLocale,
    width: Width,
    unit: &str,
) -> Option<&'static PluralElementsPackedCow<'static, SinglePlaceholderPattern>> {
    let find = |width: Width| locale.load::<UnitsDisplayNamesV1>(&Baked, &format!("{}-{unit}", width.name()));
    find(width).or_else(|| find(Width::Short)).map(|data| &data.patterns)
}

/// A pattern such as `{0} per day`: the unit's own, or else the general one with its singular (UTS 35, Compound Units).
fn per_unit_pattern(locale: AvailableLocale, width: Width, unit: &'static str, rules: &Rules) -> Option<String> {
    let mut row = Row::find(locale, &format!("per {}", width.name()))?;
    let general = row.field();
    if let Some(own) = row.rest().find_map(|field| field.strip_prefix(unit)?.strip_prefix('=')) {
        return Some(own.to_owned());
    }
    let names = Unit::single(unit).names(locale, width, rules)?;
    let singular = names.get(PluralCategory::One);
    let name: String = singular.prefix.chars().chain(singular.suffix.chars()).collect();
    Some(general.replace("{1}", name.trim()))
}
