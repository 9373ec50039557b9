use crate::bytecode::ErrorKind;
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;

/// What an error's `INDIRECT` `stack` property holds until it is first read.
pub struct StackTrace;
trace_fields!(StackTrace {});

impl StackTrace {
    pub fn format(&self, _vm: &mut Vm, _error: Object) -> JsResult<Value> {
        Ok(Value::UNDEFINED)
    }
}

/// An error that the engine throws. It runs no script.
pub fn create(vm: &Vm, _realm: Gc<Realm>, _kind: ErrorKind, message: JsStr) -> Object {
    let error = vm.new_object();
    error.put(vm, keys::MESSAGE, message.into(), Attributes::HIDDEN);
    error
}
