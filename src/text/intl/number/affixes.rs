//! What stands before and after a number: signs, symbols and names.

use icu_pattern::{DoublePlaceholderKey, DoublePlaceholderPattern, PatternItem, SinglePlaceholderPattern};
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};

use super::symbols::Symbols;
use super::text::{Kind, Mark, Text, category};

#[derive(Clone, Default, PartialEq)]
pub struct Affixes {
    pub prefix: Text,
    pub suffix: Text,
    /// Some patterns have no place for the number, such as Arabic's for two metres. Their text is all in `prefix`.
    pub has_number: bool,
}

impl Affixes {
    /// A pattern whose placeholder is the number, and whose text is of this kind.
    pub fn from_single(pattern: &SinglePlaceholderPattern, kind: Kind) -> Affixes {
        let mut affixes = Affixes::default();
        for item in pattern.iter() {
            match item {
                PatternItem::Literal(text) => affixes.end().push_str(kind, text),
                PatternItem::Placeholder(_) => affixes.has_number = true,
            }
        }
        affixes
    }

    /// A pattern whose placeholders are the number and a currency.
    pub fn from_double(pattern: &DoublePlaceholderPattern, kind: Kind, currency: &str) -> Affixes {
        let mut affixes = Affixes::default();
        for item in pattern.iter() {
            match item {
                PatternItem::Literal(text) => affixes.end().push_str(kind, text),
                PatternItem::Placeholder(DoublePlaceholderKey::Place0) => affixes.has_number = true,
                PatternItem::Placeholder(_) => affixes.end().push_str(Kind::Currency, currency),
            }
        }
        affixes
    }

    /// One half of a pattern such as `¤#,##0;¤-#,##0`. Its `-` is kept, to mark the place of the sign.
    fn from_subpattern(pattern: &str, symbols: &Symbols, currency: &str) -> Affixes {
        let mut affixes = Affixes::default();
        for character in pattern.chars() {
            match character {
                '#' | ',' | '0' => affixes.has_number = true,
                '¤' => affixes.end().push_str(Kind::Currency, currency),
                '%' => affixes.end().push_str(Kind::PercentSign, symbols.percent),
                '-' => affixes.end().push(Kind::MinusSign, character),
                _ => affixes.end().push(Kind::Literal, character),
            }
        }
        affixes
    }

    /// The affix that more of the pattern goes into.
    fn end(&mut self) -> &mut Text {
        if self.has_number { &mut self.suffix } else { &mut self.prefix }
    }

    /// Puts text of this kind around the affixes.
    pub fn surround(&mut self, kind: Kind, before: &str, after: &str) {
        self.prefix.prepend(&Text::of(kind, before));
        self.end().push_str(kind, after);
    }

    pub fn len(&self) -> usize {
        self.prefix.marks.len() + self.suffix.marks.len()
    }

    /// Puts the affixes around a number, with a space where a currency's symbol needs one.
    pub fn apply(&self, text: &mut Text) {
        if needs_space(self.prefix.marks.last(), text.marks.first()) {
            text.prepend(&Text::of(Kind::Literal, "\u{a0}"));
        }
        if needs_space(self.suffix.marks.first(), text.marks.last()) {
            text.push(Kind::Literal, '\u{a0}');
        }
        self.enclose(text);
    }

    /// Puts the affixes around a number as they are.
    pub fn enclose(&self, text: &mut Text) {
        if !self.has_number {
            text.marks.clear();
        }
        text.prepend(&self.prefix);
        text.append(&self.suffix);
    }
}

/// CLDR's currency spacing, which keeps the letters of `CHF` from touching a digit.
fn needs_space(affix: Option<&Mark>, number: Option<&Mark>) -> bool {
    let (Some(affix), Some(number)) = (affix, number) else { return false };
    affix.kind == Kind::Currency
        && !GeneralCategoryGroup::Symbol.union(GeneralCategoryGroup::Separator).contains(category(affix.character))
        && category(number.character) == GeneralCategory::DecimalNumber
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    None,
    Plus,
    Minus,
}

/// Whether a number is marked as standing for a range whose ends look the same.
#[derive(Clone, Copy, PartialEq)]
pub enum Exactness {
    Exact,
    Approximate,
}

/// The affixes of a number before its sign is known.
pub struct SignedPattern {
    positive: Affixes,
    negative: Option<Affixes>,
}

impl From<Affixes> for SignedPattern {
    fn from(positive: Affixes) -> SignedPattern {
        SignedPattern { positive, negative: None }
    }
}

impl SignedPattern {
    pub fn parse(pattern: &str, symbols: &Symbols, currency: &str) -> SignedPattern {
        let mut halves = pattern.split(';').map(|half| Affixes::from_subpattern(half, symbols, currency));
        SignedPattern { positive: halves.next().unwrap_or_default(), negative: halves.next() }
    }

    pub fn relabel(&mut self, from: Kind, to: Kind) {
        for affixes in std::iter::once(&mut self.positive).chain(&mut self.negative) {
            for mark in affixes.prefix.marks.iter_mut().chain(&mut affixes.suffix.marks) {
                if mark.kind == from {
                    mark.kind = to;
                }
            }
        }
    }

    /// Any sign goes where the negative pattern has its minus, or else in front (UTS 35, Explicit Plus Signs).
    pub fn with_sign(&self, sign: Sign, exactness: Exactness, symbols: &Symbols) -> Affixes {
        let mut signs = Text::default();
        if exactness == Exactness::Approximate {
            signs.push_str(Kind::ApproximatelySign, symbols.approximately);
        }
        match sign {
            Sign::None if exactness == Exactness::Exact => return self.positive.clone(),
            Sign::None => {}
            Sign::Plus => signs.push_str(Kind::PlusSign, symbols.plus),
            Sign::Minus => signs.push_str(Kind::MinusSign, symbols.minus),
        }
        if let Some(mut negative) = self.negative.clone() {
            let has_place = replace_minus(&mut negative.prefix, &signs) || replace_minus(&mut negative.suffix, &signs);
            if has_place || sign == Sign::Minus {
                return negative;
            }
        }
        let mut affixes = self.positive.clone();
        affixes.prefix.prepend(&signs);
        affixes
    }
}

fn replace_minus(affix: &mut Text, signs: &Text) -> bool {
    let Some(index) = affix.marks.iter().position(|mark| mark.kind == Kind::MinusSign) else { return false };
    affix.marks.splice(index..=index, signs.marks.iter().copied());
    true
}
