//! Caches of what a realm has made lately. A full collection empties them, so they keep nothing alive for long.

use std::cell::RefCell;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::prelude::*;
use crate::heap::barrier;

/// A direct-mapped cache, for cells that are looked for by a hash of addresses. `SIZE` is a power of two. The caller
/// checks that what it gets is what it wanted.
pub struct ByAddress<T, const SIZE: usize>([Field<Option<Gc<T>>>; SIZE]);

impl<T, const SIZE: usize> Default for ByAddress<T, SIZE> {
    fn default() -> Self {
        ByAddress([const { Field::new(None) }; SIZE])
    }
}

impl<T, const SIZE: usize> Trace for ByAddress<T, SIZE> {
    fn trace(&self, tracer: &mut Tracer) {
        for entry in &self.0 {
            if tracer.is_full() {
                // SAFETY: the new value is no cell.
                unsafe { entry.set_unchecked(None) };
            }
            entry.trace(tracer);
        }
    }
}

/// A place in a table of `size` entries, which is a power of two, for something with these bits.
#[inline(always)]
pub fn place_for(bits: u64, size: usize) -> usize {
    (bits.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - size.ilog2())) as usize
}

impl<T, const SIZE: usize> Gc<ByAddress<T, SIZE>> {
    #[inline(always)]
    pub fn get(self, hash: u64) -> Option<Gc<T>> {
        self.0[place_for(hash, SIZE)].get()
    }

    pub fn set(self, hash: u64, cell: Gc<T>) {
        self.0[place_for(hash, SIZE)].set(self, Some(cell));
    }
}

/// A cache of up to `CAPACITY` cells that are costly to make, which evicts by use. A cell must keep its key alive.
pub struct ByUse<K, T, const CAPACITY: usize> {
    entries: RefCell<FxHashMap<K, Entry<T>>>,
    /// The cells that have come since the last collection. The others are old.
    young: RefCell<Vec<Gc<T>>>,
}

struct Entry<T> {
    cell: Gc<T>,
    /// Whether it has been found since the last eviction.
    is_in_use: bool,
}

impl<K, T, const CAPACITY: usize> Default for ByUse<K, T, CAPACITY> {
    fn default() -> Self {
        ByUse { entries: RefCell::default(), young: RefCell::default() }
    }
}

impl<K, T, const CAPACITY: usize> Trace for ByUse<K, T, CAPACITY> {
    fn trace(&self, tracer: &mut Tracer) {
        let young = self.young.take();
        if tracer.is_full() {
            self.entries.take();
            return;
        }
        for cell in young {
            tracer.visit(cell);
        }
    }
}

impl<K: Hash + Eq, T, const CAPACITY: usize> Gc<ByUse<K, T, CAPACITY>> {
    pub fn find(self, key: &K) -> Option<Gc<T>> {
        let mut entries = self.entries.borrow_mut();
        let entry = entries.get_mut(key)?;
        entry.is_in_use = true;
        Some(entry.cell)
    }

    pub fn insert(self, key: K, cell: Gc<T>) {
        let mut entries = self.entries.borrow_mut();
        if entries.len() >= CAPACITY {
            evict(&mut entries, CAPACITY / 4);
        }
        entries.insert(key, Entry { cell, is_in_use: false });
        self.young.borrow_mut().push(cell);
        barrier::touch(self);
    }
}

/// Removes `count` entries, those that are not in use first. Most stay whatever happens, so a program that cycles
/// through more keys than there is room for still finds many of them.
fn evict<K, T>(entries: &mut FxHashMap<K, Entry<T>>, count: usize) {
    let idle = entries.values().filter(|entry| !entry.is_in_use).count();
    // How many are still to go of those that are idle, and of those that are in use.
    let mut quotas = [count.min(idle), count.saturating_sub(idle)];
    entries.retain(|_, entry| {
        let quota = &mut quotas[usize::from(std::mem::take(&mut entry.is_in_use))];
        let stays = *quota == 0;
        *quota = quota.saturating_sub(1);
        stays
    });
}
