//! `native/zlib`: deflate and inflate, over `zlib-rs`. One call does a bounded step, and the library makes the loop.

use std::cell::RefCell;

use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Inflate, InflateError, InflateFlush, Status, Strategy};

use super::arguments::integer_argument;
use super::buffer;
use crate::builtins::error;
use crate::bytecode::ErrorKind;
use crate::host::record;
use crate::host::web::encoding::{WHOLE, borrow_bytes, bytes_of, require_bytes};
use crate::runtime::prelude::*;

pub static MODULE: Builtin = Builtin::object().with(&[
    Member::method("crc32", 2, crc32),
    Member::method("deflater", 6, deflater),
    Member::method("inflater", 3, inflater),
    Member::method("setLevel", 2, set_level),
    Member::method("step", 5, step),
]);

/// The most that one step reads or writes.
const STEP: usize = 1 << 18;

/// About how much memory the state of each direction takes.
const DEFLATE_SIZE: usize = 400 << 10;
const INFLATE_SIZE: usize = 48 << 10;

/// What surrounds the compressed data.
#[derive(Clone, Copy, PartialEq)]
enum Format {
    Raw,
    Zlib,
    Gzip,
}

impl Format {
    fn argument(vm: &Vm, name: Value) -> Format {
        match name.as_string() {
            Some(name) if name.chars(vm).eq_str("raw") => Format::Raw,
            Some(name) if name.chars(vm).eq_str("gzip") => Format::Gzip,
            _ => Format::Zlib,
        }
    }
}

enum Stream {
    Deflate(Deflate),
    /// The dictionary is kept until the header asks for it.
    Inflate(Inflate, Vec<u8>),
}

struct Handle {
    stream: RefCell<Stream>,
    size: usize,
}

impl Trace for Handle {
    fn trace(&self, tracer: &mut Tracer) {
        tracer.add_external(self.size);
    }
}
impl Payload for Handle {}

fn new_handle(vm: &Vm, stream: Stream, size: usize) -> Value {
    vm.heap.note_allocated(size);
    Object::with_payload(vm, None, Handle { stream: RefCell::new(stream), size }).into()
}

fn handle(vm: &Vm, value: Value) -> JsResult<Interior<Handle>> {
    value.with_payload().map(|(_, handle)| handle).ok_or_else(|| vm.error(ErrorKind::Error, "zlib binding closed"))
}

/// One of zlib's errors.
struct Failure {
    errno: i32,
    code: &'static str,
    message: &'static str,
}

const STREAM_ERROR: Failure = Failure { errno: -2, code: "Z_STREAM_ERROR", message: "stream error" };

impl Failure {
    fn throw(self, vm: &Vm) -> Thrown {
        let error = error::create(vm, vm.realm(), ErrorKind::Error, vm.string(self.message));
        error.put(vm, "errno", self.errno.into(), Attributes::ALL);
        error.put(vm, "code", vm.string(self.code).into(), Attributes::ALL);
        vm.throw(error.into())
    }
}

fn dictionary_argument(vm: &mut Vm, value: Value) -> JsResult<Vec<u8>> {
    if value.is_undefined() { Ok(Vec::new()) } else { bytes_of(vm, value) }
}

/// `deflater(format, windowBits, dictionary, level, memLevel, strategy)`
fn deflater(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let format = Format::argument(vm, call.arg(0));
    let bits = integer_argument(vm, call.arg(1), "windowBits", 8..=15)?.max(9) as i32;
    let dictionary = dictionary_argument(vm, call.arg(2))?;
    let config = DeflateConfig {
        window_bits: match format {
            Format::Raw => -bits,
            Format::Zlib => bits,
            Format::Gzip => bits + 16,
        },
        level: integer_argument(vm, call.arg(3), "level", -1..=9)? as i32,
        mem_level: integer_argument(vm, call.arg(4), "memLevel", 1..=9)? as i32,
        strategy: Strategy::try_from(integer_argument(vm, call.arg(5), "strategy", 0..=4)? as i32).unwrap_or_default(),
        ..DeflateConfig::default()
    };
    vm.reserve(DEFLATE_SIZE)?;
    let mut deflate = Deflate::new_with_config(config);
    if !dictionary.is_empty() && format != Format::Gzip {
        deflate.set_dictionary(&dictionary).map_err(|_| STREAM_ERROR.throw(vm))?;
    }
    Ok(new_handle(vm, Stream::Deflate(deflate), DEFLATE_SIZE))
}

