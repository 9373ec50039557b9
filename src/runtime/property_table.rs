//! The keys and attributes of a shape, in the order they were added. An entry's number is its property's slot.
//!
//! A chain of shapes shares one table, each seeing its first so many entries. A unique shape owns its table, and
//! deleting from it leaves an empty entry.

use std::cell::Cell;
use std::ops::Range;

use super::index_order::IndexOrder;
use super::object::Direction;
use super::prelude::*;
use crate::heap::{barrier, cell_handle};

/// A table this small is searched in order, and has no index.
const LINEAR: u32 = 8;
/// Entries are numbered in 32 bits, and so are the buckets, of which there are twice as many.
const MAX_ENTRIES: u32 = 1 << 28;

/// Followed by `capacity` keys, an index of twice as many buckets, and `capacity` attributes.
pub struct TableCell {
    multiplier: u64,
    capacity: u32,
    len: Cell<u32>,
    deleted: Cell<u32>,
    /// How many entries the last collection saw. Their keys are old, since an entry is never used again.
    traced: Cell<u32>,
    order: Field<Option<Gc<IndexOrder>>>,
}

impl Trace for TableCell {
    fn trace(&self, tracer: &mut Tracer) {
        // SAFETY: a `TableCell` exists only in the heap.
        let table = PropertyTable(unsafe { Gc::containing(self) });
        self.order.trace(tracer);
        let traced = self.traced.replace(self.len.get());
        (if tracer.is_full() { 0 } else { traced }..self.len.get()).for_each(|entry| tracer.visit(table.key(entry)));
    }
}

#[derive(Clone, Copy)]
pub struct PropertyTable(Gc<TableCell>);
cell_handle!(PropertyTable);

fn bucket_count(capacity: u32) -> usize {
    if capacity > LINEAR { 2 * capacity as usize } else { 0 }
}

fn tail_size(capacity: u32) -> usize {
    9 * capacity as usize + 4 * bucket_count(capacity)
}

/// A script that wants too large a table gets it, and is stopped at its next poll, long before a count could overflow.
fn capacity_for(vm: &Vm, room: u32) -> u32 {
    if room > MAX_ENTRIES {
        vm.out_of_memory();
    }
    room.max(4).next_power_of_two()
}

impl PropertyTable {
    /// A table with room for at least `room` entries, that starts with `entries`.
    pub fn new(vm: &Vm, room: u32, entries: impl Iterator<Item = (Key, Attributes)>) -> PropertyTable {
        let capacity = capacity_for(vm, room);
        let table = PropertyTable::uninitialised(vm, capacity);
        // SAFETY: the buckets lie in the tail. Keys and attributes are written before they are read.
        unsafe { table.0.tail().add(8 * capacity as usize).write_bytes(0, 4 * bucket_count(capacity)) };
        entries.for_each(|(key, attributes)| table.push(key, attributes));
        table
    }

    /// An empty table whose buckets have yet to be written.
    fn uninitialised(vm: &Vm, capacity: u32) -> PropertyTable {
        let (len, deleted, traced) = Default::default();
        let cell =
            TableCell { multiplier: vm.hash_seed() | 1, capacity, len, deleted, traced, order: Field::new(None) };
        PropertyTable(vm.heap.alloc_with_tail(cell, tail_size(capacity)))
    }

    /// A table of the same entries with the attributes that an assignment gives, if all are enumerable and plain.
    pub fn copy_as_assigned(self, vm: &Vm) -> Option<PropertyTable> {
        let mut of_all = Attributes::ALL;
        let mut of_any = Attributes::NONE;
        for attributes in self.all_attributes() {
            of_all &= attributes.get();
            of_any |= attributes.get();
        }
        if !of_all.is_enumerable() || !of_any.is_plain() {
            return None;
        }
        let copy = PropertyTable::uninitialised(vm, self.0.capacity);
        // SAFETY: the two tails are of one size, and the copy is new, so it needs no barrier.
        unsafe { copy.0.tail().copy_from_nonoverlapping(self.0.tail(), tail_size(self.0.capacity)) };
        copy.0.len.set(self.len());
        copy.0.deleted.set(self.deleted());
        for attributes in copy.all_attributes() {
            attributes.set(Attributes::ALL);
        }
        Some(copy)
    }

    /// The bits of each key, or zero for an empty entry.
    #[inline(always)]
    fn keys(&self) -> &[Cell<u64>] {
        // SAFETY: the tail starts with the keys, and `len` of them have been written.
        unsafe { std::slice::from_raw_parts(self.0.tail().cast(), self.len() as usize) }
    }

