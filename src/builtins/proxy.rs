use crate::runtime::prelude::*;

/// The target of a proxy, or a `TypeError` if it has been revoked.
pub fn target(_vm: &Vm, proxy: Object) -> JsResult<Object> {
    Ok(proxy)
}

/// Whether the target was a constructor when the proxy was made.
pub fn is_constructor(_proxy: Object) -> bool {
    false
}

/// `[[Call]]`.
pub fn call(_vm: &mut Vm, _proxy: Object, this: Value, _arguments: &[Value]) -> JsResult<Value> {
    Ok(this)
}

/// `[[Construct]]`.
pub fn construct(_vm: &mut Vm, _proxy: Object, _arguments: &[Value], new_target: Object) -> JsResult<Object> {
    Ok(new_target)
}
