//! The contents of files. A script can use the three standard descriptors, and those that it has opened itself.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Write};
use std::ops::Range;

use super::data::{copy_of, data_argument, data_result, view_argument};
use super::failure::failure;
use super::options::{FILE_MODE, READ, encoding_option, flags_argument, mode_argument, path_argument};
use crate::host::console::{self, Stream};
use crate::host::node::arguments::{
    MAX_SAFE_INTEGER, boolean_option, integer_argument, invalid_type, invalid_value, option,
};
use crate::host::node::encoding::Encoding;
use crate::platform::files::{self, errors};
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;

/// How much of a file is read between checks of the limits.
const CHUNK: u64 = 1 << 20;

/// The files that script has opened, by their descriptors.
#[derive(Default)]
struct Opened(RefCell<BTreeMap<i32, File>>);
trace_fields!(Opened {});

static OPENED: RealmLocal<Opened> = RealmLocal::new();

fn open_path(vm: &Vm, path: Value, flags: i32, mode: u32) -> JsResult<File> {
    let path = path_argument(vm, path)?;
    files::open(&path, flags, mode).map_err(|error| failure(vm, &error, "open", &[&path]))
}

fn descriptor_argument(vm: &Vm, value: Value) -> JsResult<i32> {
    Ok(integer_argument(vm, value, "fd", 0..=i32::MAX.into())? as i32)
}

/// A duplicate of a descriptor's file, which shares its position.
fn duplicate(vm: &Vm, descriptor: i32, operation: &str) -> JsResult<File> {
    let duplicate = if descriptor == 0 {
        // A prompt must be written out before the script waits for its answer.
        console::flush(vm)?;
        files::duplicate_standard_input()
    } else {
        OPENED.get(vm).0.borrow().get(&descriptor).ok_or_else(errors::bad_descriptor).and_then(File::try_clone)
    };
    duplicate.map_err(|error| failure(vm, &error, operation, &[]))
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
    let descriptor = files::descriptor(&file);
    OPENED.get(vm).0.borrow_mut().insert(descriptor, file);
    Ok(Value::int(descriptor))
}

pub fn close(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let descriptor = descriptor_argument(vm, call.arg(0))?;
    let closed = OPENED.get(vm).0.borrow_mut().remove(&descriptor);
    if closed.is_none() {
        return Err(failure(vm, &errors::bad_descriptor(), "close", &[]));
    }
    Ok(Value::UNDEFINED)
}

pub fn read_file(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let options = call.arg(1);
    let encoding = encoding_option(vm, options, None)?;
    if let Some(buffer) = option(vm, options, "buffer")?.defined() {
        return Err(invalid_value(vm, buffer, "options.buffer", "is not supported: use readSync"));
    }
    let flags = option(vm, options, "flag")?;
    let file = match call.arg(0).as_exact_int() {
        Some(descriptor) => duplicate(vm, descriptor, "fstat")?,
        None => open_path(vm, call.arg(0), flags_argument(vm, flags, READ)?, FILE_MODE)?,
    };
    let bytes = read_to_end(vm, &file)?;
    data_result(vm, &bytes, encoding)
}

/// Reads in chunks, so that a limit can stop the reading of a file that has no end.
fn read_to_end(vm: &mut Vm, file: &File) -> JsResult<Vec<u8>> {
    let mut bytes = Vec::new();
    loop {
        let count = file.take(CHUNK).read_to_end(&mut bytes).map_err(|error| failure(vm, &error, "read", &[]))?;
        if count < CHUNK as usize {
            return Ok(bytes);
        }
        vm.poll()?;
        vm.reserve_from_system(bytes.capacity())?;
        if bytes.len() > i32::MAX as usize || vm.memory_limit().is_some_and(|limit| bytes.len() > limit) {
            // If it is the memory limit that has been passed, this stops the script.
            vm.reserve(bytes.len())?;
            return Err(vm.range_error("The file is larger than 2 GiB"));
        }
    }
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
    let mut file = match call.arg(0).as_exact_int() {
        Some(descriptor) => duplicate(vm, descriptor, "write")?,
        None => open_path(vm, call.arg(0), flags, mode)?,
    };
    file.write_all(&bytes).map_err(|error| failure(vm, &error, "write", &[]))?;
    if must_flush {
        file.sync_all().map_err(|error| failure(vm, &error, "fsync", &[]))?;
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
    let mut file = duplicate(vm, descriptor, "read")?;
    let range = extent.range(vm, view_argument(vm, call.arg(1))?.len())?;
    let mut bytes = copy_of(vm, call.arg(1), range.clone())?;
    let count = match position {
        Some(position) => files::read_at(&file, &mut bytes, position),
        None => file.read(&mut bytes),
    };
    let count = count.map_err(|error| failure(vm, &error, "read", &[]))?;
    let places = &view_argument(vm, call.arg(1))?[range];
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

fn write_bytes(vm: &Vm, descriptor: i32, bytes: &[u8], position: Option<u64>) -> JsResult<Value> {
    let written = match (standard_stream(Value::int(descriptor)), position) {
        (Some(stream), None) => {
            console::write(vm, stream, bytes)?;
            Ok(())
        }
        (Some(_), Some(_)) => Err(errors::not_seekable()),
        (None, Some(position)) => files::write_all_at(&duplicate(vm, descriptor, "write")?, bytes, position),
        (None, None) => {
            // The file may be the standard output, opened by its path.
            console::flush(vm)?;
            duplicate(vm, descriptor, "write")?.write_all(bytes)
        }
    };
    written.map_err(|error| failure(vm, &error, "write", &[]))?;
    Ok(bytes.len().into())
}
