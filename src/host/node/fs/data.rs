//! What is read and written: strings in an encoding, or bytes.

use crate::builtins::typed_array::encoding::{base64_of, hex_of, parse_base64, parse_hex};
use crate::builtins::typed_array::{TypedArray, uint8};
use crate::bytecode::ErrorKind;
use crate::host::web::coded_error;
use crate::host::web::encoding::{byte_array, bytes_of};
use crate::host::{string, text};
use crate::runtime::prelude::*;

/// In place of node's `Buffer`: a `Uint8Array` whose `toString` takes an encoding.
static BYTES: Builtin =
    Builtin::object().inheriting(Some(&uint8::PROTOTYPE)).with(&[Member::method("toString", 1, |vm, call| {
        let encoding = Encoding::of(vm, call.arg(0))?.unwrap_or(Encoding::Utf8);
        let array = TypedArray::require(vm, call.this())?;
        let length = array.bytes().len() as u64;
        let start = call.arg(1).to_clamped_index(vm, length)?;
        let end = call.arg(2).defined().map_or(Ok(length), |end| end.to_clamped_index(vm, length))?;
        // The conversions may have shortened the array.
        let part = array.bytes().get(start as usize..end as usize).unwrap_or_default();
        let bytes: Vec<u8> = part.iter().map(std::cell::Cell::get).collect();
        data_result(vm, &bytes, Some(encoding))
    })]);

#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16,
    Latin1,
    Base64,
    Hex,
}

impl Encoding {
    /// The encoding that `options` names, itself or in its `encoding` property.
    pub fn of(vm: &mut Vm, options: Value) -> JsResult<Option<Encoding>> {
        let name = if options.is_object() { options.get(vm, "encoding")? } else { options };
        let Some(name) = name.as_string().map(|name| name.to_rust(vm)) else { return Ok(None) };
        Ok(Some(match name.to_ascii_lowercase().as_str() {
            "utf8" | "utf-8" => Encoding::Utf8,
            "utf16le" | "utf-16le" | "ucs2" | "ucs-2" => Encoding::Utf16,
            "latin1" | "binary" | "ascii" => Encoding::Latin1,
            "base64" => Encoding::Base64,
            "hex" => Encoding::Hex,
            _ => {
                let message = format!("Unknown encoding: {name}");
                return Err(coded_error(vm, ErrorKind::Type, "ERR_UNKNOWN_ENCODING", &message));
            }
        }))
    }
}

/// The bytes of a view, or of a string in the encoding that `options` names.
pub fn data_argument(vm: &mut Vm, data: Value, options: Value) -> JsResult<Vec<u8>> {
    let Some(string) = data.as_string() else { return bytes_of(vm, data) };
    let array = match Encoding::of(vm, options)?.unwrap_or(Encoding::Utf8) {
        Encoding::Utf8 => return text(vm, data).map(String::into_bytes),
        Encoding::Utf16 => return Ok(string.chars(vm).iter().flat_map(u16::to_le_bytes).collect()),
        Encoding::Latin1 => return Ok(string.chars(vm).iter().map(|unit| unit as u8).collect()),
        Encoding::Base64 => parse_base64(vm, string)?,
        Encoding::Hex => parse_hex(vm, string)?,
    };
    bytes_of(vm, array)
}

/// A string if there is an encoding, and otherwise bytes.
pub fn data_result(vm: &mut Vm, bytes: &[u8], encoding: Option<Encoding>) -> JsResult<Value> {
    let Some(encoding) = encoding else {
        let array = byte_array(vm, bytes)?.object();
        return array.set_prototype_of(vm, Some(vm.intrinsic(&BYTES))).map(|_| array.into());
    };
    vm.check_string_length(bytes.len())?;
    match encoding {
        Encoding::Utf8 => string(vm, &String::from_utf8_lossy(bytes)),
        Encoding::Utf16 => {
            let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
            Ok(vm.string_from(Chars::Utf16(&units)).into())
        }
        Encoding::Latin1 => Ok(vm.string_from(Chars::Latin1(bytes)).into()),
        Encoding::Base64 => byte_array(vm, bytes).and_then(|array| base64_of(vm, array)),
        Encoding::Hex => byte_array(vm, bytes).and_then(|array| hex_of(vm, array)),
    }
}
