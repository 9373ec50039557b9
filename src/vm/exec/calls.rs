//! Calls and returns between frames of the VM stack. None of it recurses on the native stack, but for a proxy.

use std::hint::cold_path;

use super::coroutine;
use super::frame::{Frame, HEADER_SLOTS, Link, Window};
use crate::bytecode::ErrorKind;
use crate::heap::SizeClass;
use crate::platform::hint::short_loop;
use crate::runtime::function::{Bound, Closure, Inline, Native};
use crate::runtime::intrinsics;
use crate::runtime::prelude::*;
use crate::runtime::shape::Shape;
use crate::vm::link::code::{Construction, Entry};
use crate::vm::link::site::{Flow, Resume, Transfer};
use crate::vm::tooling::Event;

/// How many properties the first instances of a constructor have room for inside their cells.
const FIRST_INSTANCE_SLOTS: u8 = 62;

/// Finishes the frame of a linked closure, whose callee, `this` and `count` arguments are in place.
#[inline(always)]
pub fn begin(frame: Frame, closure: Closure, entry: Entry, count: usize, this: Value) -> Transfer {
    let start = begin_constructor(frame, closure, entry, count);
    if this.is_object() { start } else { Transfer::to(entry.start, frame) }
}

/// [`begin`], where `this` needs no coercion.
#[inline(always)]
fn begin_constructor(frame: Frame, closure: Closure, entry: Entry, count: usize) -> Transfer {
    if count < usize::from(entry.parameter_count) {
        cold_path();
        short_loop(count..entry.parameter_count.into(), |missing| {
            // SAFETY: each parameter is a register of the function.
            unsafe { frame.set(HEADER_SLOTS + missing, Value::UNDEFINED) };
        });
    }
    frame.set_context(closure.context());
    Transfer::to(entry.start_with_object, frame)
}

/// [`begin`], for a closure that may not be linked yet.
#[inline(always)]
pub fn enter(vm: &Vm, frame: Frame, closure: Closure) -> JsResult<Transfer> {
    Ok(begin(frame, closure, closure.code().prepare(vm)?, frame.link().argument_count(), frame.this()))
}

/// The closure and its entry, if `callee` is a linked closure that can be called without `new`.
#[inline(always)]
pub fn linked_closure(callee: Value) -> Option<(Closure, Entry)> {
    callee.cell_of(Kind::Closure)?;
    // SAFETY: the kind says so.
    let closure = unsafe { Closure::from_value(callee) };
    Some((closure, closure.code().entry()?))
}

#[inline(always)]
pub fn run_native(vm: &mut Vm, frame: Frame, native: Interior<Native>) -> JsResult<Value> {
    vm.frame = frame;
    // SAFETY: the frame is now the running one, and a `NativeFn` cannot keep its `Call` after it returns.
    (native.function)(vm, unsafe { Call::new(frame) })
}

/// Calls whatever is in the frame's callee slot. A function that only passes the call on rewrites the frame.
pub fn call(vm: &mut Vm, frame: Frame, tail: bool) -> JsResult<Flow> {
    loop {
        vm.check_frame(frame, 0)?;
        let Some(callee) = frame.candidate().as_callable().filter(|callee| callee.kind() != Kind::ClassConstructor)
        else {
            return Err(not_callable(vm, frame.candidate()));
        };
        if let Some(closure) = callee.as_closure() {
            if tail && vm.stack.is_deep(frame) && !vm.frame.is_constructing() {
                // The old frame must stay whole until nothing can throw.
                closure.code().prepare(vm)?;
                let start = enter(vm, take_over(vm.frame, frame), closure)?;
                vm.frame = start.frame;
                vm.ip = start.ip;
                vm.notify_tools(Event::TailCall);
                return Ok(vm.go(start));
            }
            return Ok(vm.go(enter(vm, frame, closure)?));
        }
        if let Some(bound) = callee.payload::<Bound>() {
            prepend(vm, frame, &bound)?;
            frame.fill(bound.target.into(), bound.this);
            continue;
        }
        let Some(native) = callee.as_native() else {
            let arguments = List::from_iter(vm, frame.arguments(vm).iter().copied());
            return callee.call_with(vm, frame.this(), arguments).map(Flow::from);
        };
        // SAFETY: the link counts the arguments that are in place, and the native has not started.
        let window = unsafe { Window::new(frame, frame.argument_count()) };
        let forwards = frame.this().as_callable().is_some() && callee.own_realm() == Some(vm.realm());
        match native.inline {
            Some(Inline::Call) if forwards => _ = shift(window, frame.this()),
            Some(Inline::Apply) if forwards => apply(vm, window)?,
            Some(Inline::GeneratorNext) if let Some(start) = coroutine::try_resume_call(frame.this(), window) => {
                return Ok(vm.go(start));
            }
            _ => return run_native(vm, frame, native).map(Flow::from),
        }
    }
}

