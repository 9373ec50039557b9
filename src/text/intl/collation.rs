//! The order in which a locale sorts text (UTS 10).

use std::borrow::Cow;
use std::cmp::Ordering;

use icu_collator::options::{AlternateHandling, CaseLevel, CollatorOptions, Strength};
use icu_collator::preferences::{CollationCaseFirst, CollationNumericOrdering, CollationType};
use icu_collator::provider::{Baked, CollationMetadataV1, CollationTailoringV1};
use icu_collator::{CollatorBorrowed, CollatorPreferences};
use icu_locale::extensions::unicode::Value;
use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};

use super::Named;
use super::locale::{AvailableLocale, COLLATIONS};
use crate::text::{Chars, is_trail_surrogate};

#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    Sort,
    Search,
}

impl Named for Usage {
    const NAMES: &[(Self, &str)] = &[(Self::Sort, "sort"), (Self::Search, "search")];
}

/// Which differences count, besides those between letters.
#[derive(Clone, Copy, PartialEq)]
pub enum Sensitivity {
    Base,
    Accent,
    Case,
    Variant,
}

impl Named for Sensitivity {
    const NAMES: &[(Self, &str)] =
        &[(Self::Base, "base"), (Self::Accent, "accent"), (Self::Case, "case"), (Self::Variant, "variant")];
}

impl Named for CollationCaseFirst {
    const NAMES: &[(Self, &str)] = &[(Self::Upper, "upper"), (Self::Lower, "lower"), (Self::False, "false")];
}

/// All that decides an order. `None` leaves the choice to the locale.
#[derive(Clone, Copy, PartialEq)]
pub struct Settings {
    pub locale: AvailableLocale,
    pub usage: Usage,
    pub collation: Option<&'static str>,
    pub numeric: bool,
    pub case_first: Option<CollationCaseFirst>,
    pub sensitivity: Sensitivity,
    pub ignore_punctuation: Option<bool>,
}

/// The collation with this name, if the locale has it.
pub fn supported_collation(locale: AvailableLocale, name: &str) -> Option<&'static str> {
    let known = COLLATIONS.into_iter().find(|&known| known == name)?;
    locale.load::<CollationMetadataV1>(&Baked, known).map(|_| known)
}

/// The languages whose letters are told apart in a search as they are in a sort. Any other searches as English does.
const OWN_SEARCH: [&str; 17] =
    ["az", "bs", "ca", "da", "de", "es", "fi", "fo", "gl", "hr", "is", "nb", "nn", "no", "sk", "sv", "tr"];

/// Whose rules of which name are followed.
struct Rules {
    locale: AvailableLocale,
    collation: Option<&'static str>,
}

impl Settings {
    /// ICU4X has no collations for searching, so the nearest for sorting stands in. In German that is the phone book's.
    fn rules(&self) -> Rules {
        let locale = self.locale;
        match self.usage {
            Usage::Sort => Rules { locale, collation: self.collation },
            Usage::Search if OWN_SEARCH.contains(&locale.id().language.as_str()) => {
                Rules { locale, collation: supported_collation(locale, "phonebk") }
            }
            Usage::Search => Rules { locale: AvailableLocale::FALLBACK, collation: None },
        }
    }
}

pub struct Collator {
    general: CollatorBorrowed<'static>,
    /// Whether `a` to `z` sort as in English, each by itself. They do not in Czech, where `ch` follows `h`.
    has_plain_alphabet: bool,
}

