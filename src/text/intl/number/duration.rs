//! Writes a duration (ECMA-402, sec-partitiondurationformatpattern).

use std::cell::OnceCell;

use super::text::{Kind, Text};
use super::{
    DigitRange, Formatter, MathematicalValue, Precision, RoundingMode, Settings, Style, Unit, UseGrouping, Width,
};
use crate::text::Chars;
use crate::text::intl::Named;
use crate::text::intl::list::{ListPatterns, ListType};
use crate::text::intl::locale::{AvailableLocale, NumberingSystem};

pub const UNIT_COUNT: usize = 10;
pub const DAYS: usize = 3;
pub const HOURS: usize = 4;
pub const MINUTES: usize = 5;
pub const SECONDS: usize = 6;

/// The order of every array here that has an entry for each unit.
const UNITS: [&str; UNIT_COUNT] =
    ["year", "month", "week", "day", "hour", "minute", "second", "millisecond", "microsecond", "nanosecond"];

/// A valid Duration Record.
pub struct Duration([i128; UNIT_COUNT]);

impl Duration {
    /// IsValidDuration (ECMA-402, sec-isvalidduration), for fields that are integers.
    pub fn new(fields: [f64; UNIT_COUNT]) -> Option<Duration> {
        const SECOND: i128 = 1_000_000_000;
        const NANOSECONDS: [i128; UNIT_COUNT - DAYS] =
            [86_400 * SECOND, 3_600 * SECOND, 60 * SECOND, SECOND, 1_000_000, 1_000, 1];
        let fields = fields.map(|field| field as i128);
        let has_both_signs = fields.iter().any(|&field| field < 0) && fields.iter().any(|&field| field > 0);
        if has_both_signs || fields[..DAYS].iter().any(|field| field.unsigned_abs() >= 1 << 32) {
            return None;
        }
        let mut total: i128 = 0;
        for (field, size) in fields[DAYS..].iter().zip(NANOSECONDS) {
            total = total.saturating_add(field.saturating_mul(size));
        }
        (total.unsigned_abs() < (SECOND as u128) << 53).then_some(Duration(fields))
    }

    fn is_negative(&self) -> bool {
        self.0.iter().any(|&field| field < 0)
    }

    /// The size of a unit of a second or less together with all smaller ones, in nanoseconds.
    fn nanoseconds_from(&self, unit: usize) -> i128 {
        self.0[unit..].iter().fold(0, |sum, field| sum * 1000 + field.abs())
    }
}

/// The style of the whole duration.
#[derive(Clone, Copy, PartialEq)]
pub enum BaseStyle {
    Named(Width),
    Digital,
}

impl Named for BaseStyle {
    const NAMES: &[(Self, &str)] = &[
        (Self::Named(Width::Long), "long"),
        (Self::Named(Width::Short), "short"),
        (Self::Named(Width::Narrow), "narrow"),
        (Self::Digital, "digital"),
    ];
}

#[derive(Clone, Copy, PartialEq)]
pub enum UnitStyle {
    Named(Width),
    /// For a unit below a second, this is the spec's `fractional`.
    Numeric,
    TwoDigit,
}

impl Named for UnitStyle {
    const NAMES: &[(Self, &str)] = &[
        (Self::Named(Width::Long), "long"),
        (Self::Named(Width::Short), "short"),
        (Self::Named(Width::Narrow), "narrow"),
        (Self::Numeric, "numeric"),
        (Self::TwoDigit, "2-digit"),
    ];
}

impl UnitStyle {
    pub fn is_numeric(self) -> bool {
        !matches!(self, UnitStyle::Named(_))
    }
}

/// Whether a unit is shown when it is zero.
#[derive(Clone, Copy, PartialEq)]
pub enum Display {
    Auto,
    Always,
}

impl Named for Display {
    const NAMES: &[(Self, &str)] = &[(Self::Auto, "auto"), (Self::Always, "always")];
}

#[derive(Clone, Copy, PartialEq)]
pub struct UnitOptions {
    pub style: UnitStyle,
    pub display: Display,
}

/// After a unit that is numeric, all are.
#[derive(Clone, Copy, PartialEq)]
pub struct DurationSettings {
    pub style: BaseStyle,
    pub units: [UnitOptions; UNIT_COUNT],
    pub fractional_digits: Option<u16>,
    pub locale: AvailableLocale,
    pub numbering_system: NumberingSystem,
}

