//! One collection from start to end, and when the next is due.

use std::cell::Cell;

use super::cell::{self, CellPtr, Kind, flags};
use super::{CellTable, Heap, Tracer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    /// Frees only cells made since the last collection.
    Minor,
    Full,
}

/// What lies outside the heap and refers into it.
pub trait Roots {
    fn trace(&self, tracer: &mut Tracer);
    /// Forgets the weak references to cells that are not live. `holders` are the cells that asked to do so too.
    fn clear_dead(&self, tracer: &Tracer, holders: &[CellPtr]);
}

const MIN_NURSERY: usize = 2 << 20;
const MAX_NURSERY: usize = 32 << 20;
const NURSERY_PER_STACK_BYTE: usize = 8;
const MIN_OLD_LIMIT: usize = 3 << 20;
/// A peak is forgotten once this many times its size has been allocated.
const PEAK_LIFETIME: usize = 4;

/// Collections are paced by bytes alone, so that a run's instruction count repeats.
pub(super) struct Pacing {
    allocated: Cell<usize>,
    nursery: usize,
    /// What old cells own outside the heap.
    external: usize,
    /// The size of the old generation at which the next collection is a full one.
    old_limit: usize,
    /// The least that `nursery` is, which follows how much of it survives.
    least_nursery: usize,
    /// The most that has been in use lately, and how much has been allocated since the heap was near that.
    peak: usize,
    allocated_since_peak: usize,
}

impl Pacing {
    pub fn new() -> Pacing {
        Pacing {
            allocated: Cell::new(0),
            nursery: MIN_NURSERY,
            external: 0,
            old_limit: MIN_OLD_LIMIT,
            least_nursery: MIN_NURSERY,
            peak: 0,
            allocated_since_peak: 0,
        }
    }

    /// What survives a short wait may well die in a longer one. But where little survives, a small nursery is best,
    /// since it stays in the processor's cache.
    fn follow_survival(&mut self, survived: usize) {
        let allocated = self.allocated.get();
        if survived > allocated / 10 {
            self.least_nursery = 2 * MIN_NURSERY;
        } else if survived < allocated / 40 {
            self.least_nursery = MIN_NURSERY;
        }
    }

    /// A heap that grows and shrinks by turns keeps its memory, which the system would have to clear again.
    fn follow_peak(&mut self, used: usize) {
        self.allocated_since_peak = self.allocated_since_peak.saturating_add(self.allocated.get());
        if used >= self.peak / 4 * 3 {
            (self.peak, self.allocated_since_peak) = (self.peak.max(used), 0);
        } else if self.allocated_since_peak > PEAK_LIFETIME * self.peak {
            self.peak = used;
        }
    }

    /// Whether a collection is due after `bytes` more.
    pub fn note(&self, bytes: usize) -> bool {
        self.allocated.set(self.allocated.get().saturating_add(bytes));
        self.allocated.get() >= self.nursery
    }
}

impl Heap {
    /// The bytes of the cells that survived the last collection, and of what they own.
    pub fn old_bytes(&self) -> usize {
        self.space.borrow().old_bytes + self.pacing.external
    }

    /// An upper bound on the bytes that are live now.
    pub fn used_bytes(&self) -> usize {
        self.old_bytes() + self.pacing.allocated.get()
    }

    /// How much the heap may take from the system by the end of the next collection, if no large cell is asked for but
    /// one of `wanted` bytes, or one that replaces or copies a cell in use.
    pub fn headroom(&self, wanted: usize) -> usize {
        let space = self.space.borrow();
        // A cell may own as much outside the heap as it is counted for.
        let young = 2 * self.pacing.nursery;
        let collector_lists = space.old_bytes / 8;
        // Storage doubles as it grows, and text can double as it changes its encoding.
        let large = wanted.max(space.largest_cell).saturating_mul(2);
        large.saturating_add(young + collector_lists)
    }

    /// The cells that survived the last collection.
    pub fn for_each_old_cell(&self, visit: impl FnMut(CellPtr)) {
        self.space.borrow().old_cells().for_each(visit);
    }

