//! Cells too big for a block. Each is an allocation of its own: a prefix, the cell, then a card table.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ops::Range;
use std::ptr::NonNull;

use super::barrier::RememberedSet;
use super::cell::CellPtr;

const CARD: usize = 512;

#[repr(C, align(16))]
struct Prefix {
    size: usize,
    remembered: *const RememberedSet,
}

#[derive(Clone, Copy)]
pub struct Large(*mut Prefix);

fn layout(size: usize) -> Layout {
    let total = size_of::<Prefix>() + size + size.div_ceil(CARD);
    Layout::from_size_align(total, align_of::<Prefix>()).expect("callers bound the size of a cell")
}

impl Large {
    /// A zeroed cell of `size` bytes, or `None` if the system refuses it.
    pub fn allocate(size: usize, remembered: *const RememberedSet) -> Option<Large> {
        // SAFETY: the layout is not empty, and has room for the prefix.
        unsafe {
            let prefix = NonNull::new(alloc::alloc_zeroed(layout(size)))?.cast::<Prefix>();
            prefix.write(Prefix { size, remembered });
            Some(Large(prefix.as_ptr()))
        }
    }

    /// # Safety
    /// Nothing may use the cell again.
    pub unsafe fn free(self) {
        // SAFETY: this is the pointer and layout of `allocate`.
        unsafe { alloc::dealloc(self.0.cast(), layout(self.size())) };
    }

    /// # Safety
    /// The cell must have the `LARGE` flag.
    pub unsafe fn of(cell: CellPtr) -> Large {
        Large(cell.cast::<Prefix>().wrapping_sub(1))
    }

    fn prefix(&self) -> &Prefix {
        // SAFETY: the prefix lives as long as the cell.
        unsafe { &*self.0 }
    }

    pub fn cell(self) -> CellPtr {
        // SAFETY: the cell follows the prefix.
        unsafe { CellPtr::new(self.0.add(1)) }
    }

    pub fn size(self) -> usize {
        self.prefix().size
    }

    pub fn remembered(&self) -> &RememberedSet {
        // SAFETY: the set outlives the heap's cells.
        unsafe { &*self.prefix().remembered }
    }

    fn cards(&self) -> &[Cell<bool>] {
        // SAFETY: the table follows the cell, and started as zeros.
        unsafe {
            std::slice::from_raw_parts((self.cell().address() + self.size()) as *const _, self.size().div_ceil(CARD))
        }
    }

    /// Marks the cards of the addresses `first..=last`, as far as they lie in the cell.
    pub fn mark_cards(self, first: usize, last: usize) {
        let card = |address: usize| address.wrapping_sub(self.cell().address()).min(self.size() - 1) / CARD;
        self.cards()[card(first)..=card(last).max(card(first))].iter().for_each(|card| card.set(true));
    }

    /// Clears the marked cards, and gives their ranges of addresses.
    pub fn take_cards(&self) -> impl Iterator<Item = Range<usize>> {
        let start = self.cell().address();
        let marked = self.cards().iter().enumerate().filter(|(_, card)| card.take());
        marked.map(move |(index, _)| start + index * CARD..start + (index + 1) * CARD)
    }
}
