//! The work of a class's decorators (the proposals for decorators and for their metadata).
//!
//! The class is first defined as if it had none, and each decorated element is noted in a record. Compiled code then
//! calls the [`DecoratorStep`]s in turn. A public method is replaced where it stands, and a private one is given back.

use super::decorator_context::{class_context, element_context};
use crate::bytecode::{Decorated, DecoratorStep};
use crate::runtime::prelude::*;

pub fn decorator_step(vm: &Vm, step: DecoratorStep) -> Value {
    static BEGIN: Builtin = Builtin::function("", 0, begin);
    static ADD_ELEMENT: Builtin = Builtin::function("", 0, add_element);
    static DECORATE_ELEMENTS: Builtin = Builtin::function("", 0, decorate_elements);
    static FUNCTION: Builtin = Builtin::function("", 0, |vm, call| Ok(record::<Element>(vm, call)?.1.function.get()));
    static SETTER: Builtin = Builtin::function("", 0, |vm, call| Ok(record::<Element>(vm, call)?.1.setter.get()));
    static DECORATE_CLASS: Builtin = Builtin::function("", 0, decorate_class);
    static INITIAL_VALUE: Builtin = Builtin::function("", 0, initial_value);
    static INITIALIZE: Builtin = Builtin::function("", 0, |vm, call| match call.this().with_payload::<Element>() {
        Some((_, element)) => run_all(vm, element.added, call.arg(0)),
        None => run_all(vm, record::<Class>(vm, call)?.1.added, call.arg(0)),
    });
    static INITIALIZE_INSTANCE: Builtin =
        Builtin::function("", 0, |vm, call| run_all(vm, record::<Class>(vm, call)?.1.added_for_instances, call.arg(0)));
    static INITIALIZE_STATICS: Builtin =
        Builtin::function("", 0, |vm, call| run_all(vm, record::<Class>(vm, call)?.1.added_for_statics, call.arg(0)));
    let function = match step {
        DecoratorStep::Begin => &BEGIN,
        DecoratorStep::AddElement => &ADD_ELEMENT,
        DecoratorStep::DecorateElements => &DECORATE_ELEMENTS,
        DecoratorStep::Function => &FUNCTION,
        DecoratorStep::Setter => &SETTER,
        DecoratorStep::DecorateClass => &DECORATE_CLASS,
        DecoratorStep::InitialValue => &INITIAL_VALUE,
        DecoratorStep::Initialize => &INITIALIZE,
        DecoratorStep::InitializeInstance => &INITIALIZE_INSTANCE,
        DecoratorStep::InitializeStatics => &INITIALIZE_STATICS,
    };
    vm.intrinsic(function).into()
}

/// The record of a class. Each `added` list has functions that were given to `addInitializer`.
pub(super) struct Class {
    constructor: Object,
    pub name: Value,
    pub metadata: Object,
    elements: List,
    added: List,
    added_for_instances: List,
    added_for_statics: List,
}
trace_fields!(Class { constructor, name, metadata, elements, added, added_for_instances, added_for_statics });

impl Payload for Class {}

/// The record of a decorated element.
pub(super) struct Element {
    decorators: Value,
    pub kind: Decorated,
    pub is_static: bool,
    /// The property key, or the text of a private name.
    pub key: Value,
    /// The private name of a private field, or the brand for any other private element.
    pub private_name: Option<Key>,
    /// The method, getter or setter. For an `accessor` it is the getter.
    pub function: Field<Value>,
    /// The setter of an `accessor`.
    pub setter: Field<Value>,
    /// The functions that a field's first value passes through, the last one first.
    initializers: List,
    /// Where `addInitializer` puts its functions. Methods share their class's list.
    added: List,
}
trace_fields!(Element { decorators, key, private_name, function, setter, initializers, added });

impl Payload for Element {}

fn record<T: Payload>(vm: &Vm, call: Call) -> JsResult<(Object, Interior<T>)> {
    call.receiver(vm, "of a decorated class")
}

fn begin(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let constructor = call.arg(0).to_object(vm)?;
    let name = constructor.get(vm, keys::NAME)?;
    let inherited = constructor.get(vm, keys::SYMBOL_METADATA)?;
    let class = Class {
        constructor,
        name,
        metadata: vm.new_object_with_prototype(inherited.as_object()),
        elements: List::new(vm),
        added: List::new(vm),
        added_for_instances: List::new(vm),
        added_for_statics: List::new(vm),
    };
    Ok(Object::with_payload(vm, None, class).into())
}

fn add_element(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, class) = record::<Class>(vm, call)?;
    let kind = Decorated::ALL[call.arg(1).as_int().unwrap_or_default() as usize];
    let is_static = call.arg(2).to_boolean();
    let element = Element {
        decorators: call.arg(0),
        kind,
        is_static,
        key: call.arg(3).to_key(vm)?.to_value(vm),
        private_name: call.arg(4).defined().map(|name| name.primitive_to_key(vm)),
        function: Field::new(call.arg(5)),
        setter: Field::new(call.arg(6)),
        initializers: List::new(vm),
        added: match kind {
            Decorated::Field | Decorated::Accessor => List::new(vm),
            _ if is_static => class.added_for_statics,
            _ => class.added_for_instances,
        },
    };
    let element = Object::with_payload(vm, None, element).into();
    class.elements.push(vm, element);
    Ok(element)
}

