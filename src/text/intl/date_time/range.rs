//! Ranges of dates, in which what the two ends have in common is shown once (UTS 35, Interval Formats).

use super::calendar::Reading;
use super::cldr::Record;
use super::matcher::{HourWidth, Matcher, have_same_fields};
use super::pattern::{Field, Item, Pattern, Piece, Skeleton, Symbol, pieces};
use super::write::{Formatted, fraction};
use super::{Formatter, Moment};

/// The patterns of a range, in order, each with the end that it shows: zero for the start and one for the end.
pub struct RangePattern(Vec<(Pattern, usize)>);

/// What a `^` in the table stands for. After it, nothing stands for the same as before it.
const DASH: &str = "\u{2009}\u{2013}\u{2009}";

impl Formatter {
    /// PartitionDateTimeRangePattern (ECMA-402, sec-partitiondatetimerangepattern)
    pub fn format_range(&self, ends: [&Moment; 2]) -> Formatted {
        let difference = self.greatest_difference(&self.reading(ends[0]), &self.reading(ends[1]));
        let Some(field) = difference.filter(|field| self.shows(*field)) else { return self.format(ends[0]) };
        let range = self.ranges[field as usize].get_or_init(|| self.range_pattern(field));
        let mut out = Formatted::default();
        for (pattern, end) in &range.0 {
            self.write(&mut out, pattern, super::tradition_for(&self.settings, pattern), ends[*end]);
        }
        if out.ends_of_range().is_some() { out } else { self.format(ends[0]) }
    }

    fn greatest_difference(&self, start: &Reading, end: &Reading) -> Option<Field> {
        let digits = self.components().fraction_digits().unwrap_or(3);
        let differences = [
            (Field::Era, start.era != end.era),
            (Field::Year, start.related_year != end.related_year),
            (Field::Month, start.month.ordinal != end.month.ordinal),
            (Field::Day, start.day != end.day),
            (Field::DayPeriod, start.hour / 12 != end.hour / 12),
            (Field::Hour, start.hour != end.hour),
            (Field::Minute, start.minute != end.minute),
            (Field::Second, start.second != end.second),
            (Field::Fraction, fraction(start, digits) != fraction(end, digits)),
        ];
        differences.into_iter().find(|(_, differs)| *differs).map(|(field, _)| field)
    }

    /// Whether the pattern has this field or a lesser one.
    fn shows(&self, field: Field) -> bool {
        let level = |field| if field == Field::Weekday { Field::Day } else { field };
        self.pattern.symbols().any(|symbol| symbol.field != Field::Zone && level(symbol.field) >= field)
    }

    fn range_pattern(&self, difference: Field) -> RangePattern {
        let skeleton = self.pattern.skeleton();
        let plain = without_padding(&skeleton);
        let matcher = Matcher::new(&self.settings);
        let best = |skeleton: &Skeleton| matcher.best_pattern(skeleton, HourWidth::OfPattern);
        let in_full = |skeleton: &Skeleton| both_in_full(&matcher.formats, &best(skeleton));
        let ranges = self.listed_ranges();
        if skeleton.time().is_empty() {
            return date_range(&ranges, &plain, difference).unwrap_or_else(|| in_full(&skeleton));
        }

        let listed_time = nearest(&ranges, &plain.time().symbols().filter_map(as_listed).collect());
        if difference <= Field::Day {
            // So that the two ends can be told apart, more of the date is shown than was asked for.
            let added = match difference {
                _ if skeleton[difference].is_some() || (listed_time.is_none() && !skeleton.date().is_empty()) => "",
                Field::Era => "GyMd",
                Field::Month if !skeleton.date().is_empty() => "Md",
                Field::Day if !skeleton.date().is_empty() => "d",
                _ => "yMd",
            };
            return in_full(&skeleton.with(added));
        }
        match listed_time.and_then(|listed| time_range(&ranges, &listed, &plain.time(), difference)) {
            Some(times) => on_date(&matcher.formats, times, &best(&skeleton.date())),
            None => on_date(&matcher.formats, in_full(&plain.time()), &best(&plain.date())),
        }
    }

    fn listed_ranges(&self) -> Vec<Listed> {
        let record = Record::ranges(self.settings.locale, self.settings.calendar.family());
        let listed = |(key, pattern): (&'static str, _)| {
            let (skeleton, difference) = key.split_once('.')?;
            Some(Listed { skeleton: Skeleton::parse(skeleton), difference, pattern })
        };
        record.entries().filter_map(listed).collect()
    }
}

fn both_in_full(formats: &Record, pattern: &Pattern) -> RangePattern {
    let segment = |piece| match piece {
        Piece::Text(text) => (Pattern::literal(text), 0),
        Piece::Argument(index) => (pattern.clone(), index.min(1)),
    };
    RangePattern(pieces(formats.get(".range").unwrap_or_default()).map(segment).collect())
}

