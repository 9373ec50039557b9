//! `native/buffer`: the loops behind `Buffer`. The library checks the arguments, and these only keep within bounds.

mod numbers;

use std::cell::Cell;
use std::ops::Range;

use memchr::memmem;

use self::numbers::PROTOTYPE;
use super::encoding::Encoding;
use crate::builtins::typed_array::{Element, TypedArray};
use crate::host::library::{self, Deferred};
use crate::host::web::encoding::{WHOLE, borrow_bytes, require_bytes, require_mutable, store};
use crate::runtime::bytes::{self, Bytes};
use crate::runtime::prelude::*;

pub(super) static GLOBAL: Deferred = Deferred { name: "Buffer", module: "buffer" };

pub static MODULE: Builtin = Builtin::object().with(&[
    Member::method("allocate", 1, |vm, call| allocate(vm, index(call.arg(0))).map(Value::from)),
    Member::method("byteLength", 2, byte_length),
    Member::method("compare", 2, compare),
    Member::method("copy", 5, copy),
    Member::method("decode", 4, decode),
    Member::method("encode", 2, encode),
    Member::method("encodingNamed", 1, encoding_named),
    Member::method("fill", 4, fill),
    Member::method("isAscii", 1, |vm, call| test(vm, call, <[u8]>::is_ascii)),
    Member::method("isUtf8", 1, |vm, call| {
        test(vm, call, |bytes| encoding_rs::Encoding::utf8_valid_up_to(bytes) == bytes.len())
    }),
    Member::number("maxStringLength", JsStr::MAX_LENGTH as f64),
    Member::link("prototype", &PROTOTYPE),
    Member::method("search", 4, search),
    Member::method("searchBackwards", 4, search_backwards),
    Member::method("swap", 2, swap),
    Member::method("write", 5, write),
]);

/// A new `Buffer` with a copy of `bytes`.
pub fn create(vm: &mut Vm, bytes: &[u8]) -> JsResult<Value> {
    // The module gives the prototype most of its methods.
    library::require(vm, "buffer")?;
    filled(vm, bytes)
}

fn allocate(vm: &mut Vm, length: usize) -> JsResult<TypedArray> {
    TypedArray::allocate(vm, Element::Uint8, vm.intrinsic(&PROTOTYPE), length)
}

fn filled(vm: &mut Vm, bytes: &[u8]) -> JsResult<Value> {
    let buffer = allocate(vm, bytes.len())?;
    store(bytes, buffer.bytes(vm));
    Ok(buffer.into())
}

/// A number as an index. Whatever is negative or is no number gives zero.
fn index(value: Value) -> usize {
    value.as_number().unwrap_or_default() as usize
}

/// The range between two indices. With no `end` it takes in all the rest.
fn range(start: Value, end: Value) -> Range<usize> {
    index(start)..end.defined().map_or(usize::MAX, index)
}

/// As many of the bytes `range` of a view as there are.
fn part(vm: &Vm, view: Value, range: Range<usize>) -> JsResult<&Bytes> {
    let whole = require_bytes(vm, view)?;
    Ok(whole.get(range.start..range.end.min(whole.len())).unwrap_or_default())
}

/// `encodingNamed(name)` gives the usual name of an encoding, or undefined.
fn encoding_named(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let encoding = call.arg(0).as_string().and_then(|name| Encoding::spelled(name.chars(vm)));
    Ok(encoding.map_or(Value::UNDEFINED, |encoding| vm.string(encoding.name()).into()))
}

/// `byteLength(string, encoding)`
fn byte_length(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = call.arg(0).to_string(vm)?;
    let encoding = Encoding::argument(vm, call.arg(1))?;
    Ok(encoding.byte_length(string.chars(vm)).into())
}

/// `encode(string, encoding)`
fn encode(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let string = call.arg(0).to_string(vm)?;
    let bytes = Encoding::argument(vm, call.arg(1))?.encode_string(vm, &string)?;
    filled(vm, &bytes)
}

/// `decode(view, encoding, start, end)`
fn decode(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let encoding = Encoding::argument(vm, call.arg(1))?;
    let range = range(call.arg(2), call.arg(3));
    let length = part(vm, call.arg(0), range.clone())?.len();
    encoding.prepare_to_decode(vm, length)?;
    let [bytes] = borrow_bytes(vm, [(call.arg(0), range)]);
    encoding.decode(&bytes).into_string(vm)
}

