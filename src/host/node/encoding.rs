//! node's encodings of bytes as strings. Unlike the standard's, its decoders of base64 and hexadecimal never fail.

use std::borrow::Cow;

use crate::bytecode::ErrorKind;
use crate::host::web::coded_error;
use crate::host::web::encoding::{Text, utf8_length, utf8_of};
use crate::runtime::prelude::*;

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const BASE64_URL: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const HEX: &[u8; 16] = b"0123456789abcdef";

#[derive(Clone, Copy, PartialEq)]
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
        Encoding::spelled(Chars::Latin1(name.as_bytes()))
    }

    /// The encoding that has this name, in either case.
    pub fn spelled(name: Chars) -> Option<Encoding> {
        let mut room = [0; "base64url".len()];
        let lower_case = room.get_mut(..name.len())?;
        for (place, unit) in lower_case.iter_mut().zip(name.iter()) {
            *place = u8::try_from(unit).ok()?.to_ascii_lowercase();
        }
        Some(match &*lower_case {
            b"utf8" | b"utf-8" => Encoding::Utf8,
            b"utf16le" | b"utf-16le" | b"ucs2" | b"ucs-2" => Encoding::Utf16,
            b"latin1" | b"binary" => Encoding::Latin1,
            b"ascii" => Encoding::Ascii,
            b"base64" => Encoding::Base64,
            b"base64url" => Encoding::Base64Url,
            b"hex" => Encoding::Hex,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf8",
            Encoding::Utf16 => "utf16le",
            Encoding::Latin1 => "latin1",
            Encoding::Ascii => "ascii",
            Encoding::Base64 => "base64",
            Encoding::Base64Url => "base64url",
            Encoding::Hex => "hex",
        }
    }

    /// The encoding that an argument names. It is UTF-8 if the argument is left out, or is a callback.
    pub fn argument(vm: &mut Vm, name: Value) -> JsResult<Encoding> {
        if !name.to_boolean() || name.as_callable().is_some() {
            return Ok(Encoding::Utf8);
        }
        let name = name.to_string(vm)?;
        Encoding::spelled(name.chars(vm)).ok_or_else(|| {
            let message = format!("Unknown encoding: {}", name.to_rust(vm));
            coded_error(vm, ErrorKind::Type, "ERR_UNKNOWN_ENCODING", &message)
        })
    }

    /// How many bytes `chars` make. For base64 and hexadecimal it assumes that they are well formed.
    pub fn byte_length(self, chars: Chars) -> usize {
        match self {
            Encoding::Utf8 => utf8_length(chars),
            Encoding::Utf16 => 2 * chars.len(),
            Encoding::Latin1 | Encoding::Ascii => chars.len(),
            Encoding::Base64 | Encoding::Base64Url => {
                let padding = chars.iter().rev().take(2).take_while(|&unit| unit == u16::from(b'=')).count();
                (chars.len() - padding) * 3 / 4
            }
            Encoding::Hex => chars.len() / 2,
        }
    }

    pub fn bytes_of(self, vm: &Vm, string: JsStr) -> Vec<u8> {
        self.encode(string.chars(vm)).into_owned()
    }

    /// The bytes of a string, once the system is known to have room for them.
    pub fn encode_string<'a>(self, vm: &mut Vm, string: &'a JsStr) -> JsResult<Cow<'a, [u8]>> {
        vm.reserve_from_system(3 * string.len())?;
        Ok(self.encode(string.chars(vm)))
    }

    fn encode(self, chars: Chars<'_>) -> Cow<'_, [u8]> {
        match self {
            Encoding::Utf8 => utf8_of(chars),
            Encoding::Utf16 => chars.iter().flat_map(u16::to_le_bytes).collect(),
            Encoding::Latin1 | Encoding::Ascii => narrowed(chars, |unit| unit as u8),
            Encoding::Base64 | Encoding::Base64Url => from_base64(&narrowed(chars, saturate)).into(),
            Encoding::Hex => from_hex(narrowed(chars, saturate).iter().copied()).into(),
        }
    }

    pub fn string_of(self, vm: &mut Vm, bytes: &[u8]) -> JsResult<Value> {
        self.prepare_to_decode(vm, bytes.len())?;
        self.decode(bytes).into_string(vm)
    }

    /// Call this before decoding `length` bytes. It throws if they cannot fit in a string.
    pub fn prepare_to_decode(self, vm: &mut Vm, length: usize) -> JsResult<()> {
        let fewest_characters = match self {
            Encoding::Utf8 => length / 3,
            Encoding::Utf16 => length / 2,
            Encoding::Latin1 | Encoding::Ascii => length,
            Encoding::Base64 | Encoding::Base64Url => length / 3 * 4,
            Encoding::Hex => length * 2,
        };
        vm.check_string_length(fewest_characters)?;
        vm.reserve_from_system(2 * length)
    }

    pub fn decode(self, bytes: &[u8]) -> Text {
        match self {
            Encoding::Utf8 => Text::from_utf8(bytes),
            Encoding::Utf16 => Text::Utf16(bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes).collect()),
            Encoding::Latin1 => Text::Latin1(bytes.to_vec()),
            Encoding::Ascii => Text::Latin1(bytes.iter().map(|byte| byte & 0x7F).collect()),
            Encoding::Base64 => {
                let mut digits = to_base64(bytes, BASE64);
                digits.resize(digits.len().next_multiple_of(4), b'=');
                Text::Latin1(digits)
            }
            Encoding::Base64Url => Text::Latin1(to_base64(bytes, BASE64_URL)),
            Encoding::Hex => Text::Latin1(to_hex(bytes)),
        }
    }
}

