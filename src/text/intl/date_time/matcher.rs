//! Finds a locale's pattern for a skeleton (UTS 35, Matching Skeletons). Where that leaves a choice, such as how far
//! apart two widths are, this chooses as ICU does, so that the result is what other engines print.

use super::cldr::Record;
use super::pattern::{Field, Item, Pattern, Skeleton, Symbol};
use super::settings::{Settings, Style};
use crate::text::intl::Named;

/// One of the locale's patterns.
struct Candidate {
    skeleton: Skeleton,
    pattern: &'static str,
    /// Whether CLDR lists the pattern under this skeleton. Otherwise the skeleton is the pattern's own.
    is_listed: bool,
}

/// Whether `HH` in a skeleton gives two digits even if the locale's pattern has one.
#[derive(Clone, Copy, PartialEq)]
pub enum HourWidth {
    Requested,
    OfPattern,
}

pub struct Matcher {
    pub formats: Record,
    pub words: Record,
    candidates: Vec<Candidate>,
    decimal_separator: &'static str,
}

/// A pattern for each field by itself, so that every field can be shown somehow.
const LONE_FIELDS: [&str; 11] = ["G", "y", "M", "E", "d", "a", "H", "m", "s", "S", "v"];

impl Matcher {
    pub fn new(settings: &Settings) -> Matcher {
        let formats = Record::formats(settings.locale, settings.calendar.family());
        let mut candidates: Vec<Candidate> = Vec::new();
        let styles =
            [".time", ".date"].into_iter().flat_map(|kind| Style::NAMES.iter().map(move |entry| (kind, entry.0)));
        for pattern in LONE_FIELDS.into_iter().chain(styles.map(|(kind, style)| styled(&formats, kind, style))) {
            let skeleton = completed(Skeleton::parse(pattern));
            if !candidates.iter().any(|known| differ_only_in_digits(&known.skeleton, &skeleton)) {
                candidates.push(Candidate { skeleton, pattern, is_listed: false });
            }
        }
        for (key, pattern) in formats.entries().filter(|(key, _)| !key.starts_with('.')) {
            let candidate = Candidate { skeleton: completed(Skeleton::parse(key)), pattern, is_listed: true };
            match candidates.iter_mut().find(|known| known.skeleton == candidate.skeleton) {
                Some(known) => *known = candidate,
                None => candidates.push(candidate),
            }
        }
        candidates.sort_by_key(|candidate| candidate.skeleton.symbols().next().map(|symbol| symbol.letter));
        let decimal_separator = settings.numbering_system.decimal_separator(settings.locale);
        Matcher { formats, words: Record::words(settings.locale), candidates, decimal_separator }
    }

    pub fn best_pattern(&self, skeleton: &Skeleton, hour_width: HourWidth) -> Pattern {
        let wanted = completed(*skeleton);
        if let Some(best) = self.nearest(&wanted).filter(|best| have_same_fields(&wanted, &best.skeleton)) {
            return adjusted(best, &wanted, hour_width);
        }
        let date = self.assembled(&wanted.date(), hour_width);
        let time = self.assembled(&wanted.time(), hour_width);
        if date.0.is_empty() || time.0.is_empty() {
            return if date.0.is_empty() { time } else { date };
        }
        let style = match wanted[Field::Month].map(|month| month.width) {
            Some(4) if wanted[Field::Weekday].is_some() => Style::Full,
            Some(4) => Style::Long,
            Some(3) => Style::Medium,
            _ => Style::Short,
        };
        Pattern::fill(styled(&self.formats, ".at", style), &[&time, &date])
    }

    /// Of candidates that are equally near, the one that lacks the lesser fields is taken, and then the first.
    fn nearest(&self, wanted: &Skeleton) -> Option<&Candidate> {
        self.candidates.iter().min_by_key(|candidate| {
            let missing = wanted.symbols().filter(|symbol| candidate.skeleton[symbol.field].is_none());
            let missing: u32 = missing.map(|symbol| 1 << symbol.field as u32).sum();
            (distance(wanted, &candidate.skeleton), std::cmp::Reverse(missing))
        })
    }

    /// The nearest pattern, with more appended to it for the fields that it lacks.
    fn assembled(&self, wanted: &Skeleton, hour_width: HourWidth) -> Pattern {
        let mut result = Pattern::default();
        let mut missing = *wanted;
        while !missing.is_empty()
            && let Some(best) = self.nearest(&missing)
        {
            let Some(least) = missing.symbols().rfind(|symbol| best.skeleton[symbol.field].is_some()) else { break };
            let pattern = adjusted(best, wanted, hour_width);
            result = if result.0.is_empty() { pattern } else { self.appended(&result, &pattern, least.field) };
            missing = missing.only(|field| best.skeleton[field].is_none());
            if let Some(fraction) = missing[Field::Fraction]
                && let Some(at) = result.0.iter().position(|item| is_field(item, Field::Second))
            {
                result
                    .0
                    .splice(at + 1..at + 1, [Item::Literal(self.decimal_separator.to_owned()), Item::Symbol(fraction)]);
                missing[Field::Fraction] = None;
            }
        }
        result
    }

