//! Currencies: their codes, digits, symbols and names.

use icu_experimental::dimension::provider::currency::essentials::{CurrencyEssentialsV1, PlaceholderValue};
use icu_experimental::dimension::provider::currency::extended::CurrencyExtendedDataV1;
use icu_experimental::dimension::provider::currency::patterns::CurrencyPatternsDataV1;
use icu_experimental::provider::Baked;
use tinystr::TinyAsciiStr;

use super::CurrencyDisplay;
use super::affixes::Affixes;
use super::data::Row;
use super::plural::{PluralAffixes, Rules};
use super::text::Kind;
use crate::text::intl::locale::AvailableLocale;

/// Three capital letters, which need not be those of a real currency.
#[derive(Clone, Copy, PartialEq)]
pub struct Currency(TinyAsciiStr<3>);

impl Currency {
    /// IsWellFormedCurrencyCode (ECMA-402, sec-iswellformedcurrencycode)
    pub fn parse(text: &str) -> Option<Currency> {
        let code = TinyAsciiStr::try_from_str(text).ok()?;
        (code.len() == 3 && code.is_ascii_alphabetic()).then(|| Currency(code.to_ascii_uppercase()))
    }

    /// The codes of the currencies that have names, in order.
    pub fn known_codes() -> impl Iterator<Item = &'static str> {
        Row::find(AvailableLocale::FALLBACK, "currencies").into_iter().flat_map(Row::rest)
    }

    pub fn code(&self) -> &str {
        self.0.as_str()
    }

    /// CurrencyDigits (ECMA-402, sec-currencydigits)
    pub fn digits(self) -> u16 {
        let data = Baked::SINGLETON_CURRENCY_FRACTIONS_V1;
        data.fractions.get_copied(&self.0.to_unvalidated()).unwrap_or(data.default).digits.into()
    }

    /// What stands for the `¤` of a pattern.
    pub(super) fn symbol(&self, locale: AvailableLocale, display: CurrencyDisplay) -> &str {
        let find = || {
            let data = locale.load::<CurrencyEssentialsV1>(&Baked, "")?;
            let config = data.pattern_config_map.get_copied(&self.0.to_unvalidated())?;
            let place = match display {
                CurrencyDisplay::Symbol => config.short_placeholder_value,
                CurrencyDisplay::NarrowSymbol => config.narrow_placeholder_value.or(config.short_placeholder_value),
                CurrencyDisplay::Code | CurrencyDisplay::Name => None,
            };
            match place? {
                PlaceholderValue::Index(index) => data.placeholders.get(index.into()),
                PlaceholderValue::ISO => None,
            }
        };
        find().unwrap_or(self.code())
    }

    pub(super) fn names(self, locale: AvailableLocale, rules: &Rules) -> Option<PluralAffixes> {
        let patterns = &locale.load::<CurrencyPatternsDataV1>(&Baked, "")?.patterns;
        let names = locale.load::<CurrencyExtendedDataV1>(&Baked, self.code()).map(|data| &data.display_names);
        Some(PluralAffixes::new(rules, |example| {
            let name = names.map_or(self.code(), |names| example.pick(names));
            Affixes::from_double(example.pick(patterns), Kind::Currency, name)
        }))
    }
}
