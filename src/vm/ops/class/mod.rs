//! The slow paths of classes, methods, `super` and private names.

mod decorator_context;
mod decorators;

pub use self::decorators::decorator_step;
use super::property::{self, Strictness};
use crate::bytecode::MethodKind;
use crate::runtime::function::{Closure, NamePrefix, function_name};
use crate::runtime::intrinsics;
use crate::runtime::object::Slot;
use crate::runtime::prelude::*;
use crate::runtime::shape::{Geometry, Shape};
use crate::runtime::symbol::SymbolKind;
use crate::vm::exec::dispatch::states;
use crate::vm::link::caches::{Entry as _, GetCache, PrivateCache, SetCache};
use crate::vm::link::code::Code;
use crate::vm::link::site::{Flow, Site};

/// The first steps of ClassDefinitionEvaluation.
pub fn new_class(vm: &mut Vm, context: Value, code: Gc<Code>, heritage: Value) -> JsResult<Value> {
    let parent = heritage.present().and_then(Value::as_constructor);
    let inherited = match parent {
        Some(parent) => parent.get(vm, keys::PROTOTYPE)?,
        None if heritage.is_hole() => vm.intrinsic(&intrinsics::OBJECT_PROTOTYPE).into(),
        None if heritage.is_null() => Value::NULL,
        None => {
            return Err(
                vm.type_error(format!("Class extends value {} is not a constructor or null", heritage.describe(vm)))
            );
        }
    };
    if !inherited.is_object() && !inherited.is_null() {
        return Err(vm.type_error(format!(
            "Class extends value does not have valid prototype property {}",
            inherited.describe(vm)
        )));
    }
    let constructor = Closure::new(vm, code, context).object();
    if parent.is_some() {
        constructor.put_prototype(vm, parent);
    }
    let prototype = Object::allocate(vm, Shape::root(vm, inherited.as_object(), Geometry::ordinary(4)));
    prototype.make_unique(vm);
    prototype.add(vm, keys::CONSTRUCTOR, constructor.into(), Attributes::HIDDEN);
    constructor.add(vm, keys::PROTOTYPE, prototype.into(), Attributes::NONE);
    Ok(constructor.into())
}

pub fn define_method(
    vm: &mut Vm,
    object: Value,
    key: Value,
    function: Value,
    kind: MethodKind,
    enumerable: bool,
) -> JsResult<()> {
    let key = key.to_key(vm)?;
    let mut descriptor = Descriptor { enumerable: Some(enumerable), configurable: Some(true), ..Descriptor::default() };
    let prefix = match kind {
        MethodKind::Method => {
            descriptor.value = Some(function);
            descriptor.writable = Some(true);
            NamePrefix::None
        }
        MethodKind::Getter => {
            descriptor.get = Some(function);
            NamePrefix::Get
        }
        MethodKind::Setter => {
            descriptor.set = Some(function);
            NamePrefix::Set
        }
    };
    if let Some(closure) = function.as_object().and_then(Object::as_closure)
        && closure.code().function.name.chars().is_empty()
    {
        closure.object().put(vm, keys::NAME, function_name(vm, key, prefix).into(), Attributes::CONFIGURABLE);
    }
    object.to_object(vm)?.define_property_or_throw(vm, key, descriptor)
}

/// GetSuperBase: the prototype of the home object. That is an ordinary object or a closure, so its shape names it.
#[inline(always)]
pub fn super_base(home: Value) -> Value {
    home.as_object().and_then(|home| home.shape().prototype).into()
}

pub fn get_super_property(
    vm: &mut Vm,
    site: Site,
    base: Value,
    name: Key,
    this: Value,
    cache: &GetCache,
) -> JsResult<Flow> {
    let base = base.property_base(vm, name)?;
    let found = base.lookup(vm, name);
    if found.accessor().is_none()
        && let Some(entry) = GetCache::describe(vm, base, &found)
    {
        cache.copy_from(&entry);
        site.quicken(vm, states::GetSuperProperty::Data);
    }
    let pending = found.begin_get(vm);
    property::finish_get(vm, site, pending, name, this)
}

pub fn set_super(
    vm: &mut Vm,
    base: Value,
    key: Value,
    value: Value,
    this: Value,
    strictness: Strictness,
) -> JsResult<()> {
    let base = base.to_object(vm)?;
    let key = key.to_key(vm)?;
    let done = base.set_with_receiver(vm, key, value, this)?;
    strictness.check(vm, done, this, key)
}

pub fn new_private_name(vm: &Vm, description: Key) -> Value {
    Symbol::new(vm, description.to_value(vm).as_string(), SymbolKind::Private).into()
}

/// The error for an object that lacks a private name. A name without `#` is a brand.
#[cold]
fn missing_private(vm: &Vm, name: Key, access: &str, preposition: &str) -> Thrown {
    let name = name.describe(vm);
    if name.starts_with('#') {
        let message =
            format!("Cannot {access} private member {name} {preposition} an object whose class did not declare it");
        return vm.type_error(message);
    }
    let class = if name.is_empty() { "anonymous" } else { &name };
    vm.type_error(format!("Receiver must be an instance of class {class}"))
}

/// A private name as a message has it.
#[cold]
fn member_named(vm: &Vm, name: Key) -> String {
    let name = name.describe(vm);
    if name.starts_with('#') {
        format!("private member {name}")
    } else {
        format!("the private methods of class {name}")
    }
}

/// PrivateElementFind, for a read. It throws if there is no such element.
fn find_private(vm: &Vm, target: Value, key: Key) -> JsResult<(Object, Slot<'_>)> {
    let found = target.as_object().and_then(|object| Some((object, object.find_own(vm, key)?)));
    found.ok_or_else(|| missing_private(vm, key, "read", "from"))
}

pub fn get_private(vm: &Vm, site: Site, target: Value, name: Value, cache: &PrivateCache) -> JsResult<Value> {
    let (object, slot) = find_private(vm, target, name.primitive_to_key(vm))?;
    cache.fill(vm, site, states::GetPrivate::Cached, name, SetCache::for_replacing(object, slot));
    Ok(slot.field.get())
}

pub fn set_private(
    vm: &mut Vm,
    site: Site,
    target: Value,
    name: Value,
    value: Value,
    define: bool,
    cache: &PrivateCache,
) -> JsResult<()> {
    let key = name.primitive_to_key(vm);
    let object = target.as_object().ok_or_else(|| missing_private(vm, key, "write", "to"))?;
    if define && !object.is_extensible(vm)? {
        return Err(vm.type_error(format!("Cannot add {} to an object that is not extensible", member_named(vm, key))));
    }
    let entry = match object.find_own(vm, key) {
        Some(_) if define => {
            return Err(vm.type_error(format!("Cannot initialize {} twice on the same object", key.describe(vm))));
        }
        Some(slot) => {
            object.write_data(vm, key, slot, value);
            SetCache::for_replacing(object, slot)
        }
        None if define => {
            let before = object.shape();
            object.add(vm, key, value, Attributes::WRITABLE);
            // A proxy must be asked each time whether it is extensible.
            SetCache::for_adding(object, before, None).filter(|_| !object.is_proxy())
        }
        None => return Err(missing_private(vm, key, "write", "to")),
    };
    cache.fill(vm, site, states::SetPrivate::Cached, name, entry);
    Ok(())
}

pub fn has_private(vm: &Vm, target: Value, name: Value) -> JsResult<bool> {
    let key = name.primitive_to_key(vm);
    Ok(super::compare::searched_object(vm, key, target)?.find_own(vm, key).is_some())
}
