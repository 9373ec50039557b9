use crate::runtime::prelude::*;

pub static PROTOTYPE: Builtin = Builtin::object();

pub fn step_builtin(_vm: &mut Vm, _iterator: Object, _next: Value) -> Option<JsResult<Option<Value>>> {
    None
}
