//! A block: 32 KiB of cells of one size, after a header with their mark bits.
//!
//! Marks are sticky, so between collections a marked cell is old and live. An unmarked cell is in use only if it lies
//! below the watermark: allocation takes a block's free cells in address order.

use std::cell::Cell;
use std::ops::Deref;
use std::ptr::NonNull;

use super::barrier::RememberedSet;
use super::cell::CellPtr;

pub const BLOCK_SIZE: usize = 32 << 10;
pub const GRANULE: usize = 16;
const WORDS: usize = BLOCK_SIZE / GRANULE / 64;
const FIRST_CELL: usize = size_of::<BlockHeader>().next_multiple_of(64);

type Bitmap = [Cell<u64>; WORDS];

#[repr(C)]
pub struct BlockHeader {
    /// One bit for each granule, set at the start of a marked cell.
    marks: Bitmap,
    /// During a full collection, the marks as it found them: the old cells that a stale word may still name.
    allocated: Bitmap,
    remembered: *const RememberedSet,
    pub watermark: Cell<usize>,
    pub cell_size: usize,
    pub class: usize,
}

/// A run of free cells, described in its first cell.
#[repr(C)]
pub struct Run {
    pub limit: usize,
    pub next: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Block(NonNull<BlockHeader>);

impl Deref for Block {
    type Target = BlockHeader;

    #[inline(always)]
    fn deref(&self) -> &BlockHeader {
        // SAFETY: a `Block` is only made for a formatted block, and the heap outlives it.
        unsafe { self.0.as_ref() }
    }
}

impl Block {
    /// # Safety
    /// `address` must be an unused, aligned block, and `remembered` must outlive it.
    pub unsafe fn format(address: usize, class: usize, cell_size: usize, remembered: *const RememberedSet) -> Block {
        let empty = || [const { Cell::new(0) }; WORDS];
        let header =
            BlockHeader { marks: empty(), allocated: empty(), remembered, watermark: Cell::new(0), cell_size, class };
        // SAFETY: as the caller says.
        unsafe {
            (address as *mut BlockHeader).write(header);
            Block::at(address)
        }
    }

    /// # Safety
    /// `address` must lie in a formatted block.
    #[inline(always)]
    pub unsafe fn at(address: usize) -> Block {
        // SAFETY: as the caller says.
        Block(unsafe { NonNull::new_unchecked((address & !(BLOCK_SIZE - 1)) as *mut BlockHeader) })
    }

    /// # Safety
    /// The cell must be neither large nor immortal.
    #[inline(always)]
    pub unsafe fn of(cell: CellPtr) -> Block {
        // SAFETY: every other cell lies in a formatted block.
        unsafe { Block::at(cell.address()) }
    }

    pub fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    pub fn remembered(&self) -> &RememberedSet {
        // SAFETY: the set outlives the block.
        unsafe { &*self.remembered }
    }

    pub fn capacity(self) -> usize {
        (BLOCK_SIZE - FIRST_CELL) / self.cell_size
    }

    pub fn start(self) -> usize {
        self.address() + FIRST_CELL
    }

    pub fn end(self) -> usize {
        self.start() + self.capacity() * self.cell_size
    }

    #[inline(always)]
    fn bit(address: usize) -> (usize, u64) {
        let granule = address % BLOCK_SIZE / GRANULE;
        (granule / 64, 1 << (granule % 64))
    }

    #[inline(always)]
    pub fn mark(self, cell: CellPtr) {
        let (word, bit) = Block::bit(cell.address());
        self.marks[word].set(self.marks[word].get() | bit);
    }

    pub fn marked_count(self) -> usize {
        self.marks.iter().map(Cell::get).filter(|&word| word != 0).map(|word| word.count_ones() as usize).sum()
    }

    /// How many unmarked cells there are from the one at `address` on.
    pub fn free_cells_from(self, address: usize) -> u64 {
        if address >= self.end() {
            return 0;
        }
        let (first, bit) = Block::bit(address);
        let later = self.marks[first + 1..].iter().map(Cell::get).chain([self.marks[first].get() & !(bit - 1)]);
        let marked: u32 = later.filter(|&word| word != 0).map(u64::count_ones).sum();
        ((self.end() - address) / self.cell_size) as u64 - u64::from(marked)
    }

    /// The addresses of the marked cells, in order.
    pub fn marked(self) -> impl Iterator<Item = usize> {
        (0..WORDS).flat_map(move |index| {
            let mut word = self.marks[index].get();
            std::iter::from_fn(move || {
                let granule = (word != 0).then(|| index * 64 + word.trailing_zeros() as usize)?;
                word &= word - 1;
                Some(self.address() + granule * GRANULE)
            })
        })
    }

    pub fn begin_full_collection(self) {
        for (marks, allocated) in self.marks.iter().zip(&self.allocated) {
            allocated.set(marks.take());
        }
    }

    pub fn end_full_collection(self) {
        self.allocated.iter().for_each(|word| word.set(0));
    }

    /// The cell in use that holds `address`.
    pub fn find(self, address: usize) -> Option<CellPtr> {
        if !(self.start()..self.end()).contains(&address) {
            return None;
        }
        let cell = address - (address - self.start()) % self.cell_size;
        let (word, bit) = Block::bit(cell);
        let in_use = cell < self.watermark.get() || (self.marks[word].get() | self.allocated[word].get()) & bit != 0;
        // SAFETY: a cell in use has been initialised.
        in_use.then(|| unsafe { CellPtr::new(cell as *const u8) })
    }

    /// Calls `visit` with the bounds of each run of unmarked cells, in order.
    #[inline]
    pub fn for_each_gap(self, mut visit: impl FnMut(usize, usize)) {
        let mut start = self.start();
        self.marked().for_each(|cell| {
            if start < cell {
                visit(start, cell);
            }
            start = cell + self.cell_size;
        });
        if start < self.end() {
            visit(start, self.end());
        }
    }

    /// Links the unmarked cells into runs. Gives the first run's address, or zero, and the bytes in all of them.
    pub fn sweep(self) -> (usize, usize) {
        let (mut first, mut bytes) = (0, 0);
        let mut link = &raw mut first;
        self.for_each_gap(|start, limit| {
            let run = start as *mut Run;
            // SAFETY: the cells are free, and the smallest holds a `Run`. `link` is `first` or the last run's field.
            unsafe {
                run.write(Run { limit, next: 0 });
                link.write(start);
                link = &raw mut (*run).next;
            }
            bytes += limit - start;
        });
        (first, bytes)
    }
}
