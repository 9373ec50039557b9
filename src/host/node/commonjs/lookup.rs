//! Finding the file that a `require` means.

use std::io;
use std::path::{self, Component, Path, PathBuf};

use super::{class, folder_of};
use crate::bytecode::ErrorKind;
use crate::host::node::arguments::{invalid_value, option, string_argument};
use crate::host::node::resolve::Rules;
use crate::host::node::{Node, builtin_name};
use crate::host::{enumerable_names, string, strings};
use crate::runtime::prelude::*;
use crate::vm::modules::LoadFailure;

fn is_path(request: &str) -> bool {
    matches!(request, "." | "..") || ["./", "../", "/"].iter().any(|start| request.starts_with(start))
}

/// `path` from the root, with no `.` or `..`.
pub(super) fn absolute(path: &str) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path::absolute(path).unwrap_or_else(|_| path.into()).components() {
        if component == Component::ParentDir {
            normal.pop();
        } else {
            normal.push(component);
        }
    }
    normal
}

/// Each `node_modules` in which the code in `folder` looks for packages, nearest first.
pub(super) fn package_folders(vm: &Vm, folder: &str) -> Value {
    let folder = absolute(folder);
    let holders = folder.ancestors().filter(|holder| !holder.ends_with("node_modules"));
    strings(vm, holders.map(|holder| holder.join("node_modules").to_string_lossy().into_owned())).into()
}

/// `Module._nodeModulePaths(folder)`
pub(super) fn node_module_paths(vm: &mut Vm, call: Call) -> JsResult<Value> {
    const LONGEST_PATH: usize = 4096;
    let folder = string_argument(vm, call.arg(0), "from")?;
    if folder.len() > LONGEST_PATH {
        return Err(invalid_value(vm, call.arg(0), "from", "is too long"));
    }
    Ok(package_folders(vm, &folder))
}

/// `Module._resolveLookupPaths(request, parent)`
pub(super) fn resolve_lookup_paths(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let request = string_argument(vm, call.arg(0), "request")?;
    if builtin_name(&request).is_some() {
        return Ok(Value::NULL);
    }
    if is_path(&request) {
        let referrer = referrer_of(vm, call.arg(1))?;
        return Ok(strings(vm, [folder_of(&referrer)]).into());
    }
    let folders = option(vm, call.arg(1), "paths")?;
    let folders = texts_of(vm, folders)?;
    Ok(strings(vm, folders).into())
}

/// The file of the module `parent`. One that has none is taken to be in the current folder.
fn referrer_of(vm: &mut Vm, parent: Value) -> JsResult<String> {
    Ok(option(vm, parent, "filename")?.as_string().map_or_else(|| "_".to_owned(), |file| file.to_rust(vm)))
}

/// The strings in `list`, if that is an array.
fn texts_of(vm: &mut Vm, list: Value) -> JsResult<Vec<String>> {
    let mut texts = Vec::new();
    if list.is_array(vm)? {
        for item in list.list_from_array_like(vm)?.iter() {
            let text = string_argument(vm, item, "path")?;
            vm.reserve(text.len())?;
            texts.push(text);
        }
    }
    Ok(texts)
}

fn try_resolve(vm: &Vm, request: &str, referrer: &str) -> JsResult<io::Result<String>> {
    Ok(Node::of(vm)?.resolver.resolve(request, referrer, Rules::for_requires_of(referrer)))
}

fn refuse(vm: &Vm, request: &str, referrer: &str, error: &io::Error) -> Thrown {
    let message = match LoadFailure::code_of(error) {
        // Packages look for these first words, to tell a missing module from one that fails as it loads.
        Some("MODULE_NOT_FOUND") if referrer.starts_with('/') => {
            format!("Cannot find module '{request}' from {referrer}: {error}")
        }
        Some("MODULE_NOT_FOUND") => format!("Cannot find module '{request}': {error}"),
        _ => format!("Cannot require '{request}' from {referrer}: {error}"),
    };
    LoadFailure::throw(vm, vm.realm(), ErrorKind::Error, &message, LoadFailure::code_of(error))
}

