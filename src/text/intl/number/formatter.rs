//! Writes one number (ECMA-402, sec-partitionnumberpattern).
//!
//! The text has three layers, as it has in ICU: the digits with any exponent; around them the affixes of a pattern,
//! which hold the sign; and around those the name of a unit or a currency. A range may share the outer two.

use icu_plurals::PluralCategory;

use super::affixes::{Affixes, Exactness, Sign, SignedPattern};
use super::data::Row;
use super::decimal::{Absolute, Decimal};
use super::notation::{CompactPatterns, Scaled, Scaler};
use super::plural::{self, PluralAffixes, PluralType, Rules};
use super::symbols::{Grouping, Symbols, row_for_system};
use super::text::{Kind, Text};
use super::{CurrencyDisplay, CurrencySign, MathematicalValue, Notation, Settings, SignDisplay, Style, Unit, Width};

pub struct Formatter {
    pub settings: Settings,
    pub(super) symbols: Symbols,
    grouping: Grouping,
    scaler: Scaler,
    pattern: SignedPattern,
    pub(super) names: Option<PluralAffixes>,
    pub(super) rules: Rules,
    /// What stands between the ends of a range.
    pub(super) range_separator: &'static str,
}

/// A number whose layers are not yet put together.
pub(super) struct Layers {
    pub digits: Text,
    pub affixes: Affixes,
    /// `None` if the number is not finite.
    pub scaled: Option<Scaled>,
    /// Which form of a name goes with the number. It is worked out only if there is a name.
    pub category: PluralCategory,
}

/// The style whose patterns are used. A percentage may be written by its own pattern or as a unit.
fn written_style(settings: &Settings) -> Style {
    match (settings.style, settings.notation) {
        (Style::Percent, Notation::Compact) => Style::Unit(Unit::PERCENT, Width::Short),
        (style, Notation::Compact) => style,
        (Style::Unit(Unit::PERCENT, Width::Short | Width::Narrow), _) => Style::Percent,
        (style, _) => style,
    }
}

/// The pattern for a style. It also gives `symbols` any separators that a currency has to itself.
fn choose_pattern(settings: &Settings, style: Style, symbols: &mut Symbols) -> Option<&'static str> {
    let mut row = row_for_system(settings, "patterns")?;
    let mut latin = Row::find(settings.locale, "patterns latn")?;
    let [decimal, percent, standard, accounting] = std::array::from_fn(|_| row.field_or(latin.field()));
    let Style::Currency(currency, display, sign) = style else {
        return Some(if style == Style::Percent { percent } else { decimal });
    };
    let is_accounting = sign == CurrencySign::Accounting && settings.sign_display != SignDisplay::Never;
    let mut pattern = if is_accounting { accounting } else { standard };
    if let Some(mut own) = Row::find(settings.locale, &format!("currency {}", currency.code())) {
        pattern = own.field_or(pattern);
        symbols.override_separators(&mut own);
    }
    Some(if display == CurrencyDisplay::Name { decimal } else { pattern })
}

impl Formatter {
    pub fn new(settings: Settings) -> Option<Formatter> {
        let Settings { locale, numbering_system, .. } = settings;
        let style = written_style(&settings);
        let rules = plural::rules(locale, PluralType::Cardinal)?;
        let mut symbols = Symbols::new(&settings)?;
        let pattern = choose_pattern(&settings, style, &mut symbols)?;
        let mut names = None;
        let mut currency_symbol = None;
        match &style {
            Style::Decimal | Style::Percent => {}
            Style::Currency(currency, CurrencyDisplay::Name, _) => names = Some(currency.names(locale, &rules)?),
            Style::Currency(currency, display, _) => currency_symbol = Some(currency.symbol(locale, *display)),
            Style::Unit(unit, width) => names = Some(unit.names(locale, *width, &rules)?),
        }
        let compact_patterns = || match currency_symbol {
            Some(symbol) => CompactPatterns::currency(locale, numbering_system, symbol),
            None => CompactPatterns::plain(locale, numbering_system, settings.compact_display),
        };
        let grouping = Grouping::new(&settings, pattern)?;
        let mut pattern = SignedPattern::parse(pattern, &symbols, currency_symbol.unwrap_or_default());
        if matches!(settings.style, Style::Unit(..)) {
            pattern.relabel(Kind::PercentSign, Kind::Unit);
        }
        Some(Formatter {
            settings,
            grouping,
            scaler: Scaler::new(settings.notation, settings.digits, compact_patterns)?,
            pattern,
            symbols,
            names,
            rules,
            range_separator: row_for_system(&settings, "range")?.field(),
        })
    }

