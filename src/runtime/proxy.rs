//! Proxies and their internal methods (ECMA-262, sec-proxy-object-internal-methods-and-internal-slots).
//!
//! Each method calls its trap, and then checks that the answer does not contradict the target. A proxy's shape has no
//! prototype, so every search along a chain of shapes stops at it.

use std::collections::HashSet;

use super::arguments::Arguments;
use super::object::Exotic;
use super::object::descriptor_object::{from_descriptor, to_descriptor};
use super::prelude::*;

struct Proxy {
    /// Both are `None` once the proxy is revoked.
    target: Field<Option<Object>>,
    handler: Field<Option<Object>>,
    is_callable: bool,
    is_constructor: bool,
}
trace_fields!(Proxy { target, handler });

impl Payload for Proxy {
    const EXOTIC: Option<&'static dyn Exotic> = Some(&Traps);

    fn kind(&self) -> Kind {
        if self.is_callable { Kind::CallableProxy } else { Kind::Proxy }
    }
}

/// ProxyCreate (ECMA-262, sec-proxycreate)
pub fn create(vm: &Vm, target: Value, handler: Value) -> JsResult<Object> {
    let (Some(target), Some(handler)) = (target.as_object(), handler.as_object()) else {
        return Err(vm.type_error("Cannot create proxy with a non-object as target or handler"));
    };
    let proxy = Proxy {
        target: Field::new(Some(target)),
        handler: Field::new(Some(handler)),
        is_callable: target.is_callable(),
        is_constructor: target.is_constructor(),
    };
    Ok(Object::with_payload(vm, None, proxy))
}

pub fn revoke(object: Object) {
    if let Some(proxy) = object.payload::<Proxy>() {
        proxy.target.set(object, None);
        proxy.handler.set(object, None);
    }
}

/// The target and the handler of a proxy that has not been revoked.
#[inline]
pub fn parts(proxy: Object) -> Option<(Object, Object)> {
    let proxy = proxy.payload::<Proxy>()?;
    proxy.target.get().zip(proxy.handler.get())
}

/// The target of a proxy, or a `TypeError` if it has been revoked.
pub fn target(vm: &Vm, proxy: Object) -> JsResult<Object> {
    Ok(parts(proxy).ok_or_else(|| vm.type_error("Cannot perform an operation on a proxy that has been revoked"))?.0)
}

/// Whether the target was a constructor when the proxy was made.
pub fn is_constructor(proxy: Object) -> bool {
    proxy.payload::<Proxy>().is_some_and(|proxy| proxy.is_constructor)
}

/// A handler's method.
#[derive(Clone, Copy)]
struct Trap {
    name: &'static str,
    function: Object,
    handler: Object,
}

impl Trap {
    /// The steps that every internal method starts with: they give the target, and the trap if there is one.
    #[inline]
    fn find(vm: &mut Vm, proxy: Object, name: &'static str) -> JsResult<(Object, Option<Trap>)> {
        let Some((target, handler)) = parts(proxy) else {
            return Err(vm.type_error(format!("Cannot perform '{name}' on a proxy that has been revoked")));
        };
        Ok((target, Value::from(handler).get_method(vm, name)?.map(|function| Trap { name, function, handler })))
    }

    #[inline]
    fn call(self, vm: &mut Vm, arguments: &[Value]) -> JsResult<Value> {
        self.function.call(vm, self.handler.into(), arguments)
    }

    /// The error for an answer that breaks an invariant.
    #[cold]
    fn violation(self, vm: &Vm, complaint: &str) -> Thrown {
        vm.type_error(format!("'{}' on proxy: {complaint}", self.name))
    }

    /// The error for an answer about `key` that the target contradicts.
    #[cold]
    fn contradiction(self, vm: &Vm, answer: &str, key: Key, fact: &str) -> Thrown {
        self.violation(vm, &format!("trap {answer} for property '{}' which {fact}", key.describe(vm)))
    }

