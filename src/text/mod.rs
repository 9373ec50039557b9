//! Text as ECMAScript sees it, and the conversions between text and numbers or dates.
//!
//! A string is a sequence of UTF-16 code units that need not be well formed. It is stored either as Latin-1 or as
//! UTF-16, and the two forms of the same text are equal. Nothing here knows of values or the heap.

pub mod case;
pub mod date;
#[cfg(feature = "intl")]
pub mod intl;
pub mod number;
mod search;
mod short;

use std::cmp::Ordering;
use std::ops::{BitAnd, Range};

pub use self::short::{MAX_SHORT, copy_bytes, copy_short, equal_bytes};

/// The element of a stored string: `u8` for Latin-1, `u16` for UTF-16.
pub trait CodeUnit: Copy + Eq + Ord + BitAnd<Output = Self> + Into<u16> + Into<u32> + 'static {
    const WIDE: bool;

    fn chars(units: &[Self]) -> Chars<'_>;
    /// As many of the low bits of `unit` as fit.
    fn truncated(unit: u16) -> Self;
}

impl CodeUnit for u8 {
    const WIDE: bool = false;

    #[inline]
    fn chars(units: &[Self]) -> Chars<'_> {
        Chars::Latin1(units)
    }

    #[inline]
    fn truncated(unit: u16) -> u8 {
        unit as u8
    }
}

impl CodeUnit for u16 {
    const WIDE: bool = true;

    #[inline]
    fn chars(units: &[Self]) -> Chars<'_> {
        Chars::Utf16(units)
    }

    #[inline]
    fn truncated(unit: u16) -> u16 {
        unit
    }
}

/// A borrowed string of either width. Comparison is by code unit.
#[derive(Clone, Copy, Debug)]
pub enum Chars<'a> {
    Latin1(&'a [u8]),
    Utf16(&'a [u16]),
}

impl<'a> Chars<'a> {
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::Latin1(units) => units.len(),
            Self::Utf16(units) => units.len(),
        }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The code unit at `index`, which must be in bounds.
    #[inline]
    pub fn at(self, index: usize) -> u16 {
        match self {
            Self::Latin1(units) => units[index].into(),
            Self::Utf16(units) => units[index],
        }
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<u16> {
        match self {
            Self::Latin1(units) => units.get(index).map(|&unit| unit.into()),
            Self::Utf16(units) => units.get(index).copied(),
        }
    }

    /// The part in `range`, which must be in bounds.
    #[inline]
    pub fn slice(self, range: Range<usize>) -> Self {
        match self {
            Self::Latin1(units) => Self::Latin1(&units[range]),
            Self::Utf16(units) => Self::Utf16(&units[range]),
        }
    }

    /// What is left after the first `count` code units, if anything.
    #[inline]
    pub fn skip(self, count: usize) -> Self {
        self.slice(count.min(self.len())..self.len())
    }

    #[inline]
    pub fn iter(self) -> impl DoubleEndedIterator<Item = u16> + ExactSizeIterator + Clone + 'a {
        (0..self.len()).map(move |index| self.at(index))
    }

    /// The code point at `index`, which must be in bounds, and its length in code units. A lone surrogate stands for
    /// itself.
    #[inline]
    pub fn code_point_at(self, index: usize) -> (u32, usize) {
        let first = self.at(index);
        if is_lead_surrogate(first)
            && let Some(second) = self.get(index + 1)
            && is_trail_surrogate(second)
        {
            return (combine_surrogates(first, second), 2);
        }
        (first.into(), 1)
    }

    pub fn code_points(self) -> impl Iterator<Item = u32> + Clone + 'a {
        let mut index = 0;
        std::iter::from_fn(move || {
            let (code_point, length) = (index < self.len()).then(|| self.code_point_at(index))?;
            index += length;
            Some(code_point)
        })
    }

    pub fn to_utf16(self) -> Vec<u16> {
        match self {
            Self::Latin1(units) => units.iter().map(|&unit| unit.into()).collect(),
            Self::Utf16(units) => units.to_vec(),
        }
    }

    /// The text as UTF-8, with U+FFFD for each lone surrogate.
    pub fn to_string_lossy(self) -> String {
        match self {
            Self::Latin1(units) => {
                let mut text = String::with_capacity(units.len());
                for block in units.chunks(128) {
                    match str::from_utf8(block) {
                        Ok(ascii) if ascii.is_ascii() => text.push_str(ascii),
                        _ => text.extend(block.iter().map(|&unit| char::from(unit))),
                    }
                }
                text
            }
            Self::Utf16(mut units) => {
                let mut text = String::with_capacity(units.len());
                while !units.is_empty() {
                    let (ascii, rest) = units.split_at(units.iter().take_while(|&&unit| unit < 0x80).count());
                    let (other, rest) = rest.split_at(rest.iter().take_while(|&&unit| unit >= 0x80).count());
                    // SAFETY: ASCII is UTF-8.
                    unsafe { text.as_mut_vec() }.extend(ascii.iter().map(|&unit| unit as u8));
                    let decoded = char::decode_utf16(other.iter().copied());
                    decoded.for_each(|character| text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER)));
                    units = rest;
                }
                text
            }
        }
    }

    pub fn eq_str(self, other: &str) -> bool {
        self.iter().eq(other.encode_utf16())
    }

    pub fn starts_with(self, prefix: Chars) -> bool {
        prefix.len() <= self.len() && self.slice(0..prefix.len()) == prefix
    }

    pub fn ends_with(self, suffix: Chars) -> bool {
        self.len().checked_sub(suffix.len()).is_some_and(|start| self.skip(start) == suffix)
    }

    /// Drops white space and line terminators from both ends.
    pub fn trim(self) -> Self {
        self.trim_start().trim_end()
    }

    pub fn trim_start(self) -> Self {
        self.skip(self.iter().take_while(|&unit| is_space(unit)).count())
    }

    pub fn trim_end(self) -> Self {
        self.slice(0..self.len() - self.iter().rev().take_while(|&unit| is_space(unit)).count())
    }
}

