//! `[[Get]]` and `[[Set]]` after the lookup, each in two steps.
//!
//! A [`Found`] borrows the engine, so no script can run while it is held. The first step does all that needs the
//! property's slot, and gives what is left to do. The second step does that, and may run script.

use super::{Exotic, Found};
use crate::runtime::prelude::*;

/// What is left of a `[[Get]]`.
#[must_use]
pub enum PendingGet {
    Done(Value),
    Getter(Value),
    /// The property holds a stand-in for its value: a stack trace that has yet to be formatted, or a `LateValue`. That
    /// has been taken out of its slot.
    Unmade {
        holder: Object,
        stand_in: Value,
    },
    Exotic(Object, &'static dyn Exotic),
}

/// What is left of a `[[Set]]`.
#[must_use]
pub enum PendingSet {
    /// The assignment has been made, or refused.
    Done(bool),
    Setter(Value),
    /// The property is the receiver's own, and has a type to check.
    Annotated(Object),
    /// The assignment lands on a receiver that is not the object where the search began.
    OnReceiver,
    Exotic(Object, &'static dyn Exotic),
}

impl Found<'_> {
    #[inline(always)]
    pub fn begin_get(self, vm: &Vm) -> PendingGet {
        match self {
            Found::Stored(holder, slot) => match slot.accessor() {
                Some(accessor) => PendingGet::Getter(accessor.getter()),
                None => holder.begin_reading_data(vm, slot),
            },
            Found::Exotic(holder, exotic) => PendingGet::Exotic(holder, exotic),
            Found::Nowhere => PendingGet::Done(Value::UNDEFINED),
        }
    }

    /// Starts an assignment to `key`, the search for which began at `object`.
    #[inline(always)]
    pub fn begin_set(self, vm: &Vm, object: Object, key: Key, value: Value, receiver: Value) -> PendingSet {
        match self {
            Found::Exotic(holder, exotic) => return PendingSet::Exotic(holder, exotic),
            Found::Stored(holder, slot) => {
                if let Some(accessor) = slot.accessor() {
                    return PendingSet::Setter(accessor.setter());
                }
                if !slot.attributes.is_writable() {
                    return PendingSet::Done(false);
                }
                if receiver == holder.into() {
                    if slot.attributes.contains(Attributes::ANNOTATED) {
                        return PendingSet::Annotated(holder);
                    }
                    holder.write_data(vm, key, slot, value);
                    return PendingSet::Done(true);
                }
            }
            Found::Nowhere => {}
        }
        if receiver == object.into() {
            PendingSet::Done(object.try_add(vm, key, value, Attributes::ALL))
        } else {
            PendingSet::OnReceiver
        }
    }
}

impl PendingGet {
    #[inline(always)]
    pub fn finish(self, vm: &mut Vm, key: Key, receiver: Value) -> JsResult<Value> {
        match self {
            PendingGet::Done(value) => Ok(value),
            PendingGet::Getter(getter) => vm.call_getter(getter, receiver),
            PendingGet::Unmade { holder, stand_in } => holder.make_value(vm, key, stand_in),
            PendingGet::Exotic(holder, exotic) => {
                vm.check_stack()?;
                exotic.get(vm, holder, key, receiver)
            }
        }
    }
}

impl PendingSet {
    /// Tells whether the assignment was allowed.
    #[inline(always)]
    pub fn finish(self, vm: &mut Vm, key: Key, value: Value, receiver: Value) -> JsResult<bool> {
        match self {
            PendingSet::Done(allowed) => Ok(allowed),
            PendingSet::Setter(setter) => vm.call_setter(setter, receiver, value),
            PendingSet::Annotated(object) => object.write_annotated(vm, key, value),
            PendingSet::OnReceiver => receiver.receive(vm, key, value),
            PendingSet::Exotic(holder, exotic) => {
                vm.check_stack()?;
                exotic.set(vm, holder, key, value, receiver)
            }
        }
    }
}
