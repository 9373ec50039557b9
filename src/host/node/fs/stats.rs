//! What the system knows about a file: `Stats`, and the type in a `Dirent`.

use std::fs::{self, FileType, Metadata};
use std::io::ErrorKind;

use super::failure::failure;
use super::options::path_argument;
use crate::builtins::date;
use crate::host::node::arguments::option;
use crate::platform::files::status::{self, Status};
use crate::runtime::bigint::JsBigInt;
use crate::runtime::prelude::*;

const NANOSECONDS_PER_SECOND: i128 = 1_000_000_000;
const NANOSECONDS_PER_MILLISECOND: i128 = 1_000_000;

/// The payload of a `Stats` or a `Dirent`.
struct Entry(FileType);
trace_fields!(Entry {});
impl Payload for Entry {}

static ENTRY: Builtin = Builtin::object().with(&[
    Member::method("isFile", 0, |vm, call| has_type(vm, call, FileType::is_file)),
    Member::method("isDirectory", 0, |vm, call| has_type(vm, call, FileType::is_dir)),
    Member::method("isSymbolicLink", 0, |vm, call| has_type(vm, call, FileType::is_symlink)),
    Member::method("isBlockDevice", 0, |vm, call| has_type(vm, call, status::is_block_device)),
    Member::method("isCharacterDevice", 0, |vm, call| has_type(vm, call, status::is_character_device)),
    Member::method("isFIFO", 0, |vm, call| has_type(vm, call, status::is_fifo)),
    Member::method("isSocket", 0, |vm, call| has_type(vm, call, status::is_socket)),
]);

fn has_type(vm: &Vm, call: Call, test: fn(&FileType) -> bool) -> JsResult<Value> {
    call.receiver::<Entry>(vm, "A test of a file's type").map(|(_, entry)| test(&entry.0).into())
}

pub fn entry(vm: &Vm, kind: FileType) -> Object {
    Object::with_payload(vm, Some(vm.intrinsic(&ENTRY)), Entry(kind))
}

/// What is done with a path that names a symbolic link.
#[derive(Clone, Copy, PartialEq)]
pub enum Links {
    Follow,
    Describe,
}

#[derive(Clone, Copy, PartialEq)]
enum Numbers {
    Doubles,
    BigInts,
}

/// One of a file's times, with the names of its three forms.
struct Time {
    date: &'static str,
    in_milliseconds: &'static str,
    in_nanoseconds: &'static str,
    nanoseconds: i128,
}

pub fn stat(vm: &mut Vm, call: Call, links: Links) -> JsResult<Value> {
    let path = path_argument(vm, call.arg(0))?;
    let wants_bigints = option(vm, call.arg(1), "bigint")?.as_bool() == Some(true);
    let may_be_missing = option(vm, call.arg(1), "throwIfNoEntry")?.as_bool() == Some(false);
    let operation = if links == Links::Follow { "stat" } else { "lstat" };
    let found = if links == Links::Follow { fs::metadata(&path) } else { fs::symlink_metadata(&path) };
    let is_missing = |kind| kind == ErrorKind::NotFound || (kind == ErrorKind::NotADirectory && links == Links::Follow);
    match found {
        Ok(file) => describe(vm, &file, if wants_bigints { Numbers::BigInts } else { Numbers::Doubles }),
        Err(error) if may_be_missing && is_missing(error.kind()) => Ok(Value::UNDEFINED),
        Err(error) => Err(failure(vm, &error, operation, &[&path])),
    }
}

fn describe(vm: &mut Vm, file: &Metadata, numbers: Numbers) -> JsResult<Value> {
    let stats = entry(vm, file.file_type());
    let status = Status::of(file);
    let counts = [
        ("dev", status.device),
        ("mode", status.mode.into()),
        ("nlink", status.links),
        ("uid", status.user.into()),
        ("gid", status.group.into()),
        ("rdev", status.special_device),
        ("blksize", status.block_size),
        ("ino", status.inode),
        ("size", status.size),
        ("blocks", status.blocks),
    ];
    for (name, count) in counts {
        let value = match numbers {
            Numbers::Doubles => Value::number(count as f64),
            Numbers::BigInts => JsBigInt::new(vm, count)?.into(),
        };
        stats.put(vm, name, value, Attributes::ALL);
    }
    put_times(vm, stats, &times(&status), numbers)?;
    Ok(stats.into())
}

/// Adds each time in milliseconds, in nanoseconds if the numbers are BigInts, and as a date.
fn put_times(vm: &mut Vm, stats: Object, times: &[Time], numbers: Numbers) -> JsResult<()> {
    for time in times {
        let value = match numbers {
            Numbers::Doubles => Value::number(time.milliseconds(numbers)),
            Numbers::BigInts => JsBigInt::new(vm, time.nanoseconds / NANOSECONDS_PER_MILLISECOND)?.into(),
        };
        stats.put(vm, time.in_milliseconds, value, Attributes::ALL);
    }
    if numbers == Numbers::BigInts {
        for time in times {
            stats.put(vm, time.in_nanoseconds, JsBigInt::new(vm, time.nanoseconds)?.into(), Attributes::ALL);
        }
    }
    let constructor = vm.intrinsic(&date::CONSTRUCTOR);
    for time in times {
        let date = constructor.construct(vm, &[Value::number(time.milliseconds(numbers).round())], constructor)?;
        stats.put(vm, time.date, date.into(), Attributes::ALL);
    }
    Ok(())
}

impl Time {
    fn milliseconds(&self, numbers: Numbers) -> f64 {
        let seconds = self.nanoseconds.div_euclid(NANOSECONDS_PER_SECOND);
        let rest = self.nanoseconds.rem_euclid(NANOSECONDS_PER_SECOND);
        match numbers {
            Numbers::Doubles => seconds as f64 * 1e3 + rest as f64 / 1e6,
            Numbers::BigInts => (self.nanoseconds / NANOSECONDS_PER_MILLISECOND) as f64,
        }
    }
}

fn times(status: &Status) -> [Time; 4] {
    macro_rules! time {
        ($name:literal, $nanoseconds:expr) => {
            Time {
                date: $name,
                in_milliseconds: concat!($name, "Ms"),
                in_nanoseconds: concat!($name, "Ns"),
                nanoseconds: $nanoseconds,
            }
        };
    }
    [
        time!("atime", status.accessed),
        time!("mtime", status.modified),
        time!("ctime", status.changed),
        time!("birthtime", status.created),
    ]
}
