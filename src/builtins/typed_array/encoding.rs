//! `Uint8Array` to and from base64 and hexadecimal (ECMA-262, sec-uint8array).

use std::cell::Cell;

use super::{Element, TypedArray};
use crate::runtime::bytes::{self, Bytes};
use crate::runtime::prelude::*;
use crate::runtime::realm::Template;
use crate::text::digit_value;

static PROGRESS: Template = Template::record(&[("read", Attributes::ALL), ("written", Attributes::ALL)]);

/// The last two digits, which are all that sets the alphabets apart.
#[derive(Clone, Copy)]
struct Alphabet([u8; 2]);

const STANDARD: Alphabet = Alphabet(*b"+/");
const ALPHABETS: [(&str, Alphabet); 2] = [("base64", STANDARD), ("base64url", Alphabet(*b"-_"))];

impl Alphabet {
    fn digits(self) -> [u8; 64] {
        let mut digits = *b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789..";
        digits[62..].copy_from_slice(&self.0);
        digits
    }

    fn values(self) -> [Option<u8>; 128] {
        let mut values = [None; 128];
        (0..).zip(self.digits()).for_each(|(value, digit)| values[usize::from(digit)] = Some(value));
        values
    }
}

/// What to do with a last chunk of fewer than four digits.
#[derive(Clone, Copy, PartialEq)]
enum LastChunk {
    Loose,
    Strict,
    StopBeforePartial,
}

const LAST_CHUNKS: [(&str, LastChunk); 3] =
    [("loose", LastChunk::Loose), ("strict", LastChunk::Strict), ("stop-before-partial", LastChunk::StopBeforePartial)];

#[derive(Clone, Copy)]
enum Encoding {
    Base64(Alphabet, LastChunk),
    Hex,
}

/// A property of the options argument, which may be left out.
fn option(vm: &mut Vm, options: Value, name: &'static str) -> JsResult<Value> {
    if options.is_undefined() {
        return Ok(Value::UNDEFINED);
    }
    options.as_object().ok_or_else(|| vm.type_error("The options argument must be an object"))?.get(vm, name)
}

/// An option that names one of `choices`, of which the first is the default.
fn choice<T: Copy>(vm: &mut Vm, options: Value, name: &'static str, choices: &[(&str, T)]) -> JsResult<T> {
    let given = option(vm, options, name)?;
    let is_meant = |text| given.is_undefined() || given.as_string().is_some_and(|given| given.chars(vm).eq_str(text));
    let chosen = choices.iter().find(|choice| is_meant(choice.0));
    chosen.map(|choice| choice.1).ok_or_else(|| vm.type_error(format!("Invalid {name} option: {}", given.describe(vm))))
}

impl Encoding {
    fn base64(vm: &mut Vm, options: Value) -> JsResult<Encoding> {
        let alphabet = choice(vm, options, "alphabet", &ALPHABETS)?;
        Ok(Encoding::Base64(alphabet, choice(vm, options, "lastChunkHandling", &LAST_CHUNKS)?))
    }

    /// Decodes as much as `out` has room for, and gives how many code units were read and how many bytes written. What
    /// precedes an error is written too.
    fn decode(self, vm: &Vm, text: JsStr, out: &Bytes) -> JsResult<(usize, usize)> {
        let (progress, name) = match self {
            Encoding::Base64(alphabet, last_chunk) => {
                (decode_base64(text.chars(vm), alphabet, last_chunk, out), "base64")
            }
            Encoding::Hex => (decode_hex(text.chars(vm), out), "hex"),
        };
        progress
            .ok_or_else(|| vm.syntax_error(format!("{} is not a valid {name} string", Value::from(text).describe(vm))))
    }

    fn decode_to_new(self, vm: &mut Vm, text: JsStr) -> JsResult<Value> {
        // With room to spare, decoding never stops before the end.
        let room = TypedArray::create(vm, Element::Uint8, text.len() + 3)?;
        let (_, written) = self.decode(vm, text, room.bytes(vm))?;
        Ok(room.duplicate(vm, written)?.into())
    }