impl PartialEq for Chars<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Latin1(a), Self::Latin1(b)) => equal_bytes(a, b),
            (Self::Utf16(a), Self::Utf16(b)) => a == b,
            (Self::Latin1(a), Self::Utf16(b)) | (Self::Utf16(b), Self::Latin1(a)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(&a, &b)| u16::from(a) == b)
            }
        }
    }
}

impl Eq for Chars<'_> {}

impl Ord for Chars<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        match (*self, *other) {
            (Self::Latin1(a), Self::Latin1(b)) => a.cmp(b),
            (Self::Utf16(a), Self::Utf16(b)) => a.cmp(b),
            (a, b) => a.iter().cmp(b.iter()),
        }
    }
}

impl PartialOrd for Chars<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The `WhiteSpace` production, which leaves out line terminators.
#[inline]
pub fn is_whitespace(unit: u16) -> bool {
    matches!(unit, 0x09 | 0x0B | 0x0C | 0x20 | 0xA0 | 0x1680 | 0x2000..=0x200A | 0x202F | 0x205F | 0x3000 | 0xFEFF)
}

#[inline]
pub fn is_line_terminator(unit: u16) -> bool {
    matches!(unit, 0x0A | 0x0D | 0x2028 | 0x2029)
}

/// White space or a line terminator: what `trim` removes.
#[inline]
pub fn is_space(unit: u16) -> bool {
    is_whitespace(unit) || is_line_terminator(unit)
}

#[inline]
pub fn is_lead_surrogate(unit: u16) -> bool {
    unit & 0xFC00 == 0xD800
}

#[inline]
pub fn is_trail_surrogate(unit: u16) -> bool {
    unit & 0xFC00 == 0xDC00
}

#[inline]
pub fn combine_surrogates(lead: u16, trail: u16) -> u32 {
    0x10000 + (u32::from(lead & 0x3FF) << 10 | u32::from(trail & 0x3FF))
}

/// How many of `units` come before the first lone surrogate.
pub fn well_formed_prefix(units: &[u16]) -> usize {
    let is_surrogate = |unit: &u16| unit & 0xF800 == 0xD800;
    // A block is tested with no early exit, which lets the compiler use vector instructions.
    let lacks_any = |block: &&[u16; 16]| !block.iter().fold(false, |any, unit| any | is_surrogate(unit));
    let mut length = 0;
    loop {
        length += 16 * units[length..].as_chunks().0.iter().take_while(lacks_any).count();
        length += units[length..].iter().take_while(|unit| !is_surrogate(unit)).count();
        match units[length..] {
            [lead, trail, ..] if is_lead_surrogate(lead) && is_trail_surrogate(trail) => length += 2,
            _ => return length,
        }
    }
}

/// Appends the one or two code units of a code point, which may be a lone surrogate.
#[inline]
pub fn push_code_point(units: &mut Vec<u16>, code_point: u32) {
    match code_point.checked_sub(0x10000) {
        None => units.push(code_point as u16),
        Some(offset) => units.extend([0xD800 | (offset >> 10) as u16, 0xDC00 | (offset & 0x3FF) as u16]),
    }
}

/// The value of a code unit as a digit in `radix`, which is at most 36.
#[inline]
pub fn digit_value(unit: u16, radix: u32) -> Option<u32> {
    char::from(u8::try_from(unit).ok()?).to_digit(radix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn width_does_not_affect_comparison() {
        assert_eq!(Chars::Latin1(b"a\xE9"), Chars::Utf16(&[0x61, 0xE9]));
        assert!(Chars::Latin1(b"\xFF") < Chars::Utf16(&[0x100]));
        assert!(Chars::Latin1(b" \xA0a\xE9\n").trim().eq_str("aé"));
    }

    #[test]
    fn lone_surrogates_are_code_points() {
        let text = Chars::Utf16(&[0xD83D, 0xDE00, 0xDE00, 0xD83D]);
        assert_eq!(text.code_points().collect::<Vec<_>>(), [0x1F600, 0xDE00, 0xD83D]);
    }
}