    /// Gives the system every empty block.
    pub fn release_empty_blocks(&mut self) {
        self.space.get_mut().pool.shrink(0);
    }

    /// Has the next collection come once `bytes` more have been allocated, if that is sooner than it is due.
    pub fn collect_within(&mut self, bytes: usize) {
        self.pacing.nursery = self.pacing.nursery.min(self.pacing.allocated.get() + bytes);
    }

    /// The kind of collection that the pacing calls for.
    pub fn due(&self) -> Collection {
        if self.old_bytes() >= self.pacing.old_limit { Collection::Full } else { Collection::Minor }
    }

    /// Marks from `roots`, clears weak references, runs destructors, and leaves the blocks to be swept on demand.
    pub fn collect(&mut self, collection: Collection, roots: &dyn Roots) {
        let full = collection == Collection::Full;
        let old_before = self.old_bytes();
        self.pacing.follow_peak(self.used_bytes());
        self.retire_allocators();
        let space = self.space.get_mut();
        if full {
            space.begin_full_collection();
            self.colour ^= flags::COLOURS;
            self.pacing.external = 0;
        }

        let mut tracer = Tracer::new(space, self.table, self.colour, full);
        for cell in self.remembered.get_mut().drain(..) {
            tracer.rescan(cell);
        }
        let scanned_before = tracer.scanned_bytes;
        roots.trace(&mut tracer);
        let stack_bytes = tracer.scanned_bytes - scanned_before;
        tracer.drain();
        if self.paranoid && !full {
            tracer.verify_barrier();
        }
        tracer.clear_caches();
        roots.clear_dead(&tracer, &tracer.weak_holders);
        self.pacing.external += tracer.external_bytes;

        let mut judged = std::mem::take(self.young_finalised.get_mut());
        if full {
            judged.append(&mut self.old_finalised);
        }
        for cell in judged {
            if tracer.is_live(cell) {
                self.old_finalised.push(cell);
            } else {
                // SAFETY: the cell is dead, is listed once, and has not been swept yet.
                unsafe { finalise(&self.table, cell) };
            }
        }
        space.end_collection(self.colour, full, self.paranoid);
        if !full {
            self.pacing.follow_survival(self.old_bytes() - old_before);
        }
        self.pace(full, stack_bytes);
    }

    /// Gives up the runs in progress, and records how far each had got.
    fn retire_allocators(&mut self) {
        for (allocator, current) in self.allocators.iter().zip(&self.current) {
            if let Some(block) = current.take() {
                block.watermark.set(allocator.cursor.get());
                self.granted_cells.update(|cells| cells - block.free_cells_from(allocator.cursor.get()));
            }
            for word in [&allocator.cursor, &allocator.limit, &allocator.next] {
                word.set(0);
            }
        }
    }

    fn pace(&mut self, full: bool, stack_bytes: usize) {
        let old = self.old_bytes();
        self.pacing.allocated.set(0);
        // Every collection scans the stacks whole, so deep ones make collections rarer.
        self.pacing.nursery =
            (old / 3).clamp(self.pacing.least_nursery, MAX_NURSERY).max(NURSERY_PER_STACK_BYTE * stack_bytes);
        if full {
            // The room to grow is in proportion to the work of a collection, of which outside memory makes little.
            self.pacing.old_limit = (2 * old - self.pacing.external / 4 * 3).max(MIN_OLD_LIMIT);
            let needed_soon = 2 * (self.pacing.old_limit - old + self.pacing.nursery);
            self.space.get_mut().pool.shrink(needed_soon.max(self.pacing.peak.saturating_sub(old)));
        }
    }
}

/// # Safety
/// `cell` must have been given to `finalise_later`, and must not be used again.
pub(super) unsafe fn finalise(table: &CellTable, cell: CellPtr) {
    // SAFETY: as the caller says. Of the kinds with a destructor, those that are not objects come from `alloc_as`.
    unsafe {
        match cell.kind() {
            Kind::BigInt | Kind::Symbol | Kind::Boxed => (cell::vtable(cell).drop)(cell),
            _ => (table.finalise)(cell),
        }
    }
}
