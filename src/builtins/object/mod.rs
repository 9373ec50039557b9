//! The `Object` constructor and its functions (ECMA-262, sec-object-constructor).

pub mod properties;
mod prototype;

pub use self::prototype::{PROTOTYPE, to_string as builtin_to_string};

use self::properties::{KeyTypes, enumerable_keys, for_each_enumerable};
use super::array;
use crate::runtime::object::Integrity;
use crate::runtime::object::descriptor_object::{from_property, to_descriptor};
use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Object", 1, construct, &PROTOTYPE).with(&[
    Member::method("assign", 2, assign),
    Member::method("create", 2, create),
    Member::method("defineProperties", 2, define_properties),
    Member::method("defineProperty", 3, define_property),
    Member::method("entries", 1, entries),
    Member::method("freeze", 1, |vm, call| restrict(vm, call, Integrity::Frozen)),
    Member::method("fromEntries", 1, from_entries),
    Member::method("getOwnPropertyDescriptor", 2, get_own_property_descriptor),
    Member::method("getOwnPropertyDescriptors", 1, get_own_property_descriptors),
    Member::method("getOwnPropertyNames", 1, |vm, call| own_keys(vm, call, |key| key.as_symbol().is_none())),
    Member::method("getOwnPropertySymbols", 1, |vm, call| own_keys(vm, call, |key| key.as_symbol().is_some())),
    Member::method("getPrototypeOf", 1, get_prototype_of),
    Member::method("groupBy", 2, group_by),
    Member::method("hasOwn", 2, has_own),
    Member::method("is", 2, is),
    Member::method("isExtensible", 1, is_extensible),
    Member::method("isFrozen", 1, |vm, call| is_restricted(vm, call, Integrity::Frozen)),
    Member::method("isSealed", 1, |vm, call| is_restricted(vm, call, Integrity::Sealed)),
    Member::method("keys", 1, keys),
    Member::method("preventExtensions", 1, prevent_extensions),
    Member::method("seal", 1, |vm, call| restrict(vm, call, Integrity::Sealed)),
    Member::method("setPrototypeOf", 2, set_prototype_of),
    Member::method("values", 1, values),
]);

/// `Object` (ECMA-262, sec-object-value)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if let Some(new_target) = call.new_target().filter(|&new_target| new_target != call.callee()) {
        let prototype = new_target.prototype_for_instance(vm, &PROTOTYPE)?;
        return Ok(vm.new_object_with_prototype(Some(prototype)).into());
    }
    let value = call.arg(0);
    Ok(if value.is_nullish() { vm.new_object() } else { value.to_object(vm)? }.into())
}

/// `Object.assign` (ECMA-262, sec-object.assign)
fn assign(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let target = call.arg(0).to_object(vm)?;
    for &source in call.args_from(1).iter().filter(|source| !source.is_nullish()) {
        let source = source.to_object(vm)?;
        if !target.assign_in_bulk(vm, source)? {
            for_each_enumerable(vm, source, KeyTypes::All, |vm, key, value| target.set(vm, key, value))?;
        }
    }
    Ok(target.into())
}

/// An argument that must be an object or `null`.
pub fn require_prototype(vm: &Vm, value: Value) -> JsResult<Option<Object>> {
    if value.is_object() || value.is_null() {
        return Ok(value.as_object());
    }
    Err(vm.type_error(format!("Object prototype may only be an Object or null: {}", value.describe(vm))))
}

/// `Object.create` (ECMA-262, sec-object.create)
fn create(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = vm.new_object_with_prototype(require_prototype(vm, call.arg(0))?);
    call.arg(1).defined().map_or(Ok(object.into()), |properties| define_all(vm, object, properties))
}

/// `Object.defineProperties` (ECMA-262, sec-object.defineproperties)
fn define_properties(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = call.arg(0).require_object(vm, "Object.defineProperties")?;
    define_all(vm, object, call.arg(1))
}

struct Definition {
    key: Key,
    descriptor: Descriptor,
}

impl Trace for Definition {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(self.key);
        [self.descriptor.value, self.descriptor.get, self.descriptor.set].iter().for_each(|field| field.trace(tracer));
    }
}

/// ObjectDefineProperties (ECMA-262, sec-objectdefineproperties)
fn define_all(vm: &mut Vm, object: Object, properties: Value) -> JsResult<Value> {
    let properties = properties.to_object(vm)?;
    let definitions = List::new(vm);
    for_each_enumerable(vm, properties, KeyTypes::All, |vm, key, value| {
        let descriptor = to_descriptor(vm, value)?;
        definitions.push(vm, vm.heap.alloc(Definition { key, descriptor }));
        Ok(())
    })?;
    for definition in definitions.iter() {
        vm.poll()?;
        object.define_property_or_throw(vm, definition.key, definition.descriptor)?;
    }
    Ok(object.into())
}

