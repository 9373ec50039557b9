//! Finding the next index at which an object may have a property, so that a loop over indices can pass over holes.
//!
//! Nothing is remembered between questions, so script may add and delete elements between one and the next.

use std::ops::Range;

use crate::runtime::prelude::*;
use crate::runtime::shape::ShapeFlags;

/// One question reads at most this many dense places. A caller that asks about two ranges, and advances by the shorter
/// answer, would otherwise read a long run of holes again at each step.
const MAX_SCANNED: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Ascending,
    Descending,
}

impl Direction {
    /// The indices below `length`.
    #[inline]
    pub fn indices(self, length: u64) -> impl Iterator<Item = u64> {
        (0..length).map(move |step| if self == Direction::Ascending { step } else { length - 1 - step })
    }

    /// Removes and gives the index of `range` that comes first in this direction.
    #[inline(always)]
    pub fn take(self, range: &mut Range<u64>) -> Option<u64> {
        match self {
            Direction::Ascending => range.next(),
            Direction::Descending => range.next_back(),
        }
    }

    /// `range` without the `count` indices that come first in this direction.
    #[inline(always)]
    pub fn skip(self, range: Range<u64>, count: u64) -> Range<u64> {
        match self {
            Direction::Ascending => range.start + count..range.end,
            Direction::Descending => range.start..range.end - count,
        }
    }

    /// How many indices of `range` come before `index` in this direction.
    fn distance(self, range: &Range<u64>, index: u64) -> u64 {
        match self {
            Direction::Ascending => index - range.start,
            Direction::Descending => range.end - 1 - index,
        }
    }
}

impl Object {
    /// How many of the indices that come first in `range` are known to be absent from the object and from all its
    /// prototypes. To look such an index up, or to delete it, does nothing that script could see. The answer may be too
    /// low, and is zero without specialisation.
    #[inline(never)]
    pub fn leading_holes(self, vm: &Vm, range: Range<u64>, direction: Direction) -> u64 {
        if range.is_empty() || !vm.specialises() {
            return 0;
        }
        // A greater index is stored as a name, and names are kept in no order.
        let first_name = u64::from(Key::MAX_INDEX) + 1;
        let indices = match direction {
            Direction::Ascending if range.start < first_name => range.start..range.end.min(first_name),
            Direction::Descending if range.end <= first_name => range,
            _ => return 0,
        };
        let mut holes = indices.end - indices.start;
        for holder in self.chain() {
            if holder.kind() != Kind::Array && holder.exotic().is_some() {
                return 0;
            }
            let dense = holder.elements().and_then(|elements| elements.first_possible(vm, &indices, direction));
            let sparse = holder.first_sparse_index(vm, indices.start as u32..indices.end as u32, direction);
            for index in [dense, sparse.map(u64::from)].into_iter().flatten() {
                holes = holes.min(direction.distance(&indices, index));
            }
            if holes == 0 {
                break;
            }
        }
        holes
    }

    /// The first index of `range` that is in the object's property table.
    pub(super) fn first_sparse_index(self, vm: &Vm, range: Range<u32>, direction: Direction) -> Option<u32> {
        let shape = self.shape();
        let table = shape.table.get().filter(|_| shape.flags().contains(ShapeFlags::SPARSE))?;
        table.first_index(vm, range, direction)
    }
}

impl Dense {
    /// The first index of `range` that has an element, or else the first that was not looked at.
    fn first_possible(self, vm: &Vm, range: &Range<u64>, direction: Direction) -> Option<u64> {
        let end = self.stored_len().min(range.end as usize);
        let values = self.values(vm).get(range.start as usize..end)?;
        let is_possible = |(step, value): (usize, &Value)| step == MAX_SCANNED || !value.is_hole();
        let offset = match direction {
            Direction::Ascending => values.iter().enumerate().position(is_possible)?,
            Direction::Descending => {
                let steps = values.iter().rev().enumerate().position(is_possible)?;
                values.len() - 1 - steps
            }
        };
        Some(range.start + offset as u64)
    }
}
