//! `TextDecoder` (the WHATWG Encoding Standard).

use std::cell::{Cell, RefCell};

use super::coded_error;
use super::encoding::bytes_of;
use crate::bytecode::ErrorKind;
use crate::host::{string, text};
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
        let utf16 = |unit: fn([u8; 2]) -> u16| {
            let (pairs, odd) = bytes.as_chunks();
            odd.len() + 2 * usize::from(pairs.last().is_some_and(|&pair| crate::text::is_lead_surrogate(unit(pair))))
        };
        match self {
            Encoding::Utf8 => {
                let tail = bytes.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
                if str::from_utf8(tail).is_err_and(|error| error.error_len().is_none()) { tail.len() } else { 0 }
            }
            Encoding::Utf16Le => utf16(u16::from_le_bytes),
            Encoding::Utf16Be => utf16(u16::from_be_bytes),
            Encoding::Windows1252 => 0,
        }
    }

    /// The text; or, if the bytes have faults, the text with U+FFFD for each.
    fn decode(self, bytes: &[u8]) -> Result<String, String> {
        let utf16 = |unit: fn([u8; 2]) -> u16| {
            let (pairs, odd) = bytes.as_chunks();
            let units: Vec<_> = pairs.iter().copied().map(unit).chain(odd.first().map(|_| 0xD800)).collect();
            String::from_utf16(&units).map_err(|_| String::from_utf16_lossy(&units))
        };
        let legacy = |&byte: &u8| byte.checked_sub(0x80).and_then(|high| WINDOWS_1252.chars().nth(high.into()));
        match self {
            Encoding::Utf8 => {
                str::from_utf8(bytes).map(str::to_owned).map_err(|_| String::from_utf8_lossy(bytes).into())
            }
            Encoding::Utf16Le => utf16(u16::from_le_bytes),
            Encoding::Utf16Be => utf16(u16::from_be_bytes),
            Encoding::Windows1252 => Ok(bytes.iter().map(|byte| legacy(byte).unwrap_or(char::from(*byte))).collect()),
        }
    }
}

struct Decoder {
    encoding: Encoding,
    is_fatal: bool,
    keeps_mark: bool,
    /// Whether the stream has given any text yet.
    has_begun: Cell<bool>,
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
    Member::getter("ignoreBOM", |vm, call| Ok(decoder(vm, call)?.keeps_mark.into())),
    Member::tag("TextDecoder"),
]);

fn decoder<'a>(vm: &Vm, call: Call) -> JsResult<&'a Decoder> {
    call.receiver(vm, "A method of TextDecoder").map(|(_, decoder)| decoder)
}

/// Whether `options` is an object whose property `name` is truthy.
pub fn is_set(vm: &mut Vm, options: Value, name: &'static str) -> JsResult<bool> {
    Ok(options.is_object() && options.get(vm, name)?.to_boolean())
}

fn new_decoder(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "TextDecoder")?.prototype_for_instance(vm, &DECODER_PROTOTYPE)?;
    let label = call.arg(0).defined().map_or_else(|| Ok("utf-8".to_owned()), |label| text(vm, label))?;
    let encoding = Encoding::from_label(&label).ok_or_else(|| {
        let message = format!("The \"{label}\" encoding is not supported");
        coded_error(vm, ErrorKind::Range, "ERR_ENCODING_NOT_SUPPORTED", &message)
    })?;
    let (is_fatal, keeps_mark) = (is_set(vm, call.arg(1), "fatal")?, is_set(vm, call.arg(1), "ignoreBOM")?);
    let decoder =
        Decoder { encoding, is_fatal, keeps_mark, has_begun: Cell::new(false), unfinished: RefCell::default() };
    Ok(Object::with_payload(vm, Some(prototype), decoder).into())
}

fn decode(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (decoder, continues) = (decoder(vm, call)?, is_set(vm, call.arg(1), "stream")?);
    let mut bytes = call.arg(0).defined().map(|input| bytes_of(vm, input)).transpose()?.unwrap_or_default();
    bytes.splice(..0, decoder.unfinished.take());
    if continues {
        decoder.unfinished.replace(bytes.split_off(bytes.len() - decoder.encoding.unfinished(&bytes)));
    }
    let text = match decoder.encoding.decode(&bytes) {
        Err(_) if decoder.is_fatal => {
            let message = format!("The encoded data was not valid for encoding {}", decoder.encoding.name());
            return Err(coded_error(vm, ErrorKind::Type, "ERR_ENCODING_INVALID_ENCODED_DATA", &message));
        }
        Ok(text) | Err(text) => text,
    };
    let had_begun = decoder.has_begun.replace(continues && (decoder.has_begun.get() || !text.is_empty()));
    string(vm, text.strip_prefix('\u{FEFF}').filter(|_| !had_begun && !decoder.keeps_mark).unwrap_or(&text))
}
