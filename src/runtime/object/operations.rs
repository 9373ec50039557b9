//! Operations on objects (ECMA-262, sec-operations-on-objects).

use super::Found;
use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::runtime::proxy;
use crate::runtime::shape::ShapeFlags;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Integrity {
    Sealed,
    Frozen,
}

impl Object {
    #[inline]
    pub fn get(self, vm: &mut Vm, key: impl ToKey) -> JsResult<Value> {
        let key = key.key(vm);
        if let Some(element) = key.as_index().and_then(|index| Value::from(self).as_dense()?.get(index)) {
            return Ok(element);
        }
        vm.shared_cache.read(self.into(), key).map_or_else(|| crate::vm::link::caches::get_and_share(vm, self, key), Ok)
    }

    /// `Set(self, key, value, true)`.
    #[inline]
    pub fn set(self, vm: &mut Vm, key: impl ToKey, value: Value) -> JsResult<()> {
        let key = key.key(vm);
        if crate::vm::link::caches::set_and_share(vm, self, key, value)? {
            Ok(())
        } else {
            Err(Value::from(self).refusal(vm, key))
        }
    }

    pub fn create_data_property(self, vm: &mut Vm, key: impl ToKey, value: Value) -> JsResult<bool> {
        let key = key.key(vm);
        if self.interceptor(vm, key).is_none() {
            match self.find_own(vm, key) {
                None => return Ok(self.try_add(vm, key, value, Attributes::ALL)),
                Some(slot) if slot.attributes == Attributes::ALL => {
                    slot.overwrite(value);
                    return Ok(true);
                }
                Some(_) => {}
            }
        }
        self.define_own_property(vm, key, Descriptor::data(value, Attributes::ALL))
    }

    pub fn create_data_property_or_throw(self, vm: &mut Vm, key: impl ToKey, value: Value) -> JsResult<()> {
        let key = key.key(vm);
        if self.create_data_property(vm, key, value)? { Ok(()) } else { Err(self.definition_refused(vm, key)) }
    }

    pub fn define_property_or_throw(self, vm: &mut Vm, key: impl ToKey, descriptor: Descriptor) -> JsResult<()> {
        let key = key.key(vm);
        if self.define_own_property(vm, key, descriptor)? { Ok(()) } else { Err(self.definition_refused(vm, key)) }
    }

    fn definition_refused(self, vm: &Vm, key: Key) -> Thrown {
        let name = key.describe(vm);
        match self.ordinary_is_extensible() || self.find_own(vm, key).is_some() {
            true => vm.type_error(format!("Cannot redefine property: {name}")),
            false => vm.type_error(format!("Cannot define property {name}, object is not extensible")),
        }
    }

    pub fn delete_property_or_throw(self, vm: &mut Vm, key: impl ToKey) -> JsResult<()> {
        let key = key.key(vm);
        if self.delete(vm, key)? {
            return Ok(());
        }
        Err(vm.type_error(format!(
            "Cannot delete property '{}' of {}",
            key.describe(vm),
            Value::from(self).describe(vm)
        )))
    }

    #[inline]
    pub fn has_own_property(self, vm: &mut Vm, key: impl ToKey) -> JsResult<bool> {
        let key = key.key(vm);
        Ok(self.own_attributes(vm, key)?.is_some())
    }

    /// `[[GetOwnProperty]]`, for a caller that does not need the value.
    #[inline]
    pub fn own_attributes(self, vm: &mut Vm, key: Key) -> JsResult<Option<Attributes>> {
        match self.interceptor(vm, key) {
            Some(_) => Ok(self.get_own_property(vm, key)?.map(Property::attributes)),
            None => Ok(self.find_own(vm, key).map(|slot| slot.attributes & Attributes::ALL)),
        }
    }

    /// The value of a data property, own or inherited, if it can be had without running script.
    pub fn peek(self, vm: &Vm, key: impl ToKey) -> Option<Value> {
        if let Found::Stored(_, slot) = self.lookup(vm, key.key(vm)) { slot.peek(vm) } else { None }
    }

    /// The name of the object's constructor, if it can be had without running script.
    pub fn constructor_name(self, vm: &Vm) -> Option<String> {
        let name = self.peek(vm, keys::CONSTRUCTOR)?.as_object()?.peek(vm, keys::NAME)?.as_string()?;
        (!name.is_empty()).then(|| name.to_rust(vm))
    }

    #[inline]
    pub fn length_of_array_like(self, vm: &mut Vm) -> JsResult<u64> {
        match Value::from(self).as_array() {
            Some(array) => Ok(array.len() as u64),
            None => self.get(vm, keys::LENGTH)?.to_length(vm),
        }
    }

