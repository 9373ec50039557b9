//! The contents of files.

use std::io::Read;
use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use super::data::{copy_of, data_argument, data_result, view_argument};
use super::descriptors::{self, CHUNK, Descriptor, descriptor_argument};
use super::failure::failure;
use super::options::{FILE_MODE, READ, encoding_option, flags_argument, mode_argument, path_argument};
use crate::host::console::{self, Stream};
use crate::host::node::arguments::{
    MAX_SAFE_INTEGER, boolean_option, integer_argument, invalid_type, invalid_value, option,
};
use crate::host::node::encoding::Encoding;
use crate::host::web::encoding::require_mutable;
use crate::platform::files::flags::O_NONBLOCK;
use crate::platform::files::{self, Blocking, errors, status};
use crate::runtime::prelude::*;

/// How much of a regular file is read between checks of the limits.
const LARGE_CHUNK: u64 = 1 << 20;

/// The system is never let wait, since no limit could stop it. What waiting the script wants is done here.
fn open_path(vm: &mut Vm, path: Value, flags: i32, mode: u32) -> JsResult<Descriptor> {
    let path = path_argument(vm, path)?;
    let blocking = if flags & O_NONBLOCK == 0 { Blocking::Waits } else { Blocking::Fails };
    loop {
        match files::open(&path, flags | O_NONBLOCK, mode) {
            Ok(file) => return Ok(Descriptor::new(file, blocking)),
            Err(error) if blocking == Blocking::Waits && errors::has_no_reader(&error) && is_named_pipe(&path) => {
                descriptors::wait_for_any(vm, &[], Some(Duration::from_millis(5)))?;
            }
            Err(error) => return Err(failure(vm, &error, "open", &[&path])),
        }
    }
}

fn is_named_pipe(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| status::is_fifo(file.file_type()))
}

fn standard_stream(descriptor: Value) -> Option<Stream> {
    match descriptor.as_exact_int()? {
        1 => Some(Stream::Output),
        2 => Some(Stream::Errors),
        _ => None,
    }
}

pub fn open(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let flags = flags_argument(vm, call.arg(1), READ)?;
    let mode = mode_argument(vm, call.arg(2), FILE_MODE)?;
    let file = open_path(vm, call.arg(0), flags, mode)?;
    Ok(descriptors::add(vm, file))
}

pub fn read_file(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let options = call.arg(1);
    let encoding = encoding_option(vm, options, None)?;
    if let Some(buffer) = option(vm, options, "buffer")?.defined() {
        return Err(invalid_value(vm, buffer, "options.buffer", "is not supported: use readSync"));
    }
    let flags = option(vm, options, "flag")?;
    let file = match call.arg(0).as_exact_int() {
        Some(descriptor) => descriptors::find(vm, descriptor, "fstat")?,
        None => {
            let flags = flags_argument(vm, flags, READ)?;
            open_path(vm, call.arg(0), flags, FILE_MODE)?.into()
        }
    };
    let bytes = read_to_end(vm, &file)?;
    data_result(vm, &bytes, encoding)
}

/// Reads in chunks, so that a limit can stop the reading of a file that has no end.
fn read_to_end(vm: &mut Vm, source: &Descriptor) -> JsResult<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut checked_length = 0;
    while append_chunk(vm, source, &mut bytes)? {
        if bytes.len() - checked_length < LARGE_CHUNK as usize {
            continue;
        }
        checked_length = bytes.len();
        vm.poll()?;
        vm.reserve_from_system(bytes.capacity())?;
        if bytes.len() > i32::MAX as usize || vm.memory_limit().is_some_and(|limit| bytes.len() > limit) {
            // If it is the memory limit that has been passed, this stops the script.
            vm.reserve(bytes.len())?;
            return Err(vm.range_error("The file is larger than 2 GiB"));
        }
    }
    Ok(bytes)
}

/// Reads some more, and says whether there may be more still.
fn append_chunk(vm: &mut Vm, source: &Descriptor, bytes: &mut Vec<u8>) -> JsResult<bool> {
    if source.is_regular() {
        let count = (&source.file).take(LARGE_CHUNK).read_to_end(bytes);
        return Ok(count.map_err(|error| failure(vm, &error, "read", &[]))? == LARGE_CHUNK as usize);
    }
    let start = bytes.len();
    bytes.resize(start + CHUNK, 0);
    let count = source.read(vm, &mut bytes[start..])?;
    bytes.truncate(start + count);
    Ok(count > 0)
}

pub fn write_file(vm: &mut Vm, call: Call, default_flags: i32) -> JsResult<Value> {
    let options = call.arg(2);
    let encoding = encoding_option(vm, options, None)?.unwrap_or(Encoding::Utf8);
    let must_flush = boolean_option(vm, options, "flush")?;
    let mode = option(vm, options, "mode")?;
    let mode = mode_argument(vm, mode, FILE_MODE)?;
    let flags = option(vm, options, "flag")?;
    let flags = if flags.to_boolean() { flags_argument(vm, flags, default_flags)? } else { default_flags };
    let bytes = data_argument(vm, call.arg(1), encoding)?;
    if let Some(stream) = standard_stream(call.arg(0)) {
        console::write(vm, stream, &bytes)?;
        return Ok(Value::UNDEFINED);
    }
    // The path may be that of the standard output, where earlier text must come first.
    console::flush(vm)?;
    let target = match call.arg(0).as_exact_int() {
        Some(descriptor) => descriptors::find(vm, descriptor, "write")?,
        None => open_path(vm, call.arg(0), flags, mode)?.into(),
    };
    target.write_all(vm, &bytes)?;
    if must_flush {
        target.file.sync_all().map_err(|error| failure(vm, &error, "fsync", &[]))?;
    }
    Ok(Value::UNDEFINED)
}

