//! The caches of `instanceof` and of private names.

use std::cell::Cell;

use super::{Entry, GetCache, MAX_FILLS, SetCache};
use crate::heap::Stored;
use crate::runtime::intrinsics;
use crate::runtime::object::Found;
use crate::runtime::prelude::*;
use crate::vm::exec::dispatch::states;
use crate::vm::link::site::Site;

/// Where constructors of one shape keep their `prototype`, and that they inherit the built-in `Symbol.hasInstance`.
pub struct InstanceOfCache {
    prototype: GetCache,
    has_instance: GetCache,
}
trace_fields!(InstanceOfCache { prototype, has_instance });

impl InstanceOfCache {
    pub fn fill(&self, vm: &Vm, site: Site, constructor: Value) {
        // A site that sees many constructors stops paying for being filled.
        if self.has_instance.guard().count_change() >= MAX_FILLS {
            return;
        }
        let Some(prototype) = GetCache::for_prototype_of(vm, constructor) else { return };
        if !vm.caches() {
            return;
        }
        let Some(function) = constructor.as_object() else { return };
        let found = function.lookup(vm, keys::SYMBOL_HAS_INSTANCE);
        let function_prototype = function.own_realm().and_then(|realm| realm.existing(&intrinsics::FUNCTION_PROTOTYPE));
        // The `Symbol.hasInstance` of `Function.prototype` is neither writable nor configurable, so it is the built-in.
        if let Found::Stored(holder, _) = found
            && Some(holder) == function_prototype
            && holder != function
            && let Some(has_instance) = GetCache::describe(vm, function, &found)
        {
            self.prototype.copy_from(&prototype);
            self.has_instance.copy_from(&has_instance);
            site.quicken(vm, states::InstanceOf::Ordinary);
        }
    }

    #[inline(always)]
    pub fn prototype_of(&self, constructor: Value) -> Option<Object> {
        // Both entries have the same shape. A collection may empty `has_instance` alone, so that is the one to match.
        let function = self.has_instance.matching(constructor)?;
        self.has_instance.inherited()?;
        // SAFETY: `fill` stored the location of `prototype`, which is outside, for the shape that has just matched.
        unsafe { self.prototype.location().outside(function) }.1.get().as_object()
    }
}

/// The cache of a site that uses a private name.
///
/// A class's private names are new each time it is evaluated, so the name is part of the guard.
pub struct PrivateCache {
    name: Cell<Value>,
    entry: SetCache,
}

impl Trace for PrivateCache {
    fn trace(&self, tracer: &mut Tracer) {
        self.entry.trace(tracer);
        if !tracer.visit_cached(self.name.get()) {
            self.name.set(Value::HOLE);
        }
    }
}

impl PrivateCache {
    pub fn fill(&self, vm: &Vm, site: Site, state: impl Into<u8>, name: Value, entry: Option<SetCache>) {
        if let Some(entry) = entry {
            self.name.set(name);
            self.entry.copy_from(&entry);
            site.quicken(vm, state);
        }
    }

    #[inline(always)]
    pub fn read(&self, object: Value, name: Value) -> Option<Value> {
        self.entry.read(object).filter(|_| name == self.name.get())
    }

    #[inline(always)]
    pub fn write(&self, object: Value, name: Value, value: Value) -> Option<Stored> {
        if name == self.name.get() { self.entry.write(object, value) } else { None }
    }
}
