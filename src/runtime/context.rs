//! A context: the captured variables of one scope. It is a vector whose first value is the parent context.
//!
//! The compiler chooses depths and slots from the scopes that it made contexts for, so access is unchecked.

use super::list::Vector;
use super::prelude::*;
use crate::heap::{CellPtr, Header, Heap, Stored, cell_handle};
use crate::platform::hint::short_loop;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Context(Vector);
cell_handle!(Context);

impl Context {
    /// The context in a register that the compiler gave one.
    #[inline(always)]
    pub fn of(value: Value) -> Context {
        debug_assert!(value.cell_of(Kind::Vector).is_some());
        // SAFETY: see the module's comment.
        Context(unsafe { Vector::from_cell(CellPtr::new(value.bits() as *const u8)) })
    }

    /// A context whose first `defined` slots are `undefined`, and the rest the hole.
    pub fn new(heap: &Heap, parent: Value, size: u32, defined: u32) -> Context {
        let (bytes, header) = Context::cell_for(size);
        Context::initialise(heap.allocate(bytes, header), parent, size, defined)
    }

    #[inline(always)]
    pub fn try_new(heap: &Heap, parent: Value, size: u32, defined: u32) -> Option<Context> {
        let (bytes, header) = Context::cell_for(size);
        Some(Context::initialise(heap.try_allocate(bytes, header)?, parent, size, defined))
    }

    #[inline(always)]
    fn cell_for(size: u32) -> (usize, u64) {
        (Vector::size_for(size as usize + 1), Header::word(Kind::Vector, u64::from(size) + 1))
    }

    #[inline(always)]
    fn initialise(cell: CellPtr, parent: Value, size: u32, defined: u32) -> Context {
        // SAFETY: the cell is a new vector of `size + 1` values.
        unsafe {
            let vector = Vector::from_cell(cell);
            vector.as_ptr().write(parent);
            let initial = |slot| if slot < defined as usize { Value::UNDEFINED } else { Value::HOLE };
            short_loop(0..size as usize, |slot| vector.as_ptr().add(slot + 1).write(initial(slot)));
            Context(vector)
        }
    }

    pub fn duplicate(self, heap: &Heap) -> Context {
        let values = self.0.values();
        let cell = heap.allocate(Vector::size_for(values.len()), Header::word(Kind::Vector, values.len() as u64));
        // SAFETY: the cell is a new vector of the same length.
        unsafe {
            let copy = Vector::from_cell(cell);
            copy.as_ptr().copy_from_nonoverlapping(values.as_ptr(), values.len());
            Context(copy)
        }
    }

    #[inline(always)]
    pub fn ancestor(self, depth: u32) -> Context {
        // SAFETY: every context has a first value.
        (0..depth).fold(self, |context, _| Context::of(unsafe { context.0.as_ptr().read_volatile() }))
    }

    #[inline(always)]
    pub fn get(self, slot: u32) -> Value {
        debug_assert!(slot as usize + 1 < self.0.len());
        // SAFETY: see the module's comment.
        unsafe { self.0.field_unchecked(slot as usize + 1) }.get()
    }

    #[inline(always)]
    pub fn store(self, slot: u32, value: Value) -> Stored {
        debug_assert!(slot as usize + 1 < self.0.len());
        // SAFETY: see the module's comment.
        unsafe { self.0.store_unchecked(slot as usize + 1, value) }
    }

    pub fn set(self, slot: u32, value: Value) {
        self.store(slot, value).finish();
    }
}
