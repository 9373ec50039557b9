//! How many cells have been allocated. It is worked out from where the allocators stand, so allocation counts nothing.

use super::{CLASSES, Heap};

/// Remembers each allocator as it last saw it, since between two readings few of them move.
#[derive(Default)]
pub struct Tally {
    granted: u64,
    cursors: [usize; CLASSES],
    free: [u64; CLASSES],
    all_free: u64,
}

impl Tally {
    /// The cells that `heap` has allocated since it was made.
    pub fn read(&mut self, heap: &Heap) -> u64 {
        // After a collection, a cursor may have come back to the same place in a block that has other marks.
        if std::mem::replace(&mut self.granted, heap.granted_cells.get()) != self.granted {
            self.cursors.fill(usize::MAX);
        }
        for class in 0..CLASSES {
            let cursor = heap.allocators[class].cursor.get();
            if cursor != self.cursors[class] {
                let free = heap.current[class].get().map_or(0, |block| block.free_cells_from(cursor));
                self.all_free = self.all_free + free - self.free[class];
                (self.cursors[class], self.free[class]) = (cursor, free);
            }
        }
        self.granted - self.all_free
    }
}
