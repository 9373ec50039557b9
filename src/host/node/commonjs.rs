//! `require`, and the modules that it runs.

use std::path::Path;

use super::arguments::{invalid_value, option, string_argument};
use super::resolve::{Format, Rules};
use super::url::path_of_url;
use super::{Node, builtin_name, export, fs, path};
use crate::builtins::json;
use crate::bytecode::{ErrorKind, Source};
use crate::host::web::coded_error;
use crate::host::{Host, library, record, shell, string, strings};
use crate::runtime::prelude::*;

/// `node:module`
pub static MODULE: Builtin = Builtin::object().with(&[
    export("createRequire", 1, create_require),
    Member::getter("builtinModules", |vm, _| Ok(strings(vm, library::public_names()).into())),
]);

/// `require.cache`: the `module` object of each file that has started to run.
static CACHE: Builtin = Builtin::object().inheriting(None);

/// `module.createRequire(filename)`
fn create_require(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let mut file = fs::path_argument(vm, call.arg(0))?.to_string_lossy().into_owned();
    if file.starts_with("file:") {
        file = path_of_url(vm, &file)?.to_string_lossy().into_owned();
    } else if !file.starts_with('/') {
        return Err(invalid_value(vm, call.arg(0), "filename", "must be a file URL or an absolute path"));
    }
    // Specifiers are resolved from a file, so a folder is given a made-up one.
    if file.ends_with('/') {
        file.push('_');
    }
    Ok(new_require(vm, &file)?.into())
}

/// The source as a function expression, with its positions kept.
pub(super) fn wrap(source: Source) -> Source {
    source.wrapped("(function (exports, require, module, __filename, __dirname) {", "})")
}

/// The `require` of a facade, which is given a name that is resolved already. It is resolved again all the same, as
/// any script can call this.
pub(super) fn for_facade(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let name = resolve(vm, call.arg(0), "/")?;
    let exports = load(vm, &name)?;
    // A facade runs as a job, but the ticks of a CommonJS program come ahead of its jobs.
    let id = vm.string(&name);
    if name.starts_with('/') && vm.intrinsic(&CACHE).get(vm, id)? == main_module(vm)? {
        vm.jobs.run_ticks_next();
    }
    Ok(exports)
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
    if name.starts_with("node:") { Ok(call.arg(0)) } else { string(vm, &name) }
}

/// Resolves a specifier from the first of `folders` in which it means anything.
fn resolve_among(vm: &mut Vm, specifier: Value, folders: Value) -> JsResult<String> {
    if !folders.is_array(vm)? {
        return Err(invalid_value(vm, folders, "options.paths", "must be an array"));
    }
    let text = string_argument(vm, specifier, "request")?;
    if text.starts_with('/') || builtin_name(&text).is_some() {
        return resolve(vm, specifier, "/");
    }
    for folder in folders.list_from_array_like(vm)?.iter() {
        vm.poll()?;
        let referrer = path::absolute(vm, &[folder])? + "/_";
        if let Ok(name) = Node::of(vm)?.resolver.resolve(&text, &referrer, Rules::Require) {
            return Ok(name);
        }
    }
    let message = format!("Cannot find module '{text}' in the given paths");
    Err(coded_error(vm, ErrorKind::Error, "MODULE_NOT_FOUND", &message))
}

/// `require(specifier)`
fn require(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let name = resolve_argument(vm, call)?;
    load(vm, &name)
}

/// The `require` function for the code in `file`.
fn new_require(vm: &mut Vm, file: &str) -> JsResult<Object> {
    let file = vm.string(file);
    let function = vm.new_closure(1, require, file);
    let main = main_module(vm)?;
    function.set(vm, "resolve", vm.new_closure(1, require_resolve, file).into())?;
    function.set(vm, "cache", vm.intrinsic(&CACHE).into())?;
    function.set(vm, "main", main)?;
    Ok(function)
}

/// The `module` object of the program's own file. It is undefined unless the program is CommonJS.
fn main_module(vm: &mut Vm) -> JsResult<Value> {
    let Some(program) = Host::arguments_of(vm).first() else { return Ok(Value::UNDEFINED) };
    let Ok(file) = std::fs::canonicalize(program) else { return Ok(Value::UNDEFINED) };
    let name = vm.string(&file.to_string_lossy());
    vm.intrinsic(&CACHE).get(vm, name)
}

/// The exports of the module with this resolved name. The module is run first, unless it has already started.
fn load(vm: &mut Vm, name: &str) -> JsResult<Value> {
    vm.check_stack()?;
    if let Some(builtin) = name.strip_prefix("node:") {
        return library::require(vm, builtin);
    }
    let cache = vm.intrinsic(&CACHE);
    let id = vm.string(name);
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
            let text = string(vm, &text)?.to_string(vm)?;
            let value = json::parse_text(vm, text)?;
            module.set(vm, "exports", value)
        }
        Some(Format::CommonJs) | None => {
            let script = shell::compile_file(vm, name, wrap)?;
            let body = vm.run_script(vm.realm(), script)?;
            let require = new_require(vm, name)?.into();
            module.create_data_property(vm, "require", require)?;
            let folder = vm.string(Path::new(name).parent().and_then(Path::to_str).unwrap_or("/"));
            body.call(vm, exports, &[exports, require, module.into(), vm.string(name).into(), folder.into()])?;
            Ok(())
        }
    }
}