    /// Checks an `answer` which says that the target's `key`, which has these attributes, is not there.
    fn check_absence(
        self,
        vm: &mut Vm,
        answer: &str,
        target: Object,
        key: Key,
        own: Option<Attributes>,
    ) -> JsResult<()> {
        match own {
            Some(attributes) if !attributes.is_configurable() => {
                Err(self.contradiction(vm, answer, key, "is non-configurable in the proxy target"))
            }
            Some(_) if !target.is_extensible(vm)? => {
                Err(self.contradiction(vm, answer, key, "exists in the non-extensible proxy target"))
            }
            _ => Ok(()),
        }
    }

    /// Checks an `answer` which says that `key` fits `descriptor`, where the target has `own`.
    fn check_descriptor(
        self,
        vm: &Vm,
        answer: &str,
        key: Key,
        descriptor: Descriptor,
        extensible: bool,
        own: Option<Property>,
    ) -> JsResult<()> {
        let attributes = own.map_or(Attributes::CONFIGURABLE, Property::attributes);
        let fact = if !descriptor.is_compatible(vm, extensible, own) {
            "is incompatible with the proxy target"
        } else if descriptor.configurable == Some(false) && attributes.is_configurable() {
            "is either non-existent or configurable in the proxy target"
        } else if descriptor.writable == Some(false) && attributes.is_writable() && !attributes.is_configurable() {
            "is non-configurable and writable in the proxy target"
        } else {
            return Ok(());
        };
        Err(self.contradiction(vm, answer, key, fact))
    }

    /// Checks that an `answer` which gives `key` this value leaves a constant of the target as it is.
    #[inline]
    fn check_value(self, vm: &mut Vm, answer: &str, target: Object, key: Key, value: Value) -> JsResult<()> {
        let fact = match target.get_own_property(vm, key)?.filter(|own| !own.attributes().is_configurable()) {
            Some(Property::Data { value: own, attributes })
                if !attributes.is_writable() && !own.same_value(vm, value) =>
            {
                "is a read-only and non-configurable data property of the proxy target with a different value"
            }
            Some(Property::Accessor { getter: Value::UNDEFINED, .. })
                if self.name == "get" && !value.is_undefined() =>
            {
                "is a non-configurable accessor property of the proxy target without a getter"
            }
            Some(Property::Accessor { setter: Value::UNDEFINED, .. }) if self.name == "set" => {
                "is a non-configurable accessor property of the proxy target without a setter"
            }
            _ => return Ok(()),
        };
        Err(self.contradiction(vm, answer, key, fact))
    }
}

struct Traps;

impl Exotic for Traps {
    fn intercepts(&self, _: &Vm, key: Key) -> bool {
        !key.is_private()
    }

    /// ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-getprototypeof
    fn get_prototype_of(&self, vm: &mut Vm, proxy: Object) -> JsResult<Option<Object>> {
        let (target, trap) = Trap::find(vm, proxy, "getPrototypeOf")?;
        let Some(trap) = trap else { return target.get_prototype_of(vm) };
        let prototype = trap.call(vm, &[target.into()])?;
        if !prototype.is_object() && !prototype.is_null() {
            return Err(trap.violation(vm, "trap returned neither object nor null"));
        }
        if !target.is_extensible(vm)? && target.get_prototype_of(vm)? != prototype.as_object() {
            return Err(
                trap.violation(vm, "proxy target is non-extensible but the trap did not return its actual prototype")
            );
        }
        Ok(prototype.as_object())
    }

    /// ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-setprototypeof-v
    fn set_prototype_of(&self, vm: &mut Vm, proxy: Object, prototype: Option<Object>) -> JsResult<bool> {
        let (target, trap) = Trap::find(vm, proxy, "setPrototypeOf")?;
        let Some(trap) = trap else { return target.set_prototype_of(vm, prototype) };
        let done = trap.call(vm, &[target.into(), prototype.into()])?.to_boolean();
        if done && !target.is_extensible(vm)? && target.get_prototype_of(vm)? != prototype {
            return Err(trap
                .violation(vm, "trap returned truish for setting a new prototype on the non-extensible proxy target"));
        }
        Ok(done)
    }