/// Joins a range of times to the date that they have in common, if that is shown.
fn on_date(formats: &Record, times: RangePattern, date: &Pattern) -> RangePattern {
    if date.0.is_empty() {
        return times;
    }
    let mut joined = Vec::new();
    for piece in pieces(formats.get(".join").unwrap_or_default()) {
        match piece {
            Piece::Text(text) => joined.push((Pattern::parse(text), 0)),
            Piece::Argument(0) => joined.extend_from_slice(&times.0),
            Piece::Argument(_) => joined.push((date.clone(), 0)),
        }
    }
    RangePattern(joined)
}

/// In a range, the locale decides which numbers have a leading zero.
fn without_padding(skeleton: &Skeleton) -> Skeleton {
    let plain = |symbol: Symbol| match symbol.letter {
        'M' | 'd' | 'h' | 'H' | 'k' | 'K' | 'm' if symbol.width == 2 => Symbol { width: 1, ..symbol },
        'E' if symbol.width <= 3 => Symbol { width: 1, ..symbol },
        _ => symbol,
    };
    skeleton.symbols().map(plain).collect()
}

/// The symbol that stands for a field of the time in the skeletons of ranges.
fn as_listed(symbol: Symbol) -> Option<Symbol> {
    match symbol.letter {
        'a' | 'b' => None,
        'K' => Symbol::new('h', 1),
        'k' => Symbol::new('H', 1),
        'z' | 'O' => Symbol::new('v', 1),
        letter => Symbol::new(letter, 1),
    }
}

/// A field that differs is shown even if it was not asked for: a range of days that spans two months has the months.
fn date_range(ranges: &[Listed], wanted: &Skeleton, difference: Field) -> Option<RangePattern> {
    let mut listed = nearest(ranges, wanted)?;
    let letter = match difference {
        Field::Era => "G",
        Field::Year => "y",
        Field::Month => "M",
        _ => "d",
    };
    if difference <= Field::Month && listed[Field::Day].is_some() {
        listed = listed.with("M");
    }
    let text = find(ranges, &listed.with(letter), letter)?;
    Some(adapted(text, &listed, wanted))
}

fn time_range(ranges: &[Listed], listed: &Skeleton, wanted: &Skeleton, difference: Field) -> Option<RangePattern> {
    let letters = match difference {
        Field::DayPeriod => ["a", "B", "h", "H"].as_slice(),
        Field::Hour => &["h", "H"],
        _ => &["m"],
    };
    let text = letters.iter().find_map(|letter| find(ranges, listed, letter))?;
    Some(adapted(text, listed, wanted))
}

/// Gives a listed pattern the widths and letters that are wanted, and splits it where a letter comes again.
fn adapted(text: &str, listed: &Skeleton, wanted: &Skeleton) -> RangePattern {
    let mut pattern = match text.strip_suffix('^') {
        Some(half) => Pattern::parse(&[half, DASH, half].concat()),
        None => Pattern::parse(&text.replace('^', DASH)),
    };
    for symbol in pattern.symbols_mut() {
        let (Some(listed), Some(wanted)) = (listed[symbol.field], wanted[symbol.field]) else { continue };
        match symbol.field {
            Field::Zone => *symbol = wanted,
            Field::Hour => symbol.letter = wanted.letter,
            _ if symbol.width == listed.width => symbol.width = symbol.width.max(wanted.width),
            _ => {}
        }
    }
    let mut seen = Vec::new();
    let repeats = |item: &Item| {
        let Item::Symbol(symbol) = item else { return false };
        let is_seen = seen.contains(&symbol.letter);
        seen.push(symbol.letter);
        is_seen
    };
    let split = pattern.0.iter().position(repeats).unwrap_or(pattern.0.len());
    let second = Pattern(pattern.0.split_off(split));
    RangePattern(vec![(pattern, 0), (second, 1)])
}

/// One of the locale's patterns for ranges.
struct Listed {
    skeleton: Skeleton,
    /// The letter of the greatest field that differs.
    difference: &'static str,
    pattern: &'static str,
}

fn find(ranges: &[Listed], skeleton: &Skeleton, difference: &str) -> Option<&'static str> {
    ranges.iter().find(|range| range.skeleton == *skeleton && range.difference == difference).map(|range| range.pattern)
}

/// The listed skeleton that has the same letters as the one that is wanted, and the nearest widths.
fn nearest(ranges: &[Listed], wanted: &Skeleton) -> Option<Skeleton> {
    let distance = |listed: &Skeleton| {
        let mut sum = 0;
        for (wanted, listed) in wanted.symbols().zip(listed.symbols()) {
            if wanted.letter != listed.letter {
                return None;
            }
            let is_same_sort = wanted.is_numeric() == listed.is_numeric();
            sum += if is_same_sort { u32::from(wanted.width.abs_diff(listed.width)) } else { 0x100 };
        }
        Some(sum)
    };
    let skeletons = ranges.iter().map(|range| range.skeleton).filter(|listed| have_same_fields(wanted, listed));
    skeletons
        .filter_map(|listed| Some((distance(&listed)?, listed)))
        .min_by_key(|(sum, _)| *sum)
        .map(|(_, listed)| listed)
}
