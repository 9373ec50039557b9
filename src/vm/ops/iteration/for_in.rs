//! EnumerateObjectProperties. The keys are listed at the start, and one that has gone by its turn is skipped.
//!
//! A proxy is asked whether a key is enumerable only when that key's turn comes, so it is asked once.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use crate::heap::CellPtr;
use crate::runtime::object::Found;
use crate::runtime::prelude::*;
use crate::runtime::protector::Validity;
use crate::runtime::realm::RealmLocal;
use crate::runtime::recent::ByAddress;
use crate::runtime::shape::{Reliance, Shape};

/// The state of one `for-in` loop.
pub struct Enumerator {
    object: Option<Object>,
    keys: List<Key>,
    position: Cell<usize>,
    /// While the object has this shape, it has every key, and each is a string.
    shape: Option<Gc<Shape>>,
    /// If some of the keys are inherited, this must be valid too.
    chain: Option<Gc<Validity>>,
}
trace_fields!(Enumerator { object, keys, shape, chain });

/// The keys, own and inherited, of the objects of one shared shape.
struct Listing {
    shape: Gc<Shape>,
    chain: Gc<Validity>,
    keys: List<Key>,
}
trace_fields!(Listing { shape, chain, keys });

static LISTINGS: RealmLocal<ByAddress<Listing, 64>> = RealmLocal::new();

impl Listing {
    /// The listing for an object that is a record, if its prototypes are records too.
    fn of(vm: &mut Vm, object: Object) -> JsResult<Option<Gc<Listing>>> {
        let shape = object.shape();
        let listings = LISTINGS.get(vm);
        let hash = Value::from(shape).bits();
        if let Some(listing) = listings.get(hash).filter(|listing| listing.shape == shape && listing.chain.is_valid()) {
            return Ok(Some(listing));
        }
        if shape.is_unique() || !object.chain().all(|holder| holder.is_record(vm)) {
            return Ok(None);
        }
        let Some(chain) = vm.chain_validity(shape.prototype) else { return Ok(None) };
        let keys = list_keys(vm, Some(object))?;
        let listing = vm.heap.alloc(Listing { shape, chain, keys });
        listings.set(hash, listing);
        Ok(Some(listing))
    }
}

impl Enumerator {
    pub fn open(vm: &mut Vm, value: Value) -> JsResult<Value> {
        let object = if value.is_nullish() { None } else { Some(value.to_object(vm)?) };
        let mut shape = None;
        let mut chain = None;
        let keys = match object {
            Some(object) if object.is_record(vm) && inherits_no_keys(vm, object) => {
                let keys = object.shape().enumerable_keys(vm);
                if object.shape().admit_cache(Reliance::Layout) {
                    shape = Some(object.shape());
                }
                keys
            }
            Some(object)
                if object.is_record(vm)
                    && let Some(listing) = Listing::of(vm, object)? =>
            {
                shape = Some(listing.shape);
                chain = Some(listing.chain);
                listing.keys
            }
            _ => list_keys(vm, object)?,
        };
        Ok(vm.heap.alloc(Enumerator { object, keys, position: Cell::new(0), shape, chain }).into())
    }

    /// # Safety
    /// `value` must be an enumerator that [`Enumerator::open`] made.
    #[inline(always)]
    pub unsafe fn of(value: Value) -> Gc<Enumerator> {
        debug_assert!(value.as_gc::<Enumerator>().is_some());
        // SAFETY: the caller says that it is an enumerator.
        unsafe { Gc::from_cell(CellPtr::new(value.bits() as *const u8)) }
    }

    /// [`Enumerator::next`], for as long as the object keeps its shape.
    #[inline(always)]
    pub fn next_quickly(&self) -> Option<Value> {
        let Some(key) = self.keys.get(self.position.get()) else { return Some(Value::HOLE) };
        if self.object?.shape() != self.shape? || self.chain.is_some_and(|chain| !chain.is_valid()) {
            return None;
        }
        self.position.set(self.position.get() + 1);
        Some(key.raw())
    }

