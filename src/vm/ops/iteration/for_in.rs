//! EnumerateObjectProperties. The keys are listed at the start, and one that has gone by its turn is skipped.

use std::cell::Cell;

use rustc_hash::FxHashSet;

use crate::heap::CellPtr;
use crate::runtime::prelude::*;
use crate::runtime::shape::{Reliance, Shape};

pub struct Enumerator {
    object: Option<Object>,
    keys: List<Key>,
    position: Cell<usize>,
    /// While the object has this shape, it has every key, and each is a string.
    shape: Option<Gc<Shape>>,
}
trace_fields!(Enumerator { object, keys, shape });

impl Enumerator {
    pub fn open(vm: &mut Vm, value: Value) -> JsResult<Value> {
        let object = if value.is_nullish() { None } else { Some(value.to_object(vm)?) };
        let (keys, shape) = match object {
            Some(object) if object.is_record(vm) && inherits_no_keys(vm, object) => (
                object.shape().enumerable_keys(vm),
                Some(object.shape()).filter(|shape| shape.admit_cache(Reliance::Layout)),
            ),
            _ => (list_keys(vm, object)?, None),
        };
        Ok(vm.heap.alloc(Enumerator { object, keys, position: Cell::new(0), shape }).into())
    }

    /// The enumerator in a register that `ForInPrepare` wrote.
    #[inline(always)]
    pub fn of(value: Value) -> Gc<Enumerator> {
        debug_assert!(value.as_gc::<Enumerator>().is_some());
        // SAFETY: the compiler gives `ForInNext` no other register.
        unsafe { Gc::from_cell(CellPtr::new(value.bits() as *const u8)) }
    }

    #[inline(always)]
    pub fn next_quickly(&self) -> Option<Value> {
        let Some(key) = self.keys.get(self.position.get()) else { return Some(Value::HOLE) };
        (self.object?.shape() == self.shape?).then_some(())?;
        self.position.set(self.position.get() + 1);
        Some(key.raw())
    }

    pub fn next(&self, vm: &mut Vm) -> JsResult<Value> {
        while let Some((object, key)) = self.object.zip(self.keys.get(self.position.get())) {
            self.position.set(self.position.get() + 1);
            // A proxy has been asked about its keys already, and script would see it asked again.
            if object.is_proxy() || object.has_property(vm, key)? {
                return Ok(key.to_value(vm));
            }
        }
        Ok(Value::HOLE)
    }
}

fn inherits_no_keys(vm: &Vm, object: Object) -> bool {
    let Some(prototype) = object.shape().prototype else { return true };
    vm.chain_validity(Some(prototype)).is_some_and(|chain| {
        chain.lists_nothing.update(|known| known || prototype.chain().all(|holder| adds_no_keys(vm, holder)));
        chain.lists_nothing.get()
    })
}

fn adds_no_keys(vm: &Vm, prototype: Object) -> bool {
    prototype.is_record(vm) && !prototype.shape().properties().any(|(.., attributes)| attributes.is_enumerable())
}

fn list_keys(vm: &mut Vm, mut next: Option<Object>) -> JsResult<List<Key>> {
    let listed = List::new(vm);
    // The keys of the objects passed so far, which hide later ones. They go into the set only when it is needed.
    let (passed, mut hidden, mut hashed) = (List::<Key>::new(vm), FxHashSet::default(), 0);
    // Proxies can close a chain into a ring. The walk ends when it meets this, which moves on at each power of two.
    let (mut landmark, mut steps) = (None, 0u64);
    while let Some(object) = next.filter(|_| next != landmark) {
        steps += 1;
        landmark = if steps.is_power_of_two() { next } else { landmark };
        let is_quiet = hashed < passed.len() && adds_no_keys(vm, object) && object.shape().prototype.is_none();
        if is_quiet {
            break;
        }
        let earlier = passed.len();
        for key in object.own_keys(vm)?.iter().filter(|key| key.as_symbol().is_none()) {
            vm.poll()?;
            let Some(attributes) = object.own_attributes(vm, key)? else { continue };
            if attributes.is_enumerable() {
                hidden.extend(passed.as_slice()[hashed..earlier].iter().copied());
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
