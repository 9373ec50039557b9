//! `native/loop`: the callbacks that wait for input and output, and the async context.
//!
//! Every event from outside is a descriptor that becomes ready. A signal and the end of a child each have a pipe.

use std::collections::{BTreeSet, VecDeque};
use std::task::Waker;
use std::time::{Duration, Instant};

use super::{Callback, EventLoop};
use crate::host::node::fs::descriptors;
use crate::host::node::lifecycle::call_hook;
pub use crate::platform::readiness::Watcher;
use crate::platform::readiness::{self, Direction, Interest};
use crate::runtime::prelude::*;
use crate::runtime::promise::Promise;
use crate::vm::Root;

/// How often descriptors are looked at when no thread is watching them.
const LOOK_INTERVAL: Duration = Duration::from_millis(10);

pub static MODULE: Builtin = Builtin::object().with(&[
    Member::method("defer", 1, defer),
    Member::method("whenReadable", 2, |vm, call| when_ready(vm, call, Direction::Read)),
    Member::method("whenWritable", 2, |vm, call| when_ready(vm, call, Direction::Write)),
    Member::method("forget", 1, forget),
    Member::method("setRef", 2, set_ref),
    Member::method("context", 0, |vm, _| Ok(vm.jobs.context.get().map_or(Value::UNDEFINED, Value::from))),
    Member::method("swapContext", 1, |vm, call| {
        Ok(vm.jobs.context.replace(call.arg(0).as_object()).map_or(Value::UNDEFINED, Value::from))
    }),
    Member::method("enterContext", 1, |vm, call| {
        vm.reserve_job()?;
        vm.jobs.enter_context(call.arg(0).as_object());
        Ok(Value::UNDEFINED)
    }),
]);

/// A function that is to be called once.
struct Waiter {
    function: Root,
    context: Option<Root>,
    /// Without one, it waits only for its turn.
    interest: Option<Interest>,
}

#[derive(Default)]
pub(super) struct Outside {
    waiting: Vec<Waiter>,
    /// Those that have yet to be called in this round.
    ready: VecDeque<Waiter>,
    /// The descriptors that the program may end without.
    unreferenced: BTreeSet<i32>,
}

impl Outside {
    fn interests(&self) -> Vec<Interest> {
        self.waiting.iter().filter_map(|waiter| waiter.interest).collect()
    }

    pub(super) fn find_ready(&mut self) {
        let interests = self.interests();
        let answers = if interests.is_empty() { Vec::new() } else { readiness::wait(&interests, Some(Duration::ZERO)) };
        let mut answers = answers.into_iter();
        let is_ready = |waiter: &mut Waiter| waiter.interest.is_none() || answers.next() == Some(true);
        self.ready.extend(self.waiting.extract_if(.., is_ready));
    }

    pub(super) fn take_ready(&mut self, vm: &Vm) -> Option<Callback> {
        let waiter = self.ready.pop_front()?;
        let function = waiter.function.get(vm)?.as_object()?;
        let context = waiter.context.and_then(|context| context.get(vm)?.as_object());
        Some(Callback { function, this: Value::UNDEFINED, arguments: List::new(vm), context })
    }

    pub(super) fn keeps_running(&self) -> bool {
        let is_unreferenced = |interest: Interest| self.unreferenced.contains(&interest.descriptor);
        self.ready.iter().chain(&self.waiting).any(|waiter| !waiter.interest.is_some_and(is_unreferenced))
    }
}

fn add_waiter(vm: &mut Vm, function: Value, interest: Option<Interest>) -> JsResult<Value> {
    vm.reserve_job()?;
    let function = vm.root(function.require_callable(vm)?.into());
    let context = vm.jobs.context.get().map(|context| vm.root(context.into()));
    if let Some(mut event_loop) = EventLoop::of(vm) {
        event_loop.outside.waiting.push(Waiter { function, context, interest });
    }
    Ok(Value::UNDEFINED)
}

/// `defer(callback)`: calls it in the next phase of input and output.
fn defer(vm: &mut Vm, call: Call) -> JsResult<Value> {
    add_waiter(vm, call.arg(0), None)
}

/// `whenReadable(fd, callback)` and `whenWritable(fd, callback)`. With a descriptor that the script has no right to,
/// nothing is waited for, and the callback will find that out.
fn when_ready(vm: &mut Vm, call: Call, direction: Direction) -> JsResult<Value> {
    let descriptor = call.arg(0).as_exact_int().filter(|&descriptor| descriptors::is_open(vm, descriptor));
    add_waiter(vm, call.arg(1), descriptor.map(|descriptor| Interest { descriptor, direction }))
}

/// `forget(fd)`: drops the callbacks that wait for a descriptor, and undoes `setRef`.
fn forget(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let descriptor = call.arg(0).to_int32(vm)?;
    if let Some(mut event_loop) = EventLoop::of(vm) {
        let is_kept = |waiter: &Waiter| waiter.interest.is_none_or(|interest| interest.descriptor != descriptor);
        event_loop.outside.waiting.retain(is_kept);
        event_loop.outside.ready.retain(is_kept);
        event_loop.outside.unreferenced.remove(&descriptor);
    }
    Ok(Value::UNDEFINED)
}

/// `setRef(fd, keepsRunning)`
fn set_ref(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let descriptor = call.arg(0).to_int32(vm)?;
    if let Some(mut event_loop) = EventLoop::of(vm) {
        if call.arg(1).to_boolean() {
            event_loop.outside.unreferenced.remove(&descriptor);
        } else {
            event_loop.outside.unreferenced.insert(descriptor);
        }
    }
    Ok(Value::UNDEFINED)
}

/// Has `waker` woken when a descriptor is ready. It gives `None` if none is waited for, or no thread can be started.
pub fn watch(vm: &Vm, waker: &Waker) -> Option<Watcher> {
    let interests = EventLoop::of(vm)?.outside.interests();
    if interests.is_empty() { None } else { Watcher::start(interests, waker.clone()).ok() }
}

/// When to look at the descriptors again, if any is waited for and there is no [`Watcher`].
pub fn next_look(vm: &Vm) -> Option<Instant> {
    (!EventLoop::of(vm)?.outside.waiting.is_empty()).then(|| Instant::now() + LOOK_INTERVAL)
}

/// Whether a listener on `process` takes an uncaught exception.
pub fn offer_thrown_value(vm: &mut Vm, exception: Value) -> JsResult<bool> {
    call_hook(vm, "uncaughtException", &[exception])
}

/// Whether a listener on `process` takes an unhandled rejection.
pub fn offer_rejection(vm: &mut Vm, reason: Value, promise: Promise) -> JsResult<bool> {
    call_hook(vm, "unhandledRejection", &[reason, promise.into()])
}
