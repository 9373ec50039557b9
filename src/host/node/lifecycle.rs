//! The events that the engine emits on `process`.
//!
//! `internal/process/events` puts a function for each into [`HOOKS`] when it runs, which is when a script first uses
//! `process` as an emitter. Until then there is nobody to tell, and no script runs here.

use super::Node;
use crate::runtime::prelude::*;

pub(super) static HOOKS: Builtin = Builtin::object().inheriting(None);

/// Calls a hook, and says whether it gave true.
pub fn call_hook(vm: &mut Vm, name: &'static str, arguments: &[Value]) -> JsResult<bool> {
    let Some(hook) = vm.realm().existing(&HOOKS).and_then(|hooks| hooks.peek(vm, name)) else { return Ok(false) };
    Ok(hook.call(vm, Value::UNDEFINED, arguments)?.to_boolean())
}

pub fn emit_before_exit(vm: &mut Vm) -> JsResult<()> {
    call_hook(vm, "beforeExit", &[]).map(drop)
}

/// Emits `exit`, unless that has been done. The code of a failure takes the place of `process.exitCode`.
pub fn emit_exit(vm: &mut Vm, failure_code: Option<i32>) -> JsResult<()> {
    if failure_code.is_some()
        && let Ok(node) = Node::of(vm)
    {
        node.exit_code.set(failure_code);
    }
    call_hook(vm, "exit", &[]).map(drop)
}
