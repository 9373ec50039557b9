//! What the system knows about a file: `Stats`, and the type in a `Dirent`.

use std::fs::{self, FileType, Metadata};
use std::io::ErrorKind;

use super::constants::{
    UV_DIRENT_BLOCK, UV_DIRENT_CHAR, UV_DIRENT_DIR, UV_DIRENT_FIFO, UV_DIRENT_FILE, UV_DIRENT_LINK, UV_DIRENT_SOCKET,
};
use super::descriptors;
use super::failure::failure;
use super::folders::with_path;
use super::options::path_argument;
use crate::builtins::date;
use crate::host::node::arguments::option;
use crate::host::node::process::replace;
use crate::platform::files::attributes::Links;
use crate::platform::files::flags::{S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO, S_IFLNK, S_IFMT, S_IFREG, S_IFSOCK};
use crate::platform::files::status::{self, Status};
use crate::runtime::bigint::JsBigInt;
use crate::runtime::prelude::*;

const NANOSECONDS_PER_SECOND: i128 = 1_000_000_000;
const NANOSECONDS_PER_MILLISECOND: i128 = 1_000_000;

const COUNTS: [&str; 10] = ["dev", "mode", "nlink", "uid", "gid", "rdev", "blksize", "ino", "size", "blocks"];
const TIMES_IN_MILLISECONDS: [&str; 4] = ["atimeMs", "mtimeMs", "ctimeMs", "birthtimeMs"];
const TIMES_IN_NANOSECONDS: [&str; 4] = ["atimeNs", "mtimeNs", "ctimeNs", "birthtimeNs"];

/// The members of a prototype: the tests of a file's type, which `$bits` finds from the receiver, and then the rest.
macro_rules! with_type_tests {
    ($bits:ident, $($member:expr),* $(,)?) => {
        &[
            Member::method("isFile", 0, |vm, call| Ok(($bits(vm, call)? == u64::from(S_IFREG)).into())),
            Member::method("isDirectory", 0, |vm, call| Ok(($bits(vm, call)? == u64::from(S_IFDIR)).into())),
            Member::method("isSymbolicLink", 0, |vm, call| Ok(($bits(vm, call)? == u64::from(S_IFLNK)).into())),
            Member::method("isBlockDevice", 0, |vm, call| Ok(($bits(vm, call)? == u64::from(S_IFBLK)).into())),
            Member::method("isCharacterDevice", 0, |vm, call| Ok(($bits(vm, call)? == u64::from(S_IFCHR)).into())),
            Member::method("isFIFO", 0, |vm, call| Ok(($bits(vm, call)? == u64::from(S_IFIFO)).into())),
            Member::method("isSocket", 0, |vm, call| Ok(($bits(vm, call)? == u64::from(S_IFSOCK)).into())),
            $($member),*
        ]
    };
}

/// A time as a `Date`, which is made when it is first read.
macro_rules! date {
    ($name:literal) => {
        Member::accessor(
            $name,
            |vm, call| date(vm, call, $name, concat!($name, "Ms")),
            |vm, call| replace(vm, call, $name),
        )
        .attributes(Attributes::CONFIGURABLE.union(Attributes::ENUMERABLE))
    };
}

pub static STATS: Builtin = Builtin::constructor("Stats", 14, construct_stats, &STATS_PROTOTYPE);

static STATS_PROTOTYPE: Builtin = Builtin::object().with(with_type_tests!(
    type_of_stats,
    date!("atime"),
    date!("mtime"),
    date!("ctime"),
    date!("birthtime"),
    Member::link("constructor", &STATS),
));

pub static DIRENT: Builtin = Builtin::constructor("Dirent", 3, construct_dirent, &DIRENT_PROTOTYPE);

static DIRENT_PROTOTYPE: Builtin =
    Builtin::object().with(with_type_tests!(type_of_dirent, Member::link("constructor", &DIRENT)));

/// The payload of a `Dirent`: the bits of a mode that give the type.
struct Entry(u64);
trace_fields!(Entry {});
impl Payload for Entry {}

fn type_of_dirent(vm: &mut Vm, call: Call) -> JsResult<u64> {
    call.receiver::<Entry>(vm, "A test of a file's type").map(|(_, entry)| entry.0)
}

fn type_of_stats(vm: &mut Vm, call: Call) -> JsResult<u64> {
    Ok(number_property(vm, call.this(), "mode")? as u64 & u64::from(S_IFMT))
}

/// A property that is a number or a BigInt.
fn number_property(vm: &mut Vm, stats: Value, name: &'static str) -> JsResult<f64> {
    let value = stats.get(vm, name)?;
    value.as_bigint().and_then(|big| big.as_word()).map_or_else(|| value.to_number(vm), |word| Ok(word as f64))
}

fn date(vm: &mut Vm, call: Call, name: &'static str, in_milliseconds: &'static str) -> JsResult<Value> {
    let milliseconds = number_property(vm, call.this(), in_milliseconds)?;
    let constructor = vm.intrinsic(&date::CONSTRUCTOR);
    let date = constructor.construct(vm, &[Value::number(milliseconds.round())], constructor)?.into();
    // Reading the property from the prototype itself must not replace the accessor.
    if !milliseconds.is_nan() {
        call.this().require_object(vm, name)?.create_data_property(vm, name, date)?;
    }
    Ok(date)
}

/// `new Stats(dev, mode, …)`
fn construct_stats(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let stats = match call.new_target() {
        Some(target) => {
            let prototype = target.prototype_for_instance(vm, &STATS_PROTOTYPE)?;
            vm.new_object_with_prototype(Some(prototype))
        }
        None => call.this().require_object(vm, "Stats")?,
    };
    for (index, name) in COUNTS.into_iter().chain(TIMES_IN_MILLISECONDS).enumerate() {
        stats.set(vm, name, call.arg(index))?;
    }
    Ok(stats.into())
}

