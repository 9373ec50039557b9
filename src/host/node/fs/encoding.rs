//! node's encodings of bytes as strings. Unlike the standard's, its decoders of base64 and hexadecimal never fail.

use crate::bytecode::ErrorKind;
use crate::host::web::coded_error;
use crate::host::{string, text};
use crate::runtime::prelude::*;

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const BASE64_URL: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const HEX: &[u8; 16] = b"0123456789abcdef";

#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    Utf16,
    Latin1,
    Ascii,
    Base64,
    Base64Url,
    Hex,
}

impl Encoding {
    pub fn named(name: &str) -> Option<Encoding> {
        Some(match name.to_ascii_lowercase().as_str() {
            "utf8" | "utf-8" => Encoding::Utf8,
            "utf16le" | "utf-16le" | "ucs2" | "ucs-2" => Encoding::Utf16,
            "latin1" | "binary" => Encoding::Latin1,
            "ascii" => Encoding::Ascii,
            "base64" => Encoding::Base64,
            "base64url" => Encoding::Base64Url,
            "hex" => Encoding::Hex,
            _ => return None,
        })
    }

    /// The encoding that an argument names. It is UTF-8 if the argument is left out, or is a callback.
    pub fn argument(vm: &mut Vm, name: Value) -> JsResult<Encoding> {
        if !name.to_boolean() || name.as_callable().is_some() {
            return Ok(Encoding::Utf8);
        }
        let name = text(vm, name)?;
        let unknown = || coded_error(vm, ErrorKind::Type, "ERR_UNKNOWN_ENCODING", &format!("Unknown encoding: {name}"));
        Encoding::named(&name).ok_or_else(unknown)
    }

    pub fn bytes_of(self, vm: &Vm, string: JsStr) -> Vec<u8> {
        let low_bytes = || string.chars(vm).iter().map(|unit| unit as u8);
        match self {
            Encoding::Utf8 => string.to_rust(vm).into_bytes(),
            Encoding::Utf16 => string.chars(vm).iter().flat_map(u16::to_le_bytes).collect(),
            Encoding::Latin1 | Encoding::Ascii => low_bytes().collect(),
            Encoding::Base64 | Encoding::Base64Url => from_base64(low_bytes()),
            Encoding::Hex => from_hex(low_bytes()),
        }
    }

    pub fn string_of(self, vm: &mut Vm, bytes: &[u8]) -> JsResult<Value> {
        let length = match self {
            Encoding::Base64 | Encoding::Base64Url => bytes.len().div_ceil(3) * 4,
            Encoding::Hex => bytes.len() * 2,
            _ => bytes.len(),
        };
        vm.check_string_length(length)?;
        let characters = match self {
            Encoding::Utf8 => return string(vm, &String::from_utf8_lossy(bytes)),
            Encoding::Utf16 => {
                let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect();
                return Ok(vm.string_from(Chars::Utf16(&units)).into());
            }
            Encoding::Latin1 => return Ok(vm.string_from(Chars::Latin1(bytes)).into()),
            Encoding::Ascii => bytes.iter().map(|byte| byte & 0x7F).collect(),
            Encoding::Base64 => {
                let mut digits = to_base64(bytes, BASE64);
                digits.resize(length, b'=');
                digits
            }
            Encoding::Base64Url => to_base64(bytes, BASE64_URL),
            Encoding::Hex => to_hex(bytes),
        };
        vm.reserve(characters.len())?;
        Ok(vm.string_from(Chars::Latin1(&characters)).into())
    }
}

/// The base64 digits of `bytes`, with no padding.
fn to_base64(bytes: &[u8], alphabet: &[u8; 64]) -> Vec<u8> {
    let mut digits = Vec::with_capacity(bytes.len().div_ceil(3) * 4);
    for chunk in bytes.chunks(3) {
        let mut group = [0; 4];
        group[1..=chunk.len()].copy_from_slice(chunk);
        let bits = u32::from_be_bytes(group) as usize;
        for place in 0..=chunk.len() {
            digits.push(alphabet[(bits >> (18 - 6 * place)) & 63]);
        }
    }
    digits
}

/// Reads either alphabet up to the first `=`, and skips any other character.
fn from_base64(characters: impl Iterator<Item = u8>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut bits = 0u32;
    let mut count = 0;
    for character in characters {
        let digit = match character {
            b'A'..=b'Z' => character - b'A',
            b'a'..=b'z' => character - b'a' + 26,
            b'0'..=b'9' => character - b'0' + 52,
            b'+' | b'-' => 62,
            b'/' | b'_' => 63,
            b'=' => break,
            _ => continue,
        };
        bits = (bits << 6) | u32::from(digit);
        count += 6;
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
        }
    }
    bytes
}

fn to_hex(bytes: &[u8]) -> Vec<u8> {
    let mut digits = Vec::with_capacity(bytes.len() * 2);
    for &byte in bytes {
        digits.push(HEX[usize::from(byte >> 4)]);
        digits.push(HEX[usize::from(byte & 15)]);
    }
    digits
}

/// Reads pairs of digits for as long as there are any.
fn from_hex(characters: impl Iterator<Item = u8>) -> Vec<u8> {
    let mut digits = characters.map_while(|character| char::from(character).to_digit(16));
    let mut bytes = Vec::new();
    while let Some(high) = digits.next()
        && let Some(low) = digits.next()
    {
        bytes.push(((high << 4) | low) as u8);
    }
    bytes
}
