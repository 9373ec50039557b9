//! What the host's own code needs of POSIX paths. It works on the text alone, and never looks at a file.

use super::arguments::string_argument;
use super::process;
use crate::runtime::prelude::*;

fn argument(vm: &Vm, value: Value) -> JsResult<String> {
    /// A path of short names takes the most, when it is split into them.
    const BYTES_PER_CHARACTER: usize = 16;
    if value.as_string().is_some_and(|path| !vm.system_would_grant(BYTES_PER_CHARACTER * path.len())) {
        return Err(vm.range_error("There is not enough memory for a path of this length"));
    }
    string_argument(vm, value, "path")
}

fn nonempty_paths(vm: &Vm, values: &[Value]) -> JsResult<Vec<String>> {
    vm.check_string_length(values.iter().filter_map(|value| value.as_string()).map(JsStr::len).sum())?;
    let mut paths = Vec::new();
    for &value in values {
        let path = argument(vm, value)?;
        if !path.is_empty() {
            paths.push(path);
        }
    }
    Ok(paths)
}

/// The names in a path, with `.` dropped and `..` applied wherever it can be.
fn parts(path: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => _ = parts.pop(),
            // The root is its own parent.
            ".." if path.starts_with('/') => {}
            _ => parts.push(part),
        }
    }
    parts
}

pub(super) fn normalize(path: &str) -> String {
    let root = root_of(path);
    let end = if path.ends_with('/') { "/" } else { "" };
    match parts(path).join("/").as_str() {
        "" if root.is_empty() => format!(".{end}"),
        "" => root.to_owned(),
        middle => format!("{root}{middle}{end}"),
    }
}

/// Where one gets to from the current folder by following each of `paths` in turn.
pub(super) fn absolute(vm: &Vm, paths: &[Value]) -> JsResult<String> {
    let mut paths = nonempty_paths(vm, paths)?;
    match paths.iter().rposition(|path| path.starts_with('/')) {
        Some(last_absolute) => paths = paths.split_off(last_absolute),
        None => paths.insert(0, process::current_folder(vm)?),
    }
    Ok(format!("/{}", parts(&paths.join("/")).join("/")))
}

fn root_of(path: &str) -> &str {
    if path.starts_with('/') { "/" } else { "" }
}
