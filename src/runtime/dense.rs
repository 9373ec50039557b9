//! Dense elements: those of an array or an `arguments` object, or of the hidden array that any other object has.
//!
//! Every value from the length up to the capacity is the hole. An array's length may exceed its capacity, and then
//! the elements in between are holes too, or are in the property table. The methods here are raw: they know nothing
//! of attributes or prototypes, which [`Object::as_plain_array`] checks.

use std::cell::Cell;
use std::ops::Range;

use super::intrinsics;
use super::list::Vector;
use super::object::ObjectCell;
use super::prelude::*;
use super::protector::{Condition, Protector, Validity};
use super::realm::Template;
use super::shape::{Geometry, Reliance, Shape, ShapeFlags};
use crate::heap::{CellPtr, Heap, Stored, barrier, cell_handle};
use crate::platform::hint::short_loop;

#[repr(C)]
struct DenseCell {
    object: ObjectCell,
    data: Cell<*mut Value>,
    length: Cell<u32>,
    capacity: Cell<u32>,
    /// The cell that `data` points into: a vector, or for a short array this cell itself.
    store: Field<CellPtr>,
}

#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub struct Dense(Object);
cell_handle!(Dense);

/// The prototypes of an array have no elements, so a hole reads as `undefined`, and filling it calls no setter.
pub static HOLES_ARE_EMPTY: Protector = Protector::new(&[
    Condition::NoElements(&intrinsics::ARRAY_PROTOTYPE),
    Condition::NoElements(&intrinsics::OBJECT_PROTOTYPE),
]);

pub static ARRAY: Template = Template::new(&intrinsics::ARRAY_PROTOTYPE, Dense::geometry(Kind::Array, 0), &[]);

impl Dense {
    /// The most elements that are stored densely. An array with more keeps the rest in its property table.
    pub const MAX_CAPACITY: usize = 1 << 27;
    /// An array that is given a greater length is likelier to be a sparse one than to be filled.
    pub const MAX_PREALLOCATED: u32 = 1 << 25;
    /// The most elements that an array can start with inside its own cell.
    pub const MAX_INSIDE: usize = 11;
    /// Storage for up to this many elements is kept when the array shrinks, as it is likely to be filled again.
    const ALWAYS_KEPT: usize = 1024;
    /// `pop` looks at the size of the storage only when the length is a multiple of this.
    const POPS_BETWEEN_CHECKS: u32 = 256;

    /// An array or `arguments` object with room for `slots` named properties.
    pub const fn geometry(kind: Kind, slots: u8) -> Geometry {
        Geometry { kind, first_slot: (size_of::<DenseCell>() / 8) as u8, capacity: slots }
    }

    /// # Safety
    /// The object's kind must have elements.
    #[inline(always)]
    pub unsafe fn from_object(object: Object) -> Dense {
        Dense(object)
    }

    /// An object of `shape`, with a value for each of its properties in `slots`, and with these elements.
    #[inline]
    pub fn new(heap: &Heap, shape: Gc<Shape>, slots: &[Value], elements: &[Value]) -> Dense {
        assert!(shape.geometry().kind.has_elements() && slots.len() == shape.count() as usize);
        let fixed = shape.geometry().size();
        let inside = if elements.len() <= Dense::MAX_INSIDE { elements } else { &[] };
        let size = Dense::cell_size(fixed, inside.len());
        // SAFETY: the cell is new, of the size that `initialise` expects.
        let dense = unsafe { Dense::initialise(heap.allocate(size, shape.header_word()), fixed, slots, inside) };
        if inside.len() < elements.len() {
            dense.adopt(Vector::grown(heap, elements, 0));
            dense.cell().length.set(elements.len() as u32);
        }
        dense
    }

