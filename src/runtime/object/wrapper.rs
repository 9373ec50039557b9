//! The objects that wrap a primitive, and the prototypes that primitives read from.

use super::Exotic;
use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::runtime::value::Unpacked;

/// `[[BooleanData]]`, `[[NumberData]]`, `[[StringData]]`, `[[SymbolData]]` or `[[BigIntData]]`.
pub struct Wrapper(pub Value);
trace_fields!(Wrapper { 0 });

impl Payload for Wrapper {
    const SLOTS: u8 = 2;
    const EXOTIC: Option<&'static dyn Exotic> = Some(&StringIndices);

    fn kind(&self) -> Kind {
        if self.0.is_string() { Kind::Exotic } else { Kind::Payload }
    }
}

impl Wrapper {
    pub fn create(vm: &Vm, prototype: Option<Object>, primitive: Value) -> Object {
        let object = Object::with_payload(vm, prototype, Wrapper(primitive));
        if let Some(string) = primitive.as_string() {
            object.add(vm, keys::LENGTH, string.len().into(), Attributes::NONE);
        }
        object
    }

    /// ToObject of a primitive.
    pub fn around(vm: &Vm, primitive: Value) -> JsResult<Object> {
        match primitive.primitive_prototype(vm) {
            Some(prototype) => Ok(Wrapper::create(vm, Some(prototype), primitive)),
            None => Err(vm.type_error("Cannot convert undefined or null to object")),
        }
    }
}

impl Value {
    /// The prototype that a primitive's wrapper would have. `undefined`, `null` and objects have none.
    pub fn primitive_prototype(self, vm: &Vm) -> Option<Object> {
        Some(vm.intrinsic(match self.unpack() {
            Unpacked::String(_) => &intrinsics::STRING_PROTOTYPE,
            Unpacked::Number(_) => &intrinsics::NUMBER_PROTOTYPE,
            Unpacked::Bool(_) => &intrinsics::BOOLEAN_PROTOTYPE,
            Unpacked::Symbol(_) => &intrinsics::SYMBOL_PROTOTYPE,
            Unpacked::BigInt(_) => &intrinsics::BIGINT_PROTOTYPE,
            Unpacked::Undefined | Unpacked::Null | Unpacked::Object(_) => return None,
        }))
    }

    /// The primitive inside a wrapper; any other value as it is.
    #[inline]
    pub fn unwrapped(self) -> Value {
        self.with_payload::<Wrapper>().map_or(self, |(_, wrapper)| wrapper.0)
    }
}

impl JsStr {
    /// The string of the one code unit that `key` names.
    pub fn element(self, vm: &Vm, key: Key) -> Option<Value> {
        let index = key.as_index().map(|index| index as usize).filter(|&index| index < self.len())?;
        Some(self.substring(vm, index, index + 1).into())
    }
}

struct StringIndices;

fn wrapped(object: Object) -> JsStr {
    Value::from(object).unwrapped().as_string().unwrap_or(JsStr::EMPTY)
}

fn character(vm: &Vm, object: Object, key: Key) -> Option<Property> {
    wrapped(object).element(vm, key).map(|value| Property::Data { value, attributes: Attributes::ENUMERABLE })
}

impl Exotic for StringIndices {
    fn intercepts(&self, _: &Vm, key: Key) -> bool {
        key.as_index().is_some()
    }

    fn get_own_property(&self, vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<Property>> {
        character(vm, object, key).map_or_else(|| object.ordinary_get_own_property(vm, key), |own| Ok(Some(own)))
    }

    fn define_own_property(&self, vm: &mut Vm, object: Object, key: Key, descriptor: Descriptor) -> JsResult<bool> {
        match character(vm, object, key) {
            Some(own) => Ok(descriptor.is_compatible(vm, false, Some(own))),
            None => object.ordinary_define_own_property(vm, key, descriptor),
        }
    }

    fn own_keys(&self, vm: &mut Vm, object: Object) -> JsResult<List<Key>> {
        object.own_keys_between(vm, wrapped(object).len(), None)
    }
}