/// `new Dirent(name, type, parentPath)`
fn construct_dirent(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "Dirent")?.prototype_for_instance(vm, &DIRENT_PROTOTYPE)?;
    let bits = match call.arg(1).as_exact_int() {
        Some(UV_DIRENT_FILE) => S_IFREG,
        Some(UV_DIRENT_DIR) => S_IFDIR,
        Some(UV_DIRENT_LINK) => S_IFLNK,
        Some(UV_DIRENT_FIFO) => S_IFIFO,
        Some(UV_DIRENT_SOCKET) => S_IFSOCK,
        Some(UV_DIRENT_CHAR) => S_IFCHR,
        Some(UV_DIRENT_BLOCK) => S_IFBLK,
        _ => 0,
    };
    Ok(dirent(vm, prototype, call.arg(0), call.arg(2), Entry(bits.into())).into())
}

pub fn new_dirent(vm: &Vm, name: Value, parent: Value, kind: FileType) -> Object {
    dirent(vm, vm.intrinsic(&DIRENT_PROTOTYPE), name, parent, Entry(status::type_bits(kind).into()))
}

fn dirent(vm: &Vm, prototype: Object, name: Value, parent: Value, entry: Entry) -> Object {
    let dirent = Object::with_payload(vm, Some(prototype), entry);
    dirent.put(vm, "name", name, Attributes::ALL);
    dirent.put(vm, "parentPath", parent, Attributes::ALL);
    dirent
}

#[derive(Clone, Copy, PartialEq)]
enum Numbers {
    Doubles,
    BigInts,
}

impl Numbers {
    fn chosen_by(vm: &mut Vm, options: Value) -> JsResult<Numbers> {
        Ok(if option(vm, options, "bigint")?.as_bool() == Some(true) { Numbers::BigInts } else { Numbers::Doubles })
    }

    fn count(self, vm: &Vm, count: u64) -> JsResult<Value> {
        match self {
            Numbers::Doubles => Ok(Value::number(count as f64)),
            Numbers::BigInts => Ok(JsBigInt::new(vm, count)?.into()),
        }
    }

    fn milliseconds(self, vm: &Vm, nanoseconds: i128) -> JsResult<Value> {
        let seconds = nanoseconds.div_euclid(NANOSECONDS_PER_SECOND);
        let rest = nanoseconds.rem_euclid(NANOSECONDS_PER_SECOND);
        match self {
            Numbers::Doubles => Ok(Value::number(seconds as f64 * 1e3 + rest as f64 / 1e6)),
            Numbers::BigInts => Ok(JsBigInt::new(vm, nanoseconds / NANOSECONDS_PER_MILLISECOND)?.into()),
        }
    }
}

pub fn stat(vm: &mut Vm, call: Call, links: Links) -> JsResult<Value> {
    let path = path_argument(vm, call.arg(0))?;
    let numbers = Numbers::chosen_by(vm, call.arg(1))?;
    let may_be_missing = option(vm, call.arg(1), "throwIfNoEntry")?.as_bool() == Some(false);
    let operation = if links == Links::Follow { "stat" } else { "lstat" };
    let found = if links == Links::Follow { fs::metadata(&path) } else { fs::symlink_metadata(&path) };
    let is_missing = |kind| kind == ErrorKind::NotFound || (kind == ErrorKind::NotADirectory && links == Links::Follow);
    match found {
        Ok(file) => describe(vm, &file, numbers),
        Err(error) if may_be_missing && is_missing(error.kind()) => Ok(Value::UNDEFINED),
        Err(error) => Err(failure(vm, &error, operation, &[&path])),
    }
}

pub fn stat_open(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let numbers = Numbers::chosen_by(vm, call.arg(1))?;
    let found = descriptors::first_argument(vm, call, "fstat")?.file.metadata();
    describe(vm, &found.map_err(|error| failure(vm, &error, "fstat", &[]))?, numbers)
}

pub fn stat_file_system(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let numbers = Numbers::chosen_by(vm, call.arg(1))?;
    let figures = vm.new_object();
    for (name, count) in with_path(vm, call, "statfs", status::of_file_system)? {
        figures.put(vm, name, numbers.count(vm, count)?, Attributes::ALL);
    }
    Ok(figures.into())
}

fn describe(vm: &Vm, file: &Metadata, numbers: Numbers) -> JsResult<Value> {
    let stats = vm.new_object_with_prototype(Some(vm.intrinsic(&STATS_PROTOTYPE)));
    let status = Status::of(file);
    let counts = [
        status.device,
        status.mode.into(),
        status.links,
        status.user.into(),
        status.group.into(),
        status.special_device,
        status.block_size,
        status.inode,
        status.size,
        status.blocks,
    ];
    for (name, count) in COUNTS.into_iter().zip(counts) {
        stats.put(vm, name, numbers.count(vm, count)?, Attributes::ALL);
    }
    let times = [status.accessed, status.modified, status.changed, status.created];
    for (name, time) in TIMES_IN_MILLISECONDS.into_iter().zip(times) {
        stats.put(vm, name, numbers.milliseconds(vm, time)?, Attributes::ALL);
    }
    if numbers == Numbers::BigInts {
        for (name, time) in TIMES_IN_NANOSECONDS.into_iter().zip(times) {
            stats.put(vm, name, JsBigInt::new(vm, time)?.into(), Attributes::ALL);
        }
    }
    Ok(stats.into())
}
