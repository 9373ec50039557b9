//! Calls, returns, and what a function does on entry.
//!
//! The `callee`, `this` and `new_target` of a call may be read from any register but an argument's slot.

use crate::vm::exec::{calls, coroutine};
use crate::vm::link::caches::call::{CallCache, ConstructCache};
use crate::vm::ops::call::arguments::{self, ArgumentsCache};
use crate::vm::ops::call::inline;
use crate::vm::ops::literal::{self, ShapeCache};

/// `callee(args)` with the receiver `this`. With `tail`, a `Return` of the result follows, and once the stack is
/// deep the callee takes over this frame.
#[spec(prune = "Call_Acc_*_Placed_*")]
fn call(
    vm: &mut Vm,
    site: Site,
    callee: In<Reg, Acc>,
    this: In<Reg, Undefined>,
    args: Args,
    tail: Flag,
    cache: Cache<CallCache>,
) -> JsResult<Flow<Reg>> {
    cache.fill(vm, site, callee, this, args, tail);
    calls::call(vm, args.with(callee, this), tail)
}

/// The cached closure, with all its parameters given, and an object or nothing for a receiver.
#[state(of = call)]
fn known(callee: Value, this: Option<Value>, args: Window, cache: &CallCache) -> Option<Transfer> {
    cache.enter_known(callee, this, args)
}

/// Any closure that has been linked.
#[state(of = call)]
fn closure(callee: Value, this: Value, args: Window, cache: &CallCache) -> Option<Transfer> {
    cache.enter_closure(callee, this, args)
}

/// A native function that does not pass the call on.
#[state(of = call)]
fn native(vm: &mut Vm, callee: Value, this: Value, args: Window, cache: &CallCache) -> Option<Flow> {
    cache.run_native(vm, callee, this, args)
}

/// `Function.prototype.call` on a closure.
#[state(of = call, without(Undefined))]
fn function_call(callee: Value, this: Value, args: Window, cache: &CallCache) -> Option<Transfer> {
    cache.enter_through_call(callee, this, args)
}

/// `Function.prototype.call` on a native function, as in `hasOwnProperty.call(object, key)`.
#[state(of = call, without(Undefined))]
fn native_call(vm: &mut Vm, callee: Value, this: Value, args: Window, cache: &CallCache) -> Option<Flow> {
    cache.run_through_call(vm, callee, this, args)
}

/// A closure that is bound to a receiver and no arguments.
#[state(of = call)]
fn bound(callee: Value, args: Window, cache: &CallCache) -> Option<Transfer> {
    cache.enter_bound(callee, args)
}

/// `Function.prototype.apply` on a closure, with a dense array or an `arguments` object.
#[state(of = call, without(Undefined), with(args(Args2, Placed)))]
fn function_apply(vm: &mut Vm, callee: Value, this: Value, args: Window, cache: &CallCache) -> Option<Transfer> {
    cache.enter_through_apply(vm, callee, this, args)
}

/// `next` on a suspended generator.
#[state(of = call, without(Undefined), with(args(Args0, Args1, Placed)))]
fn generator_next(callee: Value, this: Value, args: Window, cache: &CallCache) -> Option<Transfer> {
    cache.admits(callee, args)?;
    coroutine::try_resume_call(this, args)
}

/// A built-in of one argument, computed in the handler.
#[state(of = call, with(args(Args1, Placed)), each(Floor, Abs, Sqrt))]
fn math(callee: Value, args: [Value; 1], cache: &CallCache) -> Option<Value> {
    cache.is_for(callee)?;
    <inline::EACH as inline::Unary>::apply(args[0])
}

/// A built-in of two arguments, computed in the handler.
#[state(of = call, with(args(Args2, Placed)), each(Min, Max, Imul))]
fn math_pair(callee: Value, args: [Value; 2], cache: &CallCache) -> Option<Value> {
    cache.is_for(callee)?;
    <inline::EACH as inline::Binary>::apply(args[0], args[1])
}

/// `charCodeAt` or `charAt` on a flat string.
#[state(of = call, without(Undefined), with(args(Args1, Placed)), each(CharCodeAt, CharAt))]
fn string(callee: Value, this: Value, args: [Value; 1], cache: &CallCache) -> Option<Value> {
    cache.is_for(callee)?;
    <inline::EACH as inline::Binary>::apply(this, args[0])
}

/// `push` of one value on a dense array that has room.
#[state(of = call, without(Undefined), with(args(Args1, Placed)))]
fn array_push(callee: Value, this: Value, args: [Value; 1], cache: &CallCache) -> Option<Value> {
    cache.push(callee, this, args[0])
}

/// `pop` on a dense array.
#[state(of = call, without(Undefined), with(args(Args0)))]
fn array_pop(callee: Value, this: Value, cache: &CallCache) -> Option<Value> {
    cache.pop(callee, this)
}

/// All that `iterable` yields, as an array for the very next call. It may be `iterable` itself.
#[spec(gives(Object))]
fn spread_arguments(vm: &mut Vm, iterable: In<Reg, Acc>) -> JsResult<Out<Reg>> {
    arguments::of_spread(vm, iterable)
}

/// `callee(...arguments)`, where `arguments` is an array with no holes. `window` has no arguments.
fn call_spread(
    vm: &mut Vm,
    callee: In<Reg>,
    this: In<Reg, Undefined>,
    arguments: In<Reg>,
    window: Args<Args0>,
    tail: Flag,
) -> JsResult<Flow<Reg>> {
    let window = calls::spread(vm, window, arguments)?;
    calls::call(vm, window.with(callee, this), tail)
}

