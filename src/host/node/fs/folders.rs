//! The names of files, and what the system knows about them.

use std::fs::{self, DirBuilder, FileType, Metadata};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::Path;

use super::failure::failure;
use crate::builtins::date;
use crate::host::node::path_argument;
use crate::host::string;
use crate::host::web::encoding::is_set;
use crate::runtime::prelude::*;

/// Behind a `Stats` or a `Dirent`.
struct Entry(FileType);
trace_fields!(Entry {});
impl Payload for Entry {}

static ENTRY: Builtin = Builtin::object().with(&[
    Member::method("isFile", 0, |vm, call| has_type(vm, call, FileType::is_file)),
    Member::method("isDirectory", 0, |vm, call| has_type(vm, call, FileType::is_dir)),
    Member::method("isSymbolicLink", 0, |vm, call| has_type(vm, call, FileType::is_symlink)),
]);

fn has_type(vm: &Vm, call: Call, test: fn(&FileType) -> bool) -> JsResult<Value> {
    call.receiver::<Entry>(vm, "A test of a file's type").map(|(_, entry)| test(&entry.0).into())
}

fn entry(vm: &Vm, kind: FileType) -> Object {
    Object::with_payload(vm, Some(vm.intrinsic(&ENTRY)), Entry(kind))
}

/// Does something to the path that is the first argument.
fn attempt<T>(vm: &Vm, call: Call, operation: &str, work: impl FnOnce(&str) -> io::Result<T>) -> JsResult<T> {
    let path = path_argument(vm, call.arg(0))?;
    work(&path).map_err(|error| failure(vm, &error, operation, Some(&path)))
}

pub fn single(vm: &Vm, call: Call, operation: &str, work: impl FnOnce(&str) -> io::Result<()>) -> JsResult<Value> {
    attempt(vm, call, operation, work).map(|()| Value::UNDEFINED)
}

pub fn pair(vm: &Vm, call: Call, operation: &str, work: fn(&str, &str) -> io::Result<()>) -> JsResult<Value> {
    let destination = path_argument(vm, call.arg(1))?;
    single(vm, call, operation, |source| work(source, &destination))
}

pub fn access(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mode = call.arg(1).as_exact_int().unwrap_or(libc::F_OK);
    single(vm, call, "access", |path| {
        let path = std::ffi::CString::new(path)?;
        // SAFETY: the path ends with a zero, and outlives the call.
        if unsafe { libc::access(path.as_ptr(), mode) } == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    })
}

pub fn exists(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(vm.completion(path_argument(vm, call.arg(0)))?.is_ok_and(|path| Path::new(&path).exists()).into())
}

pub fn real_path(vm: &mut Vm, call: Call) -> JsResult<Value> {
    string(vm, &attempt(vm, call, "realpath", |path| fs::canonicalize(path))?.to_string_lossy())
}

pub fn make(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let is_recursive = is_set(vm, call.arg(1), "recursive")?;
    single(vm, call, "mkdir", |path| DirBuilder::new().recursive(is_recursive).create(path))
}

pub fn make_temporary(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let path = attempt(vm, call, "mkdtemp", |prefix| {
        loop {
            let path = format!("{prefix}{:06x}", RandomState::new().hash_one(0) >> 40);
            match DirBuilder::new().mode(0o700).create(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                made => return made.map(|()| path),
            }
        }
    })?;
    string(vm, &path)
}

pub fn remove(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (is_recursive, is_forced) = (is_set(vm, call.arg(1), "recursive")?, is_set(vm, call.arg(1), "force")?);
    single(vm, call, "rm", |path| match fs::symlink_metadata(path) {
        Ok(metadata) if metadata.is_dir() && is_recursive => fs::remove_dir_all(path),
        Err(error) if error.kind() == io::ErrorKind::NotFound && is_forced => Ok(()),
        _ => fs::remove_file(path),
    })
}

/// Each folder's entries are in order of name.
pub fn list(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (has_types, is_recursive) = (is_set(vm, call.arg(1), "withFileTypes")?, is_set(vm, call.arg(1), "recursive")?);
    let (root, listing) = (path_argument(vm, call.arg(0))?, vm.new_array(&[]));
    let mut pending = std::collections::VecDeque::from([String::new()]);
    while let Some(inner) = pending.pop_front() {
        let folder = if inner.is_empty() { root.clone() } else { format!("{root}/{}", inner.trim_end_matches('/')) };
        for (name, kind) in entries(&folder).map_err(|error| failure(vm, &error, "scandir", Some(&folder)))? {
            vm.poll()?;
            pending.extend((is_recursive && kind.is_dir()).then(|| format!("{inner}{name}/")));
            if has_types {
                let entry = entry(vm, kind);
                entry.put(vm, "name", vm.string(&name).into(), Attributes::ALL);
                entry.put(vm, "parentPath", vm.string(&folder).into(), Attributes::ALL);
                listing.push(vm, entry.into());
            } else {
                listing.push(vm, vm.string(&format!("{inner}{name}")).into());
            }
        }
    }
    Ok(listing.into())
}

fn entries(folder: &str) -> io::Result<Vec<(String, FileType)>> {
    let describe = |entry: fs::DirEntry| Ok((entry.file_name().to_string_lossy().into_owned(), entry.file_type()?));
    let mut entries = fs::read_dir(folder)?.map(|entry| describe(entry?)).collect::<io::Result<Vec<_>>>()?;
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(entries)
}

pub fn stat(vm: &mut Vm, call: Call, operation: &str, ask: fn(&str) -> io::Result<Metadata>) -> JsResult<Value> {
    let may_be_missing = call.arg(1).is_object() && call.arg(1).get(vm, "throwIfNoEntry")?.as_bool() == Some(false);
    let found = attempt(vm, call, operation, |path| match ask(path) {
        Err(error) if may_be_missing && error.kind() == io::ErrorKind::NotFound => Ok(None),
        found => found.map(Some),
    })?;
    let Some(file) = found else { return Ok(Value::UNDEFINED) };
    let (stats, date) = (entry(vm, file.file_type()), vm.intrinsic(&date::CONSTRUCTOR));
    let owner = [("mode", file.mode()), ("uid", file.uid()), ("gid", file.gid())].map(|(name, n)| (name, n.into()));
    for (name, number) in [("dev", file.dev()), ("ino", file.ino()), ("size", file.size())].into_iter().chain(owner) {
        stats.put(vm, name, Value::number(number as f64), Attributes::ALL);
    }
    for (name, precise_name, seconds, nanoseconds) in [
        ("atime", "atimeMs", file.atime(), file.atime_nsec()),
        ("mtime", "mtimeMs", file.mtime(), file.mtime_nsec()),
        ("ctime", "ctimeMs", file.ctime(), file.ctime_nsec()),
    ] {
        let time = Value::number(seconds as f64 * 1e3 + nanoseconds as f64 / 1e6);
        let date = date.construct(vm, &[time], date)?;
        stats.put(vm, precise_name, time, Attributes::ALL);
        stats.put(vm, name, date.into(), Attributes::ALL);
    }
    Ok(stats.into())
}
