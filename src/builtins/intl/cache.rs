//! Keeps the formatters that were used last, so that a loop over `toLocaleString` builds one and not one for each call.
//!
//! ```ignore
//! static FORMATTERS: Cache<Settings, Formatter> = Cache::new();
//! let formatter = FORMATTERS.get(vm, &settings, || Ok(Formatter::new(&settings)))?;
//! ```

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;

use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;

const CAPACITY: usize = 32;

/// A cache that each realm makes when it first needs it. Neither keys nor values may hold cells.
pub struct Cache<K, V>(RealmLocal<Entries<K, V>>);

/// The entry that was used last comes first.
struct Entries<K, V>(RefCell<Vec<(K, Shared<V>)>>);

impl<K, V> Default for Entries<K, V> {
    fn default() -> Self {
        Entries(RefCell::default())
    }
}

impl<K, V> Trace for Entries<K, V> {
    fn trace(&self, _: &mut Tracer) {}
}

impl<K: PartialEq + Clone + 'static, V: 'static> Cache<K, V> {
    pub const fn new() -> Self {
        Cache(RealmLocal::new())
    }

    /// The value for `key`, which `make` makes if it is not there.
    pub fn get(&'static self, vm: &Vm, key: &K, make: impl FnOnce() -> JsResult<V>) -> JsResult<Shared<V>> {
        match self.find(vm, |known| known == key) {
            Some(value) => Ok(value),
            None => Ok(self.insert(vm, key.clone(), make()?)),
        }
    }

    /// The value whose key passes the test, for a caller that would have to allocate to make a key.
    pub fn find(&'static self, vm: &Vm, is_wanted: impl Fn(&K) -> bool) -> Option<Shared<V>> {
        let state = self.0.get(vm);
        let mut entries = state.0.borrow_mut();
        let index = entries.iter().position(|(key, _)| is_wanted(key))?;
        if index > 0 {
            entries[..=index].rotate_right(1);
        }
        Some(entries[0].1.clone())
    }

    pub fn insert(&'static self, vm: &Vm, key: K, value: V) -> Shared<V> {
        let value = Shared::new(vm, value);
        let state = self.0.get(vm);
        let mut entries = state.0.borrow_mut();
        entries.truncate(CAPACITY - 1);
        entries.insert(0, (key, value.clone()));
        value
    }
}

/// A formatter that a cache and any number of objects have in common. Tracing it counts its memory.
pub struct Shared<V>(Rc<V>);

impl<V> Shared<V> {
    /// The value, and a guess at the patterns and names that it owns. Most of a formatter's data is static.
    const BYTES: usize = size_of::<V>() + 2048;

    pub fn new(vm: &Vm, value: V) -> Shared<V> {
        vm.heap.note_allocated(Self::BYTES);
        Shared(Rc::new(value))
    }
}

impl<V> Clone for Shared<V> {
    fn clone(&self) -> Self {
        Shared(Rc::clone(&self.0))
    }
}

impl<V> Deref for Shared<V> {
    type Target = V;

    fn deref(&self) -> &V {
        &self.0
    }
}

impl<V> Trace for Shared<V> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.add_external(Self::BYTES / Rc::strong_count(&self.0));
    }
}
