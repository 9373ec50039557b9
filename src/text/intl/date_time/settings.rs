//! What a format of dates is asked to show.

use super::Calendar;
use super::pattern::{Field, Skeleton, Symbol};
use crate::text::intl::Named;
use crate::text::intl::locale::{AvailableLocale, HourCycle, NumberingSystem};

/// All that a [`Formatter`](super::Formatter) depends on.
#[derive(Clone, Copy, PartialEq)]
pub struct Settings {
    pub locale: AvailableLocale,
    pub calendar: Calendar,
    pub numbering_system: NumberingSystem,
    pub hour_cycle: HourCycle,
    pub layout: Layout,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Components(Components),
    /// The locale's patterns for these styles, less the fields that are not in the set.
    Styles(Styles, FieldSet),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Styles {
    pub date: Option<Style>,
    pub time: Option<Style>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Full,
    Long,
    Medium,
    Short,
}

impl Named for Style {
    const NAMES: &[(Self, &str)] =
        &[(Self::Full, "full"), (Self::Long, "long"), (Self::Medium, "medium"), (Self::Short, "short")];
}

/// The value of the option for one component.
#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    TwoDigit,
    Numeric,
    Narrow,
    Short,
    Long,
    ShortOffset,
    LongOffset,
    ShortGeneric,
    LongGeneric,
}

impl Named for Width {
    const NAMES: &[(Self, &str)] = &[
        (Self::TwoDigit, "2-digit"),
        (Self::Numeric, "numeric"),
        (Self::Narrow, "narrow"),
        (Self::Short, "short"),
        (Self::Long, "long"),
        (Self::ShortOffset, "shortOffset"),
        (Self::LongOffset, "longOffset"),
        (Self::ShortGeneric, "shortGeneric"),
        (Self::LongGeneric, "longGeneric"),
    ];
}

impl Width {
    /// The symbol that asks for a field at this width, if the field has such a width.
    fn symbol(self, field: Field) -> Option<Symbol> {
        let is_number = matches!(self, Width::Numeric | Width::TwoDigit);
        let is_name = matches!(self, Width::Narrow | Width::Short | Width::Long);
        let letter = match (field, self) {
            (Field::Era, _) if is_name => 'G',
            (Field::Year, _) if is_number => 'y',
            (Field::Month, _) if is_number || is_name => 'M',
            (Field::Weekday, _) if is_name => 'E',
            (Field::Day, _) if is_number => 'd',
            (Field::DayPeriod, _) if is_name => 'B',
            (Field::Hour, _) if is_number => 'H',
            (Field::Minute, _) if is_number => 'm',
            (Field::Second, _) if is_number => 's',
            (Field::Zone, Width::Short | Width::Long) => 'z',
            (Field::Zone, Width::ShortOffset | Width::LongOffset) => 'O',
            (Field::Zone, Width::ShortGeneric | Width::LongGeneric) => 'v',
            _ => return None,
        };
        let width = match self {
            Width::Short if matches!(field, Field::Era | Field::Month) => 3,
            Width::Numeric | Width::Short | Width::ShortOffset | Width::ShortGeneric => 1,
            Width::TwoDigit => 2,
            Width::Long | Width::LongOffset | Width::LongGeneric => 4,
            Width::Narrow => 5,
        };
        Symbol::new(letter, width)
    }

    pub fn is_allowed_for(self, field: Field) -> bool {
        self.symbol(field).is_some()
    }

    fn of(symbol: Symbol) -> Option<Width> {
        Some(match (symbol.letter, symbol.width) {
            ('a', _) => return None,
            ('O', 4) => Width::LongOffset,
            ('O', _) => Width::ShortOffset,
            ('v', 4) => Width::LongGeneric,
            ('v', _) => Width::ShortGeneric,
            ('U' | 'r', _) => Width::Numeric,
            (_, 2) if symbol.is_numeric() => Width::TwoDigit,
            _ if symbol.is_numeric() => Width::Numeric,
            (_, 4) => Width::Long,
            (_, 5) => Width::Narrow,
            _ => Width::Short,
        })
    }
}

/// The fields that are shown, with the width of each.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Components(pub(super) Skeleton);

impl Components {
    pub fn width(&self, field: Field) -> Option<Width> {
        self.0[field].and_then(Width::of)
    }

    pub fn set_width(&mut self, field: Field, width: Option<Width>) {
        self.0[field] = width.and_then(|width| width.symbol(field));
    }

    pub fn fraction_digits(&self) -> Option<u8> {
        self.0[Field::Fraction].map(|symbol| symbol.width)
    }

    pub fn set_fraction_digits(&mut self, digits: Option<u8>) {
        self.0[Field::Fraction] = digits.and_then(|digits| Symbol::new('S', digits));
    }

    #[cfg(feature = "temporal")]
    pub fn only(&self, fields: FieldSet) -> Components {
        Components(self.0.only(|field| fields.contains(field)))
    }

    pub fn has_any(&self, fields: FieldSet) -> bool {
        self.0.symbols().any(|symbol| fields.contains(symbol.field))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct FieldSet(u16);

impl FieldSet {
    pub const ALL: FieldSet = FieldSet(u16::MAX);

    pub const fn of(fields: &[Field]) -> FieldSet {
        match fields {
            [] => FieldSet(0),
            [first, rest @ ..] => FieldSet::of(rest).with(*first),
        }
    }

    pub const fn with(self, field: Field) -> FieldSet {
        FieldSet(self.0 | 1 << field as u16)
    }

    pub const fn union(self, other: FieldSet) -> FieldSet {
        FieldSet(self.0 | other.0)
    }

    pub fn contains(self, field: Field) -> bool {
        self.0 & 1 << field as u16 != 0
    }
}
