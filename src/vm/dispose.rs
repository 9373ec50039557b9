use crate::runtime::prelude::*;

pub fn new_stack(_vm: &mut Vm) -> Value {
    Value::UNDEFINED
}

pub fn add_resource(vm: &mut Vm, _stack: Value, _value: Value, _asynchronous: bool) -> JsResult<()> {
    Err(vm.type_error("no using"))
}

pub fn next(_vm: &mut Vm, _stack: Value) -> JsResult<Value> {
    Ok(Value::HOLE)
}

pub fn suppress(_vm: &mut Vm, error: Value, _suppressed: Value) -> JsResult<Value> {
    Ok(error)
}
