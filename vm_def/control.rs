//! Jumps, switches and exceptions.
//!
//! A `try` is a range in the body's side table and has no opcode. A `finally` block is a subroutine: each way into
//! it stores a number, and a `Switch` on that number follows the block.

use crate::bytecode::ErrorKind;
use crate::vm::ops::control::CaseTable;

/// Continues at `target`, further on.
#[spec(inline, ends_block)]
fn jump(target: Target) -> Ip {
    target
}

/// Continues at `target`, further back, after an interrupt poll.
#[spec(inline, ends_block)]
fn loop_back(frame: Frame, target: Target) -> Transfer {
    Transfer::to(target, frame)
}

/// An interrupt poll alone, which keeps the accumulator. The assembler puts one in every long run of instructions,
/// so that a build whose handlers call one another, where they should jump, still runs in a bounded stack.
#[spec(inline)]
fn poll(resume: Resume, frame: Frame, accumulator: Accumulator) -> Transfer {
    Transfer::new(resume.ip, frame, accumulator)
}

/// Takes one of the `count + 1` `Jump`s that must follow: number `value - low` if that is a whole number below
/// `count`, and otherwise the last. `low` is an int32, stored as its bits.
#[spec(inline, ends_block)]
fn switch(resume: Resume, value: In<Reg, Acc>, low: Num, count: Num) -> Ip {
    let case = value.as_exact_int().map_or(count, |n| (n as u32).wrapping_sub(low).min(count));
    // SAFETY: the verifier has checked that `count + 1` jumps follow, and `case` is at most `count`.
    unsafe { resume.ip.jump_table(case) }
}

/// The position of the first of `cases` (a `Values` constant of int32s and strings) that is strictly equal to
/// `value`, or -1. It feeds a `Switch`.
fn case_index(vm: &mut Vm, value: In<Reg, Acc>, cases: Literal, cache: Cache<CaseTable>) -> Out<Acc> {
    Value::int(cache.find(vm, cases, value))
}

/// An int32 or an interned string, once the table is built.
#[state(of = case_index, initial)]
fn hashed(vm: &mut Vm, value: Value, cache: &CaseTable) -> Option<Value> {
    cache.find_quickly(vm, value).map(Value::int)
}

/// `throw value`.
#[spec(ends_block)]
fn throw(vm: &mut Vm, value: In<Reg, Acc>) -> JsResult<()> {
    Err(vm.throw(value))
}

/// Throws again what a `Catch` took, keeping the position of the first throw.
#[spec(ends_block)]
fn rethrow(vm: &mut Vm, value: In<Reg>) -> JsResult<()> {
    Err(vm.rethrow(value))
}

/// Throws a new error, where `kind` is an `ErrorKind`.
#[spec(ends_block)]
fn throw_error(vm: &mut Vm, kind: Num, message: Name) -> JsResult<()> {
    Err(vm.error(ErrorKind::ALL[kind as usize], message.describe(vm)))
}

/// Takes the exception. It is the first instruction of every handler of a `try` range.
fn catch(vm: &mut Vm) -> Out<Reg> {
    vm.take_exception()
}

/// Leaves the run loop with the accumulator. No body holds it: a frame that native code pushed returns to it.
#[spec(inline, ends_block)]
fn exit(accumulator: Accumulator) -> Halt {
    Halt(accumulator)
}

/// Takes `cost` from the instruction budget, or stops the script. No body holds it: under an instruction limit, the
/// linker adds it. With a handler for each small cost, their jumps are told apart and can be predicted.
fn charge(vm: &mut Vm, cost: Num<1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, Any>) -> JsResult<()> {
    vm.charge(cost.into())
}

/// The budget covers it.
#[state(of = charge, initial)]
fn covered(vm: &mut Vm, cost: u32) -> Option<()> {
    vm.meter.try_charge(cost.into())
}
