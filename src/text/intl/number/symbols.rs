//! The signs and separators of a locale in one numbering system, and the writing of digits with them.

use super::data::Row;
use super::rounding::Rounded;
use super::text::{Kind, Text};
use super::{Settings, Style, UseGrouping};

pub struct Symbols {
    digits: [char; 10],
    pub decimal: &'static str,
    pub group: &'static str,
    pub minus: &'static str,
    pub plus: &'static str,
    pub approximately: &'static str,
    pub percent: &'static str,
    exponent: &'static str,
    pub nan: &'static str,
    pub time_separator: &'static str,
}

/// The row for the numbering system. A locale that has none for it uses the one for Latin digits.
pub fn row_for_system(settings: &Settings, name: &str) -> Option<Row> {
    let find = |system| Row::find(settings.locale, &format!("{name} {system}"));
    find(settings.numbering_system.name()).or_else(|| find("latn"))
}

impl Symbols {
    pub fn new(settings: &Settings) -> Option<Symbols> {
        let mut row = row_for_system(settings, "symbols")?;
        let mut symbols = Symbols {
            digits: settings.numbering_system.digits(),
            decimal: row.field(),
            group: row.field(),
            minus: row.field(),
            plus: row.field(),
            approximately: row.field(),
            percent: row.field(),
            exponent: row.field(),
            nan: row.field(),
            time_separator: row.field(),
        };
        if matches!(settings.style, Style::Currency(..)) {
            symbols.override_separators(&mut row);
        }
        Some(symbols)
    }

    /// Takes the decimal and the group separator from the next two fields, where those are not empty.
    pub fn override_separators(&mut self, row: &mut Row) {
        self.decimal = row.field_or(self.decimal);
        self.group = row.field_or(self.group);
    }

    pub fn write_digits(&self, text: &mut Text, number: &Rounded, minimum_integer_digits: u16, grouping: Grouping) {
        let digit = |magnitude| self.digits[usize::from(number.value.digit(magnitude))];
        let integer_digits = (number.value.magnitude() + 1).max(minimum_integer_digits.into());
        for magnitude in (0..integer_digits).rev() {
            text.push(Kind::Integer, digit(magnitude));
            if grouping.has_separator_after(magnitude, integer_digits) {
                text.push_str(Kind::Group, self.group);
            }
        }
        if number.fraction_digits > 0 {
            text.push_str(Kind::Decimal, self.decimal);
        }
        for place in 1..=number.fraction_digits {
            text.push(Kind::Fraction, digit(-place));
        }
    }

    pub fn write_exponent(&self, text: &mut Text, exponent: i32) {
        text.push_str(Kind::ExponentSeparator, self.exponent);
        if exponent < 0 {
            text.push_str(Kind::ExponentMinusSign, self.minus);
        }
        for digit in itoa::Buffer::new().format(exponent.unsigned_abs()).bytes() {
            text.push(Kind::ExponentInteger, self.digits[usize::from(digit - b'0')]);
        }
    }
}

/// Where the separators go among the digits of an integer.
#[derive(Clone, Copy)]
pub struct Grouping {
    /// The size of the last group.
    primary: i32,
    /// The size of the others, which is not zero.
    secondary: i32,
    /// An integer with fewer digits than this has no separators.
    least_digits: i32,
}

impl Grouping {
    /// The grouping that a pattern such as `¤#,##,##0` shows.
    pub fn new(settings: &Settings, pattern: &str) -> Option<Grouping> {
        let positive = pattern.split(';').next()?;
        let mut sizes = positive.split(',').skip(1).map(|group| group.matches(['#', '0']).count().max(1) as i32);
        let secondary = sizes.next()?;
        let primary = sizes.last().unwrap_or(secondary);
        let preferred: i32 = Row::find(settings.locale, "grouping")?.field().parse().ok()?;
        let least_digits = match settings.grouping {
            UseGrouping::Never => i32::MAX,
            UseGrouping::Min2 => primary + preferred.max(2),
            UseGrouping::Auto => primary + preferred,
            UseGrouping::Always => primary + 1,
        };
        Some(Grouping { primary, secondary, least_digits })
    }

    #[inline]
    fn has_separator_after(self, magnitude: i32, integer_digits: i32) -> bool {
        integer_digits >= self.least_digits
            && magnitude >= self.primary
            && (magnitude - self.primary) % self.secondary == 0
    }
}
