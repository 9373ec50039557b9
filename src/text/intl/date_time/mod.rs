//! Dates and times as a locale writes them. The calendars and the names are ICU4X's. The patterns are CLDR's own, since
//! ICU4X has them only for some sets of fields, and has none for ranges.

mod calendar;
mod cldr;
mod matcher;
mod names;
mod numerals;
mod pattern;
mod range;
mod settings;
mod write;
mod zone_names;

use std::cell::OnceCell;

pub use self::calendar::Calendar;
use self::calendar::Reading;
use self::cldr::Record;
use self::matcher::{HourWidth, Matcher, styled};
use self::names::Names;
use self::numerals::Tradition;
pub use self::pattern::Field;
use self::pattern::{Item, Pattern, Skeleton};
use self::range::RangePattern;
pub use self::settings::{Components, FieldSet, Layout, Settings, Styles, Width};
pub use self::write::Formatted;
use crate::text::date::ZoneIdentity;

/// An instant in a zone.
pub struct Moment {
    /// Milliseconds since the epoch.
    time: i64,
    zone: ZoneIdentity,
    /// The seconds by which the zone is ahead of UTC at that time.
    offset: i32,
}

impl Moment {
    pub fn new(time: i64, zone: ZoneIdentity) -> Moment {
        let offset = match zone {
            ZoneIdentity::Named(zone) => zone.offset_at(time.div_euclid(1000)).seconds,
            ZoneIdentity::Offset(minutes) => i32::from(minutes) * 60,
        };
        Moment { time, zone, offset }
    }
}

/// Writes dates by one pattern. It keeps only that pattern, since a script may hold a great many formatters.
pub struct Formatter {
    settings: Settings,
    words: Record,
    pattern: Pattern,
    tradition: Tradition,
    digits: [char; 10],
    names: Names,
    /// By the greatest field that differs.
    ranges: [OnceCell<RangePattern>; Field::Zone as usize],
}

impl Formatter {
    pub fn new(settings: &Settings) -> Formatter {
        let matcher = Matcher::new(settings);
        let (pattern, numbers) = match settings.layout {
            Layout::Components(components) => (pattern_for(&matcher, settings, components.0), None),
            Layout::Styles(styles, fields) => pattern_for_styles(&matcher, settings, styles, fields),
        };
        Formatter {
            settings: *settings,
            tradition: numbers.map_or_else(|| tradition_for(settings, &pattern), Tradition::parse),
            words: matcher.words,
            pattern,
            digits: settings.numbering_system.digits(),
            names: Names::new(settings.locale, settings.calendar.family()),
            ranges: Default::default(),
        }
    }

    /// What the pattern shows, which need not be just what was asked for.
    pub fn components(&self) -> Components {
        Components(self.pattern.skeleton())
    }

    /// FormatDateTimePattern (ECMA-402, sec-formatdatetimepattern)
    pub fn format(&self, moment: &Moment) -> Formatted {
        let mut out = Formatted::default();
        self.write(&mut out, &self.pattern, self.tradition, moment);
        out
    }

    fn reading(&self, moment: &Moment) -> Reading {
        Reading::new(self.settings.calendar, moment.time + i64::from(moment.offset) * 1000)
    }
}

fn pattern_for(matcher: &Matcher, settings: &Settings, mut skeleton: Skeleton) -> Pattern {
    if let Some(hour) = &mut skeleton[Field::Hour] {
        hour.letter = settings.hour_cycle.letter();
    }
    matcher.best_pattern(&skeleton, HourWidth::Requested)
}

/// DateTimeStyleFormat (ECMA-402, sec-date-time-style-format), and AdjustDateTimeStyleFormat from Temporal. It also
/// gives the numerals that the locale's pattern asks for.
fn pattern_for_styles(
    matcher: &Matcher,
    settings: &Settings,
    styles: Styles,
    fields: FieldSet,
) -> (Pattern, Option<&'static str>) {
    let date = styles.date.map(|style| Pattern::parse(styled(&matcher.formats, ".date", style)));
    let time = styles.time.map(|style| Pattern::parse(styled(&matcher.formats, ".time", style)));
    let pattern = match (styles.date, date, time) {
        (Some(style), Some(date), Some(time)) => Pattern::fill(styled(&matcher.formats, ".at", style), &[&time, &date]),
        (_, date, time) => date.or(time).unwrap_or_default(),
    };
    let whole = pattern.skeleton();
    let mut skeleton = whole.only(|field| fields.contains(field));
    if skeleton[Field::Hour].is_some_and(|hour| hour.letter != settings.hour_cycle.letter()) {
        skeleton[Field::DayPeriod] = None;
    } else if skeleton == whole {
        let numbers = styles.date.map(|style| styled(&matcher.formats, ".numbers", style));
        return (pattern, numbers.filter(|numbers| !numbers.is_empty()));
    }
    (pattern_for(matcher, settings, skeleton), None)
}

/// In Japanese, the first year of an era has its name wherever the year is followed by the word for it.
fn tradition_for(settings: &Settings, pattern: &Pattern) -> Tradition {
    let says_year = |item: &Item| matches!(item, Item::Literal(text) if text.contains('年'));
    let is_japanese = settings.calendar == Calendar::Japanese && matches!(settings.locale.name(), "ja" | "ja-JP");
    if is_japanese && pattern.0.iter().any(says_year) { Tradition::JAPANESE_YEARS } else { Tradition::default() }
}
