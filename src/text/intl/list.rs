//! The words and punctuation with which a locale joins the items of a list.

use std::fmt::{self, Write};

use icu_list::ListFormatter;
use icu_list::options::{ListFormatterOptions, ListLength};
use writeable::{Part, PartsWrite, Writeable};

use super::Named;
use super::locale::AvailableLocale;
use super::number::Width;
use crate::text::Chars;

#[derive(Clone, Copy, PartialEq)]
pub enum ListType {
    Conjunction,
    Disjunction,
    Unit,
}

impl Named for ListType {
    const NAMES: &[(Self, &str)] =
        &[(Self::Conjunction, "conjunction"), (Self::Disjunction, "disjunction"), (Self::Unit, "unit")];
}

/// A list of this length has every separator: those of the start, the middle and the end.
const SAMPLE_LENGTH: usize = 4;

/// How much of the last item is looked at. Spanish and Hebrew choose the word before it by how it begins.
const LAST_ITEM_PREFIX: usize = 64;

pub struct ListPatterns(ListFormatter);

impl ListPatterns {
    pub fn new(locale: AvailableLocale, list_type: ListType, width: Width) -> Option<ListPatterns> {
        let options = ListFormatterOptions::default().with_length(match width {
            Width::Long => ListLength::Wide,
            Width::Short => ListLength::Short,
            Width::Narrow => ListLength::Narrow,
        });
        let make = match list_type {
            ListType::Conjunction => ListFormatter::try_new_and,
            ListType::Disjunction => ListFormatter::try_new_or,
            ListType::Unit => ListFormatter::try_new_unit,
        };
        make(locale.to_icu().into(), options).ok().map(ListPatterns)
    }

    /// The text around `count` items. ICU4X formats only a sample, so the items need not be copied, nor be well formed.
    pub fn separators(&self, count: usize, last: Chars) -> Separators {
        let last = last.slice(0..last.len().min(LAST_ITEM_PREFIX)).to_string_lossy();
        let sample = std::iter::repeat_n(last.as_str(), count.min(SAMPLE_LENGTH));
        let mut separators = Separators { count, texts: vec![String::new()] };
        // Writing to strings cannot fail.
        _ = self.0.format(sample).write_to_parts(&mut separators);
        separators
    }
}

pub struct Separators {
    count: usize,
    /// The text before each item of the sample, and after the last.
    texts: Vec<String>,
}

impl Separators {
    /// The text before the item at `index`. With the count for an index, it is what follows the last item.
    pub fn before(&self, index: usize) -> &str {
        let left_out = self.count.saturating_sub(SAMPLE_LENGTH);
        let in_sample = if index < 2 { index } else { index.saturating_sub(left_out).max(2) };
        self.texts.get(in_sample).map_or("", String::as_str)
    }
}

impl Write for Separators {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.texts.last_mut().ok_or(fmt::Error)?.write_str(text)
    }
}

impl PartsWrite for Separators {
    type SubPartsWrite = Self;

    fn with_part(&mut self, part: Part, mut write: impl FnMut(&mut Self) -> fmt::Result) -> fmt::Result {
        if part != icu_list::parts::ELEMENT {
            return write(self);
        }
        self.texts.push(String::new());
        Ok(())
    }
}
