//! The engine's cache of properties by shape and key: for megamorphic sites, computed keys and built-ins.

use std::cell::{Cell, RefCell, UnsafeCell};

use super::{Entry, GetCache, SetCache};
use crate::heap::{Collection, Stored};
use crate::runtime::object::{Found, PendingSet};
use crate::runtime::prelude::*;
use crate::runtime::shape::Shape;

const MAX_ENTRIES: usize = 1 << 13;

#[derive(Default)]
#[repr(C)]
struct Keyed<E> {
    key: Cell<Value>,
    entry: E,
}

/// A direct-mapped table. It starts with one entry, and grows when it has been filled more often than it has entries.
struct Table<E> {
    entries: UnsafeCell<Box<[Keyed<E>]>>,
    fills: Cell<usize>,
    /// The indices filled since the last collection. A minor collection keeps alive what those entries name, and a
    /// full one empties the table.
    young: RefCell<Vec<usize>>,
}

impl<E: Entry> Table<E> {
    fn new() -> Table<E> {
        Table { entries: UnsafeCell::new(Table::empty(1)), fills: Cell::new(0), young: RefCell::default() }
    }

    fn empty(size: usize) -> Box<[Keyed<E>]> {
        (0..size).map(|_| Keyed::default()).collect()
    }

    #[inline(always)]
    fn entries(&self) -> &[Keyed<E>] {
        // SAFETY: only `insert` replaces the entries, and no reference to one is held across it.
        unsafe { &*self.entries.get() }
    }

    #[inline(always)]
    fn index(&self, header: u64, key: Key) -> usize {
        ((header >> 20) ^ (key.bits() >> 4).wrapping_mul(0x9e5)) as usize & (self.entries().len() - 1)
    }

    /// The entry for `key` in the place of this object's shape. Its guard is still to be matched.
    #[inline(always)]
    fn candidate(&self, object: Value, key: Key) -> Option<&E> {
        // SAFETY: the index is masked by the length, which is a power of two.
        let keyed = unsafe { self.entries().get_unchecked(self.index(object.as_cell()?.header().bits(), key)) };
        (keyed.key.get().bits() == key.bits()).then_some(&keyed.entry)
    }

    fn insert(&self, key: Key, entry: &E) {
        let size = self.entries().len();
        self.fills.set(self.fills.get() + 1);
        if self.fills.get() > size && size < MAX_ENTRIES {
            self.young.borrow_mut().clear();
            // SAFETY: no reference to an entry is held across this call.
            unsafe { *self.entries.get() = Table::empty((size * 4).clamp(32, MAX_ENTRIES)) };
        }
        let index = self.index(entry.guard().header(), key);
        let keyed = &self.entries()[index];
        keyed.key.set(key.raw());
        keyed.entry.copy_from(entry);
        // The guard's counter tells whether the index is listed already.
        if keyed.entry.guard().count_change() == 0 {
            self.young.borrow_mut().push(index);
        }
    }

    fn trace_young(&self, tracer: &mut Tracer) {
        for index in self.young.borrow_mut().drain(..) {
            let keyed = &self.entries()[index];
            tracer.visit(keyed.key.get());
            keyed.entry.trace(tracer);
            keyed.entry.guard().reset_count();
        }
    }

    fn clear(&mut self) {
        self.young.get_mut().clear();
        self.entries.get_mut().fill_with(Keyed::default);
    }
}

pub struct SharedCache {
    reads: Table<GetCache>,
    accessors: Table<GetCache>,
    writes: Table<SetCache>,
}

impl SharedCache {
    pub fn new() -> SharedCache {
        SharedCache { reads: Table::new(), accessors: Table::new(), writes: Table::new() }
    }

    #[inline(always)]
    pub fn read(&self, object: Value, key: Key) -> Option<Value> {
        self.reads.candidate(object, key)?.read(object)
    }

    /// The getter of an accessor property, which may be `undefined`.
    #[inline(always)]
    pub fn getter(&self, object: Value, key: Key) -> Option<Value> {
        Some(self.accessors.candidate(object, key)?.accessor(object)?.getter())
    }

    /// The setter of an accessor property, if it has one.
    #[inline]
    pub fn setter(&self, object: Value, key: Key) -> Option<Object> {
        self.accessors.candidate(object, key)?.accessor(object)?.setter().as_object()
    }

