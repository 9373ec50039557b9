//! `native/types`: what an object really is, which no script can disguise.

use crate::builtins::array_buffer::Buffer;
use crate::builtins::collection::map::Map;
use crate::builtins::collection::set::Set;
use crate::builtins::collection::{self, Table};
use crate::builtins::data_view::DataView;
use crate::builtins::date::DateValue;
use crate::builtins::regexp::RegExp;
use crate::builtins::weak;
use crate::bytecode::CoroutineKind;
use crate::runtime::object::Wrapper;
use crate::runtime::prelude::*;
use crate::vm::exec::coroutine::AsyncGenerator;
use crate::vm::modules;

pub(super) static MODULE: Builtin =
    Builtin::object().with(&[Member::method("classOf", 1, class_of), Member::method("namedKeys", 1, named_keys)]);

/// `classOf(value)`: the name of the built-in class whose internal slots an object has. It is `undefined` for a primitive.
fn class_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let Some(object) = call.arg(0).as_object() else { return Ok(Value::UNDEFINED) };
    let name = match object.kind() {
        Kind::Ordinary => "Object",
        Kind::Array => "Array",
        Kind::Error => "Error",
        Kind::Arguments | Kind::MappedArguments => "Arguments",
        Kind::Proxy | Kind::CallableProxy => "Proxy",
        Kind::Generator => "Generator",
        kind if kind.is_typed_array() => "TypedArray",
        _ if object.is_callable() => class_of_function(object),
        _ => class_of_payload(object),
    };
    Ok(name.key(vm).to_value(vm))
}

fn class_of_function(function: Object) -> &'static str {
    match function.as_closure().and_then(|closure| closure.code().function.coroutine) {
        None => "Function",
        Some(CoroutineKind::Generator) => "GeneratorFunction",
        Some(CoroutineKind::Async) => "AsyncFunction",
        Some(CoroutineKind::AsyncGenerator) => "AsyncGeneratorFunction",
    }
}

fn class_of_payload(object: Object) -> &'static str {
    let value = Value::from(object);
    if Table::<Map>::of(value).is_some() {
        "Map"
    } else if Table::<Set>::of(value).is_some() {
        "Set"
    } else if let Some(buffer) = Buffer::of(value) {
        if buffer.shared().is_some() { "SharedArrayBuffer" } else { "ArrayBuffer" }
    } else if value.as_promise().is_some() {
        "Promise"
    } else if object.payload::<DateValue>().is_some() {
        "Date"
    } else if RegExp::of(value).is_some() {
        "RegExp"
    } else if object.payload::<DataView>().is_some() {
        "DataView"
    } else if let Some(wrapper) = object.payload::<Wrapper>() {
        class_of_wrapper(wrapper.0)
    } else if let Some(name) = weak::collection::class_of(object) {
        name
    } else if collection::remaining::<Map>(object).is_some() {
        "MapIterator"
    } else if collection::remaining::<Set>(object).is_some() {
        "SetIterator"
    } else if object.payload::<AsyncGenerator>().is_some() {
        "AsyncGenerator"
    } else if modules::is_namespace(object) {
        "Module"
    } else {
        "Object"
    }
}

fn class_of_wrapper(primitive: Value) -> &'static str {
    if primitive.is_number() {
        "Number"
    } else if primitive.is_string() {
        "String"
    } else if primitive.as_bigint().is_some() {
        "BigInt"
    } else if primitive.as_symbol().is_some() {
        "Symbol"
    } else {
        "Boolean"
    }
}

/// `namedKeys(array)`: the enumerable own keys of an array or a typed array, symbols included, that are not indices.
fn named_keys(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let object = call.arg(0).require_object(vm, "namedKeys")?;
    let keys = if object.is_proxy() { object.own_keys(vm)? } else { object.own_named_keys(vm) };
    let names = List::new(vm);
    for key in keys.iter() {
        if key.as_index().is_none() && object.own_attributes(vm, key)?.is_some_and(Attributes::is_enumerable) {
            names.push(vm, key.to_value(vm));
        }
    }
    Ok(vm.new_array(names.as_slice(vm)).into())
}
