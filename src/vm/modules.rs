use super::frame::Frame;
use crate::runtime::prelude::*;

pub fn load_import(vm: &mut Vm, _context: Value, _depth: u32, _slot: u32, _name: Key) -> JsResult<Value> {
    Err(vm.type_error("no modules"))
}

pub fn import_meta(vm: &mut Vm, _module: Value) -> JsResult<Value> {
    Err(vm.type_error("no modules"))
}

pub fn import_call(vm: &mut Vm, _frame: Frame, _specifier: Value, _options: Value) -> JsResult<Value> {
    Err(vm.type_error("no modules"))
}