    fn decode_into(self, vm: &Vm, text: JsStr, array: TypedArray, method: &str) -> JsResult<Value> {
        array.validate(vm, method)?;
        let (read, written) = self.decode(vm, text, array.bytes(vm))?;
        Ok(PROGRESS.create(vm, &[read.into(), written.into()]).into())
    }
}

/// FromHex (ECMA-262, sec-fromhex)
fn decode_hex(text: Chars, out: &Bytes) -> Option<(usize, usize)> {
    let count = text.len().is_multiple_of(2).then_some(out.len().min(text.len() / 2))?;
    let digit = |index| digit_value(text.at(index), 16);
    for (index, byte) in out[..count].iter().enumerate() {
        byte.set((digit(2 * index)? << 4 | digit(2 * index + 1)?) as u8);
    }
    Some((2 * count, count))
}

/// FromBase64 (ECMA-262, sec-frombase64)
fn decode_base64(text: Chars, alphabet: Alphabet, last_chunk: LastChunk, out: &Bytes) -> Option<(usize, usize)> {
    const PAD: u16 = b'=' as u16;
    let values = alphabet.values();
    let mut units =
        text.iter().zip(1..).filter(|&(unit, _)| !u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_whitespace()));
    let (mut read, mut written) = (0, 0);
    while written < out.len() {
        // A chunk's digits fill 24 bits from the top.
        let (mut bits, mut digits, mut end) = (0u32, 0, read);
        let mut padding = 0;
        while digits < 4 {
            let Some((unit, after)) = units.next() else { break };
            if unit == PAD {
                padding = 1;
                break;
            }
            bits |= u32::from((*values.get(usize::from(unit))?)?) << (18 - 6 * digits);
            (digits, end) = (digits + 1, after);
            if digits - 1 > out.len() - written {
                return Some((read, written));
            }
        }
        if digits < 4 {
            if padding > 0 {
                padding = units.try_fold(padding, |count, (unit, _)| (unit == PAD).then_some(count + 1))?;
            }
            let is_partial = digits + padding < 4 && (padding == 0 || digits == 2);
            match last_chunk {
                _ if digits + padding == 0 => return Some((text.len(), written)),
                LastChunk::StopBeforePartial if is_partial => return Some((read, written)),
                LastChunk::Strict if padding == 0 || bits << (8 * digits) != 0 => return None,
                _ if digits < 2 || (padding > 0 && digits + padding != 4) => return None,
                _ => end = text.len(),
            }
        }
        out[written..].iter().zip(&bits.to_be_bytes()[1..digits]).for_each(|(place, &byte)| place.set(byte));
        (read, written) = (end, written + digits - 1);
    }
    Some((read, written))
}

fn text_argument(vm: &Vm, call: Call) -> JsResult<JsStr> {
    call.arg(0).as_string().ok_or_else(|| vm.type_error(format!("{} is not a string", call.arg(0).describe(vm))))
}

/// ValidateUint8Array (ECMA-262, sec-validateuint8array)
fn this_bytes(vm: &Vm, call: Call, method: &str) -> JsResult<TypedArray> {
    let array = TypedArray::of(call.this()).filter(|array| array.element() == Element::Uint8);
    array.ok_or_else(|| call.incompatible(vm, method))
}

/// `Uint8Array.fromBase64` (ECMA-262, sec-uint8array.frombase64)
pub fn from_base64(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let text = text_argument(vm, call)?;
    Encoding::base64(vm, call.arg(1))?.decode_to_new(vm, text)
}

/// `Uint8Array.fromHex` (ECMA-262, sec-uint8array.fromhex)
pub fn from_hex(vm: &mut Vm, call: Call) -> JsResult<Value> {
    parse_hex(vm, text_argument(vm, call)?)
}

/// `Uint8Array.prototype.setFromBase64` (ECMA-262, sec-uint8array.prototype.setfrombase64)
pub fn set_from_base64(vm: &mut Vm, call: Call) -> JsResult<Value> {
    const METHOD: &str = "Uint8Array.prototype.setFromBase64";
    let array = this_bytes(vm, call, METHOD)?;
    array.require_mutable(vm, METHOD)?;
    let text = text_argument(vm, call)?;
    Encoding::base64(vm, call.arg(1))?.decode_into(vm, text, array, METHOD)
}

