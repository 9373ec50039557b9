use crate::runtime::prelude::*;

/// The object for a regular expression literal. `compiled` belongs to the literal's site: it is the hole at first,
/// and the site keeps whatever this leaves in it for the next time.
pub fn from_literal(vm: &mut Vm, _pattern: JsStr, _flags: JsStr, _compiled: &mut Value) -> JsResult<Object> {
    Ok(vm.new_object())
}
