//! `TextEncoder` (the WHATWG Encoding Standard), and the copying of bytes to and from typed arrays.

use std::cell::Cell;

use crate::builtins::array_buffer::Buffer;
use crate::builtins::data_view::DataView;
use crate::builtins::typed_array::{Element, TypedArray};
use crate::host::{record, string, text, text_or};
use crate::runtime::bytes::{self, Bytes};
use crate::runtime::prelude::*;

/// A new `Uint8Array`.
pub fn byte_array(vm: &mut Vm, bytes: &[u8]) -> JsResult<TypedArray> {
    let array = TypedArray::create(vm, Element::Uint8, bytes.len())?;
    for (place, &byte) in array.bytes(vm).iter().zip(bytes) {
        place.set(byte);
    }
    Ok(array)
}

/// The bytes of a typed array, a `DataView` or a buffer.
pub fn viewed_bytes(vm: &Vm, value: Value) -> Option<&Bytes> {
    if let Some(array) = TypedArray::of(value) {
        return Some(array.bytes(vm));
    }
    if let Some((_, view)) = value.with_payload::<DataView>() {
        return Some(view.window(vm));
    }
    Some(Buffer::of(value)?.bytes(vm))
}

fn require_bytes(vm: &Vm, value: Value) -> JsResult<&Bytes> {
    viewed_bytes(vm, value).ok_or_else(|| vm.type_error(format!("{} is not a buffer or a view", value.describe(vm))))
}

/// A copy of the bytes of a buffer, or of a view of one.
pub fn bytes_of(vm: &mut Vm, value: Value) -> JsResult<Vec<u8>> {
    let length = require_bytes(vm, value)?.len();
    let mut bytes = bytes::temporary(vm, length)?;
    bytes.extend(require_bytes(vm, value)?.iter().take(length).map(Cell::get));
    Ok(bytes)
}

pub(in crate::host) static ENCODER: Builtin = Builtin::constructor("TextEncoder", 0, new_encoder, &ENCODER_PROTOTYPE);

static ENCODER_PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &ENCODER),
    Member::getter("encoding", |vm, _| string(vm, "utf-8")),
    Member::method("encode", 0, |vm, call| {
        let input = text_or(vm, call.arg(0), "")?;
        byte_array(vm, input.as_bytes()).map(Value::from)
    }),
    Member::method("encodeInto", 2, encode_into),
    Member::tag("TextEncoder"),
]);

fn new_encoder(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "TextEncoder")?.prototype_for_instance(vm, &ENCODER_PROTOTYPE)?;
    Ok(vm.new_object_with_prototype(Some(prototype)).into())
}

fn encode_into(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let input = text(vm, call.arg(0))?;
    let array = TypedArray::of(call.arg(1)).filter(|array| array.element() == Element::Uint8);
    let places = array.ok_or_else(|| vm.type_error("The destination must be a Uint8Array"))?.bytes(vm);
    let fitting = &input[..input.floor_char_boundary(places.len())];
    for (place, byte) in places.iter().zip(fitting.bytes()) {
        place.set(byte);
    }
    let units_read = fitting.encode_utf16().count();
    Ok(record(vm, [("read", units_read.into()), ("written", fitting.len().into())]).into())
}