    /// [`Dense::new`] for a handler. `header` is that of a shape with exactly these `slots`, and no room for more.
    #[inline(always)]
    pub fn try_new(heap: &Heap, header: u64, slots: &[Value], elements: &[Value]) -> Option<Dense> {
        if elements.len() > Dense::MAX_INSIDE {
            return None;
        }
        let fixed = size_of::<DenseCell>() + 8 * slots.len();
        let cell = heap.try_allocate(Dense::cell_size(fixed, elements.len()), header)?;
        // SAFETY: the cell is new, of the size that `initialise` expects.
        Some(unsafe { Dense::initialise(cell, fixed, slots, elements) })
    }

    /// An empty array gets room for a few elements, as it is likely to get some.
    #[inline(always)]
    fn cell_size(fixed: usize, length: usize) -> usize {
        (fixed + 8 * if length == 0 { 3 } else { length }).next_multiple_of(16)
    }

    /// # Safety
    /// `cell` must be new, and of `cell_size(fixed, elements.len())`.
    #[inline(always)]
    unsafe fn initialise(cell: CellPtr, fixed: usize, slots: &[Value], elements: &[Value]) -> Dense {
        let capacity = (Dense::cell_size(fixed, elements.len()) - fixed) / 8;
        // SAFETY: all of it lies in the cell.
        unsafe {
            let dense = Dense(Object::initialise(cell));
            let data = cell.cast::<u8>().add(fixed).cast::<Value>();
            dense.cell().data.set(data);
            dense.cell().length.set(elements.len() as u32);
            dense.cell().capacity.set(capacity as u32);
            dense.cell().store.set_unchecked(cell);
            let first_slot = cell.cast::<DenseCell>().add(1).cast::<Value>();
            slots.iter().enumerate().for_each(|(index, &value)| first_slot.add(index).write(value));
            short_loop(0..elements.len(), |index| data.add(index).write(elements[index]));
            short_loop(elements.len()..capacity, |index| data.add(index).write(Value::HOLE));
            dense
        }
    }

    #[inline(always)]
    fn cell(&self) -> &DenseCell {
        // SAFETY: a `Dense` is only made for a cell of this layout.
        unsafe { &*CellPtr::from(*self).cast() }
    }