    /// Whether all the object's own string keys are in its shape's `enumerable_keys`, or are not enumerable. This is
    /// the shape check of the fast paths that list properties.
    #[inline]
    pub fn is_record(self, vm: &Vm) -> bool {
        let flags = ShapeFlags::SPARSE | ShapeFlags::UNSETTLED;
        vm.specialises() && self.exotic().is_none() && !self.has_elements() && !self.shape().flags().intersects(flags)
    }

    /// SetIntegrityLevel.
    pub fn set_integrity_level(self, vm: &mut Vm, level: Integrity) -> JsResult<bool> {
        if !self.prevent_extensions(vm)? {
            return Ok(false);
        }
        let frozen = level == Integrity::Frozen;
        if self.exotic().is_none() || self.kind() == Kind::Array {
            let lost = if frozen { Attributes::HIDDEN } else { Attributes::CONFIGURABLE };
            self.change_all_attributes(
                vm,
                |key, attributes| if key.is_private() { attributes } else { attributes - lost },
            );
            let length = if self.kind() == Kind::Array { ShapeFlags::FIXED_LENGTH } else { ShapeFlags::empty() };
            self.set_flags(
                vm,
                if frozen { ShapeFlags::SEALED | ShapeFlags::FROZEN | length } else { ShapeFlags::SEALED },
            );
            return Ok(true);
        }
        for key in self.own_keys(vm)?.iter() {
            vm.poll()?;
            let mut descriptor = Descriptor { configurable: Some(false), ..Descriptor::default() };
            if frozen {
                let Some(current) = self.get_own_property(vm, key)? else { continue };
                descriptor.writable = current.value().map(|_| false);
            }
            self.define_property_or_throw(vm, key, descriptor)?;
        }
        Ok(true)
    }

    /// SpeciesConstructor.
    pub fn species_constructor(self, vm: &mut Vm, default: &'static Builtin) -> JsResult<Object> {
        let Some(constructor) = self.get(vm, keys::CONSTRUCTOR)?.defined() else { return Ok(vm.intrinsic(default)) };
        let constructor =
            constructor.as_object().ok_or_else(|| vm.type_error("The .constructor property is not an object"))?;
        let species = constructor.get(vm, keys::SYMBOL_SPECIES)?;
        if species.is_nullish() { Ok(vm.intrinsic(default)) } else { species.require_constructor(vm) }
    }

    /// GetPrototypeFromConstructor, where `self` is `new.target`.
    pub fn prototype_for_instance(self, vm: &mut Vm, default: &'static Builtin) -> JsResult<Object> {
        match self.get(vm, keys::PROTOTYPE)?.as_object() {
            Some(prototype) => Ok(prototype),
            None => Ok(self.function_realm(vm)?.intrinsic(vm, default)),
        }
    }
}

impl Value {
    /// GetV.
    pub fn get(self, vm: &mut Vm, key: impl ToKey) -> JsResult<Value> {
        let key = key.key(vm);
        if let Some(object) = self.as_object() {
            return object.get(vm, key);
        }
        match self.string_property(vm, key) {
            Some(value) => Ok(value),
            None => self.property_base(vm, key)?.get_with_receiver(vm, key, self),
        }
    }

    /// The `length` or an element, if this is a string.
    pub fn string_property(self, vm: &Vm, key: Key) -> Option<Value> {
        let string = self.as_string()?;
        if key == keys::LENGTH { Some(string.len().into()) } else { string.element(vm, key) }
    }

    /// Where reading `key` starts: at the object, or at the prototype of a primitive.
    #[inline]
    pub fn property_base(self, vm: &Vm, key: Key) -> JsResult<Object> {
        self.as_object().or_else(|| self.primitive_prototype(vm)).ok_or_else(|| self.has_no_properties(vm, key))
    }

    #[cold]
    fn has_no_properties(self, vm: &Vm, key: Key) -> Thrown {
        let value = self.describe(vm);
        let key = key.describe(vm);
        vm.type_error(match vm.running_site().and_then(|site| site.destructured_text()) {
            Some(subject) => format!("Cannot destructure property '{key}' of '{subject}' as it is {value}."),
            None => format!("Cannot read properties of {value} (reading '{key}')"),
        })
    }

    /// GetMethod.
    #[inline]
    pub fn get_method(self, vm: &mut Vm, key: impl ToKey) -> JsResult<Option<Object>> {
        let method = self.get(vm, key)?;
        if method.is_nullish() { Ok(None) } else { method.require_callable(vm).map(Some) }
    }

    /// Invoke.
    pub fn invoke(self, vm: &mut Vm, key: impl ToKey, arguments: &[Value]) -> JsResult<Value> {
        self.get(vm, key)?.call(vm, self, arguments)
    }