    /// ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-isextensible
    fn is_extensible(&self, vm: &mut Vm, proxy: Object) -> JsResult<bool> {
        let (target, trap) = Trap::find(vm, proxy, "isExtensible")?;
        let Some(trap) = trap else { return target.is_extensible(vm) };
        let extensible = trap.call(vm, &[target.into()])?.to_boolean();
        if extensible != target.is_extensible(vm)? {
            return Err(trap.violation(vm, "trap result does not reflect extensibility of proxy target"));
        }
        Ok(extensible)
    }

    /// ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-preventextensions
    fn prevent_extensions(&self, vm: &mut Vm, proxy: Object) -> JsResult<bool> {
        let (target, trap) = Trap::find(vm, proxy, "preventExtensions")?;
        let Some(trap) = trap else { return target.prevent_extensions(vm) };
        let done = trap.call(vm, &[target.into()])?.to_boolean();
        if done && target.is_extensible(vm)? {
            return Err(trap.violation(vm, "trap returned truish but the proxy target is extensible"));
        }
        Ok(done)
    }

    /// ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-getownproperty-p
    fn get_own_property(&self, vm: &mut Vm, proxy: Object, key: Key) -> JsResult<Option<Property>> {
        let (target, trap) = Trap::find(vm, proxy, "getOwnPropertyDescriptor")?;
        let Some(trap) = trap else { return target.get_own_property(vm, key) };
        let answer = trap.call(vm, &[target.into(), key.to_value(vm)])?;
        if !answer.is_object() && !answer.is_undefined() {
            let complaint = format!("trap returned neither object nor undefined for property '{}'", key.describe(vm));
            return Err(trap.violation(vm, &complaint));
        }
        let own = target.get_own_property(vm, key)?;
        if answer.is_undefined() {
            trap.check_absence(vm, "returned undefined", target, key, own.map(Property::attributes))?;
            return Ok(None);
        }
        let extensible = target.is_extensible(vm)?;
        let property = to_descriptor(vm, answer)?.applied_to(None);
        trap.check_descriptor(vm, "returned a descriptor", key, property.into(), extensible, own)?;
        Ok(Some(property))
    }

    /// ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-defineownproperty-p-desc
    fn define_own_property(&self, vm: &mut Vm, proxy: Object, key: Key, descriptor: Descriptor) -> JsResult<bool> {
        let (target, trap) = Trap::find(vm, proxy, "defineProperty")?;
        let Some(trap) = trap else { return target.define_own_property(vm, key, descriptor) };
        if !trap.call(vm, &[target.into(), key.to_value(vm), from_descriptor(vm, descriptor).into()])?.to_boolean() {
            return Ok(false);
        }
        let (own, extensible) = (target.get_own_property(vm, key)?, target.is_extensible(vm)?);
        trap.check_descriptor(vm, "returned truish", key, descriptor, extensible, own)?;
        Ok(true)
    }

    /// ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-hasproperty-p
    fn has_property(&self, vm: &mut Vm, proxy: Object, key: Key) -> JsResult<bool> {
        let (target, trap) = Trap::find(vm, proxy, "has")?;
        let Some(trap) = trap else { return target.has_property(vm, key) };
        let present = trap.call(vm, &[target.into(), key.to_value(vm)])?.to_boolean();
        if !present {
            let own = target.own_attributes(vm, key)?;
            trap.check_absence(vm, "returned falsish", target, key, own)?;
        }
        Ok(present)
    }

    /// ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-get-p-receiver
    fn get(&self, vm: &mut Vm, proxy: Object, key: Key, receiver: Value) -> JsResult<Value> {
        let (target, trap) = Trap::find(vm, proxy, "get")?;
        let Some(trap) = trap else { return target.get_with_receiver(vm, key, receiver) };
        let value = trap.call(vm, &[target.into(), key.to_value(vm), receiver])?;
        trap.check_value(vm, "returned a value", target, key, value)?;
        Ok(value)
    }

    /// ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-set-p-v-receiver
    fn set(&self, vm: &mut Vm, proxy: Object, key: Key, value: Value, receiver: Value) -> JsResult<bool> {
        let (target, trap) = Trap::find(vm, proxy, "set")?;
        let Some(trap) = trap else { return target.set_with_receiver(vm, key, value, receiver) };
        let done = trap.call(vm, &[target.into(), key.to_value(vm), value, receiver])?.to_boolean();
        if done {
            trap.check_value(vm, "returned truish", target, key, value)?;
        }
        Ok(done)
    }