/// `inflater(format, windowBits, dictionary)`
fn inflater(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let format = Format::argument(vm, call.arg(0));
    let bits = integer_argument(vm, call.arg(1), "windowBits", 8..=15)? as u8;
    let dictionary = dictionary_argument(vm, call.arg(2))?;
    let size = INFLATE_SIZE + dictionary.len();
    vm.reserve(size)?;
    let mut inflate = Inflate::new(format != Format::Raw, if format == Format::Gzip { bits + 16 } else { bits });
    if !dictionary.is_empty() && format == Format::Raw {
        inflate.set_dictionary(&dictionary).map_err(|_| STREAM_ERROR.throw(vm))?;
    }
    Ok(new_handle(vm, Stream::Inflate(inflate, dictionary), size))
}

/// `setLevel(handle, level)`, for a stream that has just been flushed.
fn set_level(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let level = integer_argument(vm, call.arg(1), "level", -1..=9)? as i32;
    if let Stream::Deflate(deflate) = &mut *handle(vm, call.arg(0))?.stream.borrow_mut() {
        deflate.set_level(level).map_err(|_| STREAM_ERROR.throw(vm))?;
    }
    Ok(Value::UNDEFINED)
}

impl Stream {
    /// How many bytes have been read and written in all.
    fn totals(&self) -> (u64, u64) {
        match self {
            Stream::Deflate(deflate) => (deflate.total_in(), deflate.total_out()),
            Stream::Inflate(inflate, _) => (inflate.total_in(), inflate.total_out()),
        }
    }

    fn run(&mut self, input: &[u8], output: &mut [u8], flush: DeflateFlush) -> Result<Status, Failure> {
        let (inflate, dictionary) = match self {
            Stream::Deflate(deflate) => return deflate.compress(input, output, flush).map_err(|_| STREAM_ERROR),
            Stream::Inflate(inflate, dictionary) => (inflate, dictionary),
        };
        let needs_dictionary = |message| Failure { errno: 2, code: "Z_NEED_DICT", message };
        match inflate.decompress(input, output, InflateFlush::NoFlush) {
            Ok(status) => Ok(status),
            Err(InflateError::NeedDict { .. }) if dictionary.is_empty() => Err(needs_dictionary("Missing dictionary")),
            Err(InflateError::NeedDict { .. }) => {
                inflate.set_dictionary(dictionary).map(|_| Status::Ok).map_err(|_| needs_dictionary("Bad dictionary"))
            }
            Err(InflateError::DataError) => Err(Failure {
                errno: -3,
                code: "Z_DATA_ERROR",
                message: inflate.error_message().unwrap_or("data error"),
            }),
            Err(_) => Err(STREAM_ERROR),
        }
    }
}

/// `step(handle, flush, input, start, limit)` reads the input from `start`, and writes at most `limit` bytes. It gives
/// how much it has `read`, the `output`, whether the data `hasEnded`, and whether it `hasMore` to do for this input.
fn step(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let handle = handle(vm, call.arg(0))?;
    let flush = call.arg(1).to_int32(vm)?;
    let start = call.arg(3).to_length(vm)? as usize;
    let limit = call.arg(4).to_length(vm)? as usize;
    let remaining = require_bytes(vm, call.arg(2))?.len().saturating_sub(start);
    let flush = match flush {
        _ if remaining > STEP => DeflateFlush::NoFlush,
        1 => DeflateFlush::PartialFlush,
        2 => DeflateFlush::SyncFlush,
        3 => DeflateFlush::FullFlush,
        4 => DeflateFlush::Finish,
        5 => DeflateFlush::Block,
        _ => DeflateFlush::NoFlush,
    };
    let mut output = vec![0; limit.clamp(1, STEP)];
    let [input] = borrow_bytes(vm, [(call.arg(2), start..start + STEP)]);
    let (read_before, written_before) = handle.stream.borrow().totals();
    let outcome = handle.stream.borrow_mut().run(&input, &mut output, flush);
    let has_ended = outcome.map_err(|failure| failure.throw(vm))? == Status::StreamEnd;
    let (read_after, written_after) = handle.stream.borrow().totals();
    let read = (read_after - read_before) as usize;
    let written = (written_after - written_before) as usize;
    let has_more = written == output.len() || read < remaining;
    output.truncate(written);
    let output = buffer::create(vm, &output)?;
    let result =
        [("read", read.into()), ("output", output), ("hasEnded", has_ended.into()), ("hasMore", has_more.into())];
    Ok(record(vm, result).into())
}

/// `crc32(view, initial)`
fn crc32(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mut hasher = crc32fast::Hasher::new_with_initial(call.arg(1).to_uint32(vm)?);
    let [bytes] = borrow_bytes(vm, [(call.arg(0), WHOLE)]);
    hasher.update(&bytes);
    Ok(hasher.finalize().into())
}