/// Moves a call down into the frame of its caller, which it will return for.
fn take_over(old: Frame, new: Frame) -> Frame {
    let count = new.argument_count();
    old.fill(new.candidate(), new.this());
    // SAFETY: the new frame is above the old one, whose function has made its last call.
    unsafe { old.place_from(new, count) };
    old.set_argument_count(count);
    old
}

/// `callee.call(this, ...arguments)` becomes a call of `callee`.
#[inline(always)]
pub fn shift(window: Window, callee: Value) -> Window {
    let frame = window.frame();
    let count = window.count().saturating_sub(1);
    frame.fill(callee, window.get(0));
    // SAFETY: the window has `count` arguments after its first, and they end up at the front.
    unsafe {
        frame.place_from(frame.above(1), count);
        frame.set_argument_count(count);
        Window::new(frame, count)
    }
}

/// `callee.apply(this, list)` becomes a call of `callee`.
fn apply(vm: &mut Vm, window: Window) -> JsResult<()> {
    let callee = window.frame().this();
    let this = window.get(0);
    let list = window.get(1);
    let arguments = match packed_elements(vm, list) {
        Some(elements) => elements,
        None if list.is_nullish() => &[],
        None => list.list_from_array_like(vm)?.as_slice(vm),
    };
    set_arguments(vm, window.frame(), arguments)?;
    window.frame().fill(callee, this);
    // `apply` can be made to apply itself for ever. A collection would not see arguments past the caller's frame.
    if vm.is_terminating() { vm.poll() } else { vm.charge(1) }
}

/// What CreateListFromArrayLike would give, if it can be had in place.
#[inline(always)]
pub fn packed_elements(vm: &Vm, list: Value) -> Option<&[Value]> {
    let dense = list.as_dense()?;
    let length = if dense.object().kind() == Kind::Array {
        dense.len()
    } else {
        crate::vm::ops::call::arguments::own_length(dense)?
    };
    let values = dense.values(vm).get(..length)?;
    let mut is_packed = true;
    short_loop(0..length, |index| is_packed &= !values[index].is_hole());
    is_packed.then_some(values)
}

fn set_arguments(vm: &Vm, frame: Frame, arguments: &[Value]) -> JsResult<Window> {
    vm.check_frame(frame, arguments.len())?;
    // SAFETY: the room has just been checked, and the frame is that of a call that has not started.
    unsafe {
        frame.place(arguments);
        frame.set_argument_count(arguments.len());
        Ok(Window::new(frame, arguments.len()))
    }
}

/// Enters a linked closure with `arguments` in place of the window's own, if the window is below `limit`.
#[inline(always)]
pub fn try_enter_with(
    window: Window,
    limit: usize,
    callee: Value,
    this: Value,
    arguments: &[Value],
) -> Option<Transfer> {
    /// The stack has room past its limit for a frame of any ordinary size.
    const MOST_ARGUMENTS: usize = 4096;
    let (closure, entry) = linked_closure(callee)?;
    if window.frame().address() >= limit || arguments.len() > MOST_ARGUMENTS {
        return None;
    }
    let frame = window.with(callee, this);
    // SAFETY: the frame starts below the limit, the arguments are few enough, and the call has not started.
    unsafe { frame.place(arguments) };
    frame.set_argument_count(arguments.len());
    Some(begin(frame, closure, entry, arguments.len(), this))
}

/// Puts the elements of an array that has no holes in the window.
pub fn spread(vm: &Vm, window: Window, arguments: Value) -> JsResult<Window> {
    set_arguments(vm, window.frame(), arguments.as_array().map_or(&[], |array| array.values(vm)))
}

/// Puts a bound function's arguments before those that the frame has.
fn prepend(vm: &Vm, frame: Frame, bound: &Bound) -> JsResult<()> {
    let Some(first) = bound.arguments.map(|list| list.as_slice(vm)) else { return Ok(()) };
    let count = frame.argument_count();
    vm.check_frame(frame, first.len() + count)?;
    // SAFETY: the room for both sets of arguments has just been checked, and the call has not started.
    unsafe {
        for slot in (HEADER_SLOTS..HEADER_SLOTS + count).rev() {
            frame.set(slot + first.len(), frame.get(slot));
        }
        frame.place(first);
    }
    frame.set_argument_count(first.len() + count);
    Ok(())
}

