//! `TextEncoder` (the WHATWG Encoding Standard), and the copying of bytes to and from typed arrays.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;

use encoding_rs::mem;

use super::{ATTRIBUTE, coded_error, operation};
use crate::builtins::array_buffer::Buffer;
use crate::builtins::data_view::DataView;
use crate::builtins::typed_array::{Element, TypedArray};
use crate::bytecode::ErrorKind;
use crate::host::{record, string};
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
    #[cfg(feature = "node")]
    pub fn from_utf8(bytes: &[u8]) -> Text {
        if bytes.is_ascii() {
            return Text::Latin1(bytes.to_vec());
        }
        let mut units = vec![0; bytes.len() + 1];
        let length = mem::convert_utf8_to_utf16(bytes, &mut units);
        units.truncate(length);
        Text::Utf16(units)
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
    let mut utf8 = match chars {
        Chars::Latin1(bytes) if bytes.is_ascii() => return bytes.into(),
        Chars::Latin1(bytes) => vec![0; 2 * bytes.len()],
        Chars::Utf16(units) => vec![0; 3 * units.len()],
    };
    let (_, length) = write_utf8(chars, &mut utf8);
    utf8.truncate(length);
    utf8.into()
}

/// Writes the whole characters that fit, and gives the number of units read and of bytes written.
fn write_utf8(chars: Chars, room: &mut [u8]) -> (usize, usize) {
    match chars {
        Chars::Latin1(bytes) => mem::convert_latin1_to_utf8_partial(bytes, room),
        Chars::Utf16(units) => mem::convert_utf16_to_utf8_partial(units, room),
    }
}

/// The length of [`utf8_of`].
#[cfg(feature = "node")]
pub fn utf8_length(chars: Chars) -> usize {
    match chars {
        Chars::Latin1(bytes) => bytes.len() + bytes.iter().filter(|byte| !byte.is_ascii()).count(),
        Chars::Utf16(units) => char::decode_utf16(units.iter().copied()).map(|c| c.map_or(3, char::len_utf8)).sum(),
    }
}

/// All the bytes of a view, for [`borrow_bytes`].
pub const WHOLE: Range<usize> = 0..usize::MAX;

/// Part of each of some views or buffers, as plain bytes. A range is cut to what there is, and any other value has
/// none. Only memory that another agent could write to is copied.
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

/// Throws if `view` shows an immutable buffer. Whatever writes to a script's buffer asks this first.
pub fn require_mutable(vm: &Vm, view: Value) -> JsResult<()> {
    buffer_behind(view).map_or(Ok(()), |buffer| buffer.require_mutable(vm, "a write"))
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
    operation("encode", 0, encode),
    operation("encodeInto", 2, encode_into),
    Member::getter("encoding", |vm, _| string(vm, "utf-8")).attributes(ATTRIBUTE),
    Member::tag("TextEncoder"),
]);

fn new_encoder(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "TextEncoder")?.prototype_for_instance(vm, &ENCODER_PROTOTYPE)?;
    Ok(vm.new_object_with_prototype(Some(prototype)).into())
}

fn encode(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let input = call.arg(0).defined().map_or(Ok(JsStr::EMPTY), |input| input.to_string(vm))?;
    vm.reserve_from_system(3 * input.len())?;
    let bytes = utf8_of(input.chars(vm));
    byte_array(vm, &bytes).map(Value::from)
}

fn encode_into(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let destination = TypedArray::of(call.arg(1)).filter(|array| array.element() == Element::Uint8);
    let (Some(input), Some(destination)) = (call.arg(0).as_string(), destination) else {
        let message = "The arguments of encodeInto must be a string and a Uint8Array";
        return Err(coded_error(vm, ErrorKind::Type, "ERR_INVALID_ARG_TYPE", message));
    };
    let size = destination.length().min(3 * input.len());
    vm.reserve_from_system(size)?;
    let mut room = vec![0; size];
    let (read, written) = write_utf8(input.chars(vm), &mut room);
    require_mutable(vm, destination.into())?;
    store(&room[..written], destination.bytes(vm));
    Ok(record(vm, [("read", read.into()), ("written", written.into())]).into())
}