/// `Object.defineProperty` (ECMA-262, sec-object.defineproperty)
fn define_property(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = call.arg(0).require_object(vm, "Object.defineProperty")?;
    let key = call.arg(1).to_key(vm)?;
    let descriptor = to_descriptor(vm, call.arg(2))?;
    object.define_property_or_throw(vm, key, descriptor)?;
    Ok(object.into())
}

/// `Object.entries` (ECMA-262, sec-object.entries)
fn entries(vm: &mut Vm, call: Call) -> JsResult<Value> {
    list_properties(vm, call, |vm, key, value| vm.new_array(&[key.to_value(vm), value]).into())
}

/// `Object.values` (ECMA-262, sec-object.values)
fn values(vm: &mut Vm, call: Call) -> JsResult<Value> {
    list_properties(vm, call, |_, _, value| value)
}

fn list_properties(vm: &mut Vm, call: Call, item: impl Fn(&Vm, Key, Value) -> Value) -> JsResult<Value> {
    let object = call.arg(0).to_object(vm)?;
    let items = array::with_room(vm, object.shape().count() as usize)?;
    for_each_enumerable(vm, object, KeyTypes::Strings, |vm, key, value| items.append(vm, item(vm, key, value)))?;
    Ok(items.into())
}

/// `Object.freeze` and `Object.seal` (ECMA-262, sec-object.freeze)
fn restrict(vm: &mut Vm, call: Call, level: Integrity) -> JsResult<Value> {
    if let Some(object) = call.arg(0).as_object()
        && !object.set_integrity_level(vm, level)?
    {
        return Err(vm.type_error(if level == Integrity::Frozen { "Cannot freeze" } else { "Cannot seal" }));
    }
    Ok(call.arg(0))
}

/// `Object.isFrozen` and `Object.isSealed` (ECMA-262, sec-testintegritylevel)
fn is_restricted(vm: &mut Vm, call: Call, level: Integrity) -> JsResult<Value> {
    let Some(object) = call.arg(0).as_object() else { return Ok(Value::TRUE) };
    if object.is_extensible(vm)? {
        return Ok(Value::FALSE);
    }
    let forbidden = if level == Integrity::Frozen { Attributes::HIDDEN } else { Attributes::CONFIGURABLE };
    for key in object.own_keys(vm)?.iter() {
        vm.poll()?;
        if object.own_attributes(vm, key)?.is_some_and(|attributes| attributes.intersects(forbidden)) {
            return Ok(Value::FALSE);
        }
    }
    Ok(Value::TRUE)
}

/// `Object.fromEntries` (ECMA-262, sec-object.fromentries)
fn from_entries(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = vm.new_object();
    for_each_entry(vm, call.arg(0), |vm, key, value| {
        let key = key.to_key(vm)?;
        object.create_data_property_or_throw(vm, key, value)
    })?;
    Ok(object.into())
}

/// AddEntriesFromIterable (ECMA-262, sec-add-entries-from-iterable)
pub fn for_each_entry(
    vm: &mut Vm,
    iterable: Value,
    mut add: impl FnMut(&mut Vm, Value, Value) -> JsResult<()>,
) -> JsResult<()> {
    iterable.iterate(vm, |vm, entry| {
        let Some(entry) = entry.as_object() else {
            return Err(vm.type_error(format!("Iterator value {} is not an entry object", entry.describe(vm))));
        };
        let (key, value) = (entry.get(vm, Key::index(0))?, entry.get(vm, Key::index(1))?);
        add(vm, key, value)
    })
}

/// `Object.getOwnPropertyDescriptor` (ECMA-262, sec-object.getownpropertydescriptor)
fn get_own_property_descriptor(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = call.arg(0).to_object(vm)?;
    let key = call.arg(1).to_key(vm)?;
    let property = object.get_own_property(vm, key)?;
    Ok(from_property(vm, property))
}

/// `Object.getOwnPropertyDescriptors` (ECMA-262, sec-object.getownpropertydescriptors)
fn get_own_property_descriptors(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = call.arg(0).to_object(vm)?;
    let descriptors = vm.new_object();
    for key in object.own_keys(vm)?.iter() {
        vm.poll()?;
        if let property @ Some(_) = object.get_own_property(vm, key)? {
            descriptors.put(vm, key, from_property(vm, property), Attributes::ALL);
        }
    }
    Ok(descriptors.into())
}

/// `Object.getOwnPropertyNames` and `Object.getOwnPropertySymbols` (ECMA-262, sec-getownpropertykeys)
fn own_keys(vm: &mut Vm, call: Call, wanted: fn(&Key) -> bool) -> JsResult<Value> {
    let keys = call.arg(0).to_object(vm)?.own_keys(vm)?;
    let keys = List::from_iter(vm, keys.iter().filter(wanted));
    array::from_keys(vm, keys)
}

