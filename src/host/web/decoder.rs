//! `TextDecoder` (the WHATWG Encoding Standard), over `encoding_rs`.

use std::cell::RefCell;

use encoding_rs::{DecoderResult, Encoding};

use super::encoding::{Text, WHOLE, borrow_bytes, viewed_bytes};
use super::{ATTRIBUTE, coded_error, operation, show_attributes};
use crate::bytecode::ErrorKind;
use crate::host::{string, text_or};
use crate::runtime::prelude::*;

struct Decoder {
    encoding: &'static Encoding,
    is_fatal: bool,
    keeps_byte_order_mark: bool,
    /// The state of the stream that has begun and not ended, if there is one.
    stream: RefCell<Option<encoding_rs::Decoder>>,
}
trace_fields!(Decoder {});
impl Payload for Decoder {}

impl Decoder {
    fn name(&self) -> String {
        self.encoding.name().to_ascii_lowercase()
    }

    fn begin_stream(&self) -> encoding_rs::Decoder {
        if self.keeps_byte_order_mark {
            self.encoding.new_decoder_without_bom_handling()
        } else {
            self.encoding.new_decoder_with_bom_removal()
        }
    }

    /// Gives `None` for a fault, if those are fatal.
    fn decode(&self, bytes: &[u8], is_last: bool) -> Option<Text> {
        let stream = self.stream.take();
        if stream.is_none() && is_last && self.encoding.is_ascii_compatible() && bytes.is_ascii() {
            return Some(Text::Latin1(bytes.to_vec()));
        }
        let mut stream = stream.unwrap_or_else(|| self.begin_stream());
        let mut units = vec![0; stream.max_utf16_buffer_length(bytes.len())?];
        let length = if self.is_fatal {
            let (result, _, length) = stream.decode_to_utf16_without_replacement(bytes, &mut units, is_last);
            (result == DecoderResult::InputEmpty).then_some(length)?
        } else {
            let (_, _, length, _) = stream.decode_to_utf16(bytes, &mut units, is_last);
            length
        };
        units.truncate(length);
        if !is_last {
            self.stream.replace(Some(stream));
        }
        Some(Text::Utf16(units))
    }
}

pub(in crate::host) static DECODER: Builtin = Builtin::constructor("TextDecoder", 0, new_decoder, &DECODER_PROTOTYPE);

static DECODER_PROTOTYPE: Builtin = Builtin::object()
    .with(&[
        Member::link("constructor", &DECODER),
        operation("decode", 0, decode),
        Member::getter("encoding", |vm, call| string(vm, &decoder(vm, call)?.name())).attributes(ATTRIBUTE),
        Member::getter("fatal", |vm, call| Ok(decoder(vm, call)?.is_fatal.into())).attributes(ATTRIBUTE),
        Member::getter("ignoreBOM", |vm, call| Ok(decoder(vm, call)?.keeps_byte_order_mark.into()))
            .attributes(ATTRIBUTE),
        Member::tag("TextDecoder"),
    ])
    .finished_by(|vm, prototype| {
        super::add_custom_inspect(vm, prototype, |vm, call| {
            show_attributes::<Decoder>(vm, call.this(), &["encoding", "fatal", "ignoreBOM"])
        });
    });

fn decoder(vm: &Vm, call: Call) -> JsResult<Interior<Decoder>> {
    call.receiver(vm, "A method of TextDecoder").map(|(_, decoder)| decoder)
}

/// Whether the property `name` of some optional options is truthy.
fn is_set(vm: &mut Vm, options: Value, name: &'static str) -> JsResult<bool> {
    if options.is_nullish() {
        return Ok(false);
    }
    if !options.is_object() {
        let message = "The \"options\" argument must be of type object";
        return Err(coded_error(vm, ErrorKind::Type, "ERR_INVALID_ARG_TYPE", message));
    }
    Ok(options.get(vm, name)?.to_boolean())
}

fn new_decoder(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "TextDecoder")?.prototype_for_instance(vm, &DECODER_PROTOTYPE)?;
    let label = text_or(vm, call.arg(0), "utf-8")?;
    let encoding = Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        let message = format!("The \"{label}\" encoding is not supported");
        coded_error(vm, ErrorKind::Range, "ERR_ENCODING_NOT_SUPPORTED", &message)
    })?;
    let is_fatal = is_set(vm, call.arg(1), "fatal")?;
    let keeps_byte_order_mark = is_set(vm, call.arg(1), "ignoreBOM")?;
    let decoder = Decoder { encoding, is_fatal, keeps_byte_order_mark, stream: RefCell::default() };
    Ok(Object::with_payload(vm, Some(prototype), decoder).into())
}

fn decode(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let decoder = decoder(vm, call)?;
    let is_last = !is_set(vm, call.arg(1), "stream")?;
    let input = call.arg(0);
    let length = match viewed_bytes(vm, input) {
        Some(bytes) => bytes.len(),
        None if input.is_undefined() => 0,
        None => {
            let message = "The \"input\" argument must be an ArrayBuffer, a SharedArrayBuffer or a view of one";
            return Err(coded_error(vm, ErrorKind::Type, "ERR_INVALID_ARG_TYPE", message));
        }
    };
    vm.reserve_from_system(2 * length)?;
    let [bytes] = borrow_bytes(vm, [(input, WHOLE)]);
    let Some(text) = decoder.decode(&bytes, is_last) else {
        let message = format!("The encoded data was not valid for encoding {}", decoder.name());
        return Err(coded_error(vm, ErrorKind::Type, "ERR_ENCODING_INVALID_ENCODED_DATA", &message));
    };
    text.into_string(vm)
}
