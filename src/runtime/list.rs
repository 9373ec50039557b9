//! Runs of values in the heap: the fixed [`Vector`], and the growable [`List`] that stands in for `Vec`.
//!
//! A slice of either borrows the engine, so that it cannot be held while script runs or the collector does.

use std::cell::Cell;
use std::marker::PhantomData;

use super::prelude::*;
use crate::heap::{CellPtr, Header, Heap, Stored, Word, barrier, cell_handle};

/// A cell that holds only values. Its length is in its header.
#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub struct Vector(CellPtr);
cell_handle!(Vector);

impl Vector {
    #[inline(always)]
    pub const fn size_for(length: usize) -> usize {
        8 + 8 * length
    }

    /// A vector of holes.
    #[inline]
    pub fn new(heap: &Heap, length: usize) -> Vector {
        Vector(heap.allocate_zeroed(Vector::size_for(length), Header::word(Kind::Vector, length as u64)))
    }

    /// A vector that starts with `values`, and has room for at least `length`: all that its size class allows.
    #[inline]
    pub fn grown(heap: &Heap, values: &[Value], length: usize) -> Vector {
        let vector = Vector::new(heap, Heap::usable_size(Vector::size_for(length.max(values.len()))) / 8 - 1);
        // SAFETY: the vector is new, so it needs no barrier, and it is long enough.
        unsafe { vector.as_ptr().copy_from_nonoverlapping(values.as_ptr(), values.len()) };
        vector
    }

    /// # Safety
    /// `cell` must be a vector.
    #[inline(always)]
    pub unsafe fn from_cell(cell: CellPtr) -> Vector {
        Vector(cell)
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.header().rest() as usize
    }

    #[inline(always)]
    pub fn as_ptr(self) -> *mut Value {
        self.0.cast::<Value>().wrapping_add(1)
    }

    #[inline(always)]
    fn fields(&self) -> &[Field<Value>] {
        // SAFETY: the values follow the header.
        unsafe { std::slice::from_raw_parts(self.as_ptr().cast(), self.len()) }
    }

    /// The values. Do not write to the vector while the slice is in use.
    #[inline(always)]
    pub fn values(self, _: &Heap) -> &[Value] {
        // SAFETY: no script runs and nothing is collected while the heap is borrowed.
        unsafe { self.values_unbound() }
    }

    /// [`Vector::values`], for the collector, which has the heap to itself.
    ///
    /// # Safety
    /// The vector must be neither written nor freed while the slice is in use.
    #[inline(always)]
    pub unsafe fn values_unbound<'a>(self) -> &'a [Value] {
        // SAFETY: the values follow the header.
        unsafe { std::slice::from_raw_parts(self.as_ptr(), self.len()) }
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Value {
        self.fields()[index].get()
    }

    #[inline(always)]
    pub fn set(self, index: usize, value: Value) {
        self.fields()[index].set(self, value);
    }

    /// Copies `values` over those from `start` on.
    pub fn overwrite(self, start: usize, values: &[Value]) {
        assert!(start + values.len() <= self.len());
        barrier::touch(self);
        // SAFETY: the places are in bounds, and the barrier has run.
        unsafe { self.as_ptr().add(start).copy_from(values.as_ptr(), values.len()) };
    }

    /// # Safety
    /// `index` must be in bounds, and the vector must live for `'a`.
    #[inline(always)]
    pub unsafe fn field_unchecked<'a>(self, index: usize) -> &'a Field<Value> {
        // SAFETY: as the caller says.
        unsafe { &*self.as_ptr().add(index).cast() }
    }

    /// # Safety
    /// `index` must be in bounds.
    #[inline(always)]
    pub unsafe fn store_unchecked(self, index: usize, value: Value) -> Stored {
        // SAFETY: as the caller says.
        unsafe { self.field_unchecked(index) }.store(self, value)
    }
}

/// A type whose bits are those of a [`Value`], so that a [`List`] can hold it.
///
/// # Safety
/// The type must be one word, and every instance must be a valid `Value`.
pub unsafe trait Item: Word {}

// SAFETY: each is a `Value`, a key (which is laid out as one), or a pointer to a cell.
unsafe impl Item for Value {}
// SAFETY: as above.
unsafe impl Item for Key {}
// SAFETY: as above.
unsafe impl Item for Object {}
// SAFETY: as above.
unsafe impl Item for JsStr {}
// SAFETY: as above.
unsafe impl<T> Item for Gc<T> {}

pub struct ListCell {
    store: Field<Option<Vector>>,
    len: Cell<usize>,
}
trace_fields!(ListCell { store });

/// A growable list that the collector sees. Like any handle it is `Copy`, and copies share the items.
#[repr(transparent)]
pub struct List<T = Value>(Gc<ListCell>, PhantomData<T>);

impl<T: Item> List<T> {
    pub fn new(vm: &Vm) -> List<T> {
        List(vm.heap.alloc(ListCell { store: Field::new(None), len: Cell::new(0) }), PhantomData)
    }