/// The arguments after a buffer, which come one by one or in an object.
struct Extent {
    offset: Value,
    length: Value,
    position: Value,
}

impl Extent {
    fn of_options(vm: &mut Vm, options: Value) -> JsResult<Extent> {
        Ok(Extent {
            offset: option(vm, options, "offset")?,
            length: option(vm, options, "length")?,
            position: option(vm, options, "position")?,
        })
    }

    fn of_arguments(call: Call) -> Extent {
        Extent { offset: call.arg(2), length: call.arg(3), position: call.arg(4) }
    }

    /// The part of a buffer of `size` bytes. Without a number for its length, it reaches to the end.
    fn range(&self, vm: &Vm, size: usize) -> JsResult<Range<usize>> {
        let size = size as i64;
        let start = if self.offset.is_nullish() { 0 } else { integer_argument(vm, self.offset, "offset", 0..=size)? };
        let length = match self.length.as_number() {
            Some(length) => integer_argument(vm, Value::number(length.trunc()), "length", 0..=size - start)?,
            None => size - start,
        };
        Ok(start as usize..(start + length) as usize)
    }
}

/// The position of a read, or `None` for the file's current position.
fn read_position(vm: &Vm, position: Value) -> JsResult<Option<u64>> {
    if position.is_nullish() {
        return Ok(None);
    }
    let number = match position.as_bigint().and_then(|big| big.as_word()) {
        Some(word) => Value::number(word as f64),
        None => position,
    };
    // The one negative position that is allowed, -1, also means the current one.
    let position = integer_argument(vm, number, "position", -1..=MAX_SAFE_INTEGER)?;
    Ok(u64::try_from(position).ok())
}

/// The position of a write. As in node, anything but a whole number from zero up means the current position.
fn write_position(position: Value) -> Option<u64> {
    let is_position = |number: &f64| number.fract() == 0.0 && (0.0..=MAX_SAFE_INTEGER as f64).contains(number);
    position.as_number().filter(is_position).map(|number| number as u64)
}

pub fn read(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let descriptor = descriptor_argument(vm, call.arg(0))?;
    let options = call.arg(2);
    let has_options = options.is_object() || options.is_null();
    let mut extent = if has_options { Extent::of_options(vm, options)? } else { Extent::of_arguments(call) };
    if call.args().len() == 3 && !has_options && !options.is_undefined() {
        return Err(invalid_type(vm, options, "options", "of type object"));
    }
    // Among separate arguments, a length that is left out is zero.
    if !extent.length.is_undefined() || (!has_options && call.args().len() > 3) {
        extent.length = Value::int(extent.length.to_int32(vm)?);
    }
    let position = read_position(vm, extent.position)?;
    let source = descriptors::find(vm, descriptor, "read")?;
    let range = extent.range(vm, view_argument(vm, call.arg(1))?.len())?;
    require_mutable(vm, call.arg(1))?;
    let mut bytes = copy_of(vm, call.arg(1), range.clone())?;
    let count = match position {
        Some(position) => {
            files::read_at(&source.file, &mut bytes, position).map_err(|error| failure(vm, &error, "read", &[]))?
        }
        None => source.read(vm, &mut bytes)?,
    };
    let places = view_argument(vm, call.arg(1))?.get(range).unwrap_or_default();
    for (place, &byte) in places.iter().zip(&bytes[..count]) {
        place.set(byte);
    }
    Ok(count.into())
}

pub fn write(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let descriptor = descriptor_argument(vm, call.arg(0))?;
    if call.arg(1).is_string() {
        let encoding = Encoding::argument(vm, call.arg(3))?;
        let bytes = data_argument(vm, call.arg(1), encoding)?;
        return write_bytes(vm, descriptor, &bytes, write_position(call.arg(2)));
    }
    let has_options = call.arg(2).is_object() || call.arg(2).is_null();
    let extent = if has_options { Extent::of_options(vm, call.arg(2))? } else { Extent::of_arguments(call) };
    let range = extent.range(vm, view_argument(vm, call.arg(1))?.len())?;
    let bytes = copy_of(vm, call.arg(1), range)?;
    write_bytes(vm, descriptor, &bytes, write_position(extent.position))
}

fn write_bytes(vm: &mut Vm, descriptor: i32, bytes: &[u8], position: Option<u64>) -> JsResult<Value> {
    match (standard_stream(Value::int(descriptor)), position) {
        (Some(stream), None) => console::write(vm, stream, bytes)?,
        (Some(_), Some(_)) => return Err(failure(vm, &errors::not_seekable(), "write", &[])),
        (None, Some(position)) => {
            let target = descriptors::find(vm, descriptor, "write")?;
            files::write_all_at(&target.file, bytes, position).map_err(|error| failure(vm, &error, "write", &[]))?;
        }
        (None, None) => {
            // The file may be the standard output, opened by its path.
            console::flush(vm)?;
            descriptors::find(vm, descriptor, "write")?.write_all(vm, bytes)?;
        }
    }
    Ok(bytes.len().into())
}
