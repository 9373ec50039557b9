//! Marking, from a work list.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::block::Block;
use super::cell::{self, CellPtr, Kind, Word, flags};
use super::large::Large;
use super::space::Space;
use super::table::{CellKinds, CellTable};
use crate::platform::processor::prefetch;

/// Given to every `trace` method, and afterwards to whatever holds weak references.
pub struct Tracer<'a> {
    space: &'a Space,
    table: CellTable,
    colour: u8,
    full: bool,
    work: Vec<CellPtr>,
    /// The keys and values of the ephemerons whose keys are not yet known to be live.
    ephemerons: Vec<(CellPtr, CellPtr)>,
    /// For each unmarked key in a chain of ephemerons, the values that it would keep alive.
    awaited: FxHashMap<CellPtr, SmallVec<[CellPtr; 1]>>,
    pub(super) weak_holders: Vec<CellPtr>,
    cache_holders: Vec<CellPtr>,
    /// Marking is over, and the cache holders are being visited again.
    clearing_caches: bool,
    pub(super) external_bytes: usize,
    /// How much has been scanned conservatively.
    pub(super) scanned_bytes: usize,
    /// While the barrier is being verified: the old cell whose fields are being visited.
    suspect: Option<CellPtr>,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(space: &'a Space, table: CellTable, colour: u8, full: bool) -> Tracer<'a> {
        Tracer {
            space,
            table,
            colour,
            full,
            work: Vec::new(),
            ephemerons: Vec::new(),
            awaited: FxHashMap::default(),
            weak_holders: Vec::new(),
            cache_holders: Vec::new(),
            clearing_caches: false,
            external_bytes: 0,
            scanned_bytes: 0,
            suspect: None,
        }
    }

    /// Whether old cells are being judged too.
    pub fn is_full(&self) -> bool {
        self.full
    }

    /// Keeps alive the cell that `word` refers to, if any.
    #[inline(always)]
    pub fn visit(&mut self, word: impl Word) {
        self.visit_later(word.cell().filter(|cell| cell.header().flags() & self.colour == 0));
    }

    /// [`Tracer::visit`], for a cell that is unlikely to be in the processor's cache: it is not looked at yet.
    #[inline(always)]
    pub fn visit_later(&mut self, word: impl Word) {
        if let Some(cell) = word.cell() {
            self.work.push(cell);
        }
    }

    /// Keeps alive whatever the words of `range` may point into, or just past.
    ///
    /// # Safety
    /// The range must be readable and aligned.
    pub unsafe fn visit_conservatively(&mut self, range: Range<usize>) {
        if self.suspect.is_some() {
            return;
        }
        self.scanned_bytes += range.len();
        for address in range.step_by(8) {
            // SAFETY: as the caller says. The read is volatile because the word may be padding.
            let word = unsafe { (address as *const usize).read_volatile() };
            if word >> 48 == 0 && word >> 12 != 0 {
                let holder = self.space.find(word);
                self.visit(holder);
                if holder.is_none_or(|cell| cell.address() == word) {
                    self.visit(self.space.find(word - 1).filter(|&before| may_be_walked(before)));
                }
            }
        }
    }

    /// Keeps `value` alive for as long as `key` is.
    pub fn visit_ephemeron(&mut self, key: impl Word, value: impl Word) {
        match (key.cell(), value.cell()) {
            (Some(key), Some(value)) if self.suspect.is_none() || !self.is_live(key) => {
                self.ephemerons.push((key, value));
            }
            _ => self.visit(value),
        }
    }

    /// Has an object's `Payload::clear_dead` called once marking is over.
    pub fn defer_weak(&mut self, holder: CellPtr) {
        self.weak_holders.push(holder);
    }

    /// Says that the cell being traced calls [`Tracer::visit_cached`].
    pub fn holds_caches(&mut self, holder: CellPtr) {
        if self.full && !self.clearing_caches {
            self.cache_holders.push(holder);
        }
    }

    /// Visits what a cache refers to: strongly in a minor collection, and weakly in a full one, which traces the holder
    /// a second time. If this gives `false`, the cell is dead, and the cache must forget it.
    #[inline]
    pub fn visit_cached(&mut self, word: impl Word) -> bool {
        if !self.full {
            self.visit(word);
        }
        !self.clearing_caches || self.is_live(word)
    }

    pub(super) fn clear_caches(&mut self) {
        let counted = self.external_bytes;
        self.clearing_caches = true;
        std::mem::take(&mut self.cache_holders).into_iter().for_each(|holder| self.scan(holder));
        self.work.clear();
        self.external_bytes = counted;
    }

    /// Reports memory that the cell being traced owns outside the heap.
    pub fn add_external(&mut self, bytes: usize) {
        self.external_bytes += bytes;
    }

    /// Once marking is over: whether the cell that `word` refers to, if any, survives.
    pub fn is_live(&self, word: impl Word) -> bool {
        word.cell().is_none_or(|cell| cell.header().flags() & self.colour != 0)
    }

    fn scan(&mut self, cell: CellPtr) {
        (self.table.scan)(self, cell);
    }

    #[inline(always)]
    pub(super) fn scan_as<K: CellKinds>(&mut self, cell: CellPtr) {
        match cell.kind() {
            // SAFETY: cells of these kinds come from `alloc_as`.
            Kind::BigInt | Kind::Symbol | Kind::Boxed => unsafe { (cell::vtable(cell).trace)(cell, self) },
            // SAFETY: the cell is not boxed.
            _ => unsafe { K::trace(cell, self) },
        }
    }

    /// Visits what the barrier recorded for an old cell, and arms the barrier again.
    pub(super) fn rescan(&mut self, cell: CellPtr) {
        let old = cell.header().flags();
        cell.header().set_flags(old & !flags::REMEMBERED | flags::BARRIER);
        // SAFETY: the flag says that the cell is large.
        let large = (old & flags::LARGE != 0).then(|| unsafe { Large::of(cell) });
        let cards = large.as_ref().map(Large::take_cards);
        match cards {
            Some(cards) if !self.full && cell.kind() == Kind::Vector => {
                for card in cards {
                    // SAFETY: the cell is a vector.
                    unsafe { (self.table.trace_part)(cell, card, self) };
                }
            }
            _ => {
                cards.into_iter().flatten().for_each(drop);
                if !self.full {
                    // Its outside memory was counted when it was first marked.
                    let counted = self.external_bytes;
                    self.scan(cell);
                    self.external_bytes = counted;
                }
            }
        }
    }

    /// Marks all that has been visited.
    pub(super) fn drain(&mut self) {
        /// A pass over the ephemerons is cheap, but follows only one link of a chain of them. What is left after this
        /// many goes in a table, which makes every mark dearer.
        const PASSES: usize = 4;
        for pass in 0.. {
            (self.table.drain)(self);
            self.visit_values_of_live_keys();
            if self.work.is_empty() {
                return;
            }
            if pass >= PASSES {
                self.awaited.reserve(self.ephemerons.len());
                for (key, value) in self.ephemerons.drain(..) {
                    self.awaited.entry(key).or_default().push(value);
                }
            }
        }
    }

    fn visit_values_of_live_keys(&mut self) {
        const LOOKAHEAD: usize = 16;
        let mut waiting = 0;
        for index in 0..self.ephemerons.len() {
            if let Some((later, _)) = self.ephemerons.get(index + LOOKAHEAD) {
                prefetch(later.address());
            }
            let (key, value) = self.ephemerons[index];
            if self.is_live(key) {
                self.work.push(value);
            } else {
                self.ephemerons[waiting] = (key, value);
                waiting += 1;
            }
        }
        self.ephemerons.truncate(waiting);
    }

    /// Each cell waits in a short queue while the processor fetches it.
    pub(super) fn drain_as<K: CellKinds>(&mut self) {
        let mut queue = [None; 8];
        let mut waiting = 0;
        for turn in 0usize.. {
            let next = self.work.pop();
            if let Some(cell) = next {
                prefetch(cell.address());
                waiting += 1;
            } else if waiting == 0 {
                return;
            }
            if let Some(cell) = std::mem::replace(&mut queue[turn % 8], next) {
                waiting -= 1;
                self.mark::<K>(cell);
            }
        }
    }

    #[inline(always)]
    fn mark<K: CellKinds>(&mut self, cell: CellPtr) {
        let old = cell.header().flags();
        if old & self.colour != 0 {
            return;
        }
        cell.header().set_flags(old & flags::LARGE | self.colour | flags::BARRIER);
        if old & flags::LARGE == 0 {
            // SAFETY: the cell is not large, and an immortal cell has both colours, so it has returned above.
            unsafe { Block::of(cell) }.mark(cell);
        }
        self.scan_as::<K>(cell);
        if !self.awaited.is_empty() {
            self.awaited.remove(&cell).into_iter().flatten().for_each(|value| self.visit(value));
        }
    }

    /// After a minor collection's marking, an old cell that still refers to an unmarked one has missed a barrier.
    pub(super) fn verify_barrier(&mut self) {
        let (holders, bytes) = (self.weak_holders.len(), self.external_bytes);
        for cell in self.space.old_cells() {
            self.suspect = Some(cell);
            self.scan(cell);
            let colour = self.colour;
            if let Some(child) = self.work.drain(..).find(|child| child.header().flags() & colour == 0) {
                panic!("a {:?} was stored in an old {:?} without the write barrier", child.kind(), cell.kind());
            }
        }
        self.suspect = None;
        self.weak_holders.truncate(holders);
        self.external_bytes = bytes;
    }
}

/// A word at the start of a cell is nearly always meant for that cell, but a loop over the characters or values of the
/// cell before may have left it. Other kinds are never walked with a pointer.
fn may_be_walked(cell: CellPtr) -> bool {
    matches!(cell.kind(), Kind::String | Kind::Vector)
}
