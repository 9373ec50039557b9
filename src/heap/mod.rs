//! The allocator and the collector: non-moving, generational by sticky marks, with lazy sweeping.
//!
//! Allocation takes `&Heap`, never collects and never fails: when enough has been allocated it asks for an interrupt,
//! and the collector runs at the next poll. Stacks are scanned conservatively, so Rust code keeps plain pointers in
//! its locals. See [`CellPtr`] for the one rule that this brings.
//!
//! Collecting takes `&mut Heap`, and running script takes `&mut Vm`. So a reference into a cell borrows from one of two
//! things:
//!
//! - Storage that script can change, replace or free borrows from the heap or the engine. The compiler then refuses
//!   to let it be held across a call or a collection.
//! - What keeps its place for as long as its cell lives, such as a header, a payload or a string's characters, borrows
//!   from a handle: a [`CellPtr`], a [`Gc`], an [`Interior`] or a wrapper of one. It may be held across either.
//!
//! The compiler does not know where a handle is kept, nor that two handles name one cell.
//!
//! Since allocation cannot fail, the heap's owner must stop the script while the system still has [`Heap::headroom`].

pub mod barrier;
mod block;
mod cell;
mod collect;
mod interior;
mod large;
mod pool;
mod space;
mod table;
mod tally;
mod tracer;

use std::alloc::{Layout, handle_alloc_error};
use std::cell::{Cell, RefCell};
use std::hint::cold_path;

pub use self::barrier::Stored;
pub use self::cell::{CellPtr, Field, Gc, GcBox, Header, Kind, NOT_A_POINTER, Trace, Word};
pub(crate) use self::cell::{cell_handle, trace_fields};
pub use self::collect::{Collection, Roots};
pub use self::interior::Interior;
pub use self::table::{CellKinds, CellTable};
pub use self::tally::Tally;
pub use self::tracer::Tracer;

use self::barrier::RememberedSet;
use self::block::{BLOCK_SIZE, Block, GRANULE, Run};
use self::space::Space;
use crate::platform::reserve;

const CLASSES: usize = 32;
/// Up to 256 bytes a class's number is its size in granules, so class 0 is unused.
const CLASS_SIZES: [usize; CLASSES] = [
    0, 16, 32, 48, 64, 80, 96, 112, 128, 144, 160, 176, 192, 208, 224, 240, 256, 320, 384, 448, 512, 640, 768, 1024,
    1328, 1600, 2128, 2672, 3200, 4016, 5344, 8032,
];
const LARGEST_SMALL: usize = CLASS_SIZES[CLASSES - 1];

/// The size class of a small cell.
#[derive(Clone, Copy, Default)]
pub struct SizeClass(u8);

impl SizeClass {
    #[inline(always)]
    pub fn of(size: usize) -> Option<SizeClass> {
        if size <= 256 {
            return Some(SizeClass(size.div_ceil(GRANULE) as u8));
        }
        (size <= LARGEST_SMALL).then(|| SizeClass(CLASS_SIZES.partition_point(|&class| class < size) as u8))
    }
}

/// The run of free cells that one size class is allocating from.
#[derive(Default)]
#[repr(C, align(32))]
struct Allocator {
    cursor: Cell<usize>,
    limit: Cell<usize>,
    /// The block's next [`Run`], or zero.
    next: Cell<usize>,
    size: usize,
}

pub struct Heap {
    allocators: [Allocator; CLASSES],
    /// The length of the longest rope that may be made without asking. A rope costs nothing until it is flattened,
    /// which cannot fail.
    pub longest_rope: Cell<usize>,
    current: [Cell<Option<Block>>; CLASSES],
    /// The cells that have been allocated, and the free ones of the `current` blocks.
    granted_cells: Cell<u64>,
    space: RefCell<Space>,
    /// Boxed, as blocks and large cells point at it.
    remembered: Box<RememberedSet>,
    /// Cells with a destructor: those made since the last collection, and the rest.
    young_finalised: RefCell<Vec<CellPtr>>,
    old_finalised: Vec<CellPtr>,
    pacing: collect::Pacing,
    /// The colour of live old cells. A full collection swaps it, which unmarks them all.
    colour: u8,
    /// Poison freed cells, and verify the barrier.
    paranoid: bool,
    table: CellTable,
    /// Asks the owner to call [`Heap::collect`] soon.
    request_collection: Box<dyn Fn()>,
}

impl Heap {
    pub fn new(table: CellTable, request_collection: Box<dyn Fn()>, paranoid: bool) -> Heap {
        Heap {
            allocators: CLASS_SIZES.map(|size| Allocator { size, ..Allocator::default() }),
            longest_rope: Cell::new(0),
            current: Default::default(),
            granted_cells: Cell::new(0),
            space: RefCell::default(),
            remembered: Box::default(),
            young_finalised: RefCell::default(),
            old_finalised: Vec::new(),
            pacing: collect::Pacing::new(),
            colour: 1,
            paranoid,
            table,
            request_collection,
        }
    }

    /// How many bytes a cell that asks for `size` really gets.
    pub fn usable_size(size: usize) -> usize {
        SizeClass::of(size).map_or(size, |class| CLASS_SIZES[usize::from(class.0)])
    }

