//! Writes a moment by a pattern.

use std::ops::Range;

use super::calendar::{Calendar, Reading};
use super::numerals::{Numerals, Tradition};
use super::pattern::{Field, Item, Pattern, Symbol};
use super::{Formatter, Moment};

/// The text of a date or of a range, and where its fields are.
#[derive(Default)]
pub struct Formatted {
    pub text: String,
    pub(super) fields: Vec<(Symbol, Range<usize>)>,
}

/// A field, or the literal text between two.
pub struct Part<'a> {
    /// The `type` that `formatToParts` gives.
    pub kind: &'static str,
    pub text: &'a str,
    /// The `source` that `formatRangeToParts` gives.
    pub source: &'static str,
}

impl Formatted {
    /// Adds text, with the plain space that V8 has in place of a narrow one, since so many programs expect it.
    pub(super) fn push(&mut self, text: &str) {
        self.text.extend(text.chars().map(|char| if char == '\u{202f}' { ' ' } else { char }));
    }

    pub fn parts(&self) -> Vec<Part<'_>> {
        let ends = self.ends_of_range();
        let mut parts = Vec::new();
        let mut add = |kind, span: Range<usize>| {
            let source = match &ends {
                Some([start, _]) if start.contains(&span.start) => "startRange",
                Some([_, end]) if end.contains(&span.start) => "endRange",
                _ => "shared",
            };
            if !span.is_empty() {
                parts.push(Part { kind, text: &self.text[span], source });
            }
        };
        let mut position = 0;
        for (symbol, span) in &self.fields {
            add("literal", position..span.start);
            add(kind_of(*symbol), span.clone());
            position = span.end;
        }
        add("literal", position..self.text.len());
        parts
    }

    /// The text that belongs to each end of a range, which is that of the fields that are shown twice.
    pub(super) fn ends_of_range(&self) -> Option<[Range<usize>; 2]> {
        let mut ends: Option<[Range<usize>; 2]> = None;
        for (index, (symbol, first)) in self.fields.iter().enumerate() {
            let mut later = self.fields[index + 1..].iter();
            let Some((_, second)) = later.find(|(other, _)| kind_of(*other) == kind_of(*symbol)) else { continue };
            let [start, end] = ends.get_or_insert([first.clone(), second.clone()]);
            start.end = first.end;
            *end = end.start.min(second.start)..end.end.max(second.end);
        }
        ends
    }
}

fn kind_of(symbol: Symbol) -> &'static str {
    match symbol.field {
        Field::Era => "era",
        Field::Year if symbol.letter == 'U' => "yearName",
        Field::Year if symbol.letter == 'r' => "relatedYear",
        Field::Year => "year",
        Field::Month => "month",
        Field::Weekday => "weekday",
        Field::Day => "day",
        Field::DayPeriod => "dayPeriod",
        Field::Hour => "hour",
        Field::Minute => "minute",
        Field::Second => "second",
        Field::Fraction => "fractionalSecond",
        Field::Zone => "timeZoneName",
    }
}

impl Formatter {
    pub(super) fn write(&self, out: &mut Formatted, pattern: &Pattern, tradition: Tradition, moment: &Moment) {
        let reading = self.reading(moment);
        for item in &pattern.0 {
            let start = out.text.len();
            match *item {
                Item::Literal(ref text) => out.text.push_str(text),
                Item::Symbol(symbol) => {
                    if symbol.field == Field::Zone {
                        out.push(&self.zone_name(symbol, moment));
                    } else if symbol.is_numeric() {
                        let numerals = tradition.numerals_for(symbol).unwrap_or(Numerals::Digits(self.digits));
                        self.write_number(&mut out.text, symbol, &numerals, &reading);
                    } else {
                        out.push(self.name(symbol, pattern, &reading).unwrap_or_default());
                    }
                    if symbol.field == Field::Month
                        && let Some(leap) = self.names.leap_month(symbol, reading.month, &out.text[start..])
                    {
                        out.text.truncate(start);
                        out.push(&leap);
                    }
                    out.fields.push((symbol, start..out.text.len()));
                }
            }
        }
    }

    fn write_number(&self, out: &mut String, symbol: Symbol, numerals: &Numerals, reading: &Reading) {
        let hour = i32::from(reading.hour);
        let number = match symbol.letter {
            // The related year is a Gregorian one, and is always in Latin digits.
            'r' => return out.push_str(itoa::Buffer::new().format(reading.related_year)),
            'y' | 'Y' if symbol.width == 2 => reading.year % 100,
            'M' | 'L' if self.settings.calendar == Calendar::Hebrew => reading.month.ordinal.into(),
            'M' | 'L' => reading.month.number().into(),
            'd' => reading.day.into(),
            'h' => (hour + 11) % 12 + 1,
            'K' => hour % 12,
            'H' => hour,
            'k' => (hour + 23) % 24 + 1,
            'm' => reading.minute.into(),
            's' => reading.second.into(),
            'S' => fraction(reading, symbol.width).into(),
            _ => reading.year,
        };
        numerals.write(out, number, symbol.width);
    }

    fn name(&self, symbol: Symbol, pattern: &Pattern, reading: &Reading) -> Option<&'static str> {
        match symbol.field {
            Field::Era => self.names.era_or_year(symbol, reading.era?.into()),
            Field::Year => self.names.era_or_year(symbol, usize::try_from(reading.year - 1).ok()?),
            Field::Month => self.names.month(symbol, reading.month),
            Field::Weekday => self.names.weekday(symbol, reading.weekday),
            _ => self.period_of_day(symbol, pattern, reading).or_else(|| self.names.half_of_day(symbol, reading.hour)),
        }
    }

    /// Such as `in the evening`. It is noon for as long as the pattern shows twelve o'clock exactly.
    fn period_of_day(&self, symbol: Symbol, pattern: &Pattern, reading: &Reading) -> Option<&'static str> {
        if symbol.letter != 'B' {
            return None;
        }
        let words = &self.words;
        let list = words.get(&format!("B{}", symbol.width)).or(words.get("B"))?;
        let periods = || list.split(';').filter_map(|period| period.split_once(' '));
        let is_noon = reading.hour == 12
            && (reading.minute == 0 || !pattern.has(Field::Minute))
            && (reading.second == 0 || !pattern.has(Field::Second));
        let noon = periods().find(|(start, name)| is_noon && *start == "noon" && !name.is_empty());
        let hours_since = |start: &str| start.parse::<u8>().map_or(u8::MAX, |start| (reading.hour + 24 - start) % 24);
        let (_, name) = noon.or_else(|| periods().min_by_key(|(start, _)| hours_since(start)))?;
        Some(name).filter(|name| !name.is_empty())
    }
}

/// The first digits of the fraction of a second.
pub(super) fn fraction(reading: &Reading, digits: u8) -> u16 {
    reading.millisecond / 10u16.pow(3u8.saturating_sub(digits).into())
}
