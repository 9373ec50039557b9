//! CommonJS: the class `Module`, and `require`.
//!
//! Tools hook into loading by replacing `Module._load`, `Module._resolveFilename`, `Module._extensions` and
//! `Module.prototype._compile`. So each step finds the next as a property, under node's name for it. The steps are
//! functions without names, which stack traces leave out.

mod lookup;
mod run;
mod scripts;

use std::path::Path;

pub(super) use self::run::wrap;
pub use self::scripts::undeclared_global;
use super::arguments::{invalid_value, string_argument};
use super::{Node, export};
use crate::host::{library, string, strings};
use crate::runtime::function::NativeFn;
use crate::runtime::prelude::*;

/// `native/module`
pub static NATIVE: Builtin = Builtin::object().with(&[
    Member::link("Module", &MODULE),
    export("builtinNames", 0, |vm, _| Ok(strings(vm, library::public_names()).into())),
    export("requireFor", 1, |vm, call| Ok(new_require(vm, call.arg(0))?.into())),
]);

static MODULE: Builtin = Builtin::constructor("Module", 0, construct, &PROTOTYPE).finished_by(|vm, class| {
    let extensions = vm.new_object_with_prototype(None);
    add_steps(vm, extensions, &[(".js", run::javascript), (".json", run::json), (".node", run::addon)]);
    class.put(vm, "_extensions", extensions.into(), Attributes::ALL);
    class.put(vm, "_cache", vm.new_object_with_prototype(None).into(), Attributes::ALL);
    add_steps(vm, class, &[("_load", load), ("_resolveFilename", lookup::resolve_filename)]);
    add_steps(vm, class, &[("_nodeModulePaths", lookup::node_module_paths)]);
    add_steps(vm, class, &[("_resolveLookupPaths", lookup::resolve_lookup_paths)]);
});

static PROTOTYPE: Builtin =
    Builtin::object().with(&[Member::link("constructor", &MODULE)]).finished_by(|vm, prototype| {
        add_steps(vm, prototype, &[("require", module_require), ("load", run::load), ("_compile", run::compile)]);
    });

