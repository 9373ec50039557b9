//! `using` and `await using`.
//!
//! A scope with such declarations keeps a stack of resources in a register. Its `finally` block is a loop over
//! `DisposeNext`, which awaits each result and folds each exception into the pending one with `SuppressError`.

use crate::vm::ops::dispose::{self, Hint, Resources};

/// An empty stack of resources. Script never sees it.
fn new_dispose_stack(vm: &mut Vm) -> Out<Reg> {
    Resources::new(vm).into()
}

/// AddDisposableResource, with the hint async-dispose if `asynchronous`.
fn add_resource(vm: &mut Vm, stack: In<Reg>, value: In<Reg>, asynchronous: Flag) -> JsResult<()> {
    dispose::add_resource(vm, stack, value, if asynchronous { Hint::Async } else { Hint::Sync })
}

/// Runs DisposeResources, last resource first, as far as its next Await, and gives the value to await; or the hole
/// when nothing is left to do. A resource is popped before its method is called, and what the method throws is
/// thrown from here. The stack remembers `needsAwait` and `hasAwaited` from one turn to the next. With no
/// asynchronous resource, the result is always the hole.
#[spec(gives(Any))]
fn dispose_next(vm: &mut Vm, stack: In<Reg>) -> JsResult<Out<Reg>> {
    dispose::next(vm, stack)
}

/// `error` if `suppressed` is the hole, and otherwise a new `SuppressedError` of the two.
fn suppress_error(vm: &mut Vm, error: In<Reg>, suppressed: In<Reg>) -> Out<Reg> {
    dispose::suppress(vm, error, suppressed)
}