    #[inline(always)]
    pub fn object(self) -> Object {
        self.0
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.cell().length.get() as usize
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn capacity(self) -> usize {
        self.cell().capacity.get() as usize
    }

    /// The place of an element, or of a hole, below the capacity.
    #[inline(always)]
    pub fn field(self, _: &Vm, index: u32) -> Option<&Field<Value>> {
        // SAFETY: no script runs and nothing is collected while the engine is borrowed.
        unsafe { self.field_unbound(index) }
    }

    /// # Safety
    /// The array must keep its storage for `'a`.
    #[inline(always)]
    unsafe fn field_unbound<'a>(self, index: u32) -> Option<&'a Field<Value>> {
        if index >= self.cell().capacity.get() {
            return None;
        }
        // SAFETY: `data` points at `capacity` values.
        unsafe {
            let field = self.cell().data.get().add(index as usize);
            std::hint::assert_unchecked(!field.is_null());
            Some(&*field.cast())
        }
    }

    /// The cell that the fields are part of.
    #[inline(always)]
    pub fn owner(self) -> CellPtr {
        self.cell().store.get()
    }

    /// The element, unless it is a hole or past the end.
    #[inline(always)]
    pub fn get(self, index: u32) -> Option<Value> {
        // SAFETY: the field is read at once.
        unsafe { self.field_unbound(index) }?.get().present()
    }

    /// How many elements and holes there are in [`Dense::values`].
    #[inline(always)]
    pub fn stored_len(self) -> usize {
        self.len().min(self.capacity())
    }

    #[inline(always)]
    fn stored(self) -> *const [Value] {
        std::ptr::slice_from_raw_parts(self.cell().data.get(), self.stored_len())
    }

    /// The elements and holes. Do not change the array while the slice is in use.
    #[inline(always)]
    pub fn values(self, _: &Vm) -> &[Value] {
        // SAFETY: `data` points at `capacity` values. No script runs and nothing is collected while the engine is borrowed.
        unsafe { &*self.stored() }
    }

    /// The elements and holes, to be reordered or overwritten.
    pub fn values_mut(self, _: &mut Vm) -> &mut [Value] {
        // SAFETY: every other slice of the array would borrow the engine too.
        unsafe { &mut *self.range_to_write(0, self.stored_len()) }
    }

    /// The elements and holes, to be overwritten by code that also allocates.
    pub fn cells(self, _: &Vm) -> &[Cell<Value>] {
        // SAFETY: a `Cell` is laid out as its contents, and nothing is collected while the engine is borrowed.
        unsafe { &*(self.range_to_write(0, self.stored_len()) as *const [Cell<Value>]) }
    }

    /// [`Dense::cells`], for some of the elements.
    pub fn cells_in(self, _: &Vm, range: Range<usize>) -> &[Cell<Value>] {
        // SAFETY: as in `cells`.
        unsafe { &*(self.range_to_write(range.start, range.end) as *const [Cell<Value>]) }
    }

    /// Copies `values` over what is stored from `start` on. They must all come below the length.
    #[inline]
    pub fn overwrite(self, start: usize, values: &[Value]) {
        debug_assert!(start + values.len() <= self.len());
        let places = self.range_to_write(start, start + values.len());
        // SAFETY: there are as many places as values.
        unsafe { places.cast::<Value>().copy_from(values.as_ptr(), values.len()) };
    }

    /// Runs the barrier for the places `start..end`, which may then be written until the next collection.
    fn range_to_write(self, start: usize, end: usize) -> *mut [Value] {
        assert!(start <= end && end <= self.capacity());
        let first = self.cell().data.get().wrapping_add(start);
        barrier::touch_range(self.owner(), first as usize, first as usize + 8 * (end - start));
        std::ptr::slice_from_raw_parts_mut(first, end - start)
    }

    /// Stores an element below the capacity, and lengthens the array if need be.
    #[inline(always)]
    pub fn try_store(self, index: u32, value: Value) -> Option<Stored> {
        // SAFETY: nothing here replaces the storage.
        let field = unsafe { self.field_unbound(index) }?;
        if index >= self.cell().length.get() {
            self.cell().length.set(index + 1);
        }
        Some(field.store(self.owner(), value))
    }

    /// Removes the last element, unless it is past the capacity or there is storage to give back. A hole, or no
    /// element, gives `undefined`.
    #[inline(always)]
    pub fn try_pop(self) -> Option<Value> {
        let length = self.cell().length.get();
        // One test serves for both rare cases.
        if length.is_multiple_of(Dense::POPS_BETWEEN_CHECKS) {
            std::hint::cold_path();
            if length == 0 {
                return Some(Value::UNDEFINED);
            }
            if self.is_oversized_for(length as usize) {
                return None;
            }
        }
        let last = length - 1;
        // SAFETY: nothing here replaces the storage.
        let field = unsafe { self.field_unbound(last) }?;
        let element = field.get();
        // SAFETY: the hole needs no barrier.
        unsafe { field.set_unchecked(Value::HOLE) };
        self.cell().length.set(last);
        Some(element.present().unwrap_or(Value::UNDEFINED))
    }

    /// Stores an element, or the hole, and grows the array if need be. `index` must be below `MAX_CAPACITY`.
    #[inline]
    pub fn set(self, vm: &Vm, index: usize, value: Value) {
        self.reserve(vm, index + 1);
        if let Some(stored) = self.try_store(index as u32, value) {
            stored.finish();
        }
    }

    /// Appends to an array that is shorter than `MAX_CAPACITY`.
    #[inline]
    pub fn push(self, vm: &Vm, value: Value) {
        self.set(vm, self.len(), value);
    }

    /// Appends to an array that script has not seen yet, or throws if it is as long as it can be.
    #[inline]
    pub fn append(self, vm: &Vm, value: Value) -> JsResult<()> {
        if self.len() >= Dense::MAX_CAPACITY {
            return Err(vm.range_error("Invalid array length"));
        }
        self.push(vm, value);
        Ok(())
    }

    /// Adds `count` holes to an array that script has not seen yet, and gives them to be overwritten. `bytes_each` is
    /// the most memory that an element will take, its place included.
    pub fn append_holes(self, vm: &mut Vm, count: usize, bytes_each: usize) -> JsResult<Range<usize>> {
        let start = self.len();
        if count > Dense::MAX_CAPACITY - start {
            return Err(vm.range_error("Invalid array length"));
        }
        vm.charge(count as u64)?;
        vm.reserve(count * bytes_each)?;
        self.reserve(vm, start + count);
        self.set_len((start + count) as u32);
        Ok(start..start + count)
    }

    /// Makes room for `capacity` elements, which must not exceed `MAX_CAPACITY`. Growth is geometric.
    #[inline(always)]
    pub fn reserve(self, vm: &Vm, capacity: usize) {
        if capacity > self.capacity() {
            self.grow(vm, capacity);
        }
    }

    #[inline(never)]
    fn grow(self, vm: &Vm, needed: usize) {
        assert!(needed <= Dense::MAX_CAPACITY);
        let geometric = if self.capacity() < 512 { 2 * self.capacity() + 8 } else { self.capacity() * 3 / 2 };
        self.adopt(Vector::grown(&vm.heap, self.values(vm), needed.max(geometric).min(Dense::MAX_CAPACITY)));
    }

    fn adopt(self, store: Vector) {
        self.cell().data.set(store.as_ptr());
        self.cell().capacity.set(store.len() as u32);
        self.cell().store.set(self, store.into());
    }

    /// Whether the storage is large, and `length` elements would use under a quarter of it. The room that `shift` leaves
    /// at the front counts too.
    #[inline(always)]
    fn is_oversized_for(self, length: usize) -> bool {
        if self.owner() == self.into() {
            return false;
        }
        // SAFETY: elements that are not in the array's own cell are in a vector.
        let size = unsafe { Vector::from_cell(self.owner()) }.len();
        size > Dense::ALWAYS_KEPT && size / 4 > length
    }

    /// Moves the first `length` elements to storage with room for half as many again.
    #[cold]
    fn shrink(self, vm: &Vm, length: usize) {
        let kept = &self.values(vm)[..length.min(self.stored_len())];
        self.adopt(Vector::grown(&vm.heap, kept, length + length / 2));
    }

    /// Drops all the elements and their storage. The length stays.
    pub(super) fn discard_storage(self, vm: &Vm) {
        self.shrink(vm, 0);
    }

    /// [`Dense::set_len`], which also gives back storage that the array has become too short for.
    #[inline]
    pub fn resize(self, vm: &Vm, length: u32) {
        if (length as usize) < self.len() && self.is_oversized_for(length as usize) {
            self.shrink(vm, length as usize);
        }
        self.set_len(length);
    }

    /// Sets the length, dropping the elements past it. Growing adds holes, and no capacity.
    #[inline]
    pub fn set_len(self, length: u32) {
        let stored = self.stored_len();
        for index in length as usize..stored {
            // SAFETY: the index is below the capacity, and the hole needs no barrier.
            unsafe { self.cell().data.get().add(index).write(Value::HOLE) };
        }
        self.cell().length.set(length);
    }

    /// Replaces the elements `start..end` with `items`. The length must not exceed the capacity before, nor
    /// `MAX_CAPACITY` after, and `items` must not be this array's own. At the front, it takes amortised constant time.
    pub fn splice(self, vm: &Vm, start: usize, end: usize, items: &[Value]) {
        let (length, removed) = (self.len(), end - start);
        let new_length = length - removed + items.len();
        let moves_front = start == 0 && length > 32;
        if moves_front && items.len() < removed {
            let dropped = removed - items.len();
            // SAFETY: the slice is dropped at once, and `items` are not this array's own.
            unsafe { &mut *self.range_to_write(0, dropped) }.fill(Value::HOLE);
            self.cell().data.set(self.cell().data.get().wrapping_add(dropped));
            self.cell().capacity.set((self.capacity() - dropped) as u32);
        } else if moves_front && items.len() > removed && new_length <= Dense::MAX_CAPACITY / 2 {
            self.extend_front(vm, items.len() - removed);
        } else if items.len() != removed {
            self.reserve(vm, new_length);
            // SAFETY: nothing else reads the array in this block, and `items` are not its own.
            let moved = unsafe { &mut *self.range_to_write(start, length.max(new_length)) };
            moved.copy_within(removed..length - start, items.len());
            moved[new_length - start..].fill(Value::HOLE);
        }
        self.cell().length.set(new_length as u32);
        self.overwrite(start, items);
        if new_length < length && self.is_oversized_for(new_length) {
            self.shrink(vm, new_length);
        }
    }

    /// Adds `count` holes to the capacity, before the first element, of an array too long to lie in its own cell.
    fn extend_front(self, vm: &Vm, count: usize) {
        assert!(self.owner() != self.into());
        // SAFETY: elements that are not in the array's own cell are in a vector.
        let mut store = unsafe { Vector::from_cell(self.owner()) };
        let mut front = (self.cell().data.get() as usize - store.as_ptr() as usize) / 8;
        if front < count {
            // Some room at the back is kept, or `push` and `unshift` in turn would each copy the array.
            let values = self.values(vm);
            front = count + values.len() / 2;
            store = Vector::grown(&vm.heap, &[], front + self.capacity().min(values.len() * 3 / 2));
            // SAFETY: the vector is new, so it needs no barrier, and it is long enough.
            unsafe { store.as_ptr().add(front).copy_from_nonoverlapping(values.as_ptr(), values.len()) };
            self.adopt(store);
        }
        self.cell().data.set(store.as_ptr().wrapping_add(front - count));
        self.cell().capacity.set((store.len() - (front - count)) as u32);
    }

    #[inline(always)]
    pub(super) fn trace_elements(self, tracer: &mut Tracer) {
        if self.owner() == self.into() {
            // SAFETY: `data` points at `capacity` values, and marking writes to none of them.
            unsafe { &*self.stored() }.iter().for_each(|&value| tracer.visit_later(value));
        } else {
            tracer.visit_later(self.owner());
        }
    }
}

impl Value {
    /// The elements of an array of any realm, whatever its attributes and prototype.
    #[inline(always)]
    pub fn as_array(self) -> Option<Dense> {
        // SAFETY: the kind says so.
        self.cell_of(Kind::Array).map(|cell| Dense(unsafe { Object::from_cell(cell) }))
    }

