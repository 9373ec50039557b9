//! Loading, linking and evaluating a module all at once, for `require`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::failure::{Asker, LoadFailure};
use super::{Module, Status, context_holding, load};
use crate::bytecode::{ErrorKind, ExportSource, ImportName, Phase, Text};
use crate::heap::CellPtr;
use crate::runtime::prelude::*;
use crate::runtime::promise::Promise;

/// Evaluates the module with this resolved name, and gives its namespace.
pub fn require(vm: &mut Vm, name: &str) -> JsResult<Object> {
    let referrer = vm.running_source().map(|source| source.referrer().to_owned()).unwrap_or_default();
    let asker = Asker { specifier: name.to_owned(), referrer, declared_in: None };
    let fetched = load::fetch(vm, vm.realm(), name.to_owned(), load::Format::JavaScript, asker)?;
    let root = fetched_module(vm, name, fetched)?;
    load_graph(vm, name, root)?;
    root.link(vm)?;
    for module in root.reachable(vm, |_| true, Gc::dependencies).iter() {
        if module.has_top_level_await() {
            return Err(refuse(
                vm,
                name,
                "ERR_REQUIRE_ASYNC_MODULE",
                "it has or imports a top-level await: use import()",
            ));
        }
        if module.status.get() == Status::Evaluating {
            return Err(refuse(
                vm,
                name,
                "ERR_REQUIRE_CYCLE_MODULE",
                "it is in a cycle with the code that requires it",
            ));
        }
    }
    if let Some(Err(error)) = root.evaluate(vm)?.outcome() {
        return Err(vm.rethrow(error));
    }
    let needs_mark = root.exports.contains_key(&Text::from("default")) && !root.exports.contains_key(&Text::from(MARK));
    if needs_mark { marked(vm, root).namespace(vm) } else { root.namespace(vm) }
}

/// The export by which code that was compiled to CommonJS knows that `default` is a module's default export.
const MARK: &str = "__esModule";

/// A module that exports all that `module` does, and the [`MARK`].
fn marked(vm: &Vm, module: Gc<Module>) -> Gc<Module> {
    let mut exports = FxHashMap::default();
    for name in module.exported_names(vm) {
        exports.insert(name.clone(), ExportSource::Indirect { request: 0, name: ImportName::Named(name) });
    }
    exports.insert(MARK.into(), ExportSource::Local(0));
    let dependencies = List::from_iter(vm, [Value::from(module)]);
    vm.heap.alloc(Module { exports, dependencies, ..Module::new(vm, module.realm, context_holding(vm, Value::TRUE)) })
}

fn refuse(vm: &Vm, name: &str, code: &str, reason: &str) -> Thrown {
    let message = format!("Cannot require the ECMAScript module {name}, as {reason}");
    LoadFailure::throw(vm, vm.realm(), ErrorKind::Error, &message, Some(code))
}

fn fetched_module(vm: &Vm, root_name: &str, fetched: Promise) -> JsResult<Gc<Module>> {
    fetched.mark_handled();
    let module = fetched.outcome().transpose().map_err(|error| vm.rethrow(error))?.and_then(Value::as_gc);
    module.ok_or_else(|| refuse(vm, root_name, "ERR_REQUIRE_ASYNC_MODULE", "its loader is asynchronous: use import()"))
}

fn load_graph(vm: &mut Vm, name: &str, root: Gc<Module>) -> JsResult<()> {
    let pending = List::from_iter(vm, [root]);
    let mut visited = FxHashSet::default();
    while let Some(module) = pending.pop() {
        let is_new = module.status.get() == Status::Unlinked && visited.insert(CellPtr::from(module));
        let Some(stored) = module.stored.as_ref().filter(|_| is_new) else { continue };
        for index in 0..stored.requests.len() {
            let dependency = match module.dependency(index) {
                Some(dependency) => dependency,
                None => {
                    let fetched = load::declared_import(vm, module.realm, stored, index)?;
                    fetched_module(vm, name, fetched)?
                }
            };
            module.dependencies.set(index, dependency.into());
            if module.phase(index) != Phase::Source {
                pending.push(vm, dependency);
            }
        }
    }
    Ok(())
}
