//! Raw storage: finding, adding, changing and removing own properties, with no checks and no script.
//!
//! An array index is a dense element or, under the `SPARSE` flag, an entry of the property table, and never both.

use super::Accessor;
use crate::heap::CellPtr;
use crate::runtime::function;
use crate::runtime::list::Vector;
use crate::runtime::prelude::*;
use crate::runtime::property_table::PropertyTable;
use crate::runtime::shape::{Place, Reliance, Shape, ShapeFlags};

/// An object that takes a new transition with this many properties becomes a dictionary.
pub(super) const MAX_SHARED: u32 = 96;

/// Where an own property is stored. It borrows the engine, since script may move or delete the property.
#[derive(Clone, Copy)]
pub struct Slot<'a> {
    pub(super) owner: CellPtr,
    pub field: &'a Field<Value>,
    pub attributes: Attributes,
    /// The entry in the shape, or `None` for a dense element.
    pub entry: Option<u32>,
}

impl Slot<'_> {
    /// Stores a value, whatever the attributes say.
    #[inline]
    pub fn overwrite(self, value: Value) {
        self.field.set(self.owner, value);
    }

    #[inline]
    pub fn accessor(self) -> Option<Gc<Accessor>> {
        // SAFETY: the attribute says so.
        self.attributes.is_accessor().then(|| unsafe { Accessor::in_slot(self.field.get()) })
    }
}

