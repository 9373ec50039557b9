//! The write barrier: it records each old cell that comes to hold a young one.
//!
//! A cell is remembered whole. A large vector also has a card marked, so that a minor collection reads only the parts
//! of it that changed.

use std::cell::RefCell;

use super::block::Block;
use super::cell::{CellPtr, Kind, NOT_A_POINTER, flags};
use super::large::Large;

pub(super) type RememberedSet = RefCell<Vec<CellPtr>>;

/// A store that has been made, and whose barrier has not.
#[must_use]
#[derive(Clone, Copy)]
pub struct Stored {
    owner: CellPtr,
    slot: usize,
    /// The value's [`Word::pointer_bits`](super::Word::pointer_bits).
    value: u64,
}

impl Stored {
    #[inline(always)]
    pub(super) fn new(owner: CellPtr, slot: usize, value: u64) -> Stored {
        Stored { owner, slot, value }
    }

    #[inline(always)]
    pub fn needs_barrier(self) -> bool {
        if self.value & NOT_A_POINTER != 0 || !is_guarded(self.owner) || self.value == 0 {
            return false;
        }
        // SAFETY: it is a cell's address.
        unsafe { CellPtr::new(self.value as *const u8) }.header().flags() & flags::COLOURS == 0
    }

    #[cfg(dispatch = "tail")]
    #[inline(always)]
    pub fn owner(self) -> CellPtr {
        self.owner
    }

    #[cfg(dispatch = "tail")]
    #[inline(always)]
    pub fn slot(self) -> usize {
        self.slot
    }

    #[inline(always)]
    pub fn remember(self) {
        remember(self.owner, self.slot, self.slot);
    }

    #[inline(always)]
    pub fn finish(self) {
        if self.needs_barrier() {
            self.remember();
        }
    }
}

/// Whether a store of a young cell into `owner` would have to be recorded.
#[inline(always)]
pub fn is_guarded(owner: CellPtr) -> bool {
    owner.header().flags() & flags::BARRIER != 0
}

/// The barrier for any number of stores anywhere in `owner`, or in Rust memory that its `trace` visits.
#[inline(always)]
pub fn touch(owner: impl Into<CellPtr>) {
    let owner = owner.into();
    touch_range(owner, owner.address(), usize::MAX);
}

/// The barrier for stores to the addresses `first..=last` of `owner`.
#[inline(always)]
pub fn touch_range(owner: CellPtr, first: usize, last: usize) {
    if is_guarded(owner) {
        remember(owner, first, last);
    }
}

#[cold]
#[inline(never)]
pub fn remember(owner: CellPtr, first: usize, last: usize) {
    let header = owner.header();
    let old = header.flags();
    if old & flags::LARGE == 0 {
        header.set_flags(old & !flags::BARRIER);
        // SAFETY: the cell is not large, and an immortal cell is never guarded.
        unsafe { Block::of(owner) }.remembered().borrow_mut().push(owner);
        return;
    }
    // SAFETY: the cell has the flag.
    let large = unsafe { Large::of(owner) };
    if owner.kind() == Kind::Vector {
        large.mark_cards(first, last);
    }
    if old & flags::REMEMBERED == 0 {
        header.set_flags(old | flags::REMEMBERED);
        large.remembered().borrow_mut().push(owner);
    }
}
