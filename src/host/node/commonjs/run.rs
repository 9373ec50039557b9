//! Running the file of a module that is required, by its kind.

use std::io;
use std::path::Path;
use std::sync::Arc;

use super::{class, folder_of, lookup, new_require};
use crate::builtins::json;
use crate::bytecode::{ErrorKind, Source};
use crate::compiler;
use crate::host::Host;
use crate::host::node::Node;
use crate::host::node::arguments::string_argument;
use crate::host::node::resolve::Format;
use crate::host::node::sources::WHOLE_EXPORT;
use crate::host::{shell, string};
use crate::runtime::prelude::*;
use crate::vm::modules::{self, LoadFailure};

/// The source as a function expression, with its positions kept.
pub fn wrap(source: Source) -> Source {
    source.wrapped("(function (exports, require, module, __filename, __dirname) {", "})")
}

/// Gives `module` the properties that come from its file.
pub(super) fn place(vm: &mut Vm, module: Object, file: &str) -> JsResult<()> {
    let name = string(vm, file)?;
    module.set(vm, "filename", name)?;
    let folder = vm.string(folder_of(file)).into();
    let paths = class(vm).invoke(vm, "_nodeModulePaths", &[folder])?;
    module.set(vm, "paths", paths)
}

/// `module.load(filename)`: runs the loader for the longest extension that has one.
pub(super) fn load(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let module = call.this().require_object(vm, "Module.prototype.load")?;
    let file = string_argument(vm, call.arg(0), "filename")?;
    place(vm, module, &file)?;
    let extensions = class(vm).get(vm, "_extensions")?;
    let base = file.rsplit('/').next().unwrap_or_default().to_ascii_lowercase();
    let mut loader = extensions.get(vm, ".js")?;
    for (start, _) in base.rmatch_indices('.').filter(|&(start, _)| start > 0).take(8) {
        let extension = vm.string(&base[start..]);
        loader = extensions.get(vm, extension)?.defined().unwrap_or(loader);
    }
    loader.call(vm, extensions, &[module.into(), call.arg(0)])?;
    module.set(vm, "loaded", Value::TRUE)?;
    Ok(Value::UNDEFINED)
}

fn or_throw<T>(vm: &Vm, file: &str, result: io::Result<T>) -> JsResult<T> {
    result.map_err(|error| {
        let message = format!("Cannot require {file}: {error}");
        LoadFailure::throw(vm, vm.realm(), ErrorKind::Error, &message, LoadFailure::code_of(&error))
    })
}

/// The text of a module's file. A script can give a loader any path, so the sandbox is asked here too.
fn read(vm: &mut Vm, file: &str) -> JsResult<String> {
    let node = Node::of(vm)?;
    or_throw(vm, file, node.resolver.check_access(file))?;
    if let Some(hook) = &node.on_require {
        vm.call_out(|| hook(file))?;
    }
    shell::read_source(vm, file)
}

/// `require.extensions[".js"](module, filename)`
pub(super) fn javascript(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let file = string_argument(vm, call.arg(1), "filename")?;
    let text = read(vm, &file)?;
    let text = string(vm, &text)?;
    call.arg(0).invoke(vm, "_compile", &[text, call.arg(1)])?;
    Ok(Value::UNDEFINED)
}

/// `require.extensions[".json"](module, filename)`
pub(super) fn json(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let module = call.arg(0).require_object(vm, "The loader of JSON")?;
    let file = string_argument(vm, call.arg(1), "filename")?;
    let text = read(vm, &file)?;
    let text = string(vm, &text)?.to_string(vm)?;
    let value = json::parse_file(vm, &file, text)?;
    module.set(vm, "exports", value)?;
    Ok(Value::UNDEFINED)
}

/// `require.extensions[".node"](module, filename)`
pub(super) fn addon(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let file = string_argument(vm, call.arg(1), "filename")?;
    let message = format!("Cannot require {file}: native addons are not provided by Stampede");
    Err(LoadFailure::throw(vm, vm.realm(), ErrorKind::Error, &message, Some("ERR_DLOPEN_FAILED")))
}

/// The JavaScript for `text`, which is that of `file`.
fn translated(vm: &Vm, file: &str, text: JsStr) -> JsResult<Source> {
    let mut written = Source::from_chars(file, text.chars(vm));
    let resolver = &Node::of(vm)?.resolver;
    if resolver.check_access(file).is_ok() {
        written.text = or_throw(vm, file, resolver.with_settings(file, written.text))?;
    }
    Host::translated(vm, written)
}

/// `module._compile(text, filename)`: runs `text` as CommonJS, or as an ECMAScript module if that is what it is.
pub(super) fn compile(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let module = call.this().require_object(vm, "Module.prototype._compile")?;
    let text = call.arg(0).to_string(vm)?;
    let file = if call.arg(1).is_undefined() { String::new() } else { string_argument(vm, call.arg(1), "filename")? };
    vm.reserve(text.len())?;
    let resolver = &Node::of(vm)?.resolver;
    let is_reachable = resolver.check_access(&file).is_ok();
    let format = if is_reachable { or_throw(vm, &file, resolver.declared_format(&file))? } else { None };
    // A hook may have turned a module into CommonJS, and then the text is no longer that of the file.
    if format == Some(Format::Module)
        && Path::new(&file).is_file()
        && shell::read_source(vm, &file)? == text.to_rust(vm)
    {
        return require_module(vm, module, &file);
    }
    let source = Arc::new(wrap(translated(vm, &file, text)?));
    let script = match compiler::compile_script(Arc::clone(&source)) {
        Ok(script) => script,
        Err(error) if format == Some(Format::CommonJs) || !is_reachable || error.is_out_of_memory() => {
            return Err(modules::refuse_source(vm, &source, error));
        }
        Err(first) => {
            let plain = Arc::new(translated(vm, &file, text)?);
            // When neither grammar fits, the one that read further is taken for the one that was meant.
            return match compiler::compile_module(Arc::clone(&plain)) {
                Ok(_) => require_module(vm, module, &file),
                Err(second) if second.offset + source.preamble > first.offset => {
                    Err(modules::refuse_source(vm, &plain, second))
                }
                Err(_) => Err(modules::refuse_source(vm, &source, first)),
            };
        }
    };
    vm.note_compiled(&source, 0);
    let body = vm.run_script(vm.realm(), script)?;
    let exports = module.get(vm, "exports")?;
    let require = new_require(vm, module.into())?.into();
    let folder = vm.string(folder_of(&file)).into();
    body.call(vm, exports, &[exports, require, module.into(), call.arg(1), folder])
}

/// Evaluates the ECMAScript module in `file`, and gives `module` its exports.
fn require_module(vm: &mut Vm, module: Object, file: &str) -> JsResult<Value> {
    let name = lookup::resolve(vm, &lookup::absolute(file).to_string_lossy(), file)?;
    let namespace = modules::require(vm, &name)?;
    let has_whole = namespace.has_property(vm, WHOLE_EXPORT)?;
    let exports = if has_whole { namespace.get(vm, WHOLE_EXPORT)? } else { namespace.into() };
    module.set(vm, "exports", exports)?;
    Ok(Value::UNDEFINED)
}