    /// The elements of an array or of an unmapped `arguments` object. One that is present is a data property.
    #[inline(always)]
    pub fn as_dense(self) -> Option<Dense> {
        // SAFETY: the kind says so.
        self.as_cell()
            .filter(|cell| cell.kind() >= Kind::Arguments)
            .map(|cell| Dense(unsafe { Object::from_cell(cell) }))
    }
}

impl Object {
    /// The shape check of array fast paths: an extensible array with a writable length, whose elements
    /// are all in [`Dense::values`] and have the default attributes, and whose holes nothing shows through. Check
    /// again after anything that may run script.
    #[inline]
    pub fn as_plain_array(self, vm: &Vm) -> Option<Dense> {
        let array = Value::from(self).as_array()?;
        let plain = self.is_unrestricted() && array.len() <= array.capacity();
        (plain && self.inherits_no_elements(vm)).then_some(array)
    }

    /// [`Object::as_plain_array`], for an array that may be longer than its capacity.
    pub fn as_plain_array_of_any_length(self, vm: &Vm) -> Option<Dense> {
        let array = Value::from(self).as_array()?;
        (self.is_unrestricted() && self.inherits_no_elements(vm)).then_some(array)
    }

    #[inline(always)]
    fn inherits_no_elements(self, vm: &Vm) -> bool {
        (self.has_array_prototype(vm) || self.is_of_array_subclass(vm)) && vm.holds(&HOLES_ARE_EMPTY)
    }

