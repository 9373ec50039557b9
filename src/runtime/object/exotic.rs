//! The internal methods, each of which goes to an exotic object's own version or to the ordinary one.

use super::array_length::ArrayLength;
use crate::runtime::prelude::*;
use crate::vm::ops::call::arguments::MappedArguments;

/// The internal methods of an exotic object. Each defaults to the ordinary one.
pub trait Exotic {
    /// Whether the methods that take a key need to see this one. If not, the property is an ordinary one, which
    /// caches can hold. The answer must depend on nothing but the key.
    fn intercepts(&self, _vm: &Vm, _key: Key) -> bool {
        true
    }

    fn get_prototype_of(&self, _vm: &mut Vm, object: Object) -> JsResult<Option<Object>> {
        Ok(object.shape().prototype)
    }

    fn set_prototype_of(&self, vm: &mut Vm, object: Object, prototype: Option<Object>) -> JsResult<bool> {
        Ok(object.ordinary_set_prototype_of(vm, prototype))
    }

    fn is_extensible(&self, _vm: &mut Vm, object: Object) -> JsResult<bool> {
        Ok(object.ordinary_is_extensible())
    }

    fn prevent_extensions(&self, vm: &mut Vm, object: Object) -> JsResult<bool> {
        Ok(object.ordinary_prevent_extensions(vm))
    }

    fn get_own_property(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<Property>> {
        object.ordinary_get_own_property(vm, key)
    }

    fn define_own_property(&self, vm: &mut Vm, object: Object, key: Key, descriptor: Descriptor) -> JsResult<bool> {
        object.ordinary_define_own_property(vm, key, descriptor)
    }

    fn has_property(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
        if self.get_own_property(vm, object, key)?.is_some() {
            return Ok(true);
        }
        object.shape().prototype.map_or(Ok(false), |prototype| prototype.has_property(vm, key))
    }

    fn get(&self, vm: &mut Vm, object: Object, key: Key, receiver: Value) -> JsResult<Value> {
        match (self.get_own_property(vm, object, key)?, object.shape().prototype) {
            (Some(Property::Data { value, .. }), _) => Ok(value),
            (Some(Property::Accessor { getter, .. }), _) => vm.call_getter(getter, receiver),
            (None, Some(prototype)) => prototype.get_with_receiver(vm, key, receiver),
            (None, None) => Ok(Value::UNDEFINED),
        }
    }

    fn set(&self, vm: &mut Vm, object: Object, key: Key, value: Value, receiver: Value) -> JsResult<bool> {
        match (self.get_own_property(vm, object, key)?, object.shape().prototype) {
            (Some(Property::Accessor { setter, .. }), _) => vm.call_setter(setter, receiver, value),
            (Some(property), _) if !property.attributes().is_writable() => Ok(false),
            (None, Some(prototype)) => prototype.set_with_receiver(vm, key, value, receiver),
            _ => receiver.receive(vm, key, value),
        }
    }

    fn delete(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<bool> {
        let fixed = self.get_own_property(vm, object, key)?.is_some_and(|own| !own.attributes().is_configurable());
        Ok(!fixed && object.ordinary_delete(vm, key))
    }

    fn own_keys(&self, vm: &mut Vm, object: Object) -> JsResult<List<Key>> {
        object.ordinary_own_keys(vm)
    }
}

impl Object {
    #[inline(always)]
    pub fn exotic(self) -> Option<&'static dyn Exotic> {
        match self.kind() {
            Kind::Array => Some(&ArrayLength),
            Kind::MappedArguments => Some(&MappedArguments),
            kind if (Kind::CallableProxy..Kind::Payload).contains(&kind) => self.payload_exotic(),
            _ => None,
        }
    }

    /// The exotic methods, if they need to see `key`.
    #[inline(always)]
    pub fn interceptor(self, vm: &Vm, key: Key) -> Option<&'static dyn Exotic> {
        match self.kind() {
            Kind::Ordinary => None,
            Kind::Array => (key == keys::LENGTH).then_some(&ArrayLength),
            _ => self.exotic().filter(|exotic| exotic.intercepts(vm, key)),
        }
    }

    #[inline(always)]
    pub fn is_proxy(self) -> bool {
        matches!(self.kind(), Kind::Proxy | Kind::CallableProxy)
    }

    /// Exotic methods can nest without end, through proxies and prototypes, and so each checks the native stack.
    #[inline]
    pub fn get_prototype_of(self, vm: &mut Vm) -> JsResult<Option<Object>> {
        match self.exotic().filter(|_| self.is_proxy()) {
            Some(exotic) => vm.check_stack().and_then(|()| exotic.get_prototype_of(vm, self)),
            None => Ok(self.shape().prototype),
        }
    }

    pub fn set_prototype_of(self, vm: &mut Vm, prototype: Option<Object>) -> JsResult<bool> {
        match self.exotic() {
            Some(exotic) => vm.check_stack().and_then(|()| exotic.set_prototype_of(vm, self, prototype)),
            None => Ok(self.ordinary_set_prototype_of(vm, prototype)),
        }
    }

    pub fn is_extensible(self, vm: &mut Vm) -> JsResult<bool> {
        match self.exotic() {
            Some(exotic) => vm.check_stack().and_then(|()| exotic.is_extensible(vm, self)),
            None => Ok(self.ordinary_is_extensible()),
        }
    }

    pub fn prevent_extensions(self, vm: &mut Vm) -> JsResult<bool> {
        match self.exotic() {
            Some(exotic) => vm.check_stack().and_then(|()| exotic.prevent_extensions(vm, self)),
            None => Ok(self.ordinary_prevent_extensions(vm)),
        }
    }

    pub fn get_own_property(self, vm: &mut Vm, key: Key) -> JsResult<Option<Property>> {
        match self.interceptor(vm, key) {
            Some(exotic) => vm.check_stack().and_then(|()| exotic.get_own_property(vm, self, key)),
            None => self.ordinary_get_own_property(vm, key),
        }
    }

    pub fn define_own_property(self, vm: &mut Vm, key: Key, descriptor: Descriptor) -> JsResult<bool> {
        match self.interceptor(vm, key) {
            Some(exotic) => vm.check_stack().and_then(|()| exotic.define_own_property(vm, self, key, descriptor)),
            None => self.ordinary_define_own_property(vm, key, descriptor),
        }
    }

    /// `[[Delete]]`.
    pub fn delete(self, vm: &mut Vm, key: Key) -> JsResult<bool> {
        match self.interceptor(vm, key) {
            Some(exotic) => vm.check_stack().and_then(|()| exotic.delete(vm, self, key)),
            None => Ok(self.ordinary_delete(vm, key)),
        }
    }

    /// `[[OwnPropertyKeys]]`. The list is the caller's.
    pub fn own_keys(self, vm: &mut Vm) -> JsResult<List<Key>> {
        match self.exotic() {
            Some(exotic) => vm.check_stack().and_then(|()| exotic.own_keys(vm, self)),
            None => self.ordinary_own_keys(vm),
        }
    }
}
