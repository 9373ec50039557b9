//! The numbering systems that have ten digits (ECMA-402, table-numbering-system-digits). ICU4X has only some of them.

use icu_decimal::provider::{Baked, DecimalSymbolsV1};
use icu_provider::prelude::*;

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
        let locale = DecimalSymbolsV1::make_locale((&locale.id()).into());
        let request = DataRequest { id: DataIdentifierBorrowed::for_locale(&locale), ..Default::default() };
        let symbols = DataProvider::<DecimalSymbolsV1>::load(&Baked, request).ok();
        symbols.and_then(|symbols| Self::named(symbols.payload.get().numsys())).unwrap_or(Self::LATIN)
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
