//! `TextEncoder` (the WHATWG Encoding Standard), and the copying of bytes to and from typed arrays.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;

use crate::builtins::array_buffer::Buffer;
use crate::builtins::data_view::DataView;
use crate::builtins::typed_array::{Element, TypedArray};
use crate::host::{record, string, text, text_or};
use crate::runtime::bytes::{self, Bytes};
use crate::runtime::prelude::*;

/// A new `Uint8Array`.
pub fn byte_array(vm: &mut Vm, bytes: &[u8]) -> JsResult<TypedArray> {
    let array = TypedArray::create(vm, Element::Uint8, bytes.len())?;
    store(bytes, array.bytes(vm));
    Ok(array)
}

/// Copies as many of `bytes` as there are `places` for.
pub fn store(bytes: &[u8], places: &Bytes) {
    for (place, &byte) in places.iter().zip(bytes) {
        place.set(byte);
    }
}

/// The characters of a string that is yet to be made.
pub enum Text {
    Latin1(Vec<u8>),
    Utf16(Vec<u16>),
}

impl Text {
    /// Each fault becomes U+FFFD.
    pub fn from_utf8(bytes: &[u8]) -> Text {
        if bytes.is_ascii() {
            return Text::Latin1(bytes.to_vec());
        }
        Text::Utf16(String::from_utf8_lossy(bytes).encode_utf16().collect())
    }

    pub fn into_string(self, vm: &mut Vm) -> JsResult<Value> {
        let (chars, size) = match &self {
            Text::Latin1(bytes) => (Chars::Latin1(bytes), bytes.len()),
            Text::Utf16(units) => (Chars::Utf16(units), 2 * units.len()),
        };
        vm.check_string_length(chars.len())?;
        vm.reserve(size)?;
        Ok(vm.string_from(chars).into())
    }
}

/// UTF-8, with U+FFFD for each lone surrogate.
pub fn utf8_of(chars: Chars<'_>) -> Cow<'_, [u8]> {
    match chars {
        Chars::Latin1(bytes) if bytes.is_ascii() => bytes.into(),
        _ => chars.to_string_lossy().into_bytes().into(),
    }
}

/// The length of [`utf8_of`].
pub fn utf8_length(chars: Chars) -> usize {
    match chars {
        Chars::Latin1(bytes) => bytes.len() + bytes.iter().filter(|byte| !byte.is_ascii()).count(),
        Chars::Utf16(units) => char::decode_utf16(units.iter().copied()).map(|c| c.map_or(3, char::len_utf8)).sum(),
    }
}

/// All the bytes of a view, for [`borrow_bytes`].
pub const WHOLE: Range<usize> = 0..usize::MAX;

/// Part of each of some views or buffers, as plain bytes. A range is cut to what there is, and any other value has none.
/// Only memory that another agent could write to is copied.
pub fn borrow_bytes<const N: usize>(vm: &mut Vm, parts: [(Value, Range<usize>); N]) -> [Cow<'_, [u8]>; N] {
    let vm = &*vm;
    parts.map(|(view, range)| {
        let whole = viewed_bytes(vm, view).unwrap_or_default();
        let part = whole.get(range.start..range.end.min(whole.len())).unwrap_or_default();
        if buffer_behind(view).is_some_and(|buffer| buffer.shared().is_some_and(|memory| memory.is_published())) {
            return part.iter().map(Cell::get).collect();
        }
        // SAFETY: a cell has the layout of its content. No other agent has this memory, and this one reaches it only
        // through the engine, which is borrowed exclusively for as long as the result lives.
        Cow::Borrowed(unsafe { std::slice::from_raw_parts(part.as_ptr().cast::<u8>(), part.len()) })
    })
}

fn buffer_behind(view: Value) -> Option<Buffer> {
    if let Some(array) = TypedArray::of(view) {
        return array.existing_buffer();
    }
    view.with_payload::<DataView>().map(|(_, view)| view.buffer()).or_else(|| Buffer::of(view))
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

pub fn require_bytes(vm: &Vm, value: Value) -> JsResult<&Bytes> {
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
