//! The hash table behind `Map` and `Set`, which remembers the order of insertion.
//!
//! A table is one vector: `capacity` buckets, and then as many entries, in order. An entry is a link, a key and, in a
//! map, a value. A bucket or a link is the place in the vector of an entry with that hash, or the hole. A deleted
//! entry has the hole for a key, and stays until the table is rebuilt.
//!
//! Keys are kept in a canonical form, so that all but BigInts are equal only if their bits are.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::marker::PhantomData;

use super::Flavour;
use crate::runtime::list::Vector;
use crate::runtime::prelude::*;

const MIN_CAPACITY: usize = 4;
const MAX_CAPACITY: usize = 1 << 25;

/// Where the parts of an entry are, from its place.
const LINK: usize = 0;
const KEY: usize = 1;

/// `[[MapData]]` or `[[SetData]]`.
pub struct Entries<F> {
    /// `None` while the capacity is zero.
    store: Field<Option<Vector>>,
    /// What the next rebuild must tell cursors. It is made for the first of them.
    epoch: Field<Option<Gc<Epoch>>>,
    capacity: Cell<u32>,
    /// How many entries have been written, how many of those are live, and how many deleted ones come first.
    used: Cell<u32>,
    live: Cell<u32>,
    first: Cell<u32>,
    flavour: PhantomData<F>,
}

impl<F> Trace for Entries<F> {
    fn trace(&self, tracer: &mut Tracer) {
        self.store.trace(tracer);
        self.epoch.trace(tracer);
    }
}

impl<F: Flavour> Payload for Entries<F> {}

/// A time during which entries keep their numbers. Once it has ended, it says how they moved.
#[derive(Default)]
struct Epoch {
    next: Field<Option<Gc<Epoch>>>,
    /// The entries that were squeezed out: the first so many, and those listed, in order.
    leading: Cell<u32>,
    scattered: Field<Option<List>>,
}
trace_fields!(Epoch { next, scattered });

/// A `Map` or a `Set`.
pub struct Table<F>(Object, PhantomData<F>);

impl<F> Clone for Table<F> {
    fn clone(&self) -> Table<F> {
        *self
    }
}

impl<F> Copy for Table<F> {}

/// CanonicalizeKeyedCollectionKey, and one form for each number.
#[inline(always)]
pub fn canonical(key: Value) -> Value {
    key.as_double().map_or(key, |number| Value::number(number + 0.0))
}

/// The form in which a table would have `key`, or `None` if no table can have it.
#[inline(always)]
fn existing_form(vm: &Vm, key: Value) -> Option<Value> {
    key.as_string().map_or(Some(canonical(key)), |string| string.find_atom(vm).map(Value::from))
}

