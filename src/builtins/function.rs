use crate::runtime::prelude::*;

pub static PROTOTYPE: Builtin =
    Builtin::function("", 0, |_, _| Ok(Value::UNDEFINED)).inheriting(Some(&super::object::PROTOTYPE));

/// %ThrowTypeError%.
pub static THROW_TYPE_ERROR: Builtin = Builtin::function("", 0, |vm, _| Err(vm.type_error("restricted")));