/// Any closure that has been linked.
#[state(of = call_spread, initial)]
fn closure(vm: &mut Vm, callee: Value, this: Value, arguments: Value, window: Window, tail: bool) -> Option<Transfer> {
    let limit = if tail { vm.stack.tail_call_limit() } else { vm.stack.limit };
    calls::try_enter_with(window, limit, callee, this, arguments.as_array()?.values(vm))
}

/// `new callee(args)` and `super(args)`. An `undefined` for `new_target` stands for the callee.
#[spec(prune = "Construct_Acc_*_Placed_*", gives(Object))]
fn construct(
    vm: &mut Vm,
    site: Site,
    callee: In<Reg, Acc>,
    new_target: In<Reg, Undefined>,
    args: Args,
    cache: Cache<ConstructCache>,
) -> JsResult<Flow<Reg>> {
    let new_target = calls::new_target_or(new_target, callee);
    cache.fill(vm, site, callee, new_target, args);
    calls::construct(vm, args, callee, new_target)
}

/// The cached base constructor: makes the object in the handler.
#[state(of = construct)]
fn base(vm: &mut Vm, callee: Value, new_target: Value, args: Window, cache: &ConstructCache) -> Option<Transfer> {
    cache.enter_base(vm, callee, calls::new_target_or(new_target, callee), args)
}

/// Any closure that has been linked and has made objects before.
#[state(of = construct)]
fn closure(vm: &mut Vm, callee: Value, new_target: Value, args: Window) -> Option<Transfer> {
    calls::try_construct(vm, callee, calls::new_target_or(new_target, callee), args)
}

/// A built-in constructor.
#[state(of = construct, with(new_target(Undefined)))]
fn native(vm: &mut Vm, callee: Value, args: Window) -> Option<Flow> {
    calls::try_construct_native(vm, callee, args)
}

/// `Construct` with an array of arguments that has no holes. `window` has no arguments.
fn construct_spread(
    vm: &mut Vm,
    callee: In<Reg>,
    new_target: In<Reg, Undefined>,
    arguments: In<Reg>,
    window: Args<Args0>,
) -> JsResult<Flow<Reg>> {
    let window = calls::spread(vm, window, arguments)?;
    calls::construct(vm, window, callee, calls::new_target_or(new_target, callee))
}

/// Returns `value`. Under `new`, a result that is not an object gives way to the frame's `this`; a derived
/// constructor must have put it there, and its errors are thrown after the frame is gone.
#[spec(ends_block)]
fn ret(vm: &mut Vm, site: Site, frame: Frame, value: In<Reg, Acc, Imm, Const, Undefined>) -> JsResult<Flow> {
    site.quicken(vm, State::Any);
    calls::leave(vm, frame, value)
}

/// From a call without `new`.
#[state(of = ret, initial)]
fn plain(frame: Frame, value: Value) -> Option<Transfer> {
    (!frame.is_constructing()).then(|| calls::deliver(frame, value))
}

/// Any return that cannot throw.
#[state(of = ret)]
fn any(frame: Frame, value: Value) -> Option<Transfer> {
    calls::try_leave(frame, value)
}

/// Makes the frame's `this` an object, as a sloppy function sees it. A caller that passes an object skips this
/// instruction if it is the function's first.
fn coerce_this(vm: &mut Vm, frame: Frame) {
    calls::coerce_this(vm, frame);
}

/// An object already.
#[state(of = coerce_this, initial)]
fn object(frame: Frame) -> Option<()> {
    frame.this().is_object().then_some(())
}

/// `new.target`. It must come before any instruction that may run script.
#[spec(inline)]
fn load_new_target(vm: &mut Vm, frame: Frame) -> Out<Reg> {
    if frame.is_constructing() { vm.new_target } else { Value::UNDEFINED }
}

/// An unmapped `arguments` object, whose `callee` is the function if `sloppy` and otherwise throws. Extra arguments
/// lie where the locals will be, so this must come before any instruction that writes a register or runs script.
fn create_arguments(vm: &mut Vm, frame: Frame, sloppy: Flag, cache: Cache<ArgumentsCache>) -> Out<Reg> {
    cache.create(vm, frame, sloppy).into()
}

/// A few arguments, and room in the current block.
#[state(of = create_arguments, initial)]
fn bump(vm: &mut Vm, frame: Frame, cache: &ArgumentsCache) -> Option<Value> {
    Some(cache.try_create(vm, frame)?.into())
}

/// Ties the elements of a fresh `arguments` to the parameters in `context`. `slots` is a `Slots` constant: for each
/// parameter its slot, or none if a later one has its name.
fn map_arguments(vm: &mut Vm, arguments: In<Reg>, context: In<Reg>, slots: Literal) {
    // SAFETY: the compiler took the slots from the scope that it made the context for.
    unsafe { arguments::map(vm, arguments, context, slots) };
}

/// An array of the arguments from number `first` on. Like `CreateArguments`, it must come first.
fn create_rest(vm: &mut Vm, frame: Frame, first: Num, cache: Cache<ShapeCache>) -> Out<Reg> {
    literal::new_array(vm, frame.arguments(vm).get(first as usize..).unwrap_or_default(), cache).into()
}

/// A few arguments, and room in the current block.
#[state(of = create_rest, initial)]
fn bump(vm: &mut Vm, frame: Frame, first: u32, cache: &ShapeCache) -> Option<Value> {
    Some(cache.try_array(&vm.heap, frame.arguments(vm).get(first as usize..).unwrap_or_default())?.into())
}

/// `CreateRest` for a function that has just run `CreateArguments`.
fn rest_of_arguments(vm: &mut Vm, arguments: In<Reg>, first: Num) -> Out<Reg> {
    arguments::rest(vm, arguments, first).into()
}