#[inline(always)]
fn hash(vm: &Vm, key: Value) -> usize {
    let bits = key.as_bigint().map_or(key.bits(), |number| hash_digits(vm, number));
    let product = u128::from(bits ^ vm.hash_seed().rotate_left(32)) * u128::from(vm.hash_seed() | 1);
    (((product >> 64) as u64 ^ product as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize
}

#[cold]
fn hash_digits(vm: &Vm, number: JsBigInt) -> u64 {
    foldhash::fast::FixedState::with_seed(vm.hash_seed()).hash_one(number.integer())
}

impl<F: Flavour> Table<F> {
    /// How many values an entry takes. The last is the entry's value, which in a set is its key.
    const WIDTH: usize = if F::HAS_VALUES { 3 } else { 2 };
    const VALUE: usize = Self::WIDTH - 1;

    pub fn new(vm: &Vm, prototype: Object) -> Table<F> {
        let (store, epoch, capacity, used, live, first) = Default::default();
        let entries = Entries::<F> { store, epoch, capacity, used, live, first, flavour: PhantomData };
        Table(Object::with_payload(vm, Some(prototype), entries), PhantomData)
    }

    #[inline(always)]
    pub fn of(value: Value) -> Option<Table<F>> {
        value.with_payload::<Entries<F>>().map(|(object, _)| Table(object, PhantomData))
    }

    #[inline(always)]
    pub fn object(self) -> Object {
        self.0
    }

    #[inline(always)]
    fn entries(&self) -> &Entries<F> {
        // SAFETY: a `Table` is only made for an object with this payload.
        unsafe { self.0.payload_unchecked() }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.entries().live.get() as usize
    }

    #[inline(always)]
    fn capacity(self) -> usize {
        self.entries().capacity.get() as usize
    }

    #[inline(always)]
    fn place(self, entry: u32) -> usize {
        self.capacity() + entry as usize * Self::WIDTH
    }

    /// The store and the place of the entry for a key in its stored form.
    #[inline(always)]
    fn find(self, key: Value, hash: usize) -> Option<(Vector, usize)> {
        let store = self.entries().store.get()?;
        let number = key.as_bigint();
        let mut link = store.get(hash & (self.capacity() - 1));
        loop {
            let place = link.as_int()? as usize;
            let own = store.get(place + KEY);
            if own == key || number.is_some_and(|number| is_same_bigint(own, number)) {
                return Some((store, place));
            }
            link = store.get(place + LINK);
        }
    }

    #[inline(always)]
    fn look_up(self, vm: &Vm, key: Value) -> Option<(Vector, usize)> {
        let key = existing_form(vm, key)?;
        self.find(key, hash(vm, key))
    }

    #[inline]
    pub fn get(self, vm: &Vm, key: Value) -> Option<Value> {
        self.look_up(vm, key).map(|(store, place)| store.get(place + Self::VALUE))
    }

    #[inline]
    pub fn has(self, vm: &Vm, key: Value) -> bool {
        self.look_up(vm, key).is_some()
    }

    /// Adds or replaces an entry. A set ignores `value`.
    #[inline]
    pub fn insert(self, vm: &mut Vm, key: Value, value: Value) -> JsResult<()> {
        let key = key.as_string().map_or(canonical(key), |string| string.intern(vm).into());
        let hash = hash(vm, key);
        match (self.find(key, hash), self.entries().store.get()) {
            (Some((store, place)), _) if F::HAS_VALUES => store.set(place + Self::VALUE, value),
            (Some(_), _) => {}
            (None, Some(store)) if (self.entries().used.get() as usize) < self.capacity() => {
                self.append(store, key, hash, value);
            }
            (None, _) => self.append(self.make_room(vm)?, key, hash, value),
        }
        Ok(())
    }

    #[inline(always)]
    fn append(self, store: Vector, key: Value, hash: usize, value: Value) {
        let entries = self.entries();
        let (bucket, place) = (hash & (self.capacity() - 1), self.place(entries.used.get()));
        store.set(place + LINK, store.get(bucket));
        store.set(place + KEY, key);
        if F::HAS_VALUES {
            store.set(place + Self::VALUE, value);
        }
        store.set(bucket, Value::int(place as i32));
        entries.used.set(entries.used.get() + 1);
        entries.live.set(entries.live.get() + 1);
    }

    /// Rebuilds a full table. At least a quarter of the new one is free, so that rebuilding takes linear time overall.
    #[inline(never)]
    fn make_room(self, vm: &mut Vm) -> JsResult<Vector> {
        let capacity = (self.len() + self.len().div_ceil(3)).next_power_of_two().max(MIN_CAPACITY);
        if capacity > MAX_CAPACITY {
            return Err(vm.range_error(format!("{} maximum size exceeded", F::NAME)));
        }
        vm.reserve(8 * capacity * (1 + Self::WIDTH))?;
        Ok(self.rebuild(vm, capacity))
    }

    fn rebuild(self, vm: &Vm, capacity: usize) -> Vector {
        let old = self.stored(vm);
        if self.len() < self.entries().used.get() as usize {
            let first = self.entries().first.get();
            let deleted = (first..).zip(old.clone()).filter(|(_, entry)| entry[KEY].is_hole());
            self.end_epoch(vm, first, deleted.map(|(number, _)| number));
        }
        let store = Vector::new(&vm.heap, capacity * (1 + Self::WIDTH));
        self.reset(Some(store), capacity);
        for entry in old.filter(|entry| !entry[KEY].is_hole()) {
            self.append(store, entry[KEY], hash(vm, entry[KEY]), entry[Self::VALUE]);
        }
        store
    }

    /// The entries from the first live one on. Do not write to the store while they are in use.
    fn stored(self, vm: &Vm) -> std::slice::ChunksExact<'_, Value> {
        let entries = self.entries();
        let places = self.place(entries.first.get())..self.place(entries.used.get());
        entries.store.get().map_or(&[][..], |store| &store.values(&vm.heap)[places]).chunks_exact(Self::WIDTH)
    }

    /// The keys and values. Do not change the table while they are in use.
    #[inline]
    pub fn pairs(self, vm: &Vm) -> impl Iterator<Item = (Value, Value)> {
        self.stored(vm).filter_map(|entry| Some((entry[KEY].present()?, entry[Self::VALUE])))
    }

    /// Gives an empty table room for `count` entries.
    pub fn presize(self, vm: &mut Vm, count: usize) -> JsResult<()> {
        let capacity = count.next_power_of_two().clamp(MIN_CAPACITY, MAX_CAPACITY);
        vm.reserve(8 * capacity * (1 + Self::WIDTH))?;
        self.rebuild(vm, capacity);
        Ok(())
    }

    fn reset(self, store: Option<Vector>, capacity: usize) {
        let entries = self.entries();
        entries.store.set(self.0, store);
        entries.capacity.set(capacity as u32);
        [&entries.used, &entries.live, &entries.first].into_iter().for_each(|count| count.set(0));
    }

    fn end_epoch(self, vm: &Vm, leading: u32, scattered: impl Iterator<Item = u32>) {
        let Some(ended) = self.entries().epoch.get() else { return };
        let next = vm.heap.alloc(Epoch::default());
        ended.leading.set(leading);
        ended.scattered.set(ended, Some(List::from_iter(vm, scattered.map(Value::from))));
        ended.next.set(ended, Some(next));
        self.entries().epoch.set(self.0, Some(next));
    }

    /// Deletes an entry, and tells whether there was one.
    pub fn remove(self, vm: &Vm, key: Value) -> bool {
        let Some(key) = existing_form(vm, key) else { return false };
        let hash = hash(vm, key);
        let Some((store, place)) = self.find(key, hash) else { return false };
        // Left in its chain, a key that is added and deleted again and again would make that chain ever longer.
        let mut link = hash & (self.capacity() - 1);
        while let Some(next) = store.get(link).as_int().filter(|&next| next as usize != place) {
            link = next as usize + LINK;
        }
        store.set(link, store.get(place + LINK));
        store.set(place + KEY, Value::HOLE);
        store.set(place + Self::VALUE, Value::HOLE);
        let entries = self.entries();
        entries.live.set(entries.live.get() - 1);
        let leading = self.stored(vm).take_while(|entry| entry[KEY].is_hole()).count();
        entries.first.set(entries.first.get() + leading as u32);
        if self.capacity() > 8 * self.len().max(MIN_CAPACITY) {
            self.rebuild(vm, self.capacity() / 4);
        }
        true
    }

    pub fn clear(self, vm: &Vm) {
        self.end_epoch(vm, self.entries().used.get(), std::iter::empty());
        self.reset(None, 0);
    }

    /// Gives an empty table, which has no cursors, the entries of `source`.
    pub fn copy_from(self, vm: &mut Vm, source: Table<F>) -> JsResult<()> {
        let (from, to) = (source.entries(), self.entries());
        let Some(store) = from.store.get() else { return Ok(()) };
        vm.reserve(8 * store.len())?;
        self.reset(Some(Vector::grown(&vm.heap, store.values(&vm.heap), 0)), source.capacity());
        to.used.set(from.used.get());
        to.live.set(from.live.get());
        to.first.set(from.first.get());
        Ok(())
    }

    /// A cursor before the first entry.
    pub fn cursor(self, vm: &Vm) -> Cursor<F> {
        let epoch = self.entries().epoch.get().unwrap_or_else(|| vm.heap.alloc(Epoch::default()));
        self.entries().epoch.set(self.0, Some(epoch));
        Cursor { table: self, epoch, entry: 0 }
    }
}

#[cold]
fn is_same_bigint(value: Value, number: JsBigInt) -> bool {
    value.as_bigint().is_some_and(|own| own.integer() == number.integer())
}

/// Goes through the keys and values of a table that may change meanwhile. It sees the entries that are added.
pub struct Cursor<F> {
    table: Table<F>,
    epoch: Gc<Epoch>,
    /// The number, in that epoch, of the next entry to look at.
    entry: u32,
}

impl<F> Clone for Cursor<F> {
    fn clone(&self) -> Cursor<F> {
        *self
    }
}

impl<F> Copy for Cursor<F> {}

impl<F> Trace for Cursor<F> {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.table.0);
        tracer.visit(self.epoch);
    }
}