/// `Object.getPrototypeOf` (ECMA-262, sec-object.getprototypeof)
fn get_prototype_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.arg(0).to_object(vm)?.get_prototype_of(vm)?.into())
}

/// `Object.groupBy` (ECMA-262, sec-object.groupby)
fn group_by(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let groups = vm.new_object_with_prototype(None);
    group(vm, call, "Object.groupBy", |vm, key| {
        let key = key.to_key(vm)?;
        Ok(groups.peek(vm, key).and_then(Value::as_array).unwrap_or_else(|| {
            let group = vm.new_array(&[]);
            groups.add(vm, key, group.into(), Attributes::ALL);
            group
        }))
    })?;
    Ok(groups.into())
}

/// GroupBy (ECMA-262, sec-groupby). `group_for` finds or makes the array for what the callback returned.
pub fn group(
    vm: &mut Vm,
    call: Call,
    method: &str,
    mut group_for: impl FnMut(&mut Vm, Value) -> JsResult<Dense>,
) -> JsResult<()> {
    if call.arg(0).is_nullish() {
        return Err(vm.type_error(format!("{method} called on null or undefined")));
    }
    let callback = call.arg(1).require_callable(vm)?;
    let mut index = 0_u64;
    call.arg(0).iterate(vm, |vm, value| {
        let key = callback.call(vm, Value::UNDEFINED, &[value, index.into()])?;
        index += 1;
        let group = group_for(vm, key)?;
        group.append(vm, value)
    })
}

/// `Object.hasOwn` (ECMA-262, sec-object.hasown)
fn has_own(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = call.arg(0).to_object(vm)?;
    let key = call.arg(1).to_key(vm)?;
    Ok(object.has_own_property(vm, key)?.into())
}

/// `Object.is` (ECMA-262, sec-object.is)
fn is(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.arg(0).same_value(vm, call.arg(1)).into())
}

/// `Object.isExtensible` (ECMA-262, sec-object.isextensible)
fn is_extensible(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.arg(0).as_object().map_or(Ok(false), |object| object.is_extensible(vm))?.into())
}

/// `Object.keys` (ECMA-262, sec-object.keys)
fn keys(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = call.arg(0).to_object(vm)?;
    let keys = enumerable_keys(vm, object)?;
    array::from_keys(vm, keys)
}

/// `Object.preventExtensions` (ECMA-262, sec-object.preventextensions)
fn prevent_extensions(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if let Some(object) = call.arg(0).as_object()
        && !object.prevent_extensions(vm)?
    {
        return Err(vm.type_error("Cannot prevent extensions"));
    }
    Ok(call.arg(0))
}

/// `Object.setPrototypeOf` (ECMA-262, sec-object.setprototypeof)
fn set_prototype_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if call.arg(0).is_nullish() {
        return Err(vm.type_error("Object.setPrototypeOf called on null or undefined"));
    }
    let prototype = require_prototype(vm, call.arg(1))?;
    if let Some(object) = call.arg(0).as_object() {
        set_prototype_or_throw(vm, object, prototype)?;
    }
    Ok(call.arg(0))
}

fn set_prototype_or_throw(vm: &mut Vm, object: Object, prototype: Option<Object>) -> JsResult<()> {
    if object.set_prototype_of(vm, prototype)? {
        return Ok(());
    }
    let name = Value::from(object).describe(vm);
    Err(vm.type_error(if object.is_proxy() {
        "'setPrototypeOf' on proxy: trap returned falsish".to_owned()
    } else if !object.ordinary_is_extensible() {
        format!("{name} is not extensible")
    } else if prototype.is_some_and(|prototype| prototype.chain().any(|each| each == object)) {
        "Cyclic __proto__ value".to_owned()
    } else {
        format!("Immutable prototype object '{name}' cannot have their prototype set")
    }))
}

/// SetterThatIgnoresPrototypeProperties (ECMA-262, sec-SetterThatIgnoresPrototypeProperties), as the setter of the
/// property `key` of `home`.
pub fn set_on_heir(vm: &mut Vm, call: Call, home: &'static Builtin, key: Key) -> JsResult<Value> {
    let heir = call.this().require_object(vm, &format!("The setter of '{}'", key.describe(vm)))?;
    if heir == vm.intrinsic(home) {
        let name = key.describe(vm);
        return Err(vm.type_error(format!("Cannot assign to read only property '{name}' of a built-in prototype")));
    }
    if heir.has_own_property(vm, key)? {
        heir.set(vm, key, call.arg(0))?;
    } else {
        heir.create_data_property_or_throw(vm, key, call.arg(0))?;
    }
    Ok(Value::UNDEFINED)
}
