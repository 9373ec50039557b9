//! The resolved options of `Intl.NumberFormat`, but for those that round.

use super::{Currency, DigitOptions, Unit};
use crate::text::intl::Named;
use crate::text::intl::locale::{AvailableLocale, NumberingSystem};

/// All that decides how a number is written.
#[derive(Clone, Copy, PartialEq)]
pub struct Settings {
    pub style: Style,
    pub digits: DigitOptions,
    pub notation: Notation,
    pub compact_display: CompactDisplay,
    pub grouping: UseGrouping,
    pub sign_display: SignDisplay,
    pub locale: AvailableLocale,
    pub numbering_system: NumberingSystem,
}

impl Settings {
    /// The settings of a formatter that was given no options.
    pub fn plain(locale: AvailableLocale, numbering_system: NumberingSystem) -> Settings {
        Settings {
            style: Style::Decimal,
            digits: DigitOptions::PLAIN,
            notation: Notation::Standard,
            compact_display: CompactDisplay::Short,
            grouping: UseGrouping::Auto,
            sign_display: SignDisplay::Auto,
            locale,
            numbering_system,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Decimal,
    Percent,
    Currency(Currency, CurrencyDisplay, CurrencySign),
    Unit(Unit, Width),
}

#[derive(Clone, Copy, PartialEq)]
pub enum CurrencyDisplay {
    Code,
    Symbol,
    NarrowSymbol,
    Name,
}

impl Named for CurrencyDisplay {
    const NAMES: &[(Self, &str)] =
        &[(Self::Code, "code"), (Self::Symbol, "symbol"), (Self::NarrowSymbol, "narrowSymbol"), (Self::Name, "name")];
}

#[derive(Clone, Copy, PartialEq)]
pub enum CurrencySign {
    Standard,
    Accounting,
}

impl Named for CurrencySign {
    const NAMES: &[(Self, &str)] = &[(Self::Standard, "standard"), (Self::Accounting, "accounting")];
}

/// How fully a unit is spelled out.
#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    Long,
    Short,
    Narrow,
}

impl Named for Width {
    const NAMES: &[(Self, &str)] = &[(Self::Long, "long"), (Self::Short, "short"), (Self::Narrow, "narrow")];
}

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Standard,
    Scientific,
    Engineering,
    Compact,
}

impl Named for Notation {
    const NAMES: &[(Self, &str)] = &[
        (Self::Standard, "standard"),
        (Self::Scientific, "scientific"),
        (Self::Engineering, "engineering"),
        (Self::Compact, "compact"),
    ];
}

#[derive(Clone, Copy, PartialEq)]
pub enum CompactDisplay {
    Short,
    Long,
}

impl Named for CompactDisplay {
    const NAMES: &[(Self, &str)] = &[(Self::Short, "short"), (Self::Long, "long")];
}

#[derive(Clone, Copy, PartialEq)]
pub enum UseGrouping {
    /// The option `false`, which is no string.
    Never,
    Min2,
    Auto,
    Always,
}

impl Named for UseGrouping {
    const NAMES: &[(Self, &str)] = &[(Self::Min2, "min2"), (Self::Auto, "auto"), (Self::Always, "always")];
}

#[derive(Clone, Copy, PartialEq)]
pub enum SignDisplay {
    Auto,
    Never,
    Always,
    ExceptZero,
    Negative,
}

impl Named for SignDisplay {
    const NAMES: &[(Self, &str)] = &[
        (Self::Auto, "auto"),
        (Self::Never, "never"),
        (Self::Always, "always"),
        (Self::ExceptZero, "exceptZero"),
        (Self::Negative, "negative"),
    ];
}
