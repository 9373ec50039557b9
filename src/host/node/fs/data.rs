//! What is read and written: strings in an encoding, or bytes.

use std::cell::Cell;
use std::ops::Range;

use crate::host::node::arguments::invalid_type;
use crate::host::node::buffer;
use crate::host::node::encoding::Encoding;
use crate::host::web::encoding::viewed_bytes;
use crate::runtime::bytes::{self, Bytes};
use crate::runtime::prelude::*;

/// The bytes of a typed array, a `DataView` or a buffer.
pub fn view_argument(vm: &Vm, value: Value) -> JsResult<&Bytes> {
    viewed_bytes(vm, value).ok_or_else(|| invalid_type(vm, value, "buffer", "a typed array or a DataView"))
}

/// A copy of as many of the bytes `range` of a view as there are.
pub fn copy_of(vm: &mut Vm, view: Value, range: Range<usize>) -> JsResult<Vec<u8>> {
    let range = range.start..range.end.min(view_argument(vm, view)?.len());
    let mut copy = bytes::temporary(vm, range.len())?;
    copy.extend(view_argument(vm, view)?.get(range).unwrap_or_default().iter().map(Cell::get));
    Ok(copy)
}

/// The bytes of a view, or of a string in `encoding`.
pub fn data_argument(vm: &mut Vm, data: Value, encoding: Encoding) -> JsResult<Vec<u8>> {
    match data.as_string() {
        Some(string) => Ok(encoding.bytes_of(vm, string)),
        None => copy_of(vm, data, 0..usize::MAX),
    }
}

/// A string if there is an encoding, and otherwise bytes.
pub fn data_result(vm: &mut Vm, bytes: &[u8], encoding: Option<Encoding>) -> JsResult<Value> {
    if let Some(encoding) = encoding {
        return encoding.string_of(vm, bytes);
    }
    buffer::create(vm, bytes)
}
