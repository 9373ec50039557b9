//! Loops over a range of indices that cost what the object holds there, since they pass over each run of holes at once.

use std::ops::Range;

use super::elements::{Direction, read_if_present, write_or_delete};
use crate::runtime::prelude::*;

/// The elements that are present in a range of indices, each read when its turn comes.
pub struct PresentElements {
    object: Object,
    remaining: Range<u64>,
    direction: Direction,
}

impl PresentElements {
    #[inline(always)]
    pub fn new(object: Object, range: Range<u64>, direction: Direction) -> PresentElements {
        PresentElements { object, remaining: range, direction }
    }

    #[inline(always)]
    pub fn ascending(object: Object, range: Range<u64>) -> PresentElements {
        PresentElements::new(object, range, Direction::Ascending)
    }

    /// The next index for which HasProperty holds, and what Get gives for it.
    #[inline(always)]
    pub fn next(&mut self, vm: &mut Vm) -> JsResult<Option<(u64, Value)>> {
        while let Some(index) = self.direction.take(&mut self.remaining) {
            if let Some(element) = read_if_present(vm, self.object, index)? {
                return Ok(Some((index, element)));
            }
            self.remaining = skip_holes(vm, self.object, self.remaining.clone(), self.direction);
        }
        Ok(None)
    }
}

/// `range` without the holes that come first in it.
#[cold]
pub fn skip_holes(vm: &Vm, object: Object, range: Range<u64>, direction: Direction) -> Range<u64> {
    let holes = object.leading_holes(vm, range.clone(), direction);
    direction.skip(range, holes)
}

/// DeletePropertyOrThrow for each index of `range`.
pub fn delete_elements(vm: &mut Vm, object: Object, mut range: Range<u64>, direction: Direction) -> JsResult<()> {
    while let Some(index) = direction.take(&mut range) {
        vm.poll()?;
        object.delete_property_or_throw(vm, index)?;
        range = skip_holes(vm, object, range, direction);
    }
    Ok(())
}

/// Copies `count` elements and holes from `from` on to `to` on.
pub fn move_elements(
    vm: &mut Vm,
    object: Object,
    from: u64,
    to: u64,
    count: u64,
    direction: Direction,
) -> JsResult<()> {
    let mut offsets = 0..count;
    while let Some(offset) = direction.take(&mut offsets) {
        let value = read_if_present(vm, object, from + offset)?;
        write_or_delete(vm, object, to + offset, value)?;
        if value.is_none() {
            let source_holes = object.leading_holes(vm, from + offsets.start..from + offsets.end, direction);
            let target_holes = object.leading_holes(vm, to + offsets.start..to + offsets.end, direction);
            offsets = direction.skip(offsets, source_holes.min(target_holes));
        }
    }
    Ok(())
}