impl Collator {
    pub fn new(settings: &Settings) -> Option<Collator> {
        let Rules { locale, collation } = settings.rules();
        let mut preferences = CollatorPreferences::from(locale.to_icu());
        preferences.collation_type =
            collation.and_then(|name| CollationType::try_from(&Value::try_from_str(name).ok()?).ok());
        preferences.case_first = settings.case_first;
        preferences.numeric_ordering = settings.numeric.then_some(CollationNumericOrdering::True);
        let mut options = CollatorOptions::default();
        options.strength = Some(match settings.sensitivity {
            Sensitivity::Base | Sensitivity::Case => Strength::Primary,
            Sensitivity::Accent => Strength::Secondary,
            Sensitivity::Variant => Strength::Tertiary,
        });
        options.case_level = (settings.sensitivity == Sensitivity::Case).then_some(CaseLevel::On);
        options.alternate_handling = (settings.ignore_punctuation)
            .map(|ignores| if ignores { AlternateHandling::Shifted } else { AlternateHandling::NonIgnorable });
        let tailoring = locale.load::<CollationTailoringV1>(&Baked, collation.unwrap_or_default());
        let root = AvailableLocale::FALLBACK.load::<CollationTailoringV1>(&Baked, "");
        Some(Collator {
            general: CollatorBorrowed::try_new(preferences, options).ok()?,
            has_plain_alphabet: tailoring.map(std::ptr::from_ref) == root.map(std::ptr::from_ref),
        })
    }

    pub fn case_first(&self) -> CollationCaseFirst {
        self.general.resolved_options().case_first
    }

    pub fn ignores_punctuation(&self) -> bool {
        self.general.resolved_options().alternate_handling == AlternateHandling::Shifted
    }

    /// The order, if it is settled by two different ASCII letters, before which the strings differ at most in case.
    #[inline]
    pub fn compare_quickly(&self, left: Chars, right: Chars) -> Option<Ordering> {
        let (true, Chars::Latin1(left), Chars::Latin1(right)) = (self.has_plain_alphabet, left, right) else {
            return None;
        };
        let (left, right) = left.iter().zip(right).find(|(left, right)| !left.eq_ignore_ascii_case(right))?;
        let are_letters = left.is_ascii_alphabetic() && right.is_ascii_alphabetic();
        are_letters.then(|| left.to_ascii_lowercase().cmp(&right.to_ascii_lowercase()))
    }

    pub fn compare(&self, left: Chars, right: Chars) -> Ordering {
        let general = &self.general;
        match (left, right) {
            (Chars::Latin1(left), Chars::Latin1(right)) => general.compare_latin1(left, right),
            (Chars::Latin1(left), Chars::Utf16(right)) => general.compare_latin1_utf16(left, &stream_safe(right)),
            (Chars::Utf16(_), Chars::Latin1(_)) => self.compare(right, left).reverse(),
            (Chars::Utf16(left), Chars::Utf16(right)) => general.compare_utf16(&stream_safe(left), &stream_safe(right)),
        }
    }
}

/// Breaks up very long runs of combining marks, on which ICU4X can take quadratic time. As in the Stream-Safe Text
/// Format of UAX 15, that is done with a character that collation ignores.
fn stream_safe(text: &[u16]) -> Cow<'_, [u16]> {
    const RUN: usize = 64;
    const COMBINING_GRAPHEME_JOINER: u16 = 0x34F;
    let categories = CodePointMapData::<GeneralCategory>::new();
    let marks = GeneralCategoryGroup::Mark.union(GeneralCategoryGroup::Surrogate);
    let is_run = |units: &[u16]| units.iter().all(|&unit| marks.contains(categories.get32(unit.into())));
    if !text.chunks_exact(RUN).any(is_run) {
        return Cow::Borrowed(text);
    }
    let mut safe = Vec::with_capacity(text.len() + text.len() / RUN);
    for units in text.chunks(RUN) {
        let splits_pair = units.first().is_some_and(|&unit| is_trail_surrogate(unit));
        let (before, after) = units.split_at(splits_pair.into());
        safe.extend_from_slice(before);
        if units.len() == RUN && is_run(units) {
            safe.push(COMBINING_GRAPHEME_JOINER);
        }
        safe.extend_from_slice(after);
    }
    Cow::Owned(safe)
}
