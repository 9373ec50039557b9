//! `node:path`, for POSIX. It works on the text alone, and never looks at a file.

use super::arguments::{invalid_type, string_argument};
use super::{export, process};
use crate::host::{record, string, text};
use crate::runtime::prelude::*;

pub(super) static MODULE: Builtin = Builtin::object().with(&[
    export("basename", 2, basename),
    export("dirname", 1, |vm, call| map(vm, call, |path| parent(path).unwrap_or(".").to_owned())),
    export("extname", 1, |vm, call| map(vm, call, |path| split_extension(last_part(path)).1.to_owned())),
    export("format", 1, format),
    export("isAbsolute", 1, |vm, call| Ok(argument(vm, call.arg(0))?.starts_with('/').into())),
    export("join", 0, |vm, call| string(vm, &normalize(&nonempty(vm, call.args())?.join("/")))),
    export("normalize", 1, |vm, call| map(vm, call, normalize)),
    export("parse", 1, parse),
    export("relative", 2, relative),
    export("resolve", 0, |vm, call| string(vm, &absolute(vm, call.args())?)),
    Member::text("delimiter", ":").attributes(Attributes::ALL),
    Member::text("sep", "/").attributes(Attributes::ALL),
    Member::link("posix", &MODULE),
]);

fn argument(vm: &Vm, value: Value) -> JsResult<String> {
    string_argument(vm, value, "path")
}

fn nonempty(vm: &Vm, values: &[Value]) -> JsResult<Vec<String>> {
    vm.check_string_length(values.iter().filter_map(|value| value.as_string()).map(JsStr::len).sum())?;
    values.iter().map(|&value| argument(vm, value)).filter(|path| !path.as_ref().is_ok_and(String::is_empty)).collect()
}

fn map(vm: &mut Vm, call: Call, change: fn(&str) -> String) -> JsResult<Value> {
    string(vm, &change(&argument(vm, call.arg(0))?))
}

/// The names in a path, with `.` dropped and `..` applied wherever it can be.
fn parts(path: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    for part in path.split('/').filter(|part| !matches!(*part, "" | ".")) {
        match (part, parts.last()) {
            ("..", Some(&last)) if last != ".." => _ = parts.pop(),
            ("..", _) if path.starts_with('/') => {}
            _ => parts.push(part),
        }
    }
    parts
}

pub(super) fn normalize(path: &str) -> String {
    let (root, end) = (if path.starts_with('/') { "/" } else { "" }, if path.ends_with('/') { "/" } else { "" });
    match parts(path).join("/").as_str() {
        "" if root.is_empty() => format!(".{end}"),
        "" => root.to_owned(),
        middle => format!("{root}{middle}{end}"),
    }
}

/// Where one gets to from the current folder by following each of `paths` in turn.
pub(super) fn absolute(vm: &Vm, paths: &[Value]) -> JsResult<String> {
    let mut paths = nonempty(vm, paths)?;
    match paths.iter().rposition(|path| path.starts_with('/')) {
        Some(rooted) => drop(paths.drain(..rooted)),
        None => paths.insert(0, process::current_folder(vm)?),
    }
    Ok(format!("/{}", parts(&paths.join("/")).join("/")))
}

fn last_part(path: &str) -> &str {
    path.trim_end_matches('/').rsplit('/').next().unwrap_or_default()
}

fn parent(path: &str) -> Option<&str> {
    let parent = path.trim_end_matches('/').rsplit_once('/').map(|(parent, _)| parent);
    parent.filter(|parent| !parent.is_empty()).or(path.starts_with('/').then_some("/"))
}

fn split_extension(name: &str) -> (&str, &str) {
    name.split_at(name.rfind('.').filter(|&dot| dot > 0 && name != "..").unwrap_or(name.len()))
}

fn basename(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let path = argument(vm, call.arg(0))?;
    let suffix = call.arg(1).defined().map(|suffix| string_argument(vm, suffix, "suffix")).transpose()?;
    let name = last_part(&path);
    let stem = suffix.and_then(|suffix| name.strip_suffix(&suffix).filter(|stem| !stem.is_empty() || suffix == path));
    string(vm, stem.unwrap_or(name))
}

fn parse(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let path = argument(vm, call.arg(0))?;
    let (root, base) = (if path.starts_with('/') { "/" } else { "" }, last_part(&path));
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
    let (root, dir, base, name, ext) = (field("root")?, field("dir")?, field("base")?, field("name")?, field("ext")?);
    let dot = if ext.is_empty() || ext.starts_with('.') { "" } else { "." };
    let base = if base.is_empty() { format!("{name}{dot}{ext}") } else { base };
    string(vm, &if dir.is_empty() || dir == root { root + &base } else { format!("{dir}/{base}") })
}

fn relative(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (from, to) = (absolute(vm, &[call.arg(0)])?, absolute(vm, &[call.arg(1)])?);
    let (from, to) = (parts(&from), parts(&to));
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let steps: Vec<_> = from.iter().skip(shared).map(|_| "..").chain(to.into_iter().skip(shared)).collect();
    string(vm, &steps.join("/"))
}
