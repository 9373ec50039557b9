//! The internal methods of ordinary objects (ECMA-262, sec-ordinary-object-internal-methods-and-internal-slots).
//!
//! `[[Get]]`, `[[Set]]` and `[[HasProperty]]` walk the prototype chain in a loop, and hand over at an exotic object.

use super::{Accessor, Exotic, Slot};
use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::runtime::shape::ShapeFlags;

/// Where the search for a property along a prototype chain ended.
#[derive(Clone, Copy)]
pub enum Found<'a> {
    Stored(Object, Slot<'a>),
    Exotic(Object, &'static dyn Exotic),
    Nowhere,
}

impl Object {
    #[inline]
    pub fn lookup(self, vm: &Vm, key: Key) -> Found<'_> {
        for holder in self.chain() {
            if let Some(exotic) = holder.interceptor(vm, key) {
                return Found::Exotic(holder, exotic);
            }
            if let Some(slot) = holder.find_own(vm, key) {
                return Found::Stored(holder, slot);
            }
        }
        Found::Nowhere
    }

    /// `[[HasProperty]]`.
    pub fn has_property(self, vm: &mut Vm, key: impl ToKey) -> JsResult<bool> {
        let key = key.key(vm);
        match self.lookup(vm, key) {
            Found::Stored(..) => Ok(true),
            Found::Exotic(holder, exotic) => vm.check_stack().and_then(|()| exotic.has_property(vm, holder, key)),
            Found::Nowhere => Ok(false),
        }
    }

    /// `[[Get]]`.
    pub fn get_with_receiver(self, vm: &mut Vm, key: Key, receiver: Value) -> JsResult<Value> {
        if let Some(original) = vm.original(self, key)
            && vm.is_in_library()
        {
            return original.begin_get().finish(vm, key, receiver);
        }
        if key == keys::STACK && self.withholds_stack_from(vm, receiver) {
            return Ok(Value::UNDEFINED);
        }
        self.lookup(vm, key).begin_get(vm).finish(vm, key, receiver)
    }

    /// A captured `stack` behaves as an accessor does, in V8 and in the proposal: a proxy is not the error that has it.
    #[cold]
    fn withholds_stack_from(self, vm: &Vm, receiver: Value) -> bool {
        let is_captured = |slot: Slot| slot.attributes.contains(Attributes::INDIRECT | Attributes::CONFIGURABLE);
        receiver.as_object().is_some_and(Object::is_proxy) && self.find_own(vm, keys::STACK).is_some_and(is_captured)
    }

    /// `[[Set]]`.
    pub fn set_with_receiver(self, vm: &mut Vm, key: Key, value: Value, receiver: Value) -> JsResult<bool> {
        self.lookup(vm, key).begin_set(vm, self, key, value, receiver).finish(vm, key, value, receiver)
    }

    /// Adds an own property that the object lacks, unless the object refuses it.
    #[inline]
    pub(super) fn try_add(self, vm: &Vm, key: Key, value: Value, attributes: Attributes) -> bool {
        let past_fixed_length = self.shape().flags().contains(ShapeFlags::FIXED_LENGTH)
            && key.as_index().zip(self.elements()).is_some_and(|(index, array)| index as usize >= array.len());
        let allowed = self.ordinary_is_extensible() && !past_fixed_length;
        if allowed {
            self.add(vm, key, value, attributes);
        }
        allowed
    }

    pub fn ordinary_set_prototype_of(self, vm: &Vm, prototype: Option<Object>) -> bool {
        if prototype == self.shape().prototype {
            return true;
        }
        let realm = self.peek(vm, keys::CONSTRUCTOR).and_then(Value::as_object).and_then(Object::own_realm);
        let immutable = realm.unwrap_or(vm.realm()).existing(&intrinsics::OBJECT_PROTOTYPE) == Some(self);
        // Only a watched object can be in another's chain. A proxy's shape has no prototype, which ends the search.
        let cyclic = prototype
            .is_some_and(|first| first == self || (self.is_watched() && first.chain().any(|each| each == self)));
        let allowed = self.ordinary_is_extensible() && !immutable && !cyclic;
        if allowed {
            self.put_prototype(vm, prototype);
        }
        allowed
    }

    #[inline]
    pub fn ordinary_is_extensible(self) -> bool {
        !self.shape().flags().contains(ShapeFlags::NOT_EXTENSIBLE)
    }

    pub fn ordinary_prevent_extensions(self, vm: &Vm) -> bool {
        self.set_flags(vm, ShapeFlags::NOT_EXTENSIBLE);
        true
    }

    pub fn ordinary_get_own_property(self, vm: &mut Vm, key: Key) -> JsResult<Option<Property>> {
        let Some(slot) = self.find_own(vm, key) else { return Ok(None) };
        let attributes = slot.attributes & Attributes::ALL;
        Ok(Some(match slot.accessor() {
            Some(accessor) => Property::Accessor { getter: accessor.getter(), setter: accessor.setter(), attributes },
            None => {
                Property::Data { value: self.begin_reading_data(vm, slot).finish(vm, key, self.into())?, attributes }
            }
        }))
    }

    pub fn ordinary_define_own_property(self, vm: &mut Vm, key: Key, descriptor: Descriptor) -> JsResult<bool> {
        let current = self.ordinary_get_own_property(vm, key)?;
        if !descriptor.is_compatible(vm, true, current) {
            return Ok(false);
        }
        let (value, attributes) = match descriptor.applied_to(current) {
            Property::Data { value, attributes } => (value, attributes),
            Property::Accessor { getter, setter, attributes } => {
                (Accessor::new(vm, getter, setter).into(), attributes | Attributes::ACCESSOR)
            }
        };
        match self.find_own(vm, key) {
            Some(slot) if slot.attributes.contains(Attributes::ANNOTATED) && !attributes.is_accessor() => {
                // A subclass that declares the field again defines it as `undefined`.
                if !value.is_undefined() {
                    self.require_field_type(vm, key, value)?;
                }
                self.replace(vm, key, slot, value, attributes | Attributes::ANNOTATED);
            }
            Some(slot) => self.replace(vm, key, slot, value, attributes),
            None => return Ok(self.try_add(vm, key, value, attributes)),
        }
        Ok(true)
    }

    pub fn ordinary_delete(self, vm: &Vm, key: Key) -> bool {
        let Some(slot) = self.find_own(vm, key) else { return true };
        if slot.attributes.is_configurable() {
            self.keep_original(vm, key, slot);
            self.remove(vm, slot);
        }
        slot.attributes.is_configurable()
    }

    pub fn ordinary_own_keys(self, vm: &mut Vm) -> JsResult<List<Key>> {
        self.own_keys_between(vm, 0, None)
    }

    /// The ordinary keys, after the indices below `leading`, and with `first_name` before the other strings.
    pub fn own_keys_between(self, vm: &mut Vm, leading: usize, first_name: Option<Key>) -> JsResult<List<Key>> {
        if leading > Dense::MAX_CAPACITY {
            return Err(vm.range_error("Too many properties to enumerate"));
        }
        vm.reserve(8 * leading)?;
        self.settle(vm);
        let shape = self.shape();
        let keys = List::with_capacity(vm, leading + shape.count() as usize);
        (0..leading as u32).for_each(|index| keys.push(vm, Key::index(index)));
        let dense = self.elements().map_or(&[][..], |elements| elements.values(vm));
        for (index, value) in (0..).zip(dense) {
            if !value.is_hole() {
                keys.push(vm, Key::index(index));
            }
        }
        let stored = || shape.properties().map(|(_, key, _)| key);
        if shape.flags().contains(ShapeFlags::SPARSE) {
            stored().filter(|key| key.as_index().is_some()).for_each(|key| keys.push(vm, key));
            keys.as_mut_slice(vm).sort_unstable_by_key(|key| key.as_index());
        }
        let push = |key| keys.push(vm, key);
        first_name.into_iter().chain(stored().filter(|key| key.as_atom().is_some())).for_each(push);
        stored().filter(|key| key.as_symbol().is_some() && !key.is_private()).for_each(push);
        Ok(keys)
    }

    /// The ordinary keys that are not indices.
    pub fn own_named_keys(self, vm: &Vm) -> List<Key> {
        self.settle(vm);
        let stored = || self.shape().properties().map(|(_, key, _)| key);
        let strings = stored().filter(|key| key.as_atom().is_some());
        let symbols = stored().filter(|key| key.as_symbol().is_some() && !key.is_private());
        List::from_iter(vm, strings.chain(symbols))
    }
}

