//! `require`, and the modules that it runs.

use std::path::Path;

use super::arguments::{invalid_value, option, string_argument};
use super::resolve::{Format, Rules};
use super::url::path_of_url;
use super::{MODULES, Node, builtin_module, export, fs, path};
use crate::builtins::json;
use crate::bytecode::{ErrorKind, Source};
use crate::host::web::coded_error;
use crate::host::{Host, record, shell, string, strings};
use crate::runtime::prelude::*;

/// `node:module`
pub(super) static MODULE: Builtin = Builtin::object().with(&[
    export("createRequire", 1, |vm, call| {
        let mut file = fs::path_argument(vm, call.arg(0))?.to_string_lossy().into_owned();
        if file.starts_with("file:") {
            file = path_of_url(vm, &file)?.to_string_lossy().into_owned();
        } else if !file.starts_with('/') {
            return Err(invalid_value(vm, call.arg(0), "filename", "must be a file URL or an absolute path"));
        }
        // A folder stands for any file inside it.
        create_require(vm, &if file.ends_with('/') { file + "_" } else { file }).map(Value::from)
    }),
    Member::getter("builtinModules", |vm, _| Ok(strings(vm, MODULES.iter().map(|(name, _)| name)).into())),
]);

/// `require.cache`: the `module` object of each file that has started to run.
static CACHE: Builtin = Builtin::object().inheriting(None);

/// The source as a function expression, with its positions kept.
pub(super) fn wrap(source: Source) -> Source {
    source.wrapped("(function (exports, require, module, __filename, __dirname) {", "})")
}

/// The `require` of a facade, which is given a name that is resolved already. It is resolved again all the same, as
/// any script can call this.
pub(super) fn for_facade(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let name = resolve(vm, call.arg(0), "/")?;
    load(vm, &name)
}

fn resolve(vm: &Vm, specifier: Value, referrer: &str) -> JsResult<String> {
    let given = specifier;
    let specifier = string_argument(vm, given, "id")?;
    if specifier.is_empty() {
        return Err(invalid_value(vm, given, "id", "must be a non-empty string"));
    }
    Node::of(vm)?.resolver.resolve(&specifier, referrer, Rules::Require).map_err(|error| {
        let message = format!("Cannot find module '{specifier}' from {referrer}: {error}");
        coded_error(vm, ErrorKind::Error, "MODULE_NOT_FOUND", &message)
    })
}

/// Resolves the argument of a function that has captured the name of its file.
fn resolve_argument(vm: &Vm, call: Call) -> JsResult<String> {
    resolve(vm, call.arg(0), &string_argument(vm, call.captured(), "filename")?)
}

/// `require.resolve(specifier, { paths })`. The name of a built-in module stays as it was written.
fn require_resolve(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let name = match option(vm, call.arg(1), "paths")?.defined() {
        Some(folders) => resolve_among(vm, call.arg(0), folders)?,
        None => resolve_argument(vm, call)?,
    };
    if builtin_module(&name).is_some() { Ok(call.arg(0)) } else { string(vm, &name) }
}

/// Resolves a specifier from the first of `folders` in which it means anything.
fn resolve_among(vm: &mut Vm, specifier: Value, folders: Value) -> JsResult<String> {
    if !folders.is_array(vm)? {
        return Err(invalid_value(vm, folders, "options.paths", "must be an array"));
    }
    let text = string_argument(vm, specifier, "request")?;
    let bare = text.strip_prefix("node:").unwrap_or(&text);
    if text.starts_with('/') || MODULES.iter().any(|&(name, _)| name == bare) {
        return resolve(vm, specifier, "/");
    }
    for folder in folders.list_from_array_like(vm)?.iter() {
        vm.poll()?;
        let referrer = path::absolute(vm, &[folder])? + "/_";
        if let Ok(name) = Node::of(vm)?.resolver.resolve(&text, &referrer, Rules::Require) {
            return Ok(name);
        }
    }
    Err(coded_error(
        vm,
        ErrorKind::Error,
        "MODULE_NOT_FOUND",
        &format!("Cannot find module '{text}' in the given paths"),
    ))
}

fn create_require(vm: &mut Vm, file: &str) -> JsResult<Object> {
    let (file, cache) = (vm.string(file), vm.intrinsic(&CACHE));
    let require = vm.new_closure(1, |vm, call| resolve_argument(vm, call).and_then(|name| load(vm, &name)), file);
    let find = vm.new_closure(1, require_resolve, file);
    let entry = Host::of(vm).and_then(|host| std::fs::canonicalize(host.arguments.as_ref()?.first()?).ok());
    let main = entry.map(|entry| cache.get(vm, vm.string(&entry.to_string_lossy()))).transpose()?;
    for (name, value) in [("resolve", find.into()), ("cache", cache.into()), ("main", main.unwrap_or(Value::UNDEFINED))]
    {
        require.set(vm, name, value)?;
    }
    Ok(require)
}

/// The exports of the module with this resolved name, which runs unless it has begun to.
fn load(vm: &mut Vm, name: &str) -> JsResult<Value> {
    vm.check_stack()?;
    if let Some(module) = builtin_module(name) {
        return Ok(vm.intrinsic(module).into());
    }
    let (cache, id) = (vm.intrinsic(&CACHE), vm.string(name));
    if let Some(module) = cache.get(vm, id)?.as_object() {
        return module.get(vm, "exports");
    }
    let exports = vm.new_object().into();
    let module =
        record(vm, [("id", id.into()), ("exports", exports), ("filename", id.into()), ("loaded", Value::FALSE)]);
    cache.set(vm, id, module.into())?;
    if let Err(thrown) = run(vm, name, module, exports) {
        // After a limit, as after an exception, the next `require` runs the module again.
        cache.ordinary_delete(vm, id.key(vm));
        return Err(thrown);
    }
    module.set(vm, "loaded", Value::TRUE)?;
    module.get(vm, "exports")
}

fn run(vm: &mut Vm, name: &str, module: Object, exports: Value) -> JsResult<()> {
    match Node::of(vm)?.resolver.declared_format(name) {
        Some(Format::Module) => {
            let message = format!("Cannot require the ECMAScript module {name}: use import()");
            Err(coded_error(vm, ErrorKind::Error, "ERR_REQUIRE_ESM", &message))
        }
        Some(Format::Json) => {
            let text = shell::read_source(vm, name)?;
            let value = string(vm, &text)?.to_string(vm).and_then(|text| json::parse_text(vm, text))?;
            module.set(vm, "exports", value)
        }
        Some(Format::CommonJs) | None => {
            let script = shell::compile_file(vm, name, wrap)?;
            let (body, require) = (vm.run_script(vm.realm(), script)?, create_require(vm, name)?.into());
            module.create_data_property(vm, "require", require)?;
            let folder = vm.string(Path::new(name).parent().and_then(Path::to_str).unwrap_or("/"));
            body.call(vm, exports, &[exports, require, module.into(), vm.string(name).into(), folder.into()]).map(drop)
        }
    }
}