    /// PartitionNumberPattern (ECMA-402, sec-partitionnumberpattern)
    pub fn format(&self, value: MathematicalValue) -> Text {
        self.assemble(self.layers(value, Exactness::Exact))
    }

    pub(super) fn assemble(&self, mut layers: Layers) -> Text {
        layers.affixes.apply(&mut layers.digits);
        if let Some(names) = &self.names {
            names.get(layers.category).enclose(&mut layers.digits);
        }
        layers.digits
    }

    /// ICU chooses the form of a name before it makes a number compact, and node prints what it chooses.
    fn category(&self, value: &Decimal, is_negative: bool) -> PluralCategory {
        let number = match self.settings.notation {
            Notation::Compact => self.scaler.with_exponent(value.clone(), is_negative, 0),
            _ => self.scaler.scale(value.clone(), is_negative),
        };
        plural::category(&self.rules, Some(&number))
    }

    pub(super) fn has_exponent(&self) -> bool {
        matches!(self.settings.notation, Notation::Scientific | Notation::Engineering)
    }

    pub(super) fn layers(&self, value: MathematicalValue, exactness: Exactness) -> Layers {
        let is_negative = value.is_negative;
        let mut digits = Text::with_capacity(32);
        let mut scaled = None;
        let mut category = PluralCategory::Other;
        let is_zero_or_nan = match value.absolute {
            Absolute::NotANumber => {
                digits.push_str(Kind::Nan, self.symbols.nan);
                true
            }
            Absolute::Infinite => {
                digits.push(Kind::Infinity, '∞');
                false
            }
            Absolute::Finite(mut decimal) => {
                if self.settings.style == Style::Percent {
                    decimal.shift(2);
                }
                if self.names.is_some() {
                    category = self.category(&decimal, is_negative);
                }
                let number = scaled.insert(self.scaler.scale(decimal, is_negative));
                self.write_finite(&mut digits, number);
                number.mantissa.value.is_zero()
            }
        };
        let sign = match (self.settings.sign_display, is_negative) {
            (SignDisplay::Never, _) => Sign::None,
            (SignDisplay::ExceptZero | SignDisplay::Negative, _) if is_zero_or_nan => Sign::None,
            (_, true) => Sign::Minus,
            (SignDisplay::Always | SignDisplay::ExceptZero, false) => Sign::Plus,
            (SignDisplay::Auto | SignDisplay::Negative, false) => Sign::None,
        };
        let compact = scaled.as_ref().and_then(|number| self.compact_pattern(number, is_negative));
        let affixes = compact.as_ref().unwrap_or(&self.pattern).with_sign(sign, exactness, &self.symbols);
        Layers { digits, affixes, scaled, category }
    }

    fn write_finite(&self, text: &mut Text, number: &Scaled) {
        self.symbols.write_digits(text, &number.mantissa, self.settings.digits.minimum_integer_digits, self.grouping);
        if self.has_exponent() {
            self.symbols.write_exponent(text, number.exponent);
        }
    }

    fn compact_pattern(&self, number: &Scaled, is_negative: bool) -> Option<SignedPattern> {
        self.scaler.compact_patterns()?.affixes(number, is_negative, &self.rules).map(SignedPattern::from)
    }
}
