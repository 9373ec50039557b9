//! The array indices of a property table in ascending order. A table gets this when it is first searched by range.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::ops::Range;

use super::object::Direction;
use super::prelude::*;
use super::property_table::PropertyTable;

/// About what a `BTreeSet<u32>` takes for each member.
const BYTES_PER_INDEX: usize = 10;

/// It catches up with its table at each search, so adding and deleting a property need not know of it.
#[derive(Default)]
pub struct IndexOrder {
    /// The indices among the entries that have been read. One that was deleted stays until a search meets it.
    indices: RefCell<BTreeSet<u32>>,
    entries_read: Cell<u32>,
}

impl Trace for IndexOrder {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.add_external(BYTES_PER_INDEX * self.indices.borrow().len());
    }
}

impl IndexOrder {
    /// The index of `table` that comes first in `range`, which must not be empty.
    pub fn first(&self, vm: &Vm, table: PropertyTable, range: Range<u32>, direction: Direction) -> Option<u32> {
        let mut indices = self.indices.borrow_mut();
        let unread = self.entries_read.replace(table.len())..table.len();
        vm.heap.note_allocated(BYTES_PER_INDEX * unread.len());
        indices.extend(unread.filter_map(|entry| table.key(entry)?.as_index()));
        loop {
            let mut candidates = indices.range(range.clone());
            let index = *match direction {
                Direction::Ascending => candidates.next(),
                Direction::Descending => candidates.next_back(),
            }?;
            if table.has_index(index) {
                return Some(index);
            }
            indices.remove(&index);
        }
    }
}
