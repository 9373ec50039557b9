//! `TextDecoder` (the WHATWG Encoding Standard).

use std::cell::{Cell, RefCell};

use super::coded_error;
use super::encoding::bytes_of;
use crate::bytecode::ErrorKind;
use crate::host::{string, text_or};
use crate::runtime::prelude::*;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

/// Where windows-1252 differs from Latin-1: the bytes from 0x80 to 0x9F.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

impl Encoding {
    fn from_label(label: &str) -> Option<Encoding> {
        match label.trim().to_ascii_lowercase().as_str() {
            "utf-8" | "utf8" | "unicode-1-1-utf-8" => Some(Encoding::Utf8),
            "utf-16le" | "utf-16" | "ucs-2" | "unicode" => Some(Encoding::Utf16Le),
            "utf-16be" => Some(Encoding::Utf16Be),
            "windows-1252" | "cp1252" | "latin1" | "iso-8859-1" | "ascii" | "us-ascii" => Some(Encoding::Windows1252),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16Le => "utf-16le",
            Encoding::Utf16Be => "utf-16be",
            Encoding::Windows1252 => "windows-1252",
        }
    }

    /// How many of the last bytes are the start of a character that more bytes could finish.
    fn unfinished(self, bytes: &[u8]) -> usize {
        match self {
            Encoding::Utf8 => unfinished_utf8(bytes),
            Encoding::Utf16Le => unfinished_utf16(bytes, u16::from_le_bytes),
            Encoding::Utf16Be => unfinished_utf16(bytes, u16::from_be_bytes),
            Encoding::Windows1252 => 0,
        }
    }

    fn decode(self, bytes: &[u8]) -> Decoded {
        match self {
            Encoding::Utf8 => match str::from_utf8(bytes) {
                Ok(text) => Decoded::Exact(text.to_owned()),
                Err(_) => Decoded::Repaired(String::from_utf8_lossy(bytes).into_owned()),
            },
            Encoding::Utf16Le => decode_utf16(bytes, u16::from_le_bytes),
            Encoding::Utf16Be => decode_utf16(bytes, u16::from_be_bytes),
            Encoding::Windows1252 => Decoded::Exact(bytes.iter().copied().map(windows_1252_character).collect()),
        }
    }
}

enum Decoded {
    Exact(String),
    /// The bytes had faults, and the text has U+FFFD for each.
    Repaired(String),
}

fn unfinished_utf8(bytes: &[u8]) -> usize {
    let Some(last_chunk) = bytes.utf8_chunks().last() else { return 0 };
    let tail = last_chunk.invalid();
    let is_cut_short = str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
    if is_cut_short { tail.len() } else { 0 }
}

fn unfinished_utf16(bytes: &[u8], unit_of: fn([u8; 2]) -> u16) -> usize {
    let (pairs, odd) = bytes.as_chunks();
    let ends_with_lead = pairs.last().is_some_and(|&pair| crate::text::is_lead_surrogate(unit_of(pair)));
    if ends_with_lead { odd.len() + 2 } else { odd.len() }
}

fn decode_utf16(bytes: &[u8], unit_of: fn([u8; 2]) -> u16) -> Decoded {
    let (pairs, odd) = bytes.as_chunks();
    let mut units: Vec<_> = pairs.iter().copied().map(unit_of).collect();
    // A byte that is left over is one fault, as a lone surrogate is.
    if !odd.is_empty() {
        units.push(0xD800);
    }
    match String::from_utf16(&units) {
        Ok(text) => Decoded::Exact(text),
        Err(_) => Decoded::Repaired(String::from_utf16_lossy(&units)),
    }
}

fn windows_1252_character(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    special.unwrap_or(char::from(byte))
}

struct Decoder {
    encoding: Encoding,
    is_fatal: bool,
    keeps_byte_order_mark: bool,
    /// Whether the stream has given any text yet.
    has_begun: Cell<bool>,
    /// The last bytes of the stream so far, if they are only the start of a character.
    unfinished: RefCell<Vec<u8>>,
}
trace_fields!(Decoder {});
impl Payload for Decoder {}

pub(in crate::host) static DECODER: Builtin = Builtin::constructor("TextDecoder", 0, new_decoder, &DECODER_PROTOTYPE);

static DECODER_PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &DECODER),
    Member::method("decode", 0, decode),
    Member::getter("encoding", |vm, call| string(vm, decoder(vm, call)?.encoding.name())),
    Member::getter("fatal", |vm, call| Ok(decoder(vm, call)?.is_fatal.into())),
    Member::getter("ignoreBOM", |vm, call| Ok(decoder(vm, call)?.keeps_byte_order_mark.into())),
    Member::tag("TextDecoder"),
]);

fn decoder(vm: &Vm, call: Call) -> JsResult<Interior<Decoder>> {
    call.receiver(vm, "A method of TextDecoder").map(|(_, decoder)| decoder)
}

/// Whether `options` is an object whose property `name` is truthy.
fn is_set(vm: &mut Vm, options: Value, name: &'static str) -> JsResult<bool> {
    Ok(options.is_object() && options.get(vm, name)?.to_boolean())
}

fn new_decoder(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "TextDecoder")?.prototype_for_instance(vm, &DECODER_PROTOTYPE)?;
    let label = text_or(vm, call.arg(0), "utf-8")?;
    let encoding = Encoding::from_label(&label).ok_or_else(|| {
        let message = format!("The \"{label}\" encoding is not supported");
        coded_error(vm, ErrorKind::Range, "ERR_ENCODING_NOT_SUPPORTED", &message)
    })?;
    let is_fatal = is_set(vm, call.arg(1), "fatal")?;
    let keeps_byte_order_mark = is_set(vm, call.arg(1), "ignoreBOM")?;
    let decoder = Decoder {
        encoding,
        is_fatal,
        keeps_byte_order_mark,
        has_begun: Cell::new(false),
        unfinished: RefCell::default(),
    };
    Ok(Object::with_payload(vm, Some(prototype), decoder).into())
}

fn decode(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let decoder = decoder(vm, call)?;
    let continues = is_set(vm, call.arg(1), "stream")?;
    let mut bytes = if call.arg(0).is_undefined() { Vec::new() } else { bytes_of(vm, call.arg(0))? };
    bytes.splice(..0, decoder.unfinished.take());
    if continues {
        let finished = bytes.len() - decoder.encoding.unfinished(&bytes);
        decoder.unfinished.replace(bytes.split_off(finished));
    }
    let text = match decoder.encoding.decode(&bytes) {
        Decoded::Repaired(_) if decoder.is_fatal => {
            let message = format!("The encoded data was not valid for encoding {}", decoder.encoding.name());
            return Err(coded_error(vm, ErrorKind::Type, "ERR_ENCODING_INVALID_ENCODED_DATA", &message));
        }
        Decoded::Exact(text) | Decoded::Repaired(text) => text,
    };
    let had_begun = decoder.has_begun.get();
    decoder.has_begun.set(continues && (had_begun || !text.is_empty()));
    if had_begun || decoder.keeps_byte_order_mark {
        return string(vm, &text);
    }
    string(vm, text.strip_prefix('\u{FEFF}').unwrap_or(&text))
}