    /// Call: a `TypeError` unless this is a function.
    #[inline]
    pub fn call(self, vm: &mut Vm, this: Value, arguments: &[Value]) -> JsResult<Value> {
        self.require_callable(vm)?.call(vm, this, arguments)
    }

    /// IsArray.
    pub fn is_array(self, vm: &Vm) -> JsResult<bool> {
        let Some(mut object) = self.as_object() else { return Ok(false) };
        while object.is_proxy() {
            object = proxy::target(vm, object)?;
        }
        Ok(object.kind() == Kind::Array)
    }

    /// CreateListFromArrayLike.
    pub fn list_from_array_like(self, vm: &mut Vm) -> JsResult<List> {
        let object = self.require_object(vm, "CreateListFromArrayLike")?;
        let length = object.length_of_array_like(vm)?;
        if length > Dense::MAX_CAPACITY as u64 {
            return Err(vm.range_error("Invalid array length"));
        }
        let list = intrinsics::list_typed_elements(vm, object, length as usize)?.unwrap_or_else(|| List::new(vm));
        for index in list.len() as u64..length {
            vm.poll()?;
            let value = object.get(vm, index)?;
            list.push(vm, value);
        }
        Ok(list)
    }

    /// InstanceofOperator.
    pub fn instance_of(self, vm: &mut Vm, target: Value) -> JsResult<bool> {
        if !target.is_object() {
            return Err(vm.type_error("Right-hand side of 'instanceof' is not an object"));
        }
        match target.get_method(vm, keys::SYMBOL_HAS_INSTANCE)? {
            Some(method) if is_default_has_instance(vm, method)? => self.ordinary_instance_of(vm, target),
            Some(method) => Ok(method.call(vm, target, &[self])?.to_boolean()),
            None if target.as_callable().is_some() => self.ordinary_instance_of(vm, target),
            None => Err(vm.type_error("Right-hand side of 'instanceof' is not callable")),
        }
    }

    /// OrdinaryHasInstance(`constructor`, `self`).
    pub fn ordinary_instance_of(self, vm: &mut Vm, constructor: Value) -> JsResult<bool> {
        let Some(constructor) = constructor.as_callable() else { return Ok(false) };
        if let Some(bound) = constructor.payload::<crate::runtime::function::Bound>() {
            vm.check_stack()?;
            return self.instance_of(vm, bound.target.into());
        }
        let Some(object) = self.as_object() else { return Ok(false) };
        let prototype = constructor.get(vm, keys::PROTOTYPE)?;
        match prototype.as_object() {
            Some(prototype) => object.inherits_from(vm, prototype),
            None => Err(vm.type_error(format!(
                "Function has non-object prototype '{}' in instanceof check",
                prototype.describe(vm)
            ))),
        }
    }

    /// Whether `prototype` is among this value's prototypes, unless a proxy would have to be asked.
    #[inline(always)]
    pub fn inherits_quickly(self, prototype: Object) -> Option<bool> {
        let Some(mut object) = self.as_object() else { return Some(false) };
        loop {
            match object.shape().prototype {
                Some(next) if next == prototype => return Some(true),
                Some(next) => object = next,
                None => return (!object.is_proxy()).then_some(false),
            }
        }
    }

    /// The `TypeError` for an assignment that was refused.
    #[cold]
    pub fn refusal(self, vm: &Vm, key: Key) -> Thrown {
        let (name, target) = (key.describe(vm), self.describe(vm));
        let Some(object) = self.as_object() else {
            return vm.type_error(format!("Cannot create property '{name}' on {target}"));
        };
        vm.type_error(match object.lookup(vm, key) {
            Found::Stored(_, slot) if slot.attributes.is_accessor() => {
                format!("Cannot set property {name} of {target} which has only a getter")
            }
            Found::Exotic(holder, _) if holder.is_proxy() => {
                format!("'set' on proxy: trap returned falsish for property '{name}'")
            }
            Found::Nowhere => format!("Cannot add property {name}, object is not extensible"),
            _ => format!("Cannot assign to read only property '{name}' of object '{target}'"),
        })
    }
}

/// Whether `method` is this realm's `Function.prototype[Symbol.hasInstance]`, a property that cannot be changed.
fn is_default_has_instance(vm: &mut Vm, method: Object) -> JsResult<bool> {
    Ok(vm.specialises()
        && vm.intrinsic(&intrinsics::FUNCTION_PROTOTYPE).get(vm, keys::SYMBOL_HAS_INSTANCE)? == method.into())
}

impl Object {
    /// Whether `prototype` is among this object's prototypes.
    pub fn inherits_from(mut self, vm: &mut Vm, prototype: Object) -> JsResult<bool> {
        while let Some(next) = self.get_prototype_of(vm)? {
            if next == prototype {
                return Ok(true);
            }
            vm.poll()?;
            self = next;
        }
        Ok(false)
    }
}
