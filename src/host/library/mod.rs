//! The host's modules, and the running of those that are written in JavaScript.
//!
//! The files in `js/` are the *library*. Each is compiled when it is first required, as the body of a strict function of
//! `exports`, `require` and `module`. It sees the language's globals and built-in functions as they were made, whatever
//! a script has done to them, and no other globals: it requires `process` or `native/timers` like anything else.
//!
//! | a module's name | is |
//! |---|---|
//! | `native/…` | a table of Rust functions for the library |
//! | `internal/…` | JavaScript for the library |
//! | any other | one of node's, which a script may require too |

mod callers;
mod modules;
mod types;

use std::sync::Arc;

use self::modules::MODULES;
use super::{record, text};
use crate::bytecode::{ErrorKind, Source};
use crate::compiler;
use crate::runtime::object::LateValue;
use crate::runtime::prelude::*;
use crate::vm::modules::refuse_source;

#[derive(Clone, Copy)]
pub enum Module {
    Native(&'static Builtin),
    Script(&'static str),
}

/// The `module` object of each script that has started to run, by its name.
static STARTED: Builtin = Builtin::object().inheriting(None);

static REQUIRE: Builtin = Builtin::function("require", 1, |vm, call| {
    let name = text(vm, call.arg(0))?;
    require(vm, &name)
});

pub fn find(name: &str) -> Option<Module> {
    MODULES.iter().copied().flatten().find(|&&(known, _)| known == name).map(|&(_, module)| module)
}

/// The names of the modules that a script may require, without `node:`.
#[cfg(feature = "node")]
pub fn public_names() -> impl Iterator<Item = &'static str> {
    let is_public = |name: &&str| !name.starts_with("internal/") && !name.starts_with("native/");
    MODULES.iter().copied().flatten().map(|&(name, _)| name).filter(is_public)
}

/// The exports of a module, which is run first unless it has already started.
pub fn require(vm: &mut Vm, name: &str) -> JsResult<Value> {
    let text = match find(name) {
        Some(Module::Native(table)) => return Ok(vm.intrinsic(table).into()),
        Some(Module::Script(text)) => text,
        None => return Err(vm.error(ErrorKind::Error, format!("This build has no module '{name}'"))),
    };
    let started = vm.intrinsic(&STARTED);
    let key = vm.string(name).key(vm);
    if let Some(module) = started.get(vm, key)?.as_object() {
        return module.get(vm, "exports");
    }
    let module = record(vm, [("exports", vm.new_object().into())]);
    started.put(vm, key, module.into(), Attributes::ALL);
    if let Err(thrown) = run(vm, name, text, module) {
        // A limit or a full stack may stop any code. The next use then starts afresh.
        started.ordinary_delete(vm, key);
        return Err(thrown);
    }
    module.get(vm, "exports")
}

fn run(vm: &mut Vm, name: &str, text: &str, module: Object) -> JsResult<()> {
    let written = Source::new(format!("node:{name}"), text);
    let source = Arc::new(written.wrapped("(function (exports, require, module) { 'use strict';", "})").into_library());
    let script = compiler::compile_script(Arc::clone(&source)).map_err(|error| refuse_source(vm, &source, error))?;
    let body = vm.run_script(vm.realm(), script)?;
    let exports = module.get(vm, "exports")?;
    body.call(vm, exports, &[exports, vm.intrinsic(&REQUIRE).into(), module.into()]).map(drop)
}

/// One export of a module.
pub fn export_of(vm: &mut Vm, module: &str, name: &'static str) -> JsResult<Value> {
    require(vm, module)?.get(vm, name)
}

/// Calls an export of a module with the arguments of `call`.
pub fn forward(vm: &mut Vm, call: Call, module: &str, name: &'static str) -> JsResult<Value> {
    export_of(vm, module, name)?.call(vm, call.this(), call.args())
}

/// A property whose value is the export of the same name from a module. The module runs when it is first read.
pub struct Deferred {
    pub name: &'static str,
    pub module: &'static str,
}

impl Deferred {
    /// Adds the property to `holder`, which must not have it yet.
    pub fn add_to(&self, vm: &Vm, holder: Object, attributes: Attributes) {
        let make = |vm: &mut Vm, module, key| require(vm, module)?.get(vm, key);
        let late = vm.heap.alloc(LateValue { make, origin: self.module });
        holder.add(vm, keys::named(vm, self.name), late.into(), attributes | Attributes::INDIRECT);
    }
}
