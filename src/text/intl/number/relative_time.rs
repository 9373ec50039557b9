//! Writes an amount of time from now (ECMA-402, sec-PartitionRelativeTimePattern).

use icu_experimental::provider::Baked;
use icu_experimental::relativetime::provider::*;
use icu_pattern::PatternItem;
use icu_provider::{DataMarker, DataProvider};

use super::affixes::Exactness;
use super::plural::operands;
use super::text::{Kind, Text};
use super::{Formatter, Settings, Width};
use crate::text::intl::Named;
use crate::text::intl::locale::{AvailableLocale, NumberingSystem};

#[derive(Clone, Copy, PartialEq)]
pub enum TimeUnit {
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Quarter,
    Year,
}

impl Named for TimeUnit {
    const NAMES: &[(Self, &str)] = &[
        (Self::Second, "second"),
        (Self::Minute, "minute"),
        (Self::Hour, "hour"),
        (Self::Day, "day"),
        (Self::Week, "week"),
        (Self::Month, "month"),
        (Self::Quarter, "quarter"),
        (Self::Year, "year"),
    ];
}

/// Whether a word such as "yesterday" may stand for a number.
#[derive(Clone, Copy, PartialEq)]
pub enum Numeric {
    Always,
    Auto,
}

impl Named for Numeric {
    const NAMES: &[(Self, &str)] = &[(Self::Always, "always"), (Self::Auto, "auto")];
}

#[derive(Clone, Copy, PartialEq)]
pub struct RelativeTimeSettings {
    pub style: Width,
    pub numeric: Numeric,
    pub locale: AvailableLocale,
    pub numbering_system: NumberingSystem,
}

type Patterns = &'static RelativeTimePatternData<'static>;
type Loader = fn(AvailableLocale) -> Option<Patterns>;

fn load<M: DataMarker<DataStruct = RelativeTimePatternData<'static>>>(locale: AvailableLocale) -> Option<Patterns>
where
    Baked: DataProvider<M>,
{
    locale.load::<M>(&Baked, "")
}

/// By [`TimeUnit`] and then by [`Width`].
const LOADERS: [[Loader; 3]; 8] = [
    [load::<LongSecondRelativeV1>, load::<ShortSecondRelativeV1>, load::<NarrowSecondRelativeV1>],
    [load::<LongMinuteRelativeV1>, load::<ShortMinuteRelativeV1>, load::<NarrowMinuteRelativeV1>],
    [load::<LongHourRelativeV1>, load::<ShortHourRelativeV1>, load::<NarrowHourRelativeV1>],
    [load::<LongDayRelativeV1>, load::<ShortDayRelativeV1>, load::<NarrowDayRelativeV1>],
    [load::<LongWeekRelativeV1>, load::<ShortWeekRelativeV1>, load::<NarrowWeekRelativeV1>],
    [load::<LongMonthRelativeV1>, load::<ShortMonthRelativeV1>, load::<NarrowMonthRelativeV1>],
    [load::<LongQuarterRelativeV1>, load::<ShortQuarterRelativeV1>, load::<NarrowQuarterRelativeV1>],
    [load::<LongYearRelativeV1>, load::<ShortYearRelativeV1>, load::<NarrowYearRelativeV1>],
];

pub struct RelativeTimeFormatter {
    pub settings: RelativeTimeSettings,
    numbers: Formatter,
    /// By [`TimeUnit`].
    patterns: Vec<Patterns>,
}

impl RelativeTimeFormatter {
    pub fn new(settings: RelativeTimeSettings) -> Option<RelativeTimeFormatter> {
        let load_unit = |loaders: &[Loader; 3]| loaders[settings.style as usize](settings.locale);
        Some(RelativeTimeFormatter {
            settings,
            numbers: Formatter::new(Settings::plain(settings.locale, settings.numbering_system))?,
            patterns: LOADERS.iter().map(load_unit).collect::<Option<_>>()?,
        })
    }

    /// The parts of the number have the unit as their owner.
    pub fn format(&self, value: f64, unit: TimeUnit) -> Text {
        let patterns = self.patterns[unit as usize];
        if self.settings.numeric == Numeric::Auto
            && value == f64::from(value as i8)
            && let Some(word) = patterns.relatives.get(&(value as i8))
        {
            return Text::of(Kind::Literal, word);
        }
        let number = self.numbers.layers(value.abs().into(), Exactness::Exact);
        let count = number.scaled.map(|scaled| operands(&scaled.mantissa, 0)).unwrap_or_default();
        let forms = if value.is_sign_negative() { &patterns.past } else { &patterns.future };
        let mut text = Text::with_capacity(32);
        for item in forms.get(count, self.numbers.rules.rules()).iter() {
            match item {
                PatternItem::Literal(literal) => text.push_str(Kind::Literal, literal),
                PatternItem::Placeholder(_) => text.append_owned(&number.digits, unit.name()),
            }
        }
        text
    }
}