    /// Whether the object is neither sparse nor locked in any way, nor a prototype, whose new elements must be noticed.
    #[inline(always)]
    pub fn is_unrestricted(self) -> bool {
        let flags = self.shape().flags();
        flags.is_empty() || (flags == ShapeFlags::UNIQUE && !self.is_watched())
    }

    /// Whether the object's prototype is this realm's `Array.prototype`.
    #[inline]
    pub fn has_array_prototype(self, vm: &Vm) -> bool {
        self.shape().prototype.is_some_and(|own| Some(own) == vm.realm().existing(&intrinsics::ARRAY_PROTOTYPE))
    }

    /// Whether a few ordinary objects with no elements lead to this realm's `Array.prototype`.
    #[inline(never)]
    fn is_of_array_subclass(self, vm: &Vm) -> bool {
        let is_bare = |object: &Object| {
            object.kind() == Kind::Ordinary
                && !object.has_elements()
                && !object.shape().flags().contains(ShapeFlags::SPARSE)
        };
        self.chain().skip(1).take(8).take_while(is_bare).any(|prototype| prototype.has_array_prototype(vm))
    }

    /// For a cache of plain arrays: this one's shape, and a cell that is valid while their holes are empty. Their
    /// length may exceed their capacity.
    pub fn plain_array_guards(self, vm: &Vm) -> Option<(Gc<Shape>, Gc<Validity>)> {
        let shape = self.shape();
        if self.kind() != Kind::Array || !self.is_unrestricted() {
            return None;
        }
        let mut holes = vm.guard(&HOLES_ARE_EMPTY)?;
        if !self.has_array_prototype(vm) {
            holes = self.is_of_array_subclass(vm).then(|| vm.chain_validity(shape.prototype))??;
        }
        shape.admit_cache(Reliance::Layout).then_some((shape, holes))
    }
}

impl Vm {
    /// CreateArrayFromList. There must be at most [`Dense::MAX_CAPACITY`] values.
    #[inline]
    pub fn new_array(&self, values: &[Value]) -> Dense {
        Dense::new(&self.heap, ARRAY.shape(self), &[], values)
    }