    /// The next key, or the hole at the end.
    pub fn next(&self, vm: &mut Vm) -> JsResult<Value> {
        while let Some(object) = self.object
            && let Some(key) = self.keys.get(self.position.get())
        {
            self.position.set(self.position.get() + 1);
            if is_still_listed(vm, object, key)? {
                return Ok(key.to_value(vm));
            }
        }
        Ok(Value::HOLE)
    }
}

/// Whether a key that was listed for `object` is to be visited now that its turn has come.
fn is_still_listed(vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
    match object.lookup(vm, key) {
        Found::Stored(..) => Ok(true),
        Found::Nowhere => Ok(false),
        Found::Exotic(holder, _) => is_enumerable_from(vm, holder, key),
    }
}

/// Whether the first of `object` and its prototypes to have the property `key` has an enumerable one.
fn is_enumerable_from(vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
    let mut ring = RingDetector::default();
    let mut next = Some(object);
    while let Some(holder) = next
        && !ring.has_closed_at(holder)
    {
        if let Some(attributes) = holder.own_attributes(vm, key)? {
            return Ok(attributes.is_enumerable());
        }
        // A typed array has the last word on an index.
        if holder.kind().is_typed_array() && key.as_index().is_some() {
            break;
        }
        vm.poll()?;
        next = holder.get_prototype_of(vm)?;
    }
    Ok(false)
}

/// Ends a walk along a prototype chain that proxies have closed into a ring, by Brent's method.
#[derive(Default)]
struct RingDetector {
    /// An object that has been passed. It moves on at each power of two.
    landmark: Option<Object>,
    steps: u64,
}

impl RingDetector {
    /// Takes the next object of the walk, and tells whether that is known to have come before.
    fn has_closed_at(&mut self, object: Object) -> bool {
        if self.landmark == Some(object) {
            return true;
        }
        self.steps += 1;
        if self.steps.is_power_of_two() {
            self.landmark = Some(object);
        }
        false
    }
}

/// Whether no prototype of `object` has an enumerable key. The chain's validity cell remembers a yes.
fn inherits_no_keys(vm: &Vm, object: Object) -> bool {
    let Some(prototype) = object.shape().prototype else { return true };
    let Some(chain) = vm.chain_validity(Some(prototype)) else { return false };
    if !chain.lists_nothing.get() {
        chain.lists_nothing.set(prototype.chain().all(|holder| adds_no_keys(vm, holder)));
    }
    chain.lists_nothing.get()
}

fn adds_no_keys(vm: &Vm, prototype: Object) -> bool {
    prototype.is_record(vm) && !prototype.shape().properties().any(|(.., attributes)| attributes.is_enumerable())
}

fn list_keys(vm: &mut Vm, mut next: Option<Object>) -> JsResult<List<Key>> {
    let listed = List::new(vm);
    // The keys of the objects passed so far, which hide the same keys of their prototypes.
    let passed = List::<Key>::new(vm);
    // The first `hashed` of those keys. The rest are added only when an enumerable key has to be looked up.
    let mut hidden = FxHashSet::default();
    let mut hashed = 0;
    let mut ring = RingDetector::default();
    while let Some(object) = next
        && !ring.has_closed_at(object)
    {
        let is_last_and_adds_nothing =
            hashed < passed.len() && adds_no_keys(vm, object) && object.shape().prototype.is_none();
        if is_last_and_adds_nothing {
            break;
        }
        let earlier = passed.len();
        for key in object.own_keys(vm)?.iter().filter(|key| key.as_symbol().is_none()) {
            vm.poll()?;
            let attributes = if object.is_proxy() { Some(Attributes::ALL) } else { object.own_attributes(vm, key)? };
            let Some(attributes) = attributes else { continue };
            if attributes.is_enumerable() {
                hidden.extend(passed.as_slice(vm)[hashed..earlier].iter().copied());
                hashed = earlier;
                if !hidden.contains(&key) {
                    listed.push(vm, key);
                }
            }
            passed.push(vm, key);
        }
        vm.poll()?;
        next = object.get_prototype_of(vm)?;
    }
    Ok(listed)
}
