//! Where an element goes, to dense storage or to the property table, and when elements move between the two.
//!
//! Dense storage is given up when under a sixteenth of it is in use, and taken again when an eighth would be. Each
//! count of the elements is paid for by the growth, or by the run of deletions, that comes before it.

use std::cell::Cell;

use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;
use crate::runtime::shape::{Reliance, Shape, ShapeFlags};

/// Dense storage is kept while it has at most this many places for each element.
const MAX_SPREAD_TO_STAY_DENSE: usize = 16;
/// Elements leave the table if dense storage would have at most this many places for each.
const MAX_SPREAD_TO_BECOME_DENSE: usize = 8;
/// Dense storage of up to this many places is kept however empty it is.
const ALWAYS_DENSE: usize = 2048;
/// An assignment to `length` makes room for up to this many elements however few the array has.
const ALWAYS_PRESIZED: usize = 1 << 16;
/// A pass over a table of this many entries needs nothing to pay for it.
const SMALL_TABLE: u32 = 16;

/// The deletions since elements were last counted. An object has no room for a counter of its own, so all those whose
/// dense storage is of one power of two in size share one.
#[derive(Default)]
struct Deletions([Cell<usize>; Dense::MAX_CAPACITY.ilog2() as usize + 1]);
trace_fields!(Deletions {});

static DELETIONS: RealmLocal<Deletions> = RealmLocal::new();

impl Dense {
    /// Whether there are enough elements to justify dense storage of this many `places`.
    fn justifies(self, vm: &Vm, places: usize) -> bool {
        let mut present = self.values(vm).iter().filter(|value| !value.is_hole());
        places <= ALWAYS_DENSE || present.nth(places / MAX_SPREAD_TO_STAY_DENSE).is_some()
    }

    /// Whether an array that is assigned this greater `length` should get room for it at once.
    pub(super) fn is_worth_presizing(self, vm: &Vm, length: usize) -> bool {
        length <= ALWAYS_PRESIZED || (length <= Dense::MAX_CAPACITY && self.justifies(vm, length))
    }
}

impl Object {
    /// Adds an element that the object lacks. An array grows to hold it.
    pub(super) fn add_element(self, vm: &Vm, index: u32, value: Value, attributes: Attributes) {
        let shape = self.shape();
        if let Some(watch) = shape.watch.get() {
            watch.invalidate();
        }
        if attributes != shape.element_attributes() {
            return self.add_sparse_element(vm, index, value, attributes);
        }
        if let Some(stored) = self.elements().and_then(|elements| elements.try_store(index, value)) {
            return stored.finish();
        }
        if !self.is_near_dense_elements(index as usize) {
            return self.add_sparse_element(vm, index, value, attributes);
        }
        let elements = self.own_elements(vm);
        if !elements.justifies(vm, index as usize) {
            self.make_sparse(vm, elements);
            return self.add_sparse_element(vm, index, value, attributes);
        }
        elements.set(vm, index as usize, value);
        // The growth pays for a pass over a table that is no larger.
        if shape.flags().contains(ShapeFlags::SPARSE) && shape.count() as usize <= elements.capacity() {
            self.make_dense_if_worthwhile(vm);
        }
    }

    fn add_sparse_element(self, vm: &Vm, index: u32, value: Value, attributes: Attributes) {
        self.add_entry(vm, Key::index(index), value, attributes);
        self.set_flags(vm, ShapeFlags::SPARSE);
        if let Some(array) = Value::from(self).as_array().filter(|array| array.len() <= index as usize) {
            array.set_len(index + 1);
        }
        let entries = self.shape().count();
        if entries >= SMALL_TABLE && entries.is_power_of_two() {
            self.make_dense_if_worthwhile(vm);
        }
    }

    /// Whether dense storage would reach `index` over a short run of holes.
    fn is_near_dense_elements(self, index: usize) -> bool {
        let stored = self.elements().map_or(0, |elements| elements.stored_len());
        let widest_gap = if self.kind() == Kind::Array { 1024 } else { 64 + stored / 8 };
        index < (stored + widest_gap).min(Dense::MAX_CAPACITY)
    }

    fn own_elements(self, vm: &Vm) -> Dense {
        self.elements().unwrap_or_else(|| self.give_elements(vm, &[]))
    }

    /// Gives an object that has no elements a hidden array of these values and holes.
    pub(super) fn give_elements(self, vm: &Vm, values: &[Value]) -> Dense {
        let hidden = Dense::new(&vm.heap, Shape::root(vm, None, Dense::geometry(Kind::Array, 0)), &[], values);
        self.reserve_outside(vm, 1).set(0, hidden.into());
        hidden
    }

    /// Follows the deletion of a dense element, and gives up storage that has become nearly empty.
    pub(super) fn note_dense_deletion(self, vm: &Vm) {
        let Some(elements) = self.elements().filter(|elements| elements.stored_len() > ALWAYS_DENSE) else { return };
        let places = elements.stored_len().min(Dense::MAX_CAPACITY);
        let deletions = DELETIONS.get(vm);
        let counter = &deletions.0[places.ilog2() as usize];
        counter.set(counter.get() + 1);
        // At this rate, at least one count falls between too few elements and none.
        if counter.get() >= places / (2 * MAX_SPREAD_TO_STAY_DENSE) {
            counter.set(0);
            if !elements.justifies(vm, places) {
                self.make_sparse(vm, elements);
            }
        }
    }

    /// Follows the truncation of an array, whose remaining sparse elements may now suit dense storage.
    pub(super) fn note_truncation(self, vm: &Vm) {
        let shape = self.shape();
        if shape.flags().contains(ShapeFlags::SPARSE) && shape.count() <= SMALL_TABLE {
            self.make_dense_if_worthwhile(vm);
        }
    }

    /// Moves the object's dense `elements` to its table, and frees their storage.
    fn make_sparse(self, vm: &Vm, elements: Dense) {
        let attributes = self.shape().element_attributes();
        for (index, &value) in (0..).zip(elements.values(vm)) {
            if !value.is_hole() {
                self.add_entry(vm, Key::index(index), value, attributes);
                self.set_flags(vm, ShapeFlags::SPARSE);
            }
        }
        if self.kind().has_elements() {
            elements.discard_storage(vm);
        } else {
            self.reserve_outside(vm, 1).set(0, Value::HOLE);
        }
    }

    /// Moves the sparse elements to dense storage, if it has room for them already or they would fill enough of it.
    fn make_dense_if_worthwhile(self, vm: &Vm) {
        let shape = self.shape();
        let mut count = 0;
        let mut needed = 0;
        for (_, key, attributes) in shape.properties() {
            let Some(index) = key.as_index() else { continue };
            if attributes != shape.element_attributes() {
                return;
            }
            count += 1;
            needed = needed.max(index as usize + 1);
        }
        let stored = self.elements().map_or(0, |elements| elements.stored_len());
        let capacity = self.elements().map_or(0, Dense::capacity);
        if needed > capacity.max(stored + MAX_SPREAD_TO_BECOME_DENSE * count).min(Dense::MAX_CAPACITY) {
            return;
        }
        let elements = self.own_elements(vm);
        elements.reserve(vm, needed);
        let shape = self.edit_shape(vm, Reliance::Layout);
        let Some(table) = shape.table.get() else { return };
        for (slot, key, _) in shape.properties() {
            if let Some(index) = key.as_index() {
                elements.set(vm, index as usize, self.slot_value(slot));
                table.remove(slot);
            }
        }
        self.rebuild_table(vm, 1);
    }
}
