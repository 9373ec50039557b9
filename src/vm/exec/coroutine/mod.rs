//! Generators and async functions: a frame saved in the heap, and the ways in and out of it.

mod async_generator;
mod awaiting;

use std::cell::Cell;

pub use self::async_generator::{AsyncGenerator, enqueue};

use super::calls;
use super::frame::{Frame, Link, Window};
use crate::bytecode::{CoroutineKind, Reg};
use crate::heap::{CellPtr, barrier};
use crate::platform::hint::short_loop;
use crate::runtime::intrinsics;
use crate::runtime::iterator;
use crate::runtime::prelude::*;
use crate::runtime::promise::{Outcome, Promise, Reaction};
use crate::vm::link::site::{Flow, Ip, Resume, Transfer};

/// The slots below this one say where to return to. Each resumption writes them anew, so they are not saved.
const FIRST_SAVED: usize = Reg::CONTEXT.0 as usize;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum State {
    SuspendedStart,
    SuspendedYield,
    /// Running, or waiting in an `await`.
    Executing,
    /// An async generator that has ended, and has requests still to answer.
    Draining,
    Completed,
}

/// How a coroutine is resumed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Resumption {
    Next,
    Throw,
    Return,
}

/// The state of a generator or an async function. The tail of its cell has room for the slots of its frame.
///
/// One of those slots is the callee, which keeps alive the code that `resume` and `on_return` point into.
pub struct Coroutine {
    state: Cell<State>,
    kind: CoroutineKind,
    /// How many slots the tail holds. It is zero while the coroutine runs.
    saved_count: Cell<u16>,
    /// Where the coroutine goes on, and the register for the value that it is sent.
    resume: Cell<Resume>,
    /// Where the coroutine goes on if it is resumed by `return`.
    on_return: Cell<Ip>,
    /// What the function returns to its first caller: its generator object, or its promise.
    owner: Field<Value>,
}

impl Trace for Coroutine {
    fn trace(&self, tracer: &mut Tracer) {
        self.owner.trace(tracer);
        // SAFETY: a `Coroutine` exists only in the heap, with that many slots in its tail. Some may never have been
        // initialised, so they are scanned as the stack is.
        unsafe {
            let slots = Gc::containing(self).tail() as usize;
            tracer.visit_conservatively(slots..slots + 8 * usize::from(self.saved_count.get()));
        }
    }
}

/// The internal slots of a generator object.
pub struct Generator(Gc<Coroutine>);
trace_fields!(Generator { 0 });

impl Payload for Generator {
    fn kind(&self) -> Kind {
        Kind::Generator
    }
}

impl Coroutine {
    /// # Safety
    /// `value` must be a coroutine that [`create`] made.
    #[inline(always)]
    pub unsafe fn of(value: Value) -> Gc<Coroutine> {
        debug_assert!(value.as_gc::<Coroutine>().is_some());
        // SAFETY: the caller says that it is a coroutine.
        unsafe { Gc::from_cell(CellPtr::new(value.bits() as *const u8)) }
    }
}

impl Gc<Coroutine> {
    /// Copies the frame's slots below `live` into the coroutine.
    #[inline(always)]
    fn save(self, frame: Frame, resume: Resume, live: u32) {
        let count = live as usize - FIRST_SAVED;
        short_loop(0..count, |index| {
            // SAFETY: no `live` exceeds the capacity that the tail was made for.
            unsafe { self.tail().cast::<Value>().add(index).write(frame.get(FIRST_SAVED + index)) };
        });
        self.saved_count.set(count as u16);
        self.resume.set(resume);
        barrier::touch(self);
    }

    /// Copies the saved slots into an open frame, with `sent` as the result of the instruction that suspended.
    #[inline(always)]
    pub(in crate::vm) fn restore(self, frame: Frame, sent: Value) -> Transfer {
        short_loop(0..self.saved_count.replace(0).into(), |index| {
            // SAFETY: `save` wrote that many, from the slots of a frame of the same function.
            unsafe { frame.set(FIRST_SAVED + index, self.tail().cast::<Value>().add(index).read()) };
        });
        self.state.set(State::Executing);
        let resume = self.resume.get();
        if resume.result != 0 {
            // SAFETY: it is the register of the instruction that suspended.
            unsafe { frame.set(resume.result.into(), sent) };
        }
        Transfer::new(resume.ip, frame, sent)
    }