    /// ArrayCreate: `length` holes, or a `RangeError`. `None` stands for this realm's `Array.prototype`.
    pub fn array_create(&mut self, length: u64, prototype: Option<Object>) -> JsResult<Dense> {
        let length = u32::try_from(length).map_err(|_| self.range_error("Invalid array length"))?;
        let room = if length <= Dense::MAX_PREALLOCATED { length as usize } else { 0 };
        self.reserve(8 * room)?;
        let shape = prototype
            .map_or_else(|| ARRAY.shape(self), |own| Shape::root(self, Some(own), Dense::geometry(Kind::Array, 0)));
        let array =
            Dense::new(&self.heap, shape, &[], [Value::HOLE; Dense::MAX_INSIDE].get(..room).unwrap_or_default());
        array.reserve(self, room);
        array.set_len(length);
        Ok(array)
    }

    /// ArrayCreate, for an array that is to get the elements of `source`, and its holes. A long one has room for them
    /// only if `source` has.
    #[inline]
    pub fn array_create_for(&mut self, length: u64, source: Object) -> JsResult<Dense> {
        let is_dense = |length| source.elements().is_some_and(|elements| length <= elements.capacity());
        match u32::try_from(length) {
            Ok(length) if length as usize > Dense::ALWAYS_KEPT && !is_dense(length as usize) => {
                let array = self.new_array(&[]);
                array.set_len(length);
                Ok(array)
            }
            _ => self.array_create(length, None),
        }
    }
}
