//! Waiting on shared memory, and waking those who do.
//!
//! An engine stays on one thread, so to notify a waiter is to set its flag and unpark that thread. The thread itself
//! acts on the flag: by returning from `Atomics.wait`, or by resolving the promise of an `Atomics.waitAsync`.

use std::cell::RefCell;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use super::Access;
use crate::builtins::array_buffer::SharedMemory;
use crate::builtins::typed_array::{Element, TypedArray};
use crate::runtime::prelude::*;
use crate::runtime::promise::Promise;
use crate::runtime::realm::Template;

/// How long a sleeping thread may take to notice that its script is being stopped.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

static ASYNC_RESULT: Template = Template::record(&[("async", Attributes::ALL), ("value", Attributes::ALL)]);

struct Waiter {
    byte_index: usize,
    thread: Thread,
    is_notified: AtomicBool,
}

/// Those who wait anywhere in one block of memory, oldest first. Its lock is the spec's critical section.
#[derive(Default)]
pub struct WaiterList(Mutex<Vec<Arc<Waiter>>>);

impl WaiterList {
    fn enter(&self) -> MutexGuard<'_, Vec<Arc<Waiter>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A place in a waiter list, which is given up when this is dropped.
struct Wait {
    memory: SharedMemory,
    waiter: Arc<Waiter>,
    deadline: Option<Instant>,
}

impl Wait {
    fn withdraw(&self) {
        self.memory.waiters().enter().retain(|waiter| !Arc::ptr_eq(waiter, &self.waiter));
    }

    /// How the wait ended, if it has.
    fn outcome(&self) -> Option<&'static str> {
        let is_late = self.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if is_late {
            // A notifier that got here first has counted this waiter, so the flag is read afterwards.
            self.withdraw();
        }
        if self.waiter.is_notified.load(SeqCst) { Some("ok") } else { is_late.then_some("timed-out") }
    }
}

impl Drop for Wait {
    fn drop(&mut self) {
        if !self.waiter.is_notified.load(SeqCst) {
            self.withdraw();
        }
    }
}

fn sleep(vm: &mut Vm, deadline: Option<Instant>) -> JsResult<()> {
    let remaining = deadline.map_or(Duration::MAX, |deadline| deadline.saturating_duration_since(Instant::now()));
    thread::park_timeout(remaining.min(POLL_INTERVAL));
    vm.poll()
}

fn is_waitable(array: TypedArray) -> bool {
    matches!(array.element(), Element::Int32 | Element::BigInt64)
}

fn shared_memory(array: TypedArray) -> Option<SharedMemory> {
    array.existing_buffer()?.shared().cloned()
}

impl Access {
    fn byte_index(&self) -> usize {
        self.array.byte_offset() + self.index * self.array.element().size()
    }
}

/// DoWait (ECMA-262, sec-dowait) up to where the waiter is added; or the result, if there is no need to wait.
fn begin(vm: &mut Vm, call: Call, method: &'static str) -> JsResult<Result<Wait, &'static str>> {
    let suits = |array| is_waitable(array) && shared_memory(array).is_some();
    let access = Access::checked(vm, call, method, suits, "a shared Int32Array or BigInt64Array")?;
    let expected = access.operand(vm, call.arg(2))?;
    let milliseconds = call.arg(3).to_number(vm)?;
    let timeout = Duration::try_from_secs_f64(if milliseconds <= 0.0 { 0.0 } else { milliseconds / 1000.0 }).ok();
    let Some(memory) = shared_memory(access.array) else { return Ok(Err("not-equal")) };
    let mut waiters = memory.waiters().enter();
    if access.update(vm, &|_| None)? != expected {
        return Ok(Err("not-equal"));
    }
    if milliseconds <= 0.0 {
        return Ok(Err("timed-out"));
    }
    let waiter =
        Arc::new(Waiter { byte_index: access.byte_index(), thread: thread::current(), is_notified: false.into() });
    waiters.push(Arc::clone(&waiter));
    drop(waiters);
    Ok(Ok(Wait { memory, waiter, deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)) }))
}

/// `Atomics.wait` (ECMA-262, sec-atomics.wait)
pub fn wait(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let outcome = match begin(vm, call, "Atomics.wait")? {
        Ok(wait) => loop {
            match wait.outcome() {
                Some(outcome) => break outcome,
                None => sleep(vm, wait.deadline)?,
            }
        },
        Err(outcome) => outcome,
    };
    Ok(vm.string(outcome).into())
}

/// `Atomics.waitAsync` (ECMA-262, sec-atomics.waitasync)
pub fn wait_async(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let values = match begin(vm, call, "Atomics.waitAsync")? {
        Ok(wait) => {
            let promise = Promise::new(vm);
            vm.jobs.async_waits.0.borrow_mut().push((wait, promise));
            [Value::TRUE, promise.into()]
        }
        Err(outcome) => [Value::FALSE, vm.string(outcome).into()],
    };
    Ok(ASYNC_RESULT.create(vm, &values).into())
}

/// `Atomics.notify` (ECMA-262, sec-atomics.notify)
pub fn notify(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let access = Access::checked(vm, call, "Atomics.notify", is_waitable, "an Int32Array or a BigInt64Array")?;
    let count = call.arg(2).defined().map_or(Ok(u64::MAX), |count| count.to_length(vm))? as usize;
    let Some(memory) = shared_memory(access.array) else { return Ok(Value::int(0)) };
    let mut notified = 0usize;
    for waiter in memory.waiters().enter().extract_if(.., |waiter| waiter.byte_index == access.byte_index()).take(count)
    {
        waiter.is_notified.store(true, SeqCst);
        waiter.thread.unpark();
        notified += 1;
    }
    vm.jobs.async_waits.settle(vm);
    Ok(notified.into())
}

/// The `Atomics.waitAsync`s of one engine whose promises are pending.
#[derive(Default)]
pub struct AsyncWaits(RefCell<Vec<(Wait, Promise)>>);

impl Trace for AsyncWaits {
    fn trace(&self, tracer: &mut Tracer) {
        self.0.borrow().iter().for_each(|&(_, promise)| tracer.visit(promise));
    }
}

impl AsyncWaits {
    /// Resolves the promise of each wait that has ended, and says whether there was one.
    #[inline]
    pub fn settle(&self, vm: &Vm) -> bool {
        let mut waits = self.0.borrow_mut();
        let before = waits.len();
        waits.retain(|(wait, promise)| {
            wait.outcome().map(|outcome| promise.settle(vm, Ok(vm.string(outcome).into()))).is_none()
        });
        waits.len() < before
    }

    /// When to call [`AsyncWaits::settle`] again, if any wait can end by itself or through another agent.
    pub fn next_check(&self) -> Option<Instant> {
        let soon = |wait: &Wait| wait.memory.is_published().then(|| Instant::now() + POLL_INTERVAL);
        self.0.borrow().iter().flat_map(|(wait, _)| [wait.deadline, soon(wait)]).flatten().min()
    }
}

/// Sleeps until one of the engine's `Atomics.waitAsync`s ends, resolves its promise, and gives true. Gives false at
/// once if no wait can end.
pub fn settle_async_waits(vm: &mut Vm) -> JsResult<bool> {
    while !vm.jobs.async_waits.settle(vm) {
        let Some(next) = vm.jobs.async_waits.next_check() else { return Ok(false) };
        sleep(vm, Some(next))?;
    }
    Ok(true)
}
