//! `WeakMap` and `WeakSet` (ECMA-262, sec-weakmap-objects and sec-weakset-objects).
//!
//! An entry that has survived a collection has an old key and an old value, so a minor collection looks only at the
//! entries written since the last one.

use std::cell::RefCell;
use std::marker::PhantomData;

use rustc_hash::FxHashMap;

use super::require_weak;
use crate::builtins::collection::{add_each, incompatible, set_each};
use crate::heap::barrier;
use crate::runtime::prelude::*;

pub static WEAK_MAP: Builtin = Builtin::constructor("WeakMap", 0, construct::<WeakMap>, &MAP_PROTOTYPE);
pub static WEAK_SET: Builtin = Builtin::constructor("WeakSet", 0, construct::<WeakSet>, &SET_PROTOTYPE);

static MAP_PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &WEAK_MAP),
    Member::method("delete", 1, delete::<WeakMap>),
    Member::method("get", 1, get),
    Member::method("getOrInsert", 2, get_or_insert),
    Member::method("getOrInsertComputed", 2, get_or_insert_computed),
    Member::method("has", 1, has::<WeakMap>),
    Member::method("set", 2, |vm, call| insert::<WeakMap>(vm, call, call.arg(1))),
    Member::tag("WeakMap"),
]);

static SET_PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &WEAK_SET),
    Member::method("add", 1, |vm, call| insert::<WeakSet>(vm, call, Value::TRUE)),
    Member::method("delete", 1, delete::<WeakSet>),
    Member::method("has", 1, has::<WeakSet>),
    Member::tag("WeakSet"),
]);

/// What tells `WeakMap` from `WeakSet`.
trait Flavour: 'static {
    const NAME: &'static str;
    /// What an error calls a key.
    const ROLE: &'static str;
    const PROTOTYPE: &'static Builtin;
    const FILL: fn(&mut Vm, Object, Value) -> JsResult<()>;
}

struct WeakMap;

impl Flavour for WeakMap {
    const NAME: &'static str = "WeakMap";
    const ROLE: &'static str = "as weak map key";
    const PROTOTYPE: &'static Builtin = &MAP_PROTOTYPE;
    const FILL: fn(&mut Vm, Object, Value) -> JsResult<()> = set_each;
}

struct WeakSet;

impl Flavour for WeakSet {
    const NAME: &'static str = "WeakSet";
    const ROLE: &'static str = "in weak set";
    const PROTOTYPE: &'static Builtin = &SET_PROTOTYPE;
    const FILL: fn(&mut Vm, Object, Value) -> JsResult<()> = add_each;
}

/// About what an entry takes outside the heap.
const ENTRY_SIZE: usize = 32;

/// `[[WeakMapData]]` or `[[WeakSetData]]`. Script cannot choose addresses, so their hash needs no seed.
struct WeakTable<F> {
    entries: RefCell<FxHashMap<Value, Value>>,
    /// The keys that have been written to since the last collection.
    recent: RefCell<Vec<Value>>,
    flavour: PhantomData<F>,
}

impl<F> Trace for WeakTable<F> {
    fn trace(&self, tracer: &mut Tracer) {
        let entries = self.entries.borrow();
        tracer.add_external(ENTRY_SIZE * entries.len());
        if tracer.is_full() {
            entries.iter().for_each(|(&key, &value)| tracer.visit_ephemeron(key, value));
        } else {
            self.recent.borrow().iter().for_each(|&key| tracer.visit_ephemeron(key, entries.get(&key).copied()));
        }
    }
}

impl<F: Flavour> Payload for WeakTable<F> {
    const WEAK: bool = true;

    fn clear_dead(&self, tracer: &Tracer) -> Option<Object> {
        let mut entries = self.entries.borrow_mut();
        for key in self.recent.take().into_iter().filter(|&key| !tracer.is_live(key)) {
            entries.remove(&key);
        }
        if tracer.is_full() {
            entries.retain(|&key, _| tracer.is_live(key));
            let room = 2 * entries.len();
            entries.shrink_to(room);
        }
        None
    }
}

impl<F> WeakTable<F> {
    #[inline]
    fn get(&self, key: Value) -> Option<Value> {
        self.entries.borrow().get(&key).copied()
    }