impl<F> Cursor<F> {
    /// Whether the table has been rebuilt, so that the next step changes what the cursor points to.
    #[inline(always)]
    pub fn is_behind(&self) -> bool {
        self.epoch.next.get().is_some()
    }

    /// The table, if the cursor has passed none of its entries.
    pub fn table_if_at_start(&self) -> Option<Table<F>> {
        (self.entry == 0).then_some(self.table)
    }

    #[cold]
    fn catch_up(&mut self) {
        while let Some(next) = self.epoch.next.get() {
            let is_before = |number: Value| number.as_int() < Some(self.entry as i32);
            let before = self.epoch.scattered.get().map_or(0, |scattered| scattered.partition_point(is_before));
            self.entry = self.entry.saturating_sub(self.epoch.leading.get()) - before as u32;
            self.epoch = next;
        }
    }
}

impl<F: Flavour> Iterator for Cursor<F> {
    type Item = (Value, Value);

    #[inline]
    fn next(&mut self) -> Option<(Value, Value)> {
        if self.is_behind() {
            self.catch_up();
        }
        let entries = self.table.entries();
        let store = entries.store.get()?;
        self.entry = self.entry.max(entries.first.get());
        while self.entry < entries.used.get() {
            let place = self.table.place(self.entry);
            self.entry += 1;
            if let Some(key) = store.get(place + KEY).present() {
                return Some((key, store.get(place + Table::<F>::VALUE)));
            }
        }
        None
    }
}