    fn appended(&self, pattern: &Pattern, addition: &Pattern, field: Field) -> Pattern {
        let letter = if field == Field::Hour { "h" } else { LONE_FIELDS[field as usize] };
        let template = self.formats.get(&format!(".append{letter}")).unwrap_or("{0} {1}");
        let name = Pattern::literal(self.words.get(letter).unwrap_or_default());
        Pattern::fill(template, &[pattern, addition, &name])
    }
}

/// The locale's pattern or template of a kind, such as `.date`, for a style.
pub fn styled(formats: &Record, kind: &str, style: Style) -> &'static str {
    formats.get(&format!("{kind}{}", style as u8)).unwrap_or_default()
}

fn is_field(item: &Item, field: Field) -> bool {
    matches!(item, Item::Symbol(symbol) if symbol.field == field)
}

/// Adds the fields that others imply, and removes a day period from a clock of 24 hours.
fn completed(mut skeleton: Skeleton) -> Skeleton {
    if skeleton[Field::Minute].is_some() && skeleton[Field::Fraction].is_some() {
        skeleton = skeleton.with("s");
    }
    match skeleton[Field::Hour].map(|hour| hour.letter) {
        Some('h' | 'K') => skeleton = skeleton.with("a"),
        Some(_) => skeleton[Field::DayPeriod] = None,
        None => {}
    }
    skeleton
}

pub fn have_same_fields(one: &Skeleton, other: &Skeleton) -> bool {
    one.beside(other).all(|(one, other)| one.is_some() == other.is_some())
}

fn differ_only_in_digits(one: &Skeleton, other: &Skeleton) -> bool {
    let base = |symbol: Symbol| (symbol.letter, if symbol.is_numeric() { 0 } else { symbol.width.max(3) });
    one.beside(other).all(|(one, other)| one.map(base) == other.map(base))
}

/// A field too many is worse than any number that are missing, and one that is missing is worse than any change.
fn distance(wanted: &Skeleton, offered: &Skeleton) -> u32 {
    let penalty = |pair| match pair {
        (None, None) => 0,
        (None, Some(_)) => 0x10000,
        (Some(_), None) => 0x1000,
        (Some(wanted), Some(offered)) => position(wanted).abs_diff(position(offered)),
    };
    wanted.beside(offered).map(penalty).sum()
}

/// Places the symbols of a field on a line: numbers far from names, letters less far apart, and widths side by side.
fn position(symbol: Symbol) -> i32 {
    let letter = match symbol.letter {
        'Y' | 'L' | 'e' | 'b' | 'K' | 'O' | 'Z' => 1,
        'u' | 'c' | 'v' => 2,
        'r' | 'B' => 3,
        'H' => 10,
        'k' => 11,
        _ => 0,
    };
    let width = match symbol.width {
        _ if symbol.is_numeric() => return 0x100 + letter * 0x10 + i32::from(symbol.width),
        5 => 1,
        6 => 2,
        4 => 4,
        _ => 3,
    };
    -(0x100 + letter * 0x10 + width)
}

/// The candidate's pattern, with the widths and the letters that were asked for.
fn adjusted(candidate: &Candidate, wanted: &Skeleton, hour_width: HourWidth) -> Pattern {
    let mut pattern = Pattern::parse(candidate.pattern);
    for symbol in pattern.symbols_mut() {
        let Some(mut request) = wanted[symbol.field] else { continue };
        if request.letter == 'E' {
            request.width = request.width.max(3);
        }
        // The locale means what it says if it lists this very width, or if it shows a number for a name.
        let listed = candidate.skeleton[symbol.field].filter(|_| candidate.is_listed);
        let is_deliberate =
            listed.is_some_and(|listed| listed.width == request.width || listed.is_numeric() != symbol.is_numeric());
        let keeps_width = match symbol.field {
            Field::Minute | Field::Second => true,
            Field::Hour if hour_width == HourWidth::OfPattern => true,
            _ => is_deliberate,
        };
        if !keeps_width {
            symbol.width = request.width;
        }
        if !matches!(symbol.field, Field::Year | Field::Month | Field::Weekday) {
            symbol.letter = request.letter;
        }
    }
    pattern
}
