//! `node:path`, for POSIX. It works on the text alone, and never looks at a file.

use super::arguments::{invalid_type, string_argument};
use super::{export, process};
use crate::host::{record, string, text};
use crate::runtime::prelude::*;

pub static MODULE: Builtin = Builtin::object().with(&[
    export("basename", 2, basename),
    export("dirname", 1, |vm, call| transform(vm, call, |path| parent(path).unwrap_or(".").to_owned())),
    export("extname", 1, |vm, call| transform(vm, call, |path| split_extension(last_part(path)).1.to_owned())),
    export("format", 1, format),
    export("isAbsolute", 1, |vm, call| Ok(argument(vm, call.arg(0))?.starts_with('/').into())),
    export("join", 0, |vm, call| string(vm, &normalize(&nonempty_paths(vm, call.args())?.join("/")))),
    export("normalize", 1, |vm, call| transform(vm, call, normalize)),
    export("parse", 1, parse),
    export("relative", 2, relative),
    export("resolve", 0, |vm, call| string(vm, &absolute(vm, call.args())?)),
    Member::text("delimiter", ":").attributes(Attributes::ALL),
    Member::text("sep", "/").attributes(Attributes::ALL),
    Member::link("posix", &MODULE),
]);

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

/// Applies `change` to the path that is the first argument.
fn transform(vm: &mut Vm, call: Call, change: fn(&str) -> String) -> JsResult<Value> {
    string(vm, &change(&argument(vm, call.arg(0))?))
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

fn last_part(path: &str) -> &str {
    path.trim_end_matches('/').rsplit('/').next().unwrap_or_default()
}

fn parent(path: &str) -> Option<&str> {
    match path.trim_end_matches('/').rsplit_once('/') {
        Some((parent, _)) if !parent.is_empty() => Some(parent),
        _ if path.starts_with('/') => Some("/"),
        _ => None,
    }
}

/// The stem of a name, and its extension with the dot. A dot at the start begins no extension.
fn split_extension(name: &str) -> (&str, &str) {
    match name.rfind('.') {
        Some(dot) if dot > 0 && name != ".." => name.split_at(dot),
        _ => (name, ""),
    }
}

fn basename(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let path = argument(vm, call.arg(0))?;
    let name = last_part(&path);
    if call.arg(1).is_undefined() {
        return string(vm, name);
    }
    let suffix = string_argument(vm, call.arg(1), "suffix")?;
    match name.strip_suffix(&suffix) {
        // As in node, a suffix takes away the whole name only if it is the whole path.
        Some(stem) if !stem.is_empty() || suffix == path => string(vm, stem),
        _ => string(vm, name),
    }
}

fn parse(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let path = argument(vm, call.arg(0))?;
    let root = root_of(&path);
    let base = last_part(&path);
    let (name, ext) = split_extension(base);
    let fields = [("root", root), ("dir", parent(&path).unwrap_or("")), ("base", base), ("ext", ext), ("name", name)];
    Ok(record(vm, fields.map(|(key, part)| (key, vm.string(part).into()))).into())
}

fn format(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let fields =
        call.arg(0).as_object().ok_or_else(|| invalid_type(vm, call.arg(0), "pathObject", "of type object"))?;
    let mut field = |name: &'static str| {
        let value = fields.get(vm, name)?;
        if value.to_boolean() { text(vm, value) } else { Ok(String::new()) }
    };
    let root = field("root")?;
    let dir = field("dir")?;
    let base = field("base")?;
    let name = field("name")?;
    let ext = field("ext")?;
    let dot = if ext.is_empty() || ext.starts_with('.') { "" } else { "." };
    let base = if base.is_empty() { format!("{name}{dot}{ext}") } else { base };
    let path = if dir.is_empty() || dir == root { root + &base } else { format!("{dir}/{base}") };
    string(vm, &path)
}

fn relative(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let from = absolute(vm, &[call.arg(0)])?;
    let to = absolute(vm, &[call.arg(1)])?;
    let from = parts(&from);
    let to = parts(&to);
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let mut steps = vec![".."; from.len() - shared];
    steps.extend(&to[shared..]);
    string(vm, &steps.join("/"))
}
