//! What a realm remembers of the documents that it has parsed, which tend to repeat themselves.
//!
//! An object like one seen before in the same place costs a comparison of its keys' text and one allocation.

use super::quote::plain_prefix;
use crate::builtins::object;
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;
use crate::runtime::recent::place_for;
use crate::runtime::shape::{Geometry, Shape};

/// An object with more members than this is taken for a dictionary.
pub(super) const MAX_RECORD: usize = 64;
/// A longer key is not worth keeping alive.
const MAX_REMEMBERED_KEY: usize = 64;
const PLACES: usize = 256;

/// Every key in it is Latin-1 and needs no escapes, so its text in a document is its own characters.
pub(super) struct Habits {
    /// By the hash of the keys before it.
    successors: [Field<Option<Key>>; PLACES],
    /// By the hash of its keys, and again by that of its first key and the name of its objects.
    shapes: [Field<Option<Gc<Shape>>>; PLACES],
}

impl Default for Habits {
    fn default() -> Habits {
        Habits { successors: [const { Field::new(None) }; _], shapes: [const { Field::new(None) }; _] }
    }
}

impl Trace for Habits {
    fn trace(&self, tracer: &mut Tracer) {
        self.successors.iter().for_each(|key| key.trace(tracer));
        self.shapes.iter().for_each(|shape| shape.trace(tracer));
    }
}

pub(super) static HABITS: RealmLocal<Habits> = RealmLocal::new();

/// The hash of some keys, extended by one more.
#[inline(always)]
pub(super) fn extend(history: u64, key: Key) -> u64 {
    history.rotate_left(7) ^ key.bits()
}

fn is_memorable(key: Key) -> bool {
    let is_plain = |bytes: &[u8]| bytes.len() <= MAX_REMEMBERED_KEY && plain_prefix(bytes) == bytes.len();
    key.as_atom().is_some_and(|atom| matches!(atom.flat_chars(), Some(Chars::Latin1(bytes)) if is_plain(bytes)))
}

impl Gc<Habits> {
    /// The key that last came after the keys with this hash.
    #[inline(always)]
    pub(super) fn key_after(self, history: u64) -> Option<Key> {
        self.successors[place_for(history, PLACES)].get()
    }

    pub(super) fn note_key_after(self, vm: &Vm, history: u64, key: Key) {
        if is_memorable(key) && vm.specialises() {
            self.successors[place_for(history, PLACES)].set(self, Some(key));
        }
    }

    /// The shape of the last object called `name` that started with the key `first`.
    #[inline(always)]
    pub(super) fn likely_shape(self, name: Key, first: Key) -> Option<Gc<Shape>> {
        self.shapes[place_for(extend(!name.bits(), first), PLACES)].get().filter(|shape| shape.starts_with_plain(first))
    }

    /// An object called `name` with these members, of which there is at least one. `history` is the hash of the keys.
    #[inline]
    pub(super) fn build(self, vm: &Vm, name: Key, history: u64, keys: &[Key], values: &[Value]) -> Object {
        let by_keys = &self.shapes[place_for(history, PLACES)];
        let by_name = &self.shapes[place_for(extend(!name.bits(), keys[0]), PLACES)];
        let has_keys = |shape: &Gc<Shape>| {
            shape.count() as usize == keys.len() && shape.properties().zip(keys).all(|((_, own, _), &key)| own == key)
        };
        if let Some(shape) = by_keys.get().filter(has_keys) {
            by_name.set(self, Some(shape));
            return Object::with_values(vm, shape, values);
        }
        let is_record = keys.len() <= MAX_RECORD;
        let geometry = Geometry::ordinary(if is_record { keys.len().max(4) as u8 } else { 0 });
        let object = Object::allocate(vm, Shape::root(vm, Some(vm.intrinsic(&object::PROTOTYPE)), geometry));
        if !is_record {
            object.reserve_unique(vm, keys.iter().filter(|key| key.as_index().is_none()).count());
        }
        keys.iter().zip(values).for_each(|(&key, &value)| object.put(vm, key, value, Attributes::ALL));
        let shape = object.shape();
        if shape.flags().is_empty() && has_keys(&shape) && keys.iter().copied().all(is_memorable) && vm.specialises() {
            by_keys.set(self, Some(shape));
            by_name.set(self, Some(shape));
        }
        object
    }
}
