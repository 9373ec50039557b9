//! The boundaries of graphemes, words and sentences (UAX 29).
//!
//! They are found a batch at a time, starting from a boundary that is known, so no state of ICU4X's outlives a call.

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};
use icu_segmenter::options::{SentenceBreakOptions, WordBreakOptions};
use icu_segmenter::{GraphemeClusterSegmenter, SentenceSegmenter, WordSegmenter};

use super::Named;
use super::locale::AvailableLocale;
use crate::text::Chars;

#[derive(Clone, Copy, PartialEq)]
pub enum Granularity {
    Grapheme,
    Word,
    Sentence,
}

impl Named for Granularity {
    const NAMES: &[(Self, &str)] = &[(Self::Grapheme, "grapheme"), (Self::Word, "word"), (Self::Sentence, "sentence")];
}

const BATCH_LENGTH: usize = 32;

/// How much text is searched for words at first. In a script that has no spaces, ICU4X takes time for each word in
/// proportion to all that it is shown.
const WORD_WINDOW: usize = 256;

/// A word's end is in doubt if it is this near the end of a window, which may have cut a word of the dictionary...
const DOUBTFUL_UNITS: usize = 64;

/// ...or if it is among this many last ones, since a rule looks past one segment into the next, which may be cut too.
const DOUBTFUL_SEGMENTS: usize = 3;

/// Some consecutive segments.
#[derive(Clone, Copy, Default)]
pub struct Batch {
    start: u32,
    count: usize,
    ends: [u32; BATCH_LENGTH],
}

impl Batch {
    /// `boundaries` are counted from `start`, and the first is `start` itself.
    fn new(start: usize, boundaries: impl Iterator<Item = usize>) -> Batch {
        let mut batch = Batch { start: start as u32, ..Batch::default() };
        for (end, boundary) in batch.ends.iter_mut().zip(boundaries.filter(|&boundary| boundary > 0)) {
            *end = (start + boundary) as u32;
            batch.count += 1;
        }
        batch
    }

    pub fn end(&self) -> usize {
        *self.ends[..self.count].last().unwrap_or(&self.start) as usize
    }

    /// The segment that has the code unit at `index`, if it is in the batch.
    pub fn containing(&self, index: usize) -> Option<std::ops::Range<usize>> {
        let ends = &self.ends[..self.count];
        let (before, rest) = ends.split_at(ends.partition_point(|&end| end as usize <= index));
        let range = *before.last().unwrap_or(&self.start) as usize..*rest.first()? as usize;
        range.contains(&index).then_some(range)
    }
}

pub enum Segmenter {
    Grapheme,
    Word(Box<WordSegmenter>),
    Sentence(Box<SentenceSegmenter>),
}

impl Segmenter {
    pub fn new(locale: AvailableLocale, granularity: Granularity) -> Option<Segmenter> {
        Some(match granularity {
            Granularity::Grapheme => Segmenter::Grapheme,
            Granularity::Word => {
                // UAX 29 and CLDR keep `a:b` whole in every language, and ICU4X does so only in Swedish and Finnish.
                let id = icu_locale::langid!("sv");
                let mut options = WordBreakOptions::default();
                options.content_locale = Some(&id);
                Segmenter::Word(Box::new(WordSegmenter::try_new_dictionary(options).ok()?))
            }
            Granularity::Sentence => {
                let id = locale.id();
                let mut options = SentenceBreakOptions::default();
                options.content_locale = Some(&id);
                Segmenter::Sentence(Box::new(SentenceSegmenter::try_new(options).ok()?))
            }
        })
    }

    /// The segments from the boundary at `start`, of which there is at least one unless the text ends there.
    pub fn batch(&self, text: Chars, start: usize) -> Batch {
        match (self, text.skip(start)) {
            (Self::Grapheme, Chars::Latin1(rest)) => {
                Batch::new(start, GraphemeClusterSegmenter::new().segment_latin1(rest))
            }
            (Self::Grapheme, Chars::Utf16(rest)) => {
                Batch::new(start, GraphemeClusterSegmenter::new().segment_utf16(rest))
            }
            (Self::Word(words), Chars::Latin1(rest)) => Batch::new(start, words.as_borrowed().segment_latin1(rest)),
            (Self::Word(words), Chars::Utf16(rest)) => words_in_window(words, start, rest),
            (Self::Sentence(rules), Chars::Latin1(rest)) => Batch::new(start, rules.as_borrowed().segment_latin1(rest)),
            (Self::Sentence(rules), Chars::Utf16(rest)) => Batch::new(start, rules.as_borrowed().segment_utf16(rest)),
        }
    }
}

/// Finds words in a window on the text, which grows only until it has one whose end is certain.
fn words_in_window(words: &WordSegmenter, start: usize, rest: &[u16]) -> Batch {
    let mut size = WORD_WINDOW;
    while let Some(window) = rest.get(..size) {
        let mut batch = Batch::new(start, words.as_borrowed().segment_utf16(window));
        let candidates = &batch.ends[..batch.count.saturating_sub(DOUBTFUL_SEGMENTS)];
        batch.count = candidates.partition_point(|&end| end as usize + DOUBTFUL_UNITS <= start + size);
        if batch.count > 0 {
            return batch;
        }
        size *= 2;
    }
    Batch::new(start, words.as_borrowed().segment_utf16(rest))
}

/// Whether a segment is a word or a number, and not space, punctuation or a symbol. ICU4X's own answer is wrong for
/// some, such as the last word of a run of Chinese.
pub fn is_word_like(segment: Chars) -> bool {
    let categories = CodePointMapData::<GeneralCategory>::new();
    let mut connectors = 0;
    for code_point in segment.code_points() {
        match categories.get32(code_point) {
            GeneralCategory::DecimalNumber | GeneralCategory::LetterNumber => return true,
            GeneralCategory::OtherSymbol if char::from_u32(code_point).is_some_and(char::is_alphabetic) => return true,
            GeneralCategory::ConnectorPunctuation => connectors += 1,
            category if GeneralCategoryGroup::Letter.contains(category) => return true,
            _ => {}
        }
    }
    connectors > 1
}