/// Fields come after all else, and within each of the two groups the static elements come first.
fn decorate_elements(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, class) = record::<Class>(vm, call)?;
    let prototype = class.constructor.get(vm, keys::PROTOTYPE)?.to_object(vm)?;
    for (is_field, is_static) in [(false, true), (false, false), (true, true), (true, false)] {
        for (record, element) in class.elements.iter().filter_map(Value::with_payload::<Element>) {
            if (element.kind == Decorated::Field) == is_field && element.is_static == is_static {
                let home = if is_static { class.constructor } else { prototype };
                decorate_element(vm, &class, record, &element, home)?;
            }
        }
    }
    Ok(Value::UNDEFINED)
}

/// ApplyDecoratorsToElementDefinition
fn decorate_element(vm: &mut Vm, class: &Class, record: Object, element: &Element, home: Object) -> JsResult<()> {
    let is_on_home = element.private_name.is_none() && element.kind != Decorated::Field;
    let key = element.key.primitive_to_key(vm);
    if is_on_home {
        let (function, setter) = match (home.get_own_property(vm, key)?, element.kind) {
            (Some(Property::Data { value, .. }), Decorated::Method) => (value, Value::UNDEFINED),
            (Some(Property::Accessor { setter, .. }), Decorated::Setter) => (setter, Value::UNDEFINED),
            (Some(Property::Accessor { getter, setter, .. }), Decorated::Getter | Decorated::Accessor) => {
                (getter, setter)
            }
            // A later element of another kind has the same key, and has replaced this one.
            _ => return Err(vm.type_error(format!("The decorated element '{}' is defined twice", key.describe(vm)))),
        };
        element.function.set(record, function);
        element.setter.set(record, setter);
    }
    for (receiver, decorator) in innermost_first(vm, element.decorators) {
        let context = element_context(vm, class, record, element, element.added);
        let value = match element.kind {
            Decorated::Accessor => {
                let pair = vm.new_object();
                pair.put(vm, keys::GET, element.function.get(), Attributes::ALL);
                pair.put(vm, keys::SET, element.setter.get(), Attributes::ALL);
                pair.into()
            }
            _ => element.function.get(),
        };
        if let Some(result) = context.pass_to(vm, receiver, decorator, value)?.defined() {
            take_result(vm, record, element, result)?;
        }
    }
    if is_on_home {
        let function = Some(element.function.get());
        let descriptor = match element.kind {
            Decorated::Getter => Descriptor { get: function, ..Descriptor::default() },
            Decorated::Setter => Descriptor { set: function, ..Descriptor::default() },
            Decorated::Accessor => {
                Descriptor { get: function, set: Some(element.setter.get()), ..Descriptor::default() }
            }
            _ => Descriptor { value: function, ..Descriptor::default() },
        };
        home.define_property_or_throw(vm, key, descriptor)?;
    }
    Ok(())
}

/// Takes what a decorator of the element has returned, which is not `undefined`.
fn take_result(vm: &mut Vm, record: Object, element: &Element, result: Value) -> JsResult<()> {
    match element.kind {
        Decorated::Field => element.initializers.push(vm, require_function(vm, result, "what a decorator returns")?),
        Decorated::Accessor => {
            let Some(result) = result.as_object() else {
                return Err(vm.type_error("The decorator of an accessor must return an object or undefined"));
            };
            let part = |vm: &mut Vm, name: &'static str| {
                let value = result.get(vm, name)?.defined();
                value
                    .map(|value| require_function(vm, value, &format!("the '{name}' that a decorator returns")))
                    .transpose()
            };
            if let Some(getter) = part(vm, "get")? {
                element.function.set(record, getter);
            }
            if let Some(setter) = part(vm, "set")? {
                element.setter.set(record, setter);
            }
            if let Some(initializer) = part(vm, "init")? {
                element.initializers.push(vm, initializer);
            }
        }
        _ => element.function.set(record, require_function(vm, result, "what a decorator returns")?),
    }
    Ok(())
}

/// ApplyDecoratorsToClassDefinition, and then the definition of the metadata.
fn decorate_class(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, class) = record::<Class>(vm, call)?;
    let mut result = Value::from(class.constructor);
    for (receiver, decorator) in innermost_first(vm, call.arg(0)) {
        let context = class_context(vm, &class, class.added);
        if let Some(replacement) = context.pass_to(vm, receiver, decorator, result)?.defined() {
            result = require_function(vm, replacement, "what a decorator returns")?;
        }
    }
    result.to_object(vm)?.create_data_property_or_throw(vm, keys::SYMBOL_METADATA, class.metadata.into())?;
    Ok(result)
}

fn initial_value(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (_, element) = record::<Element>(vm, call)?;
    let mut value = call.arg(1);
    for initializer in (0..element.initializers.len()).rev().filter_map(|index| element.initializers.get(index)) {
        value = initializer.call(vm, call.arg(0), &[value])?;
    }
    Ok(value)
}

fn run_all(vm: &mut Vm, initializers: List, receiver: Value) -> JsResult<Value> {
    for initializer in initializers.iter() {
        initializer.call(vm, receiver, &[])?;
    }
    Ok(Value::UNDEFINED)
}

/// The receiver and the function of each decorator in an array of those, from the last.
fn innermost_first(vm: &Vm, decorators: Value) -> impl Iterator<Item = (Value, Value)> + use<> {
    let values = decorators.as_array().map_or(&[][..], |array| array.values(vm));
    let list = List::from_iter(vm, values.iter().copied());
    (0..list.len() / 2).rev().filter_map(move |index| list.get(2 * index).zip(list.get(2 * index + 1)))
}

pub(super) fn require_function(vm: &Vm, value: Value, what: &str) -> JsResult<Value> {
    match value.as_callable() {
        Some(_) => Ok(value),
        None => Err(vm.type_error(format!("Expected a function as {what}, but got {}", value.describe(vm)))),
    }
}
