//! Modules that have no code: JSON, text, bytes, and the sources that a host provides.

use rustc_hash::FxHashMap;

use super::{Module, context_holding};
use crate::bytecode::ExportSource;
use crate::runtime::function::Native;
use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;

impl Module {
    /// CreateDefaultExportSyntheticModule (ECMA-262, sec-create-default-export-synthetic-module)
    fn from_value(vm: &Vm, realm: Gc<Realm>, value: Value) -> Gc<Module> {
        let exports = FxHashMap::from_iter([("default".into(), ExportSource::Local(0))]);
        vm.heap.alloc(Module { exports, ..Module::new(vm, realm, context_holding(vm, value)) })
    }

    pub(super) fn from_json(vm: &mut Vm, realm: Gc<Realm>, name: &str, text: &str) -> JsResult<Gc<Module>> {
        fn parse(vm: &mut Vm, call: Call) -> JsResult<Value> {
            let name = call.arg(0).to_string(vm)?.to_rust(vm);
            let text = call.arg(1).to_string(vm)?;
            intrinsics::parse_json_file(vm, &name, text)
        }
        vm.check_string_length(text.len())?;
        // Objects belong to the realm of the function that makes them.
        let parser = Native::new("".key(vm), 2, parse).create(vm, realm, None);
        let value = parser.call(vm, Value::UNDEFINED, &[vm.string(name).into(), vm.string(text).into()])?;
        Ok(Module::from_value(vm, realm, value))
    }

    /// The bytes are decoded as the Encoding Standard's "UTF-8 decode" does it.
    pub(super) fn from_text(vm: &Vm, realm: Gc<Realm>, bytes: &[u8]) -> JsResult<Gc<Module>> {
        vm.check_string_length(bytes.len())?;
        let text = String::from_utf8_lossy(bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes));
        Ok(Module::from_value(vm, realm, vm.string(&text).into()))
    }

    pub(super) fn from_bytes(vm: &mut Vm, realm: Gc<Realm>, bytes: Vec<u8>) -> JsResult<Gc<Module>> {
        let array = intrinsics::create_immutable_bytes(vm, realm, bytes)?;
        Ok(Module::from_value(vm, realm, array))
    }

    pub(super) fn from_source_object(vm: &Vm, realm: Gc<Realm>, source: Object) -> Gc<Module> {
        vm.heap.alloc(Module { source: Some(source), ..Module::new(vm, realm, context_holding(vm, Value::UNDEFINED)) })
    }
}
