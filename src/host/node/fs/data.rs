//! What is read and written: strings in an encoding, or bytes.

use std::cell::Cell;

use super::encoding::Encoding;
use crate::builtins::array_buffer::Buffer;
use crate::builtins::data_view::DataView;
use crate::builtins::typed_array::{TypedArray, uint8};
use crate::host::node::arguments::invalid_type;
use crate::host::web::encoding::byte_array;
use crate::runtime::bytes::{self, Bytes};
use crate::runtime::prelude::*;

/// The prototype of what stands in for node's `Buffer`: a `Uint8Array` whose `toString` takes an encoding.
static BYTES: Builtin =
    Builtin::object().inheriting(Some(&uint8::PROTOTYPE)).with(&[Member::method("toString", 1, to_string)]);

/// `toString(encoding, start, end)`. A negative index means zero, and does not count from the end.
fn to_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let encoding = Encoding::argument(vm, call.arg(0))?;
    let start = call.arg(1).to_number(vm)? as usize;
    let end = if call.arg(2).is_undefined() { usize::MAX } else { call.arg(2).to_number(vm)? as usize };
    let part = view_argument(vm, call.this())?;
    let part = part.get(start..end.min(part.len())).unwrap_or_default();
    let bytes = copy_of(vm, part)?;
    encoding.string_of(vm, &bytes)
}

/// The bytes of a typed array, a `DataView` or a buffer. They stay where they are only until script runs.
pub fn view_argument<'a>(vm: &Vm, value: Value) -> JsResult<&'a Bytes> {
    let view = || value.with_payload::<DataView>().map(|(_, view)| view.window());
    let bytes = TypedArray::of(value).map(TypedArray::bytes).or_else(view).or_else(|| Some(Buffer::of(value)?.bytes()));
    bytes.ok_or_else(|| invalid_type(vm, value, "buffer", "a typed array or a DataView"))
}

/// Taking room may collect, but runs no script, so the bytes stay where they are.
pub fn copy_of(vm: &mut Vm, bytes: &Bytes) -> JsResult<Vec<u8>> {
    let mut copy = bytes::temporary(vm, bytes.len())?;
    copy.extend(bytes.iter().map(Cell::get));
    Ok(copy)
}

/// The bytes of a view, or of a string in `encoding`.
pub fn data_argument(vm: &mut Vm, data: Value, encoding: Encoding) -> JsResult<Vec<u8>> {
    match data.as_string() {
        Some(string) => Ok(encoding.bytes_of(vm, string)),
        None => copy_of(vm, view_argument(vm, data)?),
    }
}

/// A string if there is an encoding, and otherwise bytes.
pub fn data_result(vm: &mut Vm, bytes: &[u8], encoding: Option<Encoding>) -> JsResult<Value> {
    if let Some(encoding) = encoding {
        return encoding.string_of(vm, bytes);
    }
    let array = byte_array(vm, bytes)?.object();
    array.set_prototype_of(vm, Some(vm.intrinsic(&BYTES)))?;
    Ok(array.into())
}
