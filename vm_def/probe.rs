//! What watches execution. An engine that is not watched has none of these in its code.
//!
//! The linker adds `Begin`, `Resumed`, `End` and `Count`, and no body holds them. Each but `Begin` leaves its `value` in
//! the accumulator, so that it can stand before an instruction that reads that.

use crate::vm::link::probes::Counter;
use crate::vm::ops::probe;

/// Tells the observers that the function has been called.
fn begin(vm: &mut Vm) {
    probe::begin(vm);
}

/// Tells the observers that the coroutine runs again, unless it has not been away.
fn resumed(vm: &mut Vm, value: In<Acc, Undefined>) -> Out<Acc> {
    probe::resumed(vm);
    value
}

/// Tells the observers that the next instruction leaves the frame with `value`. `how` is a `Leaving`.
fn end(vm: &mut Vm, value: In<Reg, Acc, Imm, Const, Undefined>, how: Num) -> Out<Acc> {
    probe::end(vm, how, value);
    value
}

/// Counts a run of the block that it starts. The two numbers only make copies of the handler: were one to lead to every
/// block, its jump could not be predicted.
#[spec(inline)]
fn count(
    value: In<Acc, Undefined>,
    low: Num<0, 1, 2, 3, 4, 5, 6, 7>,
    high: Num<0, 1, 2, 3>,
    counter: Cache<Counter>,
) -> Out<Acc> {
    counter.increment(low, high);
    value
}

/// Marks a `point` whose runs coverage reports. The linker leaves it out, and counts the block that it was in.
#[spec(inline)]
fn cover(point: Num) {}

/// Marks a place at which a debugger can pause, of the `StopKind` `kind`. It saves `context`, and the number of the
/// `Scope` constant that describes that, in `record`, where the debugger finds the variables of any frame.
fn statement(vm: &mut Vm, record: RegsOut, context: In<Reg>, scope: Num, kind: Num) -> JsResult<()> {
    record.copy_from_slice(&[context, Value::int(scope as i32)]);
    probe::statement(vm, kind)
}

/// The debugger has no interest in it. To set a breakpoint is to put the generic handler back.
#[state(of = statement, initial)]
fn idle(record: &mut [Value], context: Value, scope: u32) -> Option<()> {
    *record.first_chunk_mut()? = [context, Value::int(scope as i32)];
    Some(())
}
