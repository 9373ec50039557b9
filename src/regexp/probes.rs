//! A prefilter for text of either width and any case: three tests of units at fixed distances from a match's start.
//!
//! A test looks at the bits that all the units allowed there have in common. So it is one mask and one comparison,
//! whether it stands for a letter in both cases, a digit, or the same place in several alternatives.

use super::char_set::CharSet;
use super::tree::{Kind, Node};
use crate::text::CodeUnit;

/// How many of a match's first units are considered.
const REACH: usize = 32;
/// A test that lets more bits vary passes too much of ordinary text.
const MAX_FREE_BITS: u32 = 4;
/// How many positions are tested at once.
const BLOCK: usize = 16;

#[derive(Clone, Copy)]
struct Probe {
    offset: usize,
    mask: u16,
    bits: u16,
}

#[derive(Clone, Copy)]
pub(super) struct Probes {
    probes: [Probe; 3],
    /// How many of them differ.
    pub count: usize,
}

/// The units that can stand at one distance from the start.
#[derive(Clone, Copy, Default)]
struct Column {
    member: Option<u16>,
    /// The bits in which any other member differs from that one.
    free_bits: u16,
}

struct Columns {
    columns: [Column; REACH],
    /// The greatest unit that the text can have.
    highest: u32,
}

impl Columns {
    /// Adds what `node` matches from `offset` on. It gives the offset after that; or, as an error, the offset from which
    /// nothing is known.
    fn add(&mut self, node: &Node, offset: usize) -> Result<usize, usize> {
        match &node.kind {
            Kind::Assertion(_) | Kind::Look { .. } => Ok(offset),
            Kind::Set(set) => self.add_set(set, offset),
            Kind::Capture { body, .. } => self.add(body, offset),
            Kind::Sequence(terms) => terms.iter().try_fold(offset, |offset, term| self.add(term, offset)),
            Kind::Choice(options) => {
                let ends = options.iter().map(|option| self.add(option, offset));
                let known = |end: Result<usize, usize>| end.unwrap_or_else(|known| known);
                ends.reduce(|a, b| if a == b { a } else { Err(known(a).min(known(b))) }).unwrap_or(Err(offset))
            }
            Kind::Repeat { quantifier, body, .. } if body.min_length > 0 => {
                let end = (0..quantifier.min).try_fold(offset, |offset, _| self.add(body, offset))?;
                if quantifier.min == quantifier.max { Ok(end) } else { Err(end) }
            }
            Kind::Repeat { .. } | Kind::Backreference { .. } => Err(offset),
        }
    }

    fn add_set(&mut self, set: &CharSet, offset: usize) -> Result<usize, usize> {
        let may_take_pair = self.highest > 0xFF && set.has_astral_members();
        let column = self.columns.get_mut(offset).filter(|_| !may_take_pair).ok_or(offset)?;
        for (first, last) in set.iter().take_while(|range| range.0 <= self.highest) {
            let spread = (first ^ last.min(self.highest)) as u16;
            let member = *column.member.get_or_insert(first as u16);
            column.free_bits |= u16::MAX.unbounded_shr(spread.leading_zeros()) | (member ^ first as u16);
        }
        Ok(offset + 1)
    }
}

impl Probes {
    /// The most telling tests for text whose units are at most `highest`, if there are any.
    pub fn new(tree: &Node, highest: u16) -> Option<Probes> {
        let mut columns = Columns { columns: [Column::default(); REACH], highest: highest.into() };
        let known = columns.add(tree, 0).unwrap_or_else(|known| known);
        let mut candidates = Vec::new();
        for (offset, column) in columns.columns[..known].iter().enumerate() {
            if let Some(member) = column.member.filter(|_| column.free_bits.count_ones() <= MAX_FREE_BITS) {
                candidates.push(Probe { offset, mask: !column.free_bits, bits: member & !column.free_bits });
            }
        }
        // Among equally narrow tests, those at the two ends say most, since neighbouring letters go together.
        candidates.sort_by_key(|probe| (probe.mask.count_zeros(), probe.offset.min(known - 1 - probe.offset)));
        let first = *candidates.first()?;
        let probes = [0, 1, 2].map(|index| candidates.get(index).copied().unwrap_or(first));
        Some(Probes { probes, count: candidates.len().min(3) })
    }

    /// The first position from `from` on that passes every test.
    #[inline]
    pub fn find<C: CodeUnit>(&self, subject: &[C], from: usize) -> Option<usize> {
        let tests = self.probes.map(|probe| (C::truncated(probe.mask), C::truncated(probe.bits)));
        let passes = |index: usize, unit: C| unit & tests[index].0 == tests[index].1;
        let [a, b, c] = self.probes.map(|probe| subject.get(from + probe.offset..).unwrap_or_default());
        let mut start = from;
        for ((a, b), c) in a.as_chunks::<BLOCK>().0.iter().zip(b.as_chunks::<BLOCK>().0).zip(c.as_chunks::<BLOCK>().0) {
            let hit = |index: usize| passes(0, a[index]) & passes(1, b[index]) & passes(2, c[index]);
            // The block is first tested with no early exit, which lets the compiler use vector instructions.
            if (0..BLOCK).fold(false, |any, index| any | hit(index)) {
                break;
            }
            start += BLOCK;
        }
        let [a, b, c] = [a, b, c].map(|units| &units[start - from..]);
        let mut rest = a.iter().zip(b).zip(c);
        Some(start + rest.position(|((&a, &b), &c)| passes(0, a) && passes(1, b) && passes(2, c))?)
    }
}
