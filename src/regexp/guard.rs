//! What a piece of a pattern demands of the next code unit.
//!
//! Guards may admit too much but never too little, so a branch whose guard refuses the next unit need not be tried or
//! remembered. They describe forward matching only.

use std::array;
use std::ops::{BitAnd, BitOr};

use super::char_set::CharSet;
use crate::text::CodeUnit;

/// What a guard tells apart: each Latin-1 unit, all wider units as one, and the end of the subject.
pub(super) const SYMBOL_COUNT: usize = 258;
const WIDE: usize = 256;
const END: usize = 257;

/// The symbol at `position`.
#[inline(always)]
pub(super) fn symbol_at<C: CodeUnit>(subject: &[C], position: usize) -> usize {
    subject.get(position).map_or(END, |&unit| symbol_of(unit.into()))
}

#[inline(always)]
pub(super) fn symbol_of(code_point: u32) -> usize {
    (code_point as usize).min(WIDE)
}

/// A set of symbols.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Guard([u64; 5]);

impl Guard {
    pub const NEVER: Self = Self([0; 5]);
    pub const ALWAYS: Self = Self([!0, !0, !0, !0, 0b11]);
    pub const AT_END: Self = Self([0, 0, 0, 0, 1 << (END % 64)]);

    pub fn of(set: &CharSet) -> Self {
        let mut words = [0; 5];
        for (first, last) in set.iter().map(|(first, last)| (symbol_of(first), symbol_of(last))) {
            for (index, word) in words.iter_mut().enumerate().take(last / 64 + 1).skip(first / 64) {
                let base = index * 64;
                *word |= (!0 << first.saturating_sub(base)) & (!0 >> (base + 63).saturating_sub(last));
            }
        }
        Self(words)
    }

    #[inline(always)]
    pub fn admits(&self, symbol: usize) -> bool {
        self.0[symbol / 64] >> (symbol % 64) & 1 != 0
    }

    /// The Latin-1 units that this guard refuses.
    pub fn refused_bytes(self) -> Self {
        Self(array::from_fn(|index| if index < WIDE / 64 { !self.0[index] } else { 0 }))
    }

    pub fn symbols(self) -> impl Iterator<Item = usize> {
        self.0.into_iter().enumerate().flat_map(|(index, mut word)| {
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
                word &= word - 1;
                Some(index * 64 + bit)
            })
        })
    }
}

impl BitOr for Guard {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(array::from_fn(|index| self.0[index] | other.0[index]))
    }
}

impl BitAnd for Guard {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(array::from_fn(|index| self.0[index] & other.0[index]))
    }
}

/// How a piece of a pattern can begin.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    /// The symbols at which it can match something.
    pub consumes: Guard,
    /// The symbols at which it can match the empty string.
    pub passes: Guard,
}

impl Opening {
    pub const NEVER: Self = Self::passing(Guard::NEVER);
    pub const EMPTY: Self = Self::passing(Guard::ALWAYS);

    pub const fn passing(passes: Guard) -> Self {
        Self { consumes: Guard::NEVER, passes }
    }

    /// The guard for this piece together with what follows it.
    pub fn before(self, follow: Guard) -> Guard {
        self.consumes | self.passes & follow
    }

    pub fn then(self, next: Self) -> Self {
        Self { consumes: self.before(next.consumes), passes: self.passes & next.passes }
    }

    pub fn or(self, other: Self) -> Self {
        Self { consumes: self.consumes | other.consumes, passes: self.passes | other.passes }
    }
}

/// Finds the first byte of a set in Latin-1 text, with vector instructions where the set is small enough.
#[derive(Clone, Copy)]
pub(super) enum ByteSearch {
    Nothing,
    One(u8),
    Two(u8, u8),
    Three(u8, u8, u8),
    Many(Guard),
}

impl ByteSearch {
    pub fn new(set: Guard) -> Self {
        let mut bytes = set.symbols().filter_map(|symbol| u8::try_from(symbol).ok());
        match array::from_fn::<_, 4, _>(|_| bytes.next()) {
            [None, ..] => Self::Nothing,
            [Some(a), None, ..] => Self::One(a),
            [Some(a), Some(b), None, _] => Self::Two(a, b),
            [Some(a), Some(b), Some(c), None] => Self::Three(a, b, c),
            _ => Self::Many(set),
        }
    }

    #[inline(always)]
    pub fn find(&self, text: &[u8]) -> Option<usize> {
        match *self {
            Self::Many(ref set) => text.iter().position(|&byte| set.admits(byte.into())),
            Self::Nothing => None,
            Self::One(a) => memchr::memchr(a, text),
            Self::Two(a, b) => memchr::memchr2(a, b, text),
            Self::Three(a, b, c) => memchr::memchr3(a, b, c, text),
        }
    }
}
