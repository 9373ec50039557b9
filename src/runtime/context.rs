//! A context: the captured variables of one scope. It is a vector whose first value is the parent context.
//!
//! The compiler chooses depths and slots from the scopes that it made contexts for, so instructions reach a variable
//! through a [`Variable`], which is unchecked once it has been made.

use super::list::Vector;
use super::prelude::*;
use crate::heap::{CellPtr, Header, Heap, Stored, cell_handle};
use crate::platform::hint::short_loop;

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Context(Vector);
cell_handle!(Context);

impl Context {
    /// # Safety
    /// `value` must be a context.
    #[inline(always)]
    pub unsafe fn of(value: Value) -> Context {
        debug_assert!(value.cell_of(Kind::Vector).is_some());
        // SAFETY: a context is a vector.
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
        let values = self.0.values(heap);
        let cell = heap.allocate(Vector::size_for(values.len()), Header::word(Kind::Vector, values.len() as u64));
        // SAFETY: the cell is a new vector of the same length.
        unsafe {
            let copy = Vector::from_cell(cell);
            copy.as_ptr().copy_from_nonoverlapping(values.as_ptr(), values.len());
            Context(copy)
        }
    }

    /// The variable in a slot. It panics if there is no such slot.
    pub fn variable(self, slot: u32) -> Variable {
        assert!(slot as usize + 1 < self.0.len());
        Variable { context: self, slot }
    }

    /// # Safety
    /// The context must have the slot.
    #[inline(always)]
    pub unsafe fn variable_unchecked(self, slot: u32) -> Variable {
        debug_assert!(slot as usize + 1 < self.0.len());
        Variable { context: self, slot }
    }
}

/// A slot of a context, which is known to be in bounds.
#[derive(Clone, Copy)]
pub struct Variable {
    context: Context,
    slot: u32,
}
trace_fields!(Variable { context });

impl Variable {
    /// The variable in `slot` of the context that is `depth` parents up from `context`.
    ///
    /// # Safety
    /// `context` must be a context with that many ancestors, and the last of them must have the slot.
    #[inline(always)]
    pub unsafe fn at(context: Value, depth: u32, slot: u32) -> Variable {
        // SAFETY: the caller says that it is a context.
        let mut context = unsafe { Context::of(context) };
        // SAFETY: the caller says that it has a parent, and that is a context's first value.
        let mut go_up = || context = unsafe { Context::of(context.0.as_ptr().read_volatile()) };
        // Where the depth is a constant of up to two, this leaves no loop.
        (0..depth.min(2)).for_each(|_| go_up());
        short_loop(2..depth as usize, |_| go_up());
        // SAFETY: the caller says that it has the slot.
        unsafe { context.variable_unchecked(slot) }
    }

    #[inline(always)]
    pub fn get(self) -> Value {
        // SAFETY: the slot is in bounds, and is read at once.
        unsafe { self.context.0.field_unchecked(self.slot as usize + 1) }.get()
    }

    /// The variable's field, and the cell that it is part of.
    pub fn field(&self) -> (CellPtr, &Field<Value>) {
        // SAFETY: the slot is in bounds, and a context never moves.
        (self.context.into(), unsafe { self.context.0.field_unchecked(self.slot as usize + 1) })
    }

    #[inline(always)]
    pub fn store(self, value: Value) -> Stored {
        // SAFETY: the slot is in bounds.
        unsafe { self.context.0.store_unchecked(self.slot as usize + 1, value) }
    }

    pub fn set(self, value: Value) {
        self.store(value).finish();
    }
}