    pub fn with_capacity(vm: &Vm, capacity: usize) -> List<T> {
        let store = Field::new(Some(Vector::grown(&vm.heap, &[], capacity)));
        List(vm.heap.alloc(ListCell { store, len: Cell::new(0) }), PhantomData)
    }

    pub fn from_iter(vm: &Vm, items: impl IntoIterator<Item = T>) -> List<T> {
        let items = items.into_iter();
        let list = List::with_capacity(vm, items.size_hint().0);
        items.for_each(|item| list.push(vm, item));
        list
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.len.get()
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    fn items(self) -> *mut [T] {
        match self.0.store.get() {
            Some(store) => std::ptr::slice_from_raw_parts_mut(store.as_ptr().cast(), self.len()),
            None => &mut [],
        }
    }

    /// The items as they are now. Do not change the list while the slice is in use.
    #[inline]
    pub fn as_slice(self, _: &Vm) -> &[T] {
        // SAFETY: the items were written from `T`s. No script runs and nothing is collected while the engine is borrowed.
        unsafe { &*self.items() }
    }

    /// The items, to be reordered or overwritten.
    pub fn as_mut_slice(self, _: &mut Vm) -> &mut [T] {
        self.touch();
        // SAFETY: the barrier has run, and every other slice of the list would borrow the engine too.
        unsafe { &mut *self.items() }
    }

    /// The items, to be overwritten by code that also allocates.
    pub fn as_cells(self, _: &Vm) -> &[Cell<T>] {
        self.touch();
        // SAFETY: a `Cell` is laid out as its contents. The barrier has run, and holds until the next collection.
        unsafe { &*(self.items() as *const [Cell<T>]) }
    }

    /// Runs the barrier for all the items.
    #[inline]
    fn touch(self) {
        if let Some(store) = self.0.store.get() {
            barrier::touch(store);
        }
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<T> {
        // SAFETY: the items were written from `T`s, and the slice is dropped at once.
        unsafe { &*self.items() }.get(index).copied()
    }

    /// Replaces an item. An index past the end does nothing.
    #[inline]
    pub fn set(self, index: usize, item: T) {
        if let Some(store) = self.0.store.get().filter(|_| index < self.len()) {
            // SAFETY: an `Item` is a valid `Value`.
            store.set(index, unsafe { std::mem::transmute_copy(&item) });
        }
    }

    #[inline]
    pub fn push(self, vm: &Vm, item: T) {
        let len = self.len();
        if self.0.store.get().is_none_or(|store| store.len() == len) {
            self.grow(vm);
        }
        self.0.len.set(len + 1);
        self.set(len, item);
    }

    #[cold]
    fn grow(self, vm: &Vm) {
        let values = self.0.store.get().map_or(&[][..], |store| store.values(&vm.heap));
        self.0.store.set(self.0, Some(Vector::grown(&vm.heap, values, 3 + 2 * values.len())));
    }

    pub fn pop(self) -> Option<T> {
        let last = self.get(self.len().checked_sub(1)?)?;
        self.truncate(self.len() - 1);
        Some(last)
    }

    pub fn truncate(self, len: usize) {
        if let Some(store) = self.0.store.get().filter(|_| len < self.len()) {
            (len..self.0.len.replace(len)).for_each(|index| store.set(index, Value::HOLE));
        }
    }

    /// How many items at the front pass `test`, in a list where none that passes comes after one that fails.
    pub fn partition_point(self, test: impl Fn(T) -> bool) -> usize {
        let mut low = 0;
        let mut high = self.len();
        while low < high {
            let middle = low.midpoint(high);
            if self.get(middle).is_some_and(&test) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }

    /// Goes by index, so the list may change meanwhile.
    pub fn iter(self) -> impl Iterator<Item = T> {
        (0..).map_while(move |index| self.get(index))
    }
}

impl List {
    /// A list of `length` holes, for the caller to overwrite.
    pub fn of_holes(vm: &Vm, length: usize) -> List {
        let list = List::with_capacity(vm, length);
        list.0.len.set(length);
        list
    }
}

impl<T> Clone for List<T> {
    fn clone(&self) -> List<T> {
        *self
    }
}

impl<T> Copy for List<T> {}

impl<T> Word for List<T> {
    fn cell(self) -> Option<CellPtr> {
        self.0.cell()
    }
}