    /// Resumes from native code, in an entry frame.
    fn run(self, vm: &mut Vm, resumption: Resumption, sent: Value) -> JsResult<Value> {
        vm.with_entry_frame(&[][..], |vm, frame| {
            if resumption == Resumption::Throw {
                // An instruction that throws writes no result. Its register may be a variable that a `catch` reads.
                self.resume.update(|resume| Resume::new(resume.ip, 0));
            }
            let mut start = self.restore(frame, sent);
            match resumption {
                Resumption::Next => {}
                Resumption::Return => start.ip = self.on_return.get(),
                Resumption::Throw => {
                    vm.frame = frame;
                    vm.ip = start.ip.just_before();
                    let thrown = vm.throw(sent);
                    start = vm.find_handler(thrown);
                }
            }
            vm.run(start)
        })
    }
}

/// Makes the coroutine of the running function, with room for the slots below `capacity`.
pub fn create(vm: &mut Vm, frame: Frame, capacity: u32) -> JsResult<Value> {
    let function = frame.callee();
    let kind =
        function.as_closure().and_then(|closure| closure.code().function.coroutine).unwrap_or(CoroutineKind::Async);
    let coroutine = Coroutine {
        state: Cell::new(State::Executing),
        kind,
        saved_count: Cell::new(0),
        resume: Cell::new(Resume::new(vm.exit, 0)),
        on_return: Cell::new(vm.exit),
        owner: Field::new(Value::UNDEFINED),
    };
    let coroutine = vm.heap.alloc_with_tail(coroutine, 8 * (capacity as usize).saturating_sub(FIRST_SAVED));
    let owner = match kind {
        CoroutineKind::Async => Promise::new(vm).object(),
        CoroutineKind::Generator => {
            let prototype = function.prototype_for_instance(vm, &intrinsics::GENERATOR_PROTOTYPE)?;
            Object::with_payload(vm, Some(prototype), Generator(coroutine))
        }
        CoroutineKind::AsyncGenerator => {
            let prototype = function.prototype_for_instance(vm, &intrinsics::ASYNC_GENERATOR_PROTOTYPE)?;
            Object::with_payload(vm, Some(prototype), AsyncGenerator::new(coroutine))
        }
    };
    coroutine.owner.set(coroutine, owner.into());
    Ok(coroutine.into())
}

/// Returns `value` to whoever called or resumed the coroutine.
fn leave(vm: &mut Vm, value: Value) -> Flow {
    vm.go(calls::deliver(vm.frame, value))
}

/// Suspends a new generator before its body, and returns the generator object.
pub fn start(vm: &mut Vm, resume: Resume, coroutine: Gc<Coroutine>, live: u32) -> Flow {
    coroutine.save(vm.frame, resume, live);
    coroutine.state.set(State::SuspendedStart);
    leave(vm, coroutine.owner.get())
}

/// `yield`. With `delegated`, `value` is the result object of the inner iterator of a `yield*`.
pub fn yield_value(
    vm: &mut Vm,
    resume: Resume,
    coroutine: Gc<Coroutine>,
    value: Value,
    live: u32,
    on_return: Ip,
    delegated: bool,
) -> JsResult<Flow> {
    let frame = vm.frame;
    if coroutine.kind == CoroutineKind::AsyncGenerator
        && let Some((resumption, sent)) = async_generator::yielded(vm, coroutine, value)?
    {
        // SAFETY: it is the register of the instruction that is running.
        unsafe { frame.set(resume.result.into(), sent) };
        return match resumption {
            Resumption::Next => Ok(sent.into()),
            Resumption::Throw => Err(vm.throw(sent)),
            Resumption::Return => Ok(vm.go(Transfer::to(on_return, frame))),
        };
    }
    coroutine.save(frame, resume, live);
    coroutine.on_return.set(on_return);
    coroutine.state.set(State::SuspendedYield);
    let wants_bare_value = frame.has_flag(Link::BARE);
    if wants_bare_value && delegated {
        return unwrap_for_caller(vm, value);
    }
    let needs_wrapping = !wants_bare_value && !delegated && coroutine.kind == CoroutineKind::Generator;
    let result = if needs_wrapping { vm.iterator_result(Some(value)) } else { value };
    Ok(leave(vm, result))
}

