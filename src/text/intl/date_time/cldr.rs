//! Reads the patterns that `data/dates.cjs` generates.
//!
//! A locale's row has the number of its record of words, and then the numbers of its formats and of its ranges for each
//! family of calendars. An empty pair repeats the one before it. A record is the number of another that it is based on,
//! and then its differences from that one: `key=value`, or a key alone to remove it.

use std::collections::BTreeMap;

use super::calendar::Family;
use crate::text::intl::locale::AvailableLocale;
use crate::text::intl::table::Table;

const CLDR: Table = Table(include_str!("cldr.txt"));

#[derive(Default)]
pub struct Record(BTreeMap<&'static str, &'static str>);

impl Record {
    /// The pattern for each skeleton, and with keys that begin with a dot, those for styles and for joining.
    pub fn formats(locale: AvailableLocale, family: Family) -> Record {
        Record::load("formats", numbers(locale, family).0)
    }

    /// The patterns of ranges, by a skeleton, a dot and the greatest field that differs.
    pub fn ranges(locale: AvailableLocale, family: Family) -> Record {
        Record::load("ranges", numbers(locale, family).1)
    }

    /// What is the same in every calendar: the names of fields and of periods of the day, and the form of an offset.
    pub fn words(locale: AvailableLocale) -> Record {
        Record::load("words", row(locale).split(' ').next().unwrap_or_default())
    }

    fn load(kind: &str, number: &str) -> Record {
        let Some(text) = CLDR.get(&[kind, number]) else { return Record::default() };
        let mut pieces = text.split('|');
        let mut record = Record::load(kind, pieces.next().unwrap_or_default());
        for piece in pieces {
            match piece.split_once('=') {
                Some((key, value)) => record.0.insert(key, value),
                None => record.0.remove(piece),
            };
        }
        record
    }

    pub fn get(&self, key: &str) -> Option<&'static str> {
        self.0.get(key).copied()
    }

    /// In the order of the keys.
    pub fn entries(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.0.iter().map(|(key, value)| (*key, *value))
    }
}

/// A locale that has no row is the same as the one without its last subtag.
fn row(locale: AvailableLocale) -> &'static str {
    let mut names = std::iter::successors(Some(locale.name()), |name| Some(name.rsplit_once('-')?.0));
    names.find_map(|name| CLDR.get(&["locale", name])).unwrap_or_default()
}

fn numbers(locale: AvailableLocale, family: Family) -> (&'static str, &'static str) {
    let pairs = row(locale).split(' ').skip(1).take(family as usize + 1);
    pairs.filter_map(|pair| pair.split_once(',')).last().unwrap_or_default()
}
