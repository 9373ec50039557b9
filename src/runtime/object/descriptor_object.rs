//! Property descriptors as script sees them: objects (ECMA-262, sec-property-descriptor-specification-type).

use crate::runtime::prelude::*;
use crate::runtime::realm::Template;
use crate::vm::link::caches::has_and_share;

const ALL: Attributes = Attributes::ALL;
static DATA: Template =
    Template::record(&[("value", ALL), ("writable", ALL), ("enumerable", ALL), ("configurable", ALL)]);
static ACCESSOR: Template = Template::record(&[("get", ALL), ("set", ALL), ("enumerable", ALL), ("configurable", ALL)]);

/// FromPropertyDescriptor, for a complete descriptor or none (ECMA-262, sec-frompropertydescriptor)
pub fn from_property(vm: &Vm, property: Option<Property>) -> Value {
    let Some(property) = property else { return Value::UNDEFINED };
    let attributes = property.attributes();
    let (template, first, second) = match property {
        Property::Data { value, .. } => (&DATA, value, attributes.is_writable().into()),
        Property::Accessor { getter, setter, .. } => (&ACCESSOR, getter, setter),
    };
    template.create(vm, &[first, second, attributes.is_enumerable().into(), attributes.is_configurable().into()]).into()
}

/// FromPropertyDescriptor (ECMA-262, sec-frompropertydescriptor)
pub fn from_descriptor(vm: &Vm, descriptor: Descriptor) -> Object {
    let object = vm.new_object();
    for (key, field) in [
        (keys::VALUE, descriptor.value),
        (keys::WRITABLE, descriptor.writable.map(Value::bool)),
        (keys::GET, descriptor.get),
        (keys::SET, descriptor.set),
        (keys::ENUMERABLE, descriptor.enumerable.map(Value::bool)),
        (keys::CONFIGURABLE, descriptor.configurable.map(Value::bool)),
    ] {
        field.inspect(|&value| object.add(vm, key, value, ALL));
    }
    object
}

/// HasProperty and then Get. Descriptors have few shapes, so the shared cache knows the answers.
#[inline]
fn field(vm: &mut Vm, object: Object, key: Key) -> JsResult<Option<Value>> {
    let is_present = vm.shared_cache.has(object.into(), key).map_or_else(|| has_and_share(vm, object, key), Ok)?;
    is_present.then(|| object.get(vm, key)).transpose()
}

/// ToPropertyDescriptor (ECMA-262, sec-topropertydescriptor)
pub fn to_descriptor(vm: &mut Vm, value: Value) -> JsResult<Descriptor> {
    let Some(object) = value.as_object() else {
        return Err(vm.type_error(format!("Property description must be an object: {}", value.describe(vm))));
    };
    let function = |vm: &mut Vm, key, role: &str| match field(vm, object, key)? {
        Some(value) if !value.is_undefined() && value.as_callable().is_none() => {
            Err(vm.type_error(format!("{role} must be a function: {}", value.describe(vm))))
        }
        other => Ok(other),
    };
    let descriptor = Descriptor {
        enumerable: field(vm, object, keys::ENUMERABLE)?.map(Value::to_boolean),
        configurable: field(vm, object, keys::CONFIGURABLE)?.map(Value::to_boolean),
        value: field(vm, object, keys::VALUE)?,
        writable: field(vm, object, keys::WRITABLE)?.map(Value::to_boolean),
        get: function(vm, keys::GET, "Getter")?,
        set: function(vm, keys::SET, "Setter")?,
    };
    if descriptor.is_accessor() && descriptor.is_data() {
        return Err(vm.type_error(
            "Invalid property descriptor. Cannot both specify accessors and a value or writable attribute",
        ));
    }
    Ok(descriptor)
}