    /// In each bucket an entry's number plus one, or zero.
    #[inline(always)]
    fn buckets(&self) -> &[Cell<u32>] {
        let capacity = self.0.capacity;
        // SAFETY: the buckets follow the keys.
        unsafe { std::slice::from_raw_parts(self.0.tail().add(8 * capacity as usize).cast(), bucket_count(capacity)) }
    }

    #[inline(always)]
    fn all_attributes(&self) -> &[Cell<Attributes>] {
        // SAFETY: the attributes follow the buckets, and `len` of them have been written.
        unsafe { std::slice::from_raw_parts(self.buckets().as_ptr_range().end.cast(), self.len() as usize) }
    }

    /// The buckets that `key` may be in, in order. The index is at most half full, so one of them is empty.
    #[inline(always)]
    fn probe(&self, key: Key) -> impl Iterator<Item = &Cell<u32>> {
        let buckets = self.buckets();
        let product = u128::from(key.bits()) * u128::from(self.0.multiplier);
        let hash = ((product >> 64) as u64 ^ product as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        (hash as usize..).map(move |position| &buckets[position & (buckets.len() - 1)])
    }

    #[inline(always)]
    pub fn len(self) -> u32 {
        self.0.len.get()
    }

    pub fn deleted(self) -> u32 {
        self.0.deleted.get()
    }

    pub fn is_full(self) -> bool {
        self.len() == self.0.capacity
    }

    /// The entry for `key`, among the first `count`.
    #[inline]
    pub fn find(self, key: Key, count: u32) -> Option<u32> {
        let keys = self.keys();
        if count <= LINEAR {
            return keys[..count as usize].iter().position(|own| own.get() == key.bits()).map(|entry| entry as u32);
        }
        let mut entries = self.probe(key).map_while(|bucket| bucket.get().checked_sub(1));
        entries.find(|&entry| keys[entry as usize].get() == key.bits()).filter(|&entry| entry < count)
    }

    /// Whether a table that one shape owns has this array index.
    pub fn has_index(self, index: u32) -> bool {
        self.find(Key::index(index), self.len()).is_some()
    }

    /// The array index that comes first in `range`, in a table that one shape owns.
    pub fn first_index(self, vm: &Vm, mut range: Range<u32>, direction: Direction) -> Option<u32> {
        if range.len() <= LINEAR as usize {
            return match direction {
                Direction::Ascending => range.find(|&index| self.has_index(index)),
                Direction::Descending => range.rfind(|&index| self.has_index(index)),
            };
        }
        let order = self.0.order.get().unwrap_or_else(|| vm.heap.alloc(IndexOrder::default()));
        self.0.order.set(self, Some(order));
        order.first(vm, self, range, direction)
    }

    #[inline]
    pub fn key(self, entry: u32) -> Option<Key> {
        let bits = self.keys()[entry as usize].get();
        // SAFETY: what is not zero was written from a key.
        (bits != 0).then(|| unsafe { std::mem::transmute::<u64, Key>(bits) })
    }

    #[inline(always)]
    pub fn attributes(self, entry: u32) -> Attributes {
        self.all_attributes()[entry as usize].get()
    }

    #[inline(always)]
    pub fn starts_with_plain(self, key: Key) -> bool {
        let first = self.keys().first().zip(self.all_attributes().first());
        first.is_some_and(|(own, attributes)| own.get() == key.bits() && attributes.get().is_plain())
    }

    pub fn set_attributes(self, entry: u32, attributes: Attributes) {
        self.all_attributes()[entry as usize].set(attributes);
    }

    /// Adds an entry for a key that has none.
    pub fn push(self, key: Key, attributes: Attributes) {
        assert!(!self.is_full());
        let entry = self.0.len.replace(self.len() + 1);
        self.keys()[entry as usize].set(key.bits());
        self.set_attributes(entry, attributes);
        if self.0.capacity > LINEAR
            && let Some(bucket) = self.probe(key).find(|bucket| bucket.get() == 0)
        {
            bucket.set(entry + 1);
        }
        barrier::touch(self);
    }

    pub fn remove(self, entry: u32) {
        self.keys()[entry as usize].set(0);
        self.0.deleted.set(self.deleted() + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vm::{Options, OwnedVm};

    #[test]
    fn a_table_past_the_bound_stops_the_script() {
        let vm = OwnedVm::new(Options::default(), None).unwrap();
        assert_eq!(capacity_for(&vm, MAX_ENTRIES), MAX_ENTRIES);
        assert!(!vm.is_terminating());
        capacity_for(&vm, MAX_ENTRIES + 1);
        assert!(vm.is_terminating());
    }
}
