//! Direct `eval`.
//!
//! The code of an `eval` is a function whose closure captures the caller's context, so an ordinary `Call` runs it.
//! Its `this`, `new.target` and `arguments` are hidden variables of that context.

use crate::vm::ops::eval;

/// Whether `callee` is the original `eval` of the running function's realm.
fn is_direct_eval(vm: &mut Vm, callee: In<Reg>) -> Test<IfFalse> {
    eval::is_intrinsic(vm, callee)
}

/// Compiles the string `source` with `compile_eval`, in the `Scope` constant `scope`, and gives a closure of the
/// result over `context`. Bad source throws a `SyntaxError`.
fn compile_eval(vm: &mut Vm, source: In<Reg>, context: In<Reg>, scope: Literal) -> JsResult<Out<Reg>> {
    eval::compile_direct(vm, source, context, scope)
}