#[cold]
pub fn not_callable(vm: &Vm, callee: Value) -> Thrown {
    match callee.as_object().and_then(Object::as_closure).map(Closure::code) {
        Some(code) => {
            let message = format!("Class constructor {} cannot be invoked without 'new'", code.function.name);
            vm.error_in(code.realm, ErrorKind::Type, &message)
        }
        None => vm.type_error(format!("{} is not a function", vm.describe_subject(callee))),
    }
}

/// Opens a frame above the whole of `frame`, for a site that has no window: an accessor, or a step of `for-of`.
#[inline(always)]
pub fn open_above(vm: &Vm, frame: Frame, resume: Resume, count: usize) -> Option<Frame> {
    // SAFETY: a frame that runs instructions has a closure.
    let distance = unsafe { Closure::from_value(frame.candidate()) }.code().frame_size();
    // SAFETY: the distance is the frame's own size.
    let above = unsafe { frame.above(distance.into()) };
    if above.address() >= vm.stack.limit {
        return None;
    }
    // A result that nothing wants goes to the finished frame's own first slot.
    above.open(resume.ip, Link::new(distance, if resume.result == 0 { distance } else { resume.result }, count));
    Some(above)
}

/// Enters an accessor that is a linked closure.
#[inline(always)]
pub fn try_enter_above<const N: usize>(
    vm: &Vm,
    frame: Frame,
    resume: Resume,
    callee: Value,
    this: Value,
    arguments: [Value; N],
) -> Option<Transfer> {
    let (closure, entry) = linked_closure(callee)?;
    let above = open_above(vm, frame, resume, N)?;
    above.fill(callee, this);
    // SAFETY: the frame has just been opened.
    unsafe { above.place_array(arguments) };
    Some(begin(above, closure, entry, N, this))
}

/// Calls an accessor from a site, without the native stack if it is a closure.
pub fn call_accessor<const N: usize>(
    vm: &mut Vm,
    resume: Resume,
    accessor: Object,
    this: Value,
    arguments: [Value; N],
) -> JsResult<Flow> {
    if let Some(closure) = accessor.as_closure() {
        closure.code().prepare(vm)?;
    }
    match try_enter_above(vm, vm.frame, resume, accessor.into(), this, arguments) {
        Some(start) => Ok(vm.go(start)),
        None => accessor.call(vm, this, &arguments).map(Flow::from),
    }
}

#[inline(always)]
pub fn new_target_or(new_target: Value, callee: Value) -> Value {
    new_target.defined().unwrap_or(callee)
}

pub fn construct(vm: &mut Vm, window: Window, callee: Value, new_target: Value) -> JsResult<Flow> {
    let frame = window.frame();
    vm.check_frame(frame, 0)?;
    let not_a_constructor = || vm.type_error(format!("{} is not a constructor", vm.describe_subject(callee)));
    let mut constructor = callee.as_constructor().ok_or_else(not_a_constructor)?;
    let mut new_target = new_target.as_object().ok_or_else(not_a_constructor)?;
    while let Some(bound) = constructor.payload::<Bound>() {
        prepend(vm, frame, &bound)?;
        new_target = if new_target == constructor { bound.target } else { new_target };
        constructor = bound.target;
    }
    // Arguments past the caller's frame would not survive a proxy's trap or a getter of `prototype`.
    let runs_script =
        constructor.is_proxy() || (constructor.as_closure().is_some() && new_target.as_closure().is_none());
    if runs_script {
        let arguments = List::from_iter(vm, frame.arguments(vm).iter().copied());
        return Ok(Value::from(constructor.construct_with(vm, arguments, new_target)?).into());
    }
    let this = initial_this(vm, constructor, new_target)?;
    enter_constructor(vm, frame, constructor, this, new_target)
}

/// The `this` that a constructor starts with: a new object for a base constructor in script, and otherwise the hole.
pub fn initial_this(vm: &mut Vm, constructor: Object, new_target: Object) -> JsResult<Value> {
    if constructor.as_closure().and_then(|closure| closure.code().construction) != Some(Construction::Base) {
        return Ok(Value::HOLE);
    }
    let prototype = new_target.prototype_for_instance(vm, &intrinsics::OBJECT_PROTOTYPE)?;
    Ok(Object::allocate(vm, Shape::for_instance(vm, prototype, FIRST_INSTANCE_SLOTS)).into())
}