/// A character beyond Latin-1 becomes one that is no digit either.
fn saturate(unit: u16) -> u8 {
    unit.try_into().unwrap_or(u8::MAX)
}

fn narrowed(chars: Chars<'_>, narrow: impl Fn(u16) -> u8) -> Cow<'_, [u8]> {
    match chars {
        Chars::Latin1(bytes) => bytes.into(),
        Chars::Utf16(units) => units.iter().copied().map(narrow).collect(),
    }
}

/// The base64 digits of `bytes`, with no padding.
fn to_base64(bytes: &[u8], alphabet: &[u8; 64]) -> Vec<u8> {
    let digits_of = |[first, second, third]: [u8; 3]| {
        let bits = u32::from_be_bytes([0, first, second, third]) as usize;
        [18, 12, 6, 0].map(|shift| alphabet[(bits >> shift) & 63])
    };
    let (groups, rest) = bytes.as_chunks();
    let mut digits = Vec::with_capacity(groups.len() + 1);
    digits.extend(groups.iter().copied().map(digits_of));
    let mut last_group = [0; 3];
    last_group[..rest.len()].copy_from_slice(rest);
    digits.push(digits_of(last_group));
    let mut digits = digits.into_flattened();
    digits.truncate((4 * bytes.len()).div_ceil(3));
    digits
}

const NOT_A_DIGIT: u8 = 0xFF;

/// The value of each character, in either alphabet.
static BASE64_VALUES: [u8; 256] = {
    let mut values = [NOT_A_DIGIT; 256];
    let mut value = 0;
    while value < 64 {
        values[BASE64[value] as usize] = value as u8;
        values[BASE64_URL[value] as usize] = value as u8;
        value += 1;
    }
    values
};

/// Reads either alphabet up to the first `=`, and skips any other character.
pub(super) fn from_base64(mut characters: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(characters.len() / 4 * 3 + 2);
    let mut bits = 0u32;
    let mut count = 0;
    loop {
        // The fast path takes four digits at a time.
        while count == 0
            && let Some((group, rest)) = characters.split_first_chunk::<4>()
            && let [a, b, c, d] = group.map(|character| u32::from(BASE64_VALUES[usize::from(character)]))
            && (a | b | c | d) < 64
        {
            bytes.extend_from_slice(&((a << 18) | (b << 12) | (c << 6) | d).to_be_bytes()[1..]);
            characters = rest;
        }
        let Some(&character) = characters.split_off_first().filter(|&&character| character != b'=') else {
            return bytes;
        };
        let digit = BASE64_VALUES[usize::from(character)];
        if digit == NOT_A_DIGIT {
            continue;
        }
        bits = (bits << 6) | u32::from(digit);
        count += 6;
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
        }
    }
}

fn to_hex(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().flat_map(|&byte| [HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]]).collect()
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
