//! Where cells are: the blocks of each size class, and the large cells.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::barrier::RememberedSet;
use super::block::{BLOCK_SIZE, Block};
use super::cell::{CellPtr, flags};
use super::large::Large;
use super::pool::Pool;
use super::{CLASS_SIZES, CLASSES};

#[derive(Default)]
pub(super) struct Space {
    pub pool: Pool,
    /// The addresses of the blocks that hold cells.
    blocks: FxHashSet<usize>,
    /// For each class, blocks with enough free cells to be worth sweeping.
    available: [Vec<Block>; CLASSES],
    /// The blocks that allocation has taken since the last collection, with how many old cells each had.
    taken: Vec<(Block, usize)>,
    large: BTreeMap<usize, Large>,
    young_large: Vec<Large>,
    /// No cell in use is larger than this.
    pub largest_cell: usize,
    /// The bytes of all marked cells.
    pub old_bytes: usize,
}

impl Space {
    /// A block to allocate from, with its first run and its free bytes; or `None` if the system refuses one.
    pub fn take_block(&mut self, class: usize, remembered: &RememberedSet) -> Option<(Block, usize, usize)> {
        let block = match self.available[class].pop() {
            Some(block) => block,
            None => {
                let address = self.pool.take()?;
                self.blocks.insert(address);
                // SAFETY: the block is from the pool, and the heap owns both the space and the set.
                unsafe { Block::format(address, class, CLASS_SIZES[class], remembered) }
            }
        };
        let (run, free) = block.sweep();
        self.taken.push((block, block.capacity() - free / block.cell_size));
        Some((block, run, free))
    }

    /// A zeroed cell, or `None` if the system refuses it.
    pub fn allocate_large(&mut self, size: usize, remembered: &RememberedSet) -> Option<CellPtr> {
        let large = Large::allocate(size, remembered)?;
        self.large.insert(large.cell().address(), large);
        self.young_large.push(large);
        self.largest_cell = self.largest_cell.max(size);
        Some(large.cell())
    }

    /// The cell in use that holds `address`, which may be any word at all.
    pub fn find(&self, address: usize) -> Option<CellPtr> {
        if self.blocks.contains(&(address & !(BLOCK_SIZE - 1))) {
            // SAFETY: the set holds only formatted blocks.
            return unsafe { Block::at(address) }.find(address);
        }
        let (start, large) = self.large.range(..=address).next_back()?;
        (address < start + large.size()).then(|| large.cell())
    }

    fn all_blocks(&self) -> impl Iterator<Item = Block> {
        // SAFETY: the set holds only formatted blocks.
        self.blocks.iter().map(|&address| unsafe { Block::at(address) })
    }

    /// Every marked cell.
    pub fn old_cells(&self) -> impl Iterator<Item = CellPtr> {
        // SAFETY: a mark is only ever set at a cell.
        let small = self.all_blocks().flat_map(Block::marked).map(|cell| unsafe { CellPtr::new(cell as *const u8) });
        small.chain(
            self.large.values().map(|large| large.cell()).filter(|cell| cell.header().flags() & flags::COLOURS != 0),
        )
    }

    /// Forgets every mark, and treats every cell as one to be judged again.
    pub fn begin_full_collection(&mut self) {
        let mut blocks: Vec<_> = self.all_blocks().map(|block| (block, 0)).collect();
        blocks.sort_unstable_by_key(|(block, _)| block.address());
        blocks.iter().for_each(|(block, _)| block.begin_full_collection());
        self.taken = blocks;
        self.available.iter_mut().for_each(Vec::clear);
        self.young_large = self.large.values().copied().collect();
        self.old_bytes = 0;
    }

    /// After marking in `colour`: frees the dead large cells, and sorts the blocks by what is left in them.
    pub fn end_collection(&mut self, colour: u8, full: bool, poison: bool) {
        for large in std::mem::take(&mut self.young_large) {
            if large.cell().header().flags() & colour != 0 {
                self.old_bytes += large.size();
            } else {
                self.large.remove(&large.cell().address());
                // SAFETY: the cell is unmarked, so nothing refers to it.
                unsafe { large.free() };
            }
        }
        if full {
            self.largest_cell = self.large.values().map(|large| large.size()).max().unwrap_or(0);
        }
        while let Some((block, old_before)) = self.taken.pop() {
            if full {
                block.end_full_collection();
            }
            if poison {
                let end = if full { block.end() } else { block.watermark.get() };
                // SAFETY: unmarked cells are free.
                block.for_each_gap(|start, limit| unsafe {
                    (start as *mut u8).write_bytes(0xdb, limit.min(end).saturating_sub(start))
                });
            }
            block.watermark.set(0);
            let live = block.marked_count();
            self.old_bytes += (live - old_before) * block.cell_size;
            if live == 0 {
                self.blocks.remove(&block.address());
                self.pool.put_back(block.address());
            } else if live * 8 <= block.capacity() * 7 {
                self.available[block.class].push(block);
            }
        }
    }
}

impl Drop for Space {
    fn drop(&mut self) {
        for large in self.large.values() {
            // SAFETY: the heap is going, and every cell with it.
            unsafe { large.free() };
        }
    }
}