/// Runs a native constructor, or enters a closure, in a frame that has its arguments.
pub fn enter_constructor(
    vm: &mut Vm,
    frame: Frame,
    constructor: Object,
    this: Value,
    new_target: Object,
) -> JsResult<Flow> {
    frame.add_flag(Link::CONSTRUCTING);
    if let Some(native) = constructor.as_native() {
        frame.fill(constructor.into(), Value::UNDEFINED);
        frame.set_context(new_target.into());
        return run_native(vm, frame, native).map(Flow::from);
    }
    let closure = constructor.as_closure().ok_or_else(|| not_callable(vm, constructor.into()))?;
    frame.fill(constructor.into(), this);
    vm.new_target = new_target.into();
    Ok(vm.go(begin_constructor(frame, closure, closure.code().prepare(vm)?, frame.argument_count())))
}

/// [`construct`], for a linked closure whose instances have a settled shape.
#[inline(always)]
pub fn try_construct(vm: &mut Vm, callee: Value, new_target: Value, window: Window) -> Option<Transfer> {
    let closure = callee.as_object()?.as_closure()?;
    let entry = closure.code().entry()?;
    let construction = closure.code().construction?;
    if window.frame().address() >= vm.stack.limit {
        return None;
    }
    let this = match construction {
        Construction::Derived => Value::HOLE,
        Construction::Base => {
            let shape = vm.shared_cache.read(new_target, keys::PROTOTYPE)?.as_object()?.settled_instance_shape()?;
            let cell = vm.heap.try_allocate_in(SizeClass::of(shape.geometry().size())?, shape.header_word())?;
            // SAFETY: the cell is new, and a root shape has no properties.
            unsafe { Object::initialise(cell) }.into()
        }
    };
    vm.new_target = new_target;
    window.with(callee, this).add_flag(Link::CONSTRUCTING);
    Some(begin_constructor(window.frame(), closure, entry, window.count()))
}

/// [`construct`], for a native constructor that is its own `new.target`.
#[inline(always)]
pub fn try_construct_native(vm: &mut Vm, callee: Value, window: Window) -> Option<Flow> {
    callee.cell_of(Kind::Native)?;
    let native = callee.as_object()?.as_native().filter(|native| native.is_constructor)?;
    if window.frame().address() >= vm.stack.limit {
        return None;
    }
    let frame = window.with(callee, Value::UNDEFINED);
    frame.add_flag(Link::CONSTRUCTING);
    frame.set_context(callee);
    let result = run_native(vm, frame, native);
    Some(vm.settle(result))
}

/// Gives `value` to the frame's caller.
#[inline(always)]
pub fn deliver(frame: Frame, value: Value) -> Transfer {
    let resume = frame.resume();
    let caller = frame.caller();
    // SAFETY: the link names a register of the caller, or else the first slot of the frame that has finished.
    unsafe { caller.set(frame.result_register(), value) };
    Transfer::new(resume, caller, value)
}

#[inline(always)]
pub fn try_leave(frame: Frame, mut value: Value) -> Option<Transfer> {
    if frame.is_constructing() {
        value = if value.is_undefined() { frame.this().present()? } else { value.as_object()?.into() };
    }
    Some(deliver(frame, value))
}

/// What the caller gets if the frame returns `value`; or `None` if a derived constructor may not return that.
#[inline]
pub fn result_of(frame: Frame, value: Value) -> Option<Value> {
    if !frame.is_constructing() || value.is_object() {
        return Some(value);
    }
    let is_base =
        frame.callee().as_closure().and_then(|closure| closure.code().construction) == Some(Construction::Base);
    frame.this().present().filter(|_| is_base || value.is_undefined())
}

pub fn leave(vm: &mut Vm, frame: Frame, value: Value) -> JsResult<Flow> {
    if let Some(result) = result_of(frame, value) {
        return Ok(vm.go(deliver(frame, result)));
    }
    // The error belongs to the caller: it is of that one's realm, and the constructor's own `try` does not catch it.
    // SAFETY: the base frame runs no instruction, so it is not this entry frame.
    let caller = if frame.is_entry() { unsafe { frame.suspended() }.0 } else { frame.caller() };
    let realm = caller.callee().own_realm().unwrap_or(vm.realm());
    vm.abandon_frame();
    if value.is_undefined() {
        return Err(vm.error_in(realm, ErrorKind::Reference, crate::vm::ops::variable::UNBOUND_THIS));
    }
    Err(vm.error_in(realm, ErrorKind::Type, "Derived constructors may only return object or undefined"))
}

/// Gives a sloppy function an object for its `this`.
pub fn coerce_this(vm: &Vm, frame: Frame) {
    let this = frame.this();
    let wrapper = if this.is_nullish() { None } else { this.to_object(vm).ok() };
    frame.set_this(wrapper.unwrap_or_else(|| vm.realm().global()).into());
}
