//! Reading the text being searched: characters in either direction, runs, assertions and backreferences.
//!
//! Positions are offsets in code units, from 0 to the length. In the Unicode modes none falls inside a surrogate pair.

use std::ops::Range;

use super::case::{Folding, KELVIN_SIGN, LONG_S};
use super::guard::{Guard, symbol_at};
use super::program::{Class, Run};
use super::tree::{Assertion, Direction};
use crate::text::{Chars, CodeUnit, combine_surrogates, is_lead_surrogate, is_line_terminator, is_trail_surrogate};

#[derive(Clone, Copy)]
pub(super) struct Subject<'a, C>(pub &'a [C]);

impl<C: CodeUnit> Subject<'_, C> {
    #[inline(always)]
    pub fn unit(self, position: usize) -> Option<u16> {
        self.0.get(position).map(|&unit| unit.into())
    }

    #[inline(always)]
    fn unit_before(self, position: usize) -> Option<u16> {
        self.unit(position.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn satisfies(self, guard: &Guard, position: usize) -> bool {
        guard.admits(symbol_at(self.0, position))
    }

    /// The code point whose two halves lie on either side of `position`.
    #[inline(always)]
    pub fn pair_around(self, position: usize) -> Option<u32> {
        let trail = self.unit(position).filter(|&unit| C::WIDE && is_trail_surrogate(unit))?;
        let lead = self.unit_before(position).filter(|&unit| is_lead_surrogate(unit))?;
        Some(combine_surrogates(lead, trail))
    }

    /// The character on one side of `position`, and the position beyond it.
    #[inline(always)]
    fn read(self, position: usize, direction: Direction, reads_pairs: bool) -> Option<(u32, usize)> {
        let (unit, step) = match direction {
            Direction::Forward => (self.unit(position)?, 1),
            Direction::Backward => (self.unit_before(position)?, -1),
        };
        let beyond = position.wrapping_add_signed(step);
        if C::WIDE
            && reads_pairs
            && let Some(code_point) = self.pair_around(beyond)
        {
            return Some((code_point, beyond.wrapping_add_signed(step)));
        }
        Some((unit.into(), beyond))
    }

    /// The position beyond the neighbouring character, if that is in `class`.
    #[inline(always)]
    pub fn step(self, class: &Class, position: usize, direction: Direction) -> Option<usize> {
        let (character, beyond) = self.read(position, direction, class.reads_pairs)?;
        class.contains(character).then_some(beyond)
    }

    #[inline(always)]
    pub fn literal(self, literal: &[u16], position: usize) -> Option<usize> {
        let end = position + literal.len();
        let units = self.0.get(position..end)?;
        units.iter().zip(literal).all(|(&unit, &expected)| expected == Into::<u16>::into(unit)).then_some(end)
    }

    /// Takes up to `limit` characters of a run, and gives the position reached and the number taken.
    #[inline(always)]
    pub fn take(self, run: &Run, class: &Class, position: usize, limit: u32) -> (usize, usize) {
        let rest = self.0.get(position..).unwrap_or_default();
        let window = &rest[..rest.len().min(limit as usize)];
        let stop = match C::chars(window) {
            Chars::Latin1(bytes) => run.stop.find(bytes),
            Chars::Utf16(units) if !class.reads_pairs => units.iter().position(|&unit| !class.contains(unit.into())),
            Chars::Utf16(_) => {
                let (mut end, mut count) = (position, 0);
                while count < limit as usize
                    && let Some(next) = self.step(class, end, Direction::Forward)
                {
                    (end, count) = (next, count + 1);
                }
                return (end, count);
            }
        };
        let count = stop.unwrap_or(window.len());
        (position + count, count)
    }

    /// The least and the greatest position at which a run from `position` can end.
    #[inline(always)]
    pub fn span(self, run: &Run, class: &Class, position: usize) -> Option<(usize, usize)> {
        let (end, count) = self.take(run, class, position, run.max);
        let has_pairs = C::WIDE && end - position != count;
        let floor = if has_pairs { self.take(run, class, position, run.min).0 } else { position + run.min as usize };
        (count >= run.min as usize).then_some((floor, end))
    }

    /// The last of `ends` at which what follows a run can begin.
    #[inline(always)]
    pub fn last_viable(self, run: &Run, class: &Class, ends: Range<usize>) -> Option<usize> {
        ends.rev()
            .find(|&end| self.satisfies(&run.follow, end) && !(class.reads_pairs && self.pair_around(end).is_some()))
    }

    /// Extends a run from `position`, by at most `allowance` characters, until what follows it can begin. Fails with
    /// the position at which it gave up.
    #[inline(always)]
    pub fn first_viable(
        self,
        run: &Run,
        class: &Class,
        mut position: usize,
        allowance: &mut u32,
    ) -> Result<usize, usize> {
        if let Chars::Latin1(rest) = C::chars(self.0).skip(position) {
            let window = &rest[..rest.len().min(*allowance as usize)];
            let skipped = run.pause.find(window).unwrap_or(window.len());
            position += skipped;
            *allowance -= skipped as u32;
        }
        while !self.satisfies(&run.follow, position) {
            *allowance = allowance.checked_sub(1).ok_or(position)?;
            position = self.step(class, position, Direction::Forward).ok_or(position)?;
        }
        Ok(position)
    }

    #[inline(always)]
    pub fn holds(self, assertion: Assertion, position: usize) -> bool {
        let is_boundary =
            |folding| is_word(self.unit_before(position), folding) != is_word(self.unit(position), folding);
        match assertion {
            Assertion::Start => position == 0,
            Assertion::End => position == self.0.len(),
            Assertion::LineStart => self.unit_before(position).is_none_or(is_line_terminator),
            Assertion::LineEnd => self.unit(position).is_none_or(is_line_terminator),
            Assertion::WordBoundary(folding) => is_boundary(folding),
            Assertion::NotWordBoundary(folding) => !is_boundary(folding),
        }
    }

    /// Matches the text of `capture` again on one side of `position`, and gives the position beyond it.
    pub fn repeat(
        self,
        capture: Range<usize>,
        position: usize,
        direction: Direction,
        folding: Folding,
    ) -> Option<usize> {
        let (start, beyond) = match direction {
            Direction::Forward => (position, position + capture.len()),
            Direction::Backward => position.checked_sub(capture.len()).map(|start| (start, start))?,
        };
        let (copy, original) = (self.0.get(start..start + capture.len())?, self.0.get(capture)?);
        let fold = |character| folding.canonicalize(character);
        let is_equal = copy == original || {
            let (copy, original) = (C::chars(copy), C::chars(original));
            match folding {
                Folding::Exact => false,
                Folding::Legacy => copy.iter().zip(original.iter()).all(|(a, b)| fold(a.into()) == fold(b.into())),
                Folding::Unicode => copy.code_points().map(fold).eq(original.code_points().map(fold)),
            }
        };
        is_equal.then_some(beyond)
    }
}

#[inline(always)]
pub(super) fn is_word(unit: Option<u16>, folding: Folding) -> bool {
    const ASCII_WORD: u128 = 0x3FF << b'0' | 0x3FF_FFFF << b'A' | 1 << b'_' | 0x3FF_FFFF << b'a';
    match unit.map(u32::from) {
        Some(unit @ ..0x80) => ASCII_WORD >> unit & 1 != 0,
        Some(LONG_S | KELVIN_SIGN) => folding == Folding::Unicode,
        _ => false,
    }
}