    #[inline(always)]
    pub fn has(&self, object: Value, key: Key) -> Option<bool> {
        self.reads.candidate(object, key)?.has(object)
    }

    #[inline(always)]
    pub fn write(&self, object: Value, key: Key, value: Value) -> Option<Stored> {
        self.writes.candidate(object, key)?.write(object, value)
    }

    pub fn before_collection(&mut self, collection: Collection) {
        if collection == Collection::Full {
            self.reads.clear();
            self.accessors.clear();
            self.writes.clear();
        }
    }

    pub fn trace_young(&self, tracer: &mut Tracer) {
        self.reads.trace_young(tracer);
        self.accessors.trace_young(tracer);
        self.writes.trace_young(tracer);
    }

    /// Remembers what a lookup of `key` from `object` has found, whether that is data, an accessor or nothing.
    pub fn learn(&self, vm: &Vm, object: Object, key: Key, found: &Found) {
        if vm.caches()
            && key.as_index().is_none()
            && let Some(entry) = GetCache::describe(vm, object, found)
        {
            let table = if found.accessor().is_some() { &self.accessors } else { &self.reads };
            table.insert(key, &entry);
        }
    }

    pub fn learn_write(&self, key: Key, entry: &SetCache) {
        self.writes.insert(key, entry);
    }

    /// See [`SetCache::pending_addition`].
    pub fn pending_addition(&self, object: Value, key: Key) -> Option<Gc<Shape>> {
        self.writes.candidate(object, key)?.pending_addition(object)
    }
}

/// `[[Get]]`, which leaves what it found in the shared cache.
pub fn get_and_share(vm: &mut Vm, object: Object, key: Key) -> JsResult<Value> {
    if vm.original(object, key).is_some() {
        return object.get_with_receiver(vm, key, object.into());
    }
    let found = object.lookup(vm, key);
    if found.accessor().is_none() {
        vm.shared_cache.learn(vm, object, key, &found);
    }
    found.begin_get(vm).finish(vm, key, object.into())
}

/// `[[HasProperty]]`, which leaves what it found in the shared cache.
pub fn has_and_share(vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
    let found = object.lookup(vm, key);
    if let Found::Exotic(..) = found {
        return object.has_property(vm, key);
    }
    // An object with a shape of its own is likely a table with too many keys.
    if !object.shape().is_unique() && found.accessor().is_none() && vm.original(object, key).is_none() {
        vm.shared_cache.learn(vm, object, key, &found);
    }
    Ok(matches!(found, Found::Stored(..)))
}

/// `[[Set]]`, through the shared cache.
pub fn set_and_share(vm: &mut Vm, object: Object, key: Key, value: Value) -> JsResult<bool> {
    if let Some(stored) = vm.shared_cache.write(object.into(), key, value) {
        stored.finish();
        return Ok(true);
    }
    if let Some(next) = vm.shared_cache.pending_addition(object.into(), key) {
        object.append(vm, next, value);
        return Ok(true);
    }
    let (pending, entry) = set_and_describe(vm, object, object.lookup(vm, key), key, value);
    if let Some(entry) = entry
        && !object.shape().is_unique()
    {
        vm.shared_cache.learn_write(key, &entry);
    }
    pending.finish(vm, key, value, object.into())
}

/// Starts a `[[Set]]` after the lookup. If that stores the value, it also gives an entry that would do the same again.
#[inline]
pub fn set_and_describe(
    vm: &Vm,
    object: Object,
    found: Found,
    key: Key,
    value: Value,
) -> (PendingSet, Option<SetCache>) {
    let before = object.shape();
    let pending = found.begin_set(vm, object, key, value, object.into());
    let is_stored = matches!(pending, PendingSet::Done(true));
    if !is_stored || !vm.caches() || key.as_index().is_some() {
        return (pending, None);
    }
    let entry = match found {
        Found::Stored(holder, slot) if holder == object => SetCache::for_replacing(object, slot),
        _ if before.is_unique() => None,
        _ => vm.chain_validity(before.prototype).and_then(|chain| SetCache::for_adding(object, before, Some(chain))),
    };
    (pending, entry)
}