/// `Uint8Array.prototype.setFromHex` (ECMA-262, sec-uint8array.prototype.setfromhex)
pub fn set_from_hex(vm: &mut Vm, call: Call) -> JsResult<Value> {
    const METHOD: &str = "Uint8Array.prototype.setFromHex";
    let array = this_bytes(vm, call, METHOD)?;
    array.require_mutable(vm, METHOD)?;
    let text = text_argument(vm, call)?;
    Encoding::Hex.decode_into(vm, text, array, METHOD)
}

fn text_buffer(vm: &mut Vm, length: usize) -> JsResult<Vec<u8>> {
    vm.check_string_length(length)?;
    bytes::temporary(vm, length)
}

/// `Uint8Array.prototype.toBase64` (ECMA-262, sec-uint8array.prototype.tobase64)
pub fn to_base64(vm: &mut Vm, call: Call) -> JsResult<Value> {
    const METHOD: &str = "Uint8Array.prototype.toBase64";
    let array = this_bytes(vm, call, METHOD)?;
    let alphabet = choice(vm, call.arg(0), "alphabet", &ALPHABETS)?;
    let padding = if option(vm, call.arg(0), "omitPadding")?.to_boolean() { Padding::Omitted } else { Padding::Added };
    array.validate(vm, METHOD)?;
    encode_base64(vm, array, alphabet, padding)
}

#[derive(Clone, Copy, PartialEq)]
enum Padding {
    Added,
    Omitted,
}

fn encode_base64(vm: &mut Vm, array: TypedArray, alphabet: Alphabet, padding: Padding) -> JsResult<Value> {
    let digits = alphabet.digits();
    let length = array.length();
    let mut text = text_buffer(vm, 4 * length.div_ceil(3))?;
    for chunk in array.range(vm, 0, length).chunks(3) {
        let bits = (0..3).fold(0, |bits, index| bits << 8 | usize::from(chunk.get(index).map_or(0, Cell::get)));
        text.extend([18, 12, 6, 0].map(|shift| digits[bits >> shift & 63]));
    }
    text.truncate((4 * length).div_ceil(3));
    if padding == Padding::Added {
        text.resize(4 * length.div_ceil(3), b'=');
    }
    Ok(vm.string_from(Chars::Latin1(&text)).into())
}

/// `Uint8Array.prototype.toHex` (ECMA-262, sec-uint8array.prototype.tohex)
pub fn to_hex(vm: &mut Vm, call: Call) -> JsResult<Value> {
    const METHOD: &str = "Uint8Array.prototype.toHex";
    let array = this_bytes(vm, call, METHOD)?;
    array.validate(vm, METHOD)?;
    hex_of(vm, array)
}

/// What `toBase64` gives with no options, for the host's functions.
#[cfg(feature = "web")]
pub fn base64_of(vm: &mut Vm, array: TypedArray) -> JsResult<Value> {
    encode_base64(vm, array, STANDARD, Padding::Added)
}

/// What `fromBase64` gives with no options, for the host's functions.
#[cfg(feature = "web")]
pub fn parse_base64(vm: &mut Vm, text: JsStr) -> JsResult<Value> {
    Encoding::Base64(STANDARD, LastChunk::Loose).decode_to_new(vm, text)
}

/// What `fromHex` gives.
pub fn parse_hex(vm: &mut Vm, text: JsStr) -> JsResult<Value> {
    Encoding::Hex.decode_to_new(vm, text)
}

/// What `toHex` gives.
pub fn hex_of(vm: &mut Vm, array: TypedArray) -> JsResult<Value> {
    let length = array.length();
    let mut text = text_buffer(vm, 2 * length)?;
    for byte in array.range(vm, 0, length).iter().map(Cell::get) {
        text.extend([byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]));
    }
    Ok(vm.string_from(Chars::Latin1(&text)).into())
}
