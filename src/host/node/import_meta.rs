//! The properties of `import.meta` that are not strings, and so cannot come from a module loader.

use super::Node;
use super::resolve::{Rules, relative_url, url_of};
use crate::bytecode::ErrorKind;
use crate::host::web::url::Url;
use crate::host::{string, text};
use crate::runtime::prelude::*;
use crate::vm::modules::LoadFailure;

/// Adds `main` and `resolve` to the `import.meta` of the module `name`.
pub fn complete_import_meta(vm: &Vm, node: &Node, meta: Object, name: &str) {
    meta.put(vm, "main", node.is_program(vm, name).into(), Attributes::ALL);
    meta.put(vm, "resolve", vm.new_closure(1, resolve, vm.string(name)).into(), Attributes::ALL);
}

/// `import.meta.resolve(specifier)`. A path or a URL need not name anything that exists.
fn resolve(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let specifier = text(vm, call.arg(0))?;
    let referrer = text(vm, call.captured())?;
    let url = match Node::of(vm)?.resolver.resolve(&specifier, &referrer, Rules::for_imports_of(&referrer)) {
        Ok(name) => url_of(&name),
        Err(error) => match relative_url(&specifier, &referrer).or_else(|| Url::parse(&specifier)) {
            Some(url) => url.to_string(),
            None => {
                let message = format!("Cannot resolve '{specifier}' from {referrer}: {error}");
                return Err(LoadFailure::throw(
                    vm,
                    vm.realm(),
                    ErrorKind::Error,
                    &message,
                    LoadFailure::code_of(&error),
                ));
            }
        },
    };
    string(vm, &url)
}
