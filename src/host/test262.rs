//! `$262`, the object through which the test262 suite reaches what script cannot (its `INTERPRETING.md`).

use std::sync::Arc;

use super::{Host, agent};
use crate::builtins::{array_buffer, function, module_source};
use crate::bytecode::Source;
use crate::compiler;
use crate::heap::Collection;
use crate::runtime::function::Native;
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;

static OBJECT: Builtin = Builtin::object().with(&[
    Member::link("AbstractModuleSource", &module_source::CONSTRUCTOR),
    Member::link("agent", &agent::OBJECT),
    Member::method("createRealm", 0, create_realm),
    Member::method("detachArrayBuffer", 1, detach_array_buffer),
    Member::method("evalScript", 1, eval_script),
    Member::method("gc", 0, gc),
]);

pub(super) fn add_global(vm: &Vm, realm: Gc<Realm>) {
    let object = realm.intrinsic(vm, &OBJECT);
    let undetectable = Native::new("IsHTMLDDA".key(vm), 0, |_, _| Ok(Value::NULL)).undetectable();
    let undetectable = undetectable.create(vm, realm, Some(realm.intrinsic(vm, &function::PROTOTYPE)));
    object.put(vm, "IsHTMLDDA", undetectable.into(), Attributes::HIDDEN);
    object.put(vm, "global", realm.global().into(), Attributes::HIDDEN);
    realm.global().put(vm, "$262", object.into(), Attributes::HIDDEN);
}

/// The suite asks its host for one module that has a source object, under this specifier.
pub(super) fn module_source(vm: &Vm, realm: Gc<Realm>, specifier: &str) -> Option<Object> {
    (specifier == "<module source>").then(|| module_source::create(vm, realm, "ModuleSource"))
}

/// Compiles `source` and runs it as a script of the current realm.
pub(super) fn run(vm: &mut Vm, source: Source) -> JsResult<Value> {
    let script = compiler::compile_script(Arc::new(source)).map_err(|error| vm.compile_error(error))?;
    vm.run_script(vm.realm(), script)
}

fn create_realm(vm: &mut Vm, _: Call) -> JsResult<Value> {
    let realm = Realm::new(vm);
    if let Some(host) = Host::of(vm) {
        host.add_globals(vm, realm);
    }
    Ok(realm.intrinsic(vm, &OBJECT).into())
}

fn detach_array_buffer(vm: &mut Vm, call: Call) -> JsResult<Value> {
    array_buffer::detach(vm, call.arg(0))?;
    Ok(Value::NULL)
}

fn eval_script(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let source = Source::from_chars("<evalScript>", call.arg(0).to_string(vm)?.chars(vm));
    run(vm, source)
}

fn gc(vm: &mut Vm, _: Call) -> JsResult<Value> {
    vm.collect(Collection::Full);
    Ok(Value::UNDEFINED)
}
