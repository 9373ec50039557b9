//! The names of files: finding, making, listing, changing and removing them.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::fs::{self, FileType};
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

use super::data::data_result;
use super::failure::failure;
use super::options::{FOLDER_MODE, encoding_option, mode_argument, path_argument, three_flags_argument};
use super::stats;
use crate::host::node::arguments::{boolean_option, invalid_value, option};
use crate::host::node::encoding::Encoding;
use crate::host::node::path::normalize;
use crate::platform::files;
use crate::runtime::prelude::*;

/// Runs `work` on the path that is the first argument. A failure is thrown as one of the system call `operation`.
pub fn with_path<T>(vm: &Vm, call: Call, operation: &str, work: impl FnOnce(&Path) -> io::Result<T>) -> JsResult<T> {
    let path = path_argument(vm, call.arg(0))?;
    work(&path).map_err(|error| failure(vm, &error, operation, &[&path]))
}

fn path_result(vm: &mut Vm, path: impl AsRef<Path>, encoding: Option<Encoding>) -> JsResult<Value> {
    data_result(vm, files::path_bytes(path.as_ref()), encoding)
}

pub fn access(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mode = three_flags_argument(vm, call.arg(1))? as i32;
    with_path(vm, call, "access", |path| files::check_access(path, mode))?;
    Ok(Value::UNDEFINED)
}

pub fn exists(vm: &mut Vm, call: Call) -> JsResult<Value> {
    // An argument that is not a path gives false, and does not throw.
    let path = vm.completion(path_argument(vm, call.arg(0)))?;
    Ok(path.is_ok_and(|path| path.exists()).into())
}

pub fn real_path(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let encoding = encoding_option(vm, call.arg(1), Some(Encoding::Utf8))?;
    let path = with_path(vm, call, "realpath", |path| fs::canonicalize(path))?;
    path_result(vm, path, encoding)
}

/// As [`with_path`], for the paths that are the first two arguments.
fn with_paths(vm: &Vm, call: Call, operation: &str, work: fn(&Path, &Path) -> io::Result<()>) -> JsResult<Value> {
    let first = path_argument(vm, call.arg(0))?;
    let second = path_argument(vm, call.arg(1))?;
    work(&first, &second).map_err(|error| failure(vm, &error, operation, &[&first, &second]))?;
    Ok(Value::UNDEFINED)
}

pub fn rename(vm: &mut Vm, call: Call) -> JsResult<Value> {
    with_paths(vm, call, "rename", |old, new| fs::rename(old, new))
}

pub fn link(vm: &mut Vm, call: Call) -> JsResult<Value> {
    with_paths(vm, call, "link", |existing, new| fs::hard_link(existing, new))
}

/// `symlinkSync(target, path, type)`. The type matters only on Windows.
pub fn symbolic_link(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let kind = call.arg(2);
    let is_known = |name: JsStr| matches!(name.to_rust(vm).as_str(), "dir" | "file" | "junction");
    if !kind.is_nullish() && !kind.as_string().is_some_and(is_known) {
        return Err(invalid_value(vm, kind, "type", "must be one of: 'dir', 'file', 'junction', null, undefined"));
    }
    with_paths(vm, call, "symlink", files::create_symbolic_link)
}

pub fn read_link(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let encoding = encoding_option(vm, call.arg(1), Some(Encoding::Utf8))?;
    let target = with_path(vm, call, "readlink", |path| fs::read_link(path))?;
    path_result(vm, target, encoding)
}

/// `mkdirSync`. With `recursive`, the result is the first folder that had to be made.
pub fn make(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let options = call.arg(1);
    let is_recursive = boolean_option(vm, options, "recursive")?;
    let mode = if options.is_object() { option(vm, options, "mode")? } else { options };
    let mode = mode_argument(vm, mode, FOLDER_MODE)?;
    if !is_recursive {
        with_path(vm, call, "mkdir", |path| files::create_folder(path, mode))?;
        return Ok(Value::UNDEFINED);
    }
    let first = with_path(vm, call, "mkdir", |path| make_all(path, mode))?;
    match first {
        Some(first) => path_result(vm, first, Some(Encoding::Utf8)),
        None => Ok(Value::UNDEFINED),
    }
}