    /// ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-delete-p
    fn delete(&self, vm: &mut Vm, proxy: Object, key: Key) -> JsResult<bool> {
        let (target, trap) = Trap::find(vm, proxy, "deleteProperty")?;
        let Some(trap) = trap else { return target.delete(vm, key) };
        let done = trap.call(vm, &[target.into(), key.to_value(vm)])?.to_boolean();
        if done {
            let own = target.own_attributes(vm, key)?;
            trap.check_absence(vm, "returned truish", target, key, own)?;
        }
        Ok(done)
    }

    /// ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-ownpropertykeys
    fn own_keys(&self, vm: &mut Vm, proxy: Object) -> JsResult<List<Key>> {
        let (target, trap) = Trap::find(vm, proxy, "ownKeys")?;
        let Some(trap) = trap else { return target.own_keys(vm) };
        let answer = trap.call(vm, &[target.into()])?;
        let listed = keys_from_array_like(vm, answer)?;
        // `listed` keeps these keys alive.
        let mut unchecked = HashSet::with_hasher(foldhash::fast::FixedState::with_seed(vm.hash_seed()));
        if let Some(key) = listed.iter().find(|key| !unchecked.insert(key.bits())) {
            return Err(trap.violation(vm, &format!("trap returned duplicate entries: '{}'", key.describe(vm))));
        }
        let extensible = target.is_extensible(vm)?;
        let mut missing = None;
        for key in target.own_keys(vm)?.iter() {
            vm.poll()?;
            let is_fixed = target.own_attributes(vm, key)?.is_some_and(|own| !own.is_configurable());
            if !unchecked.remove(&key.bits()) && (is_fixed || !extensible) {
                missing = missing.or(Some(key));
            }
        }
        match missing {
            Some(key) => Err(trap.violation(vm, &format!("trap result did not include '{}'", key.describe(vm)))),
            None if extensible || unchecked.is_empty() => Ok(listed),
            None => Err(trap.violation(vm, "trap returned extra keys but proxy target is non-extensible")),
        }
    }
}

/// CreateListFromArrayLike, for property keys (ECMA-262, sec-createlistfromarraylike)
fn keys_from_array_like(vm: &mut Vm, value: Value) -> JsResult<List<Key>> {
    let object = value.require_object(vm, "CreateListFromArrayLike")?;
    let keys = List::new(vm);
    for index in 0..object.length_of_array_like(vm)? {
        vm.poll()?;
        let key = object.get(vm, index)?;
        if !key.is_string() && key.as_symbol().is_none() {
            return Err(vm.type_error(format!("{} is not a valid property name", key.describe(vm))));
        }
        if keys.len() >= Dense::MAX_CAPACITY {
            return Err(vm.range_error("Too many properties to enumerate"));
        }
        keys.push(vm, key.primitive_to_key(vm));
    }
    Ok(keys)
}

/// `[[Call]]` (ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-call-thisargument-argumentslist)
pub fn call(vm: &mut Vm, proxy: Object, this: Value, arguments: impl Arguments) -> JsResult<Value> {
    vm.check_stack()?;
    let (target, trap) = Trap::find(vm, proxy, "apply")?;
    let Some(trap) = trap else { return target.call_with(vm, this, arguments) };
    trap.call(vm, &[target.into(), this, vm.new_array(arguments.values(vm)).into()])
}

/// `[[Construct]]` (ECMA-262, sec-proxy-object-internal-methods-and-internal-slots-construct-argumentslist-newtarget)
pub fn construct(vm: &mut Vm, proxy: Object, arguments: impl Arguments, new_target: Object) -> JsResult<Object> {
    vm.check_stack()?;
    let (target, trap) = Trap::find(vm, proxy, "construct")?;
    let Some(trap) = trap else { return target.construct_with(vm, arguments, new_target) };
    let made = trap.call(vm, &[target.into(), vm.new_array(arguments.values(vm)).into(), new_target.into()])?;
    made.as_object().ok_or_else(|| trap.violation(vm, "trap returned a non-object"))
}