/// Gives the value in an inner iterator's `result` to the `for-of` that resumed the generator. The generator's frame is
/// dropped first, so that an exception from a getter is thrown at the loop and not inside the generator.
fn unwrap_for_caller(vm: &mut Vm, result: Value) -> JsResult<Flow> {
    let resume = vm.frame.resume();
    let register = vm.frame.result_register();
    vm.abandon_frame();
    let result = iterator::require_result(vm, result)?;
    let value = if result.get(vm, keys::DONE)?.to_boolean() { Value::HOLE } else { result.get(vm, keys::VALUE)? };
    // SAFETY: the running frame is now the caller's, and the link named one of its registers.
    unsafe { vm.frame.set(register, value) };
    Ok(vm.go(Transfer::new(resume, vm.frame, value)))
}

/// `await`: suspends the coroutine until `value` has settled.
pub fn await_value(vm: &mut Vm, resume: Resume, coroutine: Gc<Coroutine>, value: Value, live: u32) -> JsResult<Flow> {
    fn wake(vm: &mut Vm, [coroutine, ..]: [Value; 3], outcome: Outcome) -> JsResult<()> {
        let (Ok(sent) | Err(sent)) = outcome;
        let resumption = if outcome.is_ok() { Resumption::Next } else { Resumption::Throw };
        // SAFETY: the reaction below is the only one that runs this function, and its data is the coroutine.
        unsafe { Coroutine::of(coroutine) }.run(vm, resumption, sent).map(drop)
    }
    vm.when_settled(value, Reaction { run: wake, data: [coroutine.into(); 3] })?;
    coroutine.save(vm.frame, resume, live);
    Ok(leave(vm, coroutine.owner.get()))
}

/// The end of the body, by `return` or by an exception.
pub fn finish(vm: &mut Vm, coroutine: Gc<Coroutine>, outcome: Outcome) -> JsResult<Flow> {
    let owner = coroutine.owner.get();
    coroutine.state.set(State::Completed);
    let result = match coroutine.kind {
        CoroutineKind::Generator => match outcome {
            Ok(_) if vm.frame.has_flag(Link::BARE) => Value::HOLE,
            Ok(value) => iterator::RESULT.create(vm, &[value, Value::TRUE]).into(),
            Err(exception) => {
                vm.abandon_frame();
                return Err(vm.rethrow(exception));
            }
        },
        CoroutineKind::Async => {
            if let Some(promise) = owner.as_promise() {
                promise.complete(vm, outcome)?;
            }
            owner
        }
        CoroutineKind::AsyncGenerator => {
            async_generator::finished(vm, coroutine, outcome)?;
            owner
        }
    };
    Ok(leave(vm, result))
}

/// The coroutine of `value`, if that is a generator that `next` can resume.
#[inline(always)]
pub fn suspended_generator(value: Value) -> Option<Gc<Coroutine>> {
    // SAFETY: only a `Generator` has that kind.
    let coroutine = unsafe { Object::from_cell(value.cell_of(Kind::Generator)?).payload_unchecked::<Generator>().0 };
    if coroutine.state.get() <= State::SuspendedYield { Some(coroutine) } else { None }
}

/// `generator.next(..)` from a call site: the generator's frame takes the place of the call's.
#[inline(always)]
pub fn try_resume_call(generator: Value, window: Window) -> Option<Transfer> {
    Some(suspended_generator(generator)?.restore(window.frame(), window.get(0)))
}

impl Generator {
    /// GeneratorResume and GeneratorResumeAbrupt.
    pub fn resume(&self, vm: &mut Vm, resumption: Resumption, sent: Value) -> JsResult<Value> {
        let coroutine = self.0;
        match (coroutine.state.get(), resumption) {
            (State::Executing, _) => return Err(vm.type_error("Generator is already running")),
            (State::SuspendedYield, _) | (State::SuspendedStart, Resumption::Next) => {
                return coroutine.run(vm, resumption, sent);
            }
            _ => coroutine.state.set(State::Completed),
        }
        match resumption {
            Resumption::Next => Ok(vm.iterator_result(None)),
            Resumption::Return => Ok(iterator::RESULT.create(vm, &[sent, Value::TRUE]).into()),
            Resumption::Throw => Err(vm.throw(sent)),
        }
    }
}