/// Makes a folder and its missing parents, and gives the first that it made.
fn make_all(path: &Path, mode: u32) -> io::Result<Option<PathBuf>> {
    let is_missing = |folder: &&Path| fs::metadata(folder).is_err_and(|error| error.kind() == io::ErrorKind::NotFound);
    let parents = path.ancestors().skip(1).filter(|parent| !parent.as_os_str().is_empty());
    let missing: Vec<_> = parents.take_while(is_missing).collect();
    let mut first = None;
    for folder in missing.into_iter().rev().chain([path]) {
        match files::create_folder(folder, mode) {
            Ok(()) => _ = first.get_or_insert(folder),
            Err(_) if folder.is_dir() => {}
            Err(error) => return Err(error),
        }
    }
    Ok(first.map(Path::to_owned))
}

pub fn make_temporary(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let encoding = encoding_option(vm, call.arg(1), Some(Encoding::Utf8))?;
    let path = with_path(vm, call, "mkdtemp", make_unique)?;
    path_result(vm, path, encoding)
}

/// Makes a private folder whose name is `prefix` and six random hexadecimal digits.
fn make_unique(prefix: &Path) -> io::Result<OsString> {
    loop {
        let random = RandomState::new().hash_one(0) >> 40;
        let mut path = prefix.as_os_str().to_owned();
        path.push(format!("{random:06x}"));
        match files::create_folder(Path::new(&path), 0o700) {
            Ok(()) => return Ok(path),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            Err(error) => return Err(error),
        }
    }
}

pub fn unlink(vm: &mut Vm, call: Call) -> JsResult<Value> {
    with_path(vm, call, "unlink", |path| fs::remove_file(path))?;
    Ok(Value::UNDEFINED)
}

pub fn remove_empty(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if let Some(recursive) = option(vm, call.arg(1), "recursive")?.defined() {
        return Err(invalid_value(vm, recursive, "options.recursive", "is not supported: use rmSync"));
    }
    with_path(vm, call, "rmdir", |path| fs::remove_dir(path))?;
    Ok(Value::UNDEFINED)
}

/// `readdirSync`. Each folder's entries are in order of name. With `recursive`, links to folders are followed.
pub fn list(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let options = call.arg(1);
    let encoding = encoding_option(vm, options, Some(Encoding::Utf8))?;
    let has_types = option(vm, options, "withFileTypes")?.to_boolean();
    let is_recursive = boolean_option(vm, options, "recursive")?;
    let root = path_argument(vm, call.arg(0))?;
    let listing = vm.new_array(&[]);
    // The folders that have yet to be listed, by their paths from the root.
    let mut pending = VecDeque::from([PathBuf::new()]);
    while let Some(inner) = pending.pop_front() {
        let is_root = inner.as_os_str().is_empty();
        let folder = if is_root { root.clone() } else { root.join(&inner) };
        let parent = folder.to_string_lossy();
        let parent = if is_root { vm.string(&parent) } else { vm.string(&normalize(&parent)) };
        let entries = sorted_entries(&folder).map_err(|error| failure(vm, &error, "scandir", &[&folder]))?;
        for Entry { name, kind } in entries {
            vm.poll()?;
            if is_recursive && (kind.is_dir() || (kind.is_symlink() && folder.join(&name).is_dir())) {
                pending.push_back(inner.join(&name));
            }
            let item = if has_types {
                let name = path_result(vm, name, encoding)?;
                stats::new_dirent(vm, name, parent.into(), kind).into()
            } else {
                path_result(vm, inner.join(name), encoding)?
            };
            listing.push(vm, item);
        }
    }
    Ok(listing.into())
}

struct Entry {
    name: OsString,
    kind: FileType,
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        entries.push(Entry { name: entry.file_name(), kind: entry.file_type()? });
    }
    entries.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(entries)
}
