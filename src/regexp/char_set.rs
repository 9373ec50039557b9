//! Sets of code points, kept as inclusive ranges that are sorted and neither overlap nor touch.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

pub(super) const MAX_CODE_POINT: u32 = 0x10FFFF;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct CharSet {
    ranges: SmallVec<[(u32, u32); 2]>,
}

impl CharSet {
    /// The union of ranges given in any order.
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: SmallVec<[(u32, u32); 2]> = ranges.into_iter().collect();
        ranges.sort();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self { ranges }
    }

    pub fn single(code_point: u32) -> Self {
        Self::new([(code_point, code_point)])
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.ranges
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, u32)> {
        self.ranges.iter().copied()
    }

    pub fn as_single(&self) -> Option<u32> {
        match *self.ranges() {
            [(first, last)] if first == last => Some(first),
            _ => None,
        }
    }

    #[inline]
    pub fn contains(&self, code_point: u32) -> bool {
        self.overlaps(code_point, code_point)
    }

    #[inline]
    pub fn overlaps(&self, first: u32, last: u32) -> bool {
        let index = self.ranges.partition_point(|range| range.1 < first);
        self.ranges.get(index).is_some_and(|range| range.0 <= last)
    }

    /// Whether any member takes two code units.
    pub fn has_astral_members(&self) -> bool {
        self.ranges.last().is_some_and(|range| range.1 > 0xFFFF)
    }

    pub fn complement(&self) -> Self {
        let starts = [0].into_iter().chain(self.iter().map(|range| range.1 + 1));
        let ends = self.iter().map(|range| range.0).chain([MAX_CODE_POINT + 1]);
        Self {
            ranges: starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| (start, end - 1)).collect(),
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::new(self.iter().chain(other.iter()))
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.difference(&other.complement())
    }
}

impl FromIterator<RangeInclusive<u32>> for CharSet {
    fn from_iter<I: IntoIterator<Item = RangeInclusive<u32>>>(ranges: I) -> Self {
        Self::new(ranges.into_iter().map(RangeInclusive::into_inner))
    }
}
