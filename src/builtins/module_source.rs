//! `%AbstractModuleSource%`, the class of what `import source` gives (the proposal for source phase imports).
//!
//! A module of JavaScript has no such object. Only a host can make one.

use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("AbstractModuleSource", 0, refuse, &PROTOTYPE);

static PROTOTYPE: Builtin =
    Builtin::object().with(&[Member::link("constructor", &CONSTRUCTOR), Member::getter("@@toStringTag", tag)]);

struct ModuleSource {
    class_name: &'static str,
}
trace_fields!(ModuleSource {});

impl Payload for ModuleSource {}

pub fn create(vm: &Vm, realm: Gc<Realm>, class_name: &'static str) -> Object {
    Object::with_payload(vm, Some(realm.intrinsic(vm, &PROTOTYPE)), ModuleSource { class_name })
}

fn refuse(vm: &mut Vm, _: Call) -> JsResult<Value> {
    Err(vm.type_error("Abstract class AbstractModuleSource not directly constructable"))
}

/// `get %AbstractModuleSource%.prototype[Symbol.toStringTag]`
fn tag(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let source = call.this().with_payload::<ModuleSource>();
    Ok(source.map_or(Value::UNDEFINED, |(_, source)| vm.string(source.class_name).into()))
}
