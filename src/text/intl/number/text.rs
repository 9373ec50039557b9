//! Formatted text, in which each character knows what part it belongs to.

use icu_properties::props::{BidiControl, GeneralCategory};
use icu_properties::{CodePointMapData, CodePointSetData};

use crate::text::intl::Named;

/// The `type` of a part.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Literal,
    Integer,
    Group,
    Decimal,
    Fraction,
    Nan,
    Infinity,
    MinusSign,
    PlusSign,
    ApproximatelySign,
    PercentSign,
    Currency,
    Unit,
    Compact,
    ExponentSeparator,
    ExponentMinusSign,
    ExponentInteger,
}

impl Named for Kind {
    const NAMES: &[(Self, &str)] = &[
        (Self::Literal, "literal"),
        (Self::Integer, "integer"),
        (Self::Group, "group"),
        (Self::Decimal, "decimal"),
        (Self::Fraction, "fraction"),
        (Self::Nan, "nan"),
        (Self::Infinity, "infinity"),
        (Self::MinusSign, "minusSign"),
        (Self::PlusSign, "plusSign"),
        (Self::ApproximatelySign, "approximatelySign"),
        (Self::PercentSign, "percentSign"),
        (Self::Currency, "currency"),
        (Self::Unit, "unit"),
        (Self::Compact, "compact"),
        (Self::ExponentSeparator, "exponentSeparator"),
        (Self::ExponentMinusSign, "exponentMinusSign"),
        (Self::ExponentInteger, "exponentInteger"),
    ];
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Mark {
    pub character: char,
    pub kind: Kind,
    /// Which of the text's numbers this belongs to, as an index into `Text::owners` plus one. Zero is for none.
    owner: u8,
}

#[derive(Clone, Default, PartialEq)]
pub struct Text {
    pub(super) marks: Vec<Mark>,
    owners: Vec<&'static str>,
}

pub struct Part {
    pub kind: Kind,
    pub value: String,
    /// In a text of several numbers, the one that this belongs to: the name of an end of a range, or of a unit.
    pub owner: Option<&'static str>,
}

impl Text {
    pub(super) fn with_capacity(capacity: usize) -> Text {
        Text { marks: Vec::with_capacity(capacity), owners: Vec::new() }
    }

    pub(super) fn of(kind: Kind, text: &str) -> Text {
        let mut made = Text::default();
        made.push_str(kind, text);
        made
    }

    #[inline]
    pub(super) fn push(&mut self, kind: Kind, character: char) {
        self.marks.push(Mark { character, kind, owner: 0 });
    }

    #[inline]
    pub(super) fn push_str(&mut self, kind: Kind, text: &str) {
        for character in text.chars() {
            self.push(kind, character);
        }
    }

    /// Appends a text, whose parts keep their owners.
    pub(super) fn append(&mut self, other: &Text) {
        let offset = self.owners.len() as u8;
        self.owners.extend(&other.owners);
        for &mark in &other.marks {
            self.marks.push(Mark { owner: if mark.owner == 0 { 0 } else { mark.owner + offset }, ..mark });
        }
    }

    /// Appends a text, and gives all its parts to `owner`.
    pub(super) fn append_owned(&mut self, other: &Text, owner: &'static str) {
        self.owners.push(owner);
        let owner = self.owners.len() as u8;
        self.marks.extend(other.marks.iter().map(|&mark| Mark { owner, ..mark }));
    }

    /// Inserts a text that has no owners.
    pub(super) fn prepend(&mut self, other: &Text) {
        if !other.marks.is_empty() {
            self.marks.splice(..0, other.marks.iter().copied());
        }
    }

    pub fn chars(&self) -> impl ExactSizeIterator<Item = char> {
        self.marks.iter().map(|mark| mark.character)
    }

    /// The spaces and marks of direction at the edges of a symbol or a name count as literal text, as they do in ICU.
    pub fn into_parts(mut self) -> Vec<Part> {
        let same_part = |a: &Mark, b: &Mark| a.kind == b.kind && a.owner == b.owner;
        for run in self.marks.chunk_by_mut(same_part).filter(|run| run[0].kind != Kind::Group) {
            make_padding_literal(run.iter_mut());
            make_padding_literal(run.iter_mut().rev());
        }
        let to_part = |run: &[Mark]| Part {
            kind: run[0].kind,
            value: run.iter().map(|mark| mark.character).collect(),
            owner: usize::from(run[0].owner).checked_sub(1).and_then(|index| self.owners.get(index).copied()),
        };
        self.marks.chunk_by(same_part).map(to_part).collect()
    }
}

fn make_padding_literal<'a>(marks: impl Iterator<Item = &'a mut Mark>) {
    let is_padding = |character| {
        category(character) == GeneralCategory::SpaceSeparator
            || CodePointSetData::new::<BidiControl>().contains(character)
    };
    for mark in marks.take_while(|mark| is_padding(mark.character)) {
        mark.kind = Kind::Literal;
    }
}

pub(super) fn category(character: char) -> GeneralCategory {
    CodePointMapData::<GeneralCategory>::new().get(character)
}