    /// `owner` is the object that has this table.
    fn insert(&self, vm: &Vm, owner: Object, key: Value, value: Value) -> Value {
        self.entries.borrow_mut().insert(key, value);
        self.recent.borrow_mut().push(key);
        barrier::touch(owner);
        vm.heap.note_allocated(ENTRY_SIZE);
        value
    }
}

#[inline]
fn this_table<F: Flavour>(vm: &Vm, call: Call) -> JsResult<(Object, Interior<WeakTable<F>>)> {
    call.this().with_payload().ok_or_else(|| incompatible(vm, call, F::NAME))
}

/// `WeakMap` and `WeakSet` (ECMA-262, sec-weakmap-iterable and sec-weakset-iterable)
fn construct<F: Flavour>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, F::NAME)?.prototype_for_instance(vm, F::PROTOTYPE)?;
    let table = WeakTable::<F> { entries: RefCell::default(), recent: RefCell::default(), flavour: PhantomData };
    let collection = Object::with_payload(vm, Some(prototype), table);
    if !call.arg(0).is_nullish() {
        F::FILL(vm, collection, call.arg(0))?;
    }
    Ok(collection.into())
}

/// `delete` (ECMA-262, sec-weakmap.prototype.delete)
fn delete<F: Flavour>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_table::<F>(vm, call)?.1.entries.borrow_mut().remove(&call.arg(0)).is_some().into())
}

/// `has` (ECMA-262, sec-weakmap.prototype.has)
fn has<F: Flavour>(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_table::<F>(vm, call)?.1.get(call.arg(0)).is_some().into())
}

/// `set` and `add` (ECMA-262, sec-weakmap.prototype.set and sec-weakset.prototype.add)
fn insert<F: Flavour>(vm: &mut Vm, call: Call, value: Value) -> JsResult<Value> {
    let (collection, table) = this_table::<F>(vm, call)?;
    table.insert(vm, collection, require_weak(vm, call.arg(0), F::ROLE)?, value);
    Ok(collection.into())
}

/// `WeakMap.prototype.get` (ECMA-262, sec-weakmap.prototype.get)
fn get(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_table::<WeakMap>(vm, call)?.1.get(call.arg(0)).unwrap_or(Value::UNDEFINED))
}

/// `WeakMap.prototype.getOrInsert` (ECMA-262, sec-weakmap.prototype.getorinsert)
fn get_or_insert(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (map, table) = this_table::<WeakMap>(vm, call)?;
    let key = require_weak(vm, call.arg(0), WeakMap::ROLE)?;
    Ok(table.get(key).unwrap_or_else(|| table.insert(vm, map, key, call.arg(1))))
}

/// `WeakMap.prototype.getOrInsertComputed` (ECMA-262, sec-weakmap.prototype.getorinsertcomputed)
fn get_or_insert_computed(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (map, table) = this_table::<WeakMap>(vm, call)?;
    let key = require_weak(vm, call.arg(0), WeakMap::ROLE)?;
    let callback = call.arg(1).require_callable(vm)?;
    if let Some(value) = table.get(key) {
        return Ok(value);
    }
    let value = callback.call(vm, Value::UNDEFINED, &[key])?;
    Ok(table.insert(vm, map, key, value))
}

/// The name of the object's class, if it is a `WeakMap` or a `WeakSet`.
pub fn class_of(object: Object) -> Option<&'static str> {
    if object.payload::<WeakTable<WeakMap>>().is_some() {
        return Some("WeakMap");
    }
    object.payload::<WeakTable<WeakSet>>().map(|_| "WeakSet")
}

/// The keys of a weak collection, in no set order, and their values if it is a map.
pub fn contents(vm: &Vm, object: Object) -> (List, Option<List>) {
    if let Some(map) = object.payload::<WeakTable<WeakMap>>() {
        let entries = map.entries.borrow();
        return (List::from_iter(vm, entries.keys().copied()), Some(List::from_iter(vm, entries.values().copied())));
    }
    match object.payload::<WeakTable<WeakSet>>() {
        Some(set) => (List::from_iter(vm, set.entries.borrow().keys().copied()), None),
        None => (List::new(vm), None),
    }
}