fn add_steps(vm: &Vm, holder: Object, steps: &[(&'static str, NativeFn)]) {
    for &(name, step) in steps {
        holder.put(vm, name, vm.new_closure(2, step, Value::UNDEFINED).into(), Attributes::ALL);
    }
}

fn class(vm: &Vm) -> Value {
    vm.intrinsic(&MODULE).into()
}

/// `require.cache`: the `module` object of each file that has started to run.
fn cache(vm: &mut Vm) -> JsResult<Object> {
    class(vm).get(vm, "_cache")?.require_object(vm, "Module._cache")
}

fn folder_of(file: &str) -> &str {
    Path::new(file).parent().and_then(Path::to_str).filter(|folder| !folder.is_empty()).unwrap_or(".")
}

/// `new Module(id, parent)`
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let prototype = call.require_new(vm, "Module")?.prototype_for_instance(vm, &PROTOTYPE)?;
    let id = if call.arg(0).is_undefined() { String::new() } else { string_argument(vm, call.arg(0), "id")? };
    Ok(new_module(vm, prototype, &id, call.arg(1))?.into())
}

fn new_module(vm: &mut Vm, prototype: Object, id: &str, parent: Value) -> JsResult<Object> {
    let module = vm.new_object_with_prototype(Some(prototype));
    let name = string(vm, id)?;
    module.put(vm, "id", name, Attributes::ALL);
    module.put(vm, "path", vm.string(folder_of(id)).into(), Attributes::ALL);
    module.put(vm, "exports", vm.new_object().into(), Attributes::ALL);
    module.put(vm, "filename", Value::NULL, Attributes::ALL);
    module.put(vm, "loaded", Value::FALSE, Attributes::ALL);
    module.put(vm, "children", vm.new_array(&[]).into(), Attributes::ALL);
    module.put(vm, "parent", parent, Attributes::HIDDEN);
    adopt(vm, parent, module)?;
    Ok(module)
}

/// A new module for `file`, which is put in the cache. That of the program becomes `require.main`.
fn register(vm: &mut Vm, file: &str, parent: Value) -> JsResult<Object> {
    let module = new_module(vm, vm.intrinsic(&PROTOTYPE), file, parent)?;
    if Node::of(vm)?.is_program(vm, file) && main_module(vm).is_undefined() {
        module.put(vm, "id", vm.string(".").into(), Attributes::ALL);
        module.put(vm, "parent", Value::NULL, Attributes::HIDDEN);
        vm.intrinsic(&MODULE).put(vm, "_mainModule", module.into(), Attributes::HIDDEN);
    }
    let name = vm.string(file);
    cache(vm)?.set(vm, name, module.into())?;
    Ok(module)
}

/// The `module` object of the program's own file. It is undefined if the program is an ECMAScript module.
pub(super) fn main_module(vm: &Vm) -> Value {
    vm.intrinsic(&MODULE).peek(vm, "_mainModule").unwrap_or(Value::UNDEFINED)
}

/// The `children` of `parent`, with the index of `child` among them, which is -1 if it is not there.
fn place_among_children(vm: &mut Vm, parent: Value, child: Object) -> JsResult<Option<(Value, Value)>> {
    let children = if parent.is_object() { parent.get(vm, "children")? } else { return Ok(None) };
    let Some(list) = children.as_object() else { return Ok(None) };
    for index in 0..list.length_of_array_like(vm)? {
        vm.poll()?;
        if list.get(vm, index)? == child.into() {
            return Ok(Some((children, (index as f64).into())));
        }
    }
    Ok(Some((children, Value::int(-1))))
}

fn adopt(vm: &mut Vm, parent: Value, child: Object) -> JsResult<()> {
    if let Some((children, index)) = place_among_children(vm, parent, child)?
        && index == Value::int(-1)
        && let Some(children) = children.as_object()
    {
        let length = children.length_of_array_like(vm)?;
        children.set(vm, length, child.into())?;
    }
    Ok(())
}

fn disown(vm: &mut Vm, parent: Value, child: Object) -> JsResult<()> {
    if let Some((children, index)) = place_among_children(vm, parent, child)?
        && index != Value::int(-1)
    {
        children.invoke(vm, "splice", &[index, Value::int(1)])?;
    }
    Ok(())
}

/// The `require` function for the code of `module`.
fn new_require(vm: &mut Vm, module: Value) -> JsResult<Object> {
    let require = vm.new_closure(1, |vm, call| call.captured().invoke(vm, "require", &[call.arg(0)]), module);
    let resolve = vm.new_closure(2, require_resolve, module);
    let paths = vm.new_closure(1, require_resolve_paths, module);
    let name = Descriptor::value(vm.string("require").into());
    require.define_property_or_throw(vm, keys::NAME, name)?;
    resolve.create_data_property(vm, "paths", paths.into())?;
    require.create_data_property(vm, "resolve", resolve.into())?;
    let main = main_module(vm);
    require.create_data_property(vm, "main", main)?;
    let extensions = class(vm).get(vm, "_extensions")?;
    require.create_data_property(vm, "extensions", extensions)?;
    let cache = cache(vm)?;
    require.create_data_property(vm, "cache", cache.into())?;
    Ok(require)
}

/// `require.resolve(request, options)`
fn require_resolve(vm: &mut Vm, call: Call) -> JsResult<Value> {
    string_argument(vm, call.arg(0), "request")?;
    class(vm).invoke(vm, "_resolveFilename", &[call.arg(0), call.captured(), Value::FALSE, call.arg(1)])
}

/// `require.resolve.paths(request)`
fn require_resolve_paths(vm: &mut Vm, call: Call) -> JsResult<Value> {
    class(vm).invoke(vm, "_resolveLookupPaths", &[call.arg(0), call.captured()])
}

/// `module.require(id)`
fn module_require(vm: &mut Vm, call: Call) -> JsResult<Value> {
    if string_argument(vm, call.arg(0), "id")?.is_empty() {
        return Err(invalid_value(vm, call.arg(0), "id", "must be a non-empty string"));
    }
    class(vm).invoke(vm, "_load", &[call.arg(0), call.this(), Value::FALSE])
}

/// The `require` of a facade, which is given a name that is resolved already. It is resolved again all the same, as
/// any script can call this.
pub(super) fn for_facade(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let name = string_argument(vm, call.arg(0), "id")?;
    if name.starts_with("node:") {
        return load_builtin(vm, &name);
    }
    let exports = class(vm).invoke(vm, "_load", &[call.arg(0), Value::UNDEFINED, Value::FALSE])?;
    // A facade runs as a job, but the ticks of a CommonJS program come ahead of its jobs.
    if Node::of(vm)?.is_program(vm, &name) {
        vm.jobs.run_ticks_next();
    }
    Ok(exports)
}

fn load_builtin(vm: &mut Vm, specifier: &str) -> JsResult<Value> {
    let name = lookup::resolve(vm, specifier, "/")?;
    library::require(vm, name.trim_start_matches("node:"))
}

/// `Module._load(request, parent)`: the exports of a module, which is run first unless it has already started.
fn load(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let parent = call.arg(1);
    let resolved = class(vm).invoke(vm, "_resolveFilename", &[call.arg(0), parent, call.arg(2)])?;
    let file = string_argument(vm, resolved, "filename")?;
    if file.starts_with("node:") {
        return load_builtin(vm, &file);
    }
    let key = vm.string(&file).key(vm);
    let cache = cache(vm)?;
    if let Some(module) = cache.get(vm, key)?.as_object() {
        adopt(vm, parent, module)?;
        return module.get(vm, "exports");
    }
    if super::builtin_name(&file).is_some() {
        return load_builtin(vm, &file);
    }
    let module = register(vm, &file, parent)?;
    if let Err(thrown) = Value::from(module).invoke(vm, "load", &[resolved]) {
        // After a limit, as after an exception, the next `require` runs the module again.
        cache.ordinary_delete(vm, key);
        if vm.termination().is_none() {
            let exception = vm.save_exception();
            disown(vm, parent, module)?;
            vm.restore_exception(exception);
        }
        return Err(thrown);
    }
    module.get(vm, "exports")
}
