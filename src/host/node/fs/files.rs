//! The contents of files. A script can use the three standard descriptors, and those that it has opened itself.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::fs::FileExt;

use super::data::{Encoding, data_argument, data_result};
use super::failure::failure;
use crate::builtins::typed_array::TypedArray;
use crate::host::console::{self, Stream};
use crate::host::node::path_argument;
use crate::host::text;
use crate::runtime::prelude::*;
use crate::runtime::realm::RealmLocal;

/// How much of a file is read between checks of the limits.
const CHUNK: u64 = 1 << 20;

#[derive(Default)]
struct Opened(RefCell<BTreeMap<i32, File>>);
trace_fields!(Opened {});

static OPENED: RealmLocal<Opened> = RealmLocal::new();

fn bad_descriptor() -> io::Error {
    io::Error::from_raw_os_error(libc::EBADF)
}

fn open_path(vm: &Vm, path: Value, flags: &str) -> JsResult<File> {
    let (path, mut options) = (path_argument(vm, path)?, OpenOptions::new());
    match flags.trim_end_matches(['+', 'x', 's']) {
        "r" => options.read(true).write(flags.contains('+')),
        "w" => options.write(true).read(flags.contains('+')).create(true).truncate(true),
        "a" => options.append(true).read(flags.contains('+')).create(true),
        _ => return Err(vm.type_error(format!("The flags '{flags}' are not known"))),
    };
    options.create_new(flags.contains('x')).open(&path).map_err(|error| failure(vm, &error, "open", Some(&path)))
}

/// The file that a descriptor or a path means. A descriptor's is a duplicate, which shares its position.
fn file_argument(vm: &Vm, file: Value, flags: &str) -> JsResult<File> {
    let duplicate = match file.as_exact_int() {
        None => return open_path(vm, file, flags),
        // What has been asked of the user must be out before the wait for an answer.
        Some(0) => console::flush(vm).map(|()| io::stdin().as_fd().try_clone_to_owned().map(File::from))?,
        Some(number) => OPENED.get(vm).0.borrow().get(&number).ok_or_else(bad_descriptor).and_then(File::try_clone),
    };
    duplicate.map_err(|error| failure(vm, &error, "fstat", None))
}

fn flags_argument(vm: &mut Vm, flags: Value, default: &str) -> JsResult<String> {
    if flags.is_nullish() { Ok(default.to_owned()) } else { text(vm, flags) }
}

pub fn open(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let file = flags_argument(vm, call.arg(1), "r").and_then(|flags| open_path(vm, call.arg(0), &flags))?;
    let number = file.as_raw_fd();
    OPENED.get(vm).0.borrow_mut().insert(number, file);
    Ok(Value::int(number))
}

pub fn close(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let closed = call.arg(0).as_exact_int().and_then(|number| OPENED.get(vm).0.borrow_mut().remove(&number));
    closed.map(|_| Value::UNDEFINED).ok_or_else(|| failure(vm, &bad_descriptor(), "close", None))
}

pub fn read_file(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (encoding, mut bytes) = (Encoding::of(vm, call.arg(1))?, Vec::new());
    let file = file_argument(vm, call.arg(0), "r")?;
    while (&file).take(CHUNK).read_to_end(&mut bytes).map_err(|error| failure(vm, &error, "read", None))?
        == CHUNK as usize
    {
        vm.poll()?;
        if bytes.len() > i32::MAX as usize || vm.memory_limit().is_some_and(|limit| bytes.len() > limit) {
            vm.reserve(bytes.len())?;
            return Err(vm.range_error("The file is larger than 2 GiB"));
        }
    }
    data_result(vm, &bytes, encoding)
}

/// Writes to a file from `position` on, or from where it stands.
fn write_bytes(vm: &Vm, file: Value, flags: &str, bytes: &[u8], position: Option<u64>) -> JsResult<()> {
    let written = match (file.as_exact_int(), position) {
        (Some(1), _) => return console::write(vm, Stream::Output, bytes),
        (Some(2), _) => return console::write(vm, Stream::Errors, bytes),
        (_, Some(position)) => file_argument(vm, file, flags)?.write_all_at(bytes, position),
        // The path may be that of the standard output.
        (_, None) => console::flush(vm).and_then(|()| file_argument(vm, file, flags))?.write_all(bytes),
    };
    written.map_err(|error| failure(vm, &error, "write", None))
}

pub fn write_file(vm: &mut Vm, call: Call, default_flags: &str) -> JsResult<Value> {
    let flags = if call.arg(2).is_object() { call.arg(2).get(vm, "flag")? } else { Value::UNDEFINED };
    let (flags, bytes) = (flags_argument(vm, flags, default_flags)?, data_argument(vm, call.arg(1), call.arg(2))?);
    write_bytes(vm, call.arg(0), &flags, &bytes, None).map(|()| Value::UNDEFINED)
}

fn count(value: Value) -> Option<u64> {
    value.as_number().filter(|&number| number >= 0.0).map(|number| number as u64)
}

/// The part of `bytes` and the position in the file that the arguments after a buffer give: `offset`, `length` and
/// `position`, one by one or in an object.
fn extent(vm: &mut Vm, call: Call) -> JsResult<(usize, Option<usize>, Option<u64>)> {
    let [offset, length, position] = match call.arg(2).as_object() {
        Some(options) => [options.get(vm, "offset")?, options.get(vm, "length")?, options.get(vm, "position")?],
        None => [call.arg(2), call.arg(3), call.arg(4)],
    };
    Ok((count(offset).unwrap_or(0) as usize, count(length).map(|length| length as usize), count(position)))
}

fn part<'a, T>(vm: &Vm, bytes: &'a [T], offset: usize, length: Option<usize>) -> JsResult<&'a [T]> {
    let part = bytes.get(offset..).and_then(|rest| rest.get(..length.unwrap_or(rest.len())));
    part.ok_or_else(|| vm.range_error("The offset and the length reach outside the buffer"))
}

fn require_descriptor(vm: &Vm, file: Value) -> JsResult<Value> {
    file.as_exact_int().map(|_| file).ok_or_else(|| vm.type_error(format!("{} is not a descriptor", file.describe(vm))))
}

pub fn read(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (offset, length, position) = extent(vm, call)?;
    let places = part(vm, TypedArray::require(vm, call.arg(1))?.bytes(), offset, length)?;
    let (mut file, mut bytes) = (file_argument(vm, require_descriptor(vm, call.arg(0))?, "r")?, vec![0; places.len()]);
    let read = match position {
        Some(position) => file.read_at(&mut bytes, position),
        None => file.read(&mut bytes),
    };
    let read = read.map_err(|error| failure(vm, &error, "read", None))?;
    places.iter().zip(bytes).take(read).for_each(|(place, byte)| place.set(byte));
    Ok(read.into())
}

pub fn write(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (offset, length, position) =
        if call.arg(1).is_string() { (0, None, count(call.arg(2))) } else { extent(vm, call)? };
    let bytes = data_argument(vm, call.arg(1), call.arg(3))?;
    let bytes = part(vm, &bytes, offset, length)?;
    write_bytes(vm, require_descriptor(vm, call.arg(0))?, "w", bytes, position).map(|()| bytes.len().into())
}