impl Object {
    /// The field at a place, and the cell that it is part of.
    ///
    /// # Safety
    /// The object must have storage for the place, as it has for each slot of its shape, and must keep it for `'a`.
    #[inline(always)]
    pub unsafe fn field_at<'a>(self, place: Place) -> (CellPtr, &'a Field<Value>) {
        // SAFETY: the cell, or the outside storage, has room for every slot of the shape.
        unsafe {
            match place {
                Place::Inside(offset) => (self.0, &*self.0.cast::<u8>().add(offset as usize).cast()),
                Place::Outside(index) => {
                    let outside = self.outside().unwrap_unchecked();
                    (outside.into(), outside.field_unchecked(index as usize))
                }
            }
        }
    }

    /// What is in one of the shape's slots.
    #[inline]
    pub fn slot_value(self, slot: u32) -> Value {
        assert!(slot < self.shape().count());
        // SAFETY: the shape has the slot, which is read at once.
        unsafe { self.field_at(self.shape().place(slot)) }.1.get()
    }

    /// Overwrites one of the shape's slots, whose attributes must be plainly writable.
    #[inline]
    pub fn set_slot_value(self, slot: u32, value: Value) {
        assert!(slot < self.shape().count());
        // SAFETY: the shape has the slot, which is written at once.
        let (owner, field) = unsafe { self.field_at(self.shape().place(slot)) };
        field.set(owner, value);
    }

    /// The dense elements: the object's own, or its hidden array's.
    #[inline(always)]
    pub fn elements(self) -> Option<Dense> {
        if self.kind().has_elements() {
            // SAFETY: the kind says so.
            return Some(unsafe { Dense::from_object(self) });
        }
        // SAFETY: outside storage always has a first value.
        unsafe { self.outside()?.field_unchecked(0) }.get().present()?.as_array()
    }

    /// Whether there may be dense elements.
    #[inline]
    pub fn has_elements(self) -> bool {
        self.elements().is_some_and(|elements| elements.stored_len() != 0)
    }

    /// The stored own property. An exotic object may have others.
    #[inline]
    pub fn find_own(self, vm: &Vm, key: Key) -> Option<Slot<'_>> {
        if let Some(index) = key.as_index() {
            if let Some(elements) = self.elements()
                && let Some(field) = elements.field(vm, index).filter(|field| !field.get().is_hole())
            {
                let attributes = self.shape().element_attributes();
                return Some(Slot { owner: elements.owner(), field, attributes, entry: None });
            }
            if !self.shape().flags().contains(ShapeFlags::SPARSE) {
                return None;
            }
        } else if self.shape().flags().contains(ShapeFlags::UNSETTLED) && function::is_lazy_key(key) {
            self.settle(vm);
        }
        let shape = self.shape();
        let (entry, attributes) = shape.find(key)?;
        // SAFETY: the shape has the slot. No script runs and nothing is collected while the engine is borrowed.
        let (owner, field) = unsafe { self.field_at(shape.place(entry)) };
        Some(Slot { owner, field, attributes, entry: Some(entry) })
    }

    /// Gives a function the properties that it is made without.
    #[inline]
    pub fn settle(self, vm: &Vm) {
        let shape = self.shape();
        if shape.flags().contains(ShapeFlags::UNSETTLED) {
            self.set_shape(Shape::root(vm, shape.prototype, shape.geometry()));
            function::define_own_properties(vm, self);
        }
    }

    /// Adds or replaces an own property, whatever its attributes and the object's extensibility. With `ACCESSOR`,
    /// `value` is the `Accessor`. It is for objects that the engine has just made.
    #[inline]
    pub fn put(self, vm: &Vm, key: impl ToKey, value: Value, attributes: Attributes) {
        let key = key.key(vm);
        match self.find_own(vm, key) {
            Some(slot) => self.replace(vm, key, slot, value, attributes),
            None => self.add(vm, key, value, attributes),
        }
    }

    pub(super) fn replace(self, vm: &Vm, key: Key, slot: Slot, value: Value, attributes: Attributes) {
        self.keep_original(vm, key, slot);
        slot.retire();
        match slot.entry {
            _ if attributes == slot.attributes => slot.field.set(slot.owner, value),
            Some(entry) => {
                slot.field.set(slot.owner, value);
                self.set_attributes(vm, key, entry, attributes);
            }
            None => {
                slot.field.set(slot.owner, Value::HOLE);
                self.add(vm, key, value, attributes);
            }
        }
    }

    pub(super) fn set_attributes(self, vm: &Vm, key: Key, entry: u32, attributes: Attributes) {
        let shape = self.shape();
        if !shape.is_unique() && shape.count() <= 16 {
            return self.set_shape(shape.replayed(
                vm,
                shape.prototype,
                |own, old| if own == key { attributes } else { old },
            ));
        }
        if let Some(table) = self.edit_shape(vm, Reliance::Layout).table.get() {
            table.set_attributes(entry, attributes);
        }
    }

    /// Adds an own property that the object lacks. An array grows to hold a new index.
    pub fn add(self, vm: &Vm, key: Key, value: Value, attributes: Attributes) {
        self.settle(vm);
        if let Some(index) = key.as_index() {
            return self.add_element(vm, index, value, attributes);
        }
        let shape = self.shape();
        let next = match shape.is_unique() {
            true => None,
            false if shape.count() < MAX_SHARED => Some(shape.with_property(vm, key, attributes)),
            false => shape.successor(vm, key, attributes),
        };
        match next {
            Some(next) => self.append(vm, next, value),
            None => self.add_entry(vm, key, value, attributes),
        }
    }

    /// Moves to `next`, the shared shape that has one more property than the current one, and stores that property.
    #[inline]
    pub fn append(self, vm: &Vm, next: Gc<Shape>, value: Value) {
        self.store_new(vm, next.place(next.count() - 1), value);
        self.set_shape(next);
    }

    #[inline]
    fn store_new(self, vm: &Vm, place: Place, value: Value) {
        if let Place::Outside(index) = place {
            self.reserve_outside(vm, index as usize + 1);
        }
        // SAFETY: a place inside is within the cell's geometry, and room for one outside has just been made.
        let (owner, field) = unsafe { self.field_at(place) };
        field.set(owner, value);
    }

    #[inline]
    pub(super) fn reserve_outside(self, vm: &Vm, length: usize) -> Vector {
        let old = self.outside();
        old.filter(|outside| outside.len() >= length).unwrap_or_else(|| {
            let values = old.map_or(&[][..], |old| old.values(&vm.heap));
            let grown = Vector::grown(&vm.heap, values, length.max(2 * values.len()).max(5));
            self.cell().outside.set(self, Some(grown));
            grown
        })
    }

    pub(super) fn add_entry(self, vm: &Vm, key: Key, value: Value, attributes: Attributes) {
        let mut shape = self.edit_shape(vm, Reliance::Absence);
        if shape.table.get().is_none_or(PropertyTable::is_full) {
            shape = self.rebuild_table(vm, 1);
        }
        if let Some(table) = shape.table.get() {
            table.push(key, attributes);
        }
        self.store_new(vm, shape.place(shape.count()), value);
        shape.count.set(shape.count() + 1);
    }

    /// Gives a unique shape a new table with no empty entries, and with room for at least `spare` more.
    pub(super) fn rebuild_table(self, vm: &Vm, spare: u32) -> Gc<Shape> {
        let deleted = self.shape().table.get().map_or(0, PropertyTable::deleted);
        let shape = self.edit_shape(vm, if deleted > 0 { Reliance::Layout } else { Reliance::Absence });
        let live = shape.count() - deleted;
        if deleted > 0 {
            for (to, (from, ..)) in (0..).zip(shape.properties()) {
                self.set_slot_value(to, self.slot_value(from));
            }
            (live..shape.count()).for_each(|slot| self.set_slot_value(slot, Value::HOLE));
            self.trim_outside(vm, live as usize + 1);
            if shape.flags().contains(ShapeFlags::SPARSE) && shape.entries().all(|(key, _)| key.as_index().is_none()) {
                shape.flags.set(shape.flags() - ShapeFlags::SPARSE);
            }
        }
        let table = PropertyTable::new(vm, live + spare.max(live / 2), shape.entries());
        shape.table.set(shape, Some(table));
        shape.count.set(live);
        shape
    }

    /// Gives back most of the outside storage if it is large, and its first `used` values are a small part of it.
    fn trim_outside(self, vm: &Vm, used: usize) {
        if let Some(outside) = self.outside().filter(|outside| outside.len() > 64 + 4 * used) {
            self.cell().outside.set(self, Some(Vector::grown(&vm.heap, &outside.values(&vm.heap)[..used], 2 * used)));
        }
    }

    /// Removes the own property in `slot`.
    pub(super) fn remove(self, vm: &Vm, slot: Slot) {
        slot.retire();
        slot.field.set(slot.owner, Value::HOLE);
        let Some(entry) = slot.entry else { return self.note_dense_deletion(vm) };
        let shape = self.shape();
        if let Some(parent) = shape.parent.filter(|parent| parent.count() == entry && shape.count() == entry + 1) {
            return self.set_shape(parent);
        }
        if let Some(smaller) = shape.without(vm, entry) {
            (entry..smaller.count()).for_each(|slot| self.set_slot_value(slot, self.slot_value(slot + 1)));
            self.set_slot_value(smaller.count(), Value::HOLE);
            return self.set_shape(smaller);
        }
        let shape = self.edit_shape(vm, Reliance::Layout);
        if let Some(table) = shape.table.get() {
            table.remove(entry);
            // An array that has lost its last sparse element goes back to the fast paths.
            let is_emptied_array = self.kind() == Kind::Array && table.deleted() == table.len();
            if is_emptied_array || table.deleted() > 8 + table.len() / 4 * 3 {
                self.rebuild_table(vm, 1);
            }
        }
    }

    /// Gives a fresh `arguments` object the mapped kind's `shape`, and keeps `mapping` where other objects have their
    /// hidden array.
    pub fn become_mapped(self, vm: &Vm, shape: Gc<Shape>, mapping: Value) {
        assert!(self.kind() == Kind::Arguments && shape.geometry().size() == self.shape().geometry().size());
        self.reserve_outside(vm, 1).set(0, mapping);
        self.set_shape(shape);
    }

    /// Gives the object a shape of its own.
    pub fn make_unique(self, vm: &Vm) -> Gc<Shape> {
        self.settle(vm);
        if !self.shape().is_unique() {
            self.set_shape(self.shape().to_unique(vm, self.shape().prototype));
        }
        self.shape()
    }

    /// Gives the object a shape of its own, with room for `spare` more properties.
    pub fn reserve_unique(self, vm: &Vm, spare: usize) {
        let shape = self.rebuild_table(vm, spare as u32);
        if let Place::Outside(end) = shape.place(shape.count() + spare as u32) {
            self.reserve_outside(vm, end as usize);
        }
    }

    /// The object's unique shape, ready for a change that breaks what caches with this reliance, or more, assume.
    pub(super) fn edit_shape(self, vm: &Vm, breaks: Reliance) -> Gc<Shape> {
        let shape = self.make_unique(vm);
        if let Some(watch) = shape.watch.get() {
            watch.invalidate();
        }
        if shape.reliance.get() >= breaks {
            self.set_shape(shape.to_unique(vm, shape.prototype));
        }
        self.shape()
    }

    pub(super) fn set_flags(self, vm: &Vm, flags: ShapeFlags) {
        self.settle(vm);
        if !self.shape().is_unique() {
            self.set_shape(self.shape().with_flags(vm, flags));
        } else if !self.shape().flags().contains(flags) {
            let shape = self.edit_shape(vm, Reliance::Layout);
            shape.flags.set(shape.flags() | flags);
        }
    }

    /// Changes the attributes of every property in the table.
    pub(super) fn change_all_attributes(self, vm: &Vm, change: impl Fn(Key, Attributes) -> Attributes) {
        self.settle(vm);
        let shape = self.shape();
        if !shape.is_unique() {
            return self.set_shape(shape.replayed(vm, shape.prototype, change));
        }
        let shape = self.edit_shape(vm, Reliance::Layout);
        for (entry, key, attributes) in shape.properties() {
            if let Some(slot) = self.find_own(vm, key) {
                self.detach_global_cell(vm, slot);
            }
            shape.table.get().inspect(|table| table.set_attributes(entry, change(key, attributes)));
        }
    }

    /// Changes the prototype, with no checks.
    pub fn put_prototype(self, vm: &Vm, prototype: Option<Object>) {
        self.settle(vm);
        if let Some(prototype) = prototype {
            prototype.watch(vm);
        }
        let shape = self.shape();
        if shape.is_unique() {
            shape.watch.get().inspect(|watch| watch.invalidate());
            self.set_shape(shape.to_unique(vm, prototype));
        } else {
            self.set_shape(shape.replayed(vm, prototype, |_, attributes| attributes));
        }
    }
}
