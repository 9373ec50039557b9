//! The object that a decorator gets as its second argument (CreateDecoratorContextObject).

use std::cell::Cell;

use super::decorators::{Class, Element, require_function};
use super::{find_private, missing_private};
use crate::bytecode::Decorated;
use crate::runtime::function::{Native, NativeFn};
use crate::runtime::prelude::*;

pub(super) struct DecoratorContext {
    object: Object,
    adder: Gc<Adder>,
}

/// What an `addInitializer` function captures.
struct Adder {
    initializers: List,
    is_open: Cell<bool>,
}
trace_fields!(Adder { initializers });

impl DecoratorContext {
    /// A context with these properties first. Its `addInitializer` adds to `initializers`.
    fn new(vm: &Vm, class: &Class, properties: &[(&'static str, Value)], initializers: List) -> DecoratorContext {
        let object = vm.new_object();
        for &(name, value) in properties {
            object.put(vm, name, value, Attributes::ALL);
        }
        let adder = vm.heap.alloc(Adder { initializers, is_open: Cell::new(true) });
        object.put(vm, "metadata", class.metadata.into(), Attributes::ALL);
        put_method(vm, object, "addInitializer", 1, add_initializer, adder.into());
        DecoratorContext { object, adder }
    }

    /// Calls a decorator of `value`, after which the context takes no more initialisers.
    pub fn pass_to(self, vm: &mut Vm, receiver: Value, decorator: Value, value: Value) -> JsResult<Value> {
        let result = require_function(vm, decorator, "a decorator")?.call(vm, receiver, &[value, self.object.into()]);
        self.adder.is_open.set(false);
        result
    }
}

pub(super) fn class_context(vm: &Vm, class: &Class, initializers: List) -> DecoratorContext {
    DecoratorContext::new(vm, class, &[("kind", vm.string("class").into()), ("name", class.name)], initializers)
}

/// `record` is the object that holds `element`.
pub(super) fn element_context(
    vm: &Vm,
    class: &Class,
    record: Object,
    element: &Element,
    initializers: List,
) -> DecoratorContext {
    let kind = match element.kind {
        Decorated::Method => "method",
        Decorated::Getter => "getter",
        Decorated::Setter => "setter",
        Decorated::Field => "field",
        Decorated::Accessor => "accessor",
    };
    let access = vm.new_object();
    put_method(vm, access, "has", 1, has, record.into());
    if element.kind != Decorated::Setter {
        put_method(vm, access, "get", 1, get, record.into());
    }
    if !matches!(element.kind, Decorated::Method | Decorated::Getter) {
        put_method(vm, access, "set", 2, set, record.into());
    }
    let properties = [
        ("kind", vm.string(kind).into()),
        ("name", element.key),
        ("static", element.is_static.into()),
        ("private", element.private_name.is_some().into()),
        ("access", access.into()),
    ];
    DecoratorContext::new(vm, class, &properties, initializers)
}

fn put_method(vm: &Vm, object: Object, name: &'static str, length: u8, function: NativeFn, captured: Value) {
    let method = Native::new(name.key(vm), length, function).capturing(captured).into_object(vm);
    object.put(vm, name, method.into(), Attributes::ALL);
}

fn add_initializer(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(adder) = call.captured().as_gc::<Adder>().filter(|adder| adder.is_open.get()) else {
        return Err(vm.type_error("Cannot add an initializer once the decorator has returned"));
    };
    adder.initializers.push(vm, require_function(vm, call.arg(0), "an initializer")?);
    Ok(Value::UNDEFINED)
}

/// The element that a method of `access` is for, and the object that it has been given.
fn accessed(vm: &Vm, call: Call) -> JsResult<(Interior<Element>, Object)> {
    let found = call.captured().with_payload::<Element>().zip(call.arg(0).as_object());
    let found = found.map(|((_, element), object)| (element, object));
    found.ok_or_else(|| vm.type_error(format!("Cannot access an element of {}", call.arg(0).describe(vm))))
}

fn has(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (element, object) = accessed(vm, call)?;
    match element.private_name {
        Some(name) => Ok(object.find_own(vm, name).is_some().into()),
        None => object.has_property(vm, element.key.primitive_to_key(vm)).map(Value::from),
    }
}

fn get(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (element, object) = accessed(vm, call)?;
    let Some(name) = element.private_name else { return object.get(vm, element.key.primitive_to_key(vm)) };
    let stored = find_private(vm, object.into(), name)?.1.field.get();
    match element.kind {
        Decorated::Field => Ok(stored),
        Decorated::Method => Ok(element.function.get()),
        _ => element.function.get().call(vm, object.into(), &[]),
    }
}

fn set(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (element, object) = accessed(vm, call)?;
    let value = call.arg(1);
    let Some(name) = element.private_name else {
        return object.set(vm, element.key.primitive_to_key(vm), value).map(|_| Value::UNDEFINED);
    };
    let slot = object.find_own(vm, name).ok_or_else(|| missing_private(vm, name, "write", "to"))?;
    match element.kind {
        Decorated::Field => object.write_data(vm, name, slot, value),
        Decorated::Setter => _ = element.function.get().call(vm, object.into(), &[value])?,
        _ => _ = element.setter.get().call(vm, object.into(), &[value])?,
    }
    Ok(Value::UNDEFINED)
}