/// `write(view, string, encoding, start, end)` writes the whole characters that fit, and gives their size.
fn write(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mut string = call.arg(1).to_string(vm)?;
    let encoding = Encoding::argument(vm, call.arg(2))?;
    let range = range(call.arg(3), call.arg(4));
    let room = part(vm, call.arg(0), range.clone())?.len();
    if !matches!(encoding, Encoding::Base64 | Encoding::Base64Url) {
        // No byte takes more than two characters, so the rest could not fit.
        string = string.substring(vm, 0, string.len().min(2 * room));
    }
    let bytes = encoding.encode_string(vm, &string)?;
    let mut length = bytes.len().min(room);
    match encoding {
        Encoding::Utf8 => {
            while length > 0 && bytes.get(length).is_some_and(|byte| byte & 0xC0 == 0x80) {
                length -= 1;
            }
        }
        Encoding::Utf16 => length -= length % 2,
        _ => {}
    }
    require_mutable(vm, call.arg(0))?;
    store(&bytes[..length], part(vm, call.arg(0), range)?);
    Ok(length.into())
}

/// `compare(first, second)` gives -1, 0 or 1.
fn compare(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let [first, second] = borrow_bytes(vm, [(call.arg(0), WHOLE), (call.arg(1), WHOLE)]);
    Ok(Value::int(first.cmp(&second) as i32))
}

/// `copy(source, target, targetStart, sourceStart, sourceEnd)` gives the number of bytes that it copied.
fn copy(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let source = part(vm, call.arg(0), range(call.arg(3), call.arg(4)))?;
    require_mutable(vm, call.arg(1))?;
    let target = part(vm, call.arg(1), index(call.arg(2))..usize::MAX)?;
    bytes::copy(source, target);
    Ok(source.len().min(target.len()).into())
}

/// `fill(view, pattern, start, end)` repeats the bytes of another view.
fn fill(vm: &mut Vm, call: Call) -> JsResult<Value> {
    require_mutable(vm, call.arg(0))?;
    let target = part(vm, call.arg(0), range(call.arg(2), call.arg(3)))?;
    let pattern = require_bytes(vm, call.arg(1))?;
    bytes::copy(pattern, target);
    let mut done = pattern.len();
    while done > 0 && done < target.len() {
        let (head, rest) = target.split_at(done);
        bytes::copy(head, rest);
        done *= 2;
    }
    Ok(Value::UNDEFINED)
}

fn test(vm: &mut Vm, call: Call, holds: fn(&[u8]) -> bool) -> JsResult<Value> {
    let [bytes] = borrow_bytes(vm, [(call.arg(0), WHOLE)]);
    Ok(holds(&bytes).into())
}

/// `search(view, needle, start, alignment)` gives the first place from `start` on that is a multiple of `alignment` and
/// has the needle, which is a byte or a view; or -1.
fn search(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let alignment = index(call.arg(3)).max(1);
    let mut start = index(call.arg(2));
    loop {
        let [rest, needle] = borrow_bytes(vm, [(call.arg(0), start..usize::MAX), (call.arg(1), WHOLE)]);
        let found = match call.arg(1).as_number() {
            Some(byte) => memchr::memchr(byte as u8, &rest),
            None => memmem::find(&rest, &needle),
        };
        match found.map(|distance| start + distance) {
            Some(place) if place.is_multiple_of(alignment) => return Ok(place.into()),
            Some(place) => start = place + 1,
            None => return Ok(Value::int(-1)),
        }
        vm.poll()?;
    }
}

/// As [`search`], but for the last place up to `start`.
fn search_backwards(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let alignment = index(call.arg(3)).max(1);
    let byte = call.arg(1).as_number().map(|byte| [byte as u8]);
    let mut start = index(call.arg(2));
    loop {
        let [haystack, needle] = borrow_bytes(vm, [(call.arg(0), WHOLE), (call.arg(1), WHOLE)]);
        let needle = byte.as_ref().map_or(&*needle, |byte| byte);
        let end = start.saturating_add(needle.len()).min(haystack.len());
        match memmem::rfind(&haystack[..end], needle) {
            Some(place) if place.is_multiple_of(alignment) => return Ok(place.into()),
            Some(place) => start = place - 1,
            None => return Ok(Value::int(-1)),
        }
        vm.poll()?;
    }
}

/// `swap(view, size)` reverses each run of `size` bytes.
fn swap(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let size = index(call.arg(1)).max(1);
    for run in require_bytes(vm, call.arg(0))?.chunks_exact(size) {
        for (first, last) in run.iter().zip(run.iter().rev()).take(size / 2) {
            Cell::swap(first, last);
        }
    }
    Ok(Value::UNDEFINED)
}
