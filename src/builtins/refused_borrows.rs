//! Functions that break the collector's rule, each of which the compiler must refuse.
//!
//! Only `.ci/borrows` compiles this module. It expects the error that ends a line at that line, and no other error.

#![allow(dead_code)]

use std::cell::Cell;

use super::array_buffer::Buffer;
use super::typed_array::TypedArray;
use crate::heap::Collection;
use crate::runtime::function::NativeFn;
use crate::runtime::list::Vector;
use crate::runtime::object::Found;
use crate::runtime::prelude::*;
use crate::vm::exec::frame::Frame;

fn list_items_across_a_call(vm: &mut Vm, list: List, function: Object) -> Value {
    let items = list.as_slice(vm);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0502
    items[0]
}

fn list_items_across_a_collection(vm: &mut Vm, list: List) -> Value {
    let items = list.as_slice(vm);
    vm.collect(Collection::Full); // E0502
    items[0]
}

fn mutable_list_items_across_a_call(vm: &mut Vm, list: List, function: Object) -> Value {
    let items = list.as_mut_slice(vm);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0499
    items[0]
}

fn mutable_list_items_across_a_collection(vm: &mut Vm, list: List) -> Value {
    let items = list.as_mut_slice(vm);
    vm.collect(Collection::Full); // E0499
    items[0]
}

fn list_cells_across_a_call(vm: &mut Vm, list: List, function: Object) -> Value {
    let cells = list.as_cells(vm);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0502
    cells[0].get()
}

fn list_cells_across_a_collection(vm: &mut Vm, list: List) -> Value {
    let cells = list.as_cells(vm);
    vm.collect(Collection::Full); // E0502
    cells[0].get()
}

fn vector_values_across_a_call(vm: &mut Vm, vector: Vector, function: Object) -> Value {
    let values = vector.values(&vm.heap);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0502
    values[0]
}

fn vector_values_across_a_collection(vm: &mut Vm, vector: Vector) -> Value {
    let values = vector.values(&vm.heap);
    vm.collect(Collection::Full); // E0502
    values[0]
}

fn elements_across_a_call(vm: &mut Vm, array: Dense, function: Object) -> Value {
    let elements = array.values(vm);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0502
    elements[0]
}

fn elements_across_a_collection(vm: &mut Vm, array: Dense) -> Value {
    let elements = array.values(vm);
    vm.collect(Collection::Full); // E0502
    elements[0]
}

fn mutable_elements_across_a_call(vm: &mut Vm, array: Dense, function: Object) -> Value {
    let elements = array.values_mut(vm);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0499
    elements[0]
}

fn mutable_elements_across_a_collection(vm: &mut Vm, array: Dense) -> Value {
    let elements = array.values_mut(vm);
    vm.collect(Collection::Full); // E0499
    elements[0]
}

fn element_cells_across_a_call(vm: &mut Vm, array: Dense, function: Object) -> Value {
    let cells = array.cells(vm);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0502
    cells[0].get()
}

fn element_cells_across_a_collection(vm: &mut Vm, array: Dense) -> Value {
    let cells = array.cells(vm);
    vm.collect(Collection::Full); // E0502
    cells[0].get()
}

fn element_field_across_a_call(vm: &mut Vm, array: Dense, function: Object) -> Option<Value> {
    let field = array.field(vm, 0);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0502
    field.map(Field::get)
}

fn element_field_across_a_collection(vm: &mut Vm, array: Dense) -> Option<Value> {
    let field = array.field(vm, 0);
    vm.collect(Collection::Full); // E0502
    field.map(Field::get)
}

fn frame_arguments_across_a_call(vm: &mut Vm, frame: Frame, function: Object) -> Value {
    let arguments = frame.arguments(vm);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0502
    arguments[0]
}

fn frame_arguments_across_a_collection(vm: &mut Vm, frame: Frame) -> Value {
    let arguments = frame.arguments(vm);
    vm.collect(Collection::Full); // E0502
    arguments[0]
}

fn own_slot_across_a_call(vm: &mut Vm, object: Object, function: Object) -> Option<Value> {
    let slot = object.find_own(vm, keys::NAME);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0502
    slot.map(|slot| slot.field.get())
}

fn own_slot_across_a_collection(vm: &mut Vm, object: Object) -> Option<Value> {
    let slot = object.find_own(vm, keys::NAME);
    vm.collect(Collection::Full); // E0502
    slot.map(|slot| slot.field.get())
}

fn lookup_across_a_call(vm: &mut Vm, object: Object, function: Object) -> bool {
    let found = object.lookup(vm, keys::NAME);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0502
    matches!(found, Found::Nowhere)
}

fn lookup_across_a_collection(vm: &mut Vm, object: Object) -> bool {
    let found = object.lookup(vm, keys::NAME);
    vm.collect(Collection::Full); // E0502
    matches!(found, Found::Nowhere)
}

fn buffer_bytes_across_a_call(vm: &mut Vm, buffer: Buffer, function: Object) -> u8 {
    let bytes = buffer.bytes(vm);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0502
    bytes[0].get()
}

fn buffer_bytes_across_a_collection(vm: &mut Vm, buffer: Buffer) -> u8 {
    let bytes = buffer.bytes(vm);
    vm.collect(Collection::Full); // E0502
    bytes[0].get()
}

fn typed_array_bytes_across_a_call(vm: &mut Vm, array: TypedArray, function: Object) -> u8 {
    let bytes = array.bytes(vm);
    _ = function.call(vm, Value::UNDEFINED, &[]); // E0502
    bytes[0].get()
}

fn typed_array_bytes_across_a_collection(vm: &mut Vm, array: TypedArray) -> u8 {
    let bytes = array.bytes(vm);
    vm.collect(Collection::Full); // E0502
    bytes[0].get()
}

fn list_items_as_arguments(vm: &mut Vm, list: List, function: Object) -> JsResult<Value> {
    function.call(vm, Value::UNDEFINED, list.as_slice(vm)) // E0502
}

fn two_views_of_elements_while_one_is_mutable(vm: &mut Vm, target: Dense, source: Dense) {
    target.values_mut(vm).copy_from_slice(source.values(vm)); // E0502
}

fn characters_after_their_handle(vm: &Vm, string: JsStr) -> Chars<'_> {
    string.chars(vm) // E0515
}

fn payload_after_its_handle<T: Payload>(payload: Interior<T>) -> &'static T {
    &payload // E0515
}

thread_local! {
    static KEPT: Cell<&'static [Value]> = const { Cell::new(&[]) };
}

fn arguments_after_their_call() -> NativeFn {
    |_, call| {
        KEPT.set(call.args()); // E0521
        Ok(Value::UNDEFINED)
    }
}