impl DurationSettings {
    /// The last unit that is written. Any after it become its fraction.
    fn last_unit(&self) -> usize {
        (SECONDS..UNIT_COUNT - 1).find(|unit| self.units[unit + 1].style.is_numeric()).unwrap_or(UNIT_COUNT - 1)
    }

    fn for_number(&self, unit: usize) -> Settings {
        let mut settings = Settings::plain(self.locale, self.numbering_system);
        match self.units[unit].style {
            UnitStyle::Named(width) => settings.style = Style::Unit(Unit::single(UNITS[unit]), width),
            UnitStyle::Numeric => settings.grouping = UseGrouping::Never,
            UnitStyle::TwoDigit => {
                settings.grouping = UseGrouping::Never;
                settings.digits.minimum_integer_digits = 2;
            }
        }
        if unit == self.last_unit() && unit < UNIT_COUNT - 1 {
            let digits = self.fractional_digits;
            let range = DigitRange { minimum: digits.unwrap_or(0), maximum: digits.unwrap_or(9) };
            settings.digits.precision = Precision::Fraction(range);
            settings.digits.mode = RoundingMode::Trunc;
        }
        settings
    }
}

pub struct DurationFormatter {
    pub settings: DurationSettings,
    /// Each is made when its unit is first written.
    numbers: [OnceCell<Option<Box<Formatter>>>; UNIT_COUNT],
    list: ListPatterns,
}

impl DurationFormatter {
    pub fn new(settings: DurationSettings) -> Option<DurationFormatter> {
        let width = match settings.style {
            BaseStyle::Named(width) => width,
            BaseStyle::Digital => Width::Short,
        };
        Some(DurationFormatter {
            settings,
            numbers: Default::default(),
            list: ListPatterns::new(settings.locale, ListType::Unit, width)?,
        })
    }

    /// The parts of each number have its unit as their owner.
    pub fn format(&self, duration: &Duration) -> Option<Text> {
        let units = &self.settings.units;
        let last_unit = self.settings.last_unit();
        let size = |unit| if unit == last_unit { duration.nanoseconds_from(unit) } else { duration.0[unit].abs() };
        let is_wanted = |unit: usize| size(unit) != 0 || units[unit].display == Display::Always;
        // A clock has no gap: 1:00:05.
        let needs_minutes = units[HOURS].style.is_numeric() && is_wanted(HOURS) && is_wanted(SECONDS);

        let mut elements: Vec<Text> = Vec::new();
        let mut is_in_clock = false;
        for unit in (0..=last_unit).filter(|&unit| is_wanted(unit) || (unit == MINUTES && needs_minutes)) {
            let places = if unit == last_unit { 3 * (UNIT_COUNT - 1 - unit) as u8 } else { 0 };
            let mut value = MathematicalValue::from_fixed_point(size(unit), places);
            value.is_negative = elements.is_empty() && duration.is_negative();
            if !is_in_clock {
                elements.push(Text::default());
            }
            let numbers = self.numbers(unit)?;
            let element = elements.last_mut()?;
            if is_in_clock {
                element.push_str(Kind::Literal, numbers.symbols.time_separator);
            }
            element.append_owned(&numbers.format(value), UNITS[unit]);
            is_in_clock = units[unit].style.is_numeric();
        }
        Some(self.join(&elements))
    }

    fn numbers(&self, unit: usize) -> Option<&Formatter> {
        self.numbers[unit].get_or_init(|| Formatter::new(self.settings.for_number(unit)).map(Box::new)).as_deref()
    }

    /// ListFormatParts (ECMA-402, sec-listformatparts)
    fn join(&self, elements: &[Text]) -> Text {
        let last: String = elements.last().into_iter().flat_map(Text::chars).collect();
        let last: Vec<u16> = last.encode_utf16().collect();
        let separators = self.list.separators(elements.len(), Chars::Utf16(&last));
        let mut text = Text::with_capacity(64);
        for (index, element) in elements.iter().enumerate() {
            text.push_str(Kind::Literal, separators.before(index));
            text.append(element);
        }
        text.push_str(Kind::Literal, separators.before(elements.len()));
        text
    }
}