    /// A cell of a size class, unless the class needs a new block. It calls nothing, so a handler can use it.
    ///
    /// The caller must initialise, before the next poll, whatever tracing the kind in `header` reads.
    #[inline(always)]
    pub fn try_allocate_in(&self, class: SizeClass, header: u64) -> Option<CellPtr> {
        // SAFETY: a `SizeClass` is an index of the table.
        let allocator = unsafe { self.allocators.get_unchecked(usize::from(class.0)) };
        let mut cell = allocator.cursor.get();
        if cell == allocator.limit.get() {
            cold_path();
            cell = allocator.next.get();
            // SAFETY: a sweep wrote the run, and nothing has been allocated over it.
            let run = unsafe { (cell as *const Run).as_ref() }?;
            allocator.limit.set(run.limit);
            allocator.next.set(run.next);
        }
        allocator.cursor.set(cell + allocator.size);
        // SAFETY: the cell was free, and is ours now.
        unsafe {
            (cell as *mut u64).write(header);
            Some(CellPtr::new(cell as *const u8))
        }
    }

    /// [`Heap::try_allocate_in`], for at most 256 bytes.
    #[inline(always)]
    pub fn try_allocate(&self, size: usize, header: u64) -> Option<CellPtr> {
        if size > 256 {
            return None;
        }
        self.try_allocate_in(SizeClass::of(size)?, header)
    }

    /// A cell of any size, with the same duty for the caller as [`Heap::try_allocate_in`]. Where script chooses the
    /// size, call `Vm::reserve` first.
    #[inline(always)]
    pub fn allocate(&self, size: usize, header: u64) -> CellPtr {
        self.try_allocate(size, header).unwrap_or_else(|| self.allocate_slowly(size, header))
    }

    /// [`Heap::allocate`], with all that follows the header zeroed.
    #[inline]
    pub fn allocate_zeroed(&self, size: usize, header: u64) -> CellPtr {
        let cell = self.allocate(size, header);
        if size <= LARGEST_SMALL {
            // SAFETY: the cell has `size` bytes. A large one is zeroed already.
            unsafe { cell.cast::<u8>().add(8).write_bytes(0, size - 8) };
        }
        cell
    }

    #[inline(never)]
    fn allocate_slowly(&self, size: usize, header: u64) -> CellPtr {
        let Some(class) = SizeClass::of(size) else {
            let cell = self.insist(size, |space| space.allocate_large(size, &self.remembered));
            cell.header().replace(header);
            cell.header().set_flags(cell::flags::LARGE);
            self.granted_cells.update(|cells| cells + 1);
            self.note_allocated(size);
            return cell;
        };
        loop {
            if let Some(cell) = self.try_allocate_in(class, header) {
                return cell;
            }
            let index = usize::from(class.0);
            let (block, run, free) = self.insist(BLOCK_SIZE, |space| space.take_block(index, &self.remembered));
            if let Some(spent) = self.current[index].replace(Some(block)) {
                spent.watermark.set(spent.end());
            }
            self.allocators[index].next.set(run);
            self.granted_cells.update(|cells| cells + (free / block.cell_size) as u64);
            self.note_allocated(free);
        }
    }

    /// Gets `size` bytes from the system. If it refuses, the reserve is spent, and a collection is asked for at once, at
    /// which the owner will find that there is no headroom.
    fn insist<T>(&self, size: usize, attempt: impl Fn(&mut Space) -> Option<T>) -> T {
        let space = &mut self.space.borrow_mut();
        attempt(space).unwrap_or_else(|| {
            reserve::spend();
            (self.request_collection)();
            attempt(space)
                .unwrap_or_else(|| handle_alloc_error(Layout::array::<u8>(size).unwrap_or(Layout::new::<u8>())))
        })
    }

    /// Counts bytes towards the next collection. Call it for memory that a cell owns outside the heap, and report
    /// that memory from the cell's `trace` too, with [`Tracer::add_external`].
    pub fn note_allocated(&self, bytes: usize) {
        if self.pacing.note(bytes) {
            (self.request_collection)();
        }
    }

    /// Moves a Rust value into the heap. If it has a destructor, that runs after the collection that finds it dead,
    /// and must not touch any cell.
    #[inline]
    pub fn alloc<T: Trace + 'static>(&self, value: T) -> Gc<T> {
        self.alloc_as(Kind::Boxed, value, 0)
    }

    /// [`Heap::alloc`], with `tail` uninitialised bytes after the value.
    #[inline]
    pub fn alloc_with_tail<T: Trace + 'static>(&self, value: T, tail: usize) -> Gc<T> {
        self.alloc_as(Kind::Boxed, value, tail)
    }

    #[inline]
    pub fn alloc_as<T: Trace + 'static>(&self, kind: Kind, value: T, tail: usize) -> Gc<T> {
        const { assert!(align_of::<T>() <= GRANULE) };
        debug_assert!((Kind::BigInt..=Kind::Boxed).contains(&kind));
        let header = Header::word(kind, std::ptr::from_ref(GcBox::<T>::VTABLE) as u64);
        let cell = self.allocate(size_of::<GcBox<T>>() + tail, header);
        if std::mem::needs_drop::<T>() {
            self.finalise_later(cell);
        }
        // SAFETY: the cell is new, and has the size and alignment of a `GcBox<T>`.
        unsafe {
            (&raw mut (*cell.cast::<GcBox<T>>()).value).write(value);
            Gc::from_cell(cell)
        }
    }

    /// Has a new cell's destructor run when it dies.
    pub fn finalise_later(&self, cell: CellPtr) {
        self.young_finalised.borrow_mut().push(cell);
    }
}

impl Drop for Heap {
    fn drop(&mut self) {
        for &cell in self.old_finalised.iter().chain(self.young_finalised.get_mut().iter()) {
            // SAFETY: each cell is listed once, and is never used again.
            unsafe { collect::finalise(&self.table, cell) };
        }
    }
}