impl Found<'_> {
    #[inline]
    pub fn accessor(&self) -> Option<Gc<Accessor>> {
        if let Found::Stored(_, slot) = self { slot.accessor() } else { None }
    }
}

impl Value {
    /// The end of OrdinarySet: the assignment lands on the receiver.
    pub fn receive(self, vm: &mut Vm, key: Key, value: Value) -> JsResult<bool> {
        let Some(receiver) = self.as_object() else { return Ok(false) };
        match receiver.get_own_property(vm, key)? {
            Some(own) if !own.attributes().is_writable() => Ok(false),
            Some(_) => receiver.define_own_property(vm, key, Descriptor::value(value)),
            None => receiver.create_data_property(vm, key, value),
        }
    }
}

impl Vm {
    #[inline]
    pub(super) fn call_getter(&mut self, getter: Value, receiver: Value) -> JsResult<Value> {
        getter.as_object().map_or(Ok(Value::UNDEFINED), |getter| getter.call(self, receiver, &[]))
    }

    pub(super) fn call_setter(&mut self, setter: Value, receiver: Value, value: Value) -> JsResult<bool> {
        setter.as_object().map_or(Ok(false), |setter| setter.call(self, receiver, &[value]).map(|_| true))
    }
}

/// HasProperty and then Get, with one search unless an exotic object could tell.
pub fn get_if_present(vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<Value>> {
    match object.lookup(vm, key) {
        Found::Nowhere => Ok(None),
        Found::Exotic(..) => object.has_property(vm, key)?.then(|| object.get(vm, key)).transpose(),
        found => found.begin_get(vm).finish(vm, key, object.into()).map(Some),
    }
}