pub(super) fn resolve(vm: &Vm, request: &str, referrer: &str) -> JsResult<String> {
    try_resolve(vm, request, referrer)?.map_err(|error| refuse(vm, request, referrer, &error))
}

/// Resolves `request`, if need be with one of the extensions that have been added to `require.extensions`.
fn resolve_with_extensions(vm: &mut Vm, request: &str, referrer: &str) -> JsResult<io::Result<String>> {
    let found = try_resolve(vm, request, referrer)?;
    if !is_missing(&found) {
        return Ok(found);
    }
    let extensions = class(vm).get(vm, "_extensions")?.require_object(vm, "Module._extensions")?;
    for extension in enumerable_names(vm, extensions)?.iter() {
        let extension = extension.describe(vm);
        if matches!(&*extension, ".js" | ".json") {
            continue;
        }
        for candidate in [format!("{request}{extension}"), format!("{request}/index{extension}")] {
            if let Ok(name) = try_resolve(vm, &candidate, referrer)? {
                return Ok(Ok(name));
            }
        }
    }
    Ok(found)
}

fn is_missing(found: &io::Result<String>) -> bool {
    found.as_ref().is_err_and(|error| LoadFailure::code_of(error) == Some("MODULE_NOT_FOUND"))
}

/// `Module._resolveFilename(request, parent, isMain, { paths })`. The name of a built-in module stays as it was written.
pub(super) fn resolve_filename(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let request = string_argument(vm, call.arg(0), "request")?;
    if builtin_name(&request).is_some() {
        return Ok(call.arg(0));
    }
    let referrer = referrer_of(vm, call.arg(1))?;
    let found = match option(vm, call.arg(3), "paths")?.defined() {
        Some(folders) if !folders.is_array(vm)? => {
            return Err(invalid_value(vm, folders, "options.paths", "must be an array"));
        }
        Some(folders) if !request.starts_with('/') => resolve_among(vm, &request, folders)?,
        _ => resolve_for(vm, &request, &referrer, call.arg(1))?,
    };
    let name = found.map_err(|error| refuse(vm, &request, &referrer, &error))?;
    string(vm, &name)
}

/// Resolves `request` from the first of `folders` in which it means anything.
fn resolve_among(vm: &mut Vm, request: &str, folders: Value) -> JsResult<io::Result<String>> {
    for folder in texts_of(vm, folders)? {
        vm.poll()?;
        let found = resolve_with_extensions(vm, request, &absolute(&folder).join("_").to_string_lossy())?;
        if !is_missing(&found) {
            return Ok(found);
        }
    }
    Ok(Err(LoadFailure::error(io::ErrorKind::NotFound, "MODULE_NOT_FOUND", "it is not in the given paths".to_owned())))
}

/// Resolves `request` from `referrer`, or else in the folders that have been added to the `paths` of `parent`.
fn resolve_for(vm: &mut Vm, request: &str, referrer: &str, parent: Value) -> JsResult<io::Result<String>> {
    let found = resolve_with_extensions(vm, request, referrer)?;
    if is_path(request) || !is_missing(&found) {
        return Ok(found);
    }
    let folders = option(vm, parent, "paths")?;
    for folder in texts_of(vm, folders)? {
        vm.poll()?;
        let folder = absolute(&folder);
        let is_for_packages = folder.ends_with("node_modules");
        if is_for_packages && folder.parent().is_some_and(|holder| Path::new(referrer).starts_with(holder)) {
            continue;
        }
        // Only a search for a package reads its `exports`.
        let request = if is_for_packages { request.to_owned() } else { format!("./{request}") };
        if let Ok(name) = resolve_with_extensions(vm, &request, &folder.join("_").to_string_lossy())? {
            return Ok(Ok(name));
        }
    }
    Ok(found)
}
