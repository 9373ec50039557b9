//! The numbering systems that have ten digits (ECMA-402, table-numbering-system-digits). ICU4X has only some of them.

use icu_decimal::provider::{Baked, DecimalSymbols, DecimalSymbolsV1};

use super::{AvailableLocale, CLDR};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NumberingSystem {
    name: &'static str,
    digits: &'static str,
}

impl NumberingSystem {
    pub const LATIN: NumberingSystem = NumberingSystem { name: "latn", digits: "0123456789" };

    pub fn named(name: &str) -> Option<NumberingSystem> {
        CLDR.entry(&["digits", name]).map(|(name, digits)| NumberingSystem { name, digits })
    }

    /// In the order of their names.
    pub fn all() -> impl Iterator<Item = NumberingSystem> {
        CLDR.under(&["digits"]).map(|(name, digits)| NumberingSystem { name, digits })
    }

    pub fn default_for(locale: AvailableLocale) -> NumberingSystem {
        symbols(locale, "").and_then(|symbols| Self::named(symbols.numsys())).unwrap_or(Self::LATIN)
    }

    pub fn decimal_separator(self, locale: AvailableLocale) -> &'static str {
        let own =
            symbols(locale, self.name).or_else(|| symbols(locale, "").filter(|usual| usual.numsys() == self.name));
        // ICU4X lacks the symbols that CLDR's root has for the Arabic digits.
        if own.is_none() && matches!(self.name, "arab" | "arabext") {
            return "\u{66b}";
        }
        let symbols = own.or_else(|| symbols(locale, "latn")).or_else(|| symbols(locale, ""));
        symbols.map_or(".", |symbols| symbols.strings.decimal_separator())
    }

    pub fn name(self) -> &'static str {
        self.name
    }

    /// From zero to nine.
    pub fn digits(self) -> [char; 10] {
        let mut digits = self.digits.chars();
        std::array::from_fn(|_| digits.next().unwrap_or('0'))
    }
}

fn symbols(locale: AvailableLocale, system: &str) -> Option<&'static DecimalSymbols<'static>> {
    locale.load::<DecimalSymbolsV1>(&Baked, system)
}
